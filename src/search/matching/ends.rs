//! Which automata a term needs. Batches, long lines and the prefilter all match terms through this.

use crate::asearch::{EndsByEdits, MAX_SCAN_EDITS, NearSearch, Positions, Scan, WordEdges};
use crate::search::query::{Start, Term, TermKind};

/// The positions at which each way of matching a term ends.
#[derive(Clone, Copy)]
pub struct TermEnds<S> {
    pub literal: S,
    /// Empty unless the term is fuzzy.
    pub in_order: S,
    /// By [`Start`] and by the most edits, within the term's tolerance.
    pub near: [EndsByEdits<S>; 2],
    /// Also the near matches that stop inside a word, which more letters may finish.
    pub candidates: S,
    pub spare_letter: S,
}

impl<S: Positions> TermEnds<S> {
    /// The near matches from `start` with any number of edits.
    #[inline(always)]
    pub fn near_from(&self, start: Start) -> S {
        let [none, one, two, three] = self.near[start as usize];
        none | one | two | three
    }

    #[inline(always)]
    pub fn all(&self) -> S {
        self.literal
            | self.in_order
            | self.near_from(Start::AtWord)
            | self.near_from(Start::Anywhere)
            | self.spare_letter
    }
}

/// Finds `term`. A literal may begin only at `starts`, and `words` are looked at only for typos.
#[inline(always)]
pub fn find<S: Scan>(scan: &S, term: &Term, starts: S::Set, words: WordEdges<S::Set>) -> TermEnds<S::Set> {
    let none = starts.none();
    let mut ends =
        TermEnds { literal: none, in_order: none, near: [[none; _]; _], candidates: none, spare_letter: none };
    if term.kind == TermKind::Fuzzy {
        ends.in_order = scan.in_order(starts);
    }
    if term.kind != TermKind::Fuzzy || !scan.is_dead(ends.in_order) {
        ends.literal = scan.literal(starts);
    }
    for start in Start::ALL {
        let limit = term.tolerance.near[start as usize];
        if limit.most() == 0 {
            continue;
        }
        let starts = if start == Start::AtWord { words.breaks } else { scan.gaps() };
        let rows = scan.near(NearSearch { edits: limit.most(), swaps: term.swaps, starts, free: words.separators });
        for edits in 0..=MAX_SCAN_EDITS {
            ends.candidates = ends.candidates | rows[edits];
            let is_anywhere = limit.allows(edits, false);
            ends.near[start as usize][edits] = if is_anywhere { rows[edits] } else { rows[edits] & words.breaks };
        }
    }
    if term.tolerance.spare_letter {
        ends.spare_letter = scan.in_order_but_one();
    }
    ends
}
