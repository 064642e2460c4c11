//! The rows of the headers and the footer, which are drawn and clicked on.

use ratatui::layout::Rect;

use super::Picker;
use crate::app::picker::line_colors::coloured;
use crate::app::picker::styled::StyledLine;
use crate::app::settings::look::ListLayout;
use crate::app::text::styled::Style;
use crate::search::{Fields, Projector};

impl Picker<'_> {
    /// Those of `--header` and of `--header-lines`, from the top of the screen.
    pub fn header_rows(&self) -> Vec<(Rect, StyledLine)> {
        let mut rows = rows_of(
            self.areas.header,
            &self.look.header,
            self.look.like_fzf && self.look.layout != ListLayout::Reverse,
        );
        if self.loaded.header.is_empty() {
            return rows;
        }
        // Header lines run the way the list does.
        let mut areas: Vec<Rect> = self.areas.header_lines.rows().collect();
        if self.look.layout == ListLayout::Default {
            areas.reverse();
        }
        let fields = &*self.options.fields;
        let fields = Fields { ansi: fields.ansi || !self.look.like_fzf, first_number: 0, ..fields.clone() };
        let mut projector = Projector::new(&fields);
        let mut style = Style::default();
        for (number, (raw, area)) in self.loaded.header.iter().zip(areas).enumerate() {
            rows.push((area, coloured(&fields, raw, number, projector.shown(raw, number as u32).0, &mut style)));
        }
        rows.sort_by_key(|(row, _)| row.y);
        rows
    }

    pub fn footer_rows(&self) -> Vec<(Rect, StyledLine)> {
        rows_of(self.areas.footer, &self.look.footer, false)
    }
}

/// The lines of `text` that fit into `area`: the first, unless it `keeps_end`.
fn rows_of(area: Rect, text: &str, keeps_end: bool) -> Vec<(Rect, StyledLine)> {
    let mut style = Style::default();
    let skipped = if keeps_end { text.lines().count().saturating_sub(area.height.into()) } else { 0 };
    area.rows().zip(text.lines().map(|line| StyledLine::parse(line.as_bytes(), &mut style)).skip(skipped)).collect()
}
