//! The default mode: terms, and how a line is tested against them.

pub mod plain;
pub mod quick;
mod syntax;
mod term;

pub use syntax::parse;
pub use term::{Clause, Kind, Reach, Term};
