//! Draws the preview: its border, the fixed header lines, the scrolled text, and where in the text it is.

use ratatui::layout::Rect;

use super::View;
use super::canvas::{after, style_at};
use crate::app::picker::areas::PreviewArea;
use crate::app::picker::styled::StyledLine;
use crate::app::settings::look::Element;
use crate::app::text::safe;

impl View<'_> {
    pub(super) fn preview(&mut self) {
        let pane = &self.picker.preview;
        let Some(PreviewArea { window, frame, text }) = &self.picker.areas.preview else { return };
        self.canvas.buffer.set_style(*frame, self.canvas.palette[Element::Preview]);
        self.border(window.border, *frame, &pane.label, [Element::PreviewBorder, Element::PreviewLabel]);

        let content = pane.content();
        let fixed = if window.header_lines < text.height.into() { window.header_lines } else { 0 };
        let first = pane.scroll.max(fixed);
        let mut rows = text.rows().peekable();
        let mut shown = 0;
        for line in (0..fixed).chain(first..).map_while(|number| content.line(number)) {
            if rows.peek().is_none() {
                break;
            }
            self.preview_line(&line, &mut rows, window.wrap);
            shown += 1;
        }
        if shown >= content.len() {
            return;
        }
        if text.right() < frame.right() {
            self.canvas.scrollbar(
                Rect { x: text.right(), width: 1, ..*text },
                first - fixed..first - fixed + shown,
                content.len(),
                true,
            );
        }
        if window.info && text.y > frame.y {
            let place = format!(" {}/{} ", first + 1, content.len());
            let edge = Rect { y: frame.y, height: 1, ..*text };
            // A label in the middle of a narrow border must not be overwritten.
            if safe::width(&pane.label) + 2 * place.len() <= edge.width.into() {
                self.canvas.write(after(edge, usize::from(edge.width) - place.len()), &place, Element::Info);
            }
        }
    }

    fn preview_line(&mut self, line: &StyledLine, rows: &mut impl Iterator<Item = Rect>, wraps: bool) {
        let palette = self.canvas.palette;
        let base = palette[if line.is_notice { Element::Ghost } else { Element::Preview }];
        let Some(mut row) = rows.next() else { return };
        for glyph in safe::glyphs(&line.text, false, self.canvas.look.tabstop) {
            let style = base.patch(style_at(&line.runs, glyph.at, palette));
            if wraps && glyph.width > row.width.into() {
                let Some(next) = rows.next() else { return };
                row = next;
            }
            let Some(rest) = self.canvas.put(row, &glyph, style) else { return };
            row = rest;
        }
    }
}
