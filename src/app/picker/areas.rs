//! Lays out the picker: where each part goes on the screen.
//!
//! The margin, border and padding are taken off first, then the preview. The prompt, status line and
//! headers take their rows from the prompt's end, and the list gets what is left. The state needs the
//! result for paging and clicks, and the view for drawing, so it is computed apart from both.

use ratatui::layout::{Rect, Size as Extent};
use ratatui::widgets::Borders;

use crate::app::settings::look::{Border, InfoStyle, ListLayout, Look, Size};
use crate::app::settings::preview_window::{PreviewWindow, Side};

const MIN_LIST_ROWS: usize = 1;

/// All that the layout depends on, besides the size of the terminal.
pub struct LayoutInputs<'a> {
    pub look: &'a Look,
    pub has_prompt: bool,
    pub has_notice: bool,
    pub has_rewrite: bool,
    pub header_rows: usize,
    pub header_lines: usize,
    pub list_rows: usize,
    pub preview: Option<&'a PreviewWindow>,
}

/// A part that is not shown has an empty area.
#[derive(Clone, Default)]
pub struct Areas {
    pub whole: Rect,
    /// With the border.
    pub frame: Rect,
    /// Within the border and the padding.
    pub inside: Rect,
    pub prompt: Rect,
    pub status: Rect,
    /// The row that shows the current line under `--rules`.
    pub rewrite: Rect,
    pub header: Rect,
    pub header_lines: Rect,
    pub list: Rect,
    pub preview: Option<PreviewArea>,
}

#[derive(Clone)]
pub struct PreviewArea {
    pub window: PreviewWindow,
    pub frame: Rect,
    pub text: Rect,
}

impl LayoutInputs<'_> {
    fn status_rows(&self) -> usize {
        usize::from(
            self.has_notice || self.has_prompt && matches!(self.look.info, InfoStyle::OwnLine | InfoStyle::Right),
        )
    }

    /// The rows that a preview above or below the list asks for. A percentage asks for all.
    fn preview_rows(&self) -> usize {
        match self.preview.filter(|window| !window.hidden && !window.is_horizontal()) {
            Some(&PreviewWindow { size: Size::Cells(rows), border, .. }) => {
                usize::from(rows) + usize::from(border.rows())
            }
            Some(_) => usize::MAX,
            None => 0,
        }
    }

    /// The rows of `terminal` that the picker takes.
    fn height(&self, terminal: u16) -> u16 {
        let look = self.look;
        let Some(height) = look.height else { return terminal };
        let frame = usize::from(look.border.rows()) + look.margin.fixed_rows() + look.padding.fixed_rows();
        let around_list = frame
            + usize::from(self.has_prompt)
            + self.status_rows()
            + usize::from(self.has_rewrite)
            + self.header_rows
            + self.header_lines;
        let least = match height.size {
            Size::Percent(_) => {
                usize::from(look.min_height.rows) + if look.min_height.is_list_only { around_list } else { 0 }
            }
            Size::Cells(_) => frame + usize::from(self.has_prompt) + self.status_rows() + MIN_LIST_ROWS,
        };
        let asked = if height.is_remainder { terminal - height.size.of(terminal) } else { height.size.of(terminal) };
        let needed = if height.adapts {
            (around_list + self.list_rows.max(MIN_LIST_ROWS)).saturating_add(self.preview_rows())
        } else {
            usize::MAX
        };
        usize::from(asked).max(least).min(needed).min(terminal.into()) as u16
    }

    pub fn areas(&self, terminal: Extent) -> Areas {
        let look = self.look;
        let whole = Rect::new(0, 0, terminal.width, self.height(terminal.height));
        let frame = look.margin.inside(whole);
        let inside = look.padding.inside(within(look.border, frame));
        let (mut rest, preview) = self
            .preview
            .and_then(|window| split_off_preview(window, inside))
            .map_or((inside, None), |(rest, area)| (rest, Some(area)));

        // When rows are short, the parts get theirs in this order. One row is set aside for the list.
        let mut spare = usize::from(rest.height);
        let wanted = [
            usize::from(self.has_prompt),
            MIN_LIST_ROWS,
            self.status_rows(),
            usize::from(self.has_rewrite),
            self.header_rows,
            self.header_lines,
        ];
        let [prompt, _, status, rewrite, header, header_lines] = wanted.map(|rows| {
            let granted = rows.min(spare);
            spare -= granted;
            granted as u16
        });
        let mut next = |rows: u16, from_top: bool| {
            let area = Rect { y: if from_top { rest.y } else { rest.bottom() - rows }, height: rows, ..rest };
            rest = Rect { y: rest.y + if from_top { rows } else { 0 }, height: rest.height - rows, ..rest };
            area
        };
        let from_top = look.layout == ListLayout::Reverse;
        let early_header = look.header_first.then(|| next(header, from_top));
        let prompt = next(prompt, from_top);
        let status = next(status, from_top);
        let rewrite = next(rewrite, from_top);
        let header = early_header.unwrap_or_else(|| next(header, from_top));
        let header_lines = next(header_lines, look.layout != ListLayout::Default);
        Areas { whole, frame, inside, prompt, status, rewrite, header, header_lines, list: rest, preview }
    }
}

/// What `border` leaves of `area`; all of it if that would be nothing, and then no border is drawn.
pub fn within(border: Border, area: Rect) -> Rect {
    Some(border.block(true).inner(area)).filter(|inner| !inner.is_empty()).unwrap_or(area)
}

/// The area left for the list, and the preview's. None if there is no room for both.
fn split_off_preview(window: &PreviewWindow, area: Rect) -> Option<(Rect, PreviewArea)> {
    const MIN_LIST_BESIDE_PREVIEW: Extent = Extent::new(8, 3);
    let mut window = window.fitted(area.width, area.height);
    if window.border == Border::LINE {
        window.border = Border::lines(match window.side {
            Side::Up => Borders::BOTTOM,
            Side::Down => Borders::TOP,
            Side::Left => Borders::RIGHT,
            Side::Right => Borders::LEFT,
        });
    }
    let (whole, least, border) = if window.is_horizontal() {
        (area.width, MIN_LIST_BESIDE_PREVIEW.width, 2 * window.border.vertical_sides())
    } else {
        (area.height, MIN_LIST_BESIDE_PREVIEW.height, window.border.rows())
    };
    // A number of cells is that of the text alone.
    let size = window.size.of(whole).saturating_add(if matches!(window.size, Size::Cells(1..)) { border } else { 0 });
    let size = size.min(whole.saturating_sub(least));
    if window.hidden || size <= border {
        return None;
    }
    let (rest, frame) = match window.side {
        Side::Up => (Rect { y: area.y + size, height: whole - size, ..area }, Rect { height: size, ..area }),
        Side::Down => (Rect { height: whole - size, ..area }, Rect { y: area.bottom() - size, height: size, ..area }),
        Side::Left => {
            // The pointer needs an empty cell beside the preview.
            let taken = size + 1;
            (Rect { x: area.x + taken, width: whole - taken, ..area }, Rect { width: size, ..area })
        }
        Side::Right => (Rect { width: whole - size, ..area }, Rect { x: area.right() - size, width: size, ..area }),
    };
    Some((rest, PreviewArea { text: within(window.border, frame), frame, window }))
}

/// How many of `sizes`, from the first on, fit into `room` together.
pub fn count_fitting(sizes: impl Iterator<Item = usize>, room: usize) -> usize {
    let mut count = 0;
    let mut used = 0;
    for size in sizes {
        used += size;
        if used > room {
            break;
        }
        count += 1;
    }
    count
}
