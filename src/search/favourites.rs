//! Finds the lines that were picked before, and says how far each rises.

use foldhash::HashMap;
use rayon::prelude::*;

use super::price::Cost;
use crate::store::{Block, Cursor, Snapshot};
use crate::text::mask::line_mask;

/// Less than one typo or an unfinished word costs, so that a clearly better match stays ahead.
pub const MAX_LIFT: Cost = 11;
const MIN_LIFT: Cost = 5;

const FILTER_BITS: u32 = 20;

#[derive(Clone, Copy)]
pub struct Lift {
    pub index: u32,
    pub lift: Cost,
    pub weight: f64,
}

#[derive(Default)]
pub struct Favourites {
    weights: HashMap<Vec<u8>, f64>,
    /// One bit for each hash of a mask and a length that a favourite has: most lines go unread.
    filter: Vec<u64>,
    /// In rising order of index.
    lifts: Vec<Lift>,
    seen: usize,
}

impl Favourites {
    /// A line's weight is about the number of recent picks of it.
    pub fn new(weights: impl IntoIterator<Item = (Vec<u8>, f64)>) -> Self {
        let weights: HashMap<_, _> = weights.into_iter().collect();
        let mut filter = vec![0; 1 << FILTER_BITS >> 6];
        for line in weights.keys() {
            let bit = filter_bit(line_mask(line), line.len());
            filter[bit / 64] |= 1 << (bit % 64);
        }
        Self { weights, filter, lifts: Vec::new(), seen: 0 }
    }

    pub fn lifts(&self) -> &[Lift] {
        &self.lifts
    }

    pub fn forget(&mut self, line: &[u8]) {
        self.weights.remove(line);
        self.rewind();
    }

    /// Prepares for another list.
    pub fn rewind(&mut self) {
        (self.lifts, self.seen) = (Vec::new(), 0);
    }

    /// Looks among the lines that are new since the last call.
    pub fn catch_up(&mut self, lines: &Snapshot) {
        if self.weights.is_empty() {
            return;
        }
        let blocks = (lines.block_of(self.seen)..lines.block_count()).into_par_iter().with_min_len(8);
        let found: Vec<Lift> = blocks.flat_map_iter(|position| self.lifts_in(lines.block(position))).collect();
        self.lifts.extend(found);
        self.seen = lines.len();
    }

    fn lifts_in(&self, (block, first): (&Block, usize)) -> Vec<Lift> {
        // Without a branch in this loop, the filter's words are fetched many at a time.
        let (mut suspects, mut count) = (vec![0; block.len() + 1], 0);
        for (at, (mask, len)) in block.summaries().enumerate() {
            let bit = filter_bit(mask, len.unwrap_or(0));
            suspects[count] = at as u16;
            count += usize::from(len.is_none()) | (self.filter[bit / 64] >> (bit % 64) & 1) as usize;
        }
        let mut buffer = Vec::new();
        let mut cursor = Cursor::new(block, &mut buffer);
        let unseen = suspects[..count].iter().map(|&at| usize::from(at)).filter(|at| first + at >= self.seen);
        let lift = |at: usize| {
            let weight = *self.weights.get(cursor.read(at).bytes())?;
            let lift = (MIN_LIFT + (2.0 * (1.0 + weight).log2()) as Cost).min(MAX_LIFT);
            Some(Lift { index: (first + at) as u32, lift, weight })
        };
        unseen.filter_map(lift).collect()
    }
}

#[inline]
fn filter_bit(mask: u32, len: usize) -> usize {
    const GOLDEN_RATIO: u64 = 0x9e37_79b9_7f4a_7c15;
    ((u64::from(mask) << 16 ^ len as u64).wrapping_mul(GOLDEN_RATIO) >> (64 - FILTER_BITS)) as usize
}
