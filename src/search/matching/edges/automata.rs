//! The automaton of each [`Outline`]. They follow those of [`crate::asearch::Scan`], but find a little more.
//!
//! The last step of a match follows no fork, so that the match is found in the edge where it ends.

use super::text::{EdgeText, Part, ROWS, Step, all_if, next, slide};
use super::{Ending, Endings, Outline};
use crate::asearch::NeedleByte;
use crate::search::query::{EditLimit, Start, Term};
use crate::simd::{Lanes, Vector};

/// Adds the ends of `outline` to `ends`, and those that it would have if it could end anywhere to `free_ends`.
#[inline(always)]
pub fn find<V: Vector>(vector: V, text: &mut EdgeText, outline: Outline, ends: &mut [u64], free_ends: &mut [u64]) {
    let (row, endings, row_for_anywhere) = match outline {
        Outline::Literal { letters, endings } => {
            (in_words(vector, text, letters, Start::Anywhere, None), endings, None)
        }
        Outline::AtWord { letters, skipped_words, endings } => {
            (in_words(vector, text, letters, Start::AtWord, skipped_words), endings, None)
        }
        Outline::Near(term) => {
            let (row, row_for_anywhere) = near(vector, text, term).unzip();
            (row, Endings::everywhere(Ending::Word), row_for_anywhere.flatten())
        }
    };
    let Some(row) = row else { return };
    text.collect(free_ends, row);
    let endings = if text.has_plain_paths { endings } else { Endings::everywhere(endings.in_name) };
    if endings.in_name == Ending::Stem {
        text.find(vector, 0, NeedleByte::exact(b'.'));
    }
    if endings.differ() {
        text.find(vector, 1, NeedleByte::exact(b'/'));
    }
    if text.advance(vector, row, row, End::new(vector, endings, row_for_anywhere)).is_some() {
        text.collect(ends, row);
    }
}

/// Keeps the matches that end as they must. The sets of letters are those of the dot and the slash.
struct End<L> {
    endings: Endings,
    /// A row whose matches may end anywhere.
    other_row: Option<usize>,
    all: L,
}

impl<L: Lanes> End<L> {
    #[inline(always)]
    fn new(vector: impl Vector<Lanes = L>, endings: Endings, other_row: Option<usize>) -> Self {
        Self { endings, other_row, all: all_if(vector, true) }
    }
}

impl<V: Vector> Step<V> for End<V::Lanes> {
    #[inline(always)]
    fn take(&self, part: Part<V>, row: V::Lanes, _: Option<[V::Lanes; 2]>, carries: &mut [V::Lanes; 5]) -> V::Lanes {
        let column = part.column;
        // At a fork, a later line may end or go on with anything.
        let unknown = part.get(&column.forks) | part.get(&column.starts);
        let at_word_end = part.get(&column.breaks) | unknown;
        let in_name = match self.endings.in_name {
            Ending::Anywhere => row,
            Ending::Word => row & at_word_end,
            Ending::Stem => row & (part.get(&column.letters[0]) | unknown),
        };
        if !self.endings.differ() {
            return match self.other_row {
                Some(other) => in_name | part.row(other),
                None => in_name,
            };
        }
        // A line that has the match in its name ends or forks off before the next slash. It is marked there.
        let free = (part.get(&column.letters[1]) | part.get(&column.starts)) ^ self.all;
        let in_name = slide(in_name, free, &mut carries[0]) & unknown;
        if self.endings.in_folder.is_some() { in_name | row & at_word_end } else { in_name }
    }
}

#[inline(always)]
fn start_row<V: Vector>(vector: V, text: &mut EdgeText, row: usize, start: Option<Start>) {
    let (at_word, anywhere) = (all_if(vector, start.is_some()), all_if(vector, start == Some(Start::Anywhere)));
    text.fill(
        vector,
        row,
        #[inline(always)]
        |part| part.get(&part.column.breaks) & at_word | anywhere,
    );
}

/// Row `n` has the matches that leave out at most `n` words. Returns the last row, unless it is empty.
#[inline(always)]
fn in_words<V: Vector>(
    vector: V,
    text: &mut EdgeText,
    letters: &[NeedleByte],
    start: Start,
    skipped_words: Option<usize>,
) -> Option<usize> {
    let skips_any = skipped_words >= Some(ROWS);
    let last = if skips_any { 0 } else { skipped_words.unwrap_or(0) };
    let step = LetterOfAbbreviation { all: all_if(vector, true), skips_any: all_if(vector, skips_any) };
    for row in 0..=last {
        start_row(vector, text, row, Some(start));
    }
    let mut lowest = 0;
    for (at, &letter) in letters.iter().enumerate() {
        text.find(vector, 0, letter);
        let goes_on = at + 1 < letters.len();
        lowest = match skipped_words {
            Some(_) if goes_on => text.advance(vector, lowest, last, step)?,
            _ => text.advance(vector, last, last, LetterOfLiteral { followed: all_if(vector, goes_on) })?,
        };
    }
    Some(last)
}

struct LetterOfLiteral<L> {
    followed: L,
}

impl<V: Vector> Step<V> for LetterOfLiteral<V::Lanes> {
    #[inline(always)]
    fn take(&self, part: Part<V>, row: V::Lanes, _: Option<[V::Lanes; 2]>, carries: &mut [V::Lanes; 5]) -> V::Lanes {
        let ends = next(row & part.get(&part.column.letters[0]), &mut carries[0]);
        ends | part.resume(ends & part.get(&part.column.forks) & self.followed, &mut carries[1])
    }
}

#[derive(Clone, Copy)]
struct LetterOfAbbreviation<L> {
    all: L,
    /// Every position if any number of words may be left out, and else none.
    skips_any: L,
}

impl<V: Vector> Step<V> for LetterOfAbbreviation<V::Lanes> {
    #[inline(always)]
    fn take(
        &self,
        part: Part<V>,
        row: V::Lanes,
        below: Option<[V::Lanes; 2]>,
        carries: &mut [V::Lanes; 5],
    ) -> V::Lanes {
        let column = part.column;
        let breaks = part.get(&column.breaks);
        // A word that the row below has reached may be left out.
        let skipped = match below {
            Some([_, reached]) => reached & breaks,
            None => breaks.none(),
        };
        let free = (breaks ^ self.all) | part.get(&column.separators) | skipped | self.skips_any;
        // Nothing passes from the end of one edge into the next.
        let free = free & (part.get(&column.starts) ^ self.all);
        let ends = next(row & part.get(&column.letters[0]), &mut carries[0]);
        let passed = slide(ends | skipped, free, &mut carries[1]);
        let resumed = part.resume(passed & part.get(&column.forks), &mut carries[2]);
        let inside = slide(next(resumed, &mut carries[4]), free, &mut carries[3]);
        ends | (passed | resumed | inside) & breaks
    }
}

/// Row `n` has the matches with at most `n` edits. Those from a start that allows fewer than the most begin in a later
/// row. Returns the last row unless it is empty, and the row whose matches may end inside a word.
#[inline(always)]
fn near<V: Vector>(vector: V, text: &mut EdgeText, term: &Term) -> Option<(usize, Option<usize>)> {
    let limits = term.tolerance.near;
    let last = limits[0].most().max(limits[1].most());
    let first_row = |limit: EditLimit| (limit.most() > 0).then(|| last - limit.most());
    for row in 0..=last {
        let has_begun = |&start: &Start| first_row(limits[start as usize]).is_some_and(|first| first <= row);
        start_row(vector, text, row, Start::ALL.into_iter().rfind(has_begun));
    }
    let mut lowest = text.advance(vector, 0, last, LettersBeforeFirst)?;
    let letters = &term.needle.keys;
    for (at, &letter) in letters.iter().enumerate() {
        text.find(vector, at, letter);
        let step = LetterWithEdits {
            at,
            swaps: all_if(vector, term.swaps && at > 0),
            lowest_has_edits: all_if(vector, lowest > 0),
            followed: all_if(vector, at + 1 < letters.len()),
            first_position: all_if(vector, true).shift_right(u64::BITS - 1),
        };
        lowest = text.advance(vector, lowest, last, step)?;
    }
    let unfinished = limits.into_iter().filter(|limit| limit.anywhere > 0);
    Some((last, unfinished.filter_map(|limit| Some(first_row(limit)? + limit.anywhere)).max()))
}

/// Each edit may stand for a letter that was left out at the start.
struct LettersBeforeFirst;

impl<V: Vector> Step<V> for LettersBeforeFirst {
    #[inline(always)]
    fn take(
        &self,
        part: Part<V>,
        row: V::Lanes,
        below: Option<[V::Lanes; 2]>,
        carries: &mut [V::Lanes; 5],
    ) -> V::Lanes {
        let Some([_, below]) = below else { return row };
        slide(row | below | next(below, &mut carries[0]), part.get(&part.column.separators), &mut carries[1])
    }
}

/// Each set but the last has every position or none.
struct LetterWithEdits<L> {
    at: usize,
    swaps: L,
    lowest_has_edits: L,
    followed: L,
    first_position: L,
}

impl<V: Vector> Step<V> for LetterWithEdits<V::Lanes> {
    #[inline(always)]
    fn take(
        &self,
        part: Part<V>,
        row: V::Lanes,
        below: Option<[V::Lanes; 2]>,
        carries: &mut [V::Lanes; 5],
    ) -> V::Lanes {
        let column = part.column;
        let found = part.get(&column.letters[self.at % 2]);
        let separators = part.get(&column.separators);
        // A swap is read as a wrong letter, after which the letter before is taken for this one.
        let after_found = (found | separators).shift_left(1) | self.first_position | part.get(&column.starts);
        let swapped = part.get(&column.letters[1 - self.at % 2]) & after_found & self.swaps;
        let ends = match below {
            // A byte is used up by a right letter, a wrong one or a missing one. An extra letter uses none.
            Some([before, after]) => next(row & (found | swapped) | before | after, &mut carries[0]) | before,
            None => next(row & (found | swapped & self.lowest_has_edits), &mut carries[0]),
        };
        let resumed = part.resume(ends & part.get(&column.before_forks) & self.followed, &mut carries[1]);
        slide(ends | resumed, separators, &mut carries[2])
    }
}
