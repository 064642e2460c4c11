//! The automata with the text in the bits: one step for each letter of the pattern, on several lines.

use super::{PlaceSet, Plane, SLOTS};
use crate::vector::{Lanes, Vector};

/// The most edits that [`Bundle::near`] can allow.
pub const MAX_SCAN_EDITS: usize = 3;

pub type Set<V, const N: usize> = PlaceSet<<V as Vector>::Lanes, N>;

/// Where the words of a line are.
#[derive(Clone, Copy)]
pub struct Words<S> {
    pub separators: S,
    /// The gaps at which a word starts or ends.
    pub breaks: S,
}

/// What [`Bundle::near`] looks for.
#[derive(Clone, Copy)]
pub struct Tolerance<S> {
    pub edits: usize,
    pub swaps: bool,
    /// The gaps at which a match may start.
    pub starts: S,
    /// The bytes that are passed over at no cost.
    pub free: S,
}

/// A line of a tray in each lane, and where they have a pattern's letters. Answers are the ends of matches.
#[derive(Clone, Copy)]
pub struct Bundle<'a, V: Vector, const N: usize> {
    vector: V,
    first_slot: usize,
    pub(super) letters: &'a [[Plane; N]],
    /// The gaps that have a byte after them.
    pub bytes: Set<V, N>,
    /// The gap at the start.
    pub first: Set<V, N>,
}

impl<'a, V: Vector, const N: usize> Bundle<'a, V, N> {
    /// `measured` is from [`super::Tray::measure`], and `letters` from [`super::Tray::find`].
    #[inline(always)]
    pub fn new(vector: V, number: usize, measured: &[Plane], letters: &'a [Plane]) -> Self {
        let mut first = PlaceSet([vector.lanes(&[0; SLOTS]); N]);
        first.0[0] = vector.lanes(&[1; SLOTS]);
        let bundle = Self {
            vector,
            first_slot: number * V::Lanes::COUNT % SLOTS,
            letters: letters.as_chunks().0,
            bytes: first,
            first,
        };
        Self { bytes: bundle.load(&measured[..N]), ..bundle }
    }

    #[inline(always)]
    pub(super) fn load(&self, planes: &[Plane]) -> Set<V, N> {
        let mut set = self.first;
        for (word, plane) in set.0.iter_mut().zip(planes) {
            *word = self.vector.lanes(&plane[self.first_slot..]);
        }
        set
    }

    #[inline(always)]
    pub fn store(&self, set: Set<V, N>, planes: &mut [Plane]) {
        for (word, plane) in set.0.into_iter().zip(planes) {
            word.store(&mut plane[self.first_slot..]);
        }
    }

    /// Set number `at` of `planes`, within the lines.
    #[inline(always)]
    pub fn set(&self, planes: &[Plane], at: usize) -> Set<V, N> {
        self.load(&planes[N * at..][..N]) & self.bytes
    }

    /// One bit for each slot of the tray, set for the lines here that have any place in `set`.
    #[inline(always)]
    pub fn slots(&self, set: Set<V, N>) -> u32 {
        set.occupied() << self.first_slot
    }

    #[inline(always)]
    pub fn gaps(&self) -> Set<V, N> {
        self.bytes.next() | self.first
    }

    /// The gap at the end.
    #[inline(always)]
    pub fn end(&self) -> Set<V, N> {
        self.gaps().without(self.bytes)
    }

    /// `classes` holds the sets of [`super::Tray::CLASSES`].
    #[inline(always)]
    pub fn words(&self, classes: &[Plane]) -> Words<Set<V, N>> {
        let (lower, upper, digits) = (self.set(classes, 0), self.set(classes, 1), self.set(classes, 2));
        let joined = (lower | upper).next() & lower | upper.next() & upper | digits.next() & digits;
        Words { separators: self.bytes.without(lower | upper | digits), breaks: self.gaps().without(joined) }
    }

    /// The matches from `starts` that have the letters in order, and those that have them side by side.
    #[inline(always)]
    pub fn in_order(&self, starts: Set<V, N>) -> (Set<V, N>, Set<V, N>) {
        let (mut reached, mut adjacent) = (starts, starts);
        for letter in self.letters {
            let found = self.load(letter) & self.bytes;
            reached = (reached & found).next().onwards();
            adjacent = (adjacent & found).next();
        }
        (reached, adjacent)
    }

    /// The matches that have all the letters but one in order.
    #[inline(always)]
    pub fn in_order_but_one(&self) -> Set<V, N> {
        let (mut all, mut but_one) = (self.gaps(), self.gaps());
        for letter in self.letters {
            let found = self.load(letter) & self.bytes;
            but_one = (but_one & found).next().onwards() | all;
            all = (all & found).next().onwards();
        }
        but_one
    }

    /// The matches that are two runs of letters or more, each from one of `breaks`.
    #[inline(always)]
    pub fn abbreviated(&self, breaks: Set<V, N>) -> Set<V, N> {
        let (mut first_run, mut later_run, mut ends) = (breaks, breaks.none(), breaks.none());
        for letter in self.letters {
            let found = self.load(letter) & self.bytes;
            (first_run, ends) = ((first_run & found).next(), (later_run & found).next());
            later_run = ends | (first_run | ends).onwards().next() & breaks;
        }
        ends
    }

    /// The matches from one of `breaks` that pass over no word, but only ends of words and separators.
    #[inline(always)]
    pub fn abbreviated_closely(&self, Words { separators, breaks }: Words<Set<V, N>>) -> Set<V, N> {
        let (mut reached, mut ends, inside_words) = (breaks, breaks.none(), self.gaps().without(breaks));
        for letter in self.letters {
            ends = (reached & self.load(letter) & self.bytes).next();
            reached = ends | ends.slide(inside_words).slide(separators) & breaks;
        }
        ends
    }

    /// The matches in order that enter no word in its middle, after the first.
    #[inline(always)]
    pub fn by_words(&self, breaks: Set<V, N>) -> Set<V, N> {
        let (mut reached, inside_words) = (self.gaps(), self.gaps().without(breaks));
        for letter in self.letters {
            let ends = (reached & self.load(letter) & self.bytes).next();
            reached = ends.slide(inside_words) | ends.onwards() & breaks;
        }
        reached
    }

    /// The same within neighbouring words: they pass over no whole word.
    #[inline(always)]
    pub fn by_neighbouring_words(&self, Words { separators, breaks }: Words<Set<V, N>>) -> Set<V, N> {
        let (mut reached, passable) = (self.gaps(), self.gaps().without(breaks) | separators);
        for letter in self.letters {
            reached = (reached & self.load(letter) & self.bytes).next().slide(passable);
        }
        reached
    }

    /// For each number of edits up to those allowed, the matches with no more.
    #[inline(always)]
    pub fn near(&self, tolerance: Tolerance<Set<V, N>>) -> [Set<V, N>; MAX_SCAN_EDITS + 1] {
        match tolerance.edits {
            0 => self.near_in_rows::<1>(tolerance),
            1 => self.near_in_rows::<2>(tolerance),
            2 => self.near_in_rows::<3>(tolerance),
            _ => self.near_in_rows::<4>(tolerance),
        }
    }

    #[inline(always)]
    fn near_in_rows<const ROWS: usize>(&self, tolerance: Tolerance<Set<V, N>>) -> [Set<V, N>; MAX_SCAN_EDITS + 1] {
        let Tolerance { swaps, starts, free, .. } = tolerance;
        let (gaps, none) = (self.gaps(), starts.none());
        let mut ends = [none; MAX_SCAN_EDITS + 1];
        let mut rows = [starts.slide(free); ROWS];
        for edits in 1..ROWS {
            rows[edits] = (rows[edits - 1] | rows[edits - 1].next()).slide(free);
        }
        let (mut earlier_rows, mut earlier_found) = ([none; ROWS], none);
        for letter in self.letters {
            let found = self.load(letter) & self.bytes;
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
