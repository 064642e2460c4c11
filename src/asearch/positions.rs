//! Sets of positions in several lines at once, one bit for each position.

use std::ops::{BitAnd, BitOr, BitXor};

use super::Positions;
use crate::simd::Lanes;

/// In each lane `64 * N` positions, the lowest word first. Position `n` is the gap before byte `n`, so a
/// line of `n` bytes needs `n + 1` of them.
#[derive(Clone, Copy)]
pub struct PositionSet<L, const N: usize>(pub(super) [L; N]);

macro_rules! word_by_word {
    ($($operator:ident $method:ident),*) => {$(
        impl<L: Lanes, const N: usize> $operator for PositionSet<L, N> {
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

impl<L: Lanes, const N: usize> Positions for PositionSet<L, N> {}

impl<L: Lanes, const N: usize> PositionSet<L, N> {
    /// One bit for each lane that has a position.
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

    /// Each position moved on by one.
    #[inline(always)]
    pub fn next(mut self) -> Self {
        for at in (1..N).rev() {
            self.0[at] = self.0[at].shift_left(1) | self.0[at - 1].shift_right(63);
        }
        self.0[0] = self.0[0].shift_left(1);
        self
    }

    /// Each position moved back by one.
    #[inline(always)]
    pub fn previous(mut self) -> Self {
        for at in 1..N {
            self.0[at - 1] = self.0[at - 1].shift_right(1) | self.0[at].shift_left(63);
        }
        self.0[N - 1] = self.0[N - 1].shift_right(1);
        self
    }

    /// The lowest position and all after it.
    #[inline(always)]
    pub fn onwards(mut self) -> Self {
        let none = self.0[0].none();
        self.0[0] = self.0[0] | none.minus(self.0[0]);
        for at in 1..N {
            self.0[at] = self.0[at] | none.minus(self.0[at] | self.0[at - 1].shift_right(63));
        }
        self
    }

    /// The highest position and all before it.
    #[inline(always)]
    pub fn backwards(mut self) -> Self {
        let mut higher = self.0[0].none();
        for at in (0..N).rev() {
            for by in [1, 2, 4, 8, 16, 32] {
                self.0[at] = self.0[at] | self.0[at].shift_right(by);
            }
            self.0[at] = self.0[at] | higher;
            higher = higher.none().minus(self.0[at].shift_left(63).shift_right(63));
        }
        self
    }

    /// Adds the positions that are reached by passing over `free` bytes: a sum carries across their runs.
    #[inline(always)]
    pub fn slide(mut self, free: Self) -> Self {
        let mut carry = self.0[0].none();
        for at in 0..N {
            let (positions, free) = (self.0[at] | carry, free.0[at]);
            self.0[at] = positions | ((positions & free).plus(free) ^ free);
            carry = (self.0[at] & free).shift_right(63);
        }
        self
    }
}
