//! Breaks an item into the rows that it takes: at its line feeds, and where it wraps.
//!
//! The state counts rows to scroll by them and the view draws them, so both ask here.

use std::ops::Range;

use super::styled::StyledLine;
use crate::app::settings::Settings;
use crate::app::settings::look::Look;
use crate::app::text::safe;

/// No more bytes than this make one cell, so a row needs only so much of a long line.
pub const BYTES_PER_CELL: usize = 24;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Row {
    pub bytes: Range<usize>,
    /// It continues the row before, and starts with the wrap sign.
    pub is_wrapped: bool,
}

pub struct RowBreaker<'a> {
    look: &'a Look,
    at_line_feeds: bool,
    /// The cells of a first row and of a wrapped one. None if lines do not wrap.
    widths: Option<[usize; 2]>,
}

impl<'a> RowBreaker<'a> {
    /// For items that are `width` cells wide, with their pointer and marker.
    pub fn new(settings: &Settings, look: &'a Look, width: u16) -> Self {
        let widths = look.wrap.then(|| {
            let first = usize::from(width).saturating_sub(look.indent());
            [first, first.saturating_sub(StyledLine::of(look.wrap_sign()).width(look))]
        });
        Self { look, at_line_feeds: settings.reading.format.read0 && look.multi_line, widths }
    }

    /// Whether an item may take several rows.
    pub fn breaks(&self) -> bool {
        self.at_line_feeds || self.widths.is_some()
    }

    /// At least one row. Each is worked out only when it is asked for.
    pub fn rows<'t>(&'t self, text: &'t [u8]) -> impl Iterator<Item = Row> + 't {
        let ends_in_empty_row = self.look.like_fzf || !self.at_line_feeds;
        let text = text.strip_suffix(b"\n").filter(|_| !ends_in_empty_row).unwrap_or(text);
        let is_legacy = self.widths.is_some() && safe::is_legacy(text);
        let line_from = move |start: usize| {
            let length = self.at_line_feeds.then(|| memchr::memchr(b'\n', &text[start..])).flatten();
            Row { bytes: start..length.map_or(text.len(), |length| start + length), is_wrapped: false }
        };
        let mut rest = Some(line_from(0));
        std::iter::from_fn(move || {
            let Row { bytes, is_wrapped } = rest.take()?;
            let length = self.widths.map_or(bytes.len(), |widths| {
                self.fitting(&text[bytes.clone()], is_legacy, widths[usize::from(is_wrapped)])
            });
            let end = bytes.start + length;
            if end < bytes.end {
                rest = Some(Row { bytes: end..bytes.end, is_wrapped: true });
            } else if end < text.len() {
                rest = Some(line_from(end + 1));
            }
            Some(Row { bytes: bytes.start..end, is_wrapped })
        })
    }

    /// How many bytes of `line` go on a row of `width` cells: at least one glyph.
    fn fitting(&self, line: &[u8], is_legacy: bool, width: usize) -> usize {
        let reach = character_start(line, (width + 2) * BYTES_PER_CELL, is_legacy);
        let mut used = 0;
        let mut glyphs = self.look.glyphs(&line[..reach], is_legacy);
        let beyond = glyphs.find(|glyph| {
            used += glyph.width;
            used > width && glyph.at > 0
        });
        let Some(end) = beyond.map(|glyph| glyph.at) else { return reach };
        let blank = memchr::memrchr2(b' ', b'\t', &line[..end]).filter(|_| self.look.wraps_at_words);
        blank.map_or(end, |at| at + 1)
    }
}

/// The start of the character that holds the byte `at`, or the end of `text`.
pub fn character_start(text: &[u8], at: usize, is_legacy: bool) -> usize {
    let continues = |at: usize| !is_legacy && matches!(text.get(at), Some(0x80..0xc0));
    (0..=at.min(text.len())).rfind(|&at| !continues(at)).unwrap_or(0)
}
