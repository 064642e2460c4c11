//! Draws the preview: its frame, the fixed lines, the scrolled text, and where in the text that is.

use ratatui::layout::{Position, Rect};
use ratatui::style::Modifier;
use ratatui::widgets::Borders;

use super::canvas::style_at;
use super::{PlacedImage, View};
use crate::app::picker::areas::{PreviewArea, SectionArea, after};
use crate::app::picker::preview::PreviewLine;
use crate::app::picker::scrollbar::thumb;
use crate::app::settings::look::{Element, Section};
use crate::app::settings::preview_window::Side;
use crate::app::text::safe;

impl View<'_> {
    pub(super) fn preview(&mut self) {
        let Some(area) = &self.picker.areas.preview else { return };
        let pane = &self.picker.preview;
        let border = area.window.border;
        // In fzf the lines of a window on the left stop short of a column that only the scrollbar uses.
        let is_short = area.window.side == Side::Left && !border.sides.contains(Borders::RIGHT);
        let frame = Rect { width: area.frame.width - if is_short { area.scrollbar().width } else { 0 }, ..area.frame };
        let section = SectionArea { section: Section::Preview, border, frame };
        self.section(section);
        self.label(section, &pane.label);
        let is_scrollable = pane.is_scrollable(area);
        let is_slow = pane.is_slow();
        let content = pane.content();
        let fixed = area.fixed_rows();
        let scrolled = pane.scroll.saturating_sub(area.window.header_lines);
        let mut rest = area.text;
        for line in (0..fixed).chain(fixed + scrolled..).map_while(|number| content.line(number)) {
            if rest.is_empty() {
                break;
            }
            let rows = self.preview_line(&line, rest, area);
            rest = Rect { y: rest.y + rows, height: rest.height - rows, ..rest };
        }

        let text = area.text;
        if fixed == area.window.header_lines {
            let track = area.scrollbar();
            let thumb = thumb(track.height.into(), scrolled, content.len().saturating_sub(fixed), 1);
            self.canvas.scrollbar(track, thumb, true, Element::PreviewScrollbar);
        }
        let place = (is_scrollable && area.window.info)
            .then(|| format!("{}/{}", content.skipped + pane.scroll + 1, content.skipped + content.len()));
        if is_slow && (pane.is_pending() || content.len() == 0) {
            self.preview_status("", "Loading ..", text);
        } else {
            self.preview_status(if is_slow { self.spinner() } else { "" }, &place.unwrap_or_default(), text);
        }
    }

    /// Writes over the end of the first row.
    fn preview_status(&mut self, spinner: &str, note: &str, text: Rect) {
        let gap = if spinner.is_empty() || note.is_empty() { "" } else { " " };
        let spinner = format!("{spinner}{gap}");
        let start = usize::from(text.width).saturating_sub(safe::width(&spinner) + note.len());
        let row = after(Rect { height: 1, ..text }, start);
        if row.is_empty() {
            return;
        }
        // Half of a wide character cannot stay.
        let is_split = self.canvas.buffer[row.as_position()].symbol().is_empty();
        for x in row.x - u16::from(is_split)..row.right() {
            self.canvas.buffer[(x, row.y)].reset();
            self.canvas.buffer[(x, row.y)].set_style(self.canvas.palette[Element::Preview]);
        }
        let row = self.canvas.write(row, &spinner, Element::Spinner);
        let mut style = self.canvas.palette[Element::Info].add_modifier(Modifier::REVERSED);
        if self.canvas.look.like_fzf {
            style = style.bg(self.canvas.palette[Element::List].bg.unwrap_or_default());
        }
        self.canvas.write_with(row, note.as_bytes(), &|_| style);
    }

    /// Draws `line` at the top of `room`, and returns how many rows it took.
    fn preview_line(&mut self, line: &PreviewLine, room: Rect, area: &PreviewArea) -> u16 {
        let pane = &self.picker.preview;
        let palette = self.canvas.palette;
        let base = palette[if line.styled.is_notice { Element::Ghost } else { Element::Preview }];
        let wrapping = pane.wrapping(area);
        let rows = wrapping.rows(&line.styled.text, room.height.into());
        for (glyphs, mut row) in rows.iter().zip(room.rows()) {
            if row.y > room.y && wrapping.sign_width > 0 {
                let sign = &pane.wrap_sign;
                let bg = glyphs.first().and_then(|glyph| style_at(&line.styled, glyph.at, palette).bg);
                let base = bg.map_or(base, |bg| base.bg(bg));
                let style = |at| base.add_modifier(Modifier::DIM).patch(style_at(sign, at, palette));
                row = self.canvas.write_with(row, &sign.text, &style);
            }
            for glyph in glyphs {
                let is_dim = self.canvas.look.like_fzf && line.styled.text[glyph.at] == b'\r';
                let style = if is_dim { base.dim() } else { base }.patch(style_at(&line.styled, glyph.at, palette));
                row = self.canvas.put_from(row, glyph, style, &line.styled, glyph.at).unwrap_or(row);
            }
            self.canvas.erase(row, &line.styled);
        }
        for (column, image) in line.images.iter().filter(|(column, _)| *column < room.width.into()) {
            let place = Position::new(room.x + *column as u16, room.y);
            self.images.push(PlacedImage { image: image.clone(), place, rows: room.height });
        }
        rows.len() as u16
    }
}
