//! Draws the prompt and the status line.
//!
//! The status line has the counts, and then either an error or indicators such as `1 typo`. Those are shown
//! only when they differ from the default, and the least important are dropped when room is short.

use ratatui::layout::{Position, Rect};

use super::View;
use super::line::{HighlightedLine, Keep};
use crate::app::picker::areas::{after, count_fitting};
use crate::app::picker::styled::StyledLine;
use crate::app::settings::bindings::{ActionKind, Key, KeyCode};
use crate::app::settings::look::{Element, InfoStyle};
use crate::app::text::safe;
use crate::search::{Ambiguity, Mode};

/// With the space after it.
const SPINNER_WIDTH: usize = 2;

/// `row` without its last `cells`.
fn before(row: Rect, cells: usize) -> Rect {
    Rect { width: after(row, cells).width, ..row }
}

impl View<'_> {
    /// Returns where the cursor goes.
    pub(super) fn prompt(&mut self) -> Option<Position> {
        let picker = self.picker;
        let look = self.canvas.look;
        let area = Some(picker.areas.prompt).filter(|area| !area.is_empty())?;
        let prompt = picker.prompt();
        let is_blocked = picker.is_blocked();
        let style =
            |element| if is_blocked { self.canvas.palette[element].dim() } else { self.canvas.palette[element] };
        let query_style = style(if picker.is_search_enabled { Element::Query } else { Element::Disabled });
        let prompt_style =
            if picker.seeks_tracked_line() { style(Element::Prompt) } else { self.canvas.palette[Element::Prompt] };
        let text = HighlightedLine::plain(&prompt, prompt_style);
        let room = Rect { width: picker.prompt_room(), ..area };
        let end = self.canvas.write_line(room, &text, 0..prompt.text.len(), Keep::Start).x;
        let start = after(area, (end - area.x).into());

        let query = picker.editor.text();
        let mut row = before(start, usize::from(start.width > 1));
        let mut cursor = row.x;
        for glyph in safe::glyphs(query.as_bytes(), false, 1).skip(picker.query_offset) {
            let Some(rest) = self.canvas.put(row, &glyph, query_style) else { break };
            row = rest;
            cursor = if glyph.at < picker.editor.cursor() { row.x } else { cursor };
        }
        // The cursor has a cell after the query. In fzf a ghost text takes that too.
        let mut rest = after(area, usize::from(row.x - area.x) + 1);
        if query.is_empty() && !look.ghost.is_empty() {
            let ghost_end = self.canvas.write_styled(row, &StyledLine::of(&look.ghost), Element::Ghost).x;
            rest = after(area, usize::from(ghost_end - area.x) + usize::from(!look.like_fzf));
        }
        match &look.info {
            InfoStyle::Inline(prefix) => self.counts_first(rest, Some(prefix), None),
            InfoStyle::InlineRight(prefix) => self.counts_last(rest, prefix, None, false),
            InfoStyle::OwnLine | InfoStyle::Right | InfoStyle::Hidden => {}
        }
        (!is_blocked).then(|| Position::new(cursor.min(area.right() - 1), area.y))
    }

    pub(super) fn status(&mut self) {
        let picker = self.picker;
        let row = picker.areas.status;
        match (&picker.look.info, picker.notice()) {
            _ if row.is_empty() => {}
            (InfoStyle::OwnLine, notice) if picker.shows_prompt => self.counts_first(row, None, notice),
            (InfoStyle::Right, notice) if picker.shows_prompt => self.counts_last(row, "", notice, true),
            (_, Some(notice)) => _ = self.canvas.write(after(row, picker.look.indent()), notice, Element::Error),
            (_, None) => self.separator(before(row, 1)),
        }
    }

    /// The counts, and then a notice, or else the separator and the indicators.
    fn counts_first(&mut self, row: Rect, prefix: Option<&str>, notice: Option<&str>) {
        let mut rest = after(self.write_counts(row, prefix), 1);
        // In fzf a prefix stays, and the spinner follows the counts.
        if prefix.is_some() && self.picker.look.like_fzf && !self.picker.loaded.done {
            rest = after(self.canvas.write(rest, self.spinner(), Element::Spinner), 1);
        }
        if let Some(notice) = notice {
            self.canvas.write(rest, notice, Element::Error);
            return;
        }
        let indicators = self.indicators_within(rest.width.saturating_sub(2));
        let rule = before(rest, safe::width(&indicators) + if indicators.is_empty() { 1 } else { 2 });
        self.separator(rule);
        self.canvas.write(after(rest, usize::from(rule.width) + 1), &indicators, Element::Info);
    }

    /// The mirror of [`Self::counts_first`].
    fn counts_last(&mut self, row: Rect, prefix: &str, notice: Option<&str>, has_rule: bool) {
        let picker = self.picker;
        // In fzf the separator takes the spinner's place once that has gone.
        let has_no_spinner = has_rule && picker.look.like_fzf && picker.loaded.done;
        let prefix = Some(prefix).filter(|prefix| !prefix.is_empty() || has_no_spinner);
        let width = self.prefix_width(prefix) + picker.info().width(&picker.look);
        let rest = before(row, width + 1);
        let counts = after(row, rest.width.into());
        self.write_counts(counts, prefix);
        let rest = before(rest, usize::from(!picker.look.like_fzf || has_rule));
        if let Some(notice) = notice {
            self.canvas.write(rest, notice, Element::Error);
            return;
        }
        let indicators = self.indicators_within(rest.width.saturating_sub(2));
        let rule = before(rest, safe::width(&indicators));
        self.canvas.write(after(rest, rule.width.into()), &indicators, Element::Info);
        if has_rule {
            self.separator(before(rule, usize::from(!indicators.is_empty())));
        }
    }

    /// Writes `prefix` or the spinner, and the counts. Returns the rest of `row`.
    fn write_counts(&mut self, row: Rect, prefix: Option<&str>) -> Rect {
        let picker = self.picker;
        let width = self.prefix_width(prefix);
        let is_reading = !picker.loaded.done;
        match prefix.map(StyledLine::of) {
            Some(prefix) if !is_reading || picker.look.like_fzf => {
                let start = after(row, width - prefix.width(&picker.look));
                self.canvas.write_styled(start, &prefix, if is_reading { Element::Spinner } else { Element::Prompt });
            }
            _ if is_reading => {
                _ = self.canvas.write(after(row, width - SPINNER_WIDTH), self.spinner(), Element::Spinner)
            }
            _ => {}
        }
        let row = after(row, width);
        let info = picker.info();
        let room = before(row, usize::from(picker.look.like_fzf && picker.look.info != InfoStyle::Right));
        if info.width(&picker.look) <= room.width.into() || !picker.look.like_fzf {
            return self.canvas.write_styled(row, &info, Element::Info);
        }
        let dots = if picker.look.info_command.is_empty() { ".." } else { picker.look.ellipsis() };
        let kept = before(room, safe::width(dots));
        self.canvas.write_styled(kept, &info, Element::Info);
        self.canvas.write(after(room, kept.width.into()), dots, Element::Info);
        after(row, usize::MAX)
    }

    fn prefix_width(&self, prefix: Option<&str>) -> usize {
        let look = self.canvas.look;
        let least = if look.like_fzf { 0 } else { SPINNER_WIDTH };
        prefix.map_or(SPINNER_WIDTH, |prefix| StyledLine::of(prefix).width(look).max(least))
    }

    fn separator(&mut self, row: Rect) {
        if self.picker.areas.has_separator {
            self.canvas.fill(row, self.canvas.look.separator(), Element::Separator);
        }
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
        let read_as = picker.list.results.read_as.as_ref().map(|query| format!("read as {query}"));
        let is_default_mode = options.mode == Mode::Fuzzy;
        let is_own = !picker.look.like_fzf;
        let help = is_own && picker.bindings.actions(KeyCode::F(1).into()) == [ActionKind::Help.into()];
        let offers_paths = picker.bindings.actions(Key::ctrl('t')) == [ActionKind::OfferPaths.into()];
        let indicators = [
            (picker.list.is_marked_only(), "marked only"),
            (picker.is_browsing, "browse"),
            (searches && !is_default_mode, options.mode.name()),
            (searches && read_as.is_some(), read_as.as_deref().unwrap_or("")),
            (searches && options.mode.forgives_typos() && typos.is_some(), typos.as_deref().unwrap_or("")),
            (
                is_own && options.sort != picker.settings.search.sort,
                if options.sort { "by rank" } else { "in input order" },
            ),
            (picker.shows_ignored(), "with ignored"),
            (offers_paths && picker.settings.offer.is_some(), "Ctrl-T paths"),
            (help, "F1 keys"),
        ];
        indicators.into_iter().filter(|&(applies, _)| applies).map(|(_, indicator)| indicator.to_owned()).collect()
    }
}
