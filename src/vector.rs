//! The vector instructions behind the scan, and the only `unsafe` code in the crate.
#![allow(unsafe_code)]

use std::sync::OnceLock;

/// Compares 32 bytes at once. Holding a value proves that the CPU has its instructions.
///
/// Bit `n` of an answer is about byte `n`.
pub trait Vector: Copy {
    /// The bytes that equal `byte` once `case_bit` is set in them.
    fn equal(self, bytes: &[u8; 32], case_bit: u8, byte: u8) -> u32;
    /// The bytes from `low` to `high`, both in `1..127`.
    fn between(self, bytes: &[u8; 32], low: u8, high: u8) -> u32;

    /// Runs `work` as a function of its own, which keeps a rare path out of a hot loop.
    /// The closure must be `#[inline(always)]` to get the instructions.
    #[inline(never)]
    fn apart<T>(self, work: impl FnOnce() -> T) -> T {
        work()
    }
}

/// The instructions that every CPU of this architecture has.
#[cfg(target_arch = "x86_64")]
pub const BASELINE: x86::Sse2 = x86::Sse2;
#[cfg(all(target_arch = "aarch64", target_endian = "little"))]
pub const BASELINE: arm::Neon = arm::Neon;
#[cfg(not(any(target_arch = "x86_64", all(target_arch = "aarch64", target_endian = "little"))))]
pub const BASELINE: Portable = Portable;

/// Work that is compiled once for each [`Vector`].
pub trait VectorTask {
    type Output;
    /// Must be `#[inline(always)]`, like all it calls with `vector`, to get the instructions.
    fn run<V: Vector>(self, vector: V) -> Self::Output;
}

/// An instruction set that this CPU has.
#[derive(Clone, Copy, Debug)]
pub struct InstructionSet(Kind);

#[derive(Clone, Copy, Debug)]
enum Kind {
    Portable,
    #[cfg(target_arch = "x86_64")]
    Sse2,
    #[cfg(target_arch = "x86_64")]
    Avx2(x86::Avx2),
    #[cfg(all(target_arch = "aarch64", target_endian = "little"))]
    Neon,
}

impl InstructionSet {
    /// Each set that can run here, by name, the fastest last.
    pub fn available() -> Vec<(&'static str, Self)> {
        let kinds = [
            Some(("portable", Kind::Portable)),
            #[cfg(target_arch = "x86_64")]
            Some(("sse2", Kind::Sse2)),
            #[cfg(target_arch = "x86_64")]
            x86::Avx2::detect().map(|avx2| ("avx2", Kind::Avx2(avx2))),
            #[cfg(all(target_arch = "aarch64", target_endian = "little"))]
            Some(("neon", Kind::Neon)),
        ];
        kinds.into_iter().flatten().map(|(name, kind)| (name, Self(kind))).collect()
    }

    /// The fastest set, unless `TYPICK_SIMD` names another that can run here.
    pub fn chosen() -> Self {
        static CHOSEN: OnceLock<InstructionSet> = OnceLock::new();
        *CHOSEN.get_or_init(|| {
            let (sets, wanted) = (Self::available(), std::env::var("TYPICK_SIMD").unwrap_or_default());
            let named = sets.iter().find(|(name, _)| *name == wanted);
            named.or(sets.last()).map_or(Self(Kind::Portable), |&(_, set)| set)
        })
    }

    pub fn run<T: VectorTask>(self, task: T) -> T::Output {
        match self.0 {
            Kind::Portable => task.run(Portable),
            #[cfg(target_arch = "x86_64")]
            Kind::Sse2 => task.run(x86::Sse2),
            #[cfg(target_arch = "x86_64")]
            Kind::Avx2(avx2) => avx2.apart(
                #[inline(always)]
                || task.run(avx2),
            ),
            #[cfg(all(target_arch = "aarch64", target_endian = "little"))]
            Kind::Neon => task.run(arm::Neon),
        }
    }
}

/// Eight bytes at a time in an ordinary register.
#[derive(Clone, Copy)]
pub struct Portable;

impl Portable {
    const ONES: u64 = u64::MAX / 0xff;
    const TOPS: u64 = Self::ONES << 7;

    /// Gathers the top bit of each byte of `test`, whose sums leave it out so that none carries.
    #[inline(always)]
    fn gather(bytes: &[u8; 32], test: impl Fn(u64) -> u64) -> u32 {
        let mut bits = 0;
        for (at, word) in bytes.as_chunks::<8>().0.iter().enumerate() {
            let tops = test(u64::from_le_bytes(*word)) & Self::TOPS;
            bits |= ((tops.wrapping_mul(0x0002_0408_1020_4081) >> 56) as u32) << (8 * at);
        }
        bits
    }
}

impl Vector for Portable {
    #[inline(always)]
    fn equal(self, bytes: &[u8; 32], case_bit: u8, byte: u8) -> u32 {
        let (case_bits, wanted) = (Self::ONES * u64::from(case_bit), Self::ONES * u64::from(byte));
        Self::gather(bytes, |word| {
            let difference = (word | case_bits) ^ wanted;
            !(((difference & !Self::TOPS) + !Self::TOPS) | difference)
        })
    }

    #[inline(always)]
    fn between(self, bytes: &[u8; 32], low: u8, high: u8) -> u32 {
        let at_least = |word: u64, bound: u8| (word & !Self::TOPS) + Self::ONES * u64::from(0x80 - bound);
        Self::gather(bytes, |word| at_least(word, low) & !at_least(word, high + 1) & !word)
    }
}

#[cfg(target_arch = "x86_64")]
mod x86 {
    use std::arch::x86_64::*;

    use super::Vector;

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
}

#[cfg(all(target_arch = "aarch64", target_endian = "little"))]
mod arm {
    use std::arch::aarch64::*;

    use super::Vector;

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
}

#[cfg(test)]
mod tests {
    use super::*;

    struct CheckEveryByte;

    impl VectorTask for CheckEveryByte {
        type Output = ();

        fn run<V: Vector>(self, vector: V) {
            for first in 0..=u8::MAX {
                // On the heap and of the exact size, so that a memory checker sees any stray read.
                let bytes: Box<[u8; 32]> = Box::new(std::array::from_fn(|at| first.wrapping_add(3 * at as u8)));
                let bits = |test: &dyn Fn(u8) -> bool| (0..32).map(|at| u32::from(test(bytes[at])) << at).sum::<u32>();
                for wanted in 0..=u8::MAX {
                    assert_eq!(vector.equal(&bytes, 0, wanted), bits(&|byte| byte == wanted));
                    assert_eq!(vector.equal(&bytes, 32, wanted), bits(&|byte| byte | 32 == wanted));
                }
                for (low, high) in [(b'a', b'z'), (b'0', b'9'), (1, 126)] {
                    assert_eq!(vector.between(&bytes, low, high), bits(&|byte| (low..=high).contains(&byte)));
                }
            }
        }
    }

    #[test]
    fn every_instruction_set_agrees_with_plain_comparisons() {
        for (_, set) in InstructionSet::available() {
            set.run(CheckEveryByte);
        }
    }
}
