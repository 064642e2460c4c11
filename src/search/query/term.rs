//! One term of a query.

use std::sync::Arc;

use super::needle::Needle;
use super::tolerance::Tolerance;
use super::variant::Variant;
use crate::asearch::{Automaton, MAX_SCAN_EDITS, Pattern};
use crate::text::keyboard::Keyboard;
use crate::text::sound;

/// Alternatives, of which one must match.
pub type Clause = Vec<Term>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TermKind {
    /// The letters in order.
    Fuzzy,
    /// `'text`: the letters side by side.
    Exact,
    /// `'text'`
    Word,
    /// `^text`
    Prefix,
    /// `text$`
    Suffix,
    /// `^text$`
    Equal,
}

#[derive(Clone, Debug)]
pub struct Term {
    pub kind: TermKind,
    pub negated: bool,
    /// Written without an operator, so that it may be tried with typos.
    pub plain: bool,
    /// In the first clause that must match, which is expected to start the line.
    pub first: bool,
    /// In the last such clause, which is expected to name the file.
    pub last: bool,
    pub needle: Needle,
    /// As it was typed, with its operators.
    pub word: Arc<str>,
    pub swaps: bool,
    pub keyboard: Keyboard,
    pub variant: Variant,
    /// For a reading in a search that lists every match: it ranks below the lines that have what was typed.
    pub yields_to_typed: bool,
    /// For a variant that ignores case, the capitals that were typed.
    pub capitals: Vec<char>,
    pub tolerance: Tolerance,
    /// For the plain matcher: one for each of `tolerance.near`.
    pub automata: [Option<Automaton>; 2],
    /// The term's sounds, if `tolerance.by_sound`.
    pub sounds: Vec<u8>,
}

impl Term {
    pub fn new(kind: TermKind, needle: Needle, swaps: bool) -> Self {
        Self {
            kind,
            negated: false,
            plain: false,
            first: true,
            last: true,
            needle,
            word: Arc::default(),
            swaps,
            keyboard: Keyboard::default(),
            variant: Variant::AsTyped,
            yields_to_typed: false,
            capitals: Vec::new(),
            tolerance: Tolerance::NONE,
            automata: [None, None],
            sounds: Vec::new(),
        }
    }

    pub fn with_tolerance(self, tolerance: Tolerance) -> Self {
        let pattern = Pattern::plain(self.needle.letters.clone(), self.swaps);
        let automata = tolerance.near.map(|limit| (limit.most() > 0).then(|| Automaton::new(&pattern, limit.most())));
        let word = self.needle.word().filter(|_| tolerance.by_sound);
        let sounds = word.into_iter().flat_map(sound::sounds).collect();
        Self { tolerance, automata, sounds, ..self }
    }

    /// Whether the term may be matched by sound, and `line` is a word that sounds like it.
    #[inline]
    pub fn sounds_like(&self, line: &[u8]) -> bool {
        /// Fewer sounds are shared by too many words.
        const LEAST_SOUNDS: usize = 3;
        self.sounds.len() >= LEAST_SOUNDS
            && line.first().is_some_and(|&letter| sound::may_start_with(letter, self.sounds[0]))
            && sound::is_word(line)
            && sound::sounds(line).eq(self.sounds.iter().copied())
    }

    /// Whether the vector automata can test this term.
    pub fn is_scannable(&self) -> bool {
        self.tolerance.edits() <= MAX_SCAN_EDITS
    }

    /// Whether each candidate for this term is one for `wider`. Matches by sound are looked for afresh each time.
    pub fn narrows(&self, wider: &Self) -> bool {
        if self.negated || wider.negated {
            return (self.negated, self.kind, &self.needle) == (wider.negated, wider.kind, &wider.needle);
        }
        let kind_narrows = match wider.kind {
            TermKind::Fuzzy => true,
            TermKind::Exact => self.kind != TermKind::Fuzzy,
            TermKind::Prefix => self.kind == wider.kind,
            TermKind::Word | TermKind::Suffix | TermKind::Equal => {
                self.kind == wider.kind && self.needle == wider.needle
            }
        };
        kind_narrows
            && self.variant.spelling() == wider.variant.spelling()
            && self.tolerance.is_within(wider.tolerance)
            && self.needle.folding == wider.needle.folding
            && self.needle.letters.starts_with(&wider.needle.letters)
    }
}

impl PartialEq for Term {
    fn eq(&self, other: &Self) -> bool {
        let traits = |term: &Self| (term.kind, term.negated, term.first, term.last, term.swaps, term.variant);
        traits(self) == traits(other)
            && self.tolerance == other.tolerance
            && self.needle == other.needle
            && self.capitals == other.capitals
            && self.yields_to_typed == other.yields_to_typed
    }
}
