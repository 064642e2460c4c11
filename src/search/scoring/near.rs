//! Prices a match with typos, by the cheapest alignment of the term with a stretch of the line.

use std::cell::Cell;
use std::ops::Range;

use super::position::{LineContext, PathShape};
use super::{Cost, typos};
use crate::asearch::MatchedLetter;
use crate::search::query::Term;
use crate::text::{Class, Text};

/// Letters looked at beyond a match, in which its word may start or end.
const MARGIN: usize = 2;
const MAX_WINDOWS: usize = 16;
/// How far apart the ends in one window may be.
const MAX_SPREAD: usize = 48;

/// The stretches of `text` that hold the matches which end at `ends`.
pub fn windows(term: &Term, text: &impl Text, mut ends: &[usize]) -> impl Iterator<Item = Range<usize>> {
    let span = term.needle.len() + term.reach.edits() + MARGIN;
    std::iter::from_fn(move || {
        let first = *ends.first()?;
        let together =
            ends.windows(2).take_while(|pair| pair[1] <= pair[0] + span && pair[1] <= first + MAX_SPREAD).count();
        let last = ends[together];
        ends = &ends[together + 1..];
        let earliest = first.saturating_sub(4 * span);
        let start = (earliest..first).rev().filter(|&at| text.class(at) != Class::Separator).nth(span - 1);
        Some(start.unwrap_or(earliest)..text.len().min(last + MARGIN))
    })
    .take(MAX_WINDOWS)
}

/// A table for each term met so far.
#[derive(Default)]
pub struct Tables(Vec<Table>);

impl Tables {
    pub fn of(&mut self, term: &Term) -> &mut Table {
        let typed = &term.needle.letters;
        let at =
            self.0.iter().position(|table| table.rows.iter().map(|row| &row.letter).eq(typed)).unwrap_or(self.0.len());
        if at == self.0.len() {
            let row = |(at, &letter): (usize, &char)| {
                let surcharge = if at == 0 { typos::FIRST_LETTER } else { 0 };
                Row {
                    letter,
                    extra: typos::extra(typed, at) + surcharge,
                    instead_of: [const { Cell::new(0) }; 128],
                    surcharge,
                }
            };
            self.0.push(Table { rows: typed.iter().enumerate().map(row).collect(), ..Table::default() });
        }
        &mut self.0[at]
    }
}

#[derive(Default)]
pub struct Table {
    /// The last stretch that was priced. Lines in one folder have the same.
    last: (Vec<u8>, Surroundings, Cost),
    rows: Vec<Row>,
    columns: Vec<Column>,
    cells: Vec<Cost>,
}

/// All that a price depends on beside the bytes around a stretch: where things are in them, and the term's traits.
type Surroundings = ([usize; 5], [bool; 2]);

/// What it costs to have typed one of the term's letters.
struct Row {
    letter: char,
    extra: Cost,
    /// In place of each ASCII letter; 0 until it is first asked for.
    instead_of: [Cell<u8>; 128],
    surcharge: Cost,
}

impl Row {
    #[inline]
    fn instead_of(&self, meant: char) -> Cost {
        let Some(known) = self.instead_of.get(meant as usize).filter(|_| meant != self.letter) else {
            return if meant == self.letter { 0 } else { typos::wrong(self.letter, meant) + self.surcharge };
        };
        if known.get() == 0 {
            known.set((typos::wrong(self.letter, meant) + self.surcharge) as u8);
        }
        known.get().into()
    }
}

#[derive(Clone, Copy)]
struct Column {
    letter: char,
    missing: Cost,
}

impl Table {
    pub fn price(
        &mut self,
        term: &Term,
        context: &LineContext<impl Text>,
        window: Range<usize>,
        marks: Option<&mut Vec<MatchedLetter>>,
    ) -> Cost {
        // A cost looks up to two letters beyond its place.
        let around = window.start.saturating_sub(2)..context.text.len().min(window.end + 2);
        let relative = |at: usize| (at + 1).saturating_sub(around.start).min(around.len() + 2);
        let PathShape { parent, name, stem_end } = context.shape;
        let surroundings =
            ([parent, name, stem_end, window.start, window.end].map(relative), [term.last, context.folds_case]);
        let bytes = context.text.ascii().map_or(&[][..], |bytes| &bytes[around.clone()]);
        // Where the line has no slash, the name's place alone does not tell that.
        let is_known = !bytes.is_empty() && marks.is_none() && (name > 0 || term.last);
        if is_known && self.last.1 == surroundings && self.last.0 == bytes {
            return self.last.2;
        }
        self.prepare(context, window.clone());
        self.fill(term.swaps);
        let ending = |at: usize| context.end(at) + if context.text.breaks_at(at) { 0 } else { typos::UNFINISHED };
        let last_row = &self.cells[self.rows.len() * (window.len() + 1)..];
        let ends = last_row.iter().enumerate().map(|(column, cost)| (cost + ending(window.start + column), column));
        let (cost, column) = ends.min().unwrap_or_default();
        if is_known {
            bytes.clone_into(&mut self.last.0);
            (self.last.1, self.last.2) = (surroundings, cost);
        }
        if let Some(marks) = marks {
            self.mark(column, window.start, term.swaps, marks);
        }
        cost
    }

    /// Makes the rows, the columns, and the cells of the first row: where a match may start.
    fn prepare(&mut self, context: &LineContext<impl Text>, window: Range<usize>) {
        let text = context.text;
        let letter = |at: usize| if at < text.len() { text.letter(at) } else { '\0' };
        self.columns.clear();
        self.cells.clear();
        let mut arriving = Cost::MAX;
        for at in window.clone() {
            let missing = typos::missing(letter(at.wrapping_sub(1)), letter(at), letter(at + 1));
            let is_name = text.class(at) == Class::Upper && at + 1 < text.len() && text.class(at + 1) == Class::Lower;
            let capital = is_name && context.folds_case && context.places.minds_capitals();
            let start = arriving.min(context.start(at) + if capital { typos::CAPITAL } else { 0 });
            self.columns.push(Column { letter: letter(at), missing });
            self.cells.push(start);
            arriving = start + missing + typos::FIRST_LETTER;
        }
        self.cells.push(arriving.min(context.start(window.end)));
    }

    fn fill(&mut self, swaps: bool) {
        let width = self.columns.len() + 1;
        self.cells.resize((self.rows.len() + 1) * width, 0);
        for (at, row) in self.rows.iter().enumerate() {
            let (earlier, cells) = self.cells.split_at_mut((at + 1) * width);
            let above = &earlier[at * width..];
            let mut left = above[0] + row.extra;
            cells[0] = left;
            let neighbours = above.windows(2).zip(&mut cells[1..]);
            for (place, (column, (above, cell))) in self.columns.iter().zip(neighbours).enumerate() {
                let mut cost = (above[0] + row.instead_of(column.letter)).min(above[1] + row.extra);
                if column.letter != row.letter
                    && let Some((rows, columns, slip)) = slip_ending(&self.rows[..=at], &self.columns[..=place], swaps)
                {
                    cost = cost.min(earlier[(at + 1 - rows) * width + place + 1 - columns] + slip);
                }
                left = cost.min(left + column.missing);
                *cell = left;
            }
        }
    }

    /// Follows the cheapest alignment back from `column` of the last row.
    fn mark(&self, mut column: usize, offset: usize, swaps: bool, marks: &mut Vec<MatchedLetter>) {
        let cell = |row: usize, column: usize| self.cells[row * (self.columns.len() + 1) + column];
        let (mut at, mut beside_extra) = (self.rows.len(), false);
        while at > 0 && column > 0 {
            let (row, here, meant) = (&self.rows[at - 1], cell(at, column), self.columns[column - 1]);
            let (rows, columns, typo) = if here == cell(at - 1, column - 1) + row.instead_of(meant.letter) {
                (1, 1, Some(row.letter != meant.letter || beside_extra))
            } else if here == cell(at, column - 1) + meant.missing {
                (0, 1, (Class::of(meant.letter) != Class::Separator).then_some(true))
            } else if here == cell(at - 1, column) + row.extra {
                (1, 0, None)
            } else {
                let (rows, columns, _) =
                    slip_ending(&self.rows[..at], &self.columns[..column], swaps).unwrap_or((1, 1, 0));
                (rows, columns, Some(true))
            };
            if let Some(typo) = typo {
                marks.extend((column - columns..column).map(|column| MatchedLetter { at: offset + column, typo }));
            }
            // An extra letter has no cell of its own, so the one before it shows the typo.
            (at, column, beside_extra) = (at - rows, column - columns, columns == 0);
        }
    }
}

/// The one slip of several letters that would make `typed` end as `meant` does: its length in each, and its cost.
#[inline]
fn slip_ending(typed: &[Row], meant: &[Column], swaps: bool) -> Option<(usize, usize, Cost)> {
    match (typed, meant) {
        ([.., a, b], [.., x, y]) if swaps && a.letter == y.letter && b.letter == x.letter => {
            Some((2, 2, typos::SWAP + a.surcharge))
        }
        ([.., a, b, c], [.., x, y, z]) if swaps && [a.letter, b.letter, c.letter] == [z.letter, y.letter, x.letter] => {
            Some((3, 3, typos::FAR_SWAP + a.surcharge))
        }
        ([.., a], [.., x, y]) if typos::respells(a.letter, [x.letter, y.letter]) => Some((1, 2, typos::RESPELLED)),
        ([.., a, b], [.., x]) if typos::respells(x.letter, [a.letter, b.letter]) => Some((2, 1, typos::RESPELLED)),
        _ => None,
    }
}
