//! The second stage: does this line match, and where?
//!
//! A line meets the cheapest test first:
//!
//! | Test | Takes | Tells |
//! | --- | --- | --- |
//! | [`Prefilter`] | Raw input, when the query is known before the list | That a line need not be stored |
//! | [`MaskFilter`] | The letter masks of stored lines | That a line need not be read |
//! | [`InOrderMatcher`] | The ASCII lines of a group, after their shared prefix | Whether a term's letters are in order |
//! | [`edges`] | The stored edges of a block | That a line has no typo, or no match that is cheap enough |
//! | [`batch`] | ASCII lines of under 256 bytes, 32 at a time | Where each term matches |
//! | [`LetterFilter`] | The letters of a line that is not ASCII | That it need not be folded or spelled |
//! | [`LineMatcher`] | Any other line | The same |
//!
//! The prefilter, batches and the line matcher run the automata that [`ends`] chooses. [`plain`] goes a letter at a
//! time, and is the reference that all are tested against.

pub mod batch;
pub mod edges;
mod ends;
mod in_order;
mod letter_filter;
mod line;
mod long_line;
mod mask_filter;
mod plain;
mod prefilter;
mod trie_walk;

pub use in_order::InOrderMatcher;
pub use letter_filter::LetterFilter;
pub use line::LineMatcher;
pub use mask_filter::MaskFilter;
pub use prefilter::{Cut, Prefilter};
pub use trie_walk::TrieWalker;

use super::query::{MAX_AMBIGUITY, Start};

/// A long line is scored by this many of its first literals.
const MAX_ENDS: usize = 1024;
/// The most near matches of a term that are scored in one line.
pub const MAX_NEAR_ENDS: usize = 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Verdict {
    No,
    /// No match, but a longer query may make it one.
    Candidate,
    Match,
}

/// The end of a match that has a term's letters nearly side by side.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NearEnd {
    pub end: usize,
    pub start: Start,
    /// The fewest with which a match from such a start ends here.
    pub edits: usize,
}

/// Caps the near matches that are kept of a long line. Each kind is counted apart, so that the ends with many edits
/// cannot crowd out a better one.
struct NearQuota([[[u8; 2]; MAX_AMBIGUITY + 1]; 2]);

impl NearQuota {
    const UNUSED: Self = Self([[[0; _]; _]; _]);

    #[inline]
    fn admits(&mut self, near: NearEnd, is_word_end: bool) -> bool {
        let used = &mut self.0[near.start as usize][near.edits.min(MAX_AMBIGUITY)][usize::from(is_word_end)];
        *used = used.saturating_add(1);
        usize::from(*used) <= MAX_NEAR_ENDS
    }
}

/// What a line has of one term.
#[derive(Default)]
pub struct TermMatch {
    /// Where the letters stand side by side: the ends, in rising order.
    pub literal: Vec<usize>,
    pub in_order: bool,
    /// In any order. A literal makes these needless, unless it is inside a word and they start one: `tra` is in
    /// `tar --extract`, but means `tar`.
    pub near: Vec<NearEnd>,
    /// All the letters but one are in order.
    pub spare_letter: bool,
    pub sounds_alike: bool,
}

impl TermMatch {
    #[inline]
    pub fn clear(&mut self) {
        self.literal.clear();
        self.near.clear();
        self.in_order = false;
        self.spare_letter = false;
        self.sounds_alike = false;
    }

    /// Whether the line matches without a typo.
    #[inline]
    pub fn is_typo_free(&self) -> bool {
        self.in_order || !self.literal.is_empty()
    }

    #[inline]
    pub fn has_typos(&self) -> bool {
        !self.near.is_empty() || self.spare_letter || self.sounds_alike
    }

    /// Drops the matches with typos that a typo-free one makes needless.
    fn drop_needless(&mut self, has_literal_at_word: bool) {
        if !self.literal.is_empty() {
            self.near.retain(|near| near.start == Start::AtWord && !has_literal_at_word);
            self.sounds_alike = false;
        }
        self.spare_letter &= !self.is_typo_free();
    }

    fn verdict(&self, is_candidate: bool) -> Verdict {
        match self.is_typo_free() || self.has_typos() {
            true => Verdict::Match,
            false if is_candidate => Verdict::Candidate,
            false => Verdict::No,
        }
    }
}
