//! The order of matches: by cost, then by the tiebreaks, then by input order.

use std::ops::Range;

use rayon::prelude::*;

use crate::search::query::Cost;
use crate::search::query::Tiebreak;

/// A cost and three tiebreaks of 16 bits each, most significant first.
pub type Rank = u64;

const COST_SHIFT: u32 = 48;
const TIEBREAK_SHIFTS: [u32; 3] = [32, 16, 0];

/// The cost within a rank.
#[inline]
pub fn cost_of(rank: Rank) -> Cost {
    (rank >> COST_SHIFT) as Cost
}

/// A matching line. There can be millions, so it has no padding.
#[derive(Clone, Copy, Debug)]
#[repr(C, packed(4))]
pub struct Hit {
    pub rank: Rank,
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
        cost_of(self.rank)
    }

    #[inline]
    pub fn costlier(self, by: Cost) -> Self {
        Self { rank: self.rank.saturating_add(Rank::from(by) << COST_SHIFT), ..self }
    }

    #[inline]
    pub fn key(&self) -> u128 {
        u128::from(self.rank) << 32 | u128::from(self.place)
    }
}

#[inline]
pub fn rank(cost: Cost, tiebreaks: impl Iterator<Item = usize>) -> Rank {
    let field = |value: usize| value.min(u16::MAX.into()) as Rank;
    tiebreaks
        .zip(TIEBREAK_SHIFTS)
        .fold(field(cost as usize) << COST_SHIFT, |rank, (value, shift)| rank | field(value) << shift)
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

/// Sorts by rank and then by position in the list.
pub fn sort(hits: &mut Vec<Hit>) {
    /// Fewer are sorted sooner than threads start.
    const WORTH_THREADS: usize = 20_000;
    const BUCKETS: usize = 1 << 16;
    if hits.len() < WORTH_THREADS {
        return hits.sort_unstable_by_key(Hit::key);
    }
    // Most hits have a small cost and first tiebreak, so dealing them out by those leaves little to compare.
    let bucket = |hit: &Hit| match (hit.cost() as usize, usize::from((hit.rank >> TIEBREAK_SHIFTS[0]) as u16)) {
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
