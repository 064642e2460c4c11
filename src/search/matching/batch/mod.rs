//! The fast path: matches short ASCII lines 32 at a time, with vector instructions.
//!
//! Lines wait in a [`LineBuffer`] until it is full. Each answer is a `u32` with one bit for each slot of the buffer.

mod buffer;
mod term;

pub use self::buffer::LineBuffer;
pub use self::term::TermScan;
use crate::asearch::{Batch, LaneScan, MAX_SCAN_EDITS, MAX_WORDS, NearSearch, Plane, Positions, Scan};
use crate::search::query::{EditPattern, Mode, Plan, Scope, Term, TermKind, Terms, Variant};
use crate::simd::Vector;

/// The verdicts on a batch.
#[derive(Clone, Copy, Default)]
pub struct BatchVerdicts {
    pub matches: u32,
    /// The matches that need no typo.
    pub typo_free: u32,
    /// The matches, and the lines that a longer query may match.
    pub candidates: u32,
}

/// The sets of a batch's bytes that do not depend on the term.
#[derive(Default)]
pub struct ByteSets {
    /// The bytes that each line has.
    pub extent: [Plane; MAX_WORDS],
    /// The sets of [`Batch::CLASSES`].
    pub classes: [Plane; 3 * MAX_WORDS],
    /// The sets of the control characters that are blanks, and of the space.
    blanks: [Plane; 2 * MAX_WORDS],
}

/// Its memory is reused.
pub struct BatchMatcher {
    pub bytes: Box<ByteSets>,
    /// One for each term of the plan, in order.
    pub terms: Vec<TermScan>,
    /// The sets of the letters of a substring.
    letters: Vec<Plane>,
}

impl BatchMatcher {
    /// None for a plan that is beyond it.
    pub fn new(plan: &Plan) -> Option<Self> {
        let terms = match plan {
            _ if plan.scope() == Scope::NonAscii => return None,
            Plan::Terms(terms) if terms.all().all(Term::is_scannable) => terms.all().map(TermScan::new).collect(),
            Plan::Near(near)
                if near.mode == Mode::Substring && near.edits <= MAX_SCAN_EDITS && !near.protects_digits =>
            {
                Vec::new()
            }
            _ => return None,
        };
        Some(Self { bytes: Box::default(), terms, letters: Vec::new() })
    }

    /// For each number of edits, the lines that hold the substring `near` with no more.
    #[inline(always)]
    pub fn match_substring<V: Vector, const N: usize>(
        &mut self,
        batch: Batch<V, N>,
        near: &EditPattern,
    ) -> [u32; MAX_SCAN_EDITS + 1] {
        batch.measure(&mut self.bytes.extent);
        self.letters.resize(MAX_WORDS * near.needle.len(), [0; _]);
        let letters = &mut self.letters[..N * near.needle.len()];
        batch.find(&near.needle.keys, letters);
        let mut within = [0; _];
        for number in 0..batch.scan_count() {
            let scan = LaneScan::<V, N>::new(batch.vector, number, &self.bytes.extent, letters);
            let starts = scan.gaps();
            let search = NearSearch { edits: near.edits, swaps: near.pattern.swaps, starts, free: starts.none() };
            for (slots, ends) in within.iter_mut().zip(scan.near(search)) {
                *slots |= scan.slots(ends);
            }
        }
        within
    }

    /// Matches `terms`. With `keeps_ends`, each [`TermScan`] can then tell where.
    #[inline(always)]
    pub fn match_terms<V: Vector, const N: usize>(
        &mut self,
        batch: Batch<V, N>,
        terms: &Terms,
        keeps_ends: bool,
    ) -> BatchVerdicts {
        batch.measure(&mut self.bytes.extent);
        if keeps_ends || terms.all().any(|term| term.tolerance.edits() > 0 || term.kind == TermKind::Word) {
            batch.find_between(&Batch::<V, N>::CLASSES, &mut self.bytes.classes);
        }
        if terms.all().any(|term| matches!(term.kind, TermKind::Prefix | TermKind::Suffix | TermKind::Equal)) {
            batch.find_between(&[(b'\t', b'\r'), (b' ', b' ')], &mut self.bytes.blanks);
        }

        let filled = batch.filled();
        let mut all = BatchVerdicts { matches: filled, typo_free: filled, candidates: filled };
        let mut scans = self.terms.iter_mut();
        for clause in &terms.clauses {
            let mut any = BatchVerdicts::default();
            for (term, scan) in clause.iter().zip(&mut scans) {
                batch.vector.out_of_line(
                    #[inline(always)]
                    || scan.find(batch, &self.bytes, term, keeps_ends && !term.negated),
                );
                if term.negated {
                    any.matches |= !scan.matches;
                    any.typo_free |= !scan.matches;
                } else {
                    any.matches |= scan.matches;
                    any.typo_free |= if term.variant == Variant::AsTyped { scan.literal | scan.in_order } else { 0 };
                    any.candidates |= scan.candidates;
                }
            }
            all.matches &= any.matches;
            all.typo_free &= any.typo_free;
            all.candidates &= any.candidates | any.matches;
            if all.candidates == 0 {
                break;
            }
        }
        all
    }
}
