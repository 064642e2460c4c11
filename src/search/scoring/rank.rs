//! The order of matches: by cost, then by the tiebreaks, then by input order.

use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use rayon::prelude::*;

use crate::search::query::options::Tiebreak;
use crate::search::scoring::Cost;

/// A cost and three tiebreaks of 16 bits each, most significant first.
pub type Rank = u64;

/// A matching line. There can be millions, so it has no padding.
#[derive(Clone, Copy, Debug)]
#[repr(C, packed(4))]
pub struct Hit {
    rank: Rank,
    /// The line's index, with its bits flipped if later lines come first.
    place: u32,
}

impl Hit {
    #[inline]
    pub fn new(rank: Rank, index: u32, tac: bool) -> Self {
        Self { rank, place: if tac { !index } else { index } }
    }

    #[inline]
    pub fn index(self, tac: bool) -> u32 {
        if tac { !self.place } else { self.place }
    }

    pub fn cost(self) -> Cost {
        (self.rank >> 48) as Cost
    }

    #[inline]
    fn key(&self) -> u128 {
        u128::from(self.rank) << 32 | u128::from(self.place)
    }
}

#[inline]
pub fn rank(cost: Cost, tiebreaks: impl Iterator<Item = usize>) -> Rank {
    let field = |value: usize| value.min(u16::MAX.into()) as Rank;
    tiebreaks.zip([32, 16, 0]).fold(field(cost as usize) << 48, |rank, (value, shift)| rank | field(value) << shift)
}

/// The length of `text` for [`Tiebreak::Length`], in characters and without padding.
#[inline]
pub fn length(text: &[u8], is_ascii: bool) -> usize {
    let text = text.trim_ascii();
    if is_ascii { text.len() } else { text.iter().filter(|&&byte| byte & 0xc0 != 0x80).count() }
}

/// The value of a tiebreak for a match that covers `span` of `text`. Less is better.
pub fn tiebreak(tiebreak: Tiebreak, text: &[u8], span: &Range<usize>) -> usize {
    let blank = u8::is_ascii_whitespace;
    let (before, after) = (&text[..span.start], &text[span.end..]);
    match tiebreak {
        Tiebreak::Length => length(text, false),
        Tiebreak::Index => 0,
        Tiebreak::Begin => before.trim_ascii_start().len(),
        Tiebreak::End => after.trim_ascii_end().len(),
        Tiebreak::Chunk => {
            let reach_back = before.iter().rev().take_while(|byte| !blank(byte)).count();
            reach_back + span.len() + after.iter().take_while(|byte| !blank(byte)).count()
        }
        Tiebreak::Pathname => {
            let name = text.iter().rposition(|&byte| byte == b'/').map_or(0, |slash| slash + 1);
            span.start.checked_sub(name).unwrap_or(usize::MAX)
        }
    }
}

/// The best `limit` hits so far.
pub struct TopHits {
    hits: Vec<Hit>,
    limit: usize,
    /// No hit of a worse rank can be among them.
    bar: Option<Rank>,
}

impl TopHits {
    pub fn new(limit: usize) -> Self {
        Self { hits: Vec::new(), limit, bar: (limit > 0).then_some(Rank::MAX) }
    }

    /// Whether some hits are turned away already.
    #[inline]
    pub fn is_full(&self) -> bool {
        self.bar != Some(Rank::MAX)
    }

    #[inline]
    pub fn bar(&self) -> Option<Rank> {
        self.bar
    }

    #[inline]
    pub fn offer(&mut self, hit: Hit) {
        if Some(hit.rank) <= self.bar {
            self.hits.push(hit);
            if self.hits.len() / 2 >= self.limit {
                self.bar = Some(self.hits.select_nth_unstable_by_key(self.limit - 1, Hit::key).1.rank);
                self.hits.truncate(self.limit);
            }
        }
    }

    /// What one thread's top_hits rule out, all threads' do.
    pub fn share_bar(&mut self, shared: &AtomicU64) {
        self.bar = self.bar.map(|bar| bar.min(shared.fetch_min(bar, Relaxed)));
    }

    /// The best of them all, best first.
    pub fn merge(all: impl IntoIterator<Item = Self>, mut hits: Vec<Hit>, limit: usize) -> Vec<Hit> {
        for mut top_hits in all {
            if top_hits.hits.len() > hits.len() {
                std::mem::swap(&mut hits, &mut top_hits.hits);
            }
            hits.append(&mut top_hits.hits);
        }
        sort(&mut hits);
        hits.truncate(limit);
        hits
    }
}

/// Sorts by rank and then by place.
fn sort(hits: &mut Vec<Hit>) {
    /// Fewer are sorted sooner than threads start.
    const WORTH_THREADS: usize = 20_000;
    const BUCKETS: usize = 1 << 16;
    if hits.len() < WORTH_THREADS {
        return hits.sort_unstable_by_key(Hit::key);
    }
    // Most hits have a small cost and first tiebreak, so dealing them out by those leaves little to compare.
    let bucket = |hit: &Hit| match (hit.cost() as usize, (hit.rank >> 32 & 0xffff) as usize) {
        (cost @ 0..256, tiebreak) => cost << 8 | tiebreak.min(0xff),
        _ => BUCKETS - 1,
    };
    let mut starts = vec![0_u32; BUCKETS];
    hits.iter().for_each(|hit| starts[bucket(hit)] += 1);
    starts.iter_mut().fold(0, |total, start| total + std::mem::replace(start, total));
    let mut dealt = vec![Hit { rank: 0, place: 0 }; hits.len()];
    for hit in hits.iter() {
        dealt[starts[bucket(hit)] as usize] = *hit;
        starts[bucket(hit)] += 1;
    }
    *hits = dealt;
    // Each thread found its hits in order, and this sort makes use of such runs.
    hits.par_chunk_by_mut(|left, right| bucket(left) == bucket(right)).for_each(|hits| hits.sort_by_key(Hit::key));
}
