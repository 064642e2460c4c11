//! A compact copy of each plain rule: one that needs only its key found and its boundary checked.
//!
//! On text that is dense with matches, most of the time would go into cache misses on the way from a key to its source,
//! its rule and its replacement. Most rules are plain, and for them one look-up here gives all that is needed.

use super::Rule;
use super::boundary::{Boundary, WordLetters};
use super::fold::RuleFolding;

#[derive(Clone, Copy)]
pub struct PlainRule {
    pub length: u16,
    pub boundary: Boundary,
    pub letters: WordLetters,
    target_start: u32,
    target_end: u32,
}

#[derive(Clone)]
pub struct PlainRules {
    by_key: Vec<Option<PlainRule>>,
    targets: Vec<u8>,
}

impl PlainRules {
    /// `keys` gives each key's length and the rule that is tried first for it.
    pub fn new(rules: &[Rule], folding: RuleFolding, keys: impl Iterator<Item = (usize, usize)>) -> Self {
        let mut targets = Vec::new();
        let mut pack = |rule: &Rule| {
            let target_start = targets.len().try_into().ok()?;
            targets.extend_from_slice(rule.to.as_bytes());
            let target_end = targets.len().try_into().ok()?;
            let boundary = rule.boundary;
            let letters = rule.letters();
            Some(PlainRule { length: 0, boundary, letters, target_start, target_end })
        };
        let by_rule: Vec<_> = rules.iter().map(|rule| is_plain(rule, folding).then(|| pack(rule))?).collect();
        let by_key =
            keys.map(|(length, rule)| Some(PlainRule { length: length.try_into().ok()?, ..by_rule[rule]? })).collect();
        Self { by_key, targets }
    }

    /// The plain rule for a key, with its replacement.
    #[inline]
    pub fn get(&self, key: usize) -> Option<(PlainRule, &[u8])> {
        let plain = self.by_key[key]?;
        let target = plain.target_start as usize..plain.target_end as usize;
        Some((plain, &self.targets[target]))
    }
}

/// Whether finding the key and checking its boundary is all there is to the rule.
fn is_plain(rule: &Rule, trie_folding: RuleFolding) -> bool {
    rule.folding == trie_folding
        && !rule.folding.case
        && rule.when_any.is_none()
        && [&rule.prefix, &rule.clip_start, &rule.clip_end].iter().all(|text| text.is_empty())
}
