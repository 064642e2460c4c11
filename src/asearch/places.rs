//! Sets of places in several lines at once, one bit for each place.

use std::ops::{BitAnd, BitOr, BitXor};

use crate::vector::Lanes;

/// In each lane `64 * N` places, the lowest word first. Place `n` is the gap before byte `n`, so a
/// line of `n` bytes needs `n + 1` of them.
#[derive(Clone, Copy)]
pub struct PlaceSet<L, const N: usize>(pub(super) [L; N]);

macro_rules! word_by_word {
    ($($operator:ident $method:ident),*) => {$(
        impl<L: Lanes, const N: usize> $operator for PlaceSet<L, N> {
            type Output = Self;

            #[inline(always)]
            fn $method(mut self, other: Self) -> Self {
                for at in 0..N {
                    self.0[at] = self.0[at].$method(other.0[at]);
                }
                self
            }
        }
    )*};
}
word_by_word!(BitAnd bitand, BitOr bitor, BitXor bitxor);

impl<L: Lanes, const N: usize> PlaceSet<L, N> {
    #[inline(always)]
    pub fn without(self, other: Self) -> Self {
        self ^ (self & other)
    }

    #[inline(always)]
    pub fn none(self) -> Self {
        self.without(self)
    }

    /// One bit for each lane that has a place.
    #[inline(always)]
    pub(super) fn occupied(self) -> u32 {
        let mut all = self.0[0];
        for at in 1..N {
            all = all | self.0[at];
        }
        all.occupied()
    }

    #[inline(always)]
    pub fn any(self) -> bool {
        self.occupied() != 0
    }

    /// Each place moved on by one.
    #[inline(always)]
    pub fn next(mut self) -> Self {
        for at in (1..N).rev() {
            self.0[at] = self.0[at].up(1) | self.0[at - 1].down(63);
        }
        self.0[0] = self.0[0].up(1);
        self
    }

    /// Each place moved back by one.
    #[inline(always)]
    pub fn previous(mut self) -> Self {
        for at in 1..N {
            self.0[at - 1] = self.0[at - 1].down(1) | self.0[at].up(63);
        }
        self.0[N - 1] = self.0[N - 1].down(1);
        self
    }

    /// The lowest place and all after it.
    #[inline(always)]
    pub fn onwards(mut self) -> Self {
        let none = self.0[0].none();
        self.0[0] = self.0[0] | none.minus(self.0[0]);
        for at in 1..N {
            self.0[at] = self.0[at] | none.minus(self.0[at] | self.0[at - 1].down(63));
        }
        self
    }

    /// The highest place and all before it.
    #[inline(always)]
    pub fn backwards(mut self) -> Self {
        let mut higher = self.0[0].none();
        for at in (0..N).rev() {
            for by in [1, 2, 4, 8, 16, 32] {
                self.0[at] = self.0[at] | self.0[at].down(by);
            }
            self.0[at] = self.0[at] | higher;
            higher = higher.none().minus(self.0[at].up(63).down(63));
        }
        self
    }

    /// Adds the places that are reached by passing over `free` bytes: a sum carries across their runs.
    #[inline(always)]
    pub fn slide(mut self, free: Self) -> Self {
        let mut carry = self.0[0].none();
        for at in 0..N {
            let (places, free) = (self.0[at] | carry, free.0[at]);
            self.0[at] = places | ((places & free).plus(free) ^ free);
            carry = (self.0[at] & free).down(63);
        }
        self
    }
}
