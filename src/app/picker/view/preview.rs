//! Draws the preview, which is a section like the others with a text of its own.

use super::View;
use crate::app::picker::areas::SectionArea;
use crate::app::settings::look::Section;

impl View<'_> {
    pub(super) fn preview(&mut self) {
        let Some(area) = &self.picker.areas.preview else { return };
        let section = SectionArea { section: Section::Preview, border: area.window.border, frame: area.frame };
        self.section(section, &self.picker.preview.label);
        self.preview_text(area);
    }
}
