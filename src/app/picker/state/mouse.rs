//! What a click or the wheel does, by the part of the screen that it is over.

use ratatui::layout::{Position, Rect};

use super::Picker;
use crate::app::picker::areas::inset;
use crate::app::picker::styled::StyledLine;
use crate::app::settings::bindings::{Hook, Key, KeyCode, Mouse};
use crate::app::text::safe;
use crate::text::composed_text;
use crate::text::fields::FieldCutter;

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
        self.dragged = None;
        if self.help.is_some() || self.jump.is_some() {
            return self.press(key);
        }
        if let KeyCode::Mouse(Mouse::ScrollUp | Mouse::ScrollDown) = key.code() {
            return self.turn_wheel(key, place);
        }
        if self.start_drag(place) {
            self.drag(place);
        } else if self.areas.prompt.contains(place) {
            self.click_query(place);
        } else if let Some(position) = self.list.position_at(place, self.look.gap) {
            self.choose_line(position);
            self.queue.last_action = "click";
            self.press_button(key, if key == Mouse::DoubleClick.into() { "double-click" } else { "" });
        } else {
            self.click_header_or_footer(key, place);
        }
    }

    /// `fzf_name` is what fzf tells commands of it.
    fn press_button(&mut self, key: Key, fzf_name: &str) {
        self.press(key);
        if self.settings.as_fzf {
            self.queue.last_key = fzf_name.to_owned();
        }
    }

    /// In fzf the wheel works only within the borders of the list and the preview.
    fn turn_wheel(&mut self, key: Key, place: Position) {
        let is_strict = self.look.like_fzf;
        let preview = self.areas.preview.as_ref().map(|area| if is_strict { area.text } else { area.frame });
        let list = self.areas.list_section().map(|list| inset(list.frame, list.border.insets(&self.look)));
        let key = match key.code() {
            code if preview.is_some_and(|area| area.contains(place)) => {
                let is_up = code == KeyCode::Mouse(Mouse::ScrollUp);
                if is_up { Mouse::PreviewScrollUp } else { Mouse::PreviewScrollDown }.into()
            }
            _ if !is_strict || self.areas.list.contains(place) || list.is_some_and(|area| area.contains(place)) => key,
            _ => return,
        };
        self.press_button(key, "right-click");
    }

    fn click_query(&mut self, place: Position) {
        let prompt = self.prompt().width(&self.look).min(self.prompt_room().into());
        let column = usize::from(place.x - self.areas.prompt.x).saturating_sub(prompt);
        let text = self.editor.text();
        let scrolled: usize =
            safe::glyphs(text.as_bytes(), false, 1).take(self.query_offset).map(|glyph| glyph.width).sum();
        self.editor.go_to(offset_at(text, scrolled + column, 1).unwrap_or(text.len()));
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

    fn text_click(&self, rows: Vec<(Rect, StyledLine)>, place: Position) -> Option<TextClick> {
        let line = rows.iter().position(|(row, _)| row.contains(place))?;
        let column = usize::from(place.x - rows[line].0.x);
        let mut cutter = FieldCutter::new(self.settings.fields.delimiter.clone());
        let earlier: usize = rows[..line].iter().map(|(_, line)| cutter.fields(&line.text).len()).sum();
        let text = &composed_text(&rows[line].1.text);
        let fields = cutter.fields(text.as_bytes());
        let word = offset_at(text, column, self.look.tabstop).and_then(|offset| {
            let at = fields.iter().position(|field| field.contains(&offset))?;
            let word = text.get(fields[at].clone())?.trim_end();
            let is_last = line + 1 == rows.len() && at + 1 == fields.len();
            let nth = format!("{}{}", earlier + at + 1, if is_last { ".." } else { "" });
            (offset < fields[at].start + word.len()).then(|| (word.to_owned(), nth))
        });
        Some(TextClick { line: line + 1, column: column + 1, word })
    }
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
