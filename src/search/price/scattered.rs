//! Prices letters strewn over a line, by how far nucleo's score falls short of a perfect one.

use nucleo_matcher::{Config, Matcher};

use super::Cost;
use super::place::{Places, Setting};
use crate::asearch::Mark;
use crate::search::needle::Needle;
use crate::text::Text;

/// Above a whole word with one typo, and above an abbreviation of two or three words.
pub const BASE: Cost = 56;
/// People leave letters out of a word (`cfg`), but seldom take up the next word in its middle.
pub const MID_WORD: Cost = 16;
/// A shorter term is in order in very many lines by chance, and those get nucleo's quick score.
const CAREFUL_FROM: usize = 8;
/// What nucleo gives a letter in a run that starts a line, and once more for that start.
const PERFECT_LETTER: Cost = 26;
const PERFECT_START: Cost = 10;

/// The least that nucleo takes off for a gap, and for a run that starts inside a word.
pub const LEAST_SHORTFALL: Cost = 3 + PERFECT_START;

/// How letters that occur in order can lie in a line.
#[derive(Clone, Copy)]
pub struct Scatter {
    /// All within the file name.
    pub in_name: bool,
    /// Each word after the first is entered at its start.
    pub follows_words: bool,
}

impl Scatter {
    pub fn of(needle: &Needle, setting: &Setting<impl Text>) -> Self {
        let (text, letters) = (setting.text, &needle.letters);
        // Which numbers of letters can end in the current word, and the most that can end anywhere.
        let (mut in_word, mut anywhere) = (vec![false; letters.len() + 1], 0);
        for at in 0..text.len() {
            let (letter, starts_word) = (text.letter(at), text.breaks_at(at));
            for done in (0..=anywhere).rev() {
                in_word[done] &= !starts_word;
                if letters[done] == letter && (done == 0 || starts_word || in_word[done]) {
                    (in_word[done + 1], anywhere) = (true, anywhere.max(done + 1));
                }
            }
            if anywhere == letters.len() {
                break;
            }
        }
        Self { in_name: needle.in_order(text, setting.shape.name), follows_words: anywhere == letters.len() }
    }

    /// The price of a perfect score.
    #[inline]
    pub fn floor(self, is_last_term: bool, places: &Places) -> Cost {
        let outside_name = if is_last_term && !self.in_name { places.outside_name } else { 0 };
        BASE + outside_name + if self.follows_words { 0 } else { MID_WORD }
    }
}

#[derive(Default)]
pub struct Scorer {
    /// Made on first use: it allocates more than many a search needs.
    matcher: Option<Matcher>,
    indices: Vec<u32>,
}

impl Scorer {
    pub fn price(
        &mut self,
        needle: &Needle,
        setting: &Setting<impl Text>,
        scatter: Scatter,
        marks: Option<&mut Vec<Mark>>,
    ) -> Cost {
        let matcher = self.matcher.get_or_insert_with(|| Matcher::new(Config::DEFAULT));
        let ((haystack, fold_case), letters) = (setting.text.haystack(), needle.for_nucleo());
        (matcher.config.ignore_case, matcher.config.normalize) = (fold_case, false);
        let is_careful = scatter.follows_words || needle.len() >= CAREFUL_FROM;
        self.indices.clear();
        let score = match (is_careful, marks.is_some()) {
            (true, false) => matcher.fuzzy_match(haystack, letters),
            (true, true) => matcher.fuzzy_indices(haystack, letters, &mut self.indices),
            (false, false) => matcher.fuzzy_match_greedy(haystack, letters),
            (false, true) => matcher.fuzzy_indices_greedy(haystack, letters, &mut self.indices),
        };
        if let Some(marks) = marks {
            marks.extend(self.indices.iter().map(|&at| Mark { at: at as usize, typo: false }));
        }
        let perfect = PERFECT_START + PERFECT_LETTER * needle.len() as Cost;
        scatter.floor(setting.last_term, setting.places) + perfect.saturating_sub(score.unwrap_or(0).into())
    }
}
