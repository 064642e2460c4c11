//! Tests a term one letter at a time. It takes any line, and is the twin of the faster ways.

use crate::asearch::{Automaton, AutomatonState};
use crate::search::query::plan::Verdict;
use crate::search::query::{Term, TermKind};
use crate::search::scoring::{PathShape, TermMatch, floors};
use crate::text::{Class, Text};

/// A line of megabytes is priced by its first matches.
pub(super) const MAX_PLACES: usize = 1024;

/// Whether `text` has `term`, negated or not, and where.
pub fn look(term: &Term, text: &impl Text, run: &mut AutomatonState, found_in: &mut TermMatch) -> Verdict {
    found_in.clear();
    let needle = &term.needle;
    let in_order = needle.in_order(text, 0);
    if in_order {
        let fits = fitting(term, text);
        found_in.literal.extend(needle.literal_ends(text).filter(|&end| fits(end)).take(MAX_PLACES));
    }
    found_in.in_order = in_order && term.kind == TermKind::Fuzzy;
    if found_in.in_order && needle.len() > 1 {
        found_in.abbreviation_floor = floors::ABBREVIATION;
    }

    let mut is_candidate = false;
    if found_in.literal.is_empty() {
        // Each edit accounts for one letter at most, and counting is far cheaper than an automaton.
        let needed = needle.len().saturating_sub(term.reach.edits());
        let shared = (0..text.len()).filter(|&at| needle.letters.contains(&text.letter(at)));
        let may_be_near =
            term.reach != Default::default() && text.len() >= needed && shared.take(needed).count() == needed;
        let [anywhere, whole_word] =
            term.automata.each_ref().map(|automaton| automaton.as_ref().filter(|_| may_be_near));
        if let Some(automaton) = anywhere {
            near_ends(automaton, text, false, run, &mut found_in.near);
        }
        if let Some(automaton) = whole_word {
            is_candidate = near_ends(automaton, text, true, run, &mut found_in.near);
        }
        found_in.near.sort_unstable();
        found_in.near.dedup();
        found_in.spare_letter = term.reach.spare_letter && needle.in_order_but_one(text);
        found_in.sounds_alike = text.ascii().is_some_and(|line| term.sounds_like(line));
    }

    if found_in.is_empty() {
        return if is_candidate { Verdict::Candidate } else { Verdict::No };
    }
    found_in.shape = PathShape::of(text);
    Verdict::Match
}

/// Whether the literal that ends at a place is where the kind of `term` wants it.
pub(super) fn fitting(term: &Term, text: &impl Text) -> impl Fn(usize) -> bool {
    let (letters, len) = (&term.needle.letters, text.len());
    // Anchors pass over the blanks at a line's ends, unless the term has its own there.
    let blank = |&at: &usize| text.letter(at).is_whitespace();
    let padded = |letter: Option<&char>| !letter.is_some_and(|letter| letter.is_whitespace());
    let first = if padded(letters.first()) { (0..len).take_while(blank).count() } else { 0 };
    let last = len - if padded(letters.last()) { (0..len).rev().take_while(blank).count() } else { 0 };
    let apart = move |at: Option<usize>| at.is_none_or(|at| at == len || text.class(at) == Class::Separator);
    move |end| {
        let start = end - letters.len();
        match term.kind {
            TermKind::Fuzzy | TermKind::Exact => true,
            TermKind::WordStart => text.breaks_at(start),
            TermKind::Unbroken => text.breaks_at(start) && text.breaks_at(end),
            TermKind::Word => apart(start.checked_sub(1)) && apart(Some(end)),
            TermKind::Prefix => start == first,
            TermKind::Suffix => end == last,
            TermKind::Equal => start == first && end == last,
        }
    }
}

/// Adds the ends of the near matches. Returns whether any was found, were it to end inside a word.
fn near_ends(
    automaton: &Automaton,
    text: &impl Text,
    whole_word: bool,
    run: &mut AutomatonState,
    ends: &mut Vec<usize>,
) -> bool {
    let (mut found, most) = (false, ends.len() + MAX_PLACES);
    run.reset(automaton);
    for at in 0..text.len() {
        run.step(automaton, text.letter(at), text.class(at) == Class::Separator);
        let at_edge = !whole_word || text.breaks_at(at + 1);
        if at_edge {
            automaton.restart(&mut run.state);
        }
        if automaton.edits(&run.state).is_some() {
            found = true;
            ends.extend(at_edge.then_some(at + 1));
            if ends.len() == most {
                break;
            }
        }
    }
    found
}
