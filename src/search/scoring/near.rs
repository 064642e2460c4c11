//! Scores a match with typos, by the cheapest alignment of the term with the letters before the match's end.
//!
//! The automata count edits. This table weighs them, since a swap is far likelier than a key from across the keyboard.

use std::hash::BuildHasher;
use std::ops::Range;

use super::position::LineContext;
use super::term::Span;
use super::typos;
use crate::asearch::MatchedLetter;
use crate::search::matching::NearEnd;
use crate::search::query::{Cost, Keyboard, Start, Term};
use crate::text::{Class, Text};

/// Letters looked at before a match, in which its word may start.
const MARGIN: usize = 2;
/// So many alignments are remembered.
const RECENT_WINDOWS: usize = 512;
/// The cost of what is not allowed. No sum of allowed costs reaches it.
const FORBIDDEN: Cost = 1 << 18;

/// What it costs to have typed one of the term's letters.
struct TypedLetter {
    letter: char,
    keyboard: Keyboard,
    extra: Cost,
    /// In place of the letter that was last asked for, among those whose codes end alike.
    wrong: [(char, u8); 128],
    surcharge: Cost,
    /// Whether it is a digit that no edit may touch.
    is_fixed: bool,
}

/// A letter of the line.
#[derive(Clone, Copy)]
struct LineLetter {
    letter: char,
    missing: Cost,
    is_fixed: bool,
}

impl TypedLetter {
    #[inline]
    fn instead_of(&mut self, meant: LineLetter) -> Cost {
        if meant.letter == self.letter {
            return 0;
        }
        if self.is_fixed || meant.is_fixed {
            return FORBIDDEN;
        }
        let (letter, cost) = &mut self.wrong[meant.letter as usize % self.wrong.len()];
        if *letter != meant.letter {
            *letter = meant.letter;
            *cost = (typos::wrong(self.keyboard, self.letter, meant.letter) + self.surcharge) as u8;
        }
        (*cost).into()
    }
}

/// The best alignment with a window of the line.
#[derive(Clone, Copy)]
struct Alignment {
    /// The column at which it starts, and the cost of starting there.
    start: usize,
    start_cost: Cost,
    typo_cost: Cost,
}

/// All that an alignment depends on beside the bytes around its window.
#[derive(Default, PartialEq, Hash)]
struct Surroundings {
    /// Relative to those bytes: the window, the line's start, the parent folder and the file name.
    positions: [usize; 5],
    starts_at_word: bool,
}

/// For one term, in memory that is reused.
#[derive(Default)]
pub struct Aligner {
    rows: Vec<TypedLetter>,
    columns: Vec<LineLetter>,
    /// For each column, the one at which a match starts that has its first letter there, and the cost of that start.
    origins: Vec<(usize, Cost)>,
    cells: Vec<Cost>,
    /// Recent windows, by their hash. Most near matches of a long list are in the same few words.
    recent: Vec<(Vec<u8>, Surroundings, Option<Alignment>)>,
}

impl Aligner {
    /// None if the match needs a typo that is not allowed.
    pub fn score(
        &mut self,
        term: &Term,
        context: &LineContext<impl Text>,
        near: NearEnd,
        marks: Option<&mut Vec<MatchedLetter>>,
    ) -> Option<Span> {
        let LineContext { text, costs, .. } = *context;
        let letters = term.needle.len() + near.edits + MARGIN;
        let earliest = near.end.saturating_sub(4 * letters);
        let first = (earliest..near.end).rev().filter(|&at| text.class(at) != Class::Separator).nth(letters - 1);
        let window = first.unwrap_or(earliest)..near.end;
        let alignment = self.align(term, context, window.clone(), near.start, marks)?;
        if alignment.typo_cost > typos::most_for(term) {
            return None;
        }

        let start = window.start + alignment.start;
        let least = typos::least_for_edits(term, costs, near.edits);
        let typo_cost = if costs.typos_cost_alike {
            let in_line = (start..near.end).filter(|&at| text.class(at) == Class::Separator).count();
            let typed = term.needle.letters.iter().filter(|&&letter| Class::of(letter) == Class::Separator).count();
            least + typos::MISSING_SEPARATOR * in_line.saturating_sub(typed) as Cost
        } else {
            least.max(alignment.typo_cost + typos::short_term_surcharge(term, costs))
        };
        let start_cost = alignment.start_cost.max(costs.least_near_edges(near.start, true));
        let unfinished = if text.breaks_at(near.end) { 0 } else { costs.unfinished_after_typo };
        Some(Span { cost: start_cost + typo_cost + context.end(near.end) + unfinished, start, end: near.end })
    }

    fn align(
        &mut self,
        term: &Term,
        context: &LineContext<impl Text>,
        window: Range<usize>,
        start: Start,
        marks: Option<&mut Vec<MatchedLetter>>,
    ) -> Option<Alignment> {
        // A cost looks at the letters on each side of its own.
        let around = window.start.saturating_sub(1)..context.text.len().min(window.end + 1);
        let relative = |at: usize| (at + 1).saturating_sub(around.start).min(around.len() + 2);
        let positions = [window.start, window.end, 0, context.shape.parent, context.shape.name].map(relative);
        let surroundings = Surroundings { positions, starts_at_word: start == Start::AtWord };
        let bytes = context.text.ascii().filter(|_| marks.is_none()).map(|bytes| &bytes[around.clone()]);
        let place = foldhash::fast::FixedState::default().hash_one((bytes, &surroundings)) as usize % RECENT_WINDOWS;
        if let Some((known_bytes, known, alignment)) = self.recent.get(place)
            && bytes == Some(known_bytes)
            && surroundings == *known
        {
            return *alignment;
        }
        if self.rows.is_empty() {
            self.make_rows(term);
        }
        self.make_columns(term, context, window.clone(), start);
        self.fill(term.swaps);
        let alignment = self.trace_back(window.start, term.swaps, marks);
        if let Some(bytes) = bytes {
            self.recent.resize_with(RECENT_WINDOWS, Default::default);
            let recent = &mut self.recent[place];
            bytes.clone_into(&mut recent.0);
            (recent.1, recent.2) = (surroundings, alignment);
        }
        alignment
    }

    fn make_rows(&mut self, term: &Term) {
        let typed = &term.needle.letters;
        let is_digit = |at: usize| !term.tolerance.any_edit && typed.get(at).is_some_and(|letter| letter.is_numeric());
        let row = |(at, &letter): (usize, &char)| {
            let surcharge = if at == 0 { typos::FIRST_LETTER } else { 0 };
            // Without its dot, `1.2` would be another number.
            let parts_digits = is_digit(at.wrapping_sub(1)) && is_digit(at + 1);
            let extra = if is_digit(at) || parts_digits {
                FORBIDDEN
            } else {
                typos::extra(term.keyboard, typed, at) + surcharge
            };
            TypedLetter {
                letter,
                keyboard: term.keyboard,
                extra,
                wrong: [(letter, 0); _],
                surcharge,
                is_fixed: is_digit(at),
            }
        };
        self.rows.extend(typed.iter().enumerate().map(row));
    }

    /// Also makes the first row of cells: the cost of starting at each column.
    fn make_columns(&mut self, term: &Term, context: &LineContext<impl Text>, window: Range<usize>, start: Start) {
        let text = context.text;
        let letter = |at: usize| if at < text.len() { text.letter(at) } else { '\0' };
        let is_digit = |at: usize| !term.tolerance.any_edit && at < text.len() && text.class(at) == Class::Digit;
        self.columns.clear();
        self.origins.clear();
        self.cells.clear();
        // The cost of starting earlier and leaving out the letters up to here.
        let mut arriving = FORBIDDEN;
        let mut origin = (0, 0);
        for (column, at) in window.enumerate() {
            let is_name = text.class(at) == Class::Upper && at + 1 < text.len() && text.class(at + 1) == Class::Lower;
            let capital = if is_name && context.minds_capitals { typos::CAPITAL } else { 0 };
            let here =
                if start == Start::AtWord && !text.breaks_at(at) { FORBIDDEN } else { context.start(at) + capital };
            if here <= arriving {
                arriving = here;
                origin = (column, here);
            }
            self.cells.push(arriving);
            self.origins.push(origin);
            let missing = match is_digit(at) || letter(at) == '.' && is_digit(at.wrapping_sub(1)) && is_digit(at + 1) {
                true => FORBIDDEN,
                false => typos::missing(letter(at.wrapping_sub(1)), letter(at), letter(at + 1)),
            };
            self.columns.push(LineLetter { letter: letter(at), missing, is_fixed: is_digit(at) });
            arriving = FORBIDDEN.min(arriving + missing + typos::FIRST_LETTER);
        }
        self.cells.push(arriving);
        self.origins.push(origin);
    }

    fn fill(&mut self, swaps: bool) {
        let width = self.columns.len() + 1;
        self.cells.resize((self.rows.len() + 1) * width, 0);
        for at in 0..self.rows.len() {
            let (earlier, cells) = self.cells.split_at_mut((at + 1) * width);
            let above = &earlier[at * width..];
            let TypedLetter { letter, extra, .. } = self.rows[at];
            let mut left = above[0] + extra;
            cells[0] = left;
            let neighbours = above.windows(2).zip(&mut cells[1..]);
            for (place, (&column, (above, cell))) in self.columns.iter().zip(neighbours).enumerate() {
                let mut cost = (above[0] + self.rows[at].instead_of(column)).min(above[1] + extra);
                if column.letter != letter
                    && let Some((rows, columns, typo)) = longer_typo(&self.rows[..=at], &self.columns[..=place], swaps)
                {
                    cost = cost.min(earlier[(at + 1 - rows) * width + place + 1 - columns] + typo);
                }
                left = cost.min(left + column.missing);
                *cell = left;
            }
        }
    }

    /// Follows the cheapest alignment back from the last cell. The window starts at `offset` in the line.
    fn trace_back(
        &mut self,
        offset: usize,
        swaps: bool,
        mut marks: Option<&mut Vec<MatchedLetter>>,
    ) -> Option<Alignment> {
        let width = self.columns.len() + 1;
        let cell = |row: usize, column: usize| self.cells[row * width + column];
        let mut at = self.rows.len();
        let mut column = self.columns.len();
        let cost = Some(cell(at, column)).filter(|&cost| cost < FORBIDDEN)?;
        let mut before_extra = false;
        while at > 0 && column > 0 {
            let here = cell(at, column);
            let meant = self.columns[column - 1];
            let row = &mut self.rows[at - 1];
            let (rows, columns, typo) = if here == cell(at - 1, column - 1) + row.instead_of(meant) {
                (1, 1, Some(row.letter != meant.letter || before_extra))
            } else if here == cell(at, column - 1) + meant.missing {
                (0, 1, (Class::of(meant.letter) != Class::Separator).then_some(true))
            } else if here == cell(at - 1, column) + row.extra {
                (1, 0, None)
            } else {
                let (rows, columns, _) = longer_typo(&self.rows[..at], &self.columns[..column], swaps)?;
                (rows, columns, Some(true))
            };
            if let (Some(typo), Some(marks)) = (typo, &mut marks) {
                marks.extend((column - columns..column).map(|column| MatchedLetter { at: offset + column, typo }));
            }
            at -= rows;
            column -= columns;
            // An extra letter has no cell of its own on the screen, so the one before it shows the typo.
            before_extra = columns == 0;
        }
        let (start, start_cost) = self.origins[column];
        Some(Alignment { start, start_cost, typo_cost: cost - start_cost })
    }
}

/// The one typo of several letters that would make `typed` end as `meant` does: its length in each, and its cost.
#[inline]
fn longer_typo(typed: &[TypedLetter], meant: &[LineLetter], swaps: bool) -> Option<(usize, usize, Cost)> {
    let (rows, columns, cost) = match (typed, meant) {
        ([.., a, b], [.., x, y]) if swaps && a.letter == y.letter && b.letter == x.letter => {
            (2, 2, typos::SWAP + a.surcharge)
        }
        ([.., a, b, c], [.., x, y, z]) if swaps && [a.letter, b.letter, c.letter] == [z.letter, y.letter, x.letter] => {
            (3, 3, typos::FAR_SWAP + a.surcharge)
        }
        ([.., a], [.., x, y]) if typos::respells(a.letter, [x.letter, y.letter]) => (1, 2, typos::RESPELLED),
        ([.., a, b], [.., x]) if typos::respells(x.letter, [a.letter, b.letter]) => (2, 1, typos::RESPELLED),
        _ => return None,
    };
    typed[typed.len() - rows..].iter().all(|row| !row.is_fixed).then_some((rows, columns, cost))
}
