//! A lower bound on the cost of each match in a batch, from the automata alone.
//!
//! The picker needs an exact count but only one page. A match whose bound is above the cost of the page's last line
//! is counted without being scored, and that is nearly all of them.

use super::position::PositionCosts;
use super::{abbreviation, path, scattered, typos};
use crate::asearch::{Batch, LaneScan, LaneSet, MAX_SCAN_EDITS, Plane, Positions, SLOTS, Scan};
use crate::search::matching::batch::{ByteSets, TermScan};
use crate::search::query::{Cost, Start, Term};
use crate::simd::Vector;

/// The bytes that give a line its shape as a path. [`PathBytes`] has a set for each.
pub const PATH_BYTES: [u8; 3] = *b"/. ";
pub type PathBytes = [Plane];

/// For each slot, a cost that its match cannot be below.
#[derive(Clone, Copy)]
pub struct LowerBounds(pub [Cost; SLOTS]);

impl LowerBounds {
    /// More than any budget, yet small enough to be summed over all clauses.
    pub const UNREACHED: Self = Self([1 << 20; _]);
    pub const ZERO: Self = Self([0; _]);

    #[inline(always)]
    pub fn lower(&mut self, slots: u32, cost: Cost) {
        if slots != 0 {
            for (slot, bound) in self.0.iter_mut().enumerate() {
                *bound = (*bound).min(if slots & 1 << slot != 0 { cost } else { Cost::MAX });
            }
        }
    }

    #[inline(always)]
    pub fn combine(mut self, other: Self, operation: impl Fn(Cost, Cost) -> Cost) -> Self {
        for slot in 0..SLOTS {
            self.0[slot] = operation(self.0[slot], other.0[slot]);
        }
        self
    }

    #[inline(always)]
    pub fn within(&self, budget: Cost) -> u32 {
        let mut slots = 0;
        for (slot, &bound) in self.0.iter().enumerate() {
            slots |= if bound <= budget { 1 << slot } else { 0 };
        }
        slots
    }
}

/// How a match lies among the words.
#[derive(Clone, Copy)]
enum Form {
    /// At the start of the line, of the file name or of its folder.
    LiteralAtName,
    LiteralAtWord,
    LiteralAnywhere,
    AbbreviationOfNeighbours,
    Abbreviation,
}

const FORMS: [Form; 5] = [
    Form::LiteralAtName,
    Form::LiteralAtWord,
    Form::LiteralAnywhere,
    Form::AbbreviationOfNeighbours,
    Form::Abbreviation,
];

/// Where a match ends. The stem is the last word before the extension or the line's end.
#[derive(Clone, Copy)]
enum MatchEnd {
    WithStem,
    WithWord,
    InsideStem,
    InsideWord,
}

const ENDINGS: [MatchEnd; 4] = [MatchEnd::WithStem, MatchEnd::WithWord, MatchEnd::InsideStem, MatchEnd::InsideWord];

/// The matches of a term without typos, sorted by what decides their cost. A `u32` has one bit for each slot.
/// A class that costs more than the budget is left empty.
#[derive(Default)]
pub struct MatchClasses {
    /// By form, by ending, and by whether the match is where the term is expected or anywhere.
    placed: [[[u32; 2]; ENDINGS.len()]; FORMS.len()],
    abbreviated: u32,
    /// Those of them that can end with a whole word, end in the file name, and skip no word.
    abbreviated_to_break: u32,
    abbreviated_in_name: u32,
    abbreviated_closely: u32,
    scattered: u32,
    pub by_words: u32,
    pub by_neighbouring_words: u32,
    pub scattered_in_name: u32,
}

#[inline(always)]
fn least_cost(form: Form, ending: MatchEnd, costs: &PositionCosts) -> Cost {
    let (start, unfinished) = match form {
        Form::LiteralAtName => (0, costs.unfinished_word),
        Form::LiteralAtWord => (costs.least_word_start(), costs.unfinished_word),
        Form::LiteralAnywhere => (costs.start_inside_word, costs.unfinished_word),
        Form::AbbreviationOfNeighbours => (abbreviation::BASE, abbreviation::INITIAL),
        Form::Abbreviation => (abbreviation::BASE + abbreviation::SKIPPED_WORD, abbreviation::INITIAL),
    };
    let end = match ending {
        MatchEnd::WithStem => 0,
        MatchEnd::WithWord => costs.least_word_end(),
        MatchEnd::InsideStem => unfinished,
        MatchEnd::InsideWord => unfinished + costs.least_word_end(),
    };
    start + end
}

/// The slashes that end folders, the positions in the file's name, and the slots whose lines are commands.
#[inline(always)]
fn path_sets<V: Vector, const N: usize>(
    scan: &LaneScan<V, N>,
    path_bytes: &PathBytes,
) -> (LaneSet<V, N>, LaneSet<V, N>, u32) {
    // A slash at the very end belongs to a directory's name.
    let slashes = scan.set(path_bytes, 0) & scan.bytes.previous();
    let is_command = scan.slots(scan.set(path_bytes, 2).without(slashes.onwards()));
    (slashes, scan.gaps().without(slashes.backwards()), is_command)
}

impl MatchClasses {
    /// With no limit to the `budget` every match is scored, so only the classes are found that speed that up.
    #[inline(always)]
    pub fn new<V: Vector, const N: usize>(
        batch: Batch<V, N>,
        (bytes, path_bytes): (&ByteSets, &PathBytes),
        (term, found): (&Term, &TermScan),
        costs: &PositionCosts,
        budget: Cost,
    ) -> Self {
        let mut classes = Self { scattered: found.in_order & !found.literal, ..Self::default() };
        for number in 0..batch.scan_count() {
            let scan =
                LaneScan::<V, N>::new(batch.vector, number, &bytes.extent, &found.letters[..N * term.needle.len()]);
            let lanes = scan.slots(scan.first);
            if (found.literal | found.in_order) & lanes == 0 {
                continue;
            }
            let words = scan.words(&bytes.classes);
            let (slashes, in_name, is_command) = path_sets(&scan, path_bytes);

            let mut abbreviated = in_name.none();
            let mut closely = abbreviated;
            if found.in_order & lanes != 0 && term.needle.len() > 1 && abbreviation::BASE <= budget {
                abbreviated = scan.abbreviated(words.breaks);
                if abbreviated.any() {
                    closely = abbreviated & scan.abbreviated_closely(words);
                    classes.abbreviated |= scan.slots(abbreviated);
                    classes.abbreviated_to_break |= scan.slots(abbreviated & words.breaks);
                    classes.abbreviated_in_name |= scan.slots(abbreviated & in_name) | is_command;
                    classes.abbreviated_closely |= scan.slots(closely);
                }
            }
            if classes.scattered & lanes != 0 && scattered::BASE <= budget {
                classes.by_words |= scan.slots(scan.by_words(words.breaks));
                if scattered::may_be_rough(&term.needle) {
                    classes.by_neighbouring_words |= scan.slots(scan.by_neighbouring_words(words));
                }
                classes.scattered_in_name |= if term.last { scan.slots(scan.in_order(in_name)) } else { 0 };
            }
            if budget == Cost::MAX {
                continue;
            }

            let earlier_slashes = slashes & slashes.backwards().previous();
            let from_parent = scan.gaps().without(earlier_slashes.backwards());
            let expected = if term.last { in_name } else { from_parent };
            let inside_words = scan.gaps().without(words.breaks);
            let extensions = scan.end() | scan.set(path_bytes, 1);
            let literal = scan.load(&found.literal_ends[..N]);
            for form in FORMS.into_iter().filter(|&form| least_cost(form, MatchEnd::WithStem, costs) <= budget) {
                let matches = match form {
                    Form::LiteralAtName if literal.any() => {
                        literal & scan.literal(slashes.next() & from_parent | scan.first)
                    }
                    Form::LiteralAtWord if literal.any() => literal & scan.literal(words.breaks),
                    Form::LiteralAtName | Form::LiteralAtWord | Form::LiteralAnywhere => literal,
                    Form::AbbreviationOfNeighbours => closely,
                    Form::Abbreviation => abbreviated,
                };
                if !matches.any() {
                    continue;
                }
                let finished = (matches & inside_words).slide(inside_words);
                let ends = [matches & extensions, matches & words.breaks, finished & extensions, finished];
                for (ending, ends) in ENDINGS.into_iter().zip(ends) {
                    if least_cost(form, ending, costs) <= budget {
                        let [inside, anywhere] = &mut classes.placed[form as usize][ending as usize];
                        *anywhere |= scan.slots(ends);
                        *inside |= scan.slots(ends & expected) | *anywhere & is_command;
                    }
                }
            }
        }
        classes
    }

    /// The slots that have the letters in order, but neither side by side nor as an abbreviation.
    #[inline(always)]
    pub fn only_scattered(&self) -> u32 {
        self.scattered & !self.abbreviated
    }

    /// No abbreviation in `slot` costs less.
    #[inline(always)]
    pub fn abbreviation_floor(&self, slot: usize, term: &Term, costs: &PositionCosts) -> Cost {
        let unless = |slots: u32, cost: Cost| if slots >> slot & 1 == 1 { 0 } else { cost };
        let floor = abbreviation::BASE
            + unless(self.abbreviated_to_break, abbreviation::INITIAL)
            + unless(self.abbreviated_closely, abbreviation::SKIPPED_WORD)
            + unless(self.abbreviated_in_name, if term.last { costs.outside_name } else { 0 });
        floor.max(unless(self.abbreviated, Cost::MAX))
    }

    /// Lowers `bounds` to what each class costs at least, plus `extra`.
    #[inline(always)]
    pub fn lower(&self, bounds: &mut LowerBounds, term: &Term, found: &TermScan, costs: &PositionCosts, extra: Cost) {
        let outside_name = if term.last { costs.outside_name } else { 0 };
        let elsewhere = if term.last { costs.outside_name } else { costs.outside_parent };
        for (form, by_ending) in FORMS.into_iter().zip(&self.placed) {
            for (ending, &[inside, anywhere]) in ENDINGS.into_iter().zip(by_ending) {
                bounds.lower(inside, extra + least_cost(form, ending, costs));
                bounds.lower(anywhere & !inside, extra + least_cost(form, ending, costs) + elsewhere);
            }
        }
        if term.needle.is_path {
            bounds.lower(found.in_order, extra + path::BASE);
        }
        for (slots, way) in [(self.by_words, scattered::BASE), (u32::MAX, scattered::BASE + scattered::MID_WORD)] {
            let slots = slots & self.scattered;
            for (slots, way) in [(slots & self.abbreviated, way), (slots, way + scattered::LEAST_SHORTFALL)] {
                bounds.lower(slots & self.scattered_in_name, extra + way);
                bounds.lower(slots, extra + way + outside_name);
            }
        }
    }
}

/// Lowers `bounds` to the least that each match of `term` with typos costs.
#[inline(always)]
pub fn lower_for_typos<V: Vector, const N: usize>(
    bounds: &mut LowerBounds,
    batch: Batch<V, N>,
    (bytes, path_bytes): (&ByteSets, &PathBytes),
    (term, found): (&Term, &TermScan),
    costs: &PositionCosts,
) {
    bounds.lower(found.spare_letter, typos::spare_letter_floor(term));
    bounds.lower(found.sounds_alike, typos::BY_SOUND);
    for start in Start::ALL {
        let near = found.near[start as usize];
        if near == 0 {
            continue;
        }
        // By edits: the matches that end before the extension, with another word, anywhere, and in the name.
        let mut slots = [[0; 4]; MAX_SCAN_EDITS + 1];
        let most = term.tolerance.near[start as usize].most();
        for number in 0..batch.scan_count() {
            let scan = LaneScan::<V, N>::new(batch.vector, number, &bytes.extent, &[]);
            let breaks = scan.words(&bytes.classes).breaks;
            let extensions = scan.end() | scan.set(path_bytes, 1);
            let (_, in_name, is_command) = path_sets(&scan, path_bytes);
            for (slots, ends) in slots[..=most].iter_mut().zip(&found.near_ends[start as usize]) {
                let ends = scan.load(&ends[..N]);
                slots[0] |= scan.slots(ends & extensions);
                slots[1] |= scan.slots(ends & breaks);
                slots[2] |= scan.slots(ends);
                slots[3] |= scan.slots(ends & in_name) | is_command;
            }
        }
        for (edits, [at_extension, at_word_end, anywhere, in_name]) in slots.into_iter().enumerate() {
            let floor = typos::near_floor(term, costs, edits, start, true);
            let outside_name = if term.last { costs.outside_name } else { 0 };
            for (near, floor) in [(near & in_name, floor), (near & !in_name, floor + outside_name)] {
                bounds.lower(near & at_extension, floor);
                bounds.lower(near & at_word_end, floor + costs.least_word_end());
                bounds.lower(near & anywhere, floor + costs.least_near_edges(Start::AtWord, false));
            }
        }
    }
}
