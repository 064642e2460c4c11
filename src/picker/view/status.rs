//! Draws the prompt and the status line.

use ratatui::layout::{Position, Rect};

use super::View;
use super::canvas::after;
use crate::picker::areas::count_fitting;
use crate::picker::look::{Info, Slot};
use crate::search::{Ambiguity, Mode};
use crate::text::safe;

impl View<'_> {
    /// Returns where the cursor goes.
    pub(super) fn prompt(&mut self) -> Option<Position> {
        let (picker, look) = (self.picker, self.canvas.look);
        let area = Some(picker.areas.prompt).filter(|area| !area.is_empty())?;
        // A long prompt leaves the query some room.
        let prompt_area = Rect { width: area.width - area.width / 4, ..area };
        let mut row = after(
            area,
            (self.canvas.write_styled(prompt_area, &self.canvas.styled(&picker.prompt), Slot::Prompt).x - area.x)
                .into(),
        );

        let glyphs: Vec<_> = safe::glyphs(picker.editor.text().as_bytes(), false, 1).collect();
        let before_cursor = glyphs.partition_point(|glyph| glyph.at < picker.editor.cursor());
        let widths = glyphs[..before_cursor].iter().rev().map(|glyph| glyph.width);
        let in_view = count_fitting(widths.clone(), row.width.saturating_sub(1).into());
        let cursor = Position::new((area.right() - 1).min(row.x + widths.take(in_view).sum::<usize>() as u16), area.y);
        let style = self.canvas.palette[if picker.filters { Slot::Query } else { Slot::Disabled }];
        for glyph in &glyphs[before_cursor - in_view..] {
            row = self.canvas.put(row, glyph, style).unwrap_or(after(row, usize::MAX));
        }
        if glyphs.is_empty() {
            row = self.canvas.write(row, &look.ghost, Slot::Ghost);
        }
        match &look.info {
            Info::Inline(prefix) => {
                let row = self.canvas.write_styled(after(row, 1), &self.canvas.styled(prefix), Slot::Prompt);
                self.info(row, None, false, true);
            }
            Info::InlineRight(prefix) => {
                let prefix = self.canvas.styled(prefix);
                let text = format!("{}  {}", self.counts(), self.remarks().join(self.dot()));
                let width = usize::from(self.canvas.width(&prefix)) + safe::width(&text) + 3;
                let row = after(row, usize::from(row.width).saturating_sub(width).max(1));
                let row = self.canvas.write_styled(row, &prefix, Slot::Prompt);
                self.info(row, None, false, false);
            }
            _ => {}
        }
        Some(cursor)
    }

    pub(super) fn status(&mut self) {
        let (picker, row) = (self.picker, self.picker.areas.status);
        match self.canvas.look.info {
            Info::OwnLine | Info::Right if picker.shows_prompt => {
                self.info(row, picker.notice(), self.canvas.look.info == Info::Right, true)
            }
            _ => _ = self.canvas.write(self.indented(row), picker.notice().unwrap_or(""), Slot::Error),
        }
    }

    /// The count at one end of `row`; at the other a notice, or else as many remarks as fit.
    fn info(&mut self, row: Rect, notice: Option<&str>, counts_right: bool, has_rule: bool) {
        let (counts, mut remarks) = (self.counts(), self.remarks());
        let counts_width = safe::width(&counts) + 3;
        let room = usize::from(row.width).saturating_sub(counts_width);
        while !remarks.is_empty() && safe::width(&remarks.join(self.dot())) + 2 > room {
            remarks.pop();
        }
        let remarks = if remarks.is_empty() { String::new() } else { format!(" {} ", remarks.join(self.dot())) };
        let (counts_area, rest) = if counts_right {
            (after(row, room), Rect { width: room as u16, ..row })
        } else {
            (row, after(row, counts_width))
        };
        self.canvas.write(counts_area, self.spinner(), Slot::Spinner);
        self.canvas.write(after(counts_area, 2), &counts, Slot::Info);
        if let Some(notice) = notice {
            self.canvas.write(rest, notice, Slot::Error);
            return;
        }
        let (look, rule_width) = (self.canvas.look, room - safe::width(&remarks));
        let (remarks_area, rule) =
            if counts_right { (rest, after(rest, safe::width(&remarks))) } else { (after(rest, rule_width), rest) };
        let fill =
            self.canvas.styled(&look.sign(&look.separator, "─", "-").repeat(if has_rule { rule_width } else { 0 }));
        self.canvas.write_styled(Rect { width: rule_width as u16, ..rule }, &fill, Slot::Separator);
        self.canvas.write(remarks_area, &remarks, Slot::Info);
    }

    fn dot(&self) -> &'static str {
        if self.canvas.look.unicode { " · " } else { ", " }
    }

    fn spinner(&self) -> &'static str {
        let frames: &[&str] = if self.canvas.look.unicode {
            &["⠋", "⠙", "⠸", "⢰", "⣠", "⣄", "⡆", "⠇"]
        } else {
            &["-", "\\", "|", "/"]
        };
        if self.picker.loaded.done { "" } else { frames[self.picker.spinner % frames.len()] }
    }

    fn counts(&self) -> String {
        let (picker, marks) = (self.picker, &self.picker.marks);
        let marked = match marks.limit {
            0 => String::new(),
            usize::MAX => format!(" ({})", marks.len()),
            limit => format!(" ({}/{limit})", marks.len()),
        };
        format!("{}/{}{marked}", picker.list.count(), picker.loaded.lines.len())
    }

    /// The most important first.
    fn remarks(&self) -> Vec<String> {
        let (picker, options) = (self.picker, &self.picker.options);
        let searches = picker.filters && !picker.browses;
        let ambiguity = match options.ambiguity {
            Ambiguity::Auto => format!("ambiguity {} (auto)", picker.list.listing.plan.ambiguity()),
            Ambiguity::Fixed(edits) => format!("ambiguity {edits}"),
        };
        let is_default_mode = options.mode == Mode::Fuzzy;
        let help = picker.bindings.actions(&crate::picker::Key::named("f1")) == [crate::picker::Verb::Help.into()];
        let remarks = [
            (picker.list.is_review(), "marked only"),
            (picker.browses, "browse"),
            (searches && !is_default_mode, options.mode.name()),
            (searches && options.mode.forgives_typos(), &ambiguity),
            (searches && is_default_mode, options.mode.name()),
            (options.sort != picker.settings.search.sort, if options.sort { "by rank" } else { "in input order" }),
            (picker.shows_ignored(), "with ignored"),
            (help, "F1 keys"),
        ];
        remarks.into_iter().filter(|&(applies, _)| applies).map(|(_, remark)| remark.to_owned()).collect()
    }
}
