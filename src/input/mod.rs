//! Sources of lines.

#[allow(dead_code)]
pub(crate) mod words;
