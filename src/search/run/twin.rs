//! The check that a [`Filter`] answers as a plain search of the whole list does, for property tests and the fuzzer.

use std::sync::atomic::AtomicBool;

use super::{Filter, FilterMode, FilterStep, Searcher};
use crate::search::query::Options;
use crate::simd::InstructionSet;
use crate::store::{Snapshot, Store};

/// Gives `lines` to a filter in batches of `batch`. Returns the fewest that the prefilter kept.
pub fn check_filter(lines: &[&[u8]], query: &str, options: &Options, batch: usize, limit: usize) -> usize {
    let all: Snapshot = lines.iter().collect();
    let texts = |lines: &Snapshot, indices: &[u32]| Vec::from_iter(indices.iter().map(|&index| lines.to_vec(index)));
    let mut fewest = lines.len();
    let Ok(plain) = Searcher::using(None, options.clone()).search(&all, query, limit, &AtomicBool::new(false)) else {
        return fewest;
    };
    for (name, set) in InstructionSet::available() {
        let mut filter =
            Filter::new(Searcher::using(Some(set), options.clone()), query, limit, FilterMode::Emit).unwrap();
        if limit < usize::MAX {
            filter.drop_at = 0;
        }
        let prefilter = filter.prefilter(set);
        let mut store = Store::default();
        let mut answer = Vec::new();
        let mut dropped = 0;
        for lines in lines.chunks(batch) {
            if let Some(prefilter) = &prefilter {
                let ending: &[u8] = if batch.is_multiple_of(3) { b"\r\n" } else { b"\n" };
                let text: Vec<u8> = lines.iter().flat_map(|line| [line, ending].concat()).collect();
                let cut = prefilter.cut(&text, b'\n');
                assert_eq!(cut.spans.len() - 1 + cut.dropped, lines.len(), "{name} counts each line once");
                cut.spans[1..]
                    .iter()
                    .for_each(|span| store.push(&span.of(&text)[..span.len as usize + 1 - ending.len()]));
                dropped += cut.dropped;
            } else {
                lines.iter().for_each(|line| store.push(line));
            }
            match filter.advance(&store, dropped).unwrap() {
                FilterStep::KeepAll => {}
                FilterStep::KeepOnly(kept) => store.retain(&kept),
                FilterStep::Emit(next) => answer.extend(texts(&std::mem::take(&mut store).snapshot(), &next)),
            }
        }
        answer.extend(texts(&store.snapshot(), &filter.search(&store.snapshot()).unwrap().best));
        assert_eq!(answer, texts(&all, &plain.best), "{name}, {query:?}, limit {limit}, {options:?}");
        fewest = fewest.min(lines.len() - dropped);
    }
    fewest
}
