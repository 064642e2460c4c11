//! NEON.

use std::arch::aarch64::*;

use super::portable::Words;
use super::{LANES, Vector};

#[derive(Clone, Copy)]
pub struct Neon;

impl Neon {
    /// NEON cannot gather one bit a lane, so each lane gets its weight and neighbours are summed.
    #[inline(always)]
    fn gather(bytes: &[u8; 32], test: impl Fn(uint8x16_t) -> uint8x16_t) -> u32 {
        // SAFETY: AArch64 always has NEON; the two loads cover just `bytes`.
        unsafe {
            let weights = vreinterpretq_u8_u64(vdupq_n_u64(0x8040_2010_0804_0201));
            let low = vandq_u8(test(vld1q_u8(bytes.as_ptr())), weights);
            let high = vandq_u8(test(vld1q_u8(bytes[16..].as_ptr())), weights);
            let pairs = vpaddq_u8(low, high);
            let fours = vpaddq_u8(pairs, pairs);
            vgetq_lane_u32::<0>(vreinterpretq_u32_u8(vpaddq_u8(fours, fours)))
        }
    }
}

impl Vector for Neon {
    type Lanes = Words;

    #[inline(always)]
    fn lanes(self, words: &[u64; LANES]) -> Words {
        Words(*words)
    }

    #[inline(always)]
    fn equal(self, bytes: &[u8; 32], case_bit: u8, byte: u8) -> u32 {
        // SAFETY: AArch64 always has NEON.
        Self::gather(bytes, |lanes| unsafe { vceqq_u8(vorrq_u8(lanes, vdupq_n_u8(case_bit)), vdupq_n_u8(byte)) })
    }

    #[inline(always)]
    fn between(self, bytes: &[u8; 32], low: u8, high: u8) -> u32 {
        // SAFETY: AArch64 always has NEON.
        Self::gather(bytes, |lanes| unsafe {
            vandq_u8(vcgeq_u8(lanes, vdupq_n_u8(low)), vcleq_u8(lanes, vdupq_n_u8(high)))
        })
    }
}
