//! Vector instructions behind one trait, and the only `unsafe` code in the crate.
//!
//! The store and the matchers are written once, over [`Vector`], which compares 64 bytes at a time, and [`Lanes`],
//! which does arithmetic on several `u64`s. Such code is a [`Kernel`]. It is compiled for AVX-512, AVX2, SSE2, NEON and
//! plain Rust, and [`InstructionSet`] runs the best version that the processor has.
#![allow(unsafe_code)]

#[cfg(target_arch = "x86_64")]
#[macro_use]
mod operators;

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
mod instruction_set;
#[cfg(all(target_arch = "aarch64", target_endian = "little"))]
mod neon;
mod portable;
#[cfg(target_arch = "x86_64")]
mod sse2;
#[cfg(test)]
mod tests;

use std::ops::{BitAnd, BitOr, BitXor};

pub use instruction_set::{InstructionSet, Kernel};

pub const CHUNK: usize = 64;
pub type Chunk = [u8; CHUNK];

/// Works on a [`Chunk`] at once. Holding a value proves that the CPU has its instructions.
///
/// Bit `n` of an answer is about byte `n`.
pub trait Vector: Copy {
    type Lanes: Lanes;
    /// The first [`Lanes::COUNT`] of `words`.
    fn lanes(self, words: &[u64]) -> Self::Lanes;
    /// The bytes that equal `byte` once `case_bit` is set in them.
    fn equal(self, bytes: &Chunk, case_bit: u8, byte: u8) -> u64;
    /// The bytes from `low` to `high`, both in `1..127`.
    fn between(self, bytes: &Chunk, low: u8, high: u8) -> u64;

    /// The bytes that are the same in both.
    #[inline(always)]
    fn same(self, bytes: &Chunk, others: &Chunk) -> u64 {
        let mut differences = *bytes;
        for (byte, other) in differences.iter_mut().zip(others) {
            *byte ^= other;
        }
        self.equal(&differences, 0, 0)
    }

    /// The first `keep` bytes of `head`, and the others of `tail`.
    #[inline(always)]
    fn splice(self, head: &Chunk, keep: usize, tail: &Chunk) -> Chunk {
        let mut spliced = *tail;
        let kept = first_bytes(keep);
        for at in 0..CHUNK {
            spliced[at] ^= (tail[at] ^ head[at]) & kept[at];
        }
        spliced
    }

    /// One bit for each of `masks`, set if it differs from `expected` in no more than `most` of the bits in `among`.
    #[inline(always)]
    fn differing(self, masks: &[u32; 32], expected: u32, among: u32, most: usize) -> u32 {
        let mut differences = *masks;
        let mut bits = 0;
        for differences in &mut differences {
            *differences = (*differences ^ expected) & among;
        }
        // Each round clears the lowest bit that is set.
        for _ in 0..most {
            for differences in &mut differences {
                *differences &= differences.wrapping_sub(1);
            }
        }
        for (at, &differences) in differences.iter().enumerate() {
            bits |= if differences == 0 { 1 << at } else { 0 };
        }
        bits
    }

    /// The letter mask of the first `len` bytes of `text`, or `None` if these instructions have no fast way to it.
    ///
    /// `numbers` has the bit that each ASCII byte sets, where 32 or more means none. Any other byte sets bit 31.
    #[inline(always)]
    fn union(self, _text: &[u8], _len: usize, _numbers: &[Chunk; 2]) -> Option<u32> {
        None
    }

    /// A hint that the chunk that is `_ahead` chunks after `_place` will soon be read.
    #[inline(always)]
    fn prefetch<T>(self, _place: &T, _ahead: usize) {
        // SAFETY: a prefetch reads nothing, whatever its address.
        #[cfg(target_arch = "x86_64")]
        unsafe {
            use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
            _mm_prefetch::<_MM_HINT_T0>(std::ptr::from_ref(_place).cast::<i8>().wrapping_add(_ahead * CHUNK));
        }
    }

    /// Runs `work` as a function of its own, which keeps a rare path out of a hot loop.
    /// The closure must be `#[inline(always)]` to get the instructions.
    #[inline(never)]
    fn out_of_line<T>(self, work: impl FnOnce() -> T) -> T {
        work()
    }
}

/// All ones in the first `count` bytes, and zeros in the others.
#[inline(always)]
fn first_bytes(count: usize) -> &'static Chunk {
    static ONES_THEN_ZEROS: [Chunk; 2] = [[u8::MAX; CHUNK], [0; CHUNK]];
    &ONES_THEN_ZEROS.as_flattened()[CHUNK - count.min(CHUNK)..].as_chunks().0[0]
}

/// Several `u64`s side by side. Every operation applies to each of them.
pub trait Lanes: Copy + BitAnd<Output = Self> + BitOr<Output = Self> + BitXor<Output = Self> {
    const COUNT: usize;

    fn plus(self, other: Self) -> Self;
    fn minus(self, other: Self) -> Self;
    fn shift_left(self, by: u32) -> Self;
    fn shift_right(self, by: u32) -> Self;
    /// Writes the first [`Self::COUNT`] of `words`.
    fn store(self, words: &mut [u64]);
    /// One bit for each lane that is not zero.
    fn occupied(self) -> u32;

    #[inline(always)]
    fn none(self) -> Self {
        self.minus(self)
    }
}
