//! SSE2, which every x86-64 processor has.

use std::arch::x86_64::*;

use super::portable::PortableLanes;
use super::{Chunk, Vector};

#[derive(Clone, Copy)]
pub struct Sse2;

impl Sse2 {
    #[inline(always)]
    fn move_mask(bytes: &Chunk, test: impl Fn(__m128i) -> __m128i) -> u64 {
        let mut bits = 0;
        for (at, part) in bytes.as_chunks::<16>().0.iter().enumerate() {
            // SAFETY: x86-64 always has SSE2; the unaligned load covers just `part`.
            bits |= (unsafe { _mm_movemask_epi8(test(_mm_loadu_si128(part.as_ptr().cast()))) } as u64) << (16 * at);
        }
        bits
    }
}

impl Vector for Sse2 {
    type Lanes = PortableLanes;

    #[inline(always)]
    fn lanes(self, words: &[u64]) -> PortableLanes {
        PortableLanes::of(words)
    }

    #[inline(always)]
    fn equal(self, bytes: &Chunk, case_bit: u8, byte: u8) -> u64 {
        // SAFETY: x86-64 always has SSE2.
        Self::move_mask(bytes, |lanes| unsafe {
            _mm_cmpeq_epi8(_mm_or_si128(lanes, _mm_set1_epi8(case_bit as i8)), _mm_set1_epi8(byte as i8))
        })
    }

    #[inline(always)]
    fn between(self, bytes: &Chunk, low: u8, high: u8) -> u64 {
        // SAFETY: x86-64 always has SSE2.
        Self::move_mask(bytes, |lanes| unsafe {
            let above_low = _mm_cmpgt_epi8(lanes, _mm_set1_epi8(low as i8 - 1));
            _mm_and_si128(above_low, _mm_cmpgt_epi8(_mm_set1_epi8(high as i8 + 1), lanes))
        })
    }
}
