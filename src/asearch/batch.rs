//! A batch of up to 32 short ASCII lines, each in a slot of fixed size. One vector comparison gives all the positions
//! of a letter in a line.
//!
//! All comparisons for a batch are made first, in loops without a branch. Going one line at a time is slower, since
//! the processor then waits for the bytes just copied, and for branches that it cannot predict.

use crate::simd::{CHUNK, Chunk, Lanes, Vector};
use crate::text::Folding;

/// The lines in a full batch: one bit each in a `u32`.
pub const SLOTS: usize = 32;
/// The bytes in a slot. A line has fewer.
pub const SLOT_BYTES: usize = 256;
/// The most words of 64 positions that a line takes.
pub const MAX_WORDS: usize = SLOT_BYTES / CHUNK;

/// One word of a set of positions, for each slot. A set in a batch of width `N` is `N` planes.
pub type Plane = [u64; SLOTS];

/// A pattern's letter, ready to be compared with bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NeedleByte {
    /// Set in each byte before comparing, which makes a capital equal to its small letter.
    case_bit: u8,
    byte: u8,
}

impl NeedleByte {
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

/// Lines of fewer than `64 * N` bytes. The rest of each slot holds leftovers of earlier lines.
#[derive(Clone, Copy)]
pub struct Batch<'a, V, const N: usize> {
    pub vector: V,
    pub slots: &'a [Slot],
    pub lens: &'a [u8; SLOTS],
}

impl<V: Vector, const N: usize> Batch<'_, V, N> {
    /// Small letters, capitals and digits.
    pub const CLASSES: [(u8, u8); 3] = [(b'a', b'z'), (b'A', b'Z'), (b'0', b'9')];

    /// How many [`super::LaneScan`]s the lines make.
    #[inline(always)]
    pub fn scan_count(self) -> usize {
        self.slots.len().div_ceil(V::Lanes::COUNT)
    }

    /// One bit for each slot that is in use.
    #[inline(always)]
    pub fn filled(self) -> u32 {
        !u32::MAX.unbounded_shl(self.slots.len() as u32)
    }

    /// None for a slot that is not in use.
    #[inline(always)]
    pub fn line(&self, slot: usize) -> Option<&[u8]> {
        Some(&self.slots.get(slot)?.0.as_flattened()[..self.lens[slot].into()])
    }

    /// Writes a set for each letter of `needle`.
    #[inline(always)]
    pub fn find(self, needle: &[NeedleByte], planes: &mut [Plane]) {
        for (&letter, planes) in needle.iter().zip(planes.chunks_exact_mut(N)) {
            self.compare(
                planes,
                #[inline(always)]
                move |chunk| letter.find(self.vector, chunk),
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
            for (positions, &len) in plane.iter_mut().zip(self.lens) {
                *positions = !u64::MAX.unbounded_shl(u32::from(len).saturating_sub(64 * word as u32));
            }
        }
    }

    #[inline(always)]
    fn compare(self, planes: &mut [Plane], test: impl Fn(&Chunk) -> u64) {
        for (word, plane) in planes[..N].iter_mut().enumerate() {
            for (slot, positions) in self.slots.iter().zip(plane) {
                *positions = test(&slot.0[word]);
            }
        }
    }
}

/// The numbers of the bits that are set, lowest first.
#[inline(always)]
pub fn set_bits(bits: impl Into<u64>) -> impl Iterator<Item = usize> {
    let mut bits = bits.into();
    std::iter::from_fn(move || {
        let lowest = (bits != 0).then_some(bits.trailing_zeros() as usize);
        bits &= bits.wrapping_sub(1);
        lowest
    })
}

/// Appends the positions that the set `planes` has for `slot`.
#[inline(always)]
pub fn push_positions(planes: &[Plane], slot: usize, positions: &mut Vec<usize>) {
    for (word, plane) in planes.iter().enumerate() {
        set_bits(plane[slot]).for_each(|position| positions.push(64 * word + position));
    }
}

/// The position after the last one before `end` that the set `planes` has for `slot`; 0 for none.
#[inline(always)]
pub fn after_last(planes: &[Plane], slot: usize, end: usize) -> usize {
    let mut after = 0;
    for (word, plane) in planes.iter().enumerate() {
        let positions = plane[slot] & !u64::MAX.unbounded_shl(end.saturating_sub(64 * word) as u32);
        after = if positions == 0 { after } else { 64 * (word + 1) - positions.leading_zeros() as usize };
    }
    after
}

/// The first position that the set `planes` has for `slot`.
#[inline(always)]
pub fn first_position(planes: &[Plane], slot: usize) -> usize {
    let mut first = 0;
    for (word, plane) in planes.iter().enumerate().rev() {
        first = if plane[slot] == 0 { first } else { 64 * word + plane[slot].trailing_zeros() as usize };
    }
    first
}
