//! One scale for every kind of match: what it costs, where less is better.
//!
//! A matched letter is worth 16 to nucleo, and the costs here are in the same unit.

mod abbreviation;
pub mod highlight;
pub mod line;
mod near;
mod position;
pub mod rank;
mod scattered;
mod typos;

use std::ops::Range;

pub use position::{PathShape, PositionCosts};
pub use scattered::Scatter;

use self::position::LineContext;
use crate::asearch::MatchedLetter;
use crate::search::query::Term;
use crate::search::query::needle::Needle;
use crate::text::Text;

pub type Cost = u32;

/// The least that each way of matching costs, so that hopeless lines need not be priced.
pub mod floors {
    use super::Cost;

    pub const ABBREVIATION: Cost = super::abbreviation::BASE;
    pub const SKIPPED_WORD: Cost = super::abbreviation::SKIPPED_WORD;
    /// If it follows the words, and if not.
    pub const SCATTERED: [Cost; 2] = [super::scattered::BASE, super::scattered::BASE + super::scattered::MID_WORD];
    /// On top of that, for letters that are neither side by side nor an abbreviation.
    pub const BROKEN_RUN: Cost = super::scattered::LEAST_SHORTFALL;
    pub const TYPO: Cost = super::typos::CHEAPEST;
}

/// What testing a term found in a line. PositionCosts are the ends of matches, in rising order.
#[derive(Default)]
pub struct TermMatch {
    pub literal: Vec<usize>,
    pub near: Vec<usize>,
    pub in_order: bool,
    /// No abbreviation costs less.
    pub abbreviation_floor: Cost,
    /// Known if it came cheaply.
    pub scatter: Option<Scatter>,
    pub spare_letter: bool,
    pub sounds_alike: bool,
    pub shape: PathShape,
}

impl TermMatch {
    #[inline]
    pub fn clear(&mut self) {
        self.literal.clear();
        self.near.clear();
        self.sounds_alike = false;
        (self.in_order, self.spare_letter, self.abbreviation_floor, self.scatter) = (false, false, Cost::MAX, None);
    }

    pub fn is_empty(&self) -> bool {
        self.literal.is_empty() && self.near.is_empty() && !self.in_order && !self.spare_letter && !self.sounds_alike
    }
}

/// The way of matching that gave a line its price.
enum Way {
    Literal {
        end: usize,
    },
    Abbreviation,
    Near {
        window: Range<usize>,
    },
    Scattered,
    /// The term without the letter at `at`, or with it and the next one swapped.
    Mended {
        at: usize,
        swap: bool,
    },
}

/// Prices matches, in memory that is reused.
#[derive(Default)]
pub struct TermScorer {
    abbreviation: abbreviation::Table,
    near: near::Tables,
    scattered: scattered::Scorer,
}

impl TermScorer {
    #[inline]
    pub fn price(&mut self, term: &Term, text: &impl Text, found_in: &TermMatch, places: &PositionCosts) -> Cost {
        let (context, len) = (LineContext::new(term, text, found_in.shape, places), term.needle.len());
        // Most matches are literals that nothing can beat, and this much is worth inlining for them.
        let literal = found_in.literal.iter().map(|&end| context.start(end - len) + context.end(end)).min();
        literal
            .filter(|&cost| cost <= found_in.abbreviation_floor)
            .unwrap_or_else(|| self.cheapest(term, &context, found_in).0)
    }

    /// The letters of the match that [`Self::price`] prices.
    pub fn mark(
        &mut self,
        term: &Term,
        text: &impl Text,
        found_in: &TermMatch,
        places: &PositionCosts,
        marks: &mut Vec<MatchedLetter>,
    ) {
        let (context, needle) = (LineContext::new(term, text, found_in.shape, places), &term.needle);
        match self.cheapest(term, &context, found_in).1 {
            Way::Literal { end } => marks.extend((end - needle.len()..end).map(|at| MatchedLetter { at, typo: false })),
            Way::Abbreviation => _ = self.abbreviation.price(needle, &context, Some(marks)),
            Way::Scattered => _ = self.scattered.price(needle, &context, Scatter::of(needle, &context), Some(marks)),
            Way::Near { window } => _ = self.near.of(term).price(term, &context, window, Some(marks)),
            Way::Mended { at, swap } => {
                let first = marks.len();
                self.in_order(&mended(needle, at, swap), &context, Some(marks));
                let at = at.min(needle.len() - 2);
                marks.iter_mut().skip(first + at).take(1 + usize::from(swap)).for_each(|mark| mark.typo = true);
            }
        }
    }

    fn cheapest(&mut self, term: &Term, context: &LineContext<impl Text>, found_in: &TermMatch) -> (Cost, Way) {
        let needle = &term.needle;
        let mut best = (Cost::MAX, Way::Scattered);
        let offer = |best: &mut (Cost, Way), cost: Cost, way: Way| {
            if cost < best.0 {
                *best = (cost, way);
            }
        };
        for &end in &found_in.literal {
            offer(&mut best, context.start(end - needle.len()) + context.end(end), Way::Literal { end });
        }
        if best.0 > found_in.abbreviation_floor
            && let Some(cost) = self.abbreviation.price(needle, context, None)
        {
            offer(&mut best, cost, Way::Abbreviation);
        }
        if !found_in.literal.is_empty() {
            return best;
        }
        for window in near::windows(term, context.text, &found_in.near) {
            offer(&mut best, self.near.of(term).price(term, context, window.clone(), None), Way::Near { window });
        }
        if found_in.sounds_alike {
            let window = 0..context.text.len();
            let spelling = self.near.of(term).price(term, context, window.clone(), None);
            offer(&mut best, typos::BY_EAR + spelling * typos::BY_EAR_SPELLING / 16, Way::Near { window });
        }
        if let (cost, Way::Near { .. }) = &mut best
            && term.reach.guesses
            && let Some(line) = context.text.ascii()
        {
            *cost = cost.saturating_sub(typos::allowance(line)).max(typos::CHEAPEST.min(*cost));
        }
        if found_in.in_order {
            let scatter = found_in.scatter.unwrap_or_else(|| Scatter::of(needle, context));
            if best.0 > scatter.floor(term.last, context.places) {
                offer(&mut best, self.scattered.price(needle, context, scatter, None), Way::Scattered);
            }
        }
        if found_in.spare_letter && !found_in.in_order {
            let swaps = (0..needle.len() - 1).filter(|_| term.swaps).map(|at| (at, true));
            for (at, swap) in swaps.chain((0..needle.len()).map(|at| (at, false))) {
                let mended = mended(needle, at, swap);
                if mended.in_order(context.text, 0) {
                    let typo = if swap { typos::SWAP } else { typos::extra(&needle.letters, at) + typos::LETTER };
                    offer(&mut best, typo + self.in_order(&mended, context, None), Way::Mended { at, swap });
                }
            }
        }
        best
    }

    /// Prices letters that are known to occur in order.
    fn in_order(
        &mut self,
        needle: &Needle,
        context: &LineContext<impl Text>,
        mut marks: Option<&mut Vec<MatchedLetter>>,
    ) -> Cost {
        let abbreviation = self.abbreviation.price(needle, context, marks.as_deref_mut());
        abbreviation.unwrap_or_else(|| self.scattered.price(needle, context, Scatter::of(needle, context), marks))
    }
}

fn mended(needle: &Needle, at: usize, swap: bool) -> Needle {
    let mut letters = needle.letters.clone();
    if swap {
        letters.swap(at, at + 1);
    } else {
        letters.remove(at);
    }
    Needle::new(letters, needle.folding)
}
