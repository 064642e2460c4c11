//! Short ASCII lines side by side, in which one comparison gives all the places of a letter.
//!
//! All comparisons are made first, in loops without a branch. One line at a time, a processor
//! mostly waits: for the bytes just copied, and for branches that it cannot predict.

use crate::text::Folding;
use crate::vector::{CHUNK, Chunk, Lanes, Vector};

/// The lines in a full tray: one bit each in a `u32`.
pub const SLOTS: usize = 32;
/// The bytes in a slot. A line has fewer.
pub const SLOT_BYTES: usize = 256;
/// The most words of 64 places that a line takes.
pub const MAX_WORDS: usize = SLOT_BYTES / CHUNK;

/// One word of a set of places, for each slot. A set in a tray of width `N` is `N` planes.
pub type Plane = [u64; SLOTS];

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
    pub fn find(self, vector: impl Vector, chunk: &Chunk) -> u64 {
        vector.equal(chunk, self.case_bit, self.byte)
    }
}

/// Aligned so that no load straddles two cache lines.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub struct Slot(pub [Chunk; MAX_WORDS]);

/// Lines of fewer than `64 * N` bytes. After each in its slot is what earlier ones left.
#[derive(Clone, Copy)]
pub struct Tray<'a, V, const N: usize> {
    pub vector: V,
    pub slots: &'a [Slot],
    pub lens: &'a [u8; SLOTS],
}

impl<V: Vector, const N: usize> Tray<'_, V, N> {
    /// Small letters, capitals and digits.
    pub const CLASSES: [(u8, u8); 3] = [(b'a', b'z'), (b'A', b'Z'), (b'0', b'9')];

    /// How many [`super::Bundle`]s the lines make.
    #[inline(always)]
    pub fn bundles(self) -> usize {
        self.slots.len().div_ceil(V::Lanes::COUNT)
    }

    /// None for a slot that is not in use.
    #[inline(always)]
    pub fn line(&self, slot: usize) -> Option<&[u8]> {
        Some(&self.slots.get(slot)?.0.as_flattened()[..self.lens[slot].into()])
    }

    /// Writes a set for each of `keys`.
    #[inline(always)]
    pub fn find(self, keys: &[Key], planes: &mut [Plane]) {
        for (&key, planes) in keys.iter().zip(planes.chunks_exact_mut(N)) {
            self.compare(
                planes,
                #[inline(always)]
                move |chunk| key.find(self.vector, chunk),
            );
        }
    }

    /// Writes a set for each range of bytes.
    #[inline(always)]
    pub fn find_between(self, ranges: &[(u8, u8)], planes: &mut [Plane]) {
        for (&(low, high), planes) in ranges.iter().zip(planes.chunks_exact_mut(N)) {
            self.compare(
                planes,
                #[inline(always)]
                move |chunk| self.vector.between(chunk, low, high),
            );
        }
    }

    /// Writes the set of the gaps that have a byte after them.
    #[inline(always)]
    pub fn measure(self, planes: &mut [Plane]) {
        for (word, plane) in planes[..N].iter_mut().enumerate() {
            for (places, &len) in plane.iter_mut().zip(self.lens) {
                *places = !u64::MAX.unbounded_shl(u32::from(len).saturating_sub(64 * word as u32));
            }
        }
    }

    #[inline(always)]
    fn compare(self, planes: &mut [Plane], test: impl Fn(&Chunk) -> u64) {
        for (word, plane) in planes[..N].iter_mut().enumerate() {
            for (slot, places) in self.slots.iter().zip(plane) {
                *places = test(&slot.0[word]);
            }
        }
    }
}

/// The numbers of the bits that are set, lowest first.
#[inline(always)]
pub fn members(bits: impl Into<u64>) -> impl Iterator<Item = usize> {
    let mut bits = bits.into();
    std::iter::from_fn(move || {
        let lowest = (bits != 0).then_some(bits.trailing_zeros() as usize);
        bits &= bits.wrapping_sub(1);
        lowest
    })
}

/// Appends the places that the set `planes` has for `slot`.
#[inline(always)]
pub fn push_places(planes: &[Plane], slot: usize, places: &mut Vec<usize>) {
    for (word, plane) in planes.iter().enumerate() {
        members(plane[slot]).for_each(|place| places.push(64 * word + place));
    }
}

/// The place after the last one before `end` that the set `planes` has for `slot`; 0 for none.
#[inline(always)]
pub fn after_last(planes: &[Plane], slot: usize, end: usize) -> usize {
    let mut after = 0;
    for (word, plane) in planes.iter().enumerate() {
        let places = plane[slot] & !u64::MAX.unbounded_shl(end.saturating_sub(64 * word) as u32);
        after = if places == 0 { after } else { 64 * (word + 1) - places.leading_zeros() as usize };
    }
    after
}

/// The first place that the set `planes` has for `slot`.
#[inline(always)]
pub fn first_place(planes: &[Plane], slot: usize) -> usize {
    let mut first = 0;
    for (word, plane) in planes.iter().enumerate().rev() {
        first = if plane[slot] == 0 { first } else { 64 * word + plane[slot].trailing_zeros() as usize };
    }
    first
}
