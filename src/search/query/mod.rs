//! The first stage: text and options become terms and a plan.

pub mod fields;
pub mod needle;
pub mod options;
pub mod plan;
mod syntax;
mod term;

pub use syntax::parse;
pub use term::{Clause, Reach, Term, TermKind};
