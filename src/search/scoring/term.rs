//! Lists the ways in which a line has one term, each with its cost.

use super::position::LineContext;
use super::scattered::{self, Scatter};
use super::{abbreviation, near, path, typos};
use crate::asearch::MatchedLetter;
use crate::search::matching::{MAX_NEAR_ENDS, NearEnd, TermMatch};
use crate::search::query::{Cost, Needle, Start, Term, Variant};
use crate::text::spelling::is_han;
use crate::text::{Class, Folding, Text};

/// A match's cost, and the letters from its first to its last.
#[derive(Clone, Copy, Debug)]
pub struct Span {
    pub cost: Cost,
    pub start: usize,
    pub end: usize,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Way {
    Literal,
    Path,
    Abbreviation,
    Scattered,
    Near(NearEnd),
    Sound,
    /// The term in order without the letter at `at`, or with it and the next one swapped.
    Corrected {
        at: usize,
        swap: bool,
    },
}

/// One way in which a line has a term.
#[derive(Clone, Copy, Debug)]
pub struct Placement {
    pub span: Span,
    pub way: Way,
    /// None for a typo-free match. Leaving out separators, or a location, is listed like a typo but counts as none.
    pub typos: Option<usize>,
}

/// What the matcher has learnt in passing, which spares work here and changes no cost.
#[derive(Clone, Copy, Default)]
pub struct Hints {
    /// No abbreviation costs less.
    pub abbreviation_floor: Cost,
    pub scatter: Option<Scatter>,
}

/// Which placements are of use.
#[derive(Clone, Copy)]
pub struct Wanted {
    pub typo_free: bool,
    pub with_typos: bool,
    pub max_cost: Cost,
    /// How much worse than the best one a near match may be, and still stand better beside the other terms.
    pub slack: Cost,
}

/// Scores one term, in memory that is reused.
#[derive(Default)]
pub struct TermScorer {
    abbreviation: abbreviation::AbbreviationScorer,
    near: near::Aligner,
    near_ends: Vec<(Cost, NearEnd)>,
    scattered: scattered::ScatterScorer,
}

impl TermScorer {
    /// Gives `offer` the placements of `term`. It leaves out those that cannot be part of the line's best match.
    pub fn place(
        &mut self,
        term: &Term,
        context: &LineContext<impl Text>,
        (found, hints): (&TermMatch, Hints),
        wanted: Wanted,
        mut offer: impl FnMut(Placement),
    ) {
        let mut offer = |mut span: Span, way: Way, mut typos: Option<usize>| {
            span.cost += other_forms(&term.needle, context.text, span);
            if term.variant != Variant::AsTyped {
                span.cost +=
                    if typos.is_none() { typos::variant_floor } else { typos::variant_surcharge }(term.variant);
                span.cost += if term.yields_to_typed { typos::BEHIND_TYPED } else { 0 };
                if term.variant.spelling().is_some() && !context.text.has_spelled(span.start..span.end) {
                    span.cost += typos::NOTHING_SPELLED;
                }
                span.cost += typos::MISSING_CAPITAL * missing_capitals(term, context.text, span);
                typos = typos.or(Some(usize::from(term.variant == Variant::AnyCase)));
            }
            if span.cost <= wanted.max_cost {
                offer(Placement { span, way, typos });
            }
        };
        if if term.variant == Variant::AsTyped { wanted.typo_free } else { wanted.with_typos } {
            let mut offer = |span, way| offer(span, way, None);
            self.place_in_order(&term.needle, context, (found, hints), wanted, &mut offer);
        }
        if wanted.with_typos && found.has_typos() {
            self.place_with_typos(term, context, found, wanted, &mut offer);
        }
    }

    /// Offers every literal, and each other way if it is cheaper than those before it.
    fn place_in_order(
        &mut self,
        needle: &Needle,
        context: &LineContext<impl Text>,
        (found, hints): (&TermMatch, Hints),
        wanted: Wanted,
        offer: &mut impl FnMut(Span, Way),
    ) {
        let mut best = wanted.max_cost.saturating_add(1);
        for &end in &found.literal {
            let start = end - needle.len();
            let cost = context.start(start) + context.end(end);
            best = best.min(cost);
            offer(Span { cost, start, end }, Way::Literal);
        }
        if !found.in_order {
            return;
        }
        let mut offer_if_cheaper = |best: &mut Cost, span: Option<Span>, way: Way| {
            if let Some(span) = span.filter(|span| span.cost < *best) {
                *best = span.cost;
                offer(span, way);
            }
        };
        if needle.is_path && best > path::BASE {
            offer_if_cheaper(&mut best, path::score(needle, context, None), Way::Path);
        }
        if needle.len() > 1 && best > hints.abbreviation_floor.max(abbreviation::BASE) {
            offer_if_cheaper(&mut best, self.abbreviation.score(needle, context, None), Way::Abbreviation);
        }
        if found.literal.is_empty() && best > scattered::BASE {
            let scatter = hints.scatter.unwrap_or_else(|| Scatter::of(needle, context));
            if best > scatter.floor(context.is_last_term, context.costs) {
                let cost = self.scattered.score(needle, context, scatter, None);
                let (start, end) = scatter.extent;
                offer_if_cheaper(&mut best, Some(Span { cost, start, end }), Way::Scattered);
            }
        }
    }

    fn place_with_typos(
        &mut self,
        term: &Term,
        context: &LineContext<impl Text>,
        found: &TermMatch,
        wanted: Wanted,
        offer: &mut impl FnMut(Span, Way, Option<usize>),
    ) {
        // The likeliest come first, so a higher `max_cost` only adds ends after those that matter.
        let floor = |near: NearEnd| {
            let is_word_end = context.text.breaks_at(near.end);
            typos::near_floor(term, context.costs, near.edits, near.start, is_word_end)
        };
        self.near_ends.clear();
        self.near_ends.extend(found.near.iter().map(|&near| (floor(near), near)));
        self.near_ends.sort_unstable_by_key(|&(floor, near)| (floor, near.end, near.start));
        let mut limit = wanted.max_cost;
        for &(floor, near) in self.near_ends.iter().take(MAX_NEAR_ENDS) {
            if floor > limit {
                break;
            }
            if let Some(span) = self.near.score(term, context, near, None).filter(|span| span.cost <= limit) {
                limit = limit.min(span.cost + wanted.slack);
                offer(span, Way::Near(near), Some(near.edits));
            }
        }
        if found.sounds_alike
            && typos::BY_SOUND <= wanted.max_cost
            && let Some(spelling) = self.near.score(term, context, whole_line(term, context.text), None)
        {
            offer(Span { cost: typos::by_sound(spelling.cost), ..spelling }, Way::Sound, Some(1));
        }
        if found.spare_letter && typos::spare_letter_floor(term) <= wanted.max_cost {
            let letters = &term.needle.letters;
            let swaps = (0..letters.len() - 1).filter(|_| term.swaps).map(|at| (at, true));
            for (at, swap) in swaps.chain((0..letters.len()).map(|at| (at, false))) {
                let needle = corrected(&term.needle, at, swap);
                if needle.in_order(context.text, 0) {
                    let typo = if swap { typos::SWAP } else { typos::extra(term.keyboard, letters, at) };
                    let cost = typos::SPARE_LETTER + typo + self.score_in_order(&needle, context, None);
                    let (start, end) = scattered::extent(&needle, context.text);
                    offer(Span { cost, start, end }, Way::Corrected { at, swap }, Some(1));
                }
            }
        }
    }

    /// Scores letters that are known to be in order.
    fn score_in_order(
        &mut self,
        needle: &Needle,
        context: &LineContext<impl Text>,
        mut marks: Option<&mut Vec<MatchedLetter>>,
    ) -> Cost {
        let as_path = needle.is_path.then(|| path::score(needle, context, marks.as_deref_mut())).flatten();
        match as_path.or_else(|| self.abbreviation.score(needle, context, marks.as_deref_mut())) {
            Some(span) => span.cost,
            None => self.scattered.score(needle, context, Scatter::of(needle, context), marks),
        }
    }

    /// Adds the letters of `placement` to `marks`, by the code that scored it.
    pub fn mark(
        &mut self,
        term: &Term,
        context: &LineContext<impl Text>,
        placement: Placement,
        marks: &mut Vec<MatchedLetter>,
    ) {
        let needle = &term.needle;
        let Span { start, end, .. } = placement.span;
        match placement.way {
            Way::Literal => marks.extend((start..end).map(|at| MatchedLetter { at, typo: false })),
            Way::Path => _ = path::score(needle, context, Some(marks)),
            Way::Abbreviation => _ = self.abbreviation.score(needle, context, Some(marks)),
            Way::Scattered => _ = self.scattered.score(needle, context, Scatter::of(needle, context), Some(marks)),
            Way::Near(near) => _ = self.near.score(term, context, near, Some(marks)),
            Way::Sound => _ = self.near.score(term, context, whole_line(term, context.text), Some(marks)),
            Way::Corrected { at, swap } => {
                let first = marks.len() + at.min(needle.len() - 2);
                self.score_in_order(&corrected(needle, at, swap), context, Some(marks));
                marks.iter_mut().skip(first).take(1 + usize::from(swap)).for_each(|mark| mark.typo = true);
            }
        }
    }
}

/// An alignment that takes in all of a line of one word.
fn whole_line(term: &Term, text: &impl Text) -> NearEnd {
    NearEnd { end: text.len(), start: Start::AtWord, edits: text.len().abs_diff(term.needle.len()).max(2) }
}

/// How many of the capitals that were typed `span` lacks.
fn missing_capitals(term: &Term, text: &impl Text, span: Span) -> Cost {
    let has = |capital: char| {
        let folded = term.needle.folding.apply(capital);
        (span.start..span.end).any(|at| text.class(at) == Class::Upper && text.letter(at) == folded)
    };
    term.capitals.iter().filter(|&&capital| !has(capital)).count() as Cost
}

/// What it costs that `span` has letters in other forms than those typed.
#[inline]
fn other_forms(needle: &Needle, text: &impl Text, span: Span) -> Cost {
    let in_line = text.other_forms(span.start..span.end);
    if in_line.is_empty() && needle.forms.is_empty() {
        return 0;
    }
    let is_same = |typed: char, form: char| Folding::CASE.apply(typed) == Folding::CASE.apply(form);
    let is_unexpected = |&&(at, form): &&(usize, char)| {
        needle.letters.contains(&text.letter(at)) && !needle.forms.iter().any(|&typed| is_same(typed, form))
    };
    // In Turkish, `I` is the capital of `ı`.
    let has_capital_i = || (span.start..span.end).any(|at| text.letter(at) == 'i' && text.class(at) == Class::Upper);
    let is_lacking =
        |&&typed: &&char| !(in_line.iter().any(|&(_, form)| is_same(typed, form)) || typed == 'ı' && has_capital_i());
    let differing = in_line.iter().filter(is_unexpected).count().max(needle.forms.iter().filter(is_lacking).count());
    let in_other_pinyin = in_line.iter().filter(|&&(_, form)| is_han(form)).count();
    typos::MOST_FOR_OTHER_FORMS.min(typos::OTHER_FORM * differing as Cost)
        + typos::OTHER_PINYIN * in_other_pinyin as Cost
}

fn corrected(needle: &Needle, at: usize, swap: bool) -> Needle {
    let mut letters = needle.letters.clone();
    if swap {
        letters.swap(at, at + 1);
    } else {
        letters.remove(at);
    }
    Needle::new(letters, needle.folding)
}
