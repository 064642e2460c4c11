//! The check that a prefilter changes no answer, for property tests and the fuzzer.

use std::sync::atomic::AtomicBool;

use super::Prefilter;
use crate::search::{Options, Searcher};
use crate::simd::InstructionSet;
use crate::store::{Snapshot, Store};

/// Prefilters `lines` in batches of `batch`, as part of a list that has `others` more. Returns the fewest kept.
pub fn check_prefilter(lines: &[&[u8]], query: &str, options: &Options, batch: usize, others: usize) -> usize {
    let answer = |mut searcher: Searcher, lines: Snapshot| {
        let ranking = searcher.search(&lines, query, usize::MAX, &AtomicBool::new(false)).ok()?;
        Some((Vec::from_iter(ranking.best.iter().map(|&index| lines.to_vec(index))), ranking.plan))
    };
    let plain = answer(Searcher::using(None, options.clone()).beside(others), lines.iter().collect());
    let mut fewest = lines.len();
    for (name, set) in InstructionSet::available() {
        let Some(prefilter) = Prefilter::new(options, query, set) else { continue };
        let (mut kept, mut dropped) = (Store::default(), 0);
        for lines in lines.chunks(batch) {
            let ending: &[u8] = if batch.is_multiple_of(3) { b"\r\n" } else { b"\n" };
            let text: Vec<u8> = lines.iter().flat_map(|line| [line, ending].concat()).collect();
            let cut = prefilter.cut(&text, b'\n');
            cut.spans[1..].iter().for_each(|span| kept.push(&span.of(&text)[..span.len as usize + 1 - ending.len()]));
            dropped += cut.dropped;
            prefilter.learn(&kept.snapshot(), dropped);
        }
        assert_eq!(kept.len() + dropped, lines.len(), "{name} counts each line once");
        assert_eq!(
            answer(prefilter.hand_over(dropped + others), kept.snapshot()),
            plain,
            "{name}, {query:?}, {options:?}"
        );
        fewest = fewest.min(kept.len());
    }
    fewest
}
