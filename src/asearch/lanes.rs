//! Runs the automata of [`Scan`] on several short lines at once, one in each lane of a vector.

use super::scan::roughly_near;
use super::{EndsByEdits, NearSearch, Plane, PositionSet, Positions, SLOTS, Scan, WordEdges};
use crate::simd::{Lanes, Vector};

pub type LaneSet<V, const N: usize> = PositionSet<<V as Vector>::Lanes, N>;

/// One line of a [`super::Batch`] in each lane of a vector.
#[derive(Clone, Copy)]
pub struct LaneScan<'a, V: Vector, const N: usize> {
    vector: V,
    first_slot: usize,
    letters: &'a [[Plane; N]],
    /// The gaps that have a byte after them.
    pub bytes: LaneSet<V, N>,
    /// The gap at the start.
    pub first: LaneSet<V, N>,
}

impl<'a, V: Vector, const N: usize> LaneScan<'a, V, N> {
    /// `measured` is from [`super::Batch::measure`], and `letters` from [`super::Batch::find`].
    #[inline(always)]
    pub fn new(vector: V, number: usize, measured: &[Plane], letters: &'a [Plane]) -> Self {
        let mut first = PositionSet([vector.lanes(&[0; SLOTS]); N]);
        first.0[0] = vector.lanes(&[1; SLOTS]);
        let scan = Self {
            vector,
            first_slot: number * V::Lanes::COUNT % SLOTS,
            letters: letters.as_chunks().0,
            bytes: first,
            first,
        };
        Self { bytes: scan.load(&measured[..N]), ..scan }
    }

    #[inline(always)]
    pub fn load(&self, planes: &[Plane]) -> LaneSet<V, N> {
        let mut set = self.first;
        for (word, plane) in set.0.iter_mut().zip(planes) {
            *word = self.vector.lanes(&plane[self.first_slot..]);
        }
        set
    }

    #[inline(always)]
    pub fn store(&self, set: LaneSet<V, N>, planes: &mut [Plane]) {
        for (word, plane) in set.0.into_iter().zip(planes) {
            word.store(&mut plane[self.first_slot..]);
        }
    }

    /// Set number `at` of `planes`, within the lines.
    #[inline(always)]
    pub fn set(&self, planes: &[Plane], at: usize) -> LaneSet<V, N> {
        self.load(&planes[N * at..][..N]) & self.bytes
    }

    /// One bit for each slot of the batch, set for the lines here that have any position in `set`.
    #[inline(always)]
    pub fn slots(&self, set: LaneSet<V, N>) -> u32 {
        set.occupied() << self.first_slot
    }

    /// The gap at the end.
    #[inline(always)]
    pub fn end(&self) -> LaneSet<V, N> {
        self.gaps().without(self.bytes)
    }

    /// `classes` holds the sets of [`super::Batch::CLASSES`].
    #[inline(always)]
    pub fn words(&self, classes: &[Plane]) -> WordEdges<LaneSet<V, N>> {
        self.word_edges(
            self.bytes,
            [self.set(classes, 0), self.set(classes, 1), self.set(classes, 2), self.bytes.none()],
        )
    }
}

impl<V: Vector, const N: usize> Scan for LaneScan<'_, V, N> {
    type Set = LaneSet<V, N>;

    #[inline(always)]
    fn pattern_len(&self) -> usize {
        self.letters.len()
    }

    #[inline(always)]
    fn letter(&self, at: usize) -> Self::Set {
        self.load(&self.letters[at]) & self.bytes
    }

    #[inline(always)]
    fn gaps(&self) -> Self::Set {
        self.bytes.next() | self.first
    }

    #[inline(always)]
    fn next(&self, set: Self::Set) -> Self::Set {
        set.next()
    }

    #[inline(always)]
    fn slide(&self, set: Self::Set, free: Self::Set) -> Self::Set {
        set.slide(free)
    }

    #[inline(always)]
    fn onwards(&self, set: Self::Set) -> Self::Set {
        set.onwards()
    }

    #[inline(always)]
    fn is_dead(&self, set: Self::Set) -> bool {
        !set.any()
    }
}

/// Lanes that are each packed with several lines. Letters in order are looked for within one line. A match with edits
/// may run into the next line, so this finds too much at times, but never too little.
#[derive(Clone, Copy)]
pub struct PackedScan<'a, V: Vector, const N: usize> {
    pub scan: LaneScan<'a, V, N>,
    /// The bytes that are no line terminators.
    pub text: LaneSet<V, N>,
}

impl<V: Vector, const N: usize> Scan for PackedScan<'_, V, N> {
    type Set = LaneSet<V, N>;

    #[inline(always)]
    fn pattern_len(&self) -> usize {
        self.scan.pattern_len()
    }

    #[inline(always)]
    fn letter(&self, at: usize) -> Self::Set {
        self.scan.load(&self.scan.letters[at]) & self.text
    }

    #[inline(always)]
    fn gaps(&self) -> Self::Set {
        self.scan.gaps()
    }

    #[inline(always)]
    fn next(&self, set: Self::Set) -> Self::Set {
        set.next()
    }

    #[inline(always)]
    fn slide(&self, set: Self::Set, free: Self::Set) -> Self::Set {
        set.slide(free)
    }

    #[inline(always)]
    fn onwards(&self, set: Self::Set) -> Self::Set {
        set.slide(self.text)
    }

    #[inline(always)]
    fn is_dead(&self, set: Self::Set) -> bool {
        !set.any()
    }

    #[inline(always)]
    fn near(&self, search: NearSearch<Self::Set>) -> EndsByEdits<Self::Set> {
        match search.edits {
            0 | 1 => roughly_near::<_, 2>(self, search),
            2 => roughly_near::<_, 3>(self, search),
            _ => roughly_near::<_, 4>(self, search),
        }
    }
}
