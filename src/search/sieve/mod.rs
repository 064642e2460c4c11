//! The fast path: judges short ASCII lines in bulk, with vector instructions.
//!
//! Beside the verdicts it finds a floor under each match's cost, so that a match which cannot be
//! among the best is only counted.

mod grades;
mod rack;
mod sighting;

pub use self::rack::Rack;

use self::grades::Floors;
use self::sighting::Sighting;
use super::fuzzy::{Clause, Kind, Term};
use super::judge::EDIT_COST;
use super::options::Mode;
use super::plan::{Near, Plan};
use super::price::{Clues, Cost, Places, Pricer, Shape};
use crate::asearch::{Bundle, Key, MAX_SCAN_EDITS, MAX_WORDS, Plane, SLOTS, Tolerance, Tray, after_last};
use crate::text::AsciiText;
use crate::vector::Vector;

/// The verdicts on a rack, one bit for each slot.
#[derive(Default)]
pub struct Sifted {
    pub matches: u32,
    pub candidates: u32,
    /// The matches whose floor is within the budget.
    pub affordable: u32,
    pub floors: [Cost; SLOTS],
}

/// What is known of a tray's lines, whatever the term.
struct Survey {
    measured: [Plane; MAX_WORDS],
    classes: [Plane; 3 * MAX_WORDS],
    /// The sets of `/` and `.`.
    marks: [Plane; 2 * MAX_WORDS],
    /// The sets of the control characters that are blanks, and of the space.
    blanks: [Plane; 2 * MAX_WORDS],
}

pub struct Sieve<'a> {
    plan: &'a Plan,
    places: &'a Places,
    survey: Box<Survey>,
    /// The sets of the letters of a substring.
    letters: Vec<Plane>,
    /// One for each term.
    sightings: Vec<Sighting>,
    clues: Clues,
    pricer: Pricer,
}

impl<'a> Sieve<'a> {
    /// None for a plan that is beyond it.
    pub fn new(plan: &'a Plan, places: &'a Places) -> Option<Self> {
        let (sightings, letters) = match plan {
            Plan::Terms(clauses) if clauses.iter().flatten().all(Term::is_scannable) => {
                (clauses.iter().flatten().map(|_| Sighting::default()).collect(), Vec::new())
            }
            Plan::Near(near) if near.mode == Mode::Substring && near.edits <= MAX_SCAN_EDITS => {
                (Vec::new(), vec![[0; SLOTS]; MAX_WORDS * near.needle.len()])
            }
            _ => return None,
        };
        let survey =
            Box::new(Survey { measured: [[0; _]; _], classes: [[0; _]; _], marks: [[0; _]; _], blanks: [[0; _]; _] });
        Some(Self { plan, places, survey, letters, sightings, clues: Clues::default(), pricer: Pricer::default() })
    }

    /// Judges the lines of `rack`. A match may then be priced, if there is a `budget` for it.
    #[inline(always)]
    pub fn sift<V: Vector>(&mut self, vector: V, rack: &Rack, budget: Option<Cost>) -> Sifted {
        let mut sifted = match rack.width {
            1 => vector.apart(
                #[inline(always)]
                || self.sift_tray(rack.tray::<V, 1>(vector), budget),
            ),
            2 => vector.apart(
                #[inline(always)]
                || self.sift_tray(rack.tray::<V, 2>(vector), budget),
            ),
            _ => vector.apart(
                #[inline(always)]
                || self.sift_tray(rack.tray::<V, MAX_WORDS>(vector), budget),
            ),
        };
        let filled = u32::MAX >> (SLOTS - rack.count);
        (sifted.matches, sifted.candidates) = (sifted.matches & filled, sifted.candidates & filled);
        if let Some(budget) = budget {
            for (slot, &floor) in sifted.floors.iter().enumerate() {
                sifted.affordable |= if floor <= budget { sifted.matches & 1 << slot } else { 0 };
            }
        }
        sifted
    }

    #[inline(always)]
    fn sift_tray<V: Vector, const N: usize>(&mut self, tray: Tray<V, N>, budget: Option<Cost>) -> Sifted {
        tray.measure(&mut self.survey.measured);
        match self.plan {
            Plan::Terms(clauses) => self.sift_terms(tray, clauses, budget),
            Plan::Near(near) => self.sift_substring(tray, near),
            Plan::Loose(_) | Plan::Regex(_) => Sifted::default(),
        }
    }

    #[inline(always)]
    fn sift_substring<V: Vector, const N: usize>(&mut self, tray: Tray<V, N>, near: &Near) -> Sifted {
        let letters = &mut self.letters[..N * near.needle.len()];
        tray.find(&near.needle.keys, letters);
        let mut within = [0; MAX_SCAN_EDITS + 1];
        for number in 0..tray.bundles() {
            let bundle = Bundle::<V, N>::new(tray.vector, number, &self.survey.measured, letters);
            let ends = bundle.near(Tolerance {
                edits: near.edits,
                swaps: near.pattern.swaps,
                starts: bundle.gaps(),
                free: bundle.first.none(),
            });
            for (slots, ends) in within.iter_mut().zip(ends) {
                *slots |= bundle.slots(ends);
            }
        }
        let mut floors = Floors::above(Cost::MAX);
        for (&slots, edits) in within.iter().zip(0..) {
            floors.lower(slots, edits * EDIT_COST);
        }
        Sifted { matches: within[near.edits], candidates: within[near.edits], affordable: 0, floors: floors.0 }
    }

    #[inline(always)]
    fn sift_terms<V: Vector, const N: usize>(
        &mut self,
        tray: Tray<V, N>,
        clauses: &[Clause],
        budget: Option<Cost>,
    ) -> Sifted {
        let any_term = |test: fn(&Term) -> bool| clauses.iter().flatten().any(test);
        if budget.is_some()
            || any_term(|term| {
                term.reach != Default::default() || matches!(term.kind, Kind::Word | Kind::WordStart | Kind::Unbroken)
            })
        {
            tray.find_between(&Tray::<V, N>::CLASSES, &mut self.survey.classes);
        }
        if any_term(|term| matches!(term.kind, Kind::Prefix | Kind::Suffix | Kind::Equal)) {
            tray.find_between(&[(b'\t', b'\r'), (b' ', b' ')], &mut self.survey.blanks);
        }
        if budget.is_some() {
            tray.find(&[Key::exact(b'/'), Key::exact(b'.')], &mut self.survey.marks);
        }

        let mut sifted = Sifted { matches: u32::MAX, candidates: u32::MAX, ..Sifted::default() };
        let mut sightings = self.sightings.iter_mut();
        for clause in clauses {
            let (mut matches, mut candidates, mut floors) = (0, 0, Floors::above(budget.unwrap_or(0)));
            for (term, sighting) in clause.iter().zip(&mut sightings) {
                sighting.look(tray, &self.survey, term, self.places, budget.filter(|_| !term.negated));
                matches |= if term.negated { !sighting.matches } else { sighting.matches };
                candidates |= if term.negated { !sighting.matches } else { sighting.candidates };
                match budget {
                    Some(Cost::MAX) | None => floors.lower(u32::MAX, 0),
                    Some(_) if term.negated => floors.lower(!sighting.matches, 0),
                    Some(_) => sighting.grades.lower(&mut floors, term, self.places),
                }
            }
            (sifted.matches, sifted.candidates) = (sifted.matches & matches, sifted.candidates & candidates);
            if sifted.candidates == 0 {
                break;
            }
            sifted.floors.iter_mut().zip(floors.0).for_each(|(total, floor)| *total = total.wrapping_add(floor));
        }
        sifted
    }

    /// The cost of a match in the rack sifted last. Beyond the budget, it may be given as higher still.
    #[inline(always)]
    pub fn price(&mut self, rack: &Rack, slot: usize, floor: Cost) -> Cost {
        let Plan::Terms(clauses) = self.plan else { return floor };
        let (bytes, width) = (rack.line(slot), rack.width);
        let (slashes, dots) = (&self.survey.marks[..width], &self.survey.marks[width..2 * width]);
        let shape = Shape::find(
            bytes.len(),
            #[inline(always)]
            |mark, end| after_last(if mark == b'/' { slashes } else { dots }, slot, end),
        );

        let (mut cost, mut sightings): (Cost, _) = (0, self.sightings.iter());
        for clause in clauses {
            let mut cheapest = None;
            for (term, sighting) in clause
                .iter()
                .zip(&mut sightings)
                .filter(|(term, sighting)| !term.negated && sighting.matches >> slot & 1 == 1)
            {
                sighting.explain(slot, width, self.places, &mut self.clues);
                self.clues.shape = shape;
                let text = AsciiText { bytes, fold_case: term.needle.folding.case };
                cheapest =
                    Some(self.pricer.price(term, &text, &self.clues, self.places).min(cheapest.unwrap_or(Cost::MAX)));
            }
            cost = cost.saturating_add(cheapest.unwrap_or(0));
        }
        cost
    }
}
