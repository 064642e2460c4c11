//! The one place where a line's bytes become something that is safe to put on a terminal.

use std::borrow::Cow;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthStr;

use crate::text::legacy_text;

/// No script needs more in one cell, and a terminal may choke on them.
const MAX_GLYPH_CHARS: usize = 12;

/// The letters besides Greek and Cyrillic that Unicode gives an ambiguous width. `unicode-width` leaves all letters out.
const AMBIGUOUS_LETTERS: &str = "ªºÆÐØÞßàáæèéêìíðòóøùúüþāđēěĦħīıĲĳĸĿŀŁłńňŉŊŋōŒœŦŧūǎǐǒǔǖǘǚǜɑɡℓ";

/// A property of the terminal, of which a process has one.
static IS_AMBIGUOUS_WIDE: AtomicBool = AtomicBool::new(false);

/// From now on, characters of ambiguous East Asian width take two cells.
pub fn widen_ambiguous() {
    IS_AMBIGUOUS_WIDE.store(true, Relaxed);
}

/// What is drawn for one grapheme.
#[derive(Debug)]
pub struct Glyph<'a> {
    /// Where its bytes start.
    pub at: usize,
    /// A tab is a space that may be wider than one cell.
    pub symbol: Cow<'a, str>,
    pub width: usize,
}

/// Whether `bytes` are not UTF-8. It is asked of whole lines for each frame, and std's check is slower beyond ASCII.
pub fn is_legacy(bytes: &[u8]) -> bool {
    encoding_rs::Encoding::utf8_valid_up_to(bytes) < bytes.len()
}

/// The glyphs of `bytes`, which are read as Windows-1252 if they are `legacy`.
pub fn glyphs(bytes: &[u8], legacy: bool, tabstop: usize) -> impl Iterator<Item = Glyph<'_>> {
    glyphs_with(bytes, legacy, tabstop, true)
}

/// Unless it `shows_controls`, the only control characters with a glyph are the tab and the line ends.
pub fn glyphs_with(
    bytes: &[u8],
    legacy: bool,
    tabstop: usize,
    shows_controls: bool,
) -> impl Iterator<Item = Glyph<'_>> {
    let is_hidden = |letter: char| letter.is_control() && !matches!(letter, '\t' | '\n' | '\r');
    let text = std::str::from_utf8(bytes).ok().filter(|_| !legacy);
    let unicode =
        text.into_iter().flat_map(|text| text.grapheme_indices(true).map(|(at, symbol)| (at, Cow::from(symbol))));
    let single_bytes = bytes.chunks(1).map(legacy_text).enumerate().take_while(move |_| text.is_none());
    let mut column = 0;
    unicode.chain(single_bytes).filter(move |(_, grapheme)| shows_controls || !grapheme.starts_with(is_hidden)).map(
        move |(at, grapheme)| {
            let (symbol, width) =
                if grapheme == "\t" { (" ".into(), tabstop - column % tabstop) } else { inert(grapheme) };
            column += width;
            Glyph { at, symbol, width }
        },
    )
}

/// `text` on one line, with nothing in it that a terminal would act on.
pub fn one_line(text: &str) -> String {
    text.chars().map(|letter| stand_in(letter).unwrap_or(letter)).collect()
}

/// The cells that `text` takes.
pub fn width(text: &str) -> usize {
    glyphs(text.as_bytes(), false, 1).map(|glyph| glyph.width).sum()
}

fn inert(mut grapheme: Cow<'_, str>) -> (Cow<'_, str>, usize) {
    if let [b' '..=b'~'] = grapheme.as_bytes() {
        return (grapheme, 1);
    }
    if let Some(stand_in) = grapheme.chars().find_map(stand_in) {
        grapheme = stand_in.to_string().into();
    } else if grapheme.len() > MAX_GLYPH_CHARS {
        grapheme = grapheme.chars().take(MAX_GLYPH_CHARS).collect();
    }
    match cells(&grapheme) {
        // Joined emoji are one picture, also where they lack a variation selector.
        3.. if grapheme.starts_with(is_emoji) => (grapheme, 2),
        0 => inert("\u{fffd}".into()),
        width => (grapheme, width),
    }
}

fn cells(grapheme: &str) -> usize {
    let is_ambiguous = |letter| {
        matches!(letter, 'Α'..='Ω' | 'α'..='ρ' | 'σ'..='ω' | 'Ё' | 'А'..='я' | 'ё')
            || AMBIGUOUS_LETTERS.contains(letter)
    };
    match IS_AMBIGUOUS_WIDE.load(Relaxed) {
        false => grapheme.width(),
        true if grapheme.starts_with(is_ambiguous) => 2,
        true => grapheme.width_cjk(),
    }
}

/// Tells emoji from the letters that also form wide clusters, such as those of Indic scripts.
fn is_emoji(letter: char) -> bool {
    matches!(letter, '©' | '®' | '\u{203c}'..='\u{2bff}' | '\u{1f000}'..='\u{1faff}')
}

/// What to show for a character that moves the cursor, starts a sequence or reorders text.
fn stand_in(letter: char) -> Option<char> {
    match letter {
        '\0'..='\x1f' => char::from_u32('␀' as u32 + letter as u32),
        '\x7f' => Some('␡'),
        '\u{80}'..='\u{9f}'
        | '\u{ad}'
        | '\u{61c}'
        | '\u{200e}'
        | '\u{200f}'
        | '\u{2028}'..='\u{202e}'
        | '\u{2066}'..='\u{2069}' => Some('\u{fffd}'),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn shown(bytes: &[u8]) -> Vec<(String, usize)> {
        glyphs(bytes, false, 4).map(|glyph| (glyph.symbol.into_owned(), glyph.width)).collect()
    }

    #[test]
    fn nothing_reaches_the_terminal_that_it_would_act_on() {
        let symbols: String =
            shown("\x1b[2J\u{9b}\u{202e}\r\x07".as_bytes()).into_iter().map(|(symbol, _)| symbol).collect();
        assert_eq!(symbols, "␛[2J\u{fffd}\u{fffd}␍␇");
        assert_eq!(one_line("a\nb"), "a␊b");
    }

    #[test]
    fn widths_are_those_of_the_cells() {
        let widths = |text: &str| shown(text.as_bytes()).into_iter().map(|(_, width)| width).collect::<Vec<_>>();
        assert_eq!(widths("漢e\u{301}\t❤\u{fe0f}"), [2, 1, 1, 2]);
        assert_eq!(widths("a\tb"), [1, 3, 1]);
    }

    #[test]
    fn an_emoji_sequence_is_shown_whole_in_two_cells() {
        let joined = [
            "🏳\u{fe0f}\u{200d}🌈",
            "🏳\u{200d}🌈",
            "👨\u{200d}👩\u{200d}👧",
            "👁\u{fe0f}\u{200d}🗨\u{fe0f}",
            "⛹🏽\u{200d}♀\u{fe0f}",
        ];
        let england = "🏴\u{e0067}\u{e0062}\u{e0065}\u{e006e}\u{e0067}\u{e007f}";
        for emoji in joined.into_iter().chain([england, "🇯🇵", "1\u{fe0f}\u{20e3}", "☝🏽", "❤\u{fe0f}"]) {
            assert_eq!(shown(emoji.as_bytes()), [(emoji.into(), 2)]);
        }
        assert_eq!([width("❤"), width("❤\u{fe0e}"), width("🇯🇵🇫🇷")], [1, 1, 4]);
    }

    #[test]
    fn other_bytes_are_shown_as_windows_1252() {
        assert_eq!(shown(b"\xe9\x81"), [("é".into(), 1), ("\u{fffd}".into(), 1)]);
    }
}
