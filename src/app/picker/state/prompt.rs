//! What the prompt's row shows: the prompt, and which part of a long query.

use super::Picker;
use crate::app::picker::areas::count_fitting;
use crate::app::picker::styled::StyledLine;
use crate::app::text::safe;

impl Picker<'_> {
    pub fn prompt(&self) -> StyledLine {
        let prompt = self.look.prompt.as_str();
        StyledLine::of(if self.look.like_fzf { prompt.lines().next().unwrap_or("") } else { prompt })
    }

    /// The most cells that the prompt may take, since the query needs some.
    pub fn prompt_room(&self) -> u16 {
        let width = self.areas.prompt.width;
        width.saturating_sub(if self.look.like_fzf { 2 } else { width / 4 })
    }

    /// Scrolls a long query sideways, as little as keeps its cursor in view.
    pub(super) fn scroll_query(&mut self) {
        let before_cursor = &self.editor.text().as_bytes()[..self.editor.cursor()];
        let widths: Vec<usize> = safe::glyphs(before_cursor, false, 1).map(|glyph| glyph.width).collect();
        let prompt = self.prompt().width(&self.look).min(self.prompt_room().into());
        let room = usize::from(self.areas.prompt.width).saturating_sub(prompt + 1).max(1);
        let least = widths.len() - count_fitting(widths.iter().rev().copied(), room);
        let most = (least + widths.len().min(room) / 2).min(widths.len());
        self.query_offset = self.query_offset.clamp(least, most);
    }
}
