//! One term of a query, and how far from its letters a match may be.

use crate::asearch::{Automaton, MAX_SCAN_EDITS, Pattern};
use crate::search::query::needle::Needle;
use crate::text::sound;

/// Alternatives, of which one must match.
pub type Clause = Vec<Term>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TermKind {
    /// The letters in order.
    Fuzzy,
    /// `'text`: the letters side by side.
    Exact,
    /// Side by side, from the start of a word. It has no syntax.
    WordStart,
    /// Side by side, cutting no word in two, not even one of `camelCase`. It has no syntax.
    Unbroken,
    /// `'text'`
    Word,
    /// `^text`
    Prefix,
    /// `text$`
    Suffix,
    /// `^text$`
    Equal,
}

/// The typos that a term is allowed, beside what its kind matches.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Reach {
    /// Edits for a match anywhere in a line. Even with none, separators may be left out.
    pub anywhere: Option<usize>,
    /// Edits for a match that starts and ends where words do.
    pub whole_word: Option<usize>,
    /// One letter may be left out of the letters in order: a typo in an abbreviation.
    pub spare_letter: bool,
    /// A line that is one word may just sound like the term.
    pub by_ear: bool,
    /// The term's capitals do not count: `Readme` finds `README`.
    pub any_case: bool,
    /// The term starts no word, so it is none half typed, and a common word is the best guess.
    pub guesses: bool,
}

impl Reach {
    pub fn anywhere(edits: usize) -> Self {
        Self { anywhere: Some(edits), ..Self::default() }
    }

    /// With the edits and the spare letter of `wider` too.
    pub fn with(self, wider: Self) -> Self {
        Self {
            anywhere: self.anywhere.max(wider.anywhere),
            whole_word: self.whole_word.max(wider.whole_word),
            spare_letter: self.spare_letter || wider.spare_letter,
            ..self
        }
    }

    /// The most edits that any match has.
    #[inline]
    pub fn edits(self) -> usize {
        self.anywhere.max(self.whole_word).unwrap_or(0).max(usize::from(self.spare_letter || self.by_ear))
    }

    /// The ambiguity to tell a person.
    pub fn shown(self) -> usize {
        self.anywhere.filter(|&edits| edits > 0).unwrap_or(self.edits().max(self.any_case.into()))
    }

    fn within(self, other: Self) -> bool {
        self.anywhere <= other.anywhere
            && self.whole_word <= other.whole_word.max(other.anywhere)
            && self.spare_letter <= other.spare_letter
    }
}

#[derive(Clone, Debug)]
pub struct Term {
    pub kind: TermKind,
    pub negated: bool,
    /// Written without an operator, so that it may be tried with typos.
    pub plain: bool,
    /// The last positive term is expected to name the file.
    pub last: bool,
    pub needle: Needle,
    pub swaps: bool,
    pub reach: Reach,
    /// For `reach.anywhere` and `reach.whole_word`.
    pub automata: [Option<Automaton>; 2],
    /// For `reach.by_ear`.
    pub sounds: Vec<u8>,
}

impl Term {
    pub fn new(kind: TermKind, needle: Needle, swaps: bool) -> Self {
        let reach = Reach::default();
        Self {
            kind,
            negated: false,
            plain: false,
            last: true,
            needle,
            swaps,
            reach,
            automata: [None, None],
            sounds: Vec::new(),
        }
    }

    pub fn reaching(&self, reach: Reach) -> Self {
        let needle = if reach.any_case { self.needle.in_any_case() } else { self.needle.clone() };
        let pattern = Pattern::plain(needle.letters.clone(), self.swaps);
        let automata = [reach.anywhere, reach.whole_word].map(|edits| Some(Automaton::new(&pattern, edits?)));
        let sounds = needle.word().filter(|_| reach.by_ear).map(sound::sounds).into_iter().flatten().collect();
        Self { needle, reach, automata, sounds, ..*self }
    }

    /// Whether the term may be matched by ear, and `line` is a word that sounds like it.
    #[inline]
    pub fn sounds_like(&self, line: &[u8]) -> bool {
        /// Fewer sounds are shared by too many words.
        const LEAST_SOUNDS: usize = 3;
        self.sounds.len() >= LEAST_SOUNDS
            && line.first().is_some_and(|&letter| sound::may_start_with(letter, self.sounds[0]))
            && sound::is_word(line)
            && sound::sounds(line).eq(self.sounds.iter().copied())
    }

    /// Whether the matcher can test this term.
    pub fn is_scannable(&self) -> bool {
        self.reach.edits() <= MAX_SCAN_EDITS
    }

    /// Whether each candidate for this term is one for `wider`. Matches by ear are found apart.
    pub fn narrows(&self, wider: &Self) -> bool {
        if self.negated || wider.negated {
            return (self.negated, self.kind, &self.needle) == (wider.negated, wider.kind, &wider.needle);
        }
        let kind_narrows = match wider.kind {
            TermKind::Fuzzy => true,
            TermKind::Exact => self.kind != TermKind::Fuzzy,
            TermKind::Prefix | TermKind::WordStart => self.kind == wider.kind,
            TermKind::Unbroken | TermKind::Word | TermKind::Suffix | TermKind::Equal => {
                self.kind == wider.kind && self.needle == wider.needle
            }
        };
        // Letters with nothing but separators between them are still in order.
        let in_order = self.reach.edits() == 0 && wider.kind == TermKind::Fuzzy;
        kind_narrows
            && (in_order || self.reach.within(wider.reach))
            && self.needle.folding == wider.needle.folding
            && self.needle.letters.starts_with(&wider.needle.letters)
    }
}

impl PartialEq for Term {
    fn eq(&self, other: &Self) -> bool {
        let traits = |term: &Self| (term.kind, term.negated, term.last, term.swaps, term.reach);
        traits(self) == traits(other) && self.needle == other.needle
    }
}
