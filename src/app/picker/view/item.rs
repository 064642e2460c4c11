//! Draws the items of the list, each with its pointer, its marker and the gap after it.
//!
//! Highlights are computed here, for the visible lines only.

use std::ops::Range;

use ratatui::layout::Rect;
use ratatui::style::{Modifier, Style};

use super::View;
use super::line::{HighlightedLine, Keep};
use crate::app::input::Location;
use crate::app::output::LineFormatter;
use crate::app::picker::areas::after;
use crate::app::picker::line_colors::{coloured, start_style};
use crate::app::picker::rows::{Row, RowBreaker};
use crate::app::picker::scrollbar::thumb;
use crate::app::picker::search_service::LONG_LINE;
use crate::app::picker::styled::StyledLine;
use crate::app::settings::Ages;
use crate::app::settings::look::{Element, Look};
use crate::app::text::safe;
use crate::search::{Highlight, Plan, Projector, highlight};
use crate::text::fields::{Delimiter, FieldCutter, FieldRange};

/// What sets an item apart from the others.
#[derive(Clone, Copy)]
struct ItemState<'a> {
    is_current: bool,
    is_marked: bool,
    /// It is one of every other item, which may have another background.
    is_alternate: bool,
    jump_label: Option<&'a str>,
    age: Option<[u8; Ages::WIDTH]>,
}

impl View<'_> {
    pub(super) fn list(&mut self) {
        let picker = self.picker;
        let list = &picker.list;
        let results = &list.results;
        let fields = &picker.options.fields;
        let palette = self.canvas.palette;
        let mut projector = Projector::of(fields, &results.lines);
        let mut buffer = Vec::new();
        // After a reload they would stand before other lines.
        let ages = picker.settings.ages.as_ref().filter(|_| results.generation == 1);
        let labels = picker.locations.as_labels();
        for &(position, cell) in &list.cells {
            let Some(index) = list.get(position) else { continue };
            let raw = results.lines.line(index, &mut buffer);
            let (text, parts) = projector.shown(raw, index);
            let is_match = list.is_match(position);
            let highlights = match results.long_highlights.get(&index) {
                None if is_match && raw.len() <= LONG_LINE => highlight(&results.plan, &picker.options, text, parts),
                known => known.cloned().unwrap_or_default(),
            };
            let state = ItemState {
                is_current: position == list.cursor,
                is_marked: picker.marks.contains(index),
                is_alternate: (position - list.offset) % 2 == 1,
                jump_label: picker.jump_label(position),
                age: ages.and_then(|ages| ages.get(picker.loaded.header.len() + results.lines.number_of(index))),
            };
            let (base, match_element) = self.item_style(state);
            let base = if is_match { base } else { base.patch(palette[Element::NoMatch]) };
            let mut start = start_style(fields, &picker.loaded, &results.lines, index);
            let line = coloured(fields, raw, picker.number_of(index), text, &mut start);
            let mut highlighted = HighlightedLine::plain(&line, base).matched(&highlights, match_element);
            highlighted.searched = if is_match { parts } else { &[] };
            highlighted.unfrozen = unfrozen(&picker.look, &fields.delimiter, &line.text);
            let label = labels.and_then(|labels| labels.of(results.lines.number_of(index)));
            self.item(cell, &highlighted, label.as_ref(), state);
        }
        let area = picker.areas.list;
        let columns = list.columns.max(1);
        let thumb = thumb(list.rows, list.offset / columns, list.count().div_ceil(columns), list.typical_height);
        self.canvas.scrollbar(after(area, picker.areas.item_width.into()), thumb, list.downwards, Element::Scrollbar);
    }

    /// The style of an item's text, and the element of its matches.
    fn item_style(&self, state: ItemState) -> (Style, Element) {
        let palette = self.canvas.palette;
        if state.is_current {
            return (palette[Element::Current], Element::CurrentMatch);
        }
        let (element, match_element) =
            if state.is_marked { (Element::Marked, Element::MarkedMatch) } else { (Element::List, Element::Match) };
        let style = palette[element];
        let stripe = match palette[Element::Alternate].bg {
            // Stripes lead the eye from a label to its line.
            None if state.jump_label.is_some() => palette[Element::Current].bg.filter(|_| !state.is_alternate),
            color => color.filter(|_| state.is_alternate),
        };
        let has_own_background = style.bg != palette[Element::List].bg;
        (Style { bg: stripe.filter(|_| !has_own_background).or(style.bg), ..style }, match_element)
    }

    fn item(&mut self, cell: Rect, text: &HighlightedLine, label: Option<&Location>, state: ItemState) {
        let picker = self.picker;
        let look = self.canvas.look;
        let downwards = picker.list.downwards;
        let breaker = RowBreaker::new(picker.settings, look, cell.width);
        let height = usize::from(cell.height);
        let mut rows: Vec<Row> = breaker.rows(&text.line.text).take(height + 1).collect();
        let is_cut = rows.len() > height;
        // An item that the top of the screen cuts shows its end. That of a long line takes too long to find.
        let shows_end = is_cut && !downwards && !state.is_current && text.line.text.len() <= LONG_LINE;
        if shows_end {
            rows = breaker.rows(&text.line.text).collect();
            rows.drain(..rows.len() - height);
        }
        rows.truncate(height);
        // fzf shows the line feed at which an item is cut.
        if let Some(last) = rows.last_mut().filter(|_| is_cut && !shows_end && look.like_fzf) {
            last.bytes.end += usize::from(text.line.text.get(last.bytes.end) == Some(&b'\n'));
        }

        let gap = height - rows.len();
        let areas = cell.rows().skip(if downwards { 0 } else { gap });
        let [top, middle, bottom] = look.multi_line_markers();
        for (at, (row, area)) in rows.iter().zip(areas).enumerate() {
            let marker = match (at == 0 && !shows_end, at + 1 == rows.len() && (shows_end || !is_cut)) {
                (true, true) => look.marker(),
                (true, false) => top,
                (false, false) => middle,
                (false, true) => bottom,
            };
            // Without a pointer's column, a label pushes the line aside.
            let area = match state.jump_label.filter(|_| look.pointer().is_empty()) {
                Some(label) => self.jump_label(area, label),
                None => area,
            };
            self.pointer_and_marker(area, marker, text.base, state);
            if let Some(age) = state.age.filter(|_| at == 0) {
                self.canvas.write_with(after(area, look.indent() - look.age_width), &age, &|_| text.base.dim());
            }
            let mut area = after(area, look.indent());
            if let Some(label) = label.filter(|_| at == 0) {
                area = self.location(area, label, text.base, &text.line.text[row.bytes.clone()]);
            }
            self.item_row(area, text, row);
        }
        for at in 0..gap {
            let y = cell.y + if downwards { rows.len() + at } else { gap - 1 - at } as u16;
            let area = Rect { y, height: 1, ..cell };
            self.gutter(area, false);
            if at + 1 == usize::from(look.gap) {
                let area = Rect { width: picker.areas.list.width - 1, ..area };
                self.canvas.fill(after(area, look.indent()), look.gap_line(), Element::GapLine);
            }
        }
    }

    /// Writes `path:line:` before `text`, which keeps up to half of `row`, or all if it is wrapped. Returns the rest.
    fn location(&mut self, row: Rect, location: &Location, base: Style, text: &[u8]) -> Rect {
        let label = StyledLine { text: [&location.label(), &b":"[..]].concat(), ..StyledLine::default() };
        let look = self.canvas.look;
        let most = usize::from(row.width) / if look.wrap { 1 } else { 2 };
        let text_width: usize = look.glyphs(&text[..text.len().min(4 * most)], false).map(|glyph| glyph.width).sum();
        let room = Rect { width: after(row, text_width.min(most)).width, ..row };
        let style = Style { bg: base.bg, ..self.canvas.palette[Element::Info] };
        let end = self.canvas.write_line(room, &HighlightedLine::plain(&label, style), 0..label.text.len(), Keep::End);
        after(row, usize::from(end.x - row.x))
    }

    /// Returns the rest of `row`.
    fn jump_label(&mut self, row: Rect, label: &str) -> Rect {
        let palette = self.canvas.palette;
        let style = Style { bg: palette[Element::Current].bg, ..palette[Element::Pointer] };
        self.canvas.write_with(row, label.as_bytes(), &|_| style)
    }

    fn gutter(&mut self, row: Rect, is_alternate: bool) {
        let look = self.canvas.look;
        let column = Rect { width: row.width.min(safe::width(look.pointer()) as u16), ..row };
        let style = self.canvas.palette[if is_alternate { Element::AlternateGutter } else { Element::Gutter }];
        match look.gutter() {
            Some(sign) => {
                let style = Style { fg: style.bg, bg: None, ..if style.bg.is_some() { style } else { style.dim() } };
                self.canvas.write_with(column, sign.as_bytes(), &|_| style);
            }
            None => self.canvas.buffer.set_style(column, style),
        }
    }

    fn pointer_and_marker(&mut self, row: Rect, marker: &str, base: Style, state: ItemState) {
        let look = self.canvas.look;
        let palette = self.canvas.palette;
        let pointer_width = safe::width(look.pointer());
        let signs = Rect { width: row.width.min(look.indent() as u16), ..row };
        let background = Style { bg: base.bg, ..Style::new() };
        if state.is_current {
            self.canvas.buffer.set_style(signs, background);
        } else if state.is_marked {
            self.canvas
                .buffer
                .set_style(after(signs, pointer_width), Style { bg: palette[Element::Marked].bg, ..background });
        }
        if look.highlight_line {
            // Without colours, the current line is told by being reversed.
            let reversal = if base.add_modifier.contains(Modifier::REVERSED) { base } else { background };
            self.canvas.buffer.set_style(after(row, look.indent()), reversal);
        }
        match state.jump_label {
            Some(label) => {
                _ = self.jump_label(
                    Rect { width: signs.width.min(pointer_width as u16), ..row },
                    &format!("{label:pointer_width$}"),
                )
            }
            None if state.is_current => _ = self.canvas.write(signs, look.pointer(), Element::Pointer),
            None => self.gutter(row, state.is_alternate),
        }
        if state.is_marked {
            self.canvas.write(after(signs, pointer_width), marker, Element::Marker);
        }
    }

    fn item_row(&mut self, mut area: Rect, text: &HighlightedLine, Row { bytes, is_wrapped }: &Row) {
        let look = self.canvas.look;
        if *is_wrapped {
            let sign = StyledLine::of(look.wrap_sign());
            let whole = 0..sign.text.len();
            area = self.canvas.write_line(area, &HighlightedLine::plain(&sign, text.base.dim()), whole, Keep::Start);
        }
        let in_row = |found: &&Highlight| found.bytes.start < bytes.end && found.bytes.end > bytes.start;
        let has_query = *self.picker.list.results.plan != Plan::EVERYTHING;
        let keep = match text.highlights.iter().rfind(in_row) {
            _ if !look.hscroll || look.wrap => Keep::Start,
            Some(found) => Keep::UpTo(found.bytes.end),
            None if look.keep_right && !(look.like_fzf && has_query && !text.searched.is_empty()) => Keep::End,
            None if look.like_fzf => Keep::UpTo(bytes.start),
            None => Keep::Start,
        };
        let rest = self.canvas.write_line(area, text, bytes.clone(), keep);
        if text.match_element != Element::CurrentMatch || !look.highlight_line {
            self.canvas.erase(rest, text.line);
        }
    }

    /// What the current line will become under the rules.
    pub(super) fn rewrite(&mut self) {
        let picker = self.picker;
        let look = self.canvas.look;
        let Some((rules, index)) = picker.settings.rules.as_ref().zip(picker.list.current()) else { return };
        let row = self.canvas.write(picker.areas.rewrite, if look.unicode { "→ " } else { "= " }, Element::Prompt);
        let raw = picker.list.results.lines.to_vec(index);
        let mut formatter = LineFormatter::new(picker.settings, &picker.locations);
        let accepted = formatter.accepted(&raw, picker.number_of(index));
        let (text, changes) = if picker.applies_rules { rules.replace_marked(accepted) } else { Default::default() };
        let Some(last_change) = changes.last().map(|bytes| bytes.end) else {
            self.canvas.write(row, if picker.applies_rules { "unchanged" } else { "rules are off" }, Element::Ghost);
            return;
        };
        let highlights: Vec<_> = changes.into_iter().map(|bytes| Highlight { bytes, typo: false }).collect();
        let line = StyledLine { text, ..StyledLine::default() };
        let highlighted = HighlightedLine::plain(&line, Style::new()).matched(&highlights, Element::Rewritten);
        self.canvas.write_line(row, &highlighted, 0..line.text.len(), Keep::UpTo(last_change));
    }
}

/// The bytes of `text` between its frozen fields. The delimiters beside them are frozen too, but for their blanks.
pub(super) fn unfrozen(look: &Look, delimiter: &Delimiter, text: &[u8]) -> Range<usize> {
    if look.wrap || !look.hscroll || look.freeze_left == 0 && look.freeze_right == 0 {
        return 0..text.len();
    }
    let mut cutter = FieldCutter::new(delimiter.clone());
    let fields = cutter.fields(text);
    let start =
        fields[..look.freeze_left.min(fields.len())].last().map_or(0, |last| text[..last.end].trim_ascii_end().len());
    let end = match look.freeze_right {
        0 => text.len(),
        count => {
            let before = FieldRange::parse_list(&format!("..-{}", count.saturating_add(1))).unwrap_or_default();
            let end = cutter.search_spans(text, &before).first().map(|span| span.end).filter(|&end| end > 0);
            end.map_or(0, |end| text.len() - text[end..].trim_ascii_start().len())
        }
    };
    start..end.max(start)
}
