//! Where the preview goes.

use ratatui::layout::{Rect, Size as Extent};
use ratatui::widgets::Borders;

use super::sections::side_facing_list;
use super::{LayoutInputs, MIN_LIST_WIDTH, take_rows};
use crate::app::settings::look::{Border, ListLayout, Section, Size};
use crate::app::settings::preview_window::{PreviewWindow, Side};

/// A list any narrower is of no use beside a preview.
const MIN_READABLE_LIST: u16 = 8;

#[derive(Clone)]
pub struct PreviewArea {
    pub window: PreviewWindow,
    pub frame: Rect,
    pub text: Rect,
}

impl PreviewArea {
    /// The column beside the text, below the lines that stay at the top. Empty if there is none.
    pub fn scrollbar(&self) -> Rect {
        let fixed = self.fixed_rows() as u16;
        Rect::new(self.text.right(), self.text.y + fixed, 1, self.text.height - fixed).intersection(self.frame)
    }

    /// How many lines stay at the top. A header that would fill the window does not.
    pub fn fixed_rows(&self) -> usize {
        Some(self.window.header_lines).filter(|&lines| lines < self.text.height.into()).unwrap_or(0)
    }
}

impl LayoutInputs<'_> {
    pub(super) fn preview_border(&self, window: &PreviewWindow) -> Border {
        window.border.facing(match window.side {
            Side::Up => Borders::BOTTOM,
            Side::Down => Borders::TOP,
            Side::Left => Borders::RIGHT,
            Side::Right => Borders::LEFT,
            Side::Next => side_facing_list(self.look.layout == ListLayout::Reverse),
        })
    }

    /// Whether the scrollbar needs a column of its own, for want of the empty one inside a border.
    fn needs_scrollbar_column(&self, border: Border) -> bool {
        self.look.like_fzf && !border.sides.contains(Borders::RIGHT) && !self.look.scrollbars()[1].is_empty()
    }

    /// The size of a window with one cell of text.
    pub(super) fn least_preview(&self, window: &PreviewWindow) -> Extent {
        let border = self.preview_border(window);
        let scrollbar = window.is_horizontal() && self.needs_scrollbar_column(border);
        Extent::new(1 + border.columns(self.look) + u16::from(scrollbar), 1 + border.rows())
    }

    /// The columns or rows that `window` takes of `area`, of which the list needs `least_rows`.
    /// None if there is no room for both.
    pub(super) fn preview_size(&self, window: &PreviewWindow, area: Rect, least_rows: u16) -> Option<u16> {
        let least = self.least_preview(window);
        let list_border = self.border_of(Section::List);
        let list_width = list_border.columns(self.look)
            + match self.look.like_fzf {
                // The empty column inside the border counts as the list's.
                true => MIN_LIST_WIDTH - u16::from(list_border.sides.contains(Borders::RIGHT)),
                false => MIN_READABLE_LIST,
            };
        let (whole, least, for_list) = match window.is_horizontal() {
            true => (area.width, least.width, list_width),
            false => (area.height, least.height, least_rows),
        };
        let size = match window.size {
            // A number of cells is that of the text alone.
            Size::Cells(cells) => cells.saturating_add(least - 1),
            percent => percent.of(whole),
        };
        let room = whole.saturating_sub(for_list);
        let fits = if self.look.like_fzf { whole > least } else { room >= least };
        (fits && !window.hidden && window.size.of(u16::MAX) > 0).then(|| size.min(room).max(least))
    }

    /// Takes the frame of a preview of `size` from a side of `rest`.
    pub(super) fn take_preview(&self, side: Side, size: u16, rest: &mut Rect) -> Rect {
        let area = *rest;
        match side {
            Side::Left => {
                // The pointer needs an empty cell beside the preview.
                let taken = size + u16::from(self.border_of(Section::List) == Border::NONE);
                *rest = Rect { x: area.x + taken, width: area.width - taken, ..area };
                Rect { width: size, ..area }
            }
            Side::Right => {
                rest.width -= size;
                Rect { x: rest.right(), width: size, ..area }
            }
            Side::Up | Side::Down | Side::Next => take_rows(rest, size, side == Side::Up),
        }
    }

    pub(super) fn preview_area(&self, window: PreviewWindow, frame: Rect) -> PreviewArea {
        let border = self.preview_border(&window);
        let mut text = self.within(border, frame);
        text.width -= u16::from(self.needs_scrollbar_column(border) && text.width > 1);
        PreviewArea { window: PreviewWindow { border, ..window }, frame, text }
    }
}
