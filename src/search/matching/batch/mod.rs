//! The fast path: judges short ASCII lines in bulk, with vector instructions.
//!
//! Beside the verdicts it finds a floor under each match's cost, so that a match which cannot be
//! among the best is only counted.

mod buffer;
mod classes;
mod term;

pub use self::buffer::LineBuffer;

use self::classes::LowerBounds;
use self::term::TermScan;
use crate::asearch::{
    Batch, LaneScan, MAX_SCAN_EDITS, MAX_WORDS, NearSearch, NeedleByte, Plane, Positions, SLOTS, Scan, after_last,
};
use crate::search::query::options::Mode;
use crate::search::query::plan::{EditPattern, Plan};
use crate::search::query::{Clause, Term, TermKind};
use crate::search::scoring::line::EDIT_COST;
use crate::search::scoring::{Cost, PathShape, PositionCosts, TermMatch, TermScorer};
use crate::simd::Vector;
use crate::text::AsciiText;

/// The verdicts on a buffer, one bit for each slot.
#[derive(Default)]
pub struct BatchResult {
    pub matches: u32,
    pub candidates: u32,
    /// The matches whose floor is within the budget.
    pub affordable: u32,
    pub floors: [Cost; SLOTS],
}

/// What is known of a batch's lines, whatever the term.
struct CharClasses {
    measured: [Plane; MAX_WORDS],
    classes: [Plane; 3 * MAX_WORDS],
    /// The sets of `/` and `.`.
    marks: [Plane; 2 * MAX_WORDS],
    /// The sets of the control characters that are blanks, and of the space.
    blanks: [Plane; 2 * MAX_WORDS],
}

pub struct BatchMatcher<'a> {
    plan: &'a Plan,
    places: &'a PositionCosts,
    chars: Box<CharClasses>,
    /// The sets of the letters of a substring.
    letters: Vec<Plane>,
    /// One for each term.
    term_scans: Vec<TermScan>,
    found_in: TermMatch,
    term_scorer: TermScorer,
}

impl<'a> BatchMatcher<'a> {
    /// None for a plan that is beyond it.
    pub fn new(plan: &'a Plan, places: &'a PositionCosts) -> Option<Self> {
        let (term_scans, letters) = match plan {
            Plan::Terms(clauses) if clauses.iter().flatten().all(Term::is_scannable) => {
                (clauses.iter().flatten().map(|_| TermScan::default()).collect(), Vec::new())
            }
            Plan::Near(near) if near.mode == Mode::Substring && near.edits <= MAX_SCAN_EDITS => {
                (Vec::new(), vec![[0; SLOTS]; MAX_WORDS * near.needle.len()])
            }
            _ => return None,
        };
        let chars = Box::new(CharClasses {
            measured: [[0; _]; _],
            classes: [[0; _]; _],
            marks: [[0; _]; _],
            blanks: [[0; _]; _],
        });
        Some(Self {
            plan,
            places,
            chars,
            letters,
            term_scans,
            found_in: TermMatch::default(),
            term_scorer: TermScorer::default(),
        })
    }

    /// Judges the lines of `buffer`. A match may then be priced, if there is a `budget` for it.
    #[inline(always)]
    pub fn sift<V: Vector>(&mut self, vector: V, buffer: &LineBuffer, budget: Option<Cost>) -> BatchResult {
        let mut sifted = match buffer.width {
            1 => vector.out_of_line(
                #[inline(always)]
                || self.sift_tray(buffer.batch::<V, 1>(vector), budget),
            ),
            2 => vector.out_of_line(
                #[inline(always)]
                || self.sift_tray(buffer.batch::<V, 2>(vector), budget),
            ),
            _ => vector.out_of_line(
                #[inline(always)]
                || self.sift_tray(buffer.batch::<V, MAX_WORDS>(vector), budget),
            ),
        };
        let filled = u32::MAX >> (SLOTS - buffer.count);
        (sifted.matches, sifted.candidates) = (sifted.matches & filled, sifted.candidates & filled);
        if let Some(budget) = budget {
            for (slot, &floor) in sifted.floors.iter().enumerate() {
                sifted.affordable |= if floor <= budget { sifted.matches & 1 << slot } else { 0 };
            }
        }
        sifted
    }

    #[inline(always)]
    fn sift_tray<V: Vector, const N: usize>(&mut self, batch: Batch<V, N>, budget: Option<Cost>) -> BatchResult {
        batch.measure(&mut self.chars.measured);
        match self.plan {
            Plan::Terms(clauses) => self.sift_terms(batch, clauses, budget),
            Plan::Near(near) => self.sift_substring(batch, near),
            Plan::Loose(_) | Plan::Regex(_) => BatchResult::default(),
        }
    }

    #[inline(always)]
    fn sift_substring<V: Vector, const N: usize>(&mut self, batch: Batch<V, N>, near: &EditPattern) -> BatchResult {
        let letters = &mut self.letters[..N * near.needle.len()];
        batch.find(&near.needle.keys, letters);
        let mut within = [0; MAX_SCAN_EDITS + 1];
        for number in 0..batch.scan_count() {
            let scan = LaneScan::<V, N>::new(batch.vector, number, &self.chars.measured, letters);
            let ends = scan.near(NearSearch {
                edits: near.edits,
                swaps: near.pattern.swaps,
                starts: scan.gaps(),
                free: scan.first.none(),
            });
            for (slots, ends) in within.iter_mut().zip(ends) {
                *slots |= scan.slots(ends);
            }
        }
        let mut floors = LowerBounds::above(Cost::MAX);
        for (&slots, edits) in within.iter().zip(0..) {
            floors.lower(slots, edits * EDIT_COST);
        }
        BatchResult { matches: within[near.edits], candidates: within[near.edits], affordable: 0, floors: floors.0 }
    }

    #[inline(always)]
    fn sift_terms<V: Vector, const N: usize>(
        &mut self,
        batch: Batch<V, N>,
        clauses: &[Clause],
        budget: Option<Cost>,
    ) -> BatchResult {
        let any_term = |test: fn(&Term) -> bool| clauses.iter().flatten().any(test);
        if budget.is_some()
            || any_term(|term| {
                term.reach != Default::default()
                    || matches!(term.kind, TermKind::Word | TermKind::WordStart | TermKind::Unbroken)
            })
        {
            batch.find_between(&Batch::<V, N>::CLASSES, &mut self.chars.classes);
        }
        if any_term(|term| matches!(term.kind, TermKind::Prefix | TermKind::Suffix | TermKind::Equal)) {
            batch.find_between(&[(b'\t', b'\r'), (b' ', b' ')], &mut self.chars.blanks);
        }
        if budget.is_some() {
            batch.find(&[NeedleByte::exact(b'/'), NeedleByte::exact(b'.')], &mut self.chars.marks);
        }

        let mut sifted = BatchResult { matches: u32::MAX, candidates: u32::MAX, ..BatchResult::default() };
        let mut term_scans = self.term_scans.iter_mut();
        for clause in clauses {
            let (mut matches, mut candidates, mut floors) = (0, 0, LowerBounds::above(budget.unwrap_or(0)));
            for (term, term_scan) in clause.iter().zip(&mut term_scans) {
                term_scan.look(batch, &self.chars, term, self.places, budget.filter(|_| !term.negated));
                matches |= if term.negated { !term_scan.matches } else { term_scan.matches };
                candidates |= if term.negated { !term_scan.matches } else { term_scan.candidates };
                match budget {
                    Some(Cost::MAX) | None => floors.lower(u32::MAX, 0),
                    Some(_) if term.negated => floors.lower(!term_scan.matches, 0),
                    Some(_) => term_scan.classes.lower(&mut floors, term, self.places),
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

    /// The cost of a match in the buffer sifted last. Beyond the budget, it may be given as higher still.
    #[inline(always)]
    pub fn price(&mut self, buffer: &LineBuffer, slot: usize, floor: Cost) -> Cost {
        let Plan::Terms(clauses) = self.plan else { return floor };
        let (bytes, width) = (buffer.line(slot), buffer.width);
        let (slashes, dots) = (&self.chars.marks[..width], &self.chars.marks[width..2 * width]);
        let shape = PathShape::find(
            bytes.len(),
            #[inline(always)]
            |mark, end| after_last(if mark == b'/' { slashes } else { dots }, slot, end),
        );

        let (mut cost, mut term_scans): (Cost, _) = (0, self.term_scans.iter());
        for clause in clauses {
            let mut cheapest = None;
            for (term, term_scan) in clause
                .iter()
                .zip(&mut term_scans)
                .filter(|(term, term_scan)| !term.negated && term_scan.matches >> slot & 1 == 1)
            {
                term_scan.explain(slot, width, self.places, &mut self.found_in);
                self.found_in.shape = shape;
                let text = AsciiText { bytes, fold_case: term.needle.folding.case };
                cheapest = Some(
                    self.term_scorer.price(term, &text, &self.found_in, self.places).min(cheapest.unwrap_or(Cost::MAX)),
                );
            }
            cost = cost.saturating_add(cheapest.unwrap_or(0));
        }
        cost
    }
}
