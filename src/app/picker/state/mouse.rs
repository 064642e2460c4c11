//! What a click or the wheel does, by the part of the screen that it is over.

use ratatui::layout::{Position, Rect};

use super::Picker;
use crate::app::picker::scrollbar;
use crate::app::settings::bindings::{Hook, Key, KeyCode, Mouse};
use crate::app::settings::look::ListLayout;
use crate::app::text::safe;
use crate::search::{Fields, Projector};
use crate::text::fields::FieldCutter;
use crate::text::{ansi, composed_text};

/// A click on the header or the footer. Lines and columns count from 1.
#[derive(Default)]
struct TextClick {
    line: usize,
    column: usize,
    /// The word under it, and its number among the words of all lines, as `change-nth` takes it.
    word: Option<(String, String)>,
}

/// The last clicks, for the `FZF_CLICK_*` variables.
#[derive(Default)]
pub struct TextClicks {
    header: TextClick,
    footer: TextClick,
}

impl TextClicks {
    pub fn variables(&self) -> impl Iterator<Item = (&'static str, String)> {
        let Self { header, footer } = self;
        let variables = [
            ("FZF_CLICK_HEADER_LINE", Some(header.line.to_string())),
            ("FZF_CLICK_HEADER_COLUMN", Some(header.column.to_string())),
            ("FZF_CLICK_HEADER_WORD", header.word.clone().map(|(word, _)| word)),
            ("FZF_CLICK_HEADER_NTH", header.word.clone().map(|(_, nth)| nth)),
            ("FZF_CLICK_FOOTER_LINE", Some(footer.line.to_string())),
            ("FZF_CLICK_FOOTER_COLUMN", Some(footer.column.to_string())),
            ("FZF_CLICK_FOOTER_WORD", footer.word.clone().map(|(word, _)| word)),
        ];
        variables.into_iter().filter_map(|(name, value)| Some((name, value?)))
    }
}

impl Picker<'_> {
    pub(super) fn click(&mut self, key: Key, place: Position) {
        let in_preview = self.areas.preview.as_ref().is_some_and(|preview| preview.frame.contains(place));
        match key.code() {
            _ if self.help.is_some() || self.jump.is_some() => self.press(key),
            KeyCode::Mouse(Mouse::ScrollUp) if in_preview => self.press(Mouse::PreviewScrollUp.into()),
            KeyCode::Mouse(Mouse::ScrollDown) if in_preview => self.press(Mouse::PreviewScrollDown.into()),
            KeyCode::Mouse(Mouse::ScrollUp | Mouse::ScrollDown) => self.press(key),
            _ if in_preview => self.areas.preview.iter().for_each(|area| self.preview.click(place, area)),
            _ if self.areas.prompt.contains(place) => self.click_query(place),
            _ if self.areas.list.contains(place) => self.click_list(key, place),
            _ => self.click_header_or_footer(key, place),
        }
    }

    fn click_list(&mut self, key: Key, place: Position) {
        let area = self.areas.list;
        let list = &mut self.list;
        if let Some(position) = list.position_at(place) {
            self.choose_line(position);
            self.queue.last_action = "mouse";
            self.press(key);
        } else if place.x + 1 == area.right() && list.columns == 1 {
            let row = if list.downwards { place.y - area.y } else { area.bottom() - 1 - place.y };
            let Some(offset) = scrollbar::offset_at(row.into(), area.height.into(), list.count()) else { return };
            let position = offset + list.cursor.saturating_sub(list.offset);
            list.offset = offset;
            self.choose_line(position);
        }
    }

    fn click_query(&mut self, place: Position) {
        let area = self.areas.prompt;
        let prompt = safe::width(&plain(self.look.prompt.as_bytes()));
        let text = self.editor.text();
        // A query that is wider than its row is scrolled, and its columns are the view's to know.
        if prompt + safe::width(text) < area.width.into() {
            let column = usize::from(place.x - area.x).saturating_sub(prompt);
            self.editor.go_to(offset_at(text, column, 1).unwrap_or(text.len()));
        }
    }

    fn click_header_or_footer(&mut self, key: Key, place: Position) {
        if let Some(click) = self.text_click(self.header_rows(), place) {
            self.clicks.header = click;
            self.fire(Hook::ClickHeader);
        } else if let Some(click) = self.text_click(self.footer_rows(), place) {
            self.clicks.footer = click;
            self.fire(Hook::ClickFooter);
        } else {
            return;
        }
        self.queue.last_action = "mouse";
        self.queue.last_key = key.to_string().replace("left-", "").replace("double-", "");
    }

    /// The rows of both headers with their texts, from the top of the screen.
    fn header_rows(&self) -> Vec<(Rect, String)> {
        let mut rows = rows_of(self.areas.header, &self.look.header);
        let fields = Fields { ansi: true, first_number: 0, ..Fields::clone(&self.options.fields) };
        let mut projector = Projector::new(&fields);
        let mut areas: Vec<Rect> = self.areas.header_lines.rows().collect();
        if self.settings.look.layout == ListLayout::Default {
            areas.reverse();
        }
        let lines = self.loaded.header.iter().zip(0..).map(|(line, index)| plain(projector.shown(line, index).0));
        rows.extend(areas.into_iter().zip(lines));
        rows.sort_by_key(|(row, _)| row.y);
        rows
    }

    fn footer_rows(&self) -> Vec<(Rect, String)> {
        rows_of(self.areas.footer, &self.look.footer)
    }

    fn text_click(&self, rows: Vec<(Rect, String)>, place: Position) -> Option<TextClick> {
        let look = &self.settings.look;
        let line = rows.iter().position(|(row, _)| row.contains(place))?;
        let column = usize::from(place.x - rows[line].0.x);
        let mut cutter = FieldCutter::new(self.settings.fields.delimiter.clone());
        let earlier: usize = rows[..line].iter().map(|(_, text)| cutter.fields(text.as_bytes()).len()).sum();
        let text = &rows[line].1;
        let fields = cutter.fields(text.as_bytes());
        let word = offset_at(text, column, look.tabstop).and_then(|offset| {
            let at = fields.iter().position(|field| field.contains(&offset))?;
            let word = text.get(fields[at].clone())?.trim_end();
            let is_last = line + 1 == rows.len() && at + 1 == fields.len();
            let nth = format!("{}{}", earlier + at + 1, if is_last { ".." } else { "" });
            (offset < fields[at].start + word.len()).then(|| (word.to_owned(), nth))
        });
        Some(TextClick { line: line + 1, column: column + 1, word })
    }
}

fn rows_of(area: Rect, text: &str) -> Vec<(Rect, String)> {
    area.rows().zip(text.lines().map(|line| plain(line.as_bytes()))).collect()
}

fn plain(text: &[u8]) -> String {
    let mut stripped = Vec::new();
    ansi::strip(text, &mut stripped);
    composed_text(&stripped).into_owned()
}

/// The offset of the character that is drawn in `column`.
fn offset_at(text: &str, column: usize, tabstop: usize) -> Option<usize> {
    let mut end = 0;
    let mut glyphs = safe::glyphs(text.as_bytes(), false, tabstop);
    glyphs.find_map(|glyph| {
        end += glyph.width;
        (end > column).then_some(glyph.at)
    })
}
