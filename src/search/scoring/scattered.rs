//! Scores letters scattered over a line, by how far nucleo's score falls short of a perfect one.

use nucleo_matcher::{Config, Matcher};

use super::position::{LineContext, PathShape, PositionCosts};
use crate::asearch::MatchedLetter;
use crate::search::query::Cost;
use crate::search::query::Needle;
use crate::text::{Class, Text};

/// Above a whole word with one typo, and above an abbreviation of two or three words.
pub const BASE: Cost = 56;
/// People leave letters out of a word (`cfg`), but seldom take up the next word in its middle.
pub const MID_WORD: Cost = 16;
/// A shorter term is in order in very many lines by chance. Unless its letters are close, it gets a rough score.
const CAREFUL_FROM: usize = 8;
/// In a rough score, for each gap and on top of its length: `dmain` is `d/main.c` sooner than `d/mount/a.in`.
const GAP: Cost = 8;
/// What nucleo gives a letter in a run that starts a line, and once more for that start.
const PERFECT_LETTER: Cost = 26;
const PERFECT_START: Cost = 10;
/// What it takes off for the first letter of a gap. Each further one costs 1.
const GAP_START: Cost = 3;

/// The least that nucleo takes off for a gap, and for a run that starts inside a word.
pub const LEAST_SHORTFALL: Cost = GAP_START + PERFECT_START;

/// How letters that occur in order can lie in a line.
#[derive(Clone, Copy)]
pub struct Scatter {
    /// All within the file name.
    pub in_name: bool,
    /// Each word after the first is entered at its start.
    pub follows_words: bool,
    /// The shortfall from a perfect score, if a rough one will do.
    pub rough: Option<Cost>,
    /// See [`extent`].
    pub extent: (usize, usize),
}

impl Scatter {
    pub fn of(needle: &Needle, context: &LineContext<impl Text>) -> Self {
        let text = context.text;
        let letters = &needle.letters;
        // Which numbers of letters can end in the current word, and the most that can end anywhere.
        let mut in_word = vec![false; letters.len() + 1];
        let mut anywhere = 0;
        for at in 0..text.len() {
            let letter = text.letter(at);
            let starts_word = text.breaks_at(at);
            for done in (0..=anywhere).rev() {
                in_word[done] &= !starts_word;
                if letters[done] == letter && (done == 0 || starts_word || in_word[done]) {
                    in_word[done + 1] = true;
                    anywhere = anywhere.max(done + 1);
                }
            }
            if anywhere == letters.len() {
                break;
            }
        }
        let is_rough = may_be_rough(needle) && !by_neighbouring_words(letters, text);
        Self::new(needle, text, context.shape, anywhere == letters.len(), is_rough)
    }

    /// For letters that are in order in `text`.
    pub fn new(needle: &Needle, text: &impl Text, shape: PathShape, follows_words: bool, is_rough: bool) -> Self {
        let rough = is_rough.then(|| rough_in(&needle.letters, text, |_| ()));
        Self {
            in_name: shape.name == 0 || needle.in_order(text, shape.name),
            follows_words,
            rough,
            extent: extent(needle, text),
        }
    }

    /// The cost if nucleo's score is perfect.
    #[inline]
    pub fn floor(self, is_last_term: bool, costs: &PositionCosts) -> Cost {
        let outside_name = if is_last_term && !self.in_name { costs.outside_name } else { 0 };
        BASE + outside_name + if self.follows_words { 0 } else { MID_WORD }
    }
}

/// Whether the score of `needle` depends on whether its letters are in neighbouring words.
#[inline]
pub fn may_be_rough(needle: &Needle) -> bool {
    needle.len() < CAREFUL_FROM
}

/// The rough shortfall of `len` letters whose first match ends at `end`, and where it starts. `last_before` gives the last position of a
/// letter before a position, and is asked for each, from the last one back.
#[inline(always)]
pub fn rough_shortfall(len: usize, end: usize, mut last_before: impl FnMut(usize, usize) -> usize) -> (Cost, usize) {
    let mut start = end;
    let mut gaps = 0;
    for letter in (0..len).rev() {
        let at = last_before(letter, start);
        gaps += Cost::from(at + 1 < start);
        start = at;
    }
    (LEAST_SHORTFALL + GAP * gaps + (end - start - len).min(u16::MAX.into()) as Cost, start)
}

/// The least that nucleo takes off for letters that have `skipped` others between them. It forgets the start of a match
/// whose score has fallen to nothing, so no gap costs more than the first letter is worth.
#[inline]
pub fn least_shortfall(skipped: usize) -> Cost {
    (GAP_START + skipped.min(u16::MAX.into()) as Cost - 1).clamp(LEAST_SHORTFALL, PERFECT_START + PERFECT_LETTER)
}

/// Where the first match of the letters in order starts and ends, taken as short as it can be.
pub fn extent(needle: &Needle, text: &impl Text) -> (usize, usize) {
    let end = first_end(&needle.letters, text);
    let back = |end: usize, &letter: &char| (0..end).rfind(|&at| text.letter(at) == letter).unwrap_or(end);
    (needle.letters.iter().rfold(end, back), end)
}

fn first_end(letters: &[char], text: &impl Text) -> usize {
    letters
        .iter()
        .fold(0, |from, &letter| (from..text.len()).find(|&at| text.letter(at) == letter).map_or(from, |at| at + 1))
}

/// Whether a few `letters` are in order with no whole word passed over, and each later word entered at its start.
fn by_neighbouring_words(letters: &[char], text: &impl Text) -> bool {
    // One bit for each number of letters after which the next one may stand here.
    let mut reached = 0_u32;
    (0..text.len()).any(|at| {
        let found = letters.iter().rfold(0, |found, &letter| found << 1 | u32::from(letter == text.letter(at)));
        let is_passable = !text.breaks_at(at) || text.class(at) == Class::Separator;
        reached = ((reached | 1) & found) << 1 | if is_passable { reached } else { 0 };
        reached >> letters.len() == 1
    })
}

/// The rough shortfall of `letters` that are in order in `text`. It tells `mark` their places, the last one first.
fn rough_in(letters: &[char], text: &impl Text, mut mark: impl FnMut(usize)) -> Cost {
    rough_shortfall(letters.len(), first_end(letters, text), |letter, end| {
        let at = (0..end).rfind(|&at| text.letter(at) == letters[letter]).unwrap_or(0);
        mark(at);
        at
    })
    .0
}

#[derive(Default)]
pub struct ScatterScorer {
    /// Made on first use: it allocates more than many a search needs.
    matcher: Option<Matcher>,
    indices: Vec<u32>,
}

impl ScatterScorer {
    pub fn score(
        &mut self,
        needle: &Needle,
        context: &LineContext<impl Text>,
        scatter: Scatter,
        marks: Option<&mut Vec<MatchedLetter>>,
    ) -> Cost {
        let floor = scatter.floor(context.is_last_term, context.costs);
        if let Some(shortfall) = scatter.rough {
            if let Some(marks) = marks {
                let first = marks.len();
                rough_in(&needle.letters, context.text, |at| marks.insert(first, MatchedLetter { at, typo: false }));
            }
            return floor + shortfall;
        }
        let matcher = self.matcher.get_or_insert_with(|| Matcher::new(Config::DEFAULT));
        let (haystack, fold_case) = context.text.haystack();
        let letters = needle.for_nucleo();
        matcher.config.ignore_case = fold_case;
        matcher.config.normalize = false;
        self.indices.clear();
        let score = match marks {
            Some(_) => matcher.fuzzy_indices(haystack, letters, &mut self.indices),
            None => matcher.fuzzy_match(haystack, letters),
        };
        if let Some(marks) = marks {
            marks.extend(self.indices.iter().map(|&at| MatchedLetter { at: at as usize, typo: false }));
        }
        let perfect = PERFECT_START + PERFECT_LETTER * needle.len() as Cost;
        floor + perfect.saturating_sub(score.unwrap_or(0).into())
    }
}
