//! Matches one line at a time, whatever it holds.

use super::long_line::{self, FindTerm, WordLayout};
use super::{TermMatch, Verdict, plain};
use crate::asearch::{AutomatonState, align};
use crate::cancel::Cancel;
use crate::search::query::{EditPattern, Term};
use crate::simd::InstructionSet;
use crate::text::{Text, composed_text};

/// Its memory is reused.
#[derive(Default)]
pub struct LineMatcher {
    /// Without them, it takes the plain path.
    instructions: Option<InstructionSet>,
    scratch: long_line::Scratch,
    state: AutomatonState,
    /// What [`Self::find`] found last.
    pub found: TermMatch,
}

impl LineMatcher {
    pub fn new(instructions: Option<InstructionSet>) -> Self {
        Self { instructions, ..Self::default() }
    }

    /// Whether `text` has `term`, negated or not. The layout comes if it is wanted and cheap to tell.
    pub fn find(
        &mut self,
        term: &Term,
        text: &impl Text,
        wants_layout: bool,
        cancel: Cancel,
    ) -> (Verdict, Option<WordLayout>) {
        let found = &mut self.found;
        match self.instructions.filter(|_| long_line::can_scan(term, text)) {
            Some(set) => set.run(FindTerm { term, text, scratch: &mut self.scratch, found, wants_layout, cancel }),
            None => (plain::find(term, text, &mut self.state, found), None),
        }
    }

    /// Whether `bytes` match `near`, and with how many edits.
    pub fn distance(&mut self, near: &EditPattern, bytes: &[u8]) -> (Verdict, usize) {
        let text = composed_text(bytes);
        let letters = || text.chars().map(|letter| near.needle.folding.apply(letter));
        match near.automaton.distance(letters(), &mut self.state) {
            None => (Verdict::No, 0),
            Some(edits @ 1..) if near.protects_digits && edits_a_digit(near, letters()) => (Verdict::Candidate, edits),
            Some(edits) => (Verdict::Match, edits),
        }
    }
}

/// Whether the nearest alignment changes, adds or drops a digit. One that is too large to make is taken to.
fn edits_a_digit(near: &EditPattern, letters: impl Iterator<Item = char>) -> bool {
    let letters: Vec<char> = letters.collect();
    let Some(marks) = align(&near.pattern, &letters) else { return true };
    let typed = near.pattern.letters.iter().filter(|letter| letter.is_numeric()).count();
    let digits: Vec<_> = marks.1.iter().filter(|mark| letters[mark.at].is_numeric()).collect();
    digits.len() != typed || digits.iter().any(|mark| mark.typo)
}
