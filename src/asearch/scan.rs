//! The automata with the text in the bits: one step for each letter of the pattern.
//!
//! A set of places has bit `n` for the gap before byte `n`, so a line of `n` bytes needs `n + 1`
//! bits. The same steps serve one line and, with a [`Set`] of several lanes, many at once.

use super::Set;

/// The most edits that [`Finds::near`] can allow.
pub const MAX_SCAN_EDITS: usize = 3;

/// Where the words of a line are.
#[derive(Clone, Copy)]
pub struct Words<S> {
    pub separators: S,
    /// The gaps at which a word starts or ends.
    pub breaks: S,
}

impl<S: Set> Words<S> {
    /// `bytes` are the gaps that have a byte after them; the classes are among them.
    #[inline(always)]
    pub fn new(bytes: S, gaps: S, [lower, upper, digits]: [S; 3]) -> Self {
        let joined = (lower | upper).next() & lower | upper.next() & upper | digits.next() & digits;
        Self { separators: bytes.without(lower | upper | digits), breaks: gaps.without(joined) }
    }
}

/// What [`Finds::near`] looks for.
#[derive(Clone, Copy)]
pub struct Tolerance<S> {
    pub edits: usize,
    pub swaps: bool,
    /// The gaps at which a match may start.
    pub starts: S,
    /// The bytes that are passed over at no cost.
    pub free: S,
}

/// Where a text has each letter of a pattern. Answers are the gaps at which matches end.
pub trait Finds<S: Set> {
    fn len(&self) -> usize;
    /// The gaps before the pattern's letter number `at`.
    fn places(&self, at: usize) -> S;
    /// All the gaps of the text.
    fn gaps(&self) -> S;

    /// The matches from `starts` that have the letters in order, and those that have them side by side.
    #[inline(always)]
    fn in_order(&self, starts: S) -> (S, S) {
        let (mut reached, mut adjacent) = (starts, starts);
        for at in 0..self.len() {
            let found = self.places(at);
            reached = (reached & found).next().onwards();
            adjacent = (adjacent & found).next();
        }
        (reached, adjacent)
    }

    /// The matches that have all the letters but one in order.
    #[inline(always)]
    fn in_order_but_one(&self) -> S {
        let (mut all, mut but_one) = (self.gaps(), self.gaps());
        for at in 0..self.len() {
            let found = self.places(at);
            but_one = (but_one & found).next().onwards() | all;
            all = (all & found).next().onwards();
        }
        but_one
    }

    /// The matches that are two runs of letters or more, each from one of `breaks`.
    #[inline(always)]
    fn abbreviated(&self, breaks: S) -> S {
        let (mut first_run, mut later_run, mut ends) = (breaks, breaks.none(), breaks.none());
        for at in 0..self.len() {
            let found = self.places(at);
            (first_run, ends) = ((first_run & found).next(), (later_run & found).next());
            later_run = ends | (first_run | ends).onwards().next() & breaks;
        }
        ends
    }

    /// The matches in order that enter no word in its middle, after the first.
    #[inline(always)]
    fn by_words(&self, breaks: S) -> S {
        let (mut reached, inside_words) = (self.gaps(), self.gaps().without(breaks));
        for at in 0..self.len() {
            let ends = (reached & self.places(at)).next();
            reached = ends.slide(inside_words) | ends.onwards() & breaks;
        }
        reached
    }

    /// For each number of edits up to those allowed, the matches with no more.
    #[inline(always)]
    fn near(&self, tolerance: Tolerance<S>) -> [S; MAX_SCAN_EDITS + 1] {
        match tolerance.edits {
            0 => self.near_in_rows::<1>(tolerance),
            1 => self.near_in_rows::<2>(tolerance),
            2 => self.near_in_rows::<3>(tolerance),
            _ => self.near_in_rows::<4>(tolerance),
        }
    }

    #[inline(always)]
    fn near_in_rows<const ROWS: usize>(&self, tolerance: Tolerance<S>) -> [S; MAX_SCAN_EDITS + 1] {
        let Tolerance { swaps, starts, free, .. } = tolerance;
        let (gaps, none) = (self.gaps(), starts.none());
        let mut ends = [none; MAX_SCAN_EDITS + 1];
        let mut rows = [starts.slide(free); ROWS];
        for edits in 1..ROWS {
            rows[edits] = (rows[edits - 1] | rows[edits - 1].next()).slide(free);
        }
        let (mut earlier_rows, mut earlier_found) = ([none; ROWS], none);
        for at in 0..self.len() {
            let found = self.places(at);
            let mut next = [(rows[0] & found).next().slide(free); ROWS];
            for edits in 1..ROWS {
                let swapped = (earlier_rows[edits - 1] & found).next().slide(free) & earlier_found;
                let consumed = rows[edits] & found | rows[edits - 1] | next[edits - 1] | swapped;
                next[edits] = (consumed.next() | rows[edits - 1]).slide(free);
            }
            if !(next[ROWS - 1] & gaps).any() {
                return ends;
            }
            (earlier_rows, rows) = (rows, next);
            earlier_found = if swaps { found } else { none };
        }
        for edits in 0..ROWS {
            ends[edits] = rows[edits] & gaps;
        }
        ends
    }
}
