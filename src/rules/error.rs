//! What is wrong with a rule, and where.

use std::{error, fmt};

use crate::text::decode::place;

/// Rules that cannot be used. It displays as one line: the place, then the cause.
///
/// ```
/// let error = typick::Rules::from_toml("[[rule]]\nform = 'a'").unwrap_err();
/// assert_eq!(error.to_string(), "line 2: unknown key 'form'; did you mean 'from'?");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RuleError {
    file: Option<String>,
    line: Option<usize>,
    cause: String,
}

impl RuleError {
    pub(super) fn new(cause: impl fmt::Display) -> Self {
        Self { file: None, line: None, cause: escape_controls(cause) }
    }

    /// Puts a rule's number or a column before the cause.
    pub(super) fn at(self, place: impl fmt::Display) -> Self {
        Self { cause: format!("{place}: {}", self.cause), ..self }
    }

    pub(super) fn on_line(self, line: impl Into<Option<usize>>) -> Self {
        Self { line: line.into(), ..self }
    }

    pub(super) fn in_file(self, name: &str) -> Self {
        Self { file: Some(escape_controls(name)), ..self }
    }
}

impl fmt::Display for RuleError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (&self.file, self.line) {
            (Some(file), line) => write!(f, "{}: ", place(file, line))?,
            (None, Some(line)) => write!(f, "line {line}: ")?,
            (None, None) => {}
        }
        f.write_str(&self.cause)
    }
}

impl error::Error for RuleError {}

/// Messages quote names and keys from outside, which may hold line ends or escape sequences.
pub(super) fn escape_controls(message: impl fmt::Display) -> String {
    let mut line = String::new();
    for c in message.to_string().chars() {
        if c.is_control() {
            line.extend(c.escape_default());
        } else {
            line.push(c);
        }
    }
    line
}
