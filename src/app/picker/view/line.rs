//! Draws one row of a line: highlighted, scrolled sideways to its match, and cut to fit.
//!
//! Of a long line, only the bytes around its last match are turned into glyphs, so the cost of a row does
//! not grow with the line.

use std::ops::Range;

use ratatui::layout::Rect;
use ratatui::style::{Color, Modifier, Style};

use super::canvas::{Canvas, style_at};
use crate::app::picker::areas::count_fitting;
use crate::app::picker::rows::{BYTES_PER_CELL, character_start};
use crate::app::picker::styled::StyledLine;
use crate::app::settings::look::{Element, Look, Palette, STRIP};
use crate::app::text::safe::{self, Glyph};
use crate::search::Highlight;

/// A text, and how each of its bytes is drawn.
pub struct HighlightedLine<'a> {
    pub line: &'a StyledLine,
    pub base: Style,
    pub highlights: &'a [Highlight],
    pub match_element: Element,
    /// The parts that `--nth` searches.
    pub searched: &'a [Range<usize>],
    /// The bytes between the frozen fields.
    pub unfrozen: Range<usize>,
    /// The text is not UTF-8, so each byte is a character.
    is_legacy: bool,
}

impl<'a> HighlightedLine<'a> {
    pub fn plain(line: &'a StyledLine, base: Style) -> Self {
        Self {
            line,
            base,
            highlights: &[],
            match_element: Element::Match,
            searched: &[],
            unfrozen: 0..line.text.len(),
            is_legacy: safe::is_legacy(&line.text),
        }
    }

    pub fn matched(self, highlights: &'a [Highlight], match_element: Element) -> Self {
        Self { highlights, match_element, ..self }
    }

    fn style(&self, bytes: Range<usize>, palette: &Palette, like_fzf: bool) -> Style {
        let mut base = self.base;
        let text = &self.line.text;
        let nth = Style { fg: None, ..palette[Element::Nth] };
        let holds = |part: &Range<usize>| {
            part.contains(&bytes.start)
                && text.get(bytes.start..part.end).is_some_and(|rest| !rest.iter().all(u8::is_ascii_whitespace))
        };
        if nth != Style::new() && self.searched.iter().any(holds) {
            base = base.patch(nth);
        }
        if like_fzf && matches!(text.get(bytes.start), Some(b'\n' | b'\r')) {
            base = base.dim();
        }
        let own = style_at(self.line, bytes.start, palette);
        let found = self.highlights.get(self.highlights.partition_point(|found| found.bytes.end <= bytes.start));
        let found = found.filter(|found| found.bytes.start < bytes.end);
        let is_stripped = base.add_modifier.contains(STRIP) && found.is_none();
        let mut style = if is_stripped { base } else { base.patch(own) };
        if let Some(found) = found {
            let lit = palette[if found.typo { Element::Typo } else { self.match_element }];
            if like_fzf {
                style.add_modifier -= palette[Element::List].add_modifier;
                style.bg = match lit.fg {
                    Some(Color::Reset) if own.bg.is_some() => return style.add_modifier(lit.add_modifier),
                    Some(Color::Reset) if own.fg.is_none() && lit.add_modifier.contains(Modifier::REVERSED) => {
                        Some(Color::Reset)
                    }
                    _ => base.bg.filter(|_| self.match_element == Element::CurrentMatch).or(style.bg),
                };
            }
            // The colour -1 leaves a match in the colour that the line gave it.
            style = style.patch(Style { fg: own.fg.filter(|_| lit.fg == Some(Color::Reset)).or(lit.fg), ..lit });
        }
        style
    }
}

/// What stays in view of a text that does not fit.
#[derive(Clone, Copy)]
pub enum Keep {
    Start,
    End,
    /// The text up to this byte, and a little after it.
    UpTo(usize),
}

/// The glyphs of a part of a line that are in view.
#[derive(Default)]
struct Visible<'a> {
    /// Each with the bytes that it stands for.
    glyphs: Vec<(Range<usize>, Glyph<'a>)>,
    is_cut_before: bool,
    is_cut_after: bool,
    ellipsis: Vec<Glyph<'a>>,
}

impl Visible<'_> {
    fn ellipsis_width(&self) -> usize {
        self.ellipsis.iter().map(|glyph| glyph.width).sum()
    }

    fn width(&self) -> usize {
        let ellipses = usize::from(self.is_cut_before) + usize::from(self.is_cut_after);
        ellipses * self.ellipsis_width() + self.glyphs.iter().map(|(_, glyph)| glyph.width).sum::<usize>()
    }
}

impl Canvas<'_> {
    /// Draws the bytes `piece` of `text` on one row, and returns the rest of that.
    pub fn write_line(&mut self, mut row: Rect, text: &HighlightedLine, piece: Range<usize>, keep: Keep) -> Rect {
        let look = self.look;
        let [start, end] = [text.unfrozen.start, text.unfrozen.end].map(|at| at.clamp(piece.start, piece.end));
        // The frozen fields get their room first, but leave enough to show that something lies between.
        let reserved = if start < end { safe::width(look.ellipsis()) } else { 0 };
        let mut room = usize::from(row.width);
        let mut cut = |bytes: Range<usize>, keep, column: usize, reserved: usize| {
            let visible = fit(look, text, bytes, keep, column..column + room, reserved);
            room = room.saturating_sub(visible.width());
            visible
        };
        let left = cut(piece.start..start, Keep::Start, 0, reserved);
        let right = cut(end..piece.end, Keep::End, 0, reserved);
        let middle = cut(start..end, keep, left.width(), 0);
        let edge = row.x;
        for mut part in [left, middle, right] {
            let start = usize::from(row.x - edge) + usize::from(part.is_cut_before) * part.ellipsis_width();
            stop_tabs(&mut part.glyphs, &text.line.text, start, look.tabstop);
            let palette = self.palette;
            let before = part.ellipsis.iter().filter(|_| part.is_cut_before).map(|glyph| (glyph, text.base, None));
            let glyphs = part
                .glyphs
                .iter()
                .map(|(bytes, glyph)| (glyph, text.style(bytes.clone(), palette, look.like_fzf), Some(bytes.start)));
            // In fzf an ellipsis has the colours of the characters that it covers.
            let covered = part.glyphs.last().filter(|_| look.like_fzf).map(|(bytes, _)| bytes.end);
            let after = part.ellipsis.iter().filter(|_| part.is_cut_after).zip(0..).map(|(glyph, at)| {
                (glyph, covered.map_or(text.base, |start| text.style(start + at..start + at + 1, palette, true)), None)
            });
            for (glyph, style, at) in before.chain(glyphs).chain(after) {
                let rest = match at {
                    Some(at) => self.put_from(row, glyph, style, text.line, at),
                    None => self.put(row, glyph, style),
                };
                row = rest.unwrap_or(row);
            }
        }
        row
    }
}

/// What `columns` show of the `bytes` of `text`. It is cut unless it leaves `reserved` of them free.
fn fit<'a>(
    look: &'a Look,
    text: &HighlightedLine<'a>,
    bytes: Range<usize>,
    keep: Keep,
    columns: Range<usize>,
    reserved: usize,
) -> Visible<'a> {
    let width = columns.len();
    if bytes.is_empty() || width == 0 {
        return Visible::default();
    }
    let line = &text.line.text;
    let anchor = match keep {
        Keep::Start => bytes.start,
        Keep::End => bytes.end,
        Keep::UpTo(at) => at.clamp(bytes.start, bytes.end),
    };
    let reach = BYTES_PER_CELL * width;
    let [start, end] = [anchor.saturating_sub(reach), anchor + reach]
        .map(|at| character_start(line, at, text.is_legacy).clamp(bytes.start, bytes.end));
    let mut glyphs: Vec<(Range<usize>, Glyph)> = Vec::new();
    for glyph in look.glyphs(&line[start..end], text.is_legacy) {
        glyphs.last_mut().into_iter().for_each(|(bytes, _)| bytes.end = start + glyph.at);
        glyphs.push((start + glyph.at..end, glyph));
    }
    let mut visible =
        Visible { glyphs, is_cut_before: start > bytes.start, is_cut_after: end < bytes.end, ellipsis: Vec::new() };
    let whole_width = stop_tabs(&mut visible.glyphs, line, columns.start, look.tabstop);
    if !visible.is_cut_before && !visible.is_cut_after && whole_width + reserved <= width {
        return visible;
    }
    if look.like_fzf {
        stop_tabs(&mut visible.glyphs, line, 0, look.tabstop);
    }

    visible.ellipsis = look.glyphs(look.ellipsis().as_bytes(), false).collect();
    let widest = if look.like_fzf { width } else { width / 2 };
    visible.ellipsis.truncate(count_fitting(visible.ellipsis.iter().map(|glyph| glyph.width), widest));
    let ellipsis = visible.ellipsis_width();
    let glyphs = &mut visible.glyphs;
    let fitting = |glyphs: &[(_, Glyph)], room| count_fitting(glyphs.iter().map(|(_, glyph)| glyph.width), room);
    let context = look.hscroll_off.min((width / 2).saturating_sub(ellipsis));
    // A match in the frozen fields on the left has some of its context there.
    let context =
        if let Keep::UpTo(at) = keep { context.saturating_sub(bytes.start.saturating_sub(at)) } else { context };
    let wanted = glyphs.len().min(glyphs.partition_point(|(bytes, _)| bytes.start < anchor) + context);
    let from_start = fitting(glyphs, width - ellipsis);
    if matches!(keep, Keep::Start) || 2 * ellipsis > width || !visible.is_cut_before && wanted <= from_start {
        glyphs.truncate(from_start);
        visible.is_cut_after = true;
        return visible;
    }
    // An end that is no wider than an ellipsis is shown in its place.
    if visible.is_cut_after || fitting(&glyphs[wanted..], ellipsis) < glyphs.len() - wanted {
        glyphs.truncate(wanted);
        visible.is_cut_after = true;
    }
    visible.is_cut_before = true;
    let room = width.saturating_sub(if visible.is_cut_after { 2 * ellipsis } else { ellipsis });
    glyphs.drain(..glyphs.len() - count_fitting(glyphs.iter().rev().map(|(_, glyph)| glyph.width), room));
    // Tabs stop at columns of the row, so they may grow when text is cut before them.
    while [0, columns.start + ellipsis].into_iter().any(|start| stop_tabs(glyphs, line, start, look.tabstop) > room) {
        glyphs.remove(0);
    }
    visible
}

/// Gives the tabs among `glyphs` their widths for a start in column `start`, and returns the width of all.
fn stop_tabs(glyphs: &mut [(Range<usize>, Glyph)], line: &[u8], start: usize, tabstop: usize) -> usize {
    let mut column = start;
    for (bytes, glyph) in glyphs {
        if line[bytes.start] == b'\t' {
            glyph.width = tabstop - column % tabstop;
        }
        column += glyph.width;
    }
    column - start
}
