//! The vector instructions behind the scan, and the only `unsafe` code in the crate.
#![allow(unsafe_code)]

#[cfg(all(target_arch = "aarch64", target_endian = "little"))]
mod arm;
mod portable;
#[cfg(target_arch = "x86_64")]
mod x86;

use std::ops::{BitAnd, BitOr, BitXor};
use std::sync::OnceLock;

use portable::Portable;

/// Compares 32 bytes at once. Holding a value proves that the CPU has its instructions.
///
/// Bit `n` of an answer is about byte `n`.
pub trait Vector: Copy {
    type Lanes: Lanes;
    fn lanes(self, words: &[u64; LANES]) -> Self::Lanes;
    /// The bytes that equal `byte` once `case_bit` is set in them.
    fn equal(self, bytes: &[u8; 32], case_bit: u8, byte: u8) -> u32;
    /// The bytes that are the same in both.
    #[inline(always)]
    fn same(self, bytes: &[u8; 32], others: &[u8; 32]) -> u32 {
        self.equal(&std::array::from_fn(|at| bytes[at] ^ others[at]), 0, 0)
    }
    /// The bytes from `low` to `high`, both in `1..127`.
    fn between(self, bytes: &[u8; 32], low: u8, high: u8) -> u32;

    /// Runs `work` as a function of its own, which keeps a rare path out of a hot loop.
    /// The closure must be `#[inline(always)]` to get the instructions.
    #[inline(never)]
    fn apart<T>(self, work: impl FnOnce() -> T) -> T {
        work()
    }
}

pub const LANES: usize = 4;

/// [`LANES`] words, on which every operation works alike.
pub trait Lanes: Copy + BitAnd<Output = Self> + BitOr<Output = Self> + BitXor<Output = Self> {
    fn plus(self, other: Self) -> Self;
    fn minus(self, other: Self) -> Self;
    /// Shifts towards the high bits.
    fn up(self, by: u32) -> Self;
    fn down(self, by: u32) -> Self;
    fn words(self) -> [u64; LANES];
    /// One bit for each lane that is not zero.
    fn occupied(self) -> u32;

    #[inline(always)]
    fn none(self) -> Self {
        self.minus(self)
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

#[cfg(test)]
mod tests {
    use super::*;

    struct CheckEveryByte;

    impl VectorTask for CheckEveryByte {
        type Output = ();

        fn run<V: Vector>(self, vector: V) {
            let (left, right) = ([0, 1, u64::MAX, 1 << 63], [5, u64::MAX, 7, 1 << 63]);
            let (left_lanes, right_lanes) = (vector.lanes(&left), vector.lanes(&right));
            let check = |lanes: V::Lanes, plain: fn(u64, u64) -> u64| {
                assert_eq!(lanes.words(), std::array::from_fn(|at| plain(left[at], right[at])));
            };
            assert_eq!(left_lanes.occupied(), 0b1110);
            check(left_lanes.plus(right_lanes), u64::wrapping_add);
            check(left_lanes.minus(right_lanes), u64::wrapping_sub);
            check(left_lanes.up(3) | right_lanes.down(63), |left, right| left << 3 | right >> 63);
            check(left_lanes & right_lanes, |left, right| left & right);
            for first in 0..=u8::MAX {
                // On the heap and of the exact size, so that a memory checker sees any stray read.
                let bytes: Box<[u8; 32]> = Box::new(std::array::from_fn(|at| first.wrapping_add(3 * at as u8)));
                let bits = |test: &dyn Fn(u8) -> bool| (0..32).map(|at| u32::from(test(bytes[at])) << at).sum::<u32>();
                assert_eq!(vector.same(&bytes, &bytes.map(|byte| byte & !4)), bits(&|byte| byte & 4 == 0));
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
