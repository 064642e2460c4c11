//! SSE2 and AVX2.

use std::arch::x86_64::*;

use std::ops::{BitAnd, BitOr, BitXor};

use super::portable::Words;
use super::{LANES, Lanes, Vector};

#[derive(Clone, Copy)]
pub struct Sse2;

impl Sse2 {
    #[inline(always)]
    fn gather(bytes: &[u8; 32], test: impl Fn(__m128i) -> __m128i) -> u32 {
        // SAFETY: x86-64 always has SSE2; the two unaligned loads cover just `bytes`.
        unsafe {
            let low = _mm_movemask_epi8(test(_mm_loadu_si128(bytes.as_ptr().cast())));
            let high = _mm_movemask_epi8(test(_mm_loadu_si128(bytes[16..].as_ptr().cast())));
            low as u32 | (high as u32) << 16
        }
    }
}

impl Vector for Sse2 {
    type Lanes = Words;

    #[inline(always)]
    fn lanes(self, words: &[u64; LANES]) -> Words {
        Words(*words)
    }

    #[inline(always)]
    fn equal(self, bytes: &[u8; 32], case_bit: u8, byte: u8) -> u32 {
        // SAFETY: x86-64 always has SSE2.
        Self::gather(bytes, |lanes| unsafe {
            _mm_cmpeq_epi8(_mm_or_si128(lanes, _mm_set1_epi8(case_bit as i8)), _mm_set1_epi8(byte as i8))
        })
    }

    #[inline(always)]
    fn between(self, bytes: &[u8; 32], low: u8, high: u8) -> u32 {
        // SAFETY: x86-64 always has SSE2.
        Self::gather(bytes, |lanes| unsafe {
            let above_low = _mm_cmpgt_epi8(lanes, _mm_set1_epi8(low as i8 - 1));
            _mm_and_si128(above_low, _mm_cmpgt_epi8(_mm_set1_epi8(high as i8 + 1), lanes))
        })
    }
}

/// AVX2, with the bit instructions that came with it.
#[derive(Clone, Copy, Debug)]
pub struct Avx2(());

impl Avx2 {
    pub fn detect() -> Option<Self> {
        let present = is_x86_feature_detected!("avx2")
            && is_x86_feature_detected!("bmi1")
            && is_x86_feature_detected!("bmi2")
            && is_x86_feature_detected!("lzcnt")
            && is_x86_feature_detected!("popcnt");
        present.then_some(Self(()))
    }
}

impl Vector for Avx2 {
    type Lanes = Avx2Lanes;

    #[inline(always)]
    fn lanes(self, words: &[u64; LANES]) -> Avx2Lanes {
        // SAFETY: `self` proves AVX2; the unaligned load covers just `words`.
        Avx2Lanes(unsafe { _mm256_loadu_si256(words.as_ptr().cast()) })
    }

    #[inline(always)]
    fn apart<T>(self, work: impl FnOnce() -> T) -> T {
        #[inline(never)]
        #[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]
        fn enabled<T>(work: impl FnOnce() -> T) -> T {
            work()
        }
        // SAFETY: `self` exists only where `detect` found these features.
        unsafe { enabled(work) }
    }

    #[inline(always)]
    fn equal(self, bytes: &[u8; 32], case_bit: u8, byte: u8) -> u32 {
        // SAFETY: `self` proves AVX2; the unaligned load covers just `bytes`.
        unsafe {
            let lanes = _mm256_loadu_si256(bytes.as_ptr().cast());
            let folded = _mm256_or_si256(lanes, _mm256_set1_epi8(case_bit as i8));
            _mm256_movemask_epi8(_mm256_cmpeq_epi8(folded, _mm256_set1_epi8(byte as i8))) as u32
        }
    }

    #[inline(always)]
    fn between(self, bytes: &[u8; 32], low: u8, high: u8) -> u32 {
        // SAFETY: `self` proves AVX2; the unaligned load covers just `bytes`.
        unsafe {
            let lanes = _mm256_loadu_si256(bytes.as_ptr().cast());
            let above_low = _mm256_cmpgt_epi8(lanes, _mm256_set1_epi8(low as i8 - 1));
            let below_high = _mm256_cmpgt_epi8(_mm256_set1_epi8(high as i8 + 1), lanes);
            _mm256_movemask_epi8(_mm256_and_si256(above_low, below_high)) as u32
        }
    }
}

/// Made only by [`Avx2`], so it too proves the instructions.
#[derive(Clone, Copy)]
pub struct Avx2Lanes(__m256i);

macro_rules! binary {
    ($($method:ident $instruction:ident),*) => {$(
        #[inline(always)]
        fn $method(self, other: Self) -> Self {
            // SAFETY: `self` proves AVX2.
            Self(unsafe { $instruction(self.0, other.0) })
        }
    )*};
}

impl BitAnd for Avx2Lanes {
    type Output = Self;
    binary!(bitand _mm256_and_si256);
}

impl BitOr for Avx2Lanes {
    type Output = Self;
    binary!(bitor _mm256_or_si256);
}

impl BitXor for Avx2Lanes {
    type Output = Self;
    binary!(bitxor _mm256_xor_si256);
}

impl Lanes for Avx2Lanes {
    binary!(plus _mm256_add_epi64, minus _mm256_sub_epi64);

    #[inline(always)]
    fn words(self) -> [u64; LANES] {
        // SAFETY: both are 32 bytes of plain integers.
        unsafe { std::mem::transmute(self.0) }
    }

    #[inline(always)]
    fn up(self, by: u32) -> Self {
        // SAFETY: `self` proves AVX2.
        Self(unsafe { _mm256_sllv_epi64(self.0, _mm256_set1_epi64x(by.into())) })
    }

    #[inline(always)]
    fn down(self, by: u32) -> Self {
        // SAFETY: `self` proves AVX2.
        Self(unsafe { _mm256_srlv_epi64(self.0, _mm256_set1_epi64x(by.into())) })
    }

    #[inline(always)]
    fn occupied(self) -> u32 {
        // SAFETY: `self` proves AVX2.
        let empty =
            unsafe { _mm256_movemask_pd(_mm256_castsi256_pd(_mm256_cmpeq_epi64(self.0, _mm256_setzero_si256()))) };
        empty as u32 ^ 0b1111
    }
}
