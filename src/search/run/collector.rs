//! Collects one thread's matches, and says how costly a match can be and still matter.

use std::ops::Range;

use super::top_hits::TopHits;
use crate::search::query::{Ambiguity, Cost, Options, Plan, Tiebreak};
use crate::search::scoring::rank::{self, Hit};
use crate::search::scoring::{LineScorer, Score, highlight_with, listing};

/// The most that comes off a line's cost, for its bonus and its boost together. It is less than an unfinished word costs, so a
/// line that is just what was typed stays ahead.
pub const MAX_DISCOUNT: Cost = 17;

/// A matching line, as far as ranking looks at it.
#[derive(Clone, Copy)]
pub struct MatchedLine<'t> {
    pub index: u32,
    pub text: &'t [u8],
    pub parts: &'t [Range<usize>],
    pub is_ascii: bool,
    pub is_typo_free: bool,
    pub boost: Cost,
}

/// A line's best match with typos. Whether it is listed is known only when all lines have been seen.
#[derive(Clone, Copy)]
pub struct TypoHit {
    pub hit: Hit,
    pub cost: u16,
    pub typos: u8,
    /// Whether the line also matches without typos, and so is listed anyway.
    pub is_typo_free: bool,
    /// Whether it is ranked, and by a reading in another script.
    pub is_ranked_reading: bool,
}

/// What a thread has found.
pub struct Collected {
    pub top_hits: TopHits,
    /// Filled instead of `top_hits` if the plan has a `max_typo_cost`.
    pub typo_hits: Vec<TypoHit>,
    /// The least cost of a match, before any bonus or boost. It is exact if the list of typos depends on it.
    pub best_cost: Cost,
}

pub struct Collector<'a> {
    options: &'a Options,
    /// Whether costs decide the order.
    sorts: bool,
    needs_best_cost: bool,
    max_typo_cost: Option<Cost>,
    /// A list that says how common its lines are has no use for English frequencies.
    takes_bonus: bool,
    pub collected: Collected,
}

impl<'a> Collector<'a> {
    pub fn new(plan: &Plan, options: &'a Options, limit: usize, takes_bonus: bool) -> Self {
        let is_typo_free = matches!(plan, Plan::Terms(terms) if terms.all().all(|term| term.tolerance.edits() == 0));
        Self {
            options,
            sorts: options.sort && plan.ranks(),
            needs_best_cost: is_typo_free && plan.ranks() && options.ambiguity == Ambiguity::Auto,
            max_typo_cost: plan.max_typo_cost(),
            takes_bonus,
            collected: Collected { top_hits: TopHits::new(limit), typo_hits: Vec::new(), best_cost: Cost::MAX },
        }
    }

    /// Whether a match is collected even if it is over the budget.
    #[inline(always)]
    pub fn takes_every_match(&self) -> bool {
        !self.sorts && self.max_typo_cost.is_none() && self.collected.top_hits.cutoff().is_some()
    }

    /// The most that a line with this `discount` may cost and still matter. None if no cost does.
    #[inline(always)]
    pub fn budget(&self, discount: Cost) -> Option<Cost> {
        let best_cost = self.collected.best_cost;
        if let Some(max_cost) = self.max_typo_cost {
            return Some(max_cost.min(listing::max_typo_cost(Cost::MAX, best_cost)));
        }
        let on_page = match self.collected.top_hits.cutoff().filter(|_| self.sorts) {
            // A rank holds no higher cost, so all above it are equals.
            Some(cutoff) if rank::cost_of(cutoff) == rank::cost_of(rank::Rank::MAX) => Some(Cost::MAX),
            cutoff => cutoff.map(|cutoff| (rank::cost_of(cutoff) + discount).saturating_sub(MAX_DISCOUNT)),
        };
        on_page.max(best_cost.checked_sub(1).filter(|_| self.needs_best_cost))
    }

    /// Whether it would matter if `line` had this score.
    #[inline(always)]
    pub fn has_room_for(&self, line: &MatchedLine, score: Score) -> bool {
        self.max_typo_cost.is_some()
            || self.needs_best_cost && score.cost < self.collected.best_cost
            || self.sorts && self.may_be_on_page(line, score)
    }

    #[inline(always)]
    fn may_be_on_page(&self, line: &MatchedLine, score: Score) -> bool {
        let cutoff = self.collected.top_hits.cutoff();
        let by_length = cutoff != Some(rank::Rank::MAX) && self.options.tiebreak.first() == Some(&Tiebreak::Length);
        let length = (by_length && self.sorts).then(|| rank::length(line.text, line.is_ascii));
        Some(rank::rank(self.ranked_cost(line, score), length.into_iter())) <= cutoff
    }

    /// Takes a match, which has no `score` if it is over the budget. `scorer` serves the tiebreaks that ask where it is.
    #[inline(always)]
    pub fn add(&mut self, line: &MatchedLine, score: Option<Score>, scorer: &mut LineScorer) {
        let Some(score) = score.or(self.takes_every_match().then_some(Score { cost: Cost::MAX, ..Score::default() }))
        else {
            return;
        };
        self.collected.best_cost = self.collected.best_cost.min(score.cost);
        let cost = self.ranked_cost(line, score);
        let rank = match self.options.tiebreak.as_slice() {
            _ if !self.sorts => rank::rank(cost, std::iter::empty()),
            [] => rank::rank(cost, std::iter::empty()),
            [Tiebreak::Length] => rank::rank(cost, [rank::length(line.text, line.is_ascii)].into_iter()),
            _ if self.max_typo_cost.is_none() && !self.may_be_on_page(line, score) => return,
            tiebreaks => {
                let found = highlight_with(scorer, line.text, line.parts);
                let span =
                    found.first().map_or(0, |first| first.bytes.start)..found.last().map_or(0, |last| last.bytes.end);
                rank::rank(cost, tiebreaks.iter().map(|&tiebreak| rank::tiebreak(tiebreak, line.text, &span)))
            }
        };
        let hit = Hit::new(rank, line.index, self.options.tac);
        match self.max_typo_cost {
            None => self.collected.top_hits.push(hit),
            Some(_) => self.collected.typo_hits.push(TypoHit {
                hit,
                cost: score.cost.try_into().unwrap_or(u16::MAX),
                typos: score.typos.try_into().unwrap_or(u8::MAX),
                is_typo_free: line.is_typo_free,
                is_ranked_reading: score.has_reading && self.sorts,
            }),
        }
    }

    /// The cost by which a line is ranked, shifted so that it is never negative.
    #[inline(always)]
    fn ranked_cost(&self, line: &MatchedLine, score: Score) -> Cost {
        let bonus = if self.takes_bonus { score.bonus } else { 0 };
        match self.sorts {
            true => score.cost.saturating_add(MAX_DISCOUNT) - (bonus + line.boost).min(MAX_DISCOUNT),
            false if self.options.sort => MAX_DISCOUNT - line.boost,
            false => 0,
        }
    }
}
