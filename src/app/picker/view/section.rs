//! Draws a section's background, border and label, and the texts of the headers and the footer.

use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::widgets::Borders;

use super::View;
use super::item::unfrozen;
use super::line::{HighlightedLine, Keep};
use crate::app::picker::areas::{SectionArea, after};
use crate::app::picker::styled::StyledLine;
use crate::app::settings::look::{Border, Element, Section};
use crate::app::text::safe;

impl View<'_> {
    /// Draws the background and the border.
    pub(super) fn section(&mut self, SectionArea { section, border, frame }: SectionArea) {
        let canvas = &mut self.canvas;
        let [background, lines, _] = section.elements();
        // Without a border, what lies beside the list is seen as a part of it.
        let is_part_of_list =
            border == Border::NONE && matches!(section, Section::Input | Section::Header | Section::HeaderLines);
        let Style { fg, bg, .. } = canvas.palette[if is_part_of_list { Element::List } else { background }];
        if fg.or(bg).is_some() {
            canvas.buffer.set_style(frame, Style { fg, bg, ..Style::new() });
        }
        if frame.is_empty() || frame.width <= border.columns(canvas.look) {
            return;
        }
        // A divider is drawn over the sides of the list's border.
        let signs = border.signs(canvas.look);
        let has = |side| border.sides.contains(side);
        for row in frame.rows().filter(|_| !border.sides.is_empty()) {
            let [left, middle, right] = if has(Borders::BOTTOM) && row.bottom() == frame.bottom() {
                [signs.bottom_left, signs.horizontal_bottom, signs.bottom_right]
            } else if has(Borders::TOP) && row.y == frame.y {
                [signs.top_left, signs.horizontal_top, signs.top_right]
            } else {
                [signs.vertical_left, "", signs.vertical_right]
            };
            let [left, right] =
                [(left, Borders::LEFT), (right, Borders::RIGHT)].map(|(sign, side)| if has(side) { sign } else { "" });
            let rest = canvas.write(row, left, lines);
            let middle_width = rest.width - safe::width(right) as u16;
            canvas.fill(Rect { width: middle_width, ..rest }, middle, lines);
            canvas.write(after(rest, middle_width.into()), right, lines);
        }
        // The list's top or bottom line closes an inline section beside it, and takes its colours.
        let list = self.picker.areas.list_section().filter(|_| border.is_divider).map(|list| list.frame);
        let beyond = if has(Borders::TOP) { frame.bottom() } else { frame.y.saturating_sub(1) };
        if list.is_some_and(|list| beyond == list.y || beyond + 1 == list.bottom()) {
            let style = Style { bg, ..canvas.palette[lines] };
            canvas.buffer.set_style(Rect { y: beyond, height: 1, ..frame }, style);
        }
    }

    pub(super) fn label(&mut self, SectionArea { section, border, frame }: SectionArea, label: &str) {
        let canvas = &mut self.canvas;
        let position = canvas.look.sections[section].label_position;
        let is_at_bottom = position.is_at_bottom || !border.sides.contains(Borders::TOP);
        if label.is_empty() || frame.is_empty() || is_at_bottom && !border.sides.contains(Borders::BOTTOM) {
            return;
        }
        let row = Rect { y: if is_at_bottom { frame.bottom() - 1 } else { frame.y }, height: 1, ..frame };
        let label = StyledLine::of(label.lines().next().unwrap_or(""));
        let spare = row.width.saturating_sub(canvas.width(&label));
        let [_, lines, style] = section.elements().map(|element| canvas.palette[element]);
        let text = HighlightedLine::plain(&label, style.remove_modifier(lines.add_modifier - style.add_modifier));
        canvas.write_line(after(row, position.start(spare).into()), &text, 0..label.text.len(), Keep::Start);
    }

    pub(super) fn headers_and_footer(&mut self) {
        for (row, line) in self.picker.header_rows() {
            self.fixed_line(row, &line, Element::Header);
        }
        for (row, line) in self.picker.footer_rows() {
            self.fixed_line(row, &line, Element::Footer);
        }
    }

    /// Like a line of the list, it leaves the scrollbar's column free.
    fn fixed_line(&mut self, row: Rect, line: &StyledLine, element: Element) {
        let areas = &self.picker.areas;
        let look = self.canvas.look;
        let row = Rect { width: row.width.saturating_sub(areas.list.width - areas.item_width), ..row };
        let keep = if look.like_fzf && look.hscroll && look.keep_right { Keep::End } else { Keep::Start };
        let palette = self.canvas.palette;
        let area = if element == Element::Header { Element::HeaderArea } else { Element::FooterArea };
        let mut text = HighlightedLine::plain(line, Style { bg: palette[area].bg, ..palette[element] });
        text.unfrozen = unfrozen(look, &self.picker.options.fields.delimiter, &line.text);
        self.canvas.write_line(row, &text, 0..line.text.len(), keep);
    }
}
