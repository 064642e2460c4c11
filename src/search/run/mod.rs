//! The last stage: runs a query over the whole list, in parallel, and keeps what the next key can use.
//!
//! A [`Searcher`] answers a query with one [`pass`] for its typo-free matches and, unless one of those is nearly
//! perfect, up to three more for the matches with typos ([`typo_search`]). Each thread of a pass is a [`worker`] that takes
//! blocks of the store through the matchers and scorers, into a [`collector`]. The [`cache`] keeps each pass's result,
//! and between keys the [`lookahead`] answers the likeliest next queries.
//! [`Filter`] drives a searcher while `--filter` is still reading.

mod boosts;
mod cache;
mod collector;
mod cores;
mod filter;
mod line_finder;
mod lookahead;
mod pass;
mod searcher;
mod top_hits;
#[cfg(any(test, fuzzing))]
pub mod twin;
mod typo_search;
mod worker;

pub use boosts::Boosts;
pub use filter::{Filter, FilterMode, FilterStep};
pub use searcher::{Ranking, SearchError, Searcher};
