//! Sorts the matches of a tray into a few grades, each with the least that it can cost.

use super::Survey;
use crate::asearch::{Bundle, SLOTS, Set};
use crate::search::fuzzy::{Kind, Term};
use crate::search::price::{Cost, Places, Scatter, floors};
use crate::vector::Vector;

/// For each slot, a cost that its price cannot be below.
pub struct Floors(pub [Cost; SLOTS]);

impl Floors {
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

/// The first way of an abbreviation in [`Grades::placed`], after those of a literal.
const ABBREVIATION: usize = 3;

/// A `u32` has one bit for each slot. A grade that the budget cannot afford is left empty.
#[derive(Default)]
pub struct Grades {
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
    /// Near with no edit.
    pub run_together: u32,
    pub spare_letter: u32,
    pub sounds_alike: u32,
}

/// The least that each way, end and region costs.
#[inline(always)]
fn costs(term: &Term, places: &Places) -> ([Cost; 5], [Cost; 3], [Cost; 2]) {
    let ([slash, word, anywhere], ends) = places.least_costs();
    (
        [slash, word, anywhere, floors::ABBREVIATION, floors::ABBREVIATION + floors::SKIPPED_WORD],
        ends,
        [0, if term.last { places.outside_name } else { 0 }],
    )
}

impl Grades {
    /// Grades a bundle, given the ends of their literals and the slots that have only letters in order.
    #[inline(always)]
    pub(super) fn add<V: Vector, const N: usize>(
        &mut self,
        bundle: &Bundle<V, N>,
        survey: &Survey,
        term: &Term,
        (literal, scattered): (Set<V, N>, u32),
        places: &Places,
        budget: Cost,
    ) {
        let words = bundle.words(&survey.classes);
        let (gaps, breaks) = (bundle.gaps(), words.breaks);
        // A slash at the very end belongs to a directory's name.
        let slashes = bundle.set(&survey.marks, 0) & bundle.bytes.previous();
        let in_name = gaps.without(slashes.backwards());
        let (way_costs, end_costs, _) = costs(term, places);

        let mut abbreviated = literal.none();
        if term.kind == Kind::Fuzzy && term.needle.len() > 1 && way_costs[ABBREVIATION] <= budget {
            abbreviated = bundle.abbreviated(breaks);
            self.abbreviated |= bundle.slots(abbreviated);
            self.abbreviated_to_break |= bundle.slots(abbreviated & breaks);
        }
        if scattered != 0 && floors::SCATTERED[0] <= budget {
            self.scattered |= scattered;
            self.scattered_by_words |= scattered & bundle.slots(bundle.by_words(breaks));
            if Scatter::may_be_rough(&term.needle) {
                let close = bundle.by_neighbouring_words(words);
                self.scattered_widely |= scattered & !bundle.slots(close);
            }
            self.scattered_in_name |= if term.last { scattered & bundle.slots(bundle.in_order(in_name).0) } else { 0 };
        }
        // With no limit to the budget every match is priced, and floors would tell nothing.
        if budget == Cost::MAX {
            return;
        }
        let ends = [bundle.end() | bundle.set(&survey.marks, 1), breaks, gaps];
        for (way, &cost) in way_costs.iter().enumerate() {
            let matches = if way < ABBREVIATION { literal } else { abbreviated };
            let matches = match way {
                _ if cost > budget || !matches.any() => continue,
                0 => matches & bundle.in_order(slashes.next() | bundle.first).1,
                1 => matches & bundle.in_order(breaks).1,
                ABBREVIATION => matches & bundle.abbreviated_closely(words),
                _ => matches,
            };
            for edge in (0..3).filter(|&edge| way_costs[way] + end_costs[edge] <= budget) {
                let [inside, anywhere] = &mut self.placed[way][edge];
                *inside |= bundle.slots(matches & ends[edge] & in_name);
                *anywhere |= bundle.slots(matches & ends[edge]);
            }
        }
    }

    #[inline(always)]
    pub fn lower(&self, lowest: &mut Floors, term: &Term, places: &Places) {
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
