//! What is wrong with a rule, and where.

use std::{error, fmt};

/// Rules that cannot be used. It displays as one line: the place, then the cause.
///
/// ```
/// let error = typick::Rules::from_toml("[[rule]]\nform = 'a'").unwrap_err();
/// assert_eq!(error.to_string(), "line 2: unknown key `form`; did you mean `from`?");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RuleError(String);

impl RuleError {
    pub(super) fn new(cause: impl fmt::Display) -> Self {
        Self(one_line(cause))
    }

    /// Puts a file name, a line or a rule number in front.
    pub(super) fn at(self, place: impl fmt::Display) -> Self {
        Self(format!("{}: {}", one_line(place), self.0))
    }
}

impl fmt::Display for RuleError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl error::Error for RuleError {}

/// Messages quote names and keys from outside, which may hold line ends or escape sequences.
pub(super) fn one_line(message: impl fmt::Display) -> String {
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
