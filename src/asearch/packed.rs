//! The automata for slots that are packed with several lines. They only rule lines out, so they
//! may find too much where that is quicker, but never too little.

use super::{Bundle, MAX_SCAN_EDITS, Set};
use crate::vector::Vector;

impl<V: Vector, const N: usize> Bundle<'_, V, N> {
    /// The matches that have the letters side by side.
    #[inline(always)]
    pub fn side_by_side(&self) -> Set<V, N> {
        let mut reached = self.bytes;
        for letter in self.letters {
            reached = (reached & self.load(letter)).next();
        }
        reached
    }

    /// The matches that have the letters in order within one run of `text`.
    #[inline(always)]
    pub fn in_order_within(&self, text: Set<V, N>) -> Set<V, N> {
        let mut reached = text;
        for letter in self.letters {
            reached = (reached & self.load(letter) & text).next().slide(text);
        }
        reached
    }

    /// The same with all the letters but one.
    #[inline(always)]
    pub fn in_order_but_one_within(&self, text: Set<V, N>) -> Set<V, N> {
        let (mut all, mut but_one) = (text, text);
        for letter in self.letters {
            let found = self.load(letter) & text;
            but_one = (but_one & found).next().slide(text) | all;
            all = (all & found).next().slide(text);
        }
        but_one
    }

    /// All that [`Self::near`] finds from any start, and a little more.
    #[inline(always)]
    pub fn roughly_near(&self, edits: usize, free: Set<V, N>) -> [Set<V, N>; MAX_SCAN_EDITS + 1] {
        match edits {
            0 => self.roughly_near_in_rows::<1>(free),
            1 => self.roughly_near_in_rows::<2>(free),
            2 => self.roughly_near_in_rows::<3>(free),
            _ => self.roughly_near_in_rows::<4>(free),
        }
    }

    #[inline(always)]
    fn roughly_near_in_rows<const ROWS: usize>(&self, free: Set<V, N>) -> [Set<V, N>; MAX_SCAN_EDITS + 1] {
        let mut ends = [free.none(); MAX_SCAN_EDITS + 1];
        let (mut rows, mut passable) = ([self.gaps(); ROWS], free);
        for letter in self.letters {
            let (found, mut above) = (self.load(letter), rows[0]);
            rows[0] = (above & found).next().slide(free);
            for edits in 1..ROWS {
                let (before, consumed) = (rows[edits], rows[edits] & found | above | rows[edits - 1]);
                (rows[edits], above) = ((consumed.next() | above).slide(passable), before);
            }
            if !rows[ROWS - 1].any() {
                return ends;
            }
            // A swap is a letter left out, and then passed over after the next one.
            passable = free | found;
        }
        ends[..ROWS].copy_from_slice(&rows);
        ends
    }
}
