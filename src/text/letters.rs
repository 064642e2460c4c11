//! Reads a line's bytes as letters: composed (NFC), and as Windows-1252 if they are not UTF-8.
//!
//! Matchers and scorers are written over the [`Text`] trait. An ASCII line is read in place as an [`AsciiText`], and
//! any other is decoded into a [`UnicodeText`].

use std::borrow::Cow;

use bstr::ByteSlice;
use unicode_normalization::UnicodeNormalization;

use super::fold::{Class, Folding, may_compose};

/// Calls `visit` with each letter of `line` and the offset of the bytes it came from.
pub fn for_each_letter(line: &[u8], mut visit: impl FnMut(usize, char)) {
    let Ok(text) = std::str::from_utf8(line) else {
        return legacy_text(line).chars().enumerate().for_each(|(at, letter)| visit(at, letter));
    };
    let mut letters = text.char_indices().peekable();
    while let Some((start, letter)) = letters.next() {
        let mut joined = may_compose(letter);
        while letters.next_if(|&(_, next)| may_compose(next)).is_some() {
            joined = true;
        }
        if joined {
            let end = letters.peek().map_or(text.len(), |&(at, _)| at);
            text[start..end].nfc().for_each(|letter| visit(start, letter));
        } else {
            visit(start, letter);
        }
    }
}

/// One character for each byte.
pub fn legacy_text(line: &[u8]) -> Cow<'_, str> {
    encoding_rs::WINDOWS_1252.decode_without_bom_handling(line).0
}

/// The text that `line` is matched as.
pub fn composed_text(line: &[u8]) -> Cow<'_, str> {
    match std::str::from_utf8(line) {
        Ok(text) if text.is_ascii() || !text.chars().any(may_compose) => Cow::Borrowed(text),
        _ => {
            let mut text = String::with_capacity(line.len());
            for_each_letter(line, |_, letter| text.push(letter));
            Cow::Owned(text)
        }
    }
}

/// Folded letters by position.
pub trait Text {
    fn len(&self) -> usize;
    fn letter(&self, at: usize) -> char;
    fn class(&self, at: usize) -> Class;
    /// The form in which nucleo reads this text, and whether case is still to be folded.
    fn haystack(&self) -> (nucleo_matcher::Utf32Str<'_>, bool);

    /// The bytes as they are stored, if each is a letter.
    fn ascii(&self) -> Option<&[u8]> {
        None
    }

    /// Whether a word starts or ends just before position `at`.
    #[inline]
    fn breaks_at(&self, at: usize) -> bool {
        at == 0 || at == self.len() || self.class(at - 1).breaks_before(self.class(at))
    }

    /// The first position from `at` on at which a word starts or ends, or `at + most` if that comes sooner.
    #[inline]
    fn next_break(&self, at: usize, most: usize) -> usize {
        (at..at + most).find(|&at| self.breaks_at(at)).unwrap_or(at + most)
    }
}

/// A line known to be ASCII, which needs no copy.
#[derive(Clone, Copy)]
pub struct AsciiText<'a> {
    pub bytes: &'a [u8],
    pub fold_case: bool,
}

impl Text for AsciiText<'_> {
    #[inline]
    fn ascii(&self) -> Option<&[u8]> {
        Some(self.bytes)
    }

    #[inline]
    fn len(&self) -> usize {
        self.bytes.len()
    }

    #[inline]
    fn letter(&self, at: usize) -> char {
        let byte = self.bytes[at];
        char::from(if self.fold_case { byte.to_ascii_lowercase() } else { byte })
    }

    #[inline]
    fn class(&self, at: usize) -> Class {
        Class::of_ascii(self.bytes[at])
    }

    fn haystack(&self) -> (nucleo_matcher::Utf32Str<'_>, bool) {
        (nucleo_matcher::Utf32Str::Ascii(self.bytes), self.fold_case)
    }
}

/// Any line, decoded into memory that is reused for the next.
#[derive(Default)]
pub struct UnicodeText {
    letters: Vec<char>,
    classes: Vec<Class>,
}

impl UnicodeText {
    pub fn read(&mut self, line: &[u8], folding: Folding) -> &Self {
        if self.read_uncomposed(line, folding).is_none() {
            self.letters.clear();
            self.classes.clear();
            for_each_letter(line, |_, letter| self.push(letter, folding));
        }
        self
    }

    /// The quick way, for UTF-8 that composing leaves as it is.
    fn read_uncomposed(&mut self, line: &[u8], folding: Folding) -> Option<()> {
        self.letters.clear();
        self.classes.clear();
        let mut rest = std::str::from_utf8(line).ok()?;
        loop {
            let (ascii, others) = rest.split_at(rest.as_bytes().find_non_ascii_byte().unwrap_or(rest.len()));
            self.letters.extend(
                ascii.bytes().map(|byte| char::from(if folding.case { byte.to_ascii_lowercase() } else { byte })),
            );
            self.classes.extend(ascii.bytes().map(Class::of_ascii));
            let mut letters = others.chars();
            while letters.as_str().as_bytes().first().is_some_and(|byte| !byte.is_ascii()) {
                self.push(letters.next().filter(|&letter| !may_compose(letter))?, folding);
            }
            rest = letters.as_str();
            if rest.is_empty() {
                return Some(());
            }
        }
    }

    #[inline]
    fn push(&mut self, letter: char, folding: Folding) {
        self.letters.push(folding.apply(letter));
        self.classes.push(Class::of(letter));
    }

    pub fn letters(&self) -> &[char] {
        &self.letters
    }
}

impl Text for UnicodeText {
    #[inline]
    fn len(&self) -> usize {
        self.letters.len()
    }

    #[inline]
    fn letter(&self, at: usize) -> char {
        self.letters[at]
    }

    #[inline]
    fn class(&self, at: usize) -> Class {
        self.classes[at]
    }

    fn haystack(&self) -> (nucleo_matcher::Utf32Str<'_>, bool) {
        (nucleo_matcher::Utf32Str::Unicode(&self.letters), false)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn letters(line: &[u8]) -> Vec<(usize, char)> {
        let mut found = Vec::new();
        for_each_letter(line, |at, letter| found.push((at, letter)));
        found
    }

    #[test]
    fn decomposed_text_is_composed_and_keeps_its_offsets() {
        assert_eq!(letters("u\u{308}b".as_bytes()), [(0, 'ü'), (3, 'b')]);
        assert_eq!(letters("\u{1112}\u{1161}\u{11ab}x".as_bytes()), [(0, '한'), (9, 'x')]);
    }

    #[test]
    fn a_line_is_read_into_the_letters_that_it_has() {
        for line in ["", "Ab", "Éa 漢Ж1", "aÉ", "Ab e\u{301}X"].map(str::as_bytes).into_iter().chain([&b"A\xc9"[..]])
        {
            let mut text = UnicodeText::default();
            let plain = letters(line).into_iter().map(|(_, letter)| letter);
            text.read(line, Folding::ALL);
            assert_eq!(text.letters, Vec::from_iter(plain.clone().map(|letter| Folding::ALL.apply(letter))));
            assert_eq!(text.classes, Vec::from_iter(plain.map(Class::of)));
        }
    }

    #[test]
    fn other_bytes_are_windows_1252() {
        assert_eq!(letters(b"\x80\xe9t"), [(0, '€'), (1, 'é'), (2, 't')]);
    }
}
