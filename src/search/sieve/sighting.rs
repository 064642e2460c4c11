//! What the lines of a tray have of one term. The twin of [`crate::search::fuzzy::plain`].

use super::Survey;
use super::grades::Grades;
use crate::asearch::{MAX_WORDS, Plane, Quad, Set, Tolerance, Tray, Words, members, push_places};
use crate::search::fuzzy::{Kind, Term};
use crate::search::price::{Clues, Cost, Places, Scatter, floors};
use crate::vector::Vector;

/// A `u32` has one bit for each slot.
#[derive(Default)]
pub struct Sighting {
    pub matches: u32,
    pub candidates: u32,
    pub grades: Grades,
    /// The ends of matches, for pricing.
    literal: [Plane; MAX_WORDS],
    near: [Plane; MAX_WORDS],
}

impl Sighting {
    /// Looks for `term`, negated or not, whose `letters` have been found. With a `budget`, grades the matches.
    #[inline(always)]
    pub(super) fn look<V: Vector, const N: usize>(
        &mut self,
        tray: Tray<V, N>,
        survey: &Survey,
        letters: &[Plane],
        term: &Term,
        places: &Places,
        budget: Option<Cost>,
    ) {
        (self.matches, self.candidates, self.grades) = Default::default();
        let reach = term.reach;
        for number in 0..tray.quads() {
            let quad = Quad::<V, N>::new(tray.vector, number, &survey.measured, letters);
            let (starts, ends) = anchors(&quad, survey, term);
            let (in_order, adjacent) = quad.in_order(starts);
            let literal = adjacent & ends;
            let in_order = if term.kind == Kind::Fuzzy { in_order } else { literal };
            let (mut near, mut run_together, mut spare, mut alike) = (literal.none(), 0, 0, 0);
            if reach != Default::default() {
                let Words { separators: free, breaks } = quad.words(&survey.classes);
                for (edits, edges) in [(reach.anywhere, quad.gaps()), (reach.whole_word, breaks)] {
                    let Some(edits) = edits else { continue };
                    let ends = quad.near(Tolerance { edits, swaps: term.swaps, starts: edges, free });
                    (near, run_together) = (near | ends[edits] & edges, run_together | quad.slots(ends[0]));
                    self.candidates |= quad.slots(ends[edits]);
                }
                spare = if reach.spare_letter { quad.slots(quad.in_order_but_one()) } else { 0 };
                let unseparated = if reach.by_ear { quad.slots(quad.bytes) & !quad.slots(free) } else { 0 };
                for slot in
                    members(unseparated).filter(|&slot| tray.line(slot).is_some_and(|line| term.sounds_like(line)))
                {
                    alike |= 1 << slot;
                }
            }
            let matches = quad.slots(in_order | near) | spare | alike;
            (self.matches, self.candidates) = (self.matches | matches, self.candidates | matches);
            if let Some(budget) = budget.filter(|_| matches != 0) {
                quad.store(literal, &mut self.literal);
                quad.store(near, &mut self.near);
                // A line with the letters side by side is priced by them, or as an abbreviation.
                let others = !quad.slots(literal);
                self.grades.near |= quad.slots(near) & others;
                self.grades.sounds_alike |= alike & others;
                self.grades.run_together |= run_together & others;
                self.grades.spare_letter |= spare & !quad.slots(in_order);
                self.grades.add(&quad, survey, term, (literal, quad.slots(in_order) & others), places, budget);
            }
        }
    }

    /// Fills in all of `clues` but the shape, for a match in a tray of `width`.
    #[inline(always)]
    pub fn explain(&self, slot: usize, width: usize, places: &Places, clues: &mut Clues) {
        let (grades, has) = (&self.grades, |slots: u32| slots >> slot & 1 == 1);
        clues.clear();
        push_places(&self.literal[..width], slot, &mut clues.literal);
        if has(grades.near) {
            push_places(&self.near[..width], slot, &mut clues.near);
        }
        (clues.in_order, clues.spare_letter) = (has(grades.scattered), has(grades.spare_letter));
        clues.sounds_alike = has(grades.sounds_alike);
        clues.scatter =
            Some(Scatter { in_name: has(grades.scattered_in_name), follows_words: has(grades.scattered_by_words) });
        if has(grades.abbreviated) {
            let [.., inside_word] = places.least_costs().1;
            clues.abbreviation_floor =
                floors::ABBREVIATION + if has(grades.abbreviated_to_break) { 0 } else { inside_word };
        }
    }
}

/// Where the kind of `term` lets a match start and end.
#[inline(always)]
fn anchors<V: Vector, const N: usize>(quad: &Quad<V, N>, survey: &Survey, term: &Term) -> (Set<V, N>, Set<V, N>) {
    let gaps = quad.gaps();
    if matches!(term.kind, Kind::Fuzzy | Kind::Exact) {
        return (gaps, gaps);
    }
    let Words { separators, breaks } = quad.words(&survey.classes);
    // Anchors pass over the blanks at a line's ends, unless the term has its own there.
    let blanks = quad.set(&survey.blanks, 0) | quad.set(&survey.blanks, 1);
    let (solid, letters) = (quad.bytes.without(blanks), &term.needle.letters);
    let is_blank = |letter: Option<&char>| letter.is_some_and(|letter| letter.is_whitespace());
    let first = if is_blank(letters.first()) { quad.first } else { quad.first.slide(blanks) };
    let last = if is_blank(letters.last()) { quad.end() } else { solid.next().without(solid.backwards()) };
    match term.kind {
        Kind::Fuzzy | Kind::Exact => (gaps, gaps),
        Kind::WordStart => (breaks, gaps),
        Kind::Unbroken => (breaks, breaks),
        Kind::Word => (separators.next() | quad.first, separators | quad.end()),
        Kind::Prefix => (first, gaps),
        Kind::Suffix => (gaps, last),
        Kind::Equal => (first, last),
    }
}
