//! Matches a term one letter at a time. It takes any line and any term, and is the reference for the faster ways.

use super::{MAX_ENDS, NearEnd, NearQuota, TermMatch, Verdict};
use crate::asearch::AutomatonState;
use crate::search::query::{Start, Term, TermKind};
use crate::text::{Class, Text};

/// Whether `text` has `term`, negated or not. Says where in `found`.
pub fn find(term: &Term, text: &impl Text, state: &mut AutomatonState, found: &mut TermMatch) -> Verdict {
    found.clear();
    let needle = &term.needle;
    if needle.in_order(text, 0) {
        let is_anchored = anchor_test(term, text);
        found.literal.extend(needle.literal_ends(text).filter(|&end| is_anchored(end)).take(MAX_ENDS));
        found.in_order = term.kind == TermKind::Fuzzy;
    }

    let mut is_candidate = false;
    if term.tolerance.edits() > 0 {
        // Each edit accounts for one letter at most, and counting is far cheaper than an automaton.
        let needed = needle.len().saturating_sub(term.tolerance.edits());
        let shared = (0..text.len()).filter(|&at| needle.letters.contains(&text.letter(at)));
        if shared.take(needed).count() == needed {
            for start in Start::ALL {
                is_candidate |= find_near(term, text, start, state, &mut found.near);
            }
        }
        found.spare_letter = term.tolerance.spare_letter && needle.in_order_but_one(text);
        found.sounds_alike = text.ascii().is_some_and(|line| term.sounds_like(line));
        found.drop_needless(has_literal_at_word(term, text, found));
    }
    found.verdict(is_candidate)
}

pub(super) fn has_literal_at_word(term: &Term, text: &impl Text, found: &TermMatch) -> bool {
    found.literal.iter().any(|&end| text.breaks_at(end - term.needle.len()))
}

/// Tells whether the literal that ends at a position is where the kind of `term` wants it.
pub(super) fn anchor_test(term: &Term, text: &impl Text) -> impl Fn(usize) -> bool {
    let letters = &term.needle.letters;
    let len = text.len();
    // Anchors pass over the blanks at a line's ends, unless the term has its own there.
    let is_blank = |&at: &usize| text.letter(at).is_whitespace();
    let skips_blanks = |letter: Option<&char>| !letter.is_some_and(|letter| letter.is_whitespace());
    let first = if skips_blanks(letters.first()) { (0..len).take_while(is_blank).count() } else { 0 };
    let last = len - if skips_blanks(letters.last()) { (0..len).rev().take_while(is_blank).count() } else { 0 };
    let ends_word = move |at: Option<usize>| at.is_none_or(|at| at == len || text.class(at) == Class::Separator);
    move |end| {
        let start = end - letters.len();
        match term.kind {
            TermKind::Fuzzy | TermKind::Exact => true,
            TermKind::Word => ends_word(start.checked_sub(1)) && ends_word(Some(end)),
            TermKind::Prefix => start == first,
            TermKind::Suffix => end == last,
            TermKind::Equal => start == first && end == last,
        }
    }
}

/// Adds the ends of the near matches from `start`. Returns whether the line is a candidate.
fn find_near(term: &Term, text: &impl Text, start: Start, state: &mut AutomatonState, ends: &mut Vec<NearEnd>) -> bool {
    let Some(automaton) = &term.automata[start as usize] else { return false };
    let limit = term.tolerance.near[start as usize];
    let mut quota = NearQuota::UNUSED;
    let mut is_candidate = false;
    state.reset(automaton);
    for end in 1..=text.len() {
        state.step(automaton, text.letter(end - 1), text.class(end - 1) == Class::Separator);
        let is_break = text.breaks_at(end);
        if is_break || start == Start::Anywhere {
            automaton.restart(&mut state.state);
        }
        if let Some(edits) = automaton.edits(&state.state) {
            is_candidate = true;
            let near = NearEnd { end, start, edits };
            if limit.allows(edits, is_break) && quota.admits(near, is_break) {
                ends.push(near);
            }
        }
    }
    is_candidate
}
