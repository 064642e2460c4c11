//! Searching a list. A query goes through four stages, and each uses only those before it.
//!
//! | Stage | Its question |
//! | --- | --- |
//! | [`query`] | What was asked for? |
//! | [`matching`] | Does this line match, and where? |
//! | [`scoring`] | How good is the match? |
//! | [`run`] | Which are the best of the whole list? |

mod matching;
mod query;
mod run;
mod scoring;
#[cfg(test)]
mod tests;

use std::sync::atomic::AtomicBool;

pub use matching::{Cut, Prefilter};
pub use query::{
    Ambiguity, Case, Fields, Keyboard, LineKeys, MAX_AMBIGUITY, Mode, Options, Plan, Projector, Scheme, Tiebreak,
    check_length,
};
#[cfg(any(test, fuzzing))]
pub use run::twin::check_filter;
pub use run::{Boosts, Filter, FilterMode, FilterStep, Ranking, SearchError, Searcher};
pub use scoring::{Highlight, highlight, highlight_until};

/// Ranks `lines` for `query` as `typick --filter` does, and returns the matches' indices, best first.
///
/// The query has fzf's syntax, and typos in it are forgiven. A query of more than 2,000 characters
/// matches nothing.
///
/// ```
/// let words = ["relieve", "reindeer", "receive"];
/// assert_eq!(typick::rank(words, "recieve"), [2, 0]);
/// ```
pub fn rank(lines: impl IntoIterator<Item = impl AsRef<[u8]>>, query: &str) -> Vec<usize> {
    let lines = lines.into_iter().collect();
    let ranking = Searcher::new(Options::default()).search(&lines, query, usize::MAX, &AtomicBool::new(false));
    ranking.into_iter().flat_map(|ranking| ranking.best).map(|index| index as usize).collect()
}
