//! The public API, as another crate uses it.

mod matching;
mod rules;
