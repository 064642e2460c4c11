//! The automaton with the text in the bits, for short ASCII lines.
//!
//! One comparison gives all the places of a letter. A set of places is a [`Bits`] value in which
//! bit `n` stands for the gap before byte `n`, so a line of `n` bytes needs `n + 1` bits.

use super::Bits;
use crate::text::Folding;
use crate::vector::Vector;

/// The most edits that [`Window::near`] can allow.
pub const MAX_SCAN_EDITS: usize = 3;

/// A pattern's letter, ready to be compared with bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Key {
    case_bit: u8,
    byte: u8,
}

impl Key {
    /// `letter` is already folded. One that is not ASCII equals no byte of an ASCII line.
    pub fn new(letter: char, folding: Folding) -> Self {
        let case_bit = if folding.case && letter.is_ascii_lowercase() { 0x20 } else { 0 };
        Self { case_bit, byte: if letter.is_ascii() { letter as u8 } else { 0xff } }
    }

    pub const fn exact(byte: u8) -> Self {
        Self { case_bit: 0, byte }
    }
}

/// Where the words of a line are.
#[derive(Clone, Copy)]
pub struct Words<B> {
    pub separators: B,
    /// The gaps at which a word starts or ends.
    pub breaks: B,
}

/// What [`Window::near`] looks for.
#[derive(Clone, Copy)]
pub struct Tolerance<B> {
    pub edits: usize,
    pub swaps: bool,
    /// The gaps at which a match may start.
    pub starts: B,
    /// The bytes that are passed over at no cost.
    pub free: B,
}

/// An ASCII line of fewer than `B::WIDTH` bytes.
#[derive(Clone, Copy)]
pub struct Window<'a, V, B> {
    vector: V,
    chunks: &'a [[u8; 32]],
    /// The gaps that have a byte after them.
    bytes: B,
}

impl<'a, V: Vector, B: Bits> Window<'a, V, B> {
    /// `padded` holds the line and then anything, `B::WIDTH` bytes or more in all.
    #[inline(always)]
    pub fn new(vector: V, padded: &'a [u8], len: usize) -> Self {
        Self { vector, chunks: padded[..B::WIDTH].as_chunks().0, bytes: B::below(len) }
    }

    #[inline(always)]
    pub fn gaps(&self) -> B {
        self.bytes << 1 | B::FIRST
    }

    /// The gap after the last byte.
    #[inline(always)]
    pub fn end(&self) -> B {
        self.bytes.plus(B::FIRST)
    }

    #[inline(always)]
    pub fn find(&self, key: Key) -> B {
        B::from_chunks(
            #[inline(always)]
            |at| self.vector.equal(&self.chunks[at], key.case_bit, key.byte),
        ) & self.bytes
    }

    #[inline(always)]
    pub fn between(&self, low: u8, high: u8) -> B {
        B::from_chunks(
            #[inline(always)]
            |at| self.vector.between(&self.chunks[at], low, high),
        ) & self.bytes
    }

    #[inline(always)]
    pub fn words(&self) -> Words<B> {
        let (lower, upper, digits) = (self.between(b'a', b'z'), self.between(b'A', b'Z'), self.between(b'0', b'9'));
        let joined = (lower | upper) << 1 & lower | upper << 1 & upper | digits << 1 & digits;
        Words { separators: self.bytes & !(lower | upper | digits), breaks: self.gaps() & !joined }
    }

    /// Whether `keys` occur in order, and the ends of the places where they occur side by side.
    #[inline(always)]
    pub fn in_order(&self, keys: &[Key]) -> (bool, B) {
        let (mut reached, mut adjacent) = (!B::NONE, !B::NONE);
        for &key in keys {
            let found = self.find(key);
            reached = ((reached & found) << 1).onwards();
            adjacent = (adjacent & found) << 1;
        }
        (reached.any(), adjacent)
    }

    /// Whether all but one of `keys` occur in order.
    #[inline(always)]
    pub fn in_order_but_one(&self, keys: &[Key]) -> bool {
        let (mut all, mut but_one) = (!B::NONE, !B::NONE);
        for &key in keys {
            let found = self.find(key);
            but_one = ((but_one & found) << 1).onwards() | all;
            all = ((all & found) << 1).onwards();
        }
        but_one.any()
    }

    /// The ends of the matches of `keys` that are two runs of letters or more, each from one of `breaks`.
    #[inline(always)]
    pub fn abbreviated(&self, keys: &[Key], breaks: B) -> B {
        let (mut first_run, mut later_run, mut ends) = (breaks, B::NONE, B::NONE);
        for &key in keys {
            let found = self.find(key);
            (first_run, ends) = ((first_run & found) << 1, (later_run & found) << 1);
            later_run = ends | (first_run | ends).onwards() << 1 & breaks;
        }
        ends
    }

    /// Whether `keys` occur in order from `from` on, and whether they occur anywhere without
    /// entering a word in its middle after the first.
    #[inline(always)]
    pub fn scattered(&self, keys: &[Key], from: usize, breaks: B) -> (bool, bool) {
        let (mut reached, mut by_words) = (!B::below(from), !B::NONE);
        let inside_words = self.bytes & !breaks;
        for &key in keys {
            let found = self.find(key);
            reached = ((reached & found) << 1).onwards();
            let ends = (by_words & found) << 1;
            by_words = ends.slide(inside_words) | ends.onwards() & breaks;
        }
        (reached.any(), by_words.any())
    }

    /// For each number of edits up to those allowed, the ends of the matches with no more.
    #[inline(always)]
    pub fn near(&self, keys: &[Key], tolerance: Tolerance<B>) -> [B; MAX_SCAN_EDITS + 1] {
        match tolerance.edits {
            0 => self.run::<1>(keys, tolerance),
            1 => self.run::<2>(keys, tolerance),
            2 => self.run::<3>(keys, tolerance),
            _ => self.run::<4>(keys, tolerance),
        }
    }

    #[inline(always)]
    fn run<const ROWS: usize>(&self, keys: &[Key], tolerance: Tolerance<B>) -> [B; MAX_SCAN_EDITS + 1] {
        let Tolerance { swaps, starts, free, .. } = tolerance;
        let gaps = self.gaps();
        let mut ends = [B::NONE; MAX_SCAN_EDITS + 1];
        let mut rows = [starts.slide(free); ROWS];
        for edits in 1..ROWS {
            rows[edits] = (rows[edits - 1] | rows[edits - 1] << 1).slide(free);
        }
        let (mut earlier_rows, mut earlier_found) = ([B::NONE; ROWS], B::NONE);
        for &key in keys {
            let found = self.find(key);
            let mut next = [((rows[0] & found) << 1).slide(free); ROWS];
            for edits in 1..ROWS {
                let swapped = ((earlier_rows[edits - 1] & found) << 1).slide(free) & earlier_found;
                let consumed = rows[edits] & found | rows[edits - 1] | next[edits - 1] | swapped;
                next[edits] = (consumed << 1 | rows[edits - 1]).slide(free);
            }
            if !(next[ROWS - 1] & gaps).any() {
                return ends;
            }
            (earlier_rows, rows) = (rows, next);
            earlier_found = if swaps { found } else { B::NONE };
        }
        for edits in 0..ROWS {
            ends[edits] = rows[edits] & gaps;
        }
        ends
    }
}
