//! The cursor in the list, and which lines are in view.
//!
//! A *position* counts the results from the best one; an *index* counts the lines of the input. Before
//! each frame, [`List::arrange`] scrolls the cursor into view and gives each visible position its
//! rectangle. The view draws into those, and clicks are looked up in them.

use ratatui::layout::{Position, Rect};

use crate::app::input::InputState;
use crate::app::picker::areas::count_fitting;
use crate::app::picker::search_service::{LineId, SearchResults};
use crate::app::settings::Settings;
use crate::app::settings::look::ListLayout;
use crate::search::Projector;
use crate::store::Snapshot;

/// Longer words are cut, so that a few do not cost a whole list its columns.
const WIDEST_WORD: usize = 24;
/// The pointer, the marker, and a space after the word.
const AROUND_WORD: usize = 3;

/// Shown in place of the results after `toggle-marked-only`.
struct MarkedOnly {
    indices: Vec<u32>,
    /// The cursor to go back to.
    saved_cursor: usize,
}

#[derive(Default)]
pub struct List {
    pub results: SearchResults,
    marked_only: Option<MarkedOnly>,
    pub cursor: usize,
    /// The first position in view.
    pub offset: usize,
    /// The cursor is to be put in the middle of the view.
    centres: bool,
    /// The best line is at the top.
    pub downwards: bool,
    pub rows: usize,
    pub columns: usize,
    /// Each position in view, and where it is drawn.
    pub cells: Vec<(usize, Rect)>,
}

impl List {
    pub fn count(&self) -> usize {
        self.marked_only.as_ref().map_or(self.results.count, |marked| marked.indices.len())
    }

    /// None also for a line that has not been ranked yet.
    pub fn get(&self, position: usize) -> Option<u32> {
        self.marked_only
            .as_ref()
            .map_or_else(|| self.results.get(position), |marked| marked.indices.get(position).copied())
    }

    pub fn current(&self) -> Option<u32> {
        self.get(self.cursor)
    }

    pub fn current_id(&self) -> Option<LineId> {
        self.current().map(|index| self.results.id_of(index))
    }

    pub fn page(&self) -> usize {
        (self.rows * self.columns).max(1)
    }

    pub fn is_marked_only(&self) -> bool {
        self.marked_only.is_some()
    }

    /// Shows only `marked`, staying on the current line if it is among them. With none, shows all again.
    pub fn show_only(&mut self, marked: Vec<u32>) {
        if marked.is_empty() {
            return self.show_all();
        }
        let current = self.current();
        let fallback = if self.is_marked_only() { self.cursor } else { 0 };
        let cursor = marked.iter().position(|&index| Some(index) == current).unwrap_or(fallback);
        let saved_cursor = self.marked_only.take().map_or(self.cursor, |marked| marked.saved_cursor);
        self.marked_only = Some(MarkedOnly { indices: marked, saved_cursor });
        self.go(cursor);
    }

    pub fn show_all(&mut self) {
        let cursor = self.marked_only.take().map_or(self.cursor, |marked| marked.saved_cursor);
        self.go(cursor);
    }

    pub fn go(&mut self, position: usize) {
        self.cursor = position.min(self.count().saturating_sub(1));
    }

    pub fn centre_on(&mut self, position: usize) {
        self.go(position);
        self.centres = true;
    }

    /// Moves `rows` down the screen. With `cycle`, a move from one end comes in at the other.
    pub fn move_down(&mut self, rows: isize, cycle: bool) {
        let step = if self.downwards { rows } else { -rows };
        let last = self.count().saturating_sub(1);
        self.go(match step {
            ..=-1 if cycle && self.cursor == 0 => last,
            1.. if cycle && self.cursor == last => 0,
            _ => self.cursor.saturating_add_signed(step),
        });
    }

    pub fn position_at(&self, place: Position) -> Option<usize> {
        self.cells.iter().find(|(_, cell)| cell.contains(place)).map(|&(position, _)| position)
    }

    /// Scrolls the cursor into `area`, and places the lines around it.
    pub fn arrange(&mut self, area: Rect, settings: &Settings, is_browsing: bool, longest: usize) {
        self.downwards = settings.look.layout != ListLayout::Default || is_browsing;
        self.rows = area.height.into();
        let column_width = longest.min(WIDEST_WORD) + AROUND_WORD;
        let has_columns = settings.look.columns == Some(true) && !has_multi_line_items(settings);
        self.columns = if has_columns { (usize::from(area.width.saturating_sub(1)) / column_width).max(1) } else { 1 };
        self.cells.clear();
        if area.is_empty() {
            return;
        }
        if std::mem::take(&mut self.centres) {
            self.offset = self.cursor.saturating_sub(self.rows * (self.columns / 2) + self.rows / 2);
        }
        let mut projector = Projector::new(&settings.fields);
        let mut height = |list: &Self, position| {
            let index = list.get(position).filter(|_| has_multi_line_items(settings));
            index.map_or(1, |index| rows_of(&mut projector, &list.results.lines, index).min(list.rows))
        };
        if self.columns > 1 {
            self.scroll_by_columns()
        } else {
            self.scroll_by_rows(settings.look.scroll_off, &mut height)
        }

        let (mut column, mut row) = (0, 0);
        for position in self.offset..self.count() {
            if row == self.rows {
                column += 1;
                row = 0;
            }
            if column == self.columns {
                break;
            }
            let rows = height(self, position).min(self.rows - row);
            let y = area.y + if self.downwards { row } else { self.rows - row - rows } as u16;
            // The last cell of a row is the scrollbar's.
            let width = if self.columns > 1 { column_width as u16 } else { area.width - 1 };
            self.cells
                .push((position, Rect { x: area.x + (column * column_width) as u16, y, width, height: rows as u16 }));
            row += rows;
        }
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

    fn scroll_by_rows(&mut self, scroll_off: usize, height: &mut impl FnMut(&Self, usize) -> usize) {
        let margin = scroll_off.min((self.rows - 1) / 2);
        let last = self.count().saturating_sub(1);
        // The earliest position that is in view together with `position`.
        let mut earliest_with = |position: usize| {
            let fitting = count_fitting((0..=position).rev().map(|at| height(self, at)), self.rows);
            position + 1 - fitting.max(1)
        };
        let least = earliest_with((self.cursor + margin).min(last)).min(self.cursor);
        let fills_view = if self.offset + self.rows > last { earliest_with(last) } else { self.offset };
        self.offset = self.offset.min(fills_view).min(self.cursor.saturating_sub(margin)).max(least);
    }
}

/// Whether an item may take several rows.
pub fn has_multi_line_items(settings: &Settings) -> bool {
    settings.reading.format.read0 && settings.look.multi_line
}

fn rows_of(projector: &mut Projector, lines: &Snapshot, index: u32) -> usize {
    let mut buffer = Vec::new();
    let text = projector.shown(lines.line(index, &mut buffer), index).0;
    1 + memchr::memchr_iter(b'\n', text.strip_suffix(b"\n").unwrap_or(text)).count()
}

/// The rows that all lines take, counted as far as it matters for a height that adapts.
pub fn rows_needed(settings: &Settings, loaded: &InputState, most: u16) -> usize {
    let len = loaded.lines.len();
    if len >= most.into()
        || !has_multi_line_items(settings)
        || !settings.look.height.is_some_and(|height| height.adapts)
    {
        return len;
    }
    let mut projector = Projector::new(&settings.fields);
    (0..len as u32).map(|index| rows_of(&mut projector, &loaded.lines, index)).sum()
}
