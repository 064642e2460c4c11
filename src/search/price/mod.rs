//! One scale for every kind of match: what it costs, where less is better.
//!
//! A matched letter is worth 16 to nucleo, and the costs here are in the same unit.

mod abbreviation;
mod near;
mod place;
mod scattered;
mod slips;

use std::ops::Range;

pub use place::{Places, Shape};
pub use scattered::Scatter;

use self::place::Setting;
use super::fuzzy::Term;
use super::needle::Needle;
use crate::asearch::Mark;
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
    pub const TYPO: Cost = super::slips::CHEAPEST;
}

/// What testing a term found in a line. Places are the ends of matches, in rising order.
#[derive(Default)]
pub struct Clues {
    pub literal: Vec<usize>,
    pub near: Vec<usize>,
    pub in_order: bool,
    /// No abbreviation costs less.
    pub abbreviation_floor: Cost,
    /// Known if it came cheaply.
    pub scatter: Option<Scatter>,
    pub spare_letter: bool,
    pub sounds_alike: bool,
    pub shape: Shape,
}

impl Clues {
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
pub struct Pricer {
    abbreviation: abbreviation::Table,
    near: near::Tables,
    scattered: scattered::Scorer,
}

impl Pricer {
    #[inline]
    pub fn price(&mut self, term: &Term, text: &impl Text, clues: &Clues, places: &Places) -> Cost {
        let (setting, len) = (Setting::new(term, text, clues.shape, places), term.needle.len());
        // Most matches are literals that nothing can beat, and this much is worth inlining for them.
        let literal = clues.literal.iter().map(|&end| setting.start(end - len) + setting.end(end)).min();
        literal
            .filter(|&cost| cost <= clues.abbreviation_floor)
            .unwrap_or_else(|| self.cheapest(term, &setting, clues).0)
    }

    /// The letters of the match that [`Self::price`] prices.
    pub fn mark(&mut self, term: &Term, text: &impl Text, clues: &Clues, places: &Places, marks: &mut Vec<Mark>) {
        let (setting, needle) = (Setting::new(term, text, clues.shape, places), &term.needle);
        match self.cheapest(term, &setting, clues).1 {
            Way::Literal { end } => marks.extend((end - needle.len()..end).map(|at| Mark { at, typo: false })),
            Way::Abbreviation => _ = self.abbreviation.price(needle, &setting, Some(marks)),
            Way::Scattered => _ = self.scattered.price(needle, &setting, Scatter::of(needle, &setting), Some(marks)),
            Way::Near { window } => _ = self.near.of(term).price(term, &setting, window, Some(marks)),
            Way::Mended { at, swap } => {
                let first = marks.len();
                self.in_order(&mended(needle, at, swap), &setting, Some(marks));
                let at = at.min(needle.len() - 2);
                marks.iter_mut().skip(first + at).take(1 + usize::from(swap)).for_each(|mark| mark.typo = true);
            }
        }
    }

    fn cheapest(&mut self, term: &Term, setting: &Setting<impl Text>, clues: &Clues) -> (Cost, Way) {
        let needle = &term.needle;
        let mut best = (Cost::MAX, Way::Scattered);
        let offer = |best: &mut (Cost, Way), cost: Cost, way: Way| {
            if cost < best.0 {
                *best = (cost, way);
            }
        };
        for &end in &clues.literal {
            offer(&mut best, setting.start(end - needle.len()) + setting.end(end), Way::Literal { end });
        }
        if best.0 > clues.abbreviation_floor
            && let Some(cost) = self.abbreviation.price(needle, setting, None)
        {
            offer(&mut best, cost, Way::Abbreviation);
        }
        if !clues.literal.is_empty() {
            return best;
        }
        for window in near::windows(term, setting.text, &clues.near) {
            offer(&mut best, self.near.of(term).price(term, setting, window.clone(), None), Way::Near { window });
        }
        if clues.sounds_alike {
            let window = 0..setting.text.len();
            let spelling = self.near.of(term).price(term, setting, window.clone(), None);
            offer(&mut best, slips::BY_EAR + spelling * slips::BY_EAR_SPELLING / 16, Way::Near { window });
        }
        if let (cost, Way::Near { .. }) = &mut best
            && term.reach.guesses
            && let Some(line) = setting.text.ascii()
        {
            *cost = cost.saturating_sub(slips::allowance(line)).max(slips::CHEAPEST.min(*cost));
        }
        if clues.in_order {
            let scatter = clues.scatter.unwrap_or_else(|| Scatter::of(needle, setting));
            if best.0 > scatter.floor(term.last, setting.places) {
                offer(&mut best, self.scattered.price(needle, setting, scatter, None), Way::Scattered);
            }
        }
        if clues.spare_letter && !clues.in_order {
            let swaps = (0..needle.len() - 1).filter(|_| term.swaps).map(|at| (at, true));
            for (at, swap) in swaps.chain((0..needle.len()).map(|at| (at, false))) {
                let mended = mended(needle, at, swap);
                if mended.in_order(setting.text, 0) {
                    let typo = if swap { slips::SWAP } else { slips::extra(&needle.letters, at) + slips::LETTER };
                    offer(&mut best, typo + self.in_order(&mended, setting, None), Way::Mended { at, swap });
                }
            }
        }
        best
    }

    /// Prices letters that are known to occur in order.
    fn in_order(&mut self, needle: &Needle, setting: &Setting<impl Text>, mut marks: Option<&mut Vec<Mark>>) -> Cost {
        let abbreviation = self.abbreviation.price(needle, setting, marks.as_deref_mut());
        abbreviation.unwrap_or_else(|| self.scattered.price(needle, setting, Scatter::of(needle, setting), marks))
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
