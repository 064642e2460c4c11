//! What it costs for a match to start and end where it does.

use crate::search::query::{Cost, Scheme, Start, Term};
use crate::text::{Class, Text};

/// The end of a word is looked for this far ahead.
const LONGEST_WORD: usize = 64;

/// A line read as a path: the positions at which its parts start.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct PathShape {
    /// Whether a space comes before the first slash, as in `ls -la /srv/www`. No part of such a line counts most.
    pub is_command: bool,
    pub parent: usize,
    pub name: usize,
    /// The dot before the extension, or else the end.
    pub stem_end: usize,
}

impl PathShape {
    pub fn of(text: &impl Text) -> Self {
        let last = |wanted: u8, end: usize| match text.ascii() {
            Some(bytes) => memchr::memrchr(wanted, &bytes[..end]),
            None => (0..end).rfind(|&at| text.letter(at) == char::from(wanted)),
        };
        let first_slash = text.next_slash(0);
        let last =
            |wanted: u8, end: usize| if wanted == b'/' && first_slash.is_none() { None } else { last(wanted, end) };
        Self::find(text.len(), first_slash.unwrap_or(0), |wanted, end| last(wanted, end).map_or(0, |at| at + 1))
    }

    /// `after_last` gives the position after the last slash, dot or space before a position, or 0 for none.
    #[inline(always)]
    pub fn find(len: usize, first_slash: usize, after_last: impl Fn(u8, usize) -> usize) -> Self {
        // A slash at the very end belongs to a directory's name.
        let name = after_last(b'/', len.saturating_sub(1));
        let after_dot = after_last(b'.', len);
        Self {
            is_command: after_last(b' ', first_slash) > 0,
            parent: after_last(b'/', name.saturating_sub(1)),
            name,
            stem_end: if after_dot > name + 1 { after_dot - 1 } else { len },
        }
    }
}

/// The costs that depend on the scheme. Starting or ending with the line or the file name is free.
pub struct PositionCosts {
    /// At a slash, a blank, a bracket or the like: `vim` in `sudo vim x`.
    start_at_field: Cost,
    end_at_field: Cost,
    /// `myfile` in `myfile.c` beats `test_myfile.c`.
    start_at_inner_word: Cost,
    end_at_inner_word: Cost,
    /// `ser` in `ser.rs` is nearly as good as a file named `ser`.
    end_at_extension: Cost,
    /// People type the starts of words: `cat` in `catalog` beats `bobcat`.
    pub start_inside_word: Cost,
    /// On top of the cost of the word's own end, so that typing the rest of a word keeps its lines in their order.
    pub unfinished_word: Cost,
    /// On top of that after a typo, since two things are then taken on trust.
    pub unfinished_after_typo: Cost,
    /// For the first term, anywhere but at the line's start: `ssh host` beats `git remote add x ssh://host`.
    pub not_at_line_start: Cost,
    /// `ser` in `serde/ser.rs` beats `ser/lib.rs`, and so does `ser_json.rs`.
    pub outside_name: Cost,
    /// `net main` means `net/main.c` sooner than `net/usb/main.c`.
    pub outside_parent: Cost,
    /// `sched core` means `sched/core.c` sooner than `sched_core.c`.
    early_term_in_name: Cost,
    /// `bill` beats `Bill` when no capital was typed.
    capital: Cost,
    /// A term in the word after the previous term's, with more than blanks between: `git st` in `git-stash`.
    pub next_word: Cost,
    /// All typos cost the same and no word is commoner than another, so that input order decides.
    pub typos_cost_alike: bool,
}

impl PositionCosts {
    const PATHS: Self = Self {
        start_at_field: 6,
        end_at_field: 4,
        start_at_inner_word: 10,
        end_at_inner_word: 12,
        end_at_extension: 1,
        start_inside_word: 42,
        unfinished_word: 18,
        unfinished_after_typo: 16,
        not_at_line_start: 0,
        outside_name: 10,
        outside_parent: 4,
        early_term_in_name: 10,
        capital: 1,
        next_word: 0,
        typos_cost_alike: false,
    };

    /// All lines that start with the query cost the same, however they go on, so the newest wins.
    const HISTORY: Self = Self {
        start_at_field: 0,
        end_at_field: 0,
        start_at_inner_word: 2,
        end_at_inner_word: 0,
        end_at_extension: 0,
        start_inside_word: 42,
        unfinished_word: 0,
        unfinished_after_typo: 0,
        not_at_line_start: 6,
        outside_name: 0,
        outside_parent: 0,
        early_term_in_name: 0,
        capital: 0,
        next_word: 3,
        typos_cost_alike: true,
    };

    pub fn of(scheme: Scheme) -> &'static Self {
        if scheme == Scheme::History { &Self::HISTORY } else { &Self::PATHS }
    }

    /// The least that it costs to start at a word that starts neither the line, nor the file name or its folder.
    #[inline]
    pub fn least_word_start(&self) -> Cost {
        self.start_at_field.min(self.start_at_inner_word)
    }

    /// The least that it costs to end at a word that is followed by more than an extension.
    #[inline]
    pub fn least_word_end(&self) -> Cost {
        self.end_at_field.min(self.end_at_inner_word)
    }

    /// The least that the two ends of a match with typos cost.
    pub fn least_near_edges(&self, start: Start, is_word_end: bool) -> Cost {
        let start = if start == Start::AtWord { 0 } else { self.start_inside_word };
        start + if is_word_end { 0 } else { self.unfinished_word + self.unfinished_after_typo }
    }
}

/// A line, as one term's match is scored in it.
pub struct LineContext<'a, T> {
    pub text: &'a T,
    pub shape: PathShape,
    pub costs: &'a PositionCosts,
    pub is_first_term: bool,
    pub is_last_term: bool,
    /// Whether the term was typed without capitals, and a line's capitals count against it.
    pub minds_capitals: bool,
}

impl<'a, T: Text> LineContext<'a, T> {
    #[inline]
    pub fn new(term: &Term, text: &'a T, shape: PathShape, costs: &'a PositionCosts) -> Self {
        let minds_capitals = costs.capital > 0 && term.needle.folding.case && term.capitals.is_empty();
        Self { text, shape, costs, is_first_term: term.first, is_last_term: term.last, minds_capitals }
    }

    #[inline(always)]
    pub fn start(&self, at: usize) -> Cost {
        let Self { text, costs, .. } = *self;
        if !text.breaks_at(at) {
            return costs.start_inside_word + self.distance_from_line_start(at);
        }
        let is_capital = self.minds_capitals && at < text.len() && text.class(at) == Class::Upper;
        let word = match at {
            // People put the folder's name before the file's: `netmain`.
            _ if at == 0 || at == self.shape.name || at == self.shape.parent => 0,
            _ if ends_field(text.letter(at - 1)) => costs.start_at_field,
            _ => costs.start_at_inner_word,
        };
        word + self.distance_from_line_start(at) + if is_capital { costs.capital } else { 0 }
    }

    #[inline(always)]
    pub fn distance_from_line_start(&self, at: usize) -> Cost {
        if self.is_first_term && at > 0 { self.costs.not_at_line_start } else { 0 }
    }

    #[inline(always)]
    pub fn end(&self, at: usize) -> Cost {
        let word_end = self.word_end(at);
        self.end_of_word(word_end) + if word_end > at { self.costs.unfinished_word } else { 0 }
    }

    /// The first position from `at` on at which a word ends.
    #[inline(always)]
    pub fn word_end(&self, at: usize) -> usize {
        self.text.next_break(at, LONGEST_WORD)
    }

    /// What it costs to end in the word that ends at `at`.
    #[inline(always)]
    pub fn end_of_word(&self, at: usize) -> Cost {
        let Self { text, shape, costs, .. } = *self;
        let word = match at {
            _ if at == text.len() => 0,
            _ if at == shape.stem_end => costs.end_at_extension,
            _ if ends_field(text.letter(at)) => costs.end_at_field,
            _ => costs.end_at_inner_word,
        };
        let region = match self.is_last_term {
            _ if shape.is_command => 0,
            true if at < shape.name => costs.outside_name,
            false if at < shape.parent => costs.outside_parent,
            false if at > shape.name && shape.name > 0 => costs.early_term_in_name,
            _ => 0,
        };
        word + region
    }
}

#[inline]
fn ends_field(letter: char) -> bool {
    matches!(
        letter,
        '/' | ' ' | '\t' | '\n' | '"' | '*' | ':' | ';' | '<' | '=' | '>' | '(' | ')' | '[' | ']' | '{' | '}'
    )
}
