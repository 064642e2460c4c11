//! One short ASCII line, in which a single comparison gives all the places of a letter.

use super::{Bits, Finds, Set, Words};
use crate::text::Folding;
use crate::vector::Vector;

/// Small letters, capitals and digits.
pub const CLASSES: [(u8, u8); 3] = [(b'a', b'z'), (b'A', b'Z'), (b'0', b'9')];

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

    #[inline(always)]
    pub fn places_in(self, vector: impl Vector, chunk: &[u8; 32]) -> u32 {
        vector.equal(chunk, self.case_bit, self.byte)
    }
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
        self.bytes.next() | B::FIRST
    }

    /// The gap after the last byte.
    #[inline(always)]
    pub fn end(&self) -> B {
        self.bytes.plus(B::FIRST)
    }

    #[inline(always)]
    pub fn find(&self, key: Key) -> B {
        B::from_chunks(#[inline(always)] |at| key.places_in(self.vector, &self.chunks[at])) & self.bytes
    }

    #[inline(always)]
    pub fn between(&self, (low, high): (u8, u8)) -> B {
        B::from_chunks(#[inline(always)] |at| self.vector.between(&self.chunks[at], low, high)) & self.bytes
    }

    #[inline(always)]
    pub fn words(&self) -> Words<B> {
        let [lower, upper, digits] = CLASSES;
        Words::new(self.bytes, self.gaps(), [self.between(lower), self.between(upper), self.between(digits)])
    }

    #[inline(always)]
    pub fn finds(self, keys: &'a [Key]) -> impl Finds<B> {
        (self, keys)
    }
}

impl<V: Vector, B: Bits> Finds<B> for (Window<'_, V, B>, &[Key]) {
    #[inline(always)]
    fn len(&self) -> usize {
        self.1.len()
    }

    #[inline(always)]
    fn places(&self, at: usize) -> B {
        self.0.find(self.1[at])
    }

    #[inline(always)]
    fn gaps(&self) -> B {
        self.0.gaps()
    }
}
