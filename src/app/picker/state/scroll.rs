//! Which lines of the list are in view, and where each is drawn.
//!
//! An item may take several rows, so the view is scrolled by the heights of the items around the cursor.
//! Only those are measured.

use std::collections::HashMap;

use ratatui::layout::Rect;

use super::Picker;
use super::list::List;
use crate::app::picker::areas::count_fitting;
use crate::app::picker::rows::RowBreaker;
use crate::app::settings::look::ListLayout;
use crate::search::Projector;
use crate::store::Snapshot;

/// Longer words are cut, so that a few do not cost a whole list its columns.
const WIDEST_WORD: usize = 24;
/// The pointer, the marker, and a space after the word.
const AROUND_WORD: usize = 3;

/// Measures items, each at most once.
struct Heights<'a> {
    breaker: RowBreaker<'a>,
    projector: Projector<'a>,
    gap: usize,
    /// Rows are counted no further than this.
    most: usize,
    known: HashMap<u32, usize>,
}

impl Heights<'_> {
    /// With the gap after it.
    fn of_line(&mut self, lines: &Snapshot, index: u32) -> usize {
        let measure = || {
            let mut buffer = Vec::new();
            let text = self.projector.shown(lines.line(index, &mut buffer), index).0;
            self.breaker.rows(text).take(self.most).count()
        };
        self.gap + *self.known.entry(index).or_insert_with(measure)
    }

    fn at(&mut self, list: &List, position: usize) -> usize {
        match self.breaker.breaks().then(|| list.get(position)).flatten() {
            Some(index) => self.of_line(&list.results.lines, index),
            None => 1 + self.gap,
        }
    }
}

impl Picker<'_> {
    /// Whether an item may take more than one row.
    pub(super) fn has_tall_items(&self) -> bool {
        self.look.gap > 0 || RowBreaker::new(self.settings, &self.look, 0).breaks()
    }

    /// Lends the list together with the means to measure its items.
    fn measuring<T>(&mut self, width: u16, work: impl FnOnce(&mut List, &mut Heights) -> T) -> T {
        let mut heights = Heights {
            breaker: RowBreaker::new(self.settings, &self.look, width),
            projector: Projector::of(&self.options.fields, &self.list.results.lines),
            gap: self.look.gap.into(),
            most: usize::from(self.terminal.height) + 1,
            known: HashMap::new(),
        };
        work(&mut self.list, &mut heights)
    }

    /// The rows that all lines take, counted as far as it matters for a height that adapts.
    pub(super) fn rows_needed(&mut self) -> usize {
        let count = self.loaded.lines.len();
        let adapts = self.look.height.is_some_and(|height| height.adapts);
        // fzf takes every item for one row.
        if !adapts || self.look.like_fzf || count >= self.terminal.height.into() || !self.has_tall_items() {
            return count;
        }
        let lines = self.loaded.lines.clone();
        let width = if self.areas.item_width == 0 { u16::MAX } else { self.areas.item_width };
        self.measuring(width, |_, heights| (0..count as u32).map(|index| heights.of_line(&lines, index)).sum())
    }

    /// Scrolls the cursor into view, with `margin` rows beyond it, and places the lines around it.
    pub(super) fn arrange_list(&mut self, margin: usize) {
        let area = Rect { width: self.areas.item_width, ..self.areas.list };
        let column_width = self.loaded.longest.min(WIDEST_WORD) + AROUND_WORD;
        let has_columns = self.look.columns == Some(true) && !self.has_tall_items();
        let list = &mut self.list;
        list.downwards = self.look.layout != ListLayout::Default || self.is_browsing;
        list.rows = area.height.into();
        list.columns = if has_columns { (usize::from(area.width) / column_width).max(1) } else { 1 };
        list.cells.clear();
        if self.areas.list.is_empty() {
            return;
        }
        if std::mem::take(&mut list.centres) {
            list.offset = list.cursor.saturating_sub(list.rows * (list.columns / 2) + list.rows / 2);
        }
        let width = if list.columns > 1 { column_width as u16 } else { area.width };
        self.measuring(width, |list, heights| {
            if list.columns > 1 {
                list.scroll_by_columns()
            } else {
                list.scroll_by_rows(margin, heights)
            }
            list.place(Rect { width, ..area }, heights);
            list.typical_height = list.typical_height(heights);
        });
    }

    /// Scrolls one line towards the end of the list or its start. The cursor moves only if it has to.
    pub(super) fn scroll_list(&mut self, towards_end: bool) {
        let step = if towards_end { 1 } else { -1 };
        self.arrange_list(self.look.scroll_off);
        let wanted = self.list.offset.checked_add_signed(step);
        self.list.offset = wanted.unwrap_or(0);
        self.arrange_list(self.look.scroll_off);
        if wanted != Some(self.list.offset) {
            self.list.offset = wanted.unwrap_or(0);
            self.list.go(self.list.cursor.saturating_add_signed(step));
        }
    }

    /// Moves up to `lines` down the screen, but not so far that an item of several rows is never seen.
    pub(super) fn turn_page(&mut self, lines: isize) {
        if !self.has_tall_items() {
            return self.list.move_down(lines, false);
        }
        self.arrange_list(self.look.scroll_off);
        let offsets = self.measuring(self.areas.item_width, |list, heights| {
            let earlier = count_fitting((0..=list.offset).rev().map(|at| heights.at(list, at)), list.rows);
            (list.offset + 1).saturating_sub(earlier.max(1))..=list.offset + list.cells.len().saturating_sub(1)
        });
        for step in 0..lines.abs() {
            let (cursor, offset) = (self.list.cursor, self.list.offset);
            self.list.move_down(lines.signum(), false);
            self.arrange_list(self.look.scroll_off);
            if step > 0 && !offsets.contains(&self.list.offset) {
                (self.list.cursor, self.list.offset) = (cursor, offset);
                break;
            }
        }
    }
}

impl List {
    /// Fills the cells. `first` is the area of the first column.
    fn place(&mut self, first: Rect, heights: &mut Heights) {
        let (mut column, mut row) = (0, 0);
        for position in self.offset..self.count() {
            if row == self.rows {
                column += 1;
                row = 0;
            }
            if column == self.columns {
                break;
            }
            let rows = heights.at(self, position).min(self.rows - row);
            let y = first.y + if self.downwards { row } else { self.rows - row - rows } as u16;
            self.cells
                .push((position, Rect { x: first.x + column as u16 * first.width, y, height: rows as u16, ..first }));
            row += rows;
        }
    }

    /// The mean height of a page of items, by which the scrollbar guesses the height of all.
    fn typical_height(&self, heights: &mut Heights) -> usize {
        if !heights.breaker.breaks() {
            return 1;
        }
        let first = self.offset.min(self.count().saturating_sub(self.rows + 1));
        let sample = first..self.count().min(first + self.rows);
        let rows: usize = sample.clone().map(|at| heights.at(self, at).min(self.rows + heights.gap)).sum();
        rows.checked_div(sample.len()).unwrap_or(1)
    }

    fn scroll_by_columns(&mut self) {
        if self.cursor < self.offset {
            self.offset = self.offset.saturating_sub((self.offset - self.cursor).next_multiple_of(self.rows));
        } else if let Some(beyond) = (self.cursor + 1).checked_sub(self.offset + self.page()) {
            self.offset += beyond.next_multiple_of(self.rows);
        }
        if self.count() <= self.page() {
            self.offset = 0;
        }
    }

    fn scroll_by_rows(&mut self, margin: usize, heights: &mut Heights) {
        let margin = margin.min(self.rows / 2);
        let count = self.count();
        self.offset = self.offset.min(count);
        // How many items fit depends on where the view is, so this is repeated until the view stays.
        for _ in 0..self.rows {
            let before = self.offset;
            let around = (self.offset..count).chain((0..self.offset).rev());
            let fitting = count_fitting(around.map(|at| heights.at(self, at)), self.rows).max(1);
            let least = (self.cursor + 1).saturating_sub(fitting);
            let most = count.saturating_sub(fitting).min(self.cursor).max(least);
            self.offset = self.offset.clamp(least, most);

            let mut rows_before: usize = (self.offset..self.cursor).map(|at| heights.at(self, at)).sum();
            let around_cursor = self.rows.saturating_sub(heights.at(self, self.cursor));
            let is_short_after = |rows_before: usize| around_cursor < rows_before + margin;
            while margin > 0 && self.offset > least && rows_before < margin && !is_short_after(rows_before) {
                self.offset -= 1;
                rows_before += heights.at(self, self.offset);
            }
            while self.offset < most && rows_before >= margin && is_short_after(rows_before) {
                rows_before -= heights.at(self, self.offset);
                self.offset += 1;
            }
            if self.offset == before {
                break;
            }
        }
    }
}
