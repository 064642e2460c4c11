//! Plain Rust for any processor.

use std::ops::{BitAnd, BitOr, BitXor};

use super::{Chunk, Lanes, Vector};

/// Eight bytes at a time in an ordinary register.
#[derive(Clone, Copy)]
pub struct Portable;

impl Portable {
    /// The lowest and the highest bit of every byte.
    const ONES: u64 = u64::MAX / 0xff;
    const TOPS: u64 = Self::ONES << 7;

    /// Multiplying by this moves the top bit of each byte into the highest byte.
    const TOPS_TO_HIGH_BYTE: u64 = 0x0002_0408_1020_4081;

    /// The top bit of each byte of what `test` gives. A test adds only the low seven bits, so no byte carries.
    #[inline(always)]
    fn move_mask(bytes: &Chunk, test: impl Fn(u64) -> u64) -> u64 {
        let mut bits = 0;
        for (at, word) in bytes.as_chunks::<8>().0.iter().enumerate() {
            let tops = test(u64::from_le_bytes(*word)) & Self::TOPS;
            bits |= (tops.wrapping_mul(Self::TOPS_TO_HIGH_BYTE) >> (u64::BITS - 8)) << (8 * at);
        }
        bits
    }
}

impl Vector for Portable {
    type Lanes = PortableLanes;

    #[inline(always)]
    fn lanes(self, words: &[u64]) -> PortableLanes {
        PortableLanes::of(words)
    }

    #[inline(always)]
    fn equal(self, bytes: &Chunk, case_bit: u8, byte: u8) -> u64 {
        let case_bits = Self::ONES * u64::from(case_bit);
        let wanted = Self::ONES * u64::from(byte);
        Self::move_mask(bytes, |word| {
            let difference = (word | case_bits) ^ wanted;
            !(((difference & !Self::TOPS) + !Self::TOPS) | difference)
        })
    }

    #[inline(always)]
    fn between(self, bytes: &Chunk, low: u8, high: u8) -> u64 {
        let at_least = |word: u64, bound: u8| (word & !Self::TOPS) + Self::ONES * u64::from(0x80 - bound);
        Self::move_mask(bytes, |word| at_least(word, low) & !at_least(word, high + 1) & !word)
    }
}

/// Lanes as a plain array, which the compiler vectorises with the target's baseline instructions.
#[derive(Clone, Copy)]
pub struct PortableLanes([u64; 4]);

impl PortableLanes {
    #[inline(always)]
    pub(super) fn of(words: &[u64]) -> Self {
        Self(words.as_chunks().0[0])
    }

    #[inline(always)]
    fn with(self, other: Self, operation: impl Fn(u64, u64) -> u64) -> Self {
        let (Self([a, b, c, d]), Self([e, f, g, h])) = (self, other);
        Self([operation(a, e), operation(b, f), operation(c, g), operation(d, h)])
    }
}

macro_rules! operators {
    ($($operator:ident $method:ident),*) => {$(
        impl $operator for PortableLanes {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                self.with(other, u64::$method)
            }
        }
    )*};
}
operators!(BitAnd bitand, BitOr bitor, BitXor bitxor);

impl Lanes for PortableLanes {
    const COUNT: usize = 4;

    #[inline(always)]
    fn store(self, words: &mut [u64]) {
        words[..Self::COUNT].copy_from_slice(&self.0);
    }

    #[inline(always)]
    fn plus(self, other: Self) -> Self {
        self.with(other, u64::wrapping_add)
    }

    #[inline(always)]
    fn minus(self, other: Self) -> Self {
        self.with(other, u64::wrapping_sub)
    }

    #[inline(always)]
    fn shift_left(self, by: u32) -> Self {
        self.with(self, |word, _| word << by)
    }

    #[inline(always)]
    fn shift_right(self, by: u32) -> Self {
        self.with(self, |word, _| word >> by)
    }

    #[inline(always)]
    fn occupied(self) -> u32 {
        self.0.iter().rfold(0, |bits, &word| bits << 1 | u32::from(word != 0))
    }
}
