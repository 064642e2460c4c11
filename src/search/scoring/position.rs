//! What it costs for a match to start and end where it does.

use super::Cost;
use crate::search::Scheme;
use crate::search::query::Term;
use crate::text::{Class, Text};

/// A line read as a path: the positions at which its last parts start.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct PathShape {
    pub parent: usize,
    pub name: usize,
    /// The dot before the extension, or else the end.
    pub stem_end: usize,
}

impl PathShape {
    pub fn of(text: &impl Text) -> Self {
        let last = |wanted: u8, end| (0..end).rfind(|&at| text.letter(at) == char::from(wanted));
        Self::find(text.len(), |wanted, end| last(wanted, end).map_or(0, |at| at + 1))
    }

    /// For a text with a byte for each letter.
    pub fn of_bytes(bytes: &[u8]) -> Self {
        Self::find(bytes.len(), |wanted, end| memchr::memrchr(wanted, &bytes[..end]).map_or(0, |at| at + 1))
    }

    /// `after_last` gives the place after the last `/` or `.` before a place, or 0 for none.
    #[inline(always)]
    pub fn find(len: usize, after_last: impl Fn(u8, usize) -> usize) -> Self {
        // A slash at the very end belongs to a directory's name.
        let name = after_last(b'/', len.saturating_sub(1));
        let (parent, after_dot) = (after_last(b'/', name.saturating_sub(1)), after_last(b'.', len));
        Self { parent, name, stem_end: if after_dot > name + 1 { after_dot - 1 } else { len } }
    }
}

/// Starting or ending with the file name, or with a line that has no slash, is free.
pub struct PositionCosts {
    /// At a slash or a blank: `vim` in `sudo vim x`.
    start_at_field: Cost,
    end_at_field: Cost,
    /// People put the folder's name before the file's: `netmain`.
    start_at_parent: Cost,
    /// `myfile` in `myfile.c` beats `test_myfile.c`.
    start_at_inner_word: Cost,
    end_at_inner_word: Cost,
    /// `ser` in `ser.rs` is nearly as good as a file named `ser`.
    end_at_extension: Cost,
    /// People type the starts of words: `cat` in `catalog` beats `bobcat`.
    start_inside_word: Cost,
    end_inside_word: Cost,
    /// On top of the word's own start or end: `ursor` is `cursor` with a letter dropped.
    /// The start of any word is still better: `log` is `logger` sooner than `blog`.
    start_one_letter_in: Cost,
    end_one_letter_short: Cost,
    /// `ser` in `serde/ser.rs` beats `ser/lib.rs`.
    pub outside_name: Cost,
    /// `net main` means `net/main.c` sooner than `net/usb/main.c`.
    outside_parent: Cost,
    /// `sched core` means `sched/core.c` sooner than `sched_core.c`.
    early_term_in_name: Cost,
    /// `bill` beats `Bill` when no capital was typed.
    capital: Cost,
}

impl PositionCosts {
    const PATHS: Self = Self {
        start_at_field: 6,
        end_at_field: 4,
        start_at_parent: 0,
        start_at_inner_word: 10,
        end_at_inner_word: 12,
        end_at_extension: 1,
        start_inside_word: 42,
        start_one_letter_in: 27,
        end_one_letter_short: 18,
        end_inside_word: 25,
        outside_name: 8,
        outside_parent: 4,
        early_term_in_name: 10,
        capital: 1,
    };

    /// Few distinctions, so that recency decides. But `git status` still beats `git diff --name-status`.
    const HISTORY: Self = Self {
        start_at_field: 0,
        end_at_field: 0,
        start_at_parent: 0,
        start_at_inner_word: 2,
        end_at_inner_word: 0,
        end_at_extension: 0,
        outside_name: 0,
        outside_parent: 0,
        early_term_in_name: 0,
        capital: 0,
        ..Self::PATHS
    };

    /// The least that it costs to start after a slash, at another word and elsewhere, and to end
    /// before a dot or with the line, at another word and elsewhere.
    #[inline]
    pub fn least_costs(&self) -> ([Cost; 3], [Cost; 3]) {
        let starts = [0, self.start_at_field.min(self.start_at_inner_word), self.start_one_letter_in];
        (starts, [0, self.end_at_field.min(self.end_at_inner_word), self.end_one_letter_short])
    }

    pub fn minds_capitals(&self) -> bool {
        self.capital > 0
    }

    pub fn of(scheme: Scheme) -> &'static Self {
        if scheme == Scheme::History { &Self::HISTORY } else { &Self::PATHS }
    }
}

/// A line, as one term's match is priced in it.
pub struct LineContext<'a, T> {
    pub text: &'a T,
    pub shape: PathShape,
    pub places: &'a PositionCosts,
    pub last_term: bool,
    pub folds_case: bool,
}

impl<'a, T: Text> LineContext<'a, T> {
    #[inline]
    pub fn new(term: &Term, text: &'a T, shape: PathShape, places: &'a PositionCosts) -> Self {
        Self { text, shape, places, last_term: term.last, folds_case: term.needle.folding.case }
    }

    #[inline(always)]
    pub fn start(&self, at: usize) -> Cost {
        let places = self.places;
        match at {
            _ if self.text.breaks_at(at) => self.word_start(at),
            _ if self.text.breaks_at(at - 1) => {
                places.start_inside_word.min(places.start_one_letter_in + self.word_start(at - 1))
            }
            _ => places.start_inside_word,
        }
    }

    #[inline(always)]
    pub fn end(&self, at: usize) -> Cost {
        let (places, shape) = (self.places, self.shape);
        let place = match at {
            _ if self.text.breaks_at(at) => self.word_end(at),
            _ if self.text.breaks_at(at + 1) => {
                places.end_inside_word.min(places.end_one_letter_short + self.word_end(at + 1))
            }
            _ => places.end_inside_word,
        };
        let region = match self.last_term {
            true if at < shape.name => places.outside_name,
            false if at < shape.parent => places.outside_parent,
            false if at > shape.name && shape.name > 0 => places.early_term_in_name,
            _ => 0,
        };
        place + region
    }

    #[inline]
    fn word_start(&self, at: usize) -> Cost {
        let (text, places) = (self.text, self.places);
        let capital = self.folds_case && at < text.len() && text.class(at) == Class::Upper;
        let place = match at {
            _ if at == 0 || at == self.shape.name => 0,
            _ if at == self.shape.parent => places.start_at_parent,
            _ if ends_field(text.letter(at - 1)) => places.start_at_field,
            _ => places.start_at_inner_word,
        };
        place + if capital { places.capital } else { 0 }
    }

    #[inline]
    fn word_end(&self, at: usize) -> Cost {
        match at {
            _ if at == self.text.len() => 0,
            _ if at == self.shape.stem_end => self.places.end_at_extension,
            _ if ends_field(self.text.letter(at)) => self.places.end_at_field,
            _ => self.places.end_at_inner_word,
        }
    }
}

#[inline]
fn ends_field(letter: char) -> bool {
    matches!(letter, '/' | ' ' | '\t' | '\n')
}
