//! Draws a section's background, border and label, and the texts of the headers and the footer.

use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::widgets::{Borders, Widget};

use super::View;
use super::item::{coloured, unfrozen};
use super::line::{HighlightedLine, Keep};
use crate::app::picker::areas::{SectionArea, after};
use crate::app::picker::styled::StyledLine;
use crate::app::settings::look::{Border, Element, ListLayout, Section};
use crate::app::text::styled;
use crate::search::{Fields, Projector};

impl View<'_> {
    pub(super) fn section(&mut self, SectionArea { section, border, frame }: SectionArea, label: &str) {
        let canvas = &mut self.canvas;
        let [background, lines, label_element] = section.elements().map(|element| canvas.palette[element]);
        // Without a border, what lies beside the list is seen as a part of it.
        let is_part_of_list =
            border == Border::NONE && matches!(section, Section::Input | Section::Header | Section::HeaderLines);
        let background = if is_part_of_list { canvas.palette[Element::List] } else { background };
        if background.fg.or(background.bg).is_some() {
            canvas.buffer.set_style(frame, Style { fg: background.fg, bg: background.bg, ..Style::new() });
        }
        if border.sides.is_empty() || frame.height < border.rows().max(1) || frame.width <= 2 * border.vertical_sides()
        {
            return;
        }
        // A divider is drawn over the sides of the list's border.
        border.block(canvas.look.unicode).border_style(lines).render(frame, &mut canvas.buffer);
        let position = canvas.look.sections[section].label_position;
        let is_at_bottom = position.is_at_bottom || !border.sides.contains(Borders::TOP);
        if label.is_empty() || is_at_bottom && !border.sides.contains(Borders::BOTTOM) {
            return;
        }
        let row = Rect { y: if is_at_bottom { frame.bottom() - 1 } else { frame.y }, height: 1, ..frame };
        let label = StyledLine::of(label.lines().next().unwrap_or(""));
        let spare = row.width.saturating_sub(canvas.width(&label));
        let style = Style {
            fg: label_element.fg,
            ..label_element.remove_modifier(lines.add_modifier - label_element.add_modifier)
        };
        let text = HighlightedLine::plain(&label, style);
        canvas.write_line(after(row, position.start(spare).into()), &text, 0..label.text.len(), Keep::Start);
    }

    pub(super) fn headers_and_footer(&mut self) {
        let picker = self.picker;
        let areas = &picker.areas;
        for (text, area, element) in
            [(&picker.look.header, areas.header, Element::Header), (&picker.look.footer, areas.footer, Element::Footer)]
        {
            let mut style = styled::Style::default();
            for (text, row) in text.lines().zip(area.rows()) {
                self.fixed_line(row, &StyledLine::parse(text.as_bytes(), &mut style), element);
            }
        }
        if picker.loaded.header.is_empty() {
            return;
        }
        // Header lines run the way the list does.
        let mut rows: Vec<Rect> = areas.header_lines.rows().collect();
        if picker.look.layout == ListLayout::Default {
            rows.reverse();
        }
        let fields = Fields { ansi: true, first_number: 0, ..Fields::clone(&picker.options.fields) };
        let mut projector = Projector::new(&fields);
        for (index, (raw, row)) in (0..).zip(picker.loaded.header.iter().zip(rows)) {
            self.fixed_line(row, &coloured(&fields, raw, index, projector.shown(raw, index).0), Element::Header);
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
