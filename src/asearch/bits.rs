//! Sets of places in a line, one bit each.

use std::ops::{BitAnd, BitOr, BitXor, Not, Shl};

/// What the automata need of a set.
pub trait Set: Copy + BitAnd<Output = Self> + BitOr<Output = Self> + BitXor<Output = Self> {
    fn any(self) -> bool;
    /// Each place moved on by one.
    fn next(self) -> Self;
    /// The lowest place in the set and all after it.
    fn onwards(self) -> Self;
    /// Adds the places that are reached by passing over `free` ones.
    fn slide(self, free: Self) -> Self;

    #[inline(always)]
    fn without(self, other: Self) -> Self {
        self ^ (self & other)
    }

    #[inline(always)]
    fn none(self) -> Self {
        self.without(self)
    }
}

impl<B: Bits> Set for B {
    #[inline(always)]
    fn any(self) -> bool {
        self != Self::NONE
    }

    #[inline(always)]
    fn next(self) -> Self {
        self << 1
    }

    #[inline(always)]
    fn onwards(self) -> Self {
        self | (!self).plus(Self::FIRST)
    }

    /// A sum carries across a run of set bits.
    #[inline(always)]
    fn slide(self, free: Self) -> Self {
        self | ((self & free).plus(free) ^ free)
    }
}

/// A set for one line.
pub trait Bits:
    Copy + Eq + Not<Output = Self> + BitAnd<Output = Self> + BitOr<Output = Self> + BitXor<Output = Self> + Shl<usize, Output = Self>
{
    const WIDTH: usize;
    const NONE: Self;
    const FIRST: Self;
    /// `chunk(n)` gives the 32 places from `32 * n` on.
    fn from_chunks(chunk: impl Fn(usize) -> u32 + Copy) -> Self;
    fn plus(self, other: Self) -> Self;
    /// The lowest place in the set; `WIDTH` for none.
    fn lowest(self) -> usize;
    /// The place after the highest in the set; 0 for none.
    fn after_highest(self) -> usize;

    /// The places before `place`.
    #[inline(always)]
    fn below(place: usize) -> Self {
        !(!Self::NONE << place)
    }

    #[inline(always)]
    fn push_places(mut self, places: &mut Vec<usize>) {
        while self.any() {
            places.push(self.lowest());
            self = self & self.plus(!Self::NONE);
        }
    }
}

macro_rules! bits {
    ($($word:ty: $($chunk:literal)*),*) => {$(
        impl Bits for $word {
            const WIDTH: usize = <$word>::BITS as usize;
            const NONE: Self = 0;
            const FIRST: Self = 1;

            #[inline(always)]
            fn from_chunks(chunk: impl Fn(usize) -> u32 + Copy) -> Self {
                $(Self::from(chunk($chunk)) << (32 * $chunk))|*
            }

            #[inline(always)]
            fn plus(self, other: Self) -> Self {
                self.wrapping_add(other)
            }

            #[inline(always)]
            fn lowest(self) -> usize {
                self.trailing_zeros() as usize
            }

            #[inline(always)]
            fn after_highest(self) -> usize {
                Self::WIDTH - self.leading_zeros() as usize
            }
        }
    )*};
}
bits!(u64: 0 1, u128: 0 1 2 3);

/// For lines too long for a machine integer: the low places, then the high ones.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Wide(u128, u128);

macro_rules! half_by_half {
    ($($operator:ident $method:ident),*) => {$(
        impl $operator for Wide {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self(self.0.$method(other.0), self.1.$method(other.1))
            }
        }
    )*};
}
half_by_half!(BitAnd bitand, BitOr bitor, BitXor bitxor);

impl Not for Wide {
    type Output = Self;

    #[inline(always)]
    fn not(self) -> Self {
        Self(!self.0, !self.1)
    }
}

impl Shl<usize> for Wide {
    type Output = Self;

    #[inline(always)]
    fn shl(self, by: usize) -> Self {
        match by {
            0..128 => Self(self.0 << by, self.1 << by | self.0 >> 1 >> (127 - by)),
            _ => Self(0, self.0 << (by - 128)),
        }
    }
}

impl Bits for Wide {
    const WIDTH: usize = 256;
    const NONE: Self = Self(0, 0);
    const FIRST: Self = Self(1, 0);

    #[inline(always)]
    fn from_chunks(chunk: impl Fn(usize) -> u32 + Copy) -> Self {
        Self(
            u128::from_chunks(chunk),
            u128::from_chunks(
                #[inline(always)]
                move |at| chunk(at + 4),
            ),
        )
    }

    #[inline(always)]
    fn plus(self, other: Self) -> Self {
        let (low, carry) = self.0.overflowing_add(other.0);
        Self(low, self.1.plus(other.1).plus(carry.into()))
    }

    #[inline(always)]
    fn lowest(self) -> usize {
        if self.0.any() { self.0.lowest() } else { 128 + self.1.lowest() }
    }

    #[inline(always)]
    fn after_highest(self) -> usize {
        if self.1.any() { 128 + self.1.after_highest() } else { self.0.after_highest() }
    }
}
