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

#[cfg(feature = "cli")]
mod app;
mod asearch;
mod cancel;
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

/// What this crate's own program and benchmarks use of the engine. It is no part of the API and changes freely.
#[doc(hidden)]
pub mod internal {
    #[cfg(feature = "cli")]
    pub use crate::app::*;
    pub use crate::asearch::{Automaton, AutomatonState, Pattern};
    pub use crate::rules::{RuleSet, StreamError};
    pub use crate::search::{
        Ambiguity, Boosts, Case, Cut, Fields, Filter, FilterMode, FilterStep, Highlight, Keyboard, LineKeys,
        MAX_AMBIGUITY, Mode, Options, Plan, Prefilter, Projector, Ranking, Scheme, SearchError, Searcher, Tiebreak,
        check_length, highlight, highlight_until,
    };
    pub use crate::simd::InstructionSet;
    pub use crate::store::{Gatherer, Order, Snapshot, SortedIndex, Store};
    pub use crate::text::decode::{read_text, to_utf8};
    pub use crate::text::fields::FieldCutter;
}
