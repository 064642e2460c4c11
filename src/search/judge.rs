//! Puts one line to a plan's test, and finds its cost.

use std::ops::Range;

use super::fuzzy::quick::{self, Sighting, Survey};
use super::fuzzy::{Clause, Term, plain};
use super::options::{Mode, Options};
use super::plan::{Near, Plan, Verdict};
use super::price::{Clues, Cost, Places, Pricer};
use crate::asearch::{Bits, Finds, Set, MAX_SCAN_EDITS, Mark, Run, Tolerance, Window};
use crate::text::{AsciiText, Text, UnicodeText, composed_text};
use crate::vector::Vector;

/// In the modes that sort by distance, nothing else outweighs an edit.
pub const EDIT_COST: Cost = 32;

/// A verdict and, for a match whose cost was wanted, that cost.
pub type Judgement = (Verdict, Option<Cost>);

pub struct Judge<'a> {
    plan: &'a Plan,
    places: &'a Places,
    /// A copy for each thread, so that they do not queue for its cache.
    regex: Option<regex::bytes::Regex>,
    unicode: UnicodeText,
    examiner: Examiner,
}

/// What testing and pricing a term need, apart from the text.
#[derive(Default)]
struct Examiner {
    run: Run,
    clues: Clues,
    pricer: Pricer,
}

/// What is wanted of a match beside the verdict.
pub enum Wanted<'a> {
    Nothing,
    Cost,
    Marks(&'a mut Vec<Mark>),
}

impl<'a> Judge<'a> {
    pub fn new(plan: &'a Plan, options: &Options) -> Self {
        let regex = if let Plan::Regex(expression) = plan { Some(expression.0.clone()) } else { None };
        Self {
            plan,
            places: Places::of(options.scheme),
            regex,
            unicode: UnicodeText::default(),
            examiner: Examiner::default(),
        }
    }

    /// Whether [`Self::quickly`] knows this plan.
    pub fn is_scannable(&self) -> bool {
        match self.plan {
            Plan::Terms(clauses) => clauses.iter().flatten().all(Term::is_scannable),
            Plan::Near(near) => near.mode == Mode::Substring && near.edits <= MAX_SCAN_EDITS,
            Plan::Loose(_) | Plan::Regex(_) => false,
        }
    }

    /// Judges a short ASCII line. A match is priced only if it can cost `affordable` or less.
    #[inline(always)]
    pub fn quickly<V: Vector, B: Bits>(
        &mut self,
        window: Window<V, B>,
        bytes: &[u8],
        mask: u32,
        affordable: Option<Cost>,
        sightings: &mut Vec<Sighting<B>>,
    ) -> Judgement {
        let clauses = match self.plan {
            Plan::Terms(clauses) => clauses,
            Plan::Near(near) => {
                let tolerance =
                    Tolerance { edits: near.edits, swaps: near.pattern.swaps, starts: window.gaps(), free: B::NONE };
                return by_edits(window.finds(&near.needle.keys).near(tolerance).iter().position(|ends| ends.any()));
            }
            Plan::Loose(_) | Plan::Regex(_) => {
                return self.plainly(bytes, std::slice::from_ref(&(0..bytes.len())), true);
            }
        };

        sightings.clear();
        let mut verdict = Verdict::Match;
        for clause in clauses {
            let mut best = Verdict::No;
            for term in clause {
                let sighting = quick::look(term, &window, mask);
                best = best.max(signed(term, sighting.verdict()));
                sightings.push(sighting);
            }
            verdict = verdict.min(best);
            if verdict == Verdict::No {
                return (verdict, None);
            }
        }
        let Some(affordable) = affordable.filter(|_| verdict == Verdict::Match) else { return (verdict, None) };

        let (survey, places) = (Survey::of(&window), self.places);
        let floor = sum_of_cheapest(
            clauses,
            sightings,
            #[inline(always)]
            |term, sighting| sighting.study(term, &window, &survey, places),
        );
        if floor > affordable {
            return (verdict, None);
        }
        let Examiner { clues, pricer, .. } = &mut self.examiner;
        let cost = sum_of_cheapest(
            clauses,
            sightings,
            #[inline(always)]
            |term, sighting| {
                sighting.explain(&survey, clues);
                pricer.price(term, &AsciiText { bytes, fold_case: term.needle.folding.case }, clues, places)
            },
        );
        (verdict, Some(cost))
    }

    /// Judges any line, of which a term must match one of `parts`.
    pub fn plainly(&mut self, text: &[u8], parts: &[Range<usize>], wants_cost: bool) -> Judgement {
        let mut parts = parts.iter().map(|part| &text[part.clone()]);
        let matched = match self.plan {
            Plan::Terms(clauses) => return self.terms(clauses, parts, wants_cost),
            Plan::Near(near) => return by_edits(parts.filter_map(|part| self.distance(near, part)).min()),
            Plan::Loose(pattern) => parts.any(|part| pattern.matches(composed_text(part).as_bytes())),
            Plan::Regex(_) => {
                parts.any(|part| self.regex.iter().any(|regex| regex.is_match(composed_text(part).as_bytes())))
            }
        };
        by_edits(matched.then_some(0))
    }

    fn terms<'t>(
        &mut self,
        clauses: &[Clause],
        parts: impl Iterator<Item = &'t [u8]> + Clone,
        wants_cost: bool,
    ) -> Judgement {
        let (mut verdict, mut cost) = (Verdict::Match, 0);
        for clause in clauses {
            let (mut best, mut cheapest) = (Verdict::No, None);
            for term in clause {
                let mut found = Verdict::No;
                for part in parts.clone() {
                    let wanted = if wants_cost && !term.negated { Wanted::Cost } else { Wanted::Nothing };
                    let (verdict, cost) = self.term(term, part, wanted);
                    found = found.max(verdict);
                    cheapest = cost.map_or(cheapest, |cost| cheaper(cheapest, cost));
                }
                best = best.max(signed(term, found));
            }
            verdict = verdict.min(best);
            if verdict == Verdict::No {
                break;
            }
            cost += cheapest.unwrap_or(0);
        }
        (verdict, (verdict == Verdict::Match && wants_cost).then_some(cost))
    }

    /// Whether `bytes` has `term`, negated or not.
    pub fn term(&mut self, term: &Term, bytes: &[u8], wanted: Wanted) -> Judgement {
        let folding = term.needle.folding;
        if bytes.is_ascii() {
            self.examiner.examine(term, &AsciiText { bytes, fold_case: folding.case }, self.places, wanted)
        } else {
            self.examiner.examine(term, self.unicode.read(bytes, folding), self.places, wanted)
        }
    }

    fn distance(&mut self, near: &Near, bytes: &[u8]) -> Option<usize> {
        let text = composed_text(bytes);
        near.automaton.distance(text.chars().map(|letter| near.needle.folding.apply(letter)), &mut self.examiner.run)
    }
}

impl Examiner {
    fn examine(&mut self, term: &Term, text: &impl Text, places: &Places, wanted: Wanted) -> Judgement {
        let verdict = plain::look(term, text, &mut self.run, &mut self.clues);
        if verdict != Verdict::Match || matches!(wanted, Wanted::Nothing) {
            return (verdict, None);
        }
        if let Wanted::Marks(marks) = wanted {
            self.pricer.mark(term, text, &self.clues, places, marks);
        }
        (verdict, Some(self.pricer.price(term, text, &self.clues, places)))
    }
}

/// Adds up, over the clauses, the least `cost` of a term that was found. `sightings` has one for each term.
#[inline(always)]
fn sum_of_cheapest<B: Bits>(
    clauses: &[Clause],
    sightings: &mut [Sighting<B>],
    mut cost: impl FnMut(&Term, &mut Sighting<B>) -> Cost,
) -> Cost {
    let (mut sum, mut sightings) = (0, sightings.iter_mut());
    for clause in clauses {
        let mut cheapest = None;
        for (term, sighting) in clause.iter().zip(&mut sightings) {
            if !term.negated && sighting.verdict() == Verdict::Match {
                cheapest = cheaper(cheapest, cost(term, sighting));
            }
        }
        sum += cheapest.unwrap_or(0);
    }
    sum
}

/// The verdict on a line, given whether it has `term`.
#[inline(always)]
fn signed(term: &Term, found: Verdict) -> Verdict {
    match found {
        _ if !term.negated => found,
        Verdict::Match => Verdict::No,
        _ => Verdict::Match,
    }
}

#[inline(always)]
fn cheaper(best: Option<Cost>, cost: Cost) -> Option<Cost> {
    Some(best.map_or(cost, |best| best.min(cost)))
}

#[inline(always)]
pub fn by_edits(edits: Option<usize>) -> Judgement {
    edits.map_or((Verdict::No, None), |edits| (Verdict::Match, Some(edits as Cost * EDIT_COST)))
}
