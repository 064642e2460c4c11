//! What it costs for a match to start and end where it does.

use super::Cost;
use crate::search::Scheme;
use crate::search::fuzzy::Term;
use crate::text::{Class, Text};

/// A line read as a path: the positions at which its last parts start.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Shape {
    pub parent: usize,
    pub name: usize,
    /// The dot before the extension, or else the end.
    pub stem_end: usize,
}

impl Shape {
    pub fn of(text: &impl Text) -> Self {
        let after_last =
            |wanted: char, end: usize| (0..end).rfind(|&at| text.letter(at) == wanted).map_or(0, |at| at + 1);
        // A slash at the very end belongs to a directory's name.
        let name = after_last('/', text.len().saturating_sub(1));
        let after_dot = after_last('.', text.len());
        let stem_end = if after_dot > name + 1 { after_dot - 1 } else { text.len() };
        Self { parent: after_last('/', name.saturating_sub(1)), name, stem_end }
    }
}

/// Starting or ending with the file name, or with a line that has no slash, is free.
pub struct Places {
    /// At a slash or a blank: `vim` in `sudo vim x`.
    at_field: Cost,
    /// `myfile` in `myfile.c` beats `test_myfile.c`.
    start_at_inner_word: Cost,
    end_at_inner_word: Cost,
    /// `ser` in `ser.rs` is nearly as good as a file named `ser`.
    end_at_extension: Cost,
    /// People type the starts of words: `cat` in `catalog` beats `bobcat`.
    pub start_inside_word: Cost,
    pub end_inside_word: Cost,
    /// `ser` in `serde/ser.rs` beats `ser/lib.rs`.
    pub outside_name: Cost,
    /// `net main` means `net/main.c` sooner than `net/usb/main.c`.
    outside_parent: Cost,
    /// `bill` beats `Bill` when no capital was typed.
    capital: Cost,
}

impl Places {
    const PATHS: Self = Self {
        at_field: 3,
        start_at_inner_word: 8,
        end_at_inner_word: 10,
        end_at_extension: 1,
        start_inside_word: 36,
        end_inside_word: 24,
        outside_name: 12,
        outside_parent: 4,
        capital: 1,
    };

    /// Few distinctions, so that recency decides.
    const HISTORY: Self = Self {
        at_field: 0,
        start_at_inner_word: 0,
        end_at_inner_word: 0,
        end_at_extension: 0,
        outside_name: 0,
        outside_parent: 0,
        capital: 0,
        ..Self::PATHS
    };

    pub fn minds_capitals(&self) -> bool {
        self.capital > 0
    }

    pub fn of(scheme: Scheme) -> &'static Self {
        if scheme == Scheme::History { &Self::HISTORY } else { &Self::PATHS }
    }
}

/// A line, as one term's match is priced in it.
pub struct Setting<'a, T> {
    pub text: &'a T,
    pub shape: Shape,
    pub places: &'a Places,
    pub last_term: bool,
    pub folds_case: bool,
}

impl<'a, T: Text> Setting<'a, T> {
    #[inline]
    pub fn new(term: &Term, text: &'a T, shape: Shape, places: &'a Places) -> Self {
        Self { text, shape, places, last_term: term.last, folds_case: term.needle.folding.case }
    }

    #[inline]
    pub fn start(&self, at: usize) -> Cost {
        let (text, places) = (self.text, self.places);
        if !text.breaks_at(at) {
            return places.start_inside_word;
        }
        let capital = self.folds_case && at < text.len() && text.class(at) == Class::Upper;
        let place = match at {
            _ if at == 0 || at == self.shape.name => 0,
            _ if ends_field(text.letter(at - 1)) => places.at_field,
            _ => places.start_at_inner_word,
        };
        place + if capital { places.capital } else { 0 }
    }

    #[inline]
    pub fn end(&self, at: usize) -> Cost {
        let (text, places, shape) = (self.text, self.places, self.shape);
        let place = match at {
            _ if at == text.len() => 0,
            _ if at == shape.stem_end => places.end_at_extension,
            _ if !text.breaks_at(at) => places.end_inside_word,
            _ if ends_field(text.letter(at)) => places.at_field,
            _ => places.end_at_inner_word,
        };
        let region = match self.last_term {
            true if at < shape.name => places.outside_name,
            false if at < shape.parent || at > shape.name && shape.name > 0 => places.outside_parent,
            _ => 0,
        };
        place + region
    }
}

#[inline]
fn ends_field(letter: char) -> bool {
    matches!(letter, '/' | ' ' | '\t' | '\n')
}
