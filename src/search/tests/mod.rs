mod examples;
mod languages;
mod ranking;
mod twins;

use super::*;
use crate::store::Snapshot;

fn search(searcher: &mut Searcher, lines: &Snapshot, query: &str, limit: usize) -> Ranking {
    searcher.search(lines, query, limit, &AtomicBool::new(false)).unwrap()
}

fn found(lines: &[&str], query: &str, options: Options) -> Vec<String> {
    let ranking = search(&mut Searcher::new(options), &lines.iter().collect(), query, usize::MAX);
    ranking.best.iter().map(|&index| lines[index as usize].to_owned()).collect()
}

fn in_mode(mode: Mode, ambiguity: Ambiguity) -> Options {
    Options { mode, ambiguity, ..Options::default() }
}
