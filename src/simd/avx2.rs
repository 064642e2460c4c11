//! AVX2, with the bit instructions that came with it.

use std::arch::x86_64::*;
use std::mem::transmute;

use super::{Chunk, Lanes, Vector, first_bytes};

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

    #[inline(always)]
    fn halves(bytes: &Chunk) -> [__m256i; 2] {
        // SAFETY: both are 64 bytes of plain integers.
        unsafe { transmute(*bytes) }
    }

    /// The top bit of each byte.
    #[inline(always)]
    fn move_mask(self, low: __m256i, high: __m256i) -> u64 {
        // SAFETY: `self` proves AVX2.
        unsafe { u64::from(_mm256_movemask_epi8(low) as u32) | u64::from(_mm256_movemask_epi8(high) as u32) << 32 }
    }
}

impl Vector for Avx2 {
    type Lanes = Avx2Lanes;

    #[inline(always)]
    fn lanes(self, words: &[u64]) -> Avx2Lanes {
        // SAFETY: both are 32 bytes of plain integers.
        Avx2Lanes(unsafe { transmute::<[u64; 4], __m256i>(words.as_chunks().0[0]) })
    }

    #[inline(always)]
    fn out_of_line<T>(self, work: impl FnOnce() -> T) -> T {
        #[inline(never)]
        #[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]
        fn enabled<T>(work: impl FnOnce() -> T) -> T {
            work()
        }
        // SAFETY: `self` exists only where `detect` found these features.
        unsafe { enabled(work) }
    }

    #[inline(always)]
    fn equal(self, bytes: &Chunk, case_bit: u8, byte: u8) -> u64 {
        let [low, high] = Self::halves(bytes);
        // SAFETY: `self` proves AVX2.
        unsafe {
            let case_bits = _mm256_set1_epi8(case_bit as i8);
            let wanted = _mm256_set1_epi8(byte as i8);
            self.move_mask(
                _mm256_cmpeq_epi8(_mm256_or_si256(low, case_bits), wanted),
                _mm256_cmpeq_epi8(_mm256_or_si256(high, case_bits), wanted),
            )
        }
    }

    #[inline(always)]
    fn same(self, bytes: &Chunk, others: &Chunk) -> u64 {
        let ([low, high], [other_low, other_high]) = (Self::halves(bytes), Self::halves(others));
        // SAFETY: `self` proves AVX2.
        unsafe { self.move_mask(_mm256_cmpeq_epi8(low, other_low), _mm256_cmpeq_epi8(high, other_high)) }
    }

    #[inline(always)]
    fn between(self, bytes: &Chunk, low: u8, high: u8) -> u64 {
        let [first, second] = Self::halves(bytes);
        // SAFETY: `self` proves AVX2.
        unsafe {
            // The range is moved to the top of the signed bytes, where one comparison finds it.
            let shift = _mm256_set1_epi8(127 - high as i8);
            let below = _mm256_set1_epi8(126 - (high - low) as i8);
            self.move_mask(
                _mm256_cmpgt_epi8(_mm256_add_epi8(first, shift), below),
                _mm256_cmpgt_epi8(_mm256_add_epi8(second, shift), below),
            )
        }
    }

    #[inline(always)]
    fn splice(self, head: &Chunk, keep: usize, tail: &Chunk) -> Chunk {
        let (head, kept, tail) = (Self::halves(head), Self::halves(first_bytes(keep)), Self::halves(tail));
        // SAFETY: `self` proves AVX2; two halves are 64 bytes of plain integers.
        unsafe {
            transmute([_mm256_blendv_epi8(tail[0], head[0], kept[0]), _mm256_blendv_epi8(tail[1], head[1], kept[1])])
        }
    }

    #[inline(always)]
    fn differing(self, masks: &[u32; 32], expected: u32, among: u32, most: usize) -> u32 {
        // SAFETY: `self` proves AVX2; four vectors are 128 bytes of plain integers.
        unsafe {
            let mut differences = transmute::<[u32; 32], [__m256i; 4]>(*masks);
            let mut bits = 0;
            let (expected, among) = (_mm256_set1_epi32(expected as i32), _mm256_set1_epi32(among as i32));
            for differences in &mut differences {
                *differences = _mm256_and_si256(_mm256_xor_si256(*differences, expected), among);
            }
            for _ in 0..most {
                for differences in &mut differences {
                    *differences =
                        _mm256_and_si256(*differences, _mm256_add_epi32(*differences, _mm256_set1_epi32(-1)));
                }
            }
            for (at, &differences) in differences.iter().enumerate() {
                let none = _mm256_cmpeq_epi32(differences, _mm256_setzero_si256());
                bits |= (_mm256_movemask_ps(_mm256_castsi256_ps(none)) as u32) << (8 * at);
            }
            bits
        }
    }
}

/// Made only by [`Avx2`], so it too proves the instructions.
#[derive(Clone, Copy)]
pub struct Avx2Lanes(__m256i);

bitwise!(Avx2Lanes: _mm256_and_si256, _mm256_or_si256, _mm256_xor_si256);

impl Lanes for Avx2Lanes {
    const COUNT: usize = 4;

    binary!(plus _mm256_add_epi64, minus _mm256_sub_epi64);

    #[inline(always)]
    fn store(self, words: &mut [u64]) {
        // SAFETY: both are 32 bytes of plain integers.
        words.as_chunks_mut().0[0] = unsafe { transmute::<__m256i, [u64; 4]>(self.0) };
    }

    #[inline(always)]
    fn shift_left(self, by: u32) -> Self {
        // SAFETY: `self` proves AVX2.
        Self(unsafe { _mm256_sllv_epi64(self.0, _mm256_set1_epi64x(by.into())) })
    }

    #[inline(always)]
    fn shift_right(self, by: u32) -> Self {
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
