//! Finds the lines that were picked before, and says how far each rises.

use foldhash::HashMap;

use super::price::Cost;
use crate::store::{Cursor, Snapshot};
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
        let mut buffer = Vec::new();
        for position in lines.block_of(self.seen)..lines.block_count() {
            let (block, first) = lines.block(position);
            let mut cursor = Cursor::new(block, &mut buffer);
            for (at, (mask, len)) in block.summaries().enumerate().skip(self.seen.saturating_sub(first)) {
                let may_be_one =
                    len.map(|len| filter_bit(mask, len)).is_none_or(|bit| self.filter[bit / 64] >> (bit % 64) & 1 == 1);
                if may_be_one && let Some(&weight) = self.weights.get(cursor.read(at).bytes()) {
                    let lift = (MIN_LIFT + (2.0 * (1.0 + weight).log2()) as Cost).min(MAX_LIFT);
                    self.lifts.push(Lift { index: (first + at) as u32, lift, weight });
                }
            }
        }
        self.seen = lines.len();
    }
}

#[inline]
fn filter_bit(mask: u32, len: usize) -> usize {
    const GOLDEN_RATIO: u64 = 0x9e37_79b9_7f4a_7c15;
    ((u64::from(mask) << 16 ^ len as u64).wrapping_mul(GOLDEN_RATIO) >> (64 - FILTER_BITS)) as usize
}
