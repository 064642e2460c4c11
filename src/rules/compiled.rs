//! The public [`Rules`]: all sources in one trie, built once to rewrite any number of texts.

use std::cmp::Reverse;
use std::fmt;

use super::fold::RuleFolding;
use super::plain::PlainRules;
use super::trie::DoubleArrayTrie;
use super::{Rule, RuleError, RuleSet};

/// Rules built once, to rewrite any number of texts.
///
/// A text is read once, from left to right. At each place the longest source that passes its
/// conditions wins, and of two equal sources the later one. Replaced text is not read again.
/// Decomposed accents match composed ones.
///
/// ```
/// use typick::{Rule, Rules};
///
/// let rules = Rules::new([Rule::new(["example", "sample"], "demo")])?;
/// assert_eq!(rules.replace("a sample sentence"), "a demo sentence");
/// assert!(rules.has_source("example") && !rules.has_source("demo"));
/// assert!(rules.has_target("demo") && !rules.has_target("example"));
/// # Ok::<(), typick::RuleError>(())
/// ```
#[derive(Clone)]
pub struct Rules {
    pub(super) rules: Vec<Rule>,
    /// The name of each set, and the index of its first rule.
    pub(super) sets: Vec<(String, usize)>,
    /// In the order of their folded forms; among equals, the one that wins comes first.
    pub(super) sources: Vec<SourceId>,
    /// The indices of the rules that have a regex.
    pub(super) regex_rules: Vec<usize>,
    pub(super) trie: DoubleArrayTrie,
    pub(super) plain_rules: PlainRules,
    /// Ignores whatever any rule ignores. The trie's keys are folded with it.
    pub(super) folding: RuleFolding,
}

/// One entry of one rule's `from`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct SourceId {
    pub rule: usize,
    entry: usize,
}

impl Rules {
    /// Builds rules that were made in code.
    ///
    /// # Errors
    /// A rule has no source, or one that is empty, holds a line end or is over 1,024 bytes long;
    /// or one of its options is unusable in the same ways.
    pub fn new(rules: impl IntoIterator<Item = Rule>) -> Result<Self, RuleError> {
        RuleSet::from_rules(rules.into_iter().collect()).map(Self::from_set)
    }

    /// Builds rules from the text of a TOML rule file.
    ///
    /// ```
    /// let rules = typick::Rules::from_toml(
    ///     r#"
    ///     [[rule]]
    ///     from = "Ali"
    ///     to = "ʿAlī"
    ///     match = "whole"
    ///     "#,
    /// )?;
    /// assert_eq!(rules.replace("Ali met Alison"), "ʿAlī met Alison");
    /// # Ok::<(), typick::RuleError>(())
    /// ```
    ///
    /// # Errors
    /// The text is not a valid rule file. The error names the line and the cause.
    pub fn from_toml(text: &str) -> Result<Self, RuleError> {
        RuleSet::from_toml(text).map(Self::from_set)
    }

    /// Builds rules from JSON: an object of pairs, or a list in the format of the npm package trie-rules.
    ///
    /// ```
    /// let rules = typick::Rules::from_json(r#"[{"from": ["colour"], "to": "color"}]"#)?;
    /// assert_eq!(rules.replace("colours"), "colors");
    /// # Ok::<(), typick::RuleError>(())
    /// ```
    ///
    /// # Errors
    /// The text is not a valid list of rules. The error names the line, the rule and the cause.
    pub fn from_json(text: &str) -> Result<Self, RuleError> {
        RuleSet::from_json(text).map(Self::from_set)
    }

    /// Rewrites `text`, which may have several lines.
    #[must_use]
    pub fn replace(&self, text: &str) -> String {
        let mut result = Vec::with_capacity(text.len());
        self.replace_line(text.as_bytes(), &mut result);
        // Only whole characters are replaced, so nothing is ever lost here.
        String::from_utf8(result).unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into_owned())
    }

    /// Whether `text` is a source of some rule, compared as that rule compares text.
    #[must_use]
    pub fn has_source(&self, text: &str) -> bool {
        let folded = self.folding.fold(text);
        let longest = self.trie.longest_key(&folded).map(|index| &self.trie.keys()[index]);
        let key = longest.filter(|key| key.length == folded.len());
        key.is_some_and(|key| self.sources[key.copies.clone()].iter().any(|&s| self.is_source(s, text.as_bytes())))
            || self.rules.iter().flat_map(|rule| &rule.regex).any(|regex| regex.matches_whole(text.as_bytes()))
    }

    /// Whether `text` is the replacement of some rule, without its prefix. Case counts.
    #[must_use]
    pub fn has_target(&self, text: &str) -> bool {
        let composed = RuleFolding::default().fold(text);
        self.rules.iter().any(|rule| RuleFolding::default().fold(&rule.to) == composed)
    }

    fn from_set(set: RuleSet) -> Self {
        Self::from_sets([set], false)
    }

    /// Later sets win. `normalize_apostrophes` turns that option on for all of them.
    #[doc(hidden)]
    pub fn from_sets(sets: impl IntoIterator<Item = RuleSet>, normalize_apostrophes: bool) -> Self {
        let mut rules = Vec::new();
        let mut names = Vec::new();
        for set in sets {
            names.push((set.name, rules.len()));
            if rules.is_empty() {
                rules = set.rules;
            } else {
                rules.extend(set.rules);
            }
        }
        let mut folding = RuleFolding::default();
        for rule in &mut rules {
            rule.folding.apostrophes |= normalize_apostrophes;
            folding = folding.union(rule.folding);
        }
        let (sources, trie) = index_sources(&rules, folding);
        let keys = trie.keys().iter().map(|key| (key.length, sources[key.copies.start].rule));
        let plain_rules = PlainRules::new(&rules, folding, keys);
        let regex_rules = (0..rules.len()).filter(|&index| rules[index].regex.is_some()).collect();
        Self { rules, sets: names, sources, regex_rules, trie, plain_rules, folding }
    }

    pub(super) fn text_of(&self, source: SourceId) -> &str {
        &self.rules[source.rule].from[source.entry]
    }

    /// Whether `found`, which has the same key in the trie, still equals `source` under its own rule's folding.
    pub(super) fn is_source(&self, source: SourceId, found: &[u8]) -> bool {
        let folding = self.rules[source.rule].folding;
        folding == self.folding || folding.equates(found, self.text_of(source).as_bytes())
    }
}

fn index_sources(rules: &[Rule], folding: RuleFolding) -> (Vec<SourceId>, DoubleArrayTrie) {
    let sources: Vec<SourceId> = (rules.iter().enumerate())
        .flat_map(|(rule, Rule { from, .. })| (0..from.len()).map(move |entry| SourceId { rule, entry }))
        .collect();
    // No source holds a line end, so all can be folded in one go.
    let mut joined = Vec::new();
    for source in rules.iter().flat_map(|rule| &rule.from) {
        joined.extend_from_slice(source.as_bytes());
        joined.push(b'\n');
    }
    let folded = folding.fold(joined);
    let mut keyed: Vec<(u64, &[u8], Reverse<SourceId>)> = (folded.split(|&byte| byte == b'\n'))
        .zip(sources)
        .map(|(key, source)| (leading_bytes(key), key, Reverse(source)))
        .collect();
    keyed.sort_unstable();
    let (keys, sources): (Vec<_>, _) = keyed.into_iter().map(|(_, key, Reverse(source))| (key, source)).unzip();
    (sources, DoubleArrayTrie::new(&keys))
}

/// A number that sorts as the start of `key` does, which spares the sort most comparisons.
fn leading_bytes(key: &[u8]) -> u64 {
    u64::from_be_bytes(std::array::from_fn(|at| key.get(at).copied().unwrap_or(0)))
}

impl fmt::Debug for Rules {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Rules").field(&self.rules).finish()
    }
}
