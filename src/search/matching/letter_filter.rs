//! Rules out a line that is not ASCII before it is folded or spelled, which costs far more.
//!
//! A match has all of a term's letters in order, less one for each edit. A table tells which of them each letter of a
//! line can give, for all terms in one word. The longest run in order then takes a few bit operations for each letter
//! (Allison and Dix).

use std::num::NonZeroU64;
use std::ops::Range;

use crate::search::query::{Term, Terms};
use crate::text::spelling::{Neighbours, Spellings};
use crate::text::{LetterTable, hangul, is_irregular};

/// An entry of the table has the terms' lanes in so many bits. Above them is the most letters of one term that it gives.
const LANE_BITS: usize = 56;
const MOST_LETTERS: u64 = 0x3f;
const KNOWN: NonZeroU64 = NonZeroU64::new(1 << 62).unwrap();
const IRREGULAR: u64 = 1 << 63;

/// One term's bits.
struct Lane<'a> {
    term: &'a Term,
    /// One for each of its first letters.
    letters: u64,
    /// The bit after those, which stops a carry. An entry sets it for a letter of the kind that the term's spelling is
    /// for, since a line needs one of those.
    spelled: u64,
    needed: u32,
}

impl Lane<'_> {
    fn positions(&self, letter: char) -> u64 {
        let letters = self.term.needle.letters.iter().take(self.letters.count_ones() as usize);
        letters.rfold(0, |bits, &other| bits << 1 | u64::from(other == letter)) << self.letters.trailing_zeros()
    }
}

/// Its table is filled as letters turn up.
pub struct LetterFilter<'a> {
    lanes: Vec<Lane<'a>>,
    /// The letters of all lanes.
    letters: u64,
    table: LetterTable<NonZeroU64>,
    line: Vec<u64>,
    spellings: Spellings,
}

impl<'a> LetterFilter<'a> {
    /// None for so many terms that they do not fit.
    pub fn new(terms: &'a Terms) -> Option<Self> {
        let width = LANE_BITS.checked_div(terms.all().count()).filter(|&width| width > 1)?;
        let lane = |(number, term): (usize, &'a Term)| {
            let len = term.needle.len().min(width - 1);
            let needed = len.saturating_sub(term.tolerance.edits()) as u32;
            Lane { term, letters: ((1 << len) - 1) << (number * width), spelled: 1 << (number * width + len), needed }
        };
        let lanes: Vec<Lane> = terms.all().enumerate().map(lane).collect();
        let letters = lanes.iter().fold(0, |letters, lane| letters | lane.letters);
        Some(Self { lanes, letters, table: LetterTable::default(), line: Vec::new(), spellings: Spellings::default() })
    }

    /// One bit for each term, clear if neither it nor a term that narrows it can match the `parts` of `line`.
    #[inline]
    pub fn admit(&mut self, line: &[u8], parts: &[Range<usize>]) -> u64 {
        self.line.clear();
        let mut union = 0;
        for part in parts {
            let Ok(text) = std::str::from_utf8(&line[part.clone()]) else { return u64::MAX };
            for letter in text.chars() {
                let entry = self.table.get(letter).unwrap_or_else(|| self.learn(letter)).get();
                union |= entry;
                self.line.push(entry);
            }
        }
        if union & IRREGULAR != 0 {
            return u64::MAX;
        }
        let holding = |found: u64| {
            let holds =
                |lane: &Lane| (union & lane.spelled != 0) & ((found & lane.letters).count_ones() >= lane.needed);
            self.lanes.iter().rfold(0, |terms, lane| terms << 1 | u64::from(holds(lane)))
        };
        if holding(union) == 0 { 0 } else { holding(self.longest_runs()) }
    }

    /// In each lane, as many bits as the line has of its letters in order.
    #[inline]
    fn longest_runs(&self) -> u64 {
        let mut unmatched = self.letters;
        for entry in &self.line {
            let step = |unmatched: u64| ((unmatched + (unmatched & entry)) | unmatched & !entry) & self.letters;
            unmatched = (1..entry >> LANE_BITS & MOST_LETTERS).fold(step(unmatched), |unmatched, _| step(unmatched));
        }
        !unmatched
    }

    #[cold]
    fn learn(&mut self, letter: char) -> NonZeroU64 {
        let mut entry = if is_irregular(letter) { IRREGULAR } else { 0 };
        let mut most = 0;
        for lane in &self.lanes {
            let Some(spelling) = lane.term.variant.spelling() else {
                entry |= lane.positions(lane.term.needle.folding.apply(letter)) | lane.spelled;
                continue;
            };
            let mut given = 0;
            hangul::for_each_jamo(letter, |letter| {
                self.spellings.clear();
                if spelling.spell(letter, &Neighbours::any(), &mut self.spellings) {
                    entry |= lane.spelled;
                }
                let mut shared = |number| {
                    let positions = self.spellings.get(number).iter().map(|&letter| lane.positions(letter));
                    positions.filter(|&bits| bits != 0).inspect(|bits| entry |= bits).count()
                };
                given += (0..self.spellings.count()).map(&mut shared).max().unwrap_or(0);
            });
            most = most.max(given);
        }
        self.table.set(letter, KNOWN | entry | (most as u64).min(MOST_LETTERS) << LANE_BITS)
    }
}
