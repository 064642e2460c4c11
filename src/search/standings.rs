//! One thread's best matches so far, and what a line must cost to join them.

use std::ops::Range;

use super::favourites::MAX_LIFT;
use super::highlight::highlight_with;
use super::judge::Judge;
use super::options::{Options, Tiebreak};
use super::plan::Plan;
use super::price::Cost;
use super::rank::{self, Hit, Leaders};

/// A matching line, as far as ranking looks at it.
#[derive(Clone, Copy)]
pub struct Entrant<'t> {
    pub index: u32,
    pub text: &'t [u8],
    pub parts: &'t [Range<usize>],
    pub is_ascii: bool,
    pub lift: Cost,
}

pub struct Standings<'a> {
    options: &'a Options,
    plan: &'a Plan,
    /// Whether costs decide the order.
    pub sorts: bool,
    pub leaders: Leaders,
}

impl<'a> Standings<'a> {
    pub fn new(plan: &'a Plan, options: &'a Options, limit: usize) -> Self {
        Self { options, plan, sorts: options.sort && plan.ranks(), leaders: Leaders::new(limit) }
    }

    /// The most that a line with `lift` may cost and still join the leaders; none if no line can.
    #[inline(always)]
    pub fn budget(&self, lift: Cost) -> Option<Cost> {
        match self.leaders.bar()? {
            _ if !self.leaders.is_choosy() => Some(Cost::MAX),
            bar if self.sorts => ((bar >> 48) as Cost + lift).checked_sub(MAX_LIFT),
            _ => Some(Cost::MAX),
        }
    }

    /// Whether `entrant` could join the leaders at `cost`.
    #[inline(always)]
    pub fn has_room_for(&self, entrant: &Entrant, cost: Cost) -> bool {
        let by_length = self.sorts && self.options.tiebreak.first() == Some(&Tiebreak::Length);
        let length = by_length.then(|| rank::length(entrant.text, entrant.is_ascii));
        Some(rank::rank(self.lifted(entrant, cost), length.into_iter())) <= self.leaders.bar()
    }

    /// `judge` finds where the match is, for the tiebreaks that ask.
    #[inline(always)]
    pub fn enter(&mut self, entrant: &Entrant, cost: Cost, judge: &mut Judge) {
        let (cost, Entrant { text, parts, .. }) = (self.lifted(entrant, cost), *entrant);
        let rank = match self.options.tiebreak.as_slice() {
            _ if !self.sorts => rank::rank(cost, std::iter::empty()),
            [] => rank::rank(cost, std::iter::empty()),
            [Tiebreak::Length] => rank::rank(cost, [rank::length(text, entrant.is_ascii)].into_iter()),
            tiebreaks => {
                let found = highlight_with(judge, self.plan, text, parts);
                let span =
                    found.first().map_or(0, |first| first.bytes.start)..found.last().map_or(0, |last| last.bytes.end);
                rank::rank(cost, tiebreaks.iter().map(|&tiebreak| rank::tiebreak(tiebreak, text, &span)))
            }
        };
        self.leaders.offer(Hit::new(rank, entrant.index, self.options.tac));
    }

    #[inline(always)]
    fn lifted(&self, entrant: &Entrant, cost: Cost) -> Cost {
        if self.options.sort { cost.saturating_add(MAX_LIFT) - entrant.lift } else { 0 }
    }
}
