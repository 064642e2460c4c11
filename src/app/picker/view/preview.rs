//! Draws the preview: its border, the fixed header lines, the scrolled text, and where in the text it is.

use super::View;
use crate::app::picker::areas::PreviewArea;
use crate::app::settings::look::Element;

impl View<'_> {
    pub(super) fn preview(&mut self) {
        let pane = &self.picker.preview;
        let Some(area @ PreviewArea { window, frame, .. }) = &self.picker.areas.preview else { return };
        self.canvas.buffer.set_style(*frame, self.canvas.palette[Element::Preview]);
        self.border(window.border, *frame, &pane.label, [Element::PreviewBorder, Element::PreviewLabel]);
        self.preview_text(area);
    }
}
