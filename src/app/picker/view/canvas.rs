//! Puts text into cells.
//!
//! All text reaches the buffer through here, as glyphs in which control characters have been replaced.
//! So no line or preview can send an escape sequence to the terminal.

use std::ops::Range;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::{Color, Modifier, Style};

use crate::app::picker::styled::StyledLine;
use crate::app::settings::look::{Element, Look, Palette};
use crate::app::text::safe::{self, Glyph};
use crate::app::text::styled::{self, StyledRun};

pub struct Canvas<'a> {
    pub buffer: Buffer,
    pub palette: &'a Palette,
    pub look: &'a Look,
}

/// `row` without its first `cells`.
pub fn after(row: Rect, cells: usize) -> Rect {
    let cells = cells.min(row.width.into()) as u16;
    Rect { x: row.x + cells, width: row.width - cells, ..row }
}

impl Canvas<'_> {
    /// Draws `glyph` at the start of `row`, and returns the rest of that; none if it does not fit.
    pub fn put(&mut self, row: Rect, glyph: &Glyph, style: Style) -> Option<Rect> {
        if glyph.width > row.width.into() || row.is_empty() {
            return None;
        }
        for x in row.x..row.x + glyph.width as u16 {
            // An empty symbol tells the painter that the cell before covers this one.
            let symbol = if x == row.x || glyph.symbol == " " { &glyph.symbol } else { "" };
            self.buffer[(x, row.y)].set_symbol(symbol).set_style(style);
        }
        Some(after(row, glyph.width))
    }

    /// Draws as much of `text` as fits, and returns the rest of `row`.
    pub fn write(&mut self, row: Rect, text: &str, element: Element) -> Rect {
        let style = self.palette[element];
        self.write_with(row, text.as_bytes(), &|_| style)
    }

    pub fn write_styled(&mut self, row: Rect, line: &StyledLine, element: Element) -> Rect {
        let palette = self.palette;
        self.write_with(row, &line.text, &|at| palette[element].patch(style_at(&line.runs, at, palette)))
    }

    /// `style` gives the style of the glyph that starts at a byte.
    pub fn write_with(&mut self, mut row: Rect, text: &[u8], style: &dyn Fn(usize) -> Style) -> Rect {
        for glyph in safe::glyphs(text, false, self.look.tabstop) {
            match self.put(row, &glyph, style(glyph.at)) {
                Some(rest) => row = rest,
                None => return after(row, usize::MAX),
            }
        }
        row
    }

    /// A text of the user's own, such as the prompt, in which colours always count.
    pub fn styled(&self, text: &str) -> StyledLine {
        StyledLine::parse(text.as_bytes(), &mut styled::Style::default())
    }

    pub fn width(&self, line: &StyledLine) -> u16 {
        let cells: usize = safe::glyphs(&line.text, false, self.look.tabstop).map(|glyph| glyph.width).sum();
        cells.try_into().unwrap_or(u16::MAX)
    }

    /// Draws the thumb in `track`, for the `visible` lines of `total`.
    pub fn scrollbar(&mut self, track: Rect, visible: Range<usize>, total: usize, downwards: bool) {
        let first = visible.start;
        let shown = visible.len();
        let rows = usize::from(track.height);
        let look = self.look;
        if shown >= total || rows == 0 {
            return;
        }
        let length = (rows * shown / total).max(1);
        let start = ((rows - length) * first / (total - shown)).min(rows - length);
        for row in track.rows().skip(if downwards { start } else { rows - length - start }).take(length) {
            self.write(row, look.scrollbar(), Element::Scrollbar);
        }
    }
}

/// The style that escape sequences gave the byte at `at`.
pub fn style_at(runs: &[StyledRun], at: usize, palette: &Palette) -> Style {
    let run = runs.get(runs.partition_point(|(range, _)| range.end <= at)).filter(|(range, _)| range.contains(&at));
    let Some((_, style)) = run else { return Style::new() };
    let color = |color: Option<styled::Color>| match color.filter(|_| palette.shows_line_colors)? {
        styled::Color::Indexed(index) => Some(Color::Indexed(index)),
        styled::Color::Rgb(red, green, blue) => Some(Color::Rgb(red, green, blue)),
    };
    let attributes = [
        (style.bold, Modifier::BOLD),
        (style.dim, Modifier::DIM),
        (style.italic, Modifier::ITALIC),
        (style.underline, Modifier::UNDERLINED),
        (style.blink, Modifier::SLOW_BLINK),
        (style.reverse, Modifier::REVERSED),
        (style.strikethrough, Modifier::CROSSED_OUT),
    ];
    let add_modifier = attributes.into_iter().filter_map(|(is_set, modifier)| is_set.then_some(modifier)).collect();
    Style { fg: color(style.fg), bg: color(style.bg), add_modifier, ..Style::new() }
}
