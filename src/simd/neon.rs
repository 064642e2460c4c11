//! NEON, which every AArch64 processor has.

use std::arch::aarch64::*;

use super::portable::PortableLanes;
use super::{Chunk, Vector};

#[derive(Clone, Copy)]
pub struct Neon;

impl Neon {
    /// NEON cannot take one bit from each byte, so each byte gets its bit's value and they are summed.
    #[inline(always)]
    fn move_mask(bytes: &Chunk, test: impl Fn(uint8x16_t) -> uint8x16_t) -> u64 {
        // SAFETY: AArch64 always has NEON; each load covers 16 of the 64 `bytes`.
        unsafe {
            let weights = vreinterpretq_u8_u64(vdupq_n_u64(0x8040_2010_0804_0201));
            let weighed = |at: usize| vandq_u8(test(vld1q_u8(bytes[at..].as_ptr())), weights);
            let fours = vpaddq_u8(vpaddq_u8(weighed(0), weighed(16)), vpaddq_u8(weighed(32), weighed(48)));
            vgetq_lane_u64::<0>(vreinterpretq_u64_u8(vpaddq_u8(fours, fours)))
        }
    }
}

impl Vector for Neon {
    type Lanes = PortableLanes;

    #[inline(always)]
    fn lanes(self, words: &[u64]) -> PortableLanes {
        PortableLanes::of(words)
    }

    #[inline(always)]
    fn equal(self, bytes: &Chunk, case_bit: u8, byte: u8) -> u64 {
        // SAFETY: AArch64 always has NEON.
        Self::move_mask(bytes, |lanes| unsafe { vceqq_u8(vorrq_u8(lanes, vdupq_n_u8(case_bit)), vdupq_n_u8(byte)) })
    }

    #[inline(always)]
    fn between(self, bytes: &Chunk, low: u8, high: u8) -> u64 {
        // SAFETY: AArch64 always has NEON.
        Self::move_mask(bytes, |lanes| unsafe {
            vandq_u8(vcgeq_u8(lanes, vdupq_n_u8(low)), vcleq_u8(lanes, vdupq_n_u8(high)))
        })
    }
}
