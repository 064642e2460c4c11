//! Errors of the system, worded for the user.

use std::{fmt, io};

/// An I/O error together with what was being done, shown as `cannot run sh: Permission denied`.
#[derive(Debug)]
pub struct IoError {
    context: String,
    pub source: io::Error,
}

impl IoError {
    pub fn new(context: impl fmt::Display, source: io::Error) -> Self {
        Self { context: context.to_string(), source }
    }
}

impl fmt::Display for IoError {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{}: {}", self.context, cause(&self.source))
    }
}

impl std::error::Error for IoError {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        Some(&self.source)
    }
}

/// For callers that only show the error, such as the status line.
impl From<IoError> for String {
    fn from(error: IoError) -> Self {
        error.to_string()
    }
}

/// What went wrong, without the system's number for it.
pub fn cause(error: &io::Error) -> String {
    let text = error.to_string();
    text.split(" (os error").next().unwrap_or(&text).to_owned()
}
