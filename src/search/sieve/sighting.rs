//! What the lines of a tray have of one term. The twin of [`crate::search::fuzzy::plain`].

use super::Survey;
use super::grades::Grades;
use crate::asearch::{
    Bundle, MAX_WORDS, Plane, Set, Tolerance, Tray, Words, after_last, first_place, members, push_places,
};
use crate::search::fuzzy::{Kind, Term};
use crate::search::price::{Clues, Cost, Places, Scatter, floors};
use crate::vector::Vector;

/// A `u32` has one bit for each slot.
#[derive(Default)]
pub struct Sighting {
    pub matches: u32,
    pub candidates: u32,
    pub grades: Grades,
    /// The sets of the term's letters.
    letters: Vec<Plane>,
    /// The ends of matches, for pricing.
    in_order: [Plane; MAX_WORDS],
    literal: [Plane; MAX_WORDS],
    near: [Plane; MAX_WORDS],
}

impl Sighting {
    /// Looks for `term`, negated or not. With a `budget`, grades the matches.
    #[inline(always)]
    pub(super) fn look<V: Vector, const N: usize>(
        &mut self,
        tray: Tray<V, N>,
        survey: &Survey,
        term: &Term,
        places: &Places,
        budget: Option<Cost>,
    ) {
        (self.matches, self.candidates, self.grades) = Default::default();
        let reach = term.reach;
        self.letters.resize(MAX_WORDS * term.needle.len(), [0; _]);
        let letters = &mut self.letters[..N * term.needle.len()];
        tray.find(&term.needle.keys, letters);
        for number in 0..tray.bundles() {
            let bundle = Bundle::<V, N>::new(tray.vector, number, &survey.measured, letters);
            let (starts, ends) = anchors(&bundle, survey, term);
            let (in_order, adjacent) = bundle.in_order(starts);
            let literal = adjacent & ends;
            let in_order = if term.kind == Kind::Fuzzy { in_order } else { literal };
            let (mut near, mut run_together, mut spare, mut alike) = (literal.none(), 0, 0, 0);
            if reach != Default::default() {
                let Words { separators: free, breaks } = bundle.words(&survey.classes);
                for (edits, edges) in [(reach.anywhere, bundle.gaps()), (reach.whole_word, breaks)] {
                    let Some(edits) = edits else { continue };
                    let ends = bundle.near(Tolerance { edits, swaps: term.swaps, starts: edges, free });
                    (near, run_together) = (near | ends[edits] & edges, run_together | bundle.slots(ends[0]));
                    self.candidates |= bundle.slots(ends[edits]);
                }
                spare = if reach.spare_letter { bundle.slots(bundle.in_order_but_one()) } else { 0 };
                let unseparated = if reach.by_ear { bundle.slots(bundle.bytes) & !bundle.slots(free) } else { 0 };
                for slot in
                    members(unseparated).filter(|&slot| tray.line(slot).is_some_and(|line| term.sounds_like(line)))
                {
                    alike |= 1 << slot;
                }
            }
            let matches = bundle.slots(in_order | near) | spare | alike;
            (self.matches, self.candidates) = (self.matches | matches, self.candidates | matches);
            if let Some(budget) = budget.filter(|_| matches != 0) {
                bundle.store(in_order, &mut self.in_order);
                bundle.store(literal, &mut self.literal);
                bundle.store(near, &mut self.near);
                // A line with the letters side by side is priced by them, or as an abbreviation.
                let others = !bundle.slots(literal);
                self.grades.near |= bundle.slots(near) & others;
                self.grades.sounds_alike |= alike & others;
                self.grades.run_together |= run_together & others;
                self.grades.spare_letter |= spare & !bundle.slots(in_order);
                self.grades.add(&bundle, survey, term, (literal, bundle.slots(in_order) & others), places, budget);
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
        let rough = has(grades.scattered_widely).then(|| {
            let (len, end) = (self.letters.len() / MAX_WORDS, first_place(&self.in_order[..width], slot));
            Scatter::rough(len, end, |letter, end| after_last(&self.letters[letter * width..][..width], slot, end) - 1)
        });
        clues.scatter = Some(Scatter {
            in_name: has(grades.scattered_in_name),
            follows_words: has(grades.scattered_by_words),
            rough,
        });
        if has(grades.abbreviated) {
            let [.., inside_word] = places.least_costs().1;
            clues.abbreviation_floor =
                floors::ABBREVIATION + if has(grades.abbreviated_to_break) { 0 } else { inside_word };
        }
    }
}

/// Where the kind of `term` lets a match start and end.
#[inline(always)]
fn anchors<V: Vector, const N: usize>(bundle: &Bundle<V, N>, survey: &Survey, term: &Term) -> (Set<V, N>, Set<V, N>) {
    let gaps = bundle.gaps();
    if matches!(term.kind, Kind::Fuzzy | Kind::Exact) {
        return (gaps, gaps);
    }
    let Words { separators, breaks } = bundle.words(&survey.classes);
    // Anchors pass over the blanks at a line's ends, unless the term has its own there.
    let blanks = bundle.set(&survey.blanks, 0) | bundle.set(&survey.blanks, 1);
    let (solid, letters) = (bundle.bytes.without(blanks), &term.needle.letters);
    let is_blank = |letter: Option<&char>| letter.is_some_and(|letter| letter.is_whitespace());
    let first = if is_blank(letters.first()) { bundle.first } else { bundle.first.slide(blanks) };
    let last = if is_blank(letters.last()) { bundle.end() } else { solid.next().without(solid.backwards()) };
    match term.kind {
        Kind::Fuzzy | Kind::Exact => (gaps, gaps),
        Kind::WordStart => (breaks, gaps),
        Kind::Unbroken => (breaks, breaks),
        Kind::Word => (separators.next() | bundle.first, separators | bundle.end()),
        Kind::Prefix => (first, gaps),
        Kind::Suffix => (gaps, last),
        Kind::Equal => (first, last),
    }
}
