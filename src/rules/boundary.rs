//! Tests the characters on both sides of a match, for rules that match only a whole word or between spaces.

use std::ops::Range;

use unicode_normalization::char::is_combining_mark;

use super::fold::{first_char, is_apostrophe, last_char};

/// In order of strictness: a place that one allows, all before it allow too.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Boundary {
    Any,
    Whole,
    Alone,
}

impl Boundary {
    #[inline]
    pub fn allows(self, text: &[u8], found: Range<usize>, letters: WordLetters) -> bool {
        let (before, after) = (&text[..found.start], &text[found.end..]);
        match self {
            Self::Any => true,
            Self::Whole => {
                let found = &text[found];
                !letters.continue_before(before, found) && !letters.continue_after(found, after)
            }
            Self::Alone => {
                (before.is_empty() || last_char(before).is_some_and(char::is_whitespace))
                    && (after.is_empty() || first_char(after).is_some_and(char::is_whitespace))
            }
        }
    }
}

/// What counts as a letter beside a whole word, from the narrower notion to the wider.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum WordLetters {
    /// For rules that treat ʼ ʾ ʿ as apostrophes.
    WithoutApostrophes,
    /// To Unicode ʼ ʾ ʿ are letters. That keeps `Abd` → `ʿAbd` from adding a second ʿ.
    All,
}

impl WordLetters {
    /// Whether the word that `found` starts began before it, as in `xAli` or `d'Ali`.
    fn continue_before(self, before: &[u8], found: &[u8]) -> bool {
        let beside = last_char(before);
        self.include(beside)
            || beside.filter(|&c| is_apostrophe(c)).is_some_and(|apostrophe| {
                self.include(last_char(&before[..before.len() - apostrophe.len_utf8()]))
                    && self.include(first_char(found))
            })
    }

    /// Whether the word goes on after `found`. A possessive `'s` does not count.
    fn continue_after(self, found: &[u8], after: &[u8]) -> bool {
        let beside = first_char(after);
        let Some(apostrophe) = beside.filter(|&c| is_apostrophe(c)) else {
            return self.include(beside);
        };
        match &after[apostrophe.len_utf8()..] {
            [b's' | b'S', next @ ..] if !self.include(first_char(next)) => false,
            rest => self.include(beside) || self.include(last_char(found)) && self.include(first_char(rest)),
        }
    }

    /// Accents count as the letters that they sit on.
    #[inline]
    fn include(self, c: Option<char>) -> bool {
        match c {
            // Variation selectors are marks too, but follow emoji.
            None | Some('\u{FE00}'..='\u{FE0F}') => false,
            Some(c) if c.is_ascii() => c.is_ascii_alphabetic(),
            Some(c) if self == Self::WithoutApostrophes && is_apostrophe(c) => false,
            Some(c) => c.is_alphabetic() || is_combining_mark(c),
        }
    }
}
