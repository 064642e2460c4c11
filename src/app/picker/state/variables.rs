//! The `FZF_*` variables, which tell a command about the picker.

use std::ffi::OsString;
use std::os::unix::ffi::OsStringExt;

use super::Picker;
use crate::app::settings::look::Section;

/// A longer line could exceed the system's limit for the environment, and no command would start.
const MAX_ITEM_BYTES: usize = 64 << 10;

impl Picker<'_> {
    pub fn variables(&self) -> Vec<(&'static str, OsString)> {
        let texts = self.text_variables().into_iter().chain(self.clicks.variables());
        let numbers = self.number_variables().into_iter().map(|(name, number)| (name, number.to_string()));
        let current = self.list.current().map(|index| self.item(index).1).filter(|line| line.len() <= MAX_ITEM_BYTES);
        let current = current.map(|line| ("FZF_CURRENT_ITEM", OsString::from_vec(line)));
        texts.chain(numbers).map(|(name, text)| (name, text.into())).chain(current).collect()
    }

    /// fzf has other names for a few keys than the ones that they are bound by.
    fn key_name(&self) -> &str {
        match self.queue.last_key.as_str() {
            name if !self.settings.as_fzf => name,
            "alt-enter" => "ctrl-alt-m",
            "alt-space" => "alt- ",
            "ctrl-h" => "ctrl-backspace",
            "ctrl-alt-h" => "ctrl-alt-backspace",
            name => name,
        }
    }

    fn text_variables(&self) -> Vec<(&'static str, String)> {
        let input_state = match (self.shows_prompt, self.is_search_enabled) {
            (false, _) => "hidden",
            (true, true) => "enabled",
            (true, false) => "disabled",
        };
        let always = [
            ("FZF_QUERY", self.editor.text()),
            ("FZF_PROMPT", &self.look.prompt),
            ("FZF_KEY", self.key_name()),
            ("FZF_ACTION", self.queue.last_action),
            ("FZF_INPUT_STATE", input_state),
            ("FZF_DIRECTION", if self.list.downwards { "down" } else { "up" }),
            ("FZF_GHOST", &self.look.ghost),
            ("FZF_POINTER", self.look.pointer()),
            ("FZF_BORDER_LABEL", &self.look.sections[Section::Outer].label),
            ("FZF_LIST_LABEL", &self.look.sections[Section::List].label),
            ("FZF_INPUT_LABEL", &self.look.sections[Section::Input].label),
            ("FZF_HEADER_LABEL", &self.look.sections[Section::Header].label),
            ("FZF_PREVIEW_LABEL", &self.preview.label),
        ];
        let fields = &self.options.fields;
        let nth = fields.nth.iter().map(ToString::to_string).collect::<Vec<_>>().join(",");
        let with_nth = fields.with_nth.as_ref().map_or("", |template| template.text());
        let wrap = if !self.look.wrap {
            ""
        } else if self.look.wraps_at_words {
            "word"
        } else {
            "char"
        };
        let raw = if !self.look.raw {
            ""
        } else if self.list.is_match(self.list.cursor) {
            "1"
        } else {
            "0"
        };
        let when_set = [("FZF_WRAP", wrap), ("FZF_RAW", raw), ("FZF_NTH", nth.as_str()), ("FZF_WITH_NTH", with_nth)];
        let when_set = when_set.into_iter().filter(|(_, text)| !text.is_empty());
        always.into_iter().chain(when_set).map(|(name, text)| (name, text.to_owned())).collect()
    }

    fn number_variables(&self) -> Vec<(&'static str, usize)> {
        let idle = self.queue.last_activity.elapsed();
        let mut numbers = vec![
            ("FZF_MATCH_COUNT", self.list.results.count),
            ("FZF_TOTAL_COUNT", self.loaded.lines.len()),
            ("FZF_SELECT_COUNT", self.marks.len()),
            ("FZF_POS", (self.list.cursor + 1).min(self.list.count())),
            ("FZF_LINES", self.areas.inside.height.into()),
            ("FZF_COLUMNS", self.areas.inside.width.into()),
            ("FZF_IDLE_TIME", idle.as_secs() as usize),
            ("FZF_IDLE_TIME_MS", idle.as_millis() as usize),
        ];
        if let Some(area) = self.areas.preview.as_ref().map(|preview| preview.text) {
            let sizes = [
                ("FZF_PREVIEW_LINES", area.height),
                ("FZF_PREVIEW_COLUMNS", area.width),
                ("FZF_PREVIEW_TOP", area.y),
                ("FZF_PREVIEW_LEFT", area.x),
            ];
            numbers.extend(sizes.map(|(name, size)| (name, size.into())));
        }
        numbers
    }
}
