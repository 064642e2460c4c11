//! Sorts the matches of a batch into a few classes, each with the least that it can cost.

use super::CharClasses;
use crate::asearch::{LaneScan, LaneSet, Positions, SLOTS, Scan};
use crate::search::query::{Term, TermKind};
use crate::search::scoring::{Cost, PositionCosts, Scatter, floors};
use crate::simd::Vector;

/// For each slot, a cost that its price cannot be below.
pub struct LowerBounds(pub [Cost; SLOTS]);

impl LowerBounds {
    /// Any cost above the budget is as bad as another.
    #[inline(always)]
    pub fn above(budget: Cost) -> Self {
        Self([budget.saturating_add(1); SLOTS])
    }

    #[inline(always)]
    pub fn lower(&mut self, slots: u32, cost: Cost) {
        if slots != 0 {
            for (slot, floor) in self.0.iter_mut().enumerate() {
                *floor = (*floor).min(if slots & 1 << slot != 0 { cost } else { Cost::MAX });
            }
        }
    }
}

/// The first way of an abbreviation in [`MatchClasses::placed`], after those of a literal.
const ABBREVIATION: usize = 3;

/// A `u32` has one bit for each slot. A grade that the budget cannot afford is left empty.
#[derive(Default)]
pub struct MatchClasses {
    /// By its way (a literal from a slash, a word or anywhere, or an abbreviation of neighbouring
    /// words or any), by its end (at an extension, a word or anywhere), and by its region (the file name or anywhere).
    placed: [[[u32; 2]; 3]; 5],
    pub abbreviated: u32,
    pub abbreviated_to_break: u32,
    pub scattered: u32,
    pub scattered_by_words: u32,
    pub scattered_in_name: u32,
    /// Those that get a rough price.
    pub scattered_widely: u32,
    pub near: u32,
    /// EditPattern with no edit.
    pub run_together: u32,
    pub spare_letter: u32,
    pub sounds_alike: u32,
}

/// The least that each way, end and region costs.
#[inline(always)]
fn costs(term: &Term, places: &PositionCosts) -> ([Cost; 5], [Cost; 3], [Cost; 2]) {
    let ([slash, word, anywhere], ends) = places.least_costs();
    (
        [slash, word, anywhere, floors::ABBREVIATION, floors::ABBREVIATION + floors::SKIPPED_WORD],
        ends,
        [0, if term.last { places.outside_name } else { 0 }],
    )
}

impl MatchClasses {
    /// MatchClasses a scan, given the ends of their literals and the slots that have only letters in order.
    #[inline(always)]
    pub(super) fn add<V: Vector, const N: usize>(
        &mut self,
        scan: &LaneScan<V, N>,
        chars: &CharClasses,
        term: &Term,
        (literal, scattered): (LaneSet<V, N>, u32),
        places: &PositionCosts,
        budget: Cost,
    ) {
        let words = scan.words(&chars.classes);
        let (gaps, breaks) = (scan.gaps(), words.breaks);
        // A slash at the very end belongs to a directory's name.
        let slashes = scan.set(&chars.marks, 0) & scan.bytes.previous();
        let in_name = gaps.without(slashes.backwards());
        let (way_costs, end_costs, _) = costs(term, places);

        let mut abbreviated = literal.none();
        if term.kind == TermKind::Fuzzy && term.needle.len() > 1 && way_costs[ABBREVIATION] <= budget {
            abbreviated = scan.abbreviated(breaks);
            self.abbreviated |= scan.slots(abbreviated);
            self.abbreviated_to_break |= scan.slots(abbreviated & breaks);
        }
        if scattered != 0 && floors::SCATTERED[0] <= budget {
            self.scattered |= scattered;
            self.scattered_by_words |= scattered & scan.slots(scan.by_words(breaks));
            if Scatter::may_be_rough(&term.needle) {
                let close = scan.by_neighbouring_words(words);
                self.scattered_widely |= scattered & !scan.slots(close);
            }
            self.scattered_in_name |= if term.last { scattered & scan.slots(scan.in_order(in_name)) } else { 0 };
        }
        // With no limit to the budget every match is priced, and floors would tell nothing.
        if budget == Cost::MAX {
            return;
        }
        let ends = [scan.end() | scan.set(&chars.marks, 1), breaks, gaps];
        for (way, &cost) in way_costs.iter().enumerate() {
            let matches = if way < ABBREVIATION { literal } else { abbreviated };
            let matches = match way {
                _ if cost > budget || !matches.any() => continue,
                0 => matches & scan.literal(slashes.next() | scan.first),
                1 => matches & scan.literal(breaks),
                ABBREVIATION => matches & scan.abbreviated_closely(words),
                _ => matches,
            };
            for edge in (0..3).filter(|&edge| way_costs[way] + end_costs[edge] <= budget) {
                let [inside, anywhere] = &mut self.placed[way][edge];
                *inside |= scan.slots(matches & ends[edge] & in_name);
                *anywhere |= scan.slots(matches & ends[edge]);
            }
        }
    }

    #[inline(always)]
    pub fn lower(&self, lowest: &mut LowerBounds, term: &Term, places: &PositionCosts) {
        let (way_costs, end_costs, regions) = costs(term, places);
        for (by_end, way) in self.placed.iter().zip(way_costs) {
            for (by_region, end) in by_end.iter().zip(end_costs) {
                for (&slots, region) in by_region.iter().zip(regions) {
                    lowest.lower(slots, way + end + region);
                }
            }
        }
        for (slots, way) in [self.scattered_by_words, self.scattered].into_iter().zip(floors::SCATTERED) {
            for (slots, way) in [(slots & self.abbreviated, way), (slots, way + floors::BROKEN_RUN)] {
                lowest.lower(slots & self.scattered_in_name, way);
                lowest.lower(slots, way + regions[1]);
            }
        }
        lowest.lower(self.near | self.spare_letter | self.sounds_alike, floors::TYPO);
        lowest.lower(self.run_together, 0);
    }
}
