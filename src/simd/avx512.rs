//! AVX-512, on the processors that also have its byte permutes. Earlier ones slow their clock for it.

use std::arch::x86_64::*;
use std::mem::transmute;

use super::avx2::Avx2;
use super::{CHUNK, Chunk, Lanes, Vector};

#[derive(Clone, Copy, Debug)]
pub struct Avx512(());

impl Avx512 {
    pub fn detect() -> Option<Self> {
        let present = Avx2::detect().is_some()
            && is_x86_feature_detected!("avx512f")
            && is_x86_feature_detected!("avx512bw")
            && is_x86_feature_detected!("avx512dq")
            && is_x86_feature_detected!("avx512vl")
            && is_x86_feature_detected!("avx512vbmi")
            && is_x86_feature_detected!("avx512vpopcntdq");
        present.then_some(Self(()))
    }

    #[inline(always)]
    fn load(bytes: &Chunk) -> __m512i {
        // SAFETY: both are 64 bytes of plain integers.
        unsafe { transmute(*bytes) }
    }

    /// A bit for each of the first `count` bytes.
    #[inline(always)]
    fn first(self, count: usize) -> u64 {
        // SAFETY: `self` proves BMI2.
        unsafe { _bzhi_u64(u64::MAX, count.min(u8::MAX.into()) as u32) }
    }
}

impl Vector for Avx512 {
    type Lanes = Avx512Lanes;

    #[inline(always)]
    fn lanes(self, words: &[u64]) -> Avx512Lanes {
        // SAFETY: both are 64 bytes of plain integers.
        Avx512Lanes(unsafe { transmute::<[u64; 8], __m512i>(words.as_chunks().0[0]) })
    }

    #[inline(always)]
    fn out_of_line<T>(self, work: impl FnOnce() -> T) -> T {
        #[inline(never)]
        #[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]
        #[target_feature(enable = "avx512f,avx512bw,avx512dq,avx512vl,avx512vbmi,avx512vpopcntdq")]
        fn enabled<T>(work: impl FnOnce() -> T) -> T {
            work()
        }
        // SAFETY: `self` exists only where `detect` found these features.
        unsafe { enabled(work) }
    }

    #[inline(always)]
    fn equal(self, bytes: &Chunk, case_bit: u8, byte: u8) -> u64 {
        // SAFETY: `self` proves AVX-512.
        unsafe {
            let folded = _mm512_or_si512(Self::load(bytes), _mm512_set1_epi8(case_bit as i8));
            _mm512_cmpeq_epi8_mask(folded, _mm512_set1_epi8(byte as i8))
        }
    }

    #[inline(always)]
    fn same(self, bytes: &Chunk, others: &Chunk) -> u64 {
        // SAFETY: `self` proves AVX-512.
        unsafe { _mm512_cmpeq_epi8_mask(Self::load(bytes), Self::load(others)) }
    }

    #[inline(always)]
    fn between(self, bytes: &Chunk, low: u8, high: u8) -> u64 {
        // SAFETY: `self` proves AVX-512.
        unsafe {
            let above_low = _mm512_sub_epi8(Self::load(bytes), _mm512_set1_epi8(low as i8));
            _mm512_cmple_epu8_mask(above_low, _mm512_set1_epi8((high - low) as i8))
        }
    }

    #[inline(always)]
    fn splice(self, head: &Chunk, keep: usize, tail: &Chunk) -> Chunk {
        // SAFETY: `self` proves AVX-512; a vector is 64 bytes of plain integers.
        unsafe { transmute(_mm512_mask_blend_epi8(self.first(keep), Self::load(tail), Self::load(head))) }
    }

    #[inline(always)]
    fn differing(self, masks: &[u32; 32], expected: u32, among: u32, most: usize) -> u32 {
        // SAFETY: `self` proves AVX-512; two vectors are 128 bytes of plain integers.
        unsafe {
            let (expected, among) = (_mm512_set1_epi32(expected as i32), _mm512_set1_epi32(among as i32));
            let mut bits = 0;
            for (at, &masks) in transmute::<[u32; 32], [__m512i; 2]>(*masks).iter().enumerate() {
                let differences = _mm512_popcnt_epi32(_mm512_and_si512(_mm512_xor_si512(masks, expected), among));
                bits |= u32::from(_mm512_cmple_epu32_mask(differences, _mm512_set1_epi32(most as i32))) << (16 * at);
            }
            bits
        }
    }

    #[inline(always)]
    fn union(self, text: &[u8], len: usize, numbers: &[Chunk; 2]) -> Option<u32> {
        // SAFETY: `self` proves AVX-512.
        unsafe {
            let (low, high) = (Self::load(&numbers[0]), Self::load(&numbers[1]));
            let one = _mm512_set1_epi32(1);
            let byte = _mm512_set1_epi32(0xff);
            let mut bits = _mm512_setzero_si512();
            for at in (0..len).step_by(CHUNK) {
                let chunk = Self::load(text[at..].first_chunk()?);
                let found = _mm512_permutex2var_epi8(low, chunk, high);
                let found = _mm512_mask_blend_epi8(_mm512_movepi8_mask(chunk), found, _mm512_set1_epi8(31));
                let found = _mm512_mask_blend_epi8(self.first(len - at), _mm512_set1_epi8(-1), found);
                // Each 32-bit lane holds four bit numbers. A shift by 32 or more leaves no bit.
                for by in [0, 8, 16, 24] {
                    let number = _mm512_and_si512(_mm512_srlv_epi32(found, _mm512_set1_epi32(by)), byte);
                    bits = _mm512_or_si512(bits, _mm512_sllv_epi32(one, number));
                }
            }
            Some(_mm512_reduce_or_epi32(bits) as u32)
        }
    }
}

/// Made only by [`Avx512`], so it too proves the instructions.
#[derive(Clone, Copy)]
pub struct Avx512Lanes(__m512i);

bitwise!(Avx512Lanes: _mm512_and_si512, _mm512_or_si512, _mm512_xor_si512);

impl Lanes for Avx512Lanes {
    const COUNT: usize = 8;

    binary!(plus _mm512_add_epi64, minus _mm512_sub_epi64);

    #[inline(always)]
    fn store(self, words: &mut [u64]) {
        // SAFETY: both are 64 bytes of plain integers.
        words.as_chunks_mut().0[0] = unsafe { transmute::<__m512i, [u64; 8]>(self.0) };
    }

    #[inline(always)]
    fn shift_left(self, by: u32) -> Self {
        // SAFETY: `self` proves AVX-512.
        Self(unsafe { _mm512_sllv_epi64(self.0, _mm512_set1_epi64(by.into())) })
    }

    #[inline(always)]
    fn shift_right(self, by: u32) -> Self {
        // SAFETY: `self` proves AVX-512.
        Self(unsafe { _mm512_srlv_epi64(self.0, _mm512_set1_epi64(by.into())) })
    }

    #[inline(always)]
    fn occupied(self) -> u32 {
        // SAFETY: `self` proves AVX-512.
        unsafe { _mm512_test_epi64_mask(self.0, self.0).into() }
    }
}
