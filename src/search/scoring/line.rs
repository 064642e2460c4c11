//! Puts any one line to a plan's test, and finds its cost.

use std::ops::Range;

use crate::asearch::{AutomatonState, MatchedLetter};
use crate::search::matching::{long_line, plain};
use crate::search::query::options::Options;
use crate::search::query::plan::{EditPattern, Plan, Verdict};
use crate::search::query::{Clause, Term};
use crate::search::scoring::{Cost, PositionCosts, TermMatch, TermScorer};
use crate::simd::InstructionSet;
use crate::text::{AsciiText, Text, UnicodeText, composed_text};

/// In the modes that sort by distance, nothing else outweighs an edit.
pub const EDIT_COST: Cost = 32;

/// A verdict and, for a match whose cost was wanted, that cost.
pub type Outcome = (Verdict, Option<Cost>);

pub struct LineScorer<'a> {
    plan: &'a Plan,
    places: &'a PositionCosts,
    /// A copy for each thread, so that they do not queue for its cache.
    regex: Option<regex::bytes::Regex>,
    unicode: UnicodeText,
    examiner: Examiner,
}

/// What testing and pricing a term need, apart from the text.
#[derive(Default)]
struct Examiner {
    /// Without them, it goes a letter at a time.
    instructions: Option<InstructionSet>,
    scratch: long_line::Scratch,
    run: AutomatonState,
    found_in: TermMatch,
    term_scorer: TermScorer,
}

/// What is wanted of a match beside the verdict.
pub enum Wanted<'a> {
    Nothing,
    Cost,
    Marks(&'a mut Vec<MatchedLetter>),
}

impl<'a> LineScorer<'a> {
    pub fn new(plan: &'a Plan, options: &Options, instructions: Option<InstructionSet>) -> Self {
        let regex = if let Plan::Regex(expression) = plan { Some(expression.0.clone()) } else { None };
        Self {
            plan,
            places: PositionCosts::of(options.scheme),
            regex,
            unicode: UnicodeText::default(),
            examiner: Examiner { instructions, ..Examiner::default() },
        }
    }

    /// Judges any line, of which a term must match one of `parts`.
    pub fn line(&mut self, text: &[u8], parts: &[Range<usize>], wants_cost: bool) -> Outcome {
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
    ) -> Outcome {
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
    pub fn term(&mut self, term: &Term, bytes: &[u8], wanted: Wanted) -> Outcome {
        let folding = term.needle.folding;
        if bytes.is_ascii() {
            self.examiner.examine(term, &AsciiText { bytes, fold_case: folding.case }, self.places, wanted)
        } else {
            self.examiner.examine(term, self.unicode.read(bytes, folding), self.places, wanted)
        }
    }

    fn distance(&mut self, near: &EditPattern, bytes: &[u8]) -> Option<usize> {
        let text = composed_text(bytes);
        near.automaton.distance(text.chars().map(|letter| near.needle.folding.apply(letter)), &mut self.examiner.run)
    }
}

impl Examiner {
    fn examine(&mut self, term: &Term, text: &impl Text, places: &PositionCosts, wanted: Wanted) -> Outcome {
        let (prices, found_in) = (!matches!(wanted, Wanted::Nothing), &mut self.found_in);
        let verdict = match self.instructions.filter(|_| long_line::can_look(term, text)) {
            Some(instructions) => {
                instructions.run(long_line::Look { term, text, scratch: &mut self.scratch, found_in, prices })
            }
            None => plain::look(term, text, &mut self.run, found_in),
        };
        if verdict != Verdict::Match || !prices {
            return (verdict, None);
        }
        if let Wanted::Marks(marks) = wanted {
            self.term_scorer.mark(term, text, &self.found_in, places, marks);
        }
        (verdict, Some(self.term_scorer.price(term, text, &self.found_in, places)))
    }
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
pub fn by_edits(edits: Option<usize>) -> Outcome {
    edits.map_or((Verdict::No, None), |edits| (Verdict::Match, Some(edits as Cost * EDIT_COST)))
}
