//! The automata that have a bit for each position of the text.
//!
//! A set has one bit for each position of a line. Position `n` is the gap before byte `n`, and also stands for that
//! byte. One comparison gives the set of a letter, so an automaton takes one step for each letter of the pattern,
//! however long the line is. To find `ab` in `xaab`:
//!
//! ```text
//! position                  0 1 2 3 4
//! every start               1 1 1 1 1
//! keep those at a, move on  . . 1 1 .
//! keep those at b, move on  . . . . 1     the match ends at 4
//! ```
//!
//! Each automaton is written once, over the [`Scan`] trait. Its implementations differ in how a bit is carried from
//! one 64-bit word of a line to the next: [`super::LaneScan`], [`super::PackedScan`] and `LongScan`.

use std::ops::{BitAnd, BitOr, BitXor};

/// The most edits that [`Scan::near`] can allow.
pub const MAX_SCAN_EDITS: usize = 3;

/// For each number of edits, the ends of the matches that need no more.
pub type EndsByEdits<S> = [S; MAX_SCAN_EDITS + 1];

/// A set of positions.
pub trait Positions: Copy + BitAnd<Output = Self> + BitOr<Output = Self> + BitXor<Output = Self> {
    #[inline(always)]
    fn without(self, other: Self) -> Self {
        self ^ (self & other)
    }

    /// The empty set of this type.
    #[inline(always)]
    fn none(self) -> Self {
        self.without(self)
    }
}

impl Positions for u64 {}

/// Where the words of a line are.
#[derive(Clone, Copy, Default)]
pub struct WordEdges<S> {
    pub separators: S,
    /// The gaps at which a word starts or ends.
    pub breaks: S,
}

/// What [`Scan::near`] looks for.
#[derive(Clone, Copy)]
pub struct NearSearch<S> {
    pub edits: usize,
    pub swaps: bool,
    /// The gaps at which a match may start.
    pub starts: S,
    /// The bytes that are passed over at no cost.
    pub free: S,
}

/// Text in which the letters of a pattern have been found. The automata return the positions at which matches end.
///
/// Everything here is `#[inline(always)]`, so that it is compiled with the caller's vector instructions.
pub trait Scan {
    type Set: Positions;

    fn pattern_len(&self) -> usize;
    /// The bytes that equal the pattern's letter number `at`.
    fn letter(&self, at: usize) -> Self::Set;
    /// Every position, from the start of the text to its end.
    fn gaps(&self) -> Self::Set;
    /// Each position moved on by one.
    fn next(&self, set: Self::Set) -> Self::Set;
    /// Adds the positions that are reached by passing over `free` bytes.
    fn slide(&self, set: Self::Set, free: Self::Set) -> Self::Set;
    /// Adds all later positions of the line.
    fn onwards(&self, set: Self::Set) -> Self::Set;
    /// Whether an automaton whose state is `set` can stop, since no match is left.
    fn is_dead(&self, set: Self::Set) -> bool;

    /// Finds the words among `bytes`, from the sets of small letters, capitals, digits and caseless letters.
    #[inline(always)]
    fn word_edges(&self, bytes: Self::Set, [lower, upper, digits, caseless]: [Self::Set; 4]) -> WordEdges<Self::Set> {
        let inside_words = self.next(lower | upper) & lower
            | self.next(upper) & upper
            | self.next(digits) & digits
            | self.next(caseless) & caseless;
        let separators = bytes.without(lower | upper | digits | caseless);
        WordEdges { separators, breaks: self.gaps().without(inside_words) }
    }

    /// The matches from `starts` that have the letters side by side.
    #[inline(always)]
    fn literal(&self, starts: Self::Set) -> Self::Set {
        let mut reached = starts;
        for at in 0..self.pattern_len() {
            reached = self.next(reached & self.letter(at));
        }
        reached
    }

    /// The matches from `starts` that have the letters in order, with the positions after them.
    #[inline(always)]
    fn in_order(&self, starts: Self::Set) -> Self::Set {
        let mut reached = starts;
        for at in 0..self.pattern_len() {
            reached = self.onwards(self.next(reached & self.letter(at)));
        }
        reached
    }

    /// The matches that have all the letters but one in order.
    #[inline(always)]
    fn in_order_but_one(&self) -> Self::Set {
        let mut all = self.gaps();
        let mut but_one = all;
        for at in 0..self.pattern_len() {
            let found = self.letter(at);
            but_one = self.onwards(self.next(but_one & found)) | all;
            all = self.onwards(self.next(all & found));
        }
        but_one
    }

    /// The matches that are two runs of letters or more, each from one of `breaks`: `intidl` in `intel/x/idle`.
    #[inline(always)]
    fn abbreviated(&self, breaks: Self::Set) -> Self::Set {
        let mut first_run = breaks;
        let mut later_run = breaks.none();
        let mut ends = breaks.none();
        for at in 0..self.pattern_len() {
            let found = self.letter(at);
            first_run = self.next(first_run & found);
            ends = self.next(later_run & found);
            later_run = ends | self.next(self.onwards(first_run | ends)) & breaks;
        }
        ends
    }

    /// The matches that are the starts of neighbouring words: `intidl` in `intel_idle`.
    #[inline(always)]
    fn abbreviated_closely(&self, WordEdges { separators, breaks }: WordEdges<Self::Set>) -> Self::Set {
        let inside_words = self.gaps().without(breaks);
        let mut reached = breaks;
        let mut ends = breaks.none();
        for at in 0..self.pattern_len() {
            ends = self.next(reached & self.letter(at));
            reached = ends | self.slide(self.slide(ends, inside_words), separators) & breaks;
        }
        ends
    }

    /// The matches in order that enter each word after the first at its start: `drvmain` in `drivers/x/main`.
    #[inline(always)]
    fn by_words(&self, breaks: Self::Set) -> Self::Set {
        let inside_words = self.gaps().without(breaks);
        let mut reached = self.gaps();
        for at in 0..self.pattern_len() {
            let ends = self.next(reached & self.letter(at));
            reached = self.slide(ends, inside_words) | self.onwards(ends) & breaks;
        }
        reached
    }

    /// The same without passing over a whole word: `drvmain` in `drivers/main`.
    #[inline(always)]
    fn by_neighbouring_words(&self, WordEdges { separators, breaks }: WordEdges<Self::Set>) -> Self::Set {
        let passable = self.gaps().without(breaks) | separators;
        let mut reached = self.gaps();
        for at in 0..self.pattern_len() {
            reached = self.slide(self.next(reached & self.letter(at)), passable);
        }
        reached
    }

    /// The matches within an edit distance. Rows beyond `search.edits` are empty.
    #[inline(always)]
    fn near(&self, search: NearSearch<Self::Set>) -> EndsByEdits<Self::Set> {
        match search.edits {
            0 => near::<_, 1>(self, search),
            1 => near::<_, 2>(self, search),
            2 => near::<_, 3>(self, search),
            _ => near::<_, 4>(self, search),
        }
    }
}

/// Row `n` holds the positions that the pattern so far reaches with at most `n` edits, before any letter.
#[inline(always)]
fn first_rows<S: Scan + ?Sized, const ROWS: usize>(scan: &S, search: NearSearch<S::Set>) -> [S::Set; ROWS] {
    let mut rows = [scan.slide(search.starts, search.free); ROWS];
    for edits in 1..ROWS {
        rows[edits] = scan.slide(rows[edits - 1] | scan.next(rows[edits - 1]), search.free);
    }
    rows
}

#[inline(always)]
fn near<S: Scan + ?Sized, const ROWS: usize>(scan: &S, search: NearSearch<S::Set>) -> EndsByEdits<S::Set> {
    let NearSearch { swaps, starts, free, .. } = search;
    let none = starts.none();
    let mut ends = [none; _];
    let mut rows = first_rows::<S, ROWS>(scan, search);
    let mut previous_rows = [none; ROWS];
    let mut previous_found = none;
    for at in 0..scan.pattern_len() {
        let found = scan.letter(at);
        let mut next = [scan.slide(scan.next(rows[0] & found), free); ROWS];
        for edits in 1..ROWS {
            let swapped = scan.slide(scan.next(previous_rows[edits - 1] & found), free) & previous_found;
            // A byte is used up by a right letter, a wrong one, a missing one or a swap. An extra letter uses none.
            let consumed = rows[edits] & found | rows[edits - 1] | next[edits - 1] | swapped;
            next[edits] = scan.slide(scan.next(consumed) | rows[edits - 1], free);
        }
        if scan.is_dead(next[ROWS - 1] & scan.gaps()) {
            return ends;
        }
        previous_rows = std::mem::replace(&mut rows, next);
        previous_found = if swaps { found } else { none };
    }
    for edits in 0..ROWS {
        ends[edits] = rows[edits] & scan.gaps();
    }
    ends
}

/// All that [`Scan::near`] finds and a little more, in fewer steps.
#[inline(always)]
pub(super) fn roughly_near<S: Scan + ?Sized, const ROWS: usize>(
    scan: &S,
    search: NearSearch<S::Set>,
) -> EndsByEdits<S::Set> {
    let free = search.free;
    let mut ends = [free.none(); _];
    let mut rows = first_rows::<S, ROWS>(scan, search);
    let mut passable = free;
    for at in 0..scan.pattern_len() {
        let found = scan.letter(at);
        let mut fewer = rows[0];
        rows[0] = scan.slide(scan.next(fewer & found), free);
        for edits in 1..ROWS {
            let consumed = rows[edits] & found | fewer | rows[edits - 1];
            let reached = scan.slide(scan.next(consumed) | fewer, passable);
            fewer = std::mem::replace(&mut rows[edits], reached);
        }
        if scan.is_dead(rows[ROWS - 1]) {
            return ends;
        }
        // A swap is read as a letter left out, which is then passed over after the next one.
        passable = free | found;
    }
    ends[..ROWS].copy_from_slice(&rows);
    ends
}
