//! Query syntax, match modes, ranking, and the parallel search.

mod favourites;
mod fields;
mod foresight;
mod fuzzy;
mod gate;
mod highlight;
mod judge;
mod leniency;
mod needle;
mod options;
mod pass;
mod plan;
mod prefilter;
mod price;
mod rank;
mod recent;
mod searcher;
mod sieve;
mod standings;
#[cfg(test)]
mod tests;
mod walk;
mod worker;

use std::sync::atomic::AtomicBool;

pub use favourites::Favourites;
pub use fields::{Fields, Projector};
pub use highlight::{Highlight, highlight};
pub use options::{Ambiguity, Case, MAX_AMBIGUITY, Mode, Options, Scheme, Tiebreak, check_length};
pub use plan::Plan;
#[cfg(any(test, fuzzing))]
pub use prefilter::twin::check_prefilter;
pub use prefilter::{Cut, Prefilter};
pub use searcher::{Ranking, SearchError, Searcher};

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
