//! Prices letters strewn over a line, by how far nucleo's score falls short of a perfect one.

use nucleo_matcher::{Config, Matcher};

use super::Cost;
use super::place::Setting;
use crate::asearch::Mark;
use crate::search::needle::Needle;
use crate::text::Text;

/// Above a whole word with one typo, and above an abbreviation of two or three words.
pub const BASE: Cost = 52;
/// What nucleo gives a letter in a run that starts a line, and once more for that start.
const PERFECT_LETTER: Cost = 26;
const PERFECT_START: Cost = 10;

#[derive(Default)]
pub struct Scorer {
    /// Made on first use: it allocates more than many a search needs.
    matcher: Option<Matcher>,
    indices: Vec<u32>,
}

impl Scorer {
    pub fn price(&mut self, needle: &Needle, setting: &Setting<impl Text>, marks: Option<&mut Vec<Mark>>) -> Cost {
        let matcher = self.matcher.get_or_insert_with(|| Matcher::new(Config::DEFAULT));
        let (haystack, fold_case) = setting.text.haystack();
        (matcher.config.ignore_case, matcher.config.normalize) = (fold_case, false);
        let score = if let Some(marks) = marks {
            self.indices.clear();
            let score = matcher.fuzzy_indices(haystack, needle.for_nucleo(), &mut self.indices);
            marks.extend(self.indices.iter().map(|&at| Mark { at: at as usize, typo: false }));
            score
        } else {
            matcher.fuzzy_match(haystack, needle.for_nucleo())
        };
        let perfect = PERFECT_START + PERFECT_LETTER * needle.len() as Cost;
        let outside_name = setting.last_term && !needle.in_order(setting.text, setting.shape.name);
        BASE + perfect.saturating_sub(score.unwrap_or(0).into())
            + if outside_name { setting.places.outside_name } else { 0 }
    }
}
