//! Draws the prompt and the status line.
//!
//! The status line has the counts, and then either an error or indicators such as `1 typo`. Those are shown
//! only when they differ from the default, and the least important are dropped when room is short.

use ratatui::layout::{Position, Rect};

use super::View;
use super::canvas::after;
use crate::app::picker::areas::count_fitting;
use crate::app::settings::bindings::{ActionKind, KeyCode};
use crate::app::settings::look::{Element, InfoStyle};
use crate::app::text::safe;
use crate::search::{Ambiguity, Mode};

/// With the space after it.
const SPINNER_WIDTH: usize = 2;

impl View<'_> {
    /// Returns where the cursor goes.
    pub(super) fn prompt(&mut self) -> Option<Position> {
        let picker = self.picker;
        let look = self.canvas.look;
        let area = Some(picker.areas.prompt).filter(|area| !area.is_empty())?;
        // A long prompt leaves the query some room.
        let prompt_area = Rect { width: area.width - area.width / 4, ..area };
        let mut row = after(
            area,
            (self.canvas.write_styled(prompt_area, &self.canvas.styled(&picker.prompt), Element::Prompt).x - area.x)
                .into(),
        );

        let glyphs: Vec<_> = safe::glyphs(picker.editor.text().as_bytes(), false, 1).collect();
        let before_cursor = glyphs.partition_point(|glyph| glyph.at < picker.editor.cursor());
        let widths = glyphs[..before_cursor].iter().rev().map(|glyph| glyph.width);
        let in_view = count_fitting(widths.clone(), row.width.saturating_sub(1).into());
        let cursor = Position::new((area.right() - 1).min(row.x + widths.take(in_view).sum::<usize>() as u16), area.y);
        let style = self.canvas.palette[if picker.is_search_enabled { Element::Query } else { Element::Disabled }];
        for glyph in &glyphs[before_cursor - in_view..] {
            row = self.canvas.put(row, glyph, style).unwrap_or(after(row, usize::MAX));
        }
        if glyphs.is_empty() {
            row = self.canvas.write(row, &look.ghost, Element::Ghost);
        }
        match &look.info {
            InfoStyle::Inline(prefix) => self.counts_first(after(row, 1), prefix, None),
            InfoStyle::InlineRight(prefix) => self.counts_last(after(row, 1), prefix, None, false),
            InfoStyle::OwnLine | InfoStyle::Right | InfoStyle::Hidden => {}
        }
        Some(cursor)
    }

    pub(super) fn status(&mut self) {
        let picker = self.picker;
        let row = self.picker.areas.status;
        match self.canvas.look.info {
            InfoStyle::OwnLine if picker.shows_prompt => self.counts_first(row, "", picker.notice()),
            InfoStyle::Right if picker.shows_prompt => self.counts_last(row, "", picker.notice(), true),
            _ => _ = self.canvas.write(self.indented(row), picker.notice().unwrap_or(""), Element::Error),
        }
    }

    /// The counts, and then a notice, or else the separator and the indicators.
    fn counts_first(&mut self, row: Rect, prefix: &str, notice: Option<&str>) {
        let rest = self.write_counts(row, prefix);
        let rest = after(rest, 1);
        if let Some(notice) = notice {
            self.canvas.write(rest, notice, Element::Error);
            return;
        }
        let indicators = self.indicators_within(rest.width.saturating_sub(2));
        let around_indicators = if indicators.is_empty() { 1 } else { 2 };
        let rule =
            Rect { width: rest.width.saturating_sub(safe::width(&indicators) as u16 + around_indicators), ..rest };
        self.separator(rule);
        self.canvas.write(after(rest, usize::from(rule.width) + 1), &indicators, Element::Info);
    }

    /// The mirror of [`Self::counts_first`].
    fn counts_last(&mut self, row: Rect, prefix: &str, notice: Option<&str>, has_rule: bool) {
        let counts_width = self.prefix_width(prefix) + safe::width(&self.counts()) + 1;
        let before_counts = usize::from(row.width).saturating_sub(counts_width);
        self.write_counts(after(row, before_counts), prefix);
        let rest = Rect { width: before_counts.saturating_sub(1) as u16, ..row };
        if let Some(notice) = notice {
            self.canvas.write(rest, notice, Element::Error);
            return;
        }
        let indicators = self.indicators_within(rest.width.saturating_sub(2));
        let rule = Rect { width: rest.width - safe::width(&indicators) as u16, ..rest };
        self.canvas.write(after(rest, rule.width.into()), &indicators, Element::Info);
        if has_rule {
            self.separator(Rect { width: rule.width.saturating_sub(u16::from(!indicators.is_empty())), ..rule });
        }
    }

    /// Writes `prefix`, or the spinner in its place, and the counts. Returns the rest of `row`.
    fn write_counts(&mut self, row: Rect, prefix: &str) -> Rect {
        let width = self.prefix_width(prefix);
        if self.picker.loaded.done {
            let prefix = self.canvas.styled(prefix);
            self.canvas.write_styled(
                after(row, width - usize::from(self.canvas.width(&prefix))),
                &prefix,
                Element::Prompt,
            );
        } else {
            self.canvas.write(after(row, width - SPINNER_WIDTH), self.spinner(), Element::Spinner);
        }
        self.canvas.write(after(row, width), &self.counts(), Element::Info)
    }

    fn prefix_width(&self, prefix: &str) -> usize {
        usize::from(self.canvas.width(&self.canvas.styled(prefix))).max(SPINNER_WIDTH)
    }

    fn separator(&mut self, row: Rect) {
        let look = self.canvas.look;
        let fill = self.canvas.styled(&look.separator().repeat(row.width.into()));
        self.canvas.write_styled(row, &fill, Element::Separator);
    }

    /// As many indicators as fit.
    fn indicators_within(&self, width: u16) -> String {
        let indicators = self.indicators();
        let gap = safe::width(self.dot());
        let widths = indicators.iter().map(|indicator| safe::width(indicator) + gap);
        indicators[..count_fitting(widths, usize::from(width) + gap)].join(self.dot())
    }

    fn dot(&self) -> &'static str {
        if self.canvas.look.unicode { " · " } else { ", " }
    }

    pub(super) fn spinner(&self) -> &'static str {
        let frames: &[&str] = if self.canvas.look.unicode {
            &["⠋", "⠙", "⠸", "⢰", "⣠", "⣄", "⡆", "⠇"]
        } else {
            &["-", "\\", "|", "/"]
        };
        frames[self.picker.spinner % frames.len()]
    }

    fn counts(&self) -> String {
        let picker = self.picker;
        let marks = &self.picker.marks;
        let marked = match marks.limit {
            0 => String::new(),
            usize::MAX => format!(" ({})", marks.len()),
            limit => format!(" ({}/{limit})", marks.len()),
        };
        format!("{}/{}{marked}", picker.list.count(), picker.loaded.lines.len())
    }

    /// The most important first.
    fn indicators(&self) -> Vec<String> {
        let picker = self.picker;
        let options = &self.picker.options;
        let searches = picker.is_search_enabled && !picker.is_browsing;
        let counted = |typos: usize| format!("{typos} typo{}", if typos == 1 { "" } else { "s" });
        let typos = match options.ambiguity {
            Ambiguity::Auto => Some(picker.list.results.typos).filter(|&typos| typos > 0).map(counted),
            // Worth saying only if a key has just brought it about.
            Ambiguity::Fixed(0) => (picker.settings.search.ambiguity != options.ambiguity).then(|| "no typos".into()),
            Ambiguity::Fixed(edits) => Some(format!("up to {}", counted(edits))),
        };
        let is_default_mode = options.mode == Mode::Fuzzy;
        let help = picker.bindings.actions(KeyCode::F(1).into()) == [ActionKind::Help.into()];
        let indicators = [
            (picker.list.is_marked_only(), "marked only"),
            (picker.is_browsing, "browse"),
            (searches && !is_default_mode, options.mode.name()),
            (searches && options.mode.forgives_typos() && typos.is_some(), typos.as_deref().unwrap_or("")),
            (options.sort != picker.settings.search.sort, if options.sort { "by rank" } else { "in input order" }),
            (picker.shows_ignored(), "with ignored"),
            (help, "F1 keys"),
        ];
        indicators.into_iter().filter(|&(applies, _)| applies).map(|(_, indicator)| indicator.to_owned()).collect()
    }
}
