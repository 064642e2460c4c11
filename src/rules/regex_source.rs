//! A rule's source as a regular expression.

use regex::bytes::{Captures, Regex};

#[derive(Clone, Debug)]
pub struct RegexSource(Regex);

impl PartialEq for RegexSource {
    fn eq(&self, other: &Self) -> bool {
        self.0.as_str() == other.0.as_str()
    }
}

impl Eq for RegexSource {}

impl RegexSource {
    pub fn new(text: &str) -> Result<Self, String> {
        // The message draws the pattern over several lines, and ends with the cause.
        let cause = |error: regex::Error| error.to_string().lines().last().unwrap_or_default().replace("error: ", "");
        let regex = Regex::new(text).map_err(|error| format!("`regex` is not valid: {}", cause(error)))?;
        if regex.is_match(b"") { Err("`regex` matches the empty text".into()) } else { Ok(Self(regex)) }
    }

    /// Refuses a `$name` for which there is no group, since it would quietly stand for nothing.
    pub fn check_references(&self, replacement: &str) -> Result<(), String> {
        for after in replacement.replace("$$", "").split('$').skip(1) {
            let name = match after.strip_prefix('{').and_then(|rest| rest.split_once('}')) {
                Some((name, _)) => name,
                None => after.split(|c: char| !c.is_ascii_alphanumeric() && c != '_').next().unwrap_or_default(),
            };
            let is_group = name.parse().is_ok_and(|number: usize| number < self.0.captures_len())
                || self.0.capture_names().any(|known| known == Some(name));
            if !name.is_empty() && !is_group {
                return Err(format!(
                    "`regex` has no group '{name}': write ${{1}} before a letter, and $$ for a dollar"
                ));
            }
        }
        Ok(())
    }

    /// The first match in `line` that starts at `from` or later, and that `passes`.
    pub fn find<'a>(
        &self,
        line: &'a [u8],
        mut from: usize,
        mut passes: impl FnMut(std::ops::Range<usize>) -> bool,
    ) -> Option<Captures<'a>> {
        while from < line.len() {
            let found = self.0.captures_at(line, from)?;
            let range = found.get_match().range();
            if !range.is_empty() && passes(range.clone()) {
                return Some(found);
            }
            from = range.start + 1;
        }
        None
    }

    pub fn matches_whole(&self, text: &[u8]) -> bool {
        self.0.find(text).is_some_and(|found| found.len() == text.len())
    }
}
