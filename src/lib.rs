//! Typo-tolerant matching and ranking: the engine of the `typick` fuzzy finder.
#![allow(dead_code, unused_imports)]

mod asearch;
#[cfg(feature = "cli")]
mod input;
mod loose;
#[cfg(feature = "cli")]
mod remember;
mod search;
mod sorted;
mod store;
#[cfg(test)]
mod testing;
mod text;

pub use asearch::Asearch;
pub use loose::LoosePattern;
pub use search::rank;
pub use sorted::Seek;
pub use store::Trie;
