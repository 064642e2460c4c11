//! Typo-tolerant matching and ranking: the engine of the `typick` fuzzy finder.
//!
//! | To | Use |
//! | --- | --- |
//! | Rank a list for a query, as the program does | [`rank`] |
//! | Match text within an edit distance | [`Asearch`] |
//! | Look up keys, prefixes and values | [`Trie`] |
//! | Search a sorted slice | [`Seek`] |
//! | Match text whose spacing varies | [`LoosePattern`] |
//! | Rewrite text | [`Rules`] |
//!
//! With `default-features = false` the crate is this library alone, without the terminal and
//! flag dependencies of the program.
// Much of the engine is there for the program. A build with it finds what nothing uses.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

#[cfg(feature = "cli")]
mod app;
mod asearch;
mod loose;
mod mutex;
mod rules;
mod search;
mod simd;
mod sorted;
mod store;
#[cfg(test)]
mod testing;
mod text;

#[cfg(all(feature = "cli", any(test, fuzzing)))]
pub use app::fuzzing;
pub use asearch::Asearch;
pub use loose::LoosePattern;
pub use rules::{Rule, RuleError, Rules};
pub use search::rank;
pub use sorted::Seek;
pub use store::Trie;

/// For this crate's own program and benchmarks. It is no part of the API and changes freely.
#[doc(hidden)]
pub mod internal {
    #[cfg(feature = "cli")]
    pub use crate::app::{
        batch::{ask_rules, forget, replace},
        exit::{Ending, Failure, end_with, guard_against_crashes},
        filter::filter,
        output::print_text,
        picker::pick,
        settings::{Settings, Task},
    };
    pub use crate::asearch::{Automaton, AutomatonState, Pattern};
    pub use crate::rules::RuleSet;
    pub use crate::search::{Ambiguity, Mode, Options, Searcher};
    pub use crate::simd::InstructionSet;
    pub use crate::store::{Order, Snapshot, SortedIndex};

    pub fn compile_rules(set: RuleSet) -> crate::Rules {
        crate::Rules::from_sets([set], false)
    }

    pub fn replace_stream(
        rules: &crate::Rules,
        input: impl std::io::Read,
        output: impl std::io::Write,
    ) -> Result<(), Box<dyn std::error::Error + Send + Sync>> {
        Ok(rules.replace_stream(input, output)?)
    }
}
