//! Draws the lines of the list: highlighted, and scrolled sideways to their match.
//!
//! Highlights are computed here, for the visible lines only. Of a long line, only the bytes around its
//! last match are turned into glyphs, so the cost of a row does not grow with the line.

use std::ops::Range;

use ratatui::layout::Rect;
use ratatui::style::Style;

use super::View;
use super::canvas::{after, style_at};
use crate::app::output::LineFormatter;
use crate::app::picker::areas::count_fitting;
use crate::app::picker::search_service::LONG_LINE;
use crate::app::picker::state::has_multi_line_items;
use crate::app::picker::styled::StyledLine;
use crate::app::settings::look::{Element, ListLayout};
use crate::app::text::safe::{self, Glyph};
use crate::app::text::styled;
use crate::search::{Fields, Highlight, Projector, highlight};
use crate::text::ansi;
use crate::text::fields::FieldCutter;

/// Cells kept in view after a match that a line is scrolled to.
const CONTEXT: usize = 10;
/// No more bytes than this make one cell, so a row needs only so much of a long line.
const BYTES_PER_CELL: usize = 24;
const UTF8_CONTINUATION: Range<u8> = 0x80..0xc0;

/// A text, and how each of its bytes is drawn.
struct HighlightedLine<'a> {
    line: &'a StyledLine,
    highlights: &'a [Highlight],
    base: Style,
    match_element: Element,
    /// The text is not UTF-8, so each byte is a character.
    is_legacy: bool,
}

impl<'a> HighlightedLine<'a> {
    fn new(line: &'a StyledLine, highlights: &'a [Highlight], base: Style, match_element: Element) -> Self {
        Self { line, highlights, base, match_element, is_legacy: std::str::from_utf8(&line.text).is_err() }
    }
}

impl View<'_> {
    /// The widths of the pointer's and the marker's columns.
    fn gutter(&self) -> (usize, usize) {
        let look = self.canvas.look;
        (safe::width(look.pointer()), safe::width(look.marker()))
    }

    pub(super) fn indented(&self, row: Rect) -> Rect {
        after(row, self.gutter().0 + self.gutter().1)
    }

    pub(super) fn headers(&mut self) {
        let picker = self.picker;
        let mut style = styled::Style::default();
        let base = self.canvas.palette[Element::Header];
        for (text, row) in picker.header.lines().zip(picker.areas.header.rows()) {
            let line = StyledLine::parse(text.as_bytes(), &mut style);
            self.row(
                self.indented(row),
                &HighlightedLine::new(&line, &[], base, Element::Match),
                0..line.text.len(),
                false,
            );
        }
        // Header lines run the way the list does.
        let mut rows: Vec<Rect> = picker.areas.header_lines.rows().collect();
        if self.canvas.look.layout == ListLayout::Default {
            rows.reverse();
        }
        let fields = Fields { ansi: true, first_number: 0, ..Fields::clone(&picker.options.fields) };
        for (index, (raw, row)) in picker.loaded.header.iter().zip(rows).enumerate() {
            let line = coloured(&fields, raw, index as u32, Projector::new(&fields).shown(raw, index as u32).0);
            self.row(
                self.indented(row),
                &HighlightedLine::new(&line, &[], base, Element::Match),
                0..line.text.len(),
                false,
            );
        }
    }

    pub(super) fn list(&mut self) {
        let picker = self.picker;
        let list = &self.picker.list;
        let results = &list.results;
        let fields = &picker.options.fields;
        let mut projector = Projector::new(fields);
        let mut buffer = Vec::new();
        for &(position, cell) in &list.cells {
            let Some(index) = list.get(position) else { continue };
            let raw = results.lines.line(index, &mut buffer);
            let (text, parts) = projector.shown(raw, index);
            let highlights = match results.long_highlights.get(&index) {
                None if raw.len() <= LONG_LINE => highlight(&results.plan, &picker.options, text, parts),
                known => known.cloned().unwrap_or_default(),
            };
            self.item(
                cell,
                &coloured(fields, raw, index, text),
                &highlights,
                position == list.cursor,
                picker.marks.contains(index),
            );
        }
        let area = picker.areas.list;
        self.canvas.scrollbar(
            after(area, usize::from(area.width).saturating_sub(1)),
            list.offset..list.offset + list.cells.len(),
            list.count(),
            list.downwards,
        );
    }

    fn item(&mut self, cell: Rect, line: &StyledLine, highlights: &[Highlight], is_current: bool, is_marked: bool) {
        let look = self.canvas.look;
        let palette = self.canvas.palette;
        let (element, match_element) = match (is_current, is_marked) {
            (true, _) => (Element::Current, Element::CurrentMatch),
            (_, true) => (Element::Marked, Element::MarkedMatch),
            _ => (Element::Text, Element::Match),
        };
        let highlighted = HighlightedLine::new(line, highlights, palette[element], match_element);
        let mut pieces: Vec<Range<usize>> = Vec::new();
        let text =
            line.text.strip_suffix(b"\n").filter(|_| has_multi_line_items(self.picker.settings)).unwrap_or(&line.text);
        let breaks = memchr::memchr_iter(b'\n', text).filter(|_| has_multi_line_items(self.picker.settings));
        for end in breaks.chain([text.len()]).take(cell.height.into()) {
            pieces.push(pieces.last().map_or(0, |last| last.end + 1)..end);
        }
        let pointer_width = self.gutter().0;
        for (row, piece) in cell.rows().zip(pieces) {
            let gutter = Rect { width: row.width - self.indented(row).width, ..row };
            self.canvas
                .buffer
                .set_style(Rect { width: gutter.width.min(pointer_width as u16), ..row }, palette[Element::Gutter]);
            if is_current || is_marked {
                let lit = if look.highlight_line { row } else { gutter };
                self.canvas.buffer.set_style(lit, Style { bg: palette[element].bg, ..Style::new() });
            }
            if is_current {
                self.canvas.write(gutter, look.pointer(), Element::Pointer);
            }
            if is_marked {
                self.canvas.write(after(gutter, pointer_width), look.marker(), Element::Marker);
            }
            self.row(self.indented(row), &highlighted, piece, look.hscroll);
        }
    }

    /// What the current line will become under the rules.
    pub(super) fn rewrite(&mut self) {
        let picker = self.picker;
        let look = self.canvas.look;
        let Some((rules, index)) = picker.settings.rules.as_ref().zip(picker.list.current()) else { return };
        let row = self.canvas.write(picker.areas.rewrite, if look.unicode { "→ " } else { "= " }, Element::Prompt);
        let raw = picker.list.results.lines.to_vec(index);
        let mut formatter = LineFormatter::new(picker.settings);
        let accepted = formatter.accepted(&raw, index as usize);
        let (text, changes) = if picker.applies_rules { rules.replace_marked(accepted) } else { Default::default() };
        if changes.is_empty() {
            self.canvas.write(row, if picker.applies_rules { "unchanged" } else { "rules are off" }, Element::Ghost);
            return;
        }
        let highlights: Vec<_> = changes.into_iter().map(|bytes| Highlight { bytes, typo: false }).collect();
        let line = StyledLine { text, ..StyledLine::default() };
        self.row(
            row,
            &HighlightedLine::new(&line, &highlights, Style::new(), Element::Rewritten),
            0..line.text.len(),
            true,
        );
    }

    /// Draws the bytes `piece` of a text on one row.
    fn row(&mut self, mut row: Rect, highlighted: &HighlightedLine, piece: Range<usize>, scrolls: bool) {
        let look = self.canvas.look;
        let palette = self.canvas.palette;
        let width = usize::from(row.width);
        let HighlightedLine { line, highlights, .. } = highlighted;
        let last_match =
            highlights.iter().rfind(|found| found.bytes.start < piece.end && found.bytes.end > piece.start);
        let wanted_end =
            last_match.map(|found| found.bytes.end).or(look.keep_right.then_some(piece.end)).filter(|_| scrolls);
        let anchor = wanted_end.unwrap_or(0).clamp(piece.start, piece.end);

        let is_boundary = |&at: &usize| {
            highlighted.is_legacy || line.text.get(at).is_none_or(|byte| !UTF8_CONTINUATION.contains(byte))
        };
        let reach = BYTES_PER_CELL * width;
        let start = (anchor.saturating_sub(reach).max(piece.start)..anchor).find(is_boundary).unwrap_or(anchor);
        let end = (anchor..=piece.end.min(anchor + reach)).rfind(is_boundary).unwrap_or(anchor);
        let glyphs: Vec<Glyph> = safe::glyphs(&line.text[start..end], highlighted.is_legacy, look.tabstop).collect();

        let ellipsis = look.ellipsis();
        let before_anchor = glyphs.partition_point(|glyph| start + glyph.at < anchor);
        let shown = fit(
            &glyphs,
            before_anchor,
            width,
            safe::width(ellipsis).min(width / 3),
            start > piece.start,
            end < piece.end,
        );
        let plain = |_| highlighted.base;
        if shown.start > 0 || start > piece.start {
            row = self.canvas.write_with(row, ellipsis.as_bytes(), &plain);
        }
        for (at, glyph) in glyphs.iter().enumerate().take(shown.end).skip(shown.start) {
            let bytes = start + glyph.at..glyphs.get(at + 1).map_or(end, |next| start + next.at);
            let found = highlights.get(highlights.partition_point(|found| found.bytes.end <= bytes.start));
            let element = found
                .filter(|found| found.bytes.start < bytes.end)
                .map(|found| if found.typo { Element::Typo } else { highlighted.match_element });
            let style = highlighted
                .base
                .patch(style_at(&line.runs, bytes.start, palette))
                .patch(element.map_or(Style::new(), |element| palette[element]));
            row = self.canvas.put(row, glyph, style).unwrap_or(row);
        }
        if shown.end < glyphs.len() || end < piece.end {
            self.canvas.write_with(row, ellipsis.as_bytes(), &plain);
        }
    }
}

/// The glyphs to show in `width` cells so that the first `wanted` end in view.
/// `cut_before` and `cut_after` tell whether the text goes on beyond `glyphs`.
fn fit(
    glyphs: &[Glyph],
    wanted: usize,
    width: usize,
    ellipsis: usize,
    cut_before: bool,
    cut_after: bool,
) -> Range<usize> {
    let forwards = |glyphs: &[Glyph], room| count_fitting(glyphs.iter().map(|glyph| glyph.width), room);
    if !cut_before && !cut_after && forwards(glyphs, width) == glyphs.len() {
        return 0..glyphs.len();
    }
    let end = wanted + forwards(&glyphs[wanted..], CONTEXT.min(width / 3));
    let from_start = forwards(glyphs, width - ellipsis);
    if !cut_before && end <= from_start {
        return 0..from_start;
    }
    let ellipses = if end < glyphs.len() || cut_after { 2 * ellipsis } else { ellipsis };
    end - count_fitting(glyphs[..end].iter().rev().map(|glyph| glyph.width), width - ellipses)..end
}

/// `shown`, which is what `fields` show of `raw`, in the colours that it has there.
fn coloured(fields: &Fields, raw: &[u8], index: u32, shown: &[u8]) -> StyledLine {
    let plain = StyledLine { text: shown.to_vec(), ..StyledLine::default() };
    if !fields.ansi || !ansi::needs_stripping(raw) {
        return plain;
    }
    let whole = StyledLine::parse(raw, &mut styled::Style::default());
    let Some(template) = &fields.with_nth else { return whole };
    let mut cut = Vec::new();
    FieldCutter::new(fields.delimiter.clone()).write_shown(raw, index as usize, template, &mut cut);
    let cut = StyledLine::parse(&cut, &mut styled::Style::default());
    // Found in the whole line, the text also has the colours that hidden fields began.
    let mut places = memchr::memmem::find_iter(&whole.text, shown);
    let runs = match (places.next(), places.next()) {
        (Some(start), None) => whole
            .runs
            .iter()
            .map(|(range, style)| (range.start.saturating_sub(start)..range.end.saturating_sub(start), *style))
            .collect(),
        _ if cut.text.starts_with(shown) => cut.runs,
        _ => Vec::new(),
    };
    StyledLine { runs, ..plain }
}
