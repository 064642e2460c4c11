//! Which matches with typos are listed, and so which typos are worth looking for.
//!
//! Every typo-free match is listed. A match with typos is listed if it costs at most [`max_typo_cost`]. That limit can
//! only fall as lines arrive, so a line that is over it may be forgotten, and [`widen`] need allow no typo that would
//! cost more by itself. After a perfect match there is nothing to look for.

use super::position::PositionCosts;
use super::typos;
use crate::search::query::{
    Ambiguity, Case, Clause, Cost, EditLimit, LIKELY_TYPO_COST, Options, Scope, Start, Term, TermKind, Tolerance,
    Variant, auto_limit,
};

/// How much worse than the best typo-free match one with typos may be. It is less than any typo, so `test` does not
/// list `best.rs` beside `test.rs`.
const BEHIND_TYPO_FREE: Cost = 8;
/// How much worse than the best one with typos: `recieve` lists `relieve` after `receive`, but not `deceiver`.
const BEHIND_TYPOS: Cost = 27;

/// A search with no limit yet tries these in turn. Most end at the first.
pub const STEPS: [Cost; 3] = [LIKELY_TYPO_COST, typos::LEAST_WITH_SPARE_LETTER - 1, Cost::MAX];

/// A shorter term that lacks a letter is in order in too many lines.
const SPARE_LETTER_FROM: usize = 7;
/// A shorter one sounds like too many words.
const BY_SOUND_FROM: usize = 5;

/// The most that a match with typos may cost, given the best costs so far. [`Cost::MAX`] stands for no match.
pub fn max_typo_cost(best_typo_free: Cost, best_with_typos: Cost) -> Cost {
    best_typo_free.saturating_add(BEHIND_TYPO_FREE).min(best_with_typos.saturating_add(BEHIND_TYPOS))
}

/// What is added to the cost by which a reading in another script is ranked. If the list has what was typed, that comes
/// first. If not, the reading keeps its place ahead of the lines that need typos.
pub fn reading_penalty(best_typo_free: Cost) -> Cost {
    if best_typo_free < typos::BEHIND_TYPED { typos::BEHIND_TYPED } else { 0 }
}

/// The edits that each plain term may have, if every such match is listed: under a fixed ambiguity, or if no term can
/// have a typo. None if what is listed depends on the best matches.
pub fn fixed_edits(clauses: &[Clause], options: &Options) -> Option<usize> {
    let is_as_typed = |term: &Term| with_typos(term, options, Cost::MAX) == std::slice::from_ref(term);
    match options.ambiguity {
        Ambiguity::Fixed(edits) => Some(edits),
        Ambiguity::Auto => clauses.iter().flatten().all(is_as_typed).then_some(0),
    }
}

/// `clauses` for a search that lists every match: with their variants in other languages, and up to `edits` edits in
/// each plain term.
pub fn within_edits(clauses: &[Clause], options: &Options, edits: usize, scope: Scope) -> Vec<Clause> {
    let widen_term = |term: &Term| {
        let has_variants = options.ambiguity != Ambiguity::Fixed(0);
        let variants = has_variants.then(|| term.in_other_languages(options, scope == Scope::NonAscii));
        [term.clone()].into_iter().chain(variants.into_iter().flatten()).map(|term| {
            let edits = if term.plain { edits.min(term.needle.len() - 1) } else { 0 };
            Term { yields_to_typed: term.variant.is_reading(), ..term }.with_tolerance(Tolerance::edit_distance(edits))
        })
    };
    clauses.iter().map(|clause| clause.iter().flat_map(widen_term).collect()).collect()
}

/// `clauses` with every typo and variant that may cost `max_cost` or less in the lines of `scope`.
pub fn widen(clauses: &[Clause], options: &Options, max_cost: Cost, scope: Scope) -> Vec<Clause> {
    let widen_term = |term: &Term| {
        let mut terms = with_typos(term, options, max_cost);
        for variant in term.in_other_languages(options, scope == Scope::NonAscii) {
            let Some(left) = max_cost.checked_sub(typos::variant_surcharge(variant.variant)) else { continue };
            // A last resort is too wild a guess on top of another, and sounds are those of what was typed.
            let tolerance = Tolerance { spare_letter: false, by_sound: false, ..tolerance(&variant, options, left) };
            terms.push(if variant.plain { variant.with_tolerance(tolerance) } else { variant });
        }
        terms
    };
    clauses.iter().map(|clause| clause.iter().flat_map(widen_term).collect()).collect()
}

/// `term` with the typos, and its variants in the same language, that may cost `max_cost` or less.
fn with_typos(term: &Term, options: &Options, max_cost: Cost) -> Vec<Term> {
    if !term.plain {
        return vec![term.clone()];
    }
    let has_typos = auto_limit(&term.needle.letters) > 0;
    let any_case = term.in_any_case().filter(|_| options.case == Case::Smart && has_typos);
    let mut terms = vec![term.clone()];
    terms.extend(any_case.filter(|_| typos::variant_floor(Variant::AnyCase) <= max_cost));
    // A term that ignores case finds all the typos that the typed one would.
    let widest = terms.pop().map(|widest| widest.clone().with_tolerance(tolerance(&widest, options, max_cost)));
    terms.extend(widest);
    terms.extend(term.without_location().filter(|_| typos::variant_floor(Variant::WithoutLocation) <= max_cost));
    terms
}

fn tolerance(term: &Term, options: &Options, max_cost: Cost) -> Tolerance {
    let costs = PositionCosts::of(options.scheme);
    let len = term.needle.len();
    let most_edits = |start: Start, is_word_end: bool| {
        // Three letters with a typo are part of too many words.
        let is_too_loose = len <= typos::SHORT_TERM && costs.least_near_edges(start, is_word_end) > 0;
        let is_affordable = |&edits: &usize| typos::near_floor(term, costs, edits, start, is_word_end) <= max_cost;
        if is_too_loose { 0 } else { (1..=auto_limit(&term.needle.letters)).take_while(is_affordable).count() }
    };
    let near =
        Start::ALL.map(|start| EditLimit { at_word_end: most_edits(start, true), anywhere: most_edits(start, false) });
    // Letters in order may take their digits from anywhere in a line.
    let has_digits = term.needle.letters.iter().any(|letter| letter.is_numeric());
    let may_lack_letter = term.kind == TermKind::Fuzzy && len >= SPARE_LETTER_FROM && !has_digits;
    // The letter masks that find words by sound are those of whole lines.
    let may_sound_alike = len >= BY_SOUND_FROM && term.needle.word().is_some() && options.fields.is_plain();
    Tolerance {
        near,
        spare_letter: may_lack_letter && typos::spare_letter_floor(term) <= max_cost,
        by_sound: may_sound_alike && typos::BY_SOUND <= max_cost,
        keeps_letters: near[0].most() > 0 && !costs.typos_cost_alike && max_cost < typos::LEAST_FOR_A_LOST_LETTER,
        any_edit: false,
    }
}
