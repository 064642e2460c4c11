//! The first stage: text and options become terms and a plan.
//!
//! `'main !test a | b` parses into three [`Clause`]s, each a list of alternative [`Term`]s. A [`Plan`] is a query with
//! every choice made, the typos of each term included: the test that one pass over the list puts each line to.

mod fields;
mod line_keys;
mod needle;
mod options;
mod plan;
mod syntax;
mod term;
mod tolerance;
mod variant;

pub use fields::{Fields, Projector};
pub use line_keys::LineKeys;
pub use needle::Needle;
pub use options::*;
pub use plan::{Cost, EditPattern, Expression, LIKELY_TYPO_COST, Plan, Scope, Terms};
pub use syntax::parse;
pub use term::{Clause, Term, TermKind};
pub use tolerance::{EditLimit, Start, Tolerance, auto_limit};
pub use variant::Variant;
