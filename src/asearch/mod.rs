//! Bit-parallel automata for edit distance and for letters in order.
//!
//! There are two kinds. [`Automaton`] has a bit for each letter of the pattern and reads the text a letter at a time,
//! so it takes any pattern and any number of edits. The automata of [`Scan`] have a bit for each position of the text
//! and read the pattern a letter at a time, which is far faster for short patterns. [`align`] is the textbook table
//! that both are tested against.
//!
//! The public [`Asearch`] is an [`Automaton`] with case folding in front, as the program uses it outside `fuzzy` mode.

mod automaton;
mod batch;
mod lanes;
mod long_line;
mod positions;
mod scan;
mod table;
#[cfg(test)]
mod tests;

pub use automaton::{Automaton, AutomatonState, Pattern};
pub use batch::{
    Batch, MAX_WORDS, NeedleByte, Plane, SLOT_BYTES, SLOTS, Slot, after_last, first_position, push_positions, set_bits,
};
pub use lanes::{LaneScan, LaneSet, PackedScan};
pub use long_line::{CASELESS, LongLine};
pub use positions::PositionSet;
pub use scan::{EndsByEdits, MAX_SCAN_EDITS, NearSearch, Positions, Scan, WordEdges};
pub use table::{MatchedLetter, align};

use crate::text::{Folding, composed_text};

/// A pattern that matches text within a number of edits, its *ambiguity*.
///
/// Edits are counted in characters, and a pattern may have any length. Unless told otherwise
/// the ambiguity is 0, case is ignored, and the distance is Levenshtein's: a swap is two edits.
///
/// ```
/// use typick::Asearch;
///
/// assert!(Asearch::whole("hello").ambiguity(1).is_match("Helo"));
/// assert!(Asearch::substring("cat").is_match("I am a cat"));
/// assert!(Asearch::wildcard("ab de").is_match("abXYZde"));
///
/// let hello = Asearch::whole("hello").ambiguity(2);
/// assert_eq!(hello.distance("hlelo"), Some(2));
/// assert_eq!(hello.swaps(true).distance("hlelo"), Some(1));
/// ```
#[derive(Clone, Debug)]
pub struct Asearch {
    /// Not yet folded.
    pattern: Pattern,
    folding: Folding,
    ambiguity: usize,
    automaton: Automaton,
}

impl Asearch {
    /// Matches a text that is `pattern` from end to end.
    pub fn whole(pattern: &str) -> Self {
        Self::new(Pattern::plain(composed_text(pattern.as_bytes()).chars().collect(), false))
    }

    /// Matches a text that holds `pattern` anywhere.
    pub fn substring(pattern: &str) -> Self {
        Self::new(Self::whole(pattern).pattern.unanchored())
    }

    /// Like [`Self::whole`], but a space in `pattern` stands for any run of text, even an empty one.
    pub fn wildcard(pattern: &str) -> Self {
        Self::new(Pattern::with_wildcards(composed_text(pattern.as_bytes()).chars(), false))
    }

    /// Sets how many edits are allowed.
    #[must_use]
    pub fn ambiguity(self, ambiguity: usize) -> Self {
        Self { ambiguity, ..self }.compiled()
    }

    /// Sets whether a swap of two neighbours counts as one edit.
    #[must_use]
    pub fn swaps(mut self, swaps: bool) -> Self {
        self.pattern.swaps = swaps;
        self.compiled()
    }

    /// Sets whether case is ignored.
    #[must_use]
    pub fn ignore_case(mut self, ignore: bool) -> Self {
        self.folding.case = ignore;
        self.compiled()
    }

    /// Whether `text` matches within the ambiguity.
    pub fn is_match(&self, text: &str) -> bool {
        self.distance(text).is_some()
    }

    /// The fewest edits with which `text` matches, if that is within the ambiguity.
    pub fn distance(&self, text: &str) -> Option<usize> {
        let text = composed_text(text.as_bytes());
        let letters = || text.chars().map(|letter| self.folding.apply(letter));
        let mut run = AutomatonState::default();
        let mut found = self.automaton.distance(letters(), &mut run);
        // Each allowed edit costs time and memory, so a larger automaton is built only for a text that needs it.
        let mut edits = Self::MAX_STORED_EDITS;
        while found.is_none() && edits < self.ambiguity {
            edits = self.ambiguity.min(2 * edits);
            found = Automaton::new(&self.folded(), edits).distance(letters(), &mut run);
        }
        found
    }

    /// The most edits that the stored automaton allows.
    const MAX_STORED_EDITS: usize = 16;

    fn new(pattern: Pattern) -> Self {
        let automaton = Automaton::new(&pattern, 0);
        Self { pattern, folding: Folding::CASE, ambiguity: 0, automaton }.compiled()
    }

    fn folded(&self) -> Pattern {
        let letters = self.pattern.letters.iter().map(|&letter| self.folding.apply(letter)).collect();
        Pattern { letters, ..self.pattern.clone() }
    }

    fn compiled(self) -> Self {
        Self { automaton: Automaton::new(&self.folded(), self.ambiguity.min(Self::MAX_STORED_EDITS)), ..self }
    }
}
