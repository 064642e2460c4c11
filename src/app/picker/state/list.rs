//! The cursor in the list, and which lines are in view.
//!
//! A *position* counts the results from the best one; an *index* counts the lines of the input. Before
//! each frame, `Picker::arrange_list` scrolls the cursor into view and gives each visible position its
//! rectangle. The view draws into those, and clicks are looked up in them.

use ratatui::layout::{Position, Rect};

use crate::app::picker::results::{LineId, SearchResults};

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
    pub(super) centres: bool,
    /// The best line is at the top.
    pub downwards: bool,
    pub rows: usize,
    pub columns: usize,
    /// The rows that an item near the view takes.
    pub typical_height: usize,
    /// Each position in view, and where it is drawn.
    pub cells: Vec<(usize, Rect)>,
}

impl List {
    pub fn count(&self) -> usize {
        self.marked_only.as_ref().map_or(self.results.listed(), |marked| marked.indices.len())
    }

    /// None also for a line that has not been ranked yet.
    pub fn get(&self, position: usize) -> Option<u32> {
        self.marked_only
            .as_ref()
            .map_or_else(|| self.results.get(position), |marked| marked.indices.get(position).copied())
    }

    /// False for the lines that are listed only in raw mode.
    pub fn is_match(&self, position: usize) -> bool {
        self.is_marked_only() || self.get(position).is_some_and(|index| self.results.is_match(index))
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

    /// Moves to the next match down the screen, or else up it.
    pub fn move_to_match(&mut self, is_down: bool, cycle: bool) {
        if self.results.listed() == self.results.count {
            return self.move_down(if is_down { 1 } else { -1 }, cycle);
        }
        let (count, cursor) = (self.count(), self.cursor);
        let forwards = is_down == self.downwards;
        let steps = if cycle {
            count
        } else if forwards {
            count - cursor
        } else {
            cursor + 1
        };
        let mut positions = (1..steps).map(|step| (cursor + if forwards { step } else { count - step }) % count);
        self.go(positions.find(|&position| self.is_match(position)).unwrap_or(cursor));
    }

    /// None also in the `gap` after an item.
    pub fn position_at(&self, place: Position, gap: u16) -> Option<usize> {
        let &(position, cell) = self.cells.iter().find(|(_, cell)| cell.contains(place))?;
        let row = if self.downwards { place.y - cell.y } else { cell.bottom() - 1 - place.y };
        (row < cell.height.saturating_sub(gap).max(1)).then_some(position)
    }
}
