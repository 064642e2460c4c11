//! Sets of positions in several lines at once, one bit for each position.

use std::ops::{BitAnd, BitOr, BitXor};

use super::Positions;
use crate::simd::Lanes;

/// Shifting right by this gives the bit that one word carries into the next.
pub(super) const TOP_BIT: u32 = u64::BITS - 1;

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
            self.0[at] = self.0[at].shift_left(1) | self.0[at - 1].shift_right(TOP_BIT);
        }
        self.0[0] = self.0[0].shift_left(1);
        self
    }

    /// Each position moved back by one.
    #[inline(always)]
    pub fn previous(mut self) -> Self {
        for at in 1..N {
            self.0[at - 1] = self.0[at - 1].shift_right(1) | self.0[at].shift_left(TOP_BIT);
        }
        self.0[N - 1] = self.0[N - 1].shift_right(1);
        self
    }

    /// The lowest position and all after it.
    #[inline(always)]
    pub fn onwards(mut self) -> Self {
        // `x | -x` has the lowest bit of `x` and all above it.
        let none = self.0[0].none();
        self.0[0] = self.0[0] | none.minus(self.0[0]);
        for at in 1..N {
            self.0[at] = self.0[at] | none.minus(self.0[at] | self.0[at - 1].shift_right(TOP_BIT));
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
            higher = higher.none().minus(self.0[at].shift_left(TOP_BIT).shift_right(TOP_BIT));
        }
        self
    }

    /// Adds the positions that are reached by passing over `free` bytes.
    ///
    /// Adding a bit inside a run of ones carries to the end of the run, so one addition passes over all of it.
    #[inline(always)]
    pub fn slide(mut self, free: Self) -> Self {
        let mut carry = self.0[0].none();
        for at in 0..N {
            let positions = self.0[at] | carry;
            let free = free.0[at];
            self.0[at] = positions | ((positions & free).plus(free) ^ free);
            carry = (self.0[at] & free).shift_right(TOP_BIT);
        }
        self
    }
}
