//! Folds sources and text into the form in which they are compared: composed, and without the differences that rules
//! ignore.
//!
//! Folding can change a character's length, and replacements are made in the original text. So [`Folded`] notes each
//! such change, and maps offsets in both directions.

use std::cell::Cell;
use std::ops::Range;

use encoding_rs::Encoding;
use unicode_normalization::char::decompose_canonical;
use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfc_quick};

use crate::text::may_compose;

/// A letter with more accents than this is compared as written, so that a stream needs only
/// a bounded look ahead. Unicode's stream-safe format draws the line at the same number.
const MAX_ACCENTS: usize = 30;

/// Which differences are ignored. That between composed and decomposed accents always is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct RuleFolding {
    pub case: bool,
    pub apostrophes: bool,
}

impl RuleFolding {
    pub fn union(self, other: Self) -> Self {
        Self { case: self.case || other.case, apostrophes: self.apostrophes || other.apostrophes }
    }

    pub fn fold(self, text: impl AsRef<[u8]>) -> Vec<u8> {
        Folded::new(text.as_ref(), self).text
    }

    /// Whether two texts are equal but for the ignored differences.
    pub fn equates(self, one: &[u8], other: &[u8]) -> bool {
        if one.is_ascii() && other.is_ascii() {
            let fold = |&byte: &u8| self.fold_ascii(byte);
            return one.iter().map(fold).eq(other.iter().map(fold));
        }
        one == other || self.fold(one) == self.fold(other)
    }

    fn fold_ascii(self, byte: u8) -> u8 {
        match byte {
            b'`' if self.apostrophes => b'\'',
            _ if self.case => byte.to_ascii_lowercase(),
            _ => byte,
        }
    }

    fn fold_char(self, c: char) -> char {
        match c {
            _ if self.apostrophes && is_apostrophe(c) => '\'',
            'ς' if self.case => 'σ',
            _ if self.case => c.to_lowercase().next().unwrap_or(c),
            _ => c,
        }
    }
}

/// A text in its folded form. Bytes that are not UTF-8 stay as they are.
pub struct Folded {
    pub text: Vec<u8>,
    /// In order. Between two of them, both forms have the same length.
    changes: Vec<Change>,
    /// How many changes lie before the last offset asked for. The next one is always near.
    passed: Cell<usize>,
}

/// A letter whose folded form does not correspond to it byte for byte.
struct Change {
    folded: Range<usize>,
    original_end: usize,
}

impl Folded {
    pub fn new(original: &[u8], folding: RuleFolding) -> Self {
        let mut folded = Self { text: Vec::with_capacity(original.len()), changes: Vec::new(), passed: Cell::new(0) };
        let mut done = 0;
        while done < original.len() {
            let accented = done + composed_length(&original[done..]);
            folded.push_composed(original, done..accented, folding);
            done = folded.push_accented(original, accented, folding);
        }
        folded
    }

    /// Where `offset` lies in the original; `None` inside a letter that folding rebuilt.
    pub fn original_offset(&self, offset: usize) -> Option<usize> {
        let mut passed = self.passed.get();
        while passed > 0 && self.changes[passed - 1].folded.start >= offset {
            passed -= 1;
        }
        while self.changes.get(passed).is_some_and(|change| change.folded.start < offset) {
            passed += 1;
        }
        self.passed.set(passed);
        match self.changes[..passed].last() {
            Some(change) => Some(change.original_end + offset.checked_sub(change.folded.end)?),
            None => Some(offset),
        }
    }

    #[inline]
    pub fn original_range(&self, range: Range<usize>) -> Option<Range<usize>> {
        if self.changes.is_empty() {
            return Some(range);
        }
        Some(self.original_offset(range.start)?..self.original_offset(range.end)?)
    }

    /// The inverse of [`Self::original_offset`].
    pub fn folded_offset(&self, original: usize) -> usize {
        let passed = self.changes.partition_point(|change| change.original_end <= original);
        let last = self.changes[..passed].last();
        last.map_or(original, |change| change.folded.end + (original - change.original_end))
    }

    /// Adds a part that needs no composing.
    fn push_composed(&mut self, original: &[u8], part: Range<usize>, folding: RuleFolding) {
        if folding == RuleFolding::default() {
            return self.text.extend_from_slice(&original[part]);
        }
        let mut at = part.start;
        while at < part.end {
            let rest = &original[at..part.end];
            let ascii = &rest[..Encoding::ascii_valid_up_to(rest)];
            self.text.extend(ascii.iter().map(|&byte| folding.fold_ascii(byte)));
            at += ascii.len();
            if let Some(c) = first_char(&original[at..part.end]) {
                at += c.len_utf8();
                let folded = folding.fold_char(c);
                let start = self.text.len();
                self.push_char(folded);
                if folded.len_utf8() != c.len_utf8() {
                    self.note_change(start, at);
                }
            } else if at < part.end {
                self.text.push(original[at]);
                at += 1;
            }
        }
    }

    /// Adds the letter at `start` with the accents that follow it, and returns where they end.
    fn push_accented(&mut self, original: &[u8], start: usize, folding: RuleFolding) -> usize {
        let mut end = start + first_char(&original[start..]).map_or(0, char::len_utf8);
        let mut accents = 0;
        while let Some(accent) = first_char(&original[end..]).filter(|&c| is_accent(c)) {
            end += accent.len_utf8();
            accents += 1;
        }
        let letter = str::from_utf8(&original[start..end]).unwrap_or_default();
        if accents > MAX_ACCENTS || is_nfc_quick(letter.chars()) == IsNormalized::Yes {
            self.push_composed(original, start..end, folding);
            return end;
        }
        let folded_start = self.text.len();
        let mut written = letter.chars();
        let mut unchanged = true;
        for c in letter.nfc() {
            unchanged &= written.next() == Some(c);
            self.push_char(folding.fold_char(c));
        }
        if unchanged {
            self.text.truncate(folded_start);
            self.push_composed(original, start..end, folding);
        } else {
            self.note_change(folded_start, end);
        }
        end
    }

    fn push_char(&mut self, c: char) {
        self.text.extend_from_slice(c.encode_utf8(&mut [0; 4]).as_bytes());
    }

    fn note_change(&mut self, folded_start: usize, original_end: usize) {
        self.changes.push(Change { folded: folded_start..self.text.len(), original_end });
    }
}

/// The length of the text before the first letter that composing might change.
fn composed_length(text: &[u8]) -> usize {
    let mut at = 0;
    while let Some(byte) = text.get(at) {
        if byte.is_ascii() {
            at += Encoding::ascii_valid_up_to(&text[at..]);
            continue;
        }
        match first_char(&text[at..]) {
            Some(c) if !may_compose(c) => at += c.len_utf8(),
            Some(c) if is_accent(c) => {
                return at - last_char(&text[..at]).map_or(0, char::len_utf8);
            }
            Some(_) => return at,
            None => at += 1,
        }
    }
    at
}

/// Whether `c` may join the character before it. The ohm sign, say, changes but does not join.
fn is_accent(c: char) -> bool {
    if !may_compose(c) {
        return false;
    }
    let mut first_part = None;
    decompose_canonical(c, |part| first_part = first_part.or(Some(part)));
    first_part.is_none_or(may_compose)
}

pub fn is_apostrophe(c: char) -> bool {
    matches!(c, '\'' | '’' | '‘' | '`' | 'ʼ' | 'ʾ' | 'ʿ')
}

/// The character that `bytes` start with, if they start with valid UTF-8.
#[inline]
pub fn first_char(bytes: &[u8]) -> Option<char> {
    match bytes.first() {
        Some(&byte) if byte.is_ascii() => Some(byte.into()),
        _ => bstr::decode_utf8(bytes).0,
    }
}

/// The character that `bytes` end with, if they end with valid UTF-8.
#[inline]
pub fn last_char(bytes: &[u8]) -> Option<char> {
    match bytes.last() {
        Some(&byte) if byte.is_ascii() => Some(byte.into()),
        _ => bstr::decode_last_utf8(bytes).0,
    }
}
