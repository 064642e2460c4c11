//! Query syntax, match modes, ranking, and the parallel search.

mod matching;
mod query;
mod run;
mod scoring;
#[cfg(test)]
mod tests;

use std::sync::atomic::AtomicBool;

pub use query::fields::{Fields, Projector};
pub use query::options::{Ambiguity, Case, MAX_AMBIGUITY, Mode, Options, Scheme, Tiebreak, check_length};
pub use query::plan::Plan;
pub use run::boosts::Boosts;
#[cfg(any(test, fuzzing))]
pub use run::prefilter::twin::check_prefilter;
pub use run::prefilter::{Cut, Prefilter};
pub use run::searcher::{Ranking, SearchError, Searcher};
pub use scoring::highlight::{Highlight, highlight};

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
