//! What the lines of a batch have of one term. The twin of [`crate::search::fuzzy::plain`].

use super::CharClasses;
use super::classes::MatchClasses;
use crate::asearch::{
    Batch, LaneScan, LaneSet, MAX_WORDS, NearSearch, Plane, Positions, Scan, WordEdges, after_last, first_position,
    push_positions, set_bits,
};
use crate::search::query::{Term, TermKind};
use crate::search::scoring::{Cost, PositionCosts, Scatter, TermMatch, floors};
use crate::simd::Vector;

/// A `u32` has one bit for each slot.
#[derive(Default)]
pub struct TermScan {
    pub matches: u32,
    pub candidates: u32,
    pub classes: MatchClasses,
    /// The sets of the term's letters.
    letters: Vec<Plane>,
    /// The ends of matches, for pricing.
    in_order: [Plane; MAX_WORDS],
    literal: [Plane; MAX_WORDS],
    near: [Plane; MAX_WORDS],
}

impl TermScan {
    /// Looks for `term`, negated or not. With a `budget`, classes the matches.
    #[inline(always)]
    pub(super) fn look<V: Vector, const N: usize>(
        &mut self,
        batch: Batch<V, N>,
        chars: &CharClasses,
        term: &Term,
        places: &PositionCosts,
        budget: Option<Cost>,
    ) {
        (self.matches, self.candidates, self.classes) = Default::default();
        let reach = term.reach;
        self.letters.resize(MAX_WORDS * term.needle.len(), [0; _]);
        let letters = &mut self.letters[..N * term.needle.len()];
        batch.find(&term.needle.keys, letters);
        for number in 0..batch.scan_count() {
            let scan = LaneScan::<V, N>::new(batch.vector, number, &chars.measured, letters);
            let (starts, ends) = anchors(&scan, chars, term);
            let (in_order, adjacent) = (scan.in_order(starts), scan.literal(starts));
            let literal = adjacent & ends;
            let in_order = if term.kind == TermKind::Fuzzy { in_order } else { literal };
            let (mut near, mut run_together, mut spare, mut alike) = (literal.none(), 0, 0, 0);
            if reach != Default::default() {
                let WordEdges { separators: free, breaks } = scan.words(&chars.classes);
                for (edits, edges) in [(reach.anywhere, scan.gaps()), (reach.whole_word, breaks)] {
                    let Some(edits) = edits else { continue };
                    let ends = scan.near(NearSearch { edits, swaps: term.swaps, starts: edges, free });
                    (near, run_together) = (near | ends[edits] & edges, run_together | scan.slots(ends[0]));
                    self.candidates |= scan.slots(ends[edits]);
                }
                spare = if reach.spare_letter { scan.slots(scan.in_order_but_one()) } else { 0 };
                let unseparated = if reach.by_ear { scan.slots(scan.bytes) & !scan.slots(free) } else { 0 };
                for slot in
                    set_bits(unseparated).filter(|&slot| batch.line(slot).is_some_and(|line| term.sounds_like(line)))
                {
                    alike |= 1 << slot;
                }
            }
            let matches = scan.slots(in_order | near) | spare | alike;
            (self.matches, self.candidates) = (self.matches | matches, self.candidates | matches);
            if let Some(budget) = budget.filter(|_| matches != 0) {
                scan.store(in_order, &mut self.in_order);
                scan.store(literal, &mut self.literal);
                scan.store(near, &mut self.near);
                // A line with the letters side by side is priced by them, or as an abbreviation.
                let others = !scan.slots(literal);
                self.classes.near |= scan.slots(near) & others;
                self.classes.sounds_alike |= alike & others;
                self.classes.run_together |= run_together & others;
                self.classes.spare_letter |= spare & !scan.slots(in_order);
                self.classes.add(&scan, chars, term, (literal, scan.slots(in_order) & others), places, budget);
            }
        }
    }

    /// Fills in all of `found_in` but the shape, for a match in a batch of `width`.
    #[inline(always)]
    pub fn explain(&self, slot: usize, width: usize, places: &PositionCosts, found_in: &mut TermMatch) {
        let (classes, has) = (&self.classes, |slots: u32| slots >> slot & 1 == 1);
        found_in.clear();
        push_positions(&self.literal[..width], slot, &mut found_in.literal);
        if has(classes.near) {
            push_positions(&self.near[..width], slot, &mut found_in.near);
        }
        (found_in.in_order, found_in.spare_letter) = (has(classes.scattered), has(classes.spare_letter));
        found_in.sounds_alike = has(classes.sounds_alike);
        let rough = has(classes.scattered_widely).then(|| {
            let (len, end) = (self.letters.len() / MAX_WORDS, first_position(&self.in_order[..width], slot));
            Scatter::rough(len, end, |letter, end| after_last(&self.letters[letter * width..][..width], slot, end) - 1)
        });
        found_in.scatter = Some(Scatter {
            in_name: has(classes.scattered_in_name),
            follows_words: has(classes.scattered_by_words),
            rough,
        });
        if has(classes.abbreviated) {
            let [.., inside_word] = places.least_costs().1;
            found_in.abbreviation_floor =
                floors::ABBREVIATION + if has(classes.abbreviated_to_break) { 0 } else { inside_word };
        }
    }
}

/// Where the kind of `term` lets a match start and end.
#[inline(always)]
fn anchors<V: Vector, const N: usize>(
    scan: &LaneScan<V, N>,
    chars: &CharClasses,
    term: &Term,
) -> (LaneSet<V, N>, LaneSet<V, N>) {
    let gaps = scan.gaps();
    if matches!(term.kind, TermKind::Fuzzy | TermKind::Exact) {
        return (gaps, gaps);
    }
    let WordEdges { separators, breaks } = scan.words(&chars.classes);
    // Anchors pass over the blanks at a line's ends, unless the term has its own there.
    let blanks = scan.set(&chars.blanks, 0) | scan.set(&chars.blanks, 1);
    let (solid, letters) = (scan.bytes.without(blanks), &term.needle.letters);
    let is_blank = |letter: Option<&char>| letter.is_some_and(|letter| letter.is_whitespace());
    let first = if is_blank(letters.first()) { scan.first } else { scan.first.slide(blanks) };
    let last = if is_blank(letters.last()) { scan.end() } else { solid.next().without(solid.backwards()) };
    match term.kind {
        TermKind::Fuzzy | TermKind::Exact => (gaps, gaps),
        TermKind::WordStart => (breaks, gaps),
        TermKind::Unbroken => (breaks, breaks),
        TermKind::Word => (separators.next() | scan.first, separators | scan.end()),
        TermKind::Prefix => (first, gaps),
        TermKind::Suffix => (gaps, last),
        TermKind::Equal => (first, last),
    }
}
