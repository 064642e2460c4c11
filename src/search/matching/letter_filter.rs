//! Rules out a line that is not ASCII before it is folded or spelled, which costs far more.
//!
//! A match has all of a term's letters in order, less one for each edit. The longest such run is found with a few
//! bit operations for each letter of the line (Allison and Dix), from a table of the term's letters that it can give.

use crate::search::query::Term;
use crate::text::spelling::{Neighbours, Spellings};
use crate::text::{hangul, is_irregular};

/// So many of a term's first letters are looked for.
const MAX_LETTERS: usize = u32::BITS as usize;
const PAGE: usize = 128;

/// What one letter of a line can give.
#[derive(Clone, Copy, Default)]
struct Entry {
    /// A bit for each letter of the term that is in any of its spellings.
    positions: u32,
    /// The most of those letters that one spelling has.
    most: u8,
    /// Whether it is of the letters that the term's spelling is for. A line needs one of those.
    is_spelled: bool,
    is_irregular: bool,
    is_known: bool,
}

/// For one term. Its table is filled as letters turn up.
#[derive(Default)]
pub struct LetterFilter {
    pages: Vec<Option<Box<[Entry; PAGE]>>>,
    spellings: Spellings,
}

impl LetterFilter {
    /// Whether a line of these `letters` may match `term`, or a term that narrows it.
    #[inline]
    pub fn admits(&mut self, term: &Term, letters: &[char]) -> bool {
        // A zero for each letter of the longest run.
        let mut unmatched = u32::MAX;
        let mut is_spelled = false;
        for &letter in letters {
            let page = self.pages.get(letter as usize / PAGE).and_then(Option::as_deref);
            let entry = match page.map(|page| page[letter as usize % PAGE]) {
                Some(entry) if entry.is_known => entry,
                _ => self.learn(term, letter),
            };
            if entry.is_irregular {
                return true;
            }
            is_spelled |= entry.is_spelled;
            let step =
                |unmatched: u32| unmatched.wrapping_add(unmatched & entry.positions) | unmatched & !entry.positions;
            unmatched = (1..entry.most).fold(step(unmatched), |unmatched, _| step(unmatched));
        }
        is_spelled && unmatched.count_zeros() as usize + term.tolerance.edits() >= term.needle.len().min(MAX_LETTERS)
    }

    #[cold]
    fn learn(&mut self, term: &Term, letter: char) -> Entry {
        let positions = |letter: char| {
            let letters = term.needle.letters.iter().take(MAX_LETTERS);
            letters.rfold(0, |positions, &other| positions << 1 | u32::from(other == letter))
        };
        let mut entry = Entry { is_irregular: is_irregular(letter), is_known: true, ..Entry::default() };
        match term.variant.spelling() {
            None => (entry.positions, entry.is_spelled) = (positions(term.needle.folding.apply(letter)), true),
            Some(spelling) => hangul::for_each_jamo(letter, |letter| {
                self.spellings.clear();
                entry.is_spelled |= spelling.spell(letter, Neighbours::ANY, &mut self.spellings);
                let spellings = (0..self.spellings.count()).map(|number| self.spellings.get(number));
                entry.positions |= spellings.clone().flatten().fold(0, |all, &letter| all | positions(letter));
                let shared = |letters: &[char]| letters.iter().filter(|&&letter| positions(letter) != 0).count();
                entry.most += spellings.map(shared).max().unwrap_or(0) as u8;
            }),
        }
        let page = letter as usize / PAGE;
        self.pages.resize_with(self.pages.len().max(page + 1), || None);
        self.pages[page].get_or_insert_with(|| Box::new([Entry::default(); PAGE]))[letter as usize % PAGE] = entry;
        entry
    }
}
