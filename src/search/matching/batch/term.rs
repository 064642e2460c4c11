//! What the lines of a batch have of one term.

use super::ByteSets;
use crate::asearch::{
    Batch, EndsByEdits, LaneScan, LaneSet, MAX_WORDS, Plane, Positions, Scan, push_positions, set_bits,
};
use crate::search::matching::{NearEnd, TermMatch, ends};
use crate::search::query::{Start, Term, TermKind};
use crate::simd::Vector;

/// One set of positions for each slot.
type Ends = [Plane; MAX_WORDS];

/// A `u32` has one bit for each slot. Those that are named like a field of [`TermMatch`] say who has that.
#[derive(Default)]
pub struct TermScan {
    pub matches: u32,
    pub candidates: u32,
    pub literal: u32,
    pub in_order: u32,
    /// By [`Start`].
    pub near: [u32; 2],
    pub spare_letter: u32,
    pub sounds_alike: u32,
    /// The sets of the term's letters.
    pub letters: Vec<Plane>,
    pub literal_ends: Ends,
    pub in_order_ends: Ends,
    pub near_ends: [EndsByEdits<Ends>; 2],
}

impl TermScan {
    pub fn new(term: &Term) -> Self {
        Self { letters: vec![[0; _]; MAX_WORDS * term.needle.len()], ..Self::default() }
    }

    /// Looks for `term`, negated or not.
    #[inline(always)]
    pub(super) fn find<V: Vector, const N: usize>(
        &mut self,
        batch: Batch<V, N>,
        bytes: &ByteSets,
        term: &Term,
        keeps_ends: bool,
    ) {
        self.candidates = 0;
        self.literal = 0;
        self.in_order = 0;
        self.near = [0; _];
        self.spare_letter = 0;
        self.sounds_alike = 0;
        let letters = &mut self.letters[..N * term.needle.len()];
        batch.find(&term.needle.keys, letters);
        let has_typos = term.tolerance.edits() > 0;
        for number in 0..batch.scan_count() {
            let scan = LaneScan::<V, N>::new(batch.vector, number, &bytes.extent, letters);
            let (starts, allowed_ends) = anchors(&scan, bytes, term);
            let found = ends::typo_free(&scan, term, starts);
            let literal = scan.slots(found.literal & allowed_ends);
            self.literal |= literal;
            self.in_order |= scan.slots(found.in_order);
            if keeps_ends {
                scan.store(found.literal & allowed_ends, &mut self.literal_ends);
                scan.store(found.in_order, &mut self.in_order_ends);
            }
            if !has_typos {
                continue;
            }

            let words = scan.words(&bytes.classes);
            if term.tolerance.spare_letter {
                self.spare_letter |= scan.slots(scan.in_order_but_one());
            }
            for start in Start::ALL {
                let Some(ends) = ends::near(&scan, term, start, words) else { continue };
                self.candidates |= scan.slots(ends.candidates);
                let mut near = scan.slots(ends.all);
                if near & literal != 0 {
                    near &= !if start == Start::AtWord { scan.slots(scan.literal(words.breaks)) } else { literal };
                }
                self.near[start as usize] |= near;
                if keeps_ends && near != 0 {
                    for (ends, stored) in ends.by_edits.into_iter().zip(&mut self.near_ends[start as usize]) {
                        scan.store(ends, stored);
                    }
                }
            }
            if term.tolerance.by_sound {
                for slot in set_bits(scan.slots(scan.bytes) & !scan.slots(words.separators) & !literal) {
                    self.sounds_alike |= u32::from(batch.line(slot).is_some_and(|line| term.sounds_like(line))) << slot;
                }
            }
        }
        self.spare_letter &= !(self.literal | self.in_order);
        self.matches = self.literal | self.in_order | self.with_typos();
    }

    #[inline(always)]
    pub fn with_typos(&self) -> u32 {
        self.near[0] | self.near[1] | self.spare_letter | self.sounds_alike
    }

    /// Tells what `slot` has, in a batch whose lines take `width` words.
    #[inline(always)]
    pub fn describe(&self, slot: usize, width: usize, found: &mut TermMatch) {
        let has = |slots: u32| slots >> slot & 1 == 1;
        found.clear();
        push_positions(&self.literal_ends[..width], slot, &mut found.literal);
        found.in_order = has(self.in_order);
        if !has(self.with_typos()) {
            return;
        }
        found.spare_letter = has(self.spare_letter);
        found.sounds_alike = has(self.sounds_alike);
        for start in Start::ALL.into_iter().filter(|&start| has(self.near[start as usize])) {
            for word in 0..width {
                let mut with_fewer = 0;
                for (edits, ends) in self.near_ends[start as usize].iter().enumerate() {
                    let new = set_bits(ends[word][slot] & !with_fewer);
                    found.near.extend(new.map(|bit| NearEnd { end: 64 * word + bit, start, edits }));
                    with_fewer |= ends[word][slot];
                }
            }
        }
    }
}

/// Where the kind of `term` lets a literal start and end.
#[inline(always)]
fn anchors<V: Vector, const N: usize>(
    scan: &LaneScan<V, N>,
    bytes: &ByteSets,
    term: &Term,
) -> (LaneSet<V, N>, LaneSet<V, N>) {
    let gaps = scan.gaps();
    if matches!(term.kind, TermKind::Fuzzy | TermKind::Exact) {
        return (gaps, gaps);
    }
    let separators = scan.words(&bytes.classes).separators;
    // Anchors pass over the blanks at a line's ends, unless the term has its own there.
    let blanks = scan.set(&bytes.blanks, 0) | scan.set(&bytes.blanks, 1);
    let visible = scan.bytes.without(blanks);
    let letters = &term.needle.letters;
    let is_blank = |letter: Option<&char>| letter.is_some_and(|letter| letter.is_whitespace());
    let first = if is_blank(letters.first()) { scan.first } else { scan.first.slide(blanks) };
    let last = if is_blank(letters.last()) { scan.end() } else { visible.next().without(visible.backwards()) };
    match term.kind {
        TermKind::Fuzzy | TermKind::Exact => (gaps, gaps),
        TermKind::Word => (separators.next() | scan.first, separators | scan.end()),
        TermKind::Prefix => (first, gaps),
        TermKind::Suffix => (gaps, last),
        TermKind::Equal => (first, last),
    }
}
