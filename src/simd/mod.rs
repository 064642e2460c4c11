//! The vector instructions behind the store and the scan, and the only `unsafe` code in the crate.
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
        let (mut spliced, kept) = (*tail, first_bytes(keep));
        for at in 0..CHUNK {
            spliced[at] ^= (tail[at] ^ head[at]) & kept[at];
        }
        spliced
    }

    /// One bit for each of `masks` that differs from `expected` in at `most` so many bits `among` these.
    #[inline(always)]
    fn differing(self, masks: &[u32; 32], expected: u32, among: u32, most: usize) -> u32 {
        let (mut faults, mut bits) = (*masks, 0);
        for faults in &mut faults {
            *faults = (*faults ^ expected) & among;
        }
        for _ in 0..most {
            for faults in &mut faults {
                *faults &= faults.wrapping_sub(1);
            }
        }
        for (at, &faults) in faults.iter().enumerate() {
            bits |= if faults == 0 { 1 << at } else { 0 };
        }
        bits
    }

    /// The bits that the first `len` bytes of `text` stand for, if there is a quick way to them.
    /// An ASCII byte's is in `numbers`, where 32 or more is none, and that of any other is the top one.
    #[inline(always)]
    fn union(self, _text: &[u8], _len: usize, _numbers: &[Chunk; 2]) -> Option<u32> {
        None
    }

    /// A hint that the memory a little way after `_bytes` will soon be read.
    #[inline(always)]
    fn prefetch(self, _bytes: &Chunk) {
        // SAFETY: a prefetch reads nothing, whatever its address.
        #[cfg(target_arch = "x86_64")]
        unsafe {
            use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
            _mm_prefetch::<_MM_HINT_T0>(_bytes.as_ptr().wrapping_add(16 * CHUNK).cast());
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

/// PortableLanes side by side, on which every operation works alike.
pub trait Lanes: Copy + BitAnd<Output = Self> + BitOr<Output = Self> + BitXor<Output = Self> {
    const COUNT: usize;

    fn plus(self, other: Self) -> Self;
    fn minus(self, other: Self) -> Self;
    /// Shifts towards the high bits.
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
