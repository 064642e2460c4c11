//! Many short ASCII lines side by side, so that each step of an automaton serves four of them.
//!
//! All comparisons are made first, in loops without a branch. One line at a time, a processor
//! mostly waits: for the bytes just copied, and for branches that it cannot predict.

use std::ops::{BitAnd, BitOr, BitXor};

use super::window::CLASSES;
use super::{Finds, Key, Set, Words};
use crate::vector::{LANES, Lanes, Vector};

/// The lines in a full tray: one bit each in a `u32`.
pub const SLOTS: usize = 32;

/// Lines of fewer than `64 * N` bytes. What is in the slots beyond `len` is left from earlier.
#[derive(Clone, Copy)]
pub struct Tray<'a, const N: usize> {
    pub slots: &'a [[u8; 256]],
    pub lens: &'a [u8; SLOTS],
}

/// One word of a set of places, for each slot.
pub type Plane = [u64; SLOTS];

impl<const N: usize> Tray<'_, N> {
    /// How many [`Quad`]s the lines make.
    #[inline(always)]
    pub fn quads(self) -> usize {
        self.slots.len().div_ceil(LANES)
    }

    #[inline(always)]
    fn compare(self, planes: &mut [Plane], test: impl Fn(&[u8; 32]) -> u32) {
        for (word, plane) in planes[..N].iter_mut().enumerate() {
            for (slot, places) in self.slots.iter().zip(plane) {
                let chunks = slot.as_chunks().0;
                *places = u64::from(test(&chunks[2 * word])) | u64::from(test(&chunks[2 * word + 1])) << 32;
            }
        }
    }

    /// Writes `N` planes for each of `keys`.
    #[inline(always)]
    pub fn find(self, vector: impl Vector, keys: &[Key], planes: &mut [Plane]) {
        for (key, planes) in keys.iter().zip(planes.chunks_exact_mut(N)) {
            self.compare(planes, #[inline(always)] |chunk| key.places_in(vector, chunk));
        }
    }

    /// Writes `N` planes for each class of [`Words`].
    #[inline(always)]
    pub fn classify(self, vector: impl Vector, planes: &mut [Plane]) {
        for (&(low, high), planes) in CLASSES.iter().zip(planes.chunks_exact_mut(N)) {
            self.compare(planes, #[inline(always)] |chunk| vector.between(chunk, low, high));
        }
    }

    /// Writes the `N` planes of the gaps that have a byte after them.
    #[inline(always)]
    pub fn measure(self, planes: &mut [Plane]) {
        for (word, plane) in planes[..N].iter_mut().enumerate() {
            for (places, &len) in plane.iter_mut().zip(self.lens) {
                *places = !u64::MAX.unbounded_shl(u32::from(len).saturating_sub(64 * word as u32));
            }
        }
    }
}

/// Four lines of a tray, and the planes of a pattern's letters in them.
#[derive(Clone, Copy)]
pub struct Quad<'a, V: Vector, const N: usize> {
    vector: V,
    number: usize,
    letters: &'a [Plane],
    pub bytes: Stack<V::Lanes, N>,
    /// The gap at the start.
    pub first: Stack<V::Lanes, N>,
}

impl<'a, V: Vector, const N: usize> Quad<'a, V, N> {
    /// `measured` is from [`Tray::measure`], and `letters` from [`Tray::find`].
    #[inline(always)]
    pub fn new(vector: V, number: usize, measured: &[Plane], letters: &'a [Plane]) -> Self {
        let mut first = Stack([vector.lanes(&[0; LANES]); N]);
        first.0[0] = vector.lanes(&[1; LANES]);
        let quad = Self { vector, number, letters, bytes: first, first };
        Self { bytes: quad.load(measured), ..quad }
    }

    #[inline(always)]
    fn load(&self, planes: &[Plane]) -> Stack<V::Lanes, N> {
        let mut stack = self.first;
        for (word, plane) in stack.0.iter_mut().zip(&planes[..N]) {
            *word = self.vector.lanes(&plane.as_chunks().0[self.number % (SLOTS / LANES)]);
        }
        stack
    }

    /// Set number `at` of `planes`, within the lines.
    #[inline(always)]
    pub fn set(&self, planes: &[Plane], at: usize) -> Stack<V::Lanes, N> {
        self.load(&planes[N * at..]) & self.bytes
    }

    /// `classes` is from [`Tray::classify`].
    #[inline(always)]
    pub fn words(&self, classes: &[Plane]) -> Words<Stack<V::Lanes, N>> {
        Words::new(self.bytes, self.gaps(), [self.set(classes, 0), self.set(classes, 1), self.set(classes, 2)])
    }

    /// One bit for each slot of the tray, set for the lines here that have any place in `set`.
    #[inline(always)]
    pub fn slots(&self, set: Stack<V::Lanes, N>) -> u32 {
        set.occupied() << (LANES * self.number)
    }
}

impl<V: Vector, const N: usize> Finds<Stack<V::Lanes, N>> for Quad<'_, V, N> {
    #[inline(always)]
    fn len(&self) -> usize {
        self.letters.len() / N
    }

    #[inline(always)]
    fn places(&self, at: usize) -> Stack<V::Lanes, N> {
        self.set(self.letters, at)
    }

    #[inline(always)]
    fn gaps(&self) -> Stack<V::Lanes, N> {
        self.bytes.next() | self.first
    }
}

/// A set of `64 * N` places in each lane, the lowest word first.
#[derive(Clone, Copy)]
pub struct Stack<L, const N: usize>([L; N]);

macro_rules! word_by_word {
    ($($operator:ident $method:ident),*) => {$(
        impl<L: Lanes, const N: usize> $operator for Stack<L, N> {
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

impl<L: Lanes, const N: usize> Stack<L, N> {
    #[inline(always)]
    fn occupied(self) -> u32 {
        let mut all = self.0[0];
        for at in 1..N {
            all = all | self.0[at];
        }
        all.occupied()
    }

    /// The highest place in the set and all before it.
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
}

impl<L: Lanes, const N: usize> Set for Stack<L, N> {
    #[inline(always)]
    fn any(self) -> bool {
        self.occupied() != 0
    }

    #[inline(always)]
    fn next(mut self) -> Self {
        for at in (1..N).rev() {
            self.0[at] = self.0[at].up(1) | self.0[at - 1].down(63);
        }
        self.0[0] = self.0[0].up(1);
        self
    }

    #[inline(always)]
    fn onwards(mut self) -> Self {
        let none = self.0[0].none();
        self.0[0] = self.0[0] | none.minus(self.0[0]);
        for at in 1..N {
            self.0[at] = self.0[at] | none.minus(self.0[at] | self.0[at - 1].down(63));
        }
        self
    }

    #[inline(always)]
    fn slide(mut self, free: Self) -> Self {
        let mut carry = self.0[0].none();
        for at in 0..N {
            let (places, free) = (self.0[at] | carry, free.0[at]);
            self.0[at] = places | ((places & free).plus(free) ^ free);
            carry = (self.0[at] & free).down(63);
        }
        self
    }
}
