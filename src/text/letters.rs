//! Reads a line's bytes as letters: composed (NFC), and as Windows-1252 if they are not UTF-8.
//!
//! Matchers and scorers are written over the [`Text`] trait. An ASCII line is read in place as an [`AsciiText`], and
//! any other is decoded into a [`UnicodeText`].

use std::borrow::Cow;
use std::ops::Range;

use bstr::ByteSlice;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::compose;

use super::fold::{Class, Folding, is_irregular, is_voicing_mark, may_compose, usual_width};
use crate::cancel::Cancel;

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

/// Calls `visit` with the number of each letter of `line` and the letter, in which a half-width kana and its voicing
/// mark are joined. Returns how many there were before joining.
pub fn for_each_joined_letter(line: &[u8], mut visit: impl FnMut(usize, char)) -> usize {
    if let Some(text) = std::str::from_utf8(line).ok().filter(|text| !text.chars().any(is_irregular)) {
        return text.chars().enumerate().map(|(at, letter)| visit(at, letter)).count();
    }
    let mut count = 0;
    let mut last = None;
    for_each_letter(line, |_, letter| {
        let mark = Some(letter).filter(|&letter| is_voicing_mark(letter));
        let joined =
            mark.zip(last).and_then(|(mark, (at, kana))| Some((at, compose(usual_width(kana), usual_width(mark))?)));
        if let (Some((at, before)), None) = (last.replace(joined.unwrap_or((count, letter))), joined) {
            visit(at, before);
        }
        count += 1;
    });
    last.into_iter().for_each(|(at, letter)| visit(at, letter));
    count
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

    /// The position of the first slash from `start` on.
    #[inline]
    fn next_slash(&self, start: usize) -> Option<usize> {
        match self.ascii() {
            Some(bytes) => memchr::memchr(b'/', &bytes[start..]).map(|at| start + at),
            None => (start..self.len()).find(|&at| self.letter(at) == '/'),
        }
    }

    /// The positions in `span` whose letter the line has in another form, beyond its case, each with that form.
    #[inline]
    fn other_forms(&self, _span: Range<usize>) -> &[(usize, char)] {
        &[]
    }

    /// Whether `span` has a letter that spells one of another kind: see [`super::spelling`].
    fn has_spelled(&self, _span: Range<usize>) -> bool {
        false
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
    other_forms: Vec<(usize, char)>,
    /// Empty if the letters are the line's, one for one. Otherwise, for each letter and for the end: the number of the
    /// line's letter that it comes from, and whether it spells that.
    sources: Vec<(usize, bool)>,
}

impl UnicodeText {
    pub fn read(&mut self, line: &[u8], folding: Folding) -> &Self {
        self.read_until(line, folding, Cancel::never())
    }

    /// Reads only the start of a long line if `cancel` is set meanwhile.
    pub fn read_until(&mut self, line: &[u8], folding: Folding, cancel: Cancel) -> &Self {
        if self.read_uncomposed(line, folding, cancel).is_none() {
            self.clear();
            if folding.forms && line.chars().any(is_voicing_mark) {
                let count = for_each_joined_letter(line, |source, letter| {
                    self.sources.push((source, false));
                    self.push(letter, folding);
                });
                self.end_sources(count);
            } else {
                for_each_letter(line, |_, letter| self.push(letter, folding));
            }
        }
        self
    }

    pub(super) fn clear(&mut self) {
        self.letters.clear();
        self.classes.clear();
        self.other_forms.clear();
        self.sources.clear();
    }

    /// The quick way, for UTF-8 that composing leaves as it is.
    fn read_uncomposed(&mut self, line: &[u8], folding: Folding, cancel: Cancel) -> Option<()> {
        const MAX_RUN: usize = 1 << 16;
        self.clear();
        let mut rest = std::str::from_utf8(line).ok()?;
        loop {
            let run = &rest.as_bytes()[..rest.len().min(MAX_RUN)];
            let (ascii, others) = rest.split_at(run.find_non_ascii_byte().unwrap_or(run.len()));
            self.letters.extend(
                ascii.bytes().map(|byte| char::from(if folding.case { byte.to_ascii_lowercase() } else { byte })),
            );
            self.classes.extend(ascii.bytes().map(Class::of_ascii));
            let mut letters = others.chars();
            while letters.as_str().as_bytes().first().is_some_and(|byte| !byte.is_ascii()) && !cancel.is_set() {
                self.push(letters.next().filter(|&letter| !is_irregular(letter))?, folding);
            }
            rest = letters.as_str();
            if rest.is_empty() || cancel.is_set() {
                return Some(());
            }
        }
    }

    #[inline]
    fn push(&mut self, letter: char, folding: Folding) {
        let folded = folding.apply(letter);
        if folded != letter && folded != Folding::CASE.apply(letter) {
            self.other_forms.push((self.letters.len(), letter));
        }
        self.letters.push(folded);
        self.classes.push(Class::of(letter));
    }

    /// `unusual` is the line's letter, if this starts a spelling of it that is not its usual one.
    #[inline]
    pub(super) fn push_spelled(&mut self, letter: char, class: Class, source: (usize, bool), unusual: Option<char>) {
        self.other_forms.extend(unusual.map(|form| (self.letters.len(), form)));
        self.letters.push(letter);
        self.classes.push(class);
        self.sources.push(source);
    }

    pub(super) fn end_sources(&mut self, letter_count: usize) {
        self.sources.push((letter_count, false));
    }

    /// The numbers of the line's letters that the letter at `at` stands for, with any silent ones after it.
    pub fn source(&self, at: usize) -> Range<usize> {
        match self.sources.get(at..at + 2) {
            Some(&[(first, _), (next, _)]) => first..next.max(first + 1),
            _ => at..at + 1,
        }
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

    #[inline]
    fn other_forms(&self, span: Range<usize>) -> &[(usize, char)] {
        let before = |end: usize| self.other_forms.partition_point(|&(at, _)| at < end);
        &self.other_forms[before(span.start)..before(span.end)]
    }

    fn has_spelled(&self, span: Range<usize>) -> bool {
        self.sources.get(span).is_some_and(|sources| sources.iter().any(|&(_, is_spelled)| is_spelled))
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
