//! Typo-tolerant matching and ranking: the engine of the `typick` fuzzy finder.

#[allow(dead_code, unused_imports)]
mod rules;
#[allow(dead_code)]
mod text;

pub use rules::{Rule, RuleError, Rules};
