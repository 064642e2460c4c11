//! One thread's best matches so far, and what a line must cost to join them.

use std::ops::Range;

use crate::search::query::options::{Options, Tiebreak};
use crate::search::query::plan::Plan;
use crate::search::run::boosts::MAX_BOOST;
use crate::search::scoring::Cost;
use crate::search::scoring::highlight::highlight_with;
use crate::search::scoring::line::LineScorer;
use crate::search::scoring::rank::{self, Hit, TopHits};

/// A matching line, as far as ranking looks at it.
#[derive(Clone, Copy)]
pub struct MatchedLine<'t> {
    pub index: u32,
    pub text: &'t [u8],
    pub parts: &'t [Range<usize>],
    pub is_ascii: bool,
    pub boost: Cost,
}

pub struct Collector<'a> {
    options: &'a Options,
    plan: &'a Plan,
    /// Whether costs decide the order.
    pub sorts: bool,
    pub top_hits: TopHits,
}

impl<'a> Collector<'a> {
    pub fn new(plan: &'a Plan, options: &'a Options, limit: usize) -> Self {
        Self { options, plan, sorts: options.sort && plan.ranks(), top_hits: TopHits::new(limit) }
    }

    /// The most that a line with `boost` may cost and still join the top_hits; none if no line can.
    #[inline(always)]
    pub fn budget(&self, boost: Cost) -> Option<Cost> {
        match self.top_hits.bar()? {
            _ if !self.top_hits.is_full() => Some(Cost::MAX),
            bar if self.sorts => ((bar >> 48) as Cost + boost).checked_sub(MAX_BOOST),
            _ => Some(Cost::MAX),
        }
    }

    /// Whether `matched` could join the top_hits at `cost`.
    #[inline(always)]
    pub fn has_room_for(&self, matched: &MatchedLine, cost: Cost) -> bool {
        let by_length = self.sorts && self.options.tiebreak.first() == Some(&Tiebreak::Length);
        let length = by_length.then(|| rank::length(matched.text, matched.is_ascii));
        Some(rank::rank(self.lifted(matched, cost), length.into_iter())) <= self.top_hits.bar()
    }

    /// `scorer` finds where the match is, for the tiebreaks that ask.
    #[inline(always)]
    pub fn enter(&mut self, matched: &MatchedLine, cost: Cost, scorer: &mut LineScorer) {
        let (cost, MatchedLine { text, parts, .. }) = (self.lifted(matched, cost), *matched);
        let rank = match self.options.tiebreak.as_slice() {
            _ if !self.sorts => rank::rank(cost, std::iter::empty()),
            [] => rank::rank(cost, std::iter::empty()),
            [Tiebreak::Length] => rank::rank(cost, [rank::length(text, matched.is_ascii)].into_iter()),
            tiebreaks => {
                let found = highlight_with(scorer, self.plan, text, parts);
                let span =
                    found.first().map_or(0, |first| first.bytes.start)..found.last().map_or(0, |last| last.bytes.end);
                rank::rank(cost, tiebreaks.iter().map(|&tiebreak| rank::tiebreak(tiebreak, text, &span)))
            }
        };
        self.top_hits.offer(Hit::new(rank, matched.index, self.options.tac));
    }

    #[inline(always)]
    fn lifted(&self, matched: &MatchedLine, cost: Cost) -> Cost {
        if self.options.sort { cost.saturating_add(MAX_BOOST) - matched.boost } else { 0 }
    }
}
