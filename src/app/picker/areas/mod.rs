//! Lays out the picker: where each part goes on the screen.
//!
//! The margin, border and padding are taken off first, then the preview. The input, the headers and the
//! footer are bands that take their rows from the top or the bottom, and the list gets what is left. The
//! state needs the result for paging and clicks, and the view for drawing, so it is computed apart from both.

mod preview;
mod sections;
mod size;

use ratatui::layout::{Rect, Size as Extent};
use ratatui::widgets::Borders;

pub use self::preview::PreviewArea;
use self::sections::{Band, Stack};
use crate::app::settings::look::{Border, Look, Section};
use crate::app::settings::preview_window::{PreviewWindow, Side};

const MIN_LIST_WIDTH: u16 = 4;

/// All that the layout depends on, besides the size of the terminal.
pub struct LayoutInputs<'a> {
    pub look: &'a Look,
    pub has_prompt: bool,
    pub has_notice: bool,
    pub has_rewrite: bool,
    pub header_rows: usize,
    pub header_lines: usize,
    pub footer_rows: usize,
    pub list_rows: usize,
    /// The height that was adapted to the first list, where that is to stay.
    pub settled_height: Option<u16>,
    pub preview: Option<&'a PreviewWindow>,
}

/// A part that is not shown has an empty area.
#[derive(Clone, Default)]
pub struct Areas {
    pub whole: Rect,
    /// Within the border and the padding.
    pub inside: Rect,
    /// Those that have a background or a border to draw, outermost first. The preview is not among them.
    pub sections: Vec<SectionArea>,
    pub prompt: Rect,
    pub status: Rect,
    pub has_separator: bool,
    /// The row that shows the current line under `--rules`.
    pub rewrite: Rect,
    /// These three start where their text does.
    pub header: Rect,
    pub header_lines: Rect,
    pub footer: Rect,
    pub list: Rect,
    /// The width of the list without the scrollbar's column.
    pub item_width: u16,
    pub preview: Option<PreviewArea>,
}

impl Areas {
    /// The list with its border, and with the sections that share that.
    pub fn list_section(&self) -> Option<SectionArea> {
        self.sections.iter().copied().find(|area| area.section == Section::List)
    }
}

#[derive(Clone, Copy)]
pub struct SectionArea {
    pub section: Section,
    pub border: Border,
    pub frame: Rect,
}

impl LayoutInputs<'_> {
    pub fn areas(&self, terminal: Extent) -> Areas {
        let next_border = |window: Option<&PreviewWindow>| {
            window
                .filter(|window| window.side == Side::Next && !window.hidden)
                .map(|window| self.preview_border(window))
        };
        let mut stack = self.stack(next_border(self.preview));
        let height =
            self.settled_height.map_or_else(|| self.height(terminal.height, &stack), |rows| rows.min(terminal.height));
        let whole = Rect::new(0, 0, terminal.width, height);
        let (frame, inside) = self.frame_and_inside(whole, &stack);
        let border = self.border_of(Section::Outer);
        // In fzf, padding without a border has no background.
        let frame = if self.look.like_fzf && border == Border::NONE { inside } else { frame };
        let outer = SectionArea { section: Section::Outer, border, frame };
        let mut areas = Areas { whole, inside, sections: vec![outer], ..Areas::default() };

        let mut preview = self.preview.and_then(|window| {
            let window = window.fitted(inside.width, inside.height, self.look.like_fzf);
            self.preview_size(&window, inside, self.least_rows(&stack)).map(|size| (window, size))
        });
        if self.preview.is_some() {
            stack = self.stack(next_border(preview.as_ref().map(|(window, _)| window)));
        }
        let stacked_size = preview.as_mut().filter(|(window, _)| !window.is_horizontal()).map(|(_, size)| size);
        let heights = self.share_rows(&stack, inside.height, stacked_size);

        // The scrollbar goes into the empty column inside the border, unless another border is in the way.
        let spare_column = u16::from(outer.border.sides.contains(Borders::RIGHT) && inside.right() < frame.right());
        let is_open = |border: Border| !border.sides.contains(Borders::RIGHT);
        let mut list_reach = spare_column
            * u16::from(is_open(self.border_of(Section::List)) && stack.bands.iter().all(|band| is_open(band.border)));
        let mut rest = inside;
        if let Some((window, size)) = preview.take_if(|(window, _)| window.side != Side::Next) {
            let mut frame = self.take_preview(window.side, size, &mut rest);
            let reaches = window.side != Side::Left && is_open(self.preview_border(&window));
            frame.width += if window.is_horizontal() { spare_column } else { list_reach } * u16::from(reaches);
            list_reach *= u16::from(window.side == Side::Left || !window.is_horizontal() && reaches);
            areas.preview = Some(self.preview_area(window, frame));
        }
        rest.width += list_reach;
        self.place(&stack, &heights, rest, preview, &mut areas);

        let is_beside_border = !is_open(outer.border)
            || !is_open(self.border_of(Section::List))
            || areas.preview.as_ref().is_some_and(|preview| preview.window.side == Side::Right);
        let has_column = !self.look.like_fzf || is_beside_border || !self.look.scrollbars()[0].is_empty();
        areas.item_width = areas.list.width.saturating_sub(has_column.into());
        areas
    }

    /// The height of each band, of `rows` in all. A preview above or below the list shrinks to what they leave.
    fn share_rows(&self, stack: &Stack, rows: u16, mut preview: Option<&mut u16>) -> Vec<u16> {
        // Under typick's own name the list keeps a row, and the preview its size.
        let mut spare = match self.look.like_fzf {
            true => rows,
            false => (rows - preview.take().map_or(0, |size| *size)).saturating_sub(1).max(rows.min(1)),
        };
        let mut heights = vec![0; stack.bands.len()];
        for section in [Section::Input, Section::Header, Section::HeaderLines, Section::Footer] {
            if let Some(at) = stack.bands.iter().position(|band| band.section == section) {
                heights[at] = stack.bands[at].height().min(spare.into()) as u16;
                spare -= heights[at];
            }
        }
        if let (Some(size), Some(window)) = (preview, self.preview) {
            // In fzf a header among the list's rows counts as the list's, which keeps as many as the least preview.
            let is_lists = |band: &Band| band.is_inside && band.section != Section::Input;
            let shared: u16 =
                stack.bands.iter().zip(&heights).filter(|(band, _)| is_lists(band)).map(|(_, rows)| rows).sum();
            let least = self.least_preview(window).height;
            *size = (*size).min((spare + shared).saturating_sub(least).max(least));
        }
        heights
    }

    /// Places the bands and the list in `rest`.
    fn place(
        &self,
        stack: &Stack,
        heights: &[u16],
        mut rest: Rect,
        mut next_preview: Option<(PreviewWindow, u16)>,
        areas: &mut Areas,
    ) {
        let bands = || stack.bands.iter().zip(heights);
        let list_border = self.border_of(Section::List);
        // Text is in line with the list's, whichever of the two has a border on its left.
        let left = |border: Border| usize::from(border.insets(self.look)[3]);
        for (band, &height) in bands().filter(|(band, _)| !band.is_inside) {
            if let Some((window, size)) = next_preview.take_if(|_| band.section == Section::Preview) {
                areas.preview = Some(self.preview_area(window, take_rows(&mut rest, size, band.is_above)));
                continue;
            }
            let frame = take_rows(&mut rest, height, band.is_above);
            areas.sections.push(SectionArea { section: band.section, border: band.border, frame });
            let indent = if band.section == Section::Input { 0 } else { self.look.indent() };
            let indent = (indent + left(list_border)).saturating_sub(left(band.border));
            self.place_text(band, stack, after(self.up_to_border(band.border, frame), indent), areas);
        }
        let list_frame = rest;
        areas.sections.push(SectionArea { section: Section::List, border: list_border, frame: list_frame });
        rest = self.up_to_border(list_border, rest);
        for (band, &height) in bands().filter(|(band, _)| band.is_inside) {
            // A section that is inline leaves the list a row.
            let height = if band.border.is_divider { height.min(rest.height.saturating_sub(1)) } else { height };
            let mut text = take_rows(&mut rest, height, band.is_above);
            if band.border != Border::NONE {
                let frame = Rect { x: list_frame.x, width: list_frame.width, ..text };
                areas.sections.push(SectionArea { section: band.section, border: band.border, frame });
                take_rows(&mut text, 1, !band.is_above);
            }
            let indent = if band.section == Section::Input { 0 } else { self.look.indent() };
            self.place_text(band, stack, after(text, indent), areas);
        }
        areas.list = rest;
        areas.has_separator = stack.has_separator;
    }

    fn place_text(&self, band: &Band, stack: &Stack, mut text: Rect, areas: &mut Areas) {
        let mut next = |rows: usize| take_rows(&mut text, rows.try_into().unwrap_or(u16::MAX), band.is_above);
        match band.section {
            Section::Input => {
                areas.prompt = next(self.has_prompt.into());
                areas.status = next(self.status_rows(stack.has_separator));
                areas.rewrite = next(self.has_rewrite.into());
            }
            Section::Header => {
                areas.header = next(self.header_rows);
                if stack.joins_headers {
                    areas.header_lines = next(self.header_lines);
                }
            }
            Section::HeaderLines => areas.header_lines = text,
            Section::Footer => areas.footer = text,
            Section::Outer | Section::List | Section::Preview => {}
        }
    }

    /// What `border` leaves of `area`; all of it if that would be nothing.
    fn within(&self, border: Border, area: Rect) -> Rect {
        Some(inset(area, border.insets(self.look))).filter(|inner| !inner.is_empty()).unwrap_or(area)
    }

    /// What `border` leaves of `area`, with the empty column on the right, where a scrollbar can go.
    fn up_to_border(&self, border: Border, area: Rect) -> Rect {
        let inner = inset(area, border.insets(self.look));
        Rect { width: inner.width + u16::from(border.sides.contains(Borders::RIGHT) && inner.width > 0), ..inner }
    }
}

/// Takes up to `rows` from the top or the bottom of `area`.
fn take_rows(area: &mut Rect, rows: u16, from_top: bool) -> Rect {
    let rows = rows.min(area.height);
    let taken = Rect { y: if from_top { area.y } else { area.bottom() - rows }, height: rows, ..*area };
    area.y += if from_top { rows } else { 0 };
    area.height -= rows;
    taken
}

/// `area` without its first `cells` columns.
pub fn after(area: Rect, cells: usize) -> Rect {
    let cells = cells.min(area.width.into()) as u16;
    Rect { x: area.x + cells, width: area.width - cells, ..area }
}

/// `area` without so many cells at its top, right, bottom and left.
pub fn inset(area: Rect, [top, right, bottom, left]: [u16; 4]) -> Rect {
    let (left, top) = (left.min(area.width), top.min(area.height));
    Rect::new(
        area.x + left,
        area.y + top,
        (area.width - left).saturating_sub(right),
        (area.height - top).saturating_sub(bottom),
    )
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
