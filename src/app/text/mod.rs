//! Text on its way in from a stream and out to a terminal.
//!
//! [`stream`] decodes input in the [`encoding`] that it has or is said to have. [`styled`] reads a line's colours, and
//! [`safe`] makes any bytes harmless to show. What matching needs of a line is in [`crate::text`].

pub mod encoding;
pub mod safe;
pub mod stream;
pub mod styled;
