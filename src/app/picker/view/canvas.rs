//! Puts text into cells.
//!
//! All text reaches the buffer through here, as glyphs in which control characters have been replaced.
//! So no line or preview can send an escape sequence of its own to the terminal.

use std::ops::Range;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::{Color, Modifier, Style};

use super::Links;
use crate::app::picker::areas::after;
use crate::app::picker::styled::StyledLine;
use crate::app::settings::look::{Element, Look, Palette, UNDERLINES};
use crate::app::text::safe::Glyph;
use crate::app::text::styled;

pub struct Canvas<'a> {
    pub buffer: Buffer,
    pub links: Links,
    pub palette: &'a Palette,
    pub look: &'a Look,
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
            self.links.remove(&(row.y, x));
        }
        Some(after(row, glyph.width))
    }

    /// Like [`Self::put`], for a glyph of `line` that starts at the byte `at` and may be part of a hyperlink.
    pub fn put_from(&mut self, row: Rect, glyph: &Glyph, style: Style, line: &StyledLine, at: usize) -> Option<Rect> {
        let rest = self.put(row, glyph, style)?;
        // A link hides where it leads, so only those who ask for fzf's behaviour get one.
        if self.look.like_fzf
            && let Some(link) = line.style_at(at).and_then(|style| style.link.as_ref())
        {
            self.links.extend((row.x..rest.x).map(|x| ((row.y, x), link.clone())));
        }
        Some(rest)
    }

    /// Draws as much of `text` as fits, and returns the rest of `row`.
    pub fn write(&mut self, row: Rect, text: &str, element: Element) -> Rect {
        let style = self.palette[element];
        self.write_with(row, text.as_bytes(), &|_| style)
    }

    pub fn write_styled(&mut self, row: Rect, line: &StyledLine, element: Element) -> Rect {
        self.write_glyphs(row, &line.text, |canvas, row, glyph| {
            let style = canvas.palette[element].patch(style_at(line, glyph.at, canvas.palette));
            canvas.put_from(row, glyph, style, line, glyph.at)
        })
    }

    /// `style` gives the style of the glyph that starts at a byte.
    pub fn write_with(&mut self, row: Rect, text: &[u8], style: &dyn Fn(usize) -> Style) -> Rect {
        self.write_glyphs(row, text, |canvas, row, glyph| canvas.put(row, glyph, style(glyph.at)))
    }

    /// Nothing is left of `row` after a glyph that `put` has no room for.
    fn write_glyphs(
        &mut self,
        mut row: Rect,
        text: &[u8],
        put: impl Fn(&mut Self, Rect, &Glyph) -> Option<Rect>,
    ) -> Rect {
        for glyph in self.look.glyphs(text, false) {
            match put(self, row, &glyph) {
                Some(rest) => row = rest,
                None => return after(row, usize::MAX),
            }
        }
        row
    }

    /// Repeats `pattern`, which may have colours, along `row`.
    pub fn fill(&mut self, row: Rect, pattern: &str, element: Element) {
        self.write_styled(row, &StyledLine::of(&pattern.repeat(row.width.into())), element);
    }

    /// Gives `rest` of a row the colour in which `line` erased it, if it did.
    pub fn erase(&mut self, rest: Rect, line: &StyledLine) {
        self.buffer.set_style(rest, Style { bg: shown_color(line.fill, self.palette), ..Style::new() });
    }

    pub fn width(&self, line: &StyledLine) -> u16 {
        line.width(self.look).try_into().unwrap_or(u16::MAX)
    }

    /// Draws the rows `thumb` of `track`, which count from its bottom unless it runs `downwards`.
    pub fn scrollbar(&mut self, track: Rect, thumb: Range<usize>, downwards: bool, element: Element) {
        let sign = self.look.scrollbars()[usize::from(element == Element::PreviewScrollbar)];
        let start = if downwards { thumb.start } else { usize::from(track.height) - thumb.end };
        for row in track.rows().skip(start).take(thumb.len()) {
            self.write(row, sign, element);
        }
    }
}

/// How the byte of `line` at `at` is drawn.
pub fn style_at(line: &StyledLine, at: usize, palette: &Palette) -> Style {
    let Some(style) = line.style_at(at) else { return Style::new() };
    let attributes = [
        (style.bold, Modifier::BOLD),
        (style.dim, Modifier::DIM),
        (style.italic, Modifier::ITALIC),
        (style.blink, Modifier::SLOW_BLINK),
        (style.reverse, Modifier::REVERSED),
        (style.strikethrough, Modifier::CROSSED_OUT),
    ];
    let underline = style.underline.map(|kind| UNDERLINES[kind as usize]);
    let modifiers = attributes.into_iter().filter_map(|(is_set, modifier)| is_set.then_some(modifier)).chain(underline);
    let [fg, bg, underline_color] =
        [style.fg, style.bg, style.underline_color].map(|color| shown_color(color, palette));
    Style { fg, bg, underline_color, add_modifier: modifiers.collect(), ..Style::new() }
}

fn shown_color(color: Option<styled::Color>, palette: &Palette) -> Option<Color> {
    Some(match color.filter(|_| palette.shows_line_colors)? {
        styled::Color::Indexed(index) => Color::Indexed(index),
        styled::Color::Rgb(red, green, blue) => Color::Rgb(red, green, blue),
    })
}
