//! The cells that text takes under a look.

use crate::app::settings::look::Look;
use crate::app::text::safe::{self, Glyph};

impl Look {
    /// The glyphs that `bytes` are drawn with. fzf leaves out most control characters.
    pub fn glyphs<'a>(&self, bytes: &'a [u8], is_legacy: bool) -> impl Iterator<Item = Glyph<'a>> + use<'a> {
        safe::glyphs_with(bytes, is_legacy, self.tabstop, !self.like_fzf)
    }

    /// The cells before a line's text: the pointer's column, the marker's and the age's.
    pub fn indent(&self) -> usize {
        safe::width(self.pointer())
            + safe::width(self.marker()).max(safe::width(self.multi_line_markers()[0]))
            + self.age_width
    }
}
