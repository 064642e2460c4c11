//! One rule, as its author states it.

use super::boundary::{Boundary, WordLetters};
use super::fold::{RuleFolding, is_apostrophe};
use super::regex_source::RegexSource;

/// The longest source or prefix. It bounds the work at one place in the text, and how much
/// of a stream has to be kept.
const MAX_SOURCE_BYTES: usize = 1024;

/// Sources, their replacement, and the conditions under which it is made.
///
/// ```
/// use typick::{Rule, Rules};
///
/// let rule = Rule::new(["Bukhari", "Bukhaari"], "Bukhārī").whole().prefix("al-");
/// let rules = Rules::new([rule])?;
/// assert_eq!(rules.replace("Bukhari, al-Bukhaari"), "al-Bukhārī, al-Bukhārī");
/// # Ok::<(), typick::RuleError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct Rule {
    pub(super) from: Vec<String>,
    /// Takes the place of `from`.
    pub(super) regex: Option<RegexSource>,
    pub(super) to: String,
    pub(super) boundary: Boundary,
    pub(super) folding: RuleFolding,
    pub(super) prefix: String,
    pub(super) clip_start: String,
    pub(super) clip_end: String,
    pub(super) when_any: Option<Vec<String>>,
}

impl Rule {
    /// The characters that count as apostrophes, for [`clip_start`](Self::clip_start) and
    /// [`clip_end`](Self::clip_end).
    pub const APOSTROPHES: &str = "'’‘`ʼʾʿ";

    /// Replaces each of the sources `from` with `to`, wherever it occurs in just that case.
    pub fn new(from: impl IntoIterator<Item = impl Into<String>>, to: impl Into<String>) -> Self {
        Self {
            from: from.into_iter().map(Into::into).collect(),
            regex: None,
            to: to.into(),
            boundary: Boundary::Any,
            folding: RuleFolding::default(),
            prefix: String::new(),
            clip_start: String::new(),
            clip_end: String::new(),
            when_any: None,
        }
    }

    /// Matches only with no letter on either side. An apostrophe between two letters is part
    /// of the word, but a possessive `'s` is not.
    pub fn whole(mut self) -> Self {
        self.boundary = Boundary::Whole;
        self
    }

    /// Matches only with whitespace or an end of the text on both sides.
    pub fn alone(mut self) -> Self {
        self.boundary = Boundary::Alone;
        self
    }

    /// Matches in any case, and the replacement follows it.
    ///
    /// ```
    /// # use typick::{Rule, Rules};
    /// let rules = Rules::new([Rule::new(["sample"], "demo").ignore_case()])?;
    /// assert_eq!(rules.replace("sample Sample SAMPLE"), "demo Demo DEMO");
    /// # Ok::<(), typick::RuleError>(())
    /// ```
    pub fn ignore_case(mut self) -> Self {
        self.folding.case = true;
        self
    }

    /// Takes all [`APOSTROPHES`](Self::APOSTROPHES) as equal when matching.
    pub fn normalize_apostrophes(mut self) -> Self {
        self.folding.apostrophes = true;
        self
    }

    /// Puts `prefix` before the replacement, unless it is there already.
    pub fn prefix(mut self, prefix: impl Into<String>) -> Self {
        self.prefix = prefix.into();
        self
    }

    /// Drops the character just before a match, if it is one of `characters`.
    pub fn clip_start(mut self, characters: impl Into<String>) -> Self {
        self.clip_start = characters.into();
        self
    }

    /// Drops the character just after a match, if it is one of `characters`.
    pub fn clip_end(mut self, characters: impl Into<String>) -> Self {
        self.clip_end = characters.into();
        self
    }

    /// Matches only in lines that also hold one of `texts`.
    pub fn when_any(mut self, texts: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.when_any = Some(texts.into_iter().map(Into::into).collect());
        self
    }

    pub(super) fn letters(&self) -> WordLetters {
        let clips = |set: &str| !set.is_empty() && set.contains(is_apostrophe);
        if self.folding.apostrophes || clips(&self.clip_start) || clips(&self.clip_end) {
            WordLetters::WithoutApostrophes
        } else {
            WordLetters::All
        }
    }

    /// Says what makes the rule unusable, if anything does.
    pub(super) fn validate(&self) -> Result<(), String> {
        if let Some(regex) = &self.regex {
            let has_extras = [&self.prefix, &self.clip_start, &self.clip_end].iter().any(|text| !text.is_empty());
            if !self.from.is_empty() || self.folding.case || has_extras {
                return Err("`regex` goes only with `to`, `match` and `when-any`; (?i) in it ignores case".into());
            }
            regex.check_references(&self.to)?;
        } else {
            validate_list("from", &self.from)?;
        }
        if let Some(texts) = &self.when_any {
            validate_list("when-any", texts)?;
        }
        validate_one_line("prefix", &self.prefix)?;
        validate_one_line("clip-start", &self.clip_start)?;
        validate_one_line("clip-end", &self.clip_end)?;
        validate_length("prefix", &self.prefix)?;
        self.from.iter().try_for_each(|source| validate_length("from", source))
    }
}

fn validate_list(key: &str, texts: &[String]) -> Result<(), String> {
    if texts.iter().all(String::is_empty) {
        return Err(format!("`{key}` is empty"));
    }
    if texts.iter().any(String::is_empty) {
        return Err(format!("`{key}` holds an empty string"));
    }
    texts.iter().try_for_each(|text| validate_one_line(key, text))
}

fn validate_one_line(key: &str, text: &str) -> Result<(), String> {
    if text.bytes().any(|byte| matches!(byte, b'\n' | b'\r')) {
        return Err(format!("`{key}` holds a line end, but rules match within a line"));
    }
    Ok(())
}

fn validate_length(key: &str, text: &str) -> Result<(), String> {
    if text.len() > MAX_SOURCE_BYTES {
        return Err(format!("`{key}` holds a string longer than {MAX_SOURCE_BYTES} bytes"));
    }
    Ok(())
}
