//! Operations on the text of a line.

#[allow(dead_code)]
pub(crate) mod ansi;
#[allow(dead_code)]
pub(crate) mod fields;
