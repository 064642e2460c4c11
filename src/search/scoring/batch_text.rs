//! A line of a batch as text to score. The batch has already found its words, so asking for them is a bit test.

use crate::asearch::MAX_WORDS;
use crate::text::{AsciiText, Class, Text};

pub struct BatchText<'a> {
    pub ascii: AsciiText<'a>,
    /// One bit for each position at which a word starts or ends.
    pub breaks: &'a [u64; MAX_WORDS],
}

impl Text for BatchText<'_> {
    #[inline(always)]
    fn len(&self) -> usize {
        self.ascii.len()
    }

    #[inline(always)]
    fn letter(&self, at: usize) -> char {
        self.ascii.letter(at)
    }

    #[inline(always)]
    fn class(&self, at: usize) -> Class {
        self.ascii.class(at)
    }

    fn haystack(&self) -> (nucleo_matcher::Utf32Str<'_>, bool) {
        self.ascii.haystack()
    }

    #[inline(always)]
    fn ascii(&self) -> Option<&[u8]> {
        Some(self.ascii.bytes)
    }

    #[inline(always)]
    fn breaks_at(&self, at: usize) -> bool {
        self.breaks[at / 64 % MAX_WORDS] >> (at % 64) & 1 == 1
    }

    #[inline(always)]
    fn next_break(&self, at: usize, most: usize) -> usize {
        // The line's end is a break, so this stops there at the latest.
        let mut from = at;
        loop {
            match self.breaks[from / 64 % MAX_WORDS] >> (from % 64) {
                0 => from = (from / 64 + 1) * 64,
                later => return (from + later.trailing_zeros() as usize).min(at + most),
            }
        }
    }
}
