//! Which automata a term needs. Batches, long lines and the prefilter all match terms through these functions, which
//! return the positions at which matches end.

use crate::asearch::{EndsByEdits, NearSearch, Positions, Scan, WordEdges};
use crate::search::query::{Start, Term, TermKind};

/// The matches without typos that begin at `starts`.
#[derive(Clone, Copy)]
pub struct TypoFreeEnds<S> {
    pub literal: S,
    /// Empty unless the term is fuzzy.
    pub in_order: S,
}

#[inline(always)]
pub fn typo_free<S: Scan>(scan: &S, term: &Term, starts: S::Set) -> TypoFreeEnds<S::Set> {
    let none = starts.none();
    if term.kind != TermKind::Fuzzy {
        return TypoFreeEnds { literal: scan.literal(starts), in_order: none };
    }
    let in_order = scan.in_order(starts);
    TypoFreeEnds { literal: if scan.is_dead(in_order) { none } else { scan.literal(starts) }, in_order }
}

/// The near matches from one kind of start.
#[derive(Clone, Copy)]
pub struct NearEnds<S> {
    /// By the most edits, within the term's tolerance.
    pub by_edits: EndsByEdits<S>,
    /// With any number of edits.
    pub all: S,
    /// Also those that stop inside a word, which more letters may finish.
    pub candidates: S,
}

/// None if the term's tolerance allows no match from `start`.
#[inline(always)]
pub fn near<S: Scan>(scan: &S, term: &Term, start: Start, words: WordEdges<S::Set>) -> Option<NearEnds<S::Set>> {
    let limit = term.tolerance.near[start as usize];
    if limit.most() == 0 {
        return None;
    }
    let starts = if start == Start::AtWord { words.breaks } else { scan.gaps() };
    let rows = scan.near(NearSearch { edits: limit.most(), swaps: term.swaps, starts, free: words.separators });
    let mut ends = NearEnds { by_edits: rows, all: starts.none(), candidates: starts.none() };
    for (edits, row) in ends.by_edits.iter_mut().enumerate() {
        ends.candidates = ends.candidates | *row;
        if !limit.allows(edits, false) {
            *row = *row & words.breaks;
        }
        ends.all = ends.all | *row;
    }
    Some(ends)
}
