//! Breaks a preview's line into the rows of its window.

use crate::app::settings::preview_window::PreviewWindow;
use crate::app::text::safe::{self, Glyph};

#[derive(Clone, Copy)]
pub struct Wrapping<'a> {
    pub window: &'a PreviewWindow,
    pub width: usize,
    /// The width of the sign that starts each further row of a line.
    pub sign_width: usize,
    pub tabstop: usize,
    pub shows_controls: bool,
}

impl Wrapping<'_> {
    /// The glyphs in each row of `text`, for at most `most` rows. Without wrapping there is one.
    pub fn rows<'t>(&self, text: &'t [u8], most: usize) -> Vec<Vec<Glyph<'t>>> {
        let mut rows = vec![Vec::new()];
        let mut room = self.width;
        // A word that is too long for a row shares its last one with no other.
        let mut is_in_long_word = false;
        // A row can end within a tab.
        let glyphs = safe::glyphs_with(text, false, self.tabstop, self.shows_controls).flat_map(|glyph| {
            let at = glyph.at;
            let more_blanks = if glyph.symbol == " " { glyph.width - 1 } else { 0 };
            let first = Glyph { width: glyph.width - more_blanks, ..glyph };
            std::iter::once(first).chain((0..more_blanks).map(move |_| Glyph { at, symbol: " ".into(), width: 1 }))
        });
        for glyph in glyphs {
            let is_blank = self.window.wrap_word && glyph.symbol == " ";
            let count = rows.len();
            let row = &mut rows[count - 1];
            let fits = glyph.width <= room || row.is_empty();
            if fits && !(is_blank && is_in_long_word) {
                room = room.saturating_sub(glyph.width);
                row.push(glyph);
                continue;
            }
            if !self.window.wrap {
                break;
            }
            let last_blank = row.iter().rposition(|glyph| glyph.symbol == " ");
            let last_blank = last_blank.filter(|&at| at > 0 && self.window.wrap_word && !is_blank);
            let mut next: Vec<_> = last_blank.map(|at| row.drain(at..).skip(1).collect()).unwrap_or_default();
            is_in_long_word = !is_blank && last_blank.is_none();
            next.extend((!is_blank).then_some(glyph));
            if count >= most {
                break;
            }
            room = self.width.saturating_sub(self.sign_width + next.iter().map(|glyph| glyph.width).sum::<usize>());
            rows.push(next);
        }
        rows
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn rows(options: &str, text: &str) -> Vec<String> {
        let mut window = PreviewWindow::default();
        window.apply(options).unwrap();
        let rows = Wrapping { window: &window, width: 6, sign_width: 2, tabstop: 8, shows_controls: true }
            .rows(text.as_bytes(), 9);
        rows.iter().map(|row| row.iter().map(|glyph| &*glyph.symbol).collect()).collect()
    }

    #[test]
    fn further_rows_leave_room_for_the_sign() {
        assert_eq!(rows("nowrap", "ab cd efg hi"), ["ab cd "]);
        assert_eq!(rows("wrap", "ab cd efg h漢"), ["ab cd ", "efg ", "h漢"]);
        assert_eq!(rows("wrap-word", "ab cd efg hi"), ["ab cd", "efg", "hi"]);
        assert_eq!(rows("wrap-word", "abcdefg h"), ["abcdef", "g", "h"]);
    }
}
