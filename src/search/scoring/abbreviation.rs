//! Scores a term made of the starts of words: `intidl` for `intel/idle.c`.

use super::position::LineContext;
use super::term::Span;
use crate::asearch::MatchedLetter;
use crate::search::query::Cost;
use crate::search::query::Needle;
use crate::text::{Class, Text};

/// The same letters side by side are the better match.
pub const BASE: Cost = 18;
/// Leaving a word before its end.
const UNFINISHED: Cost = 7;
/// The same after its first letter. It is small, so that initials beat letters inside one word.
pub const INITIAL: Cost = 4;
pub const SKIPPED_WORD: Cost = 13;
const SKIPPED_SLASH: Cost = 1;
const SKIPPED_SEPARATOR: Cost = 2;
/// People do type what keeps arguments apart, and an extension's dot.
const SKIPPED_BLANK: Cost = 6;
const SKIPPED_EXTENSION_DOT: Cost = 14;
/// The `s` of `continent's` is no word to abbreviate.
const SKIPPED_APOSTROPHE: Cost = 30;
/// Longer lines are left to nucleo, which has a fast way for them.
const MAX_TEXT: usize = 4096;

const UNREACHED: Cost = Cost::MAX / 2;

#[derive(Default)]
pub struct AbbreviationScorer {
    /// For each number of the term's letters, the cheapest way to have matched them so far.
    costs: Vec<Cost>,
    /// Where each of those ways starts.
    starts: Vec<usize>,
    /// Kept for marking: each run that improved a cost, as its first letter, place and length.
    runs: Vec<(usize, usize, usize)>,
}

impl AbbreviationScorer {
    /// Goes through the line a token at a time: a word, or one separator.
    pub fn score(
        &mut self,
        needle: &Needle,
        context: &LineContext<impl Text>,
        marks: Option<&mut Vec<MatchedLetter>>,
    ) -> Option<Span> {
        let text = context.text;
        let letters = needle.letters.as_slice();
        if text.len() > MAX_TEXT {
            return None;
        }
        self.costs.clear();
        self.costs.resize(letters.len() + 1, UNREACHED);
        self.starts.resize(letters.len() + 1, 0);
        self.runs.clear();
        let costs = self.costs.as_mut_slice();
        // Skipped tokens are summed here, and each cost is held relative to the sum.
        let mut skipped = 0;
        let mut start = 0;
        let mut furthest = 0;
        let mut match_end = 0;
        while start < text.len() {
            let end = text.next_break(start + 1, text.len());
            let first = text.letter(start);
            let skip = match first {
                _ if text.class(start) != Class::Separator => SKIPPED_WORD,
                _ if start == context.shape.stem_end => SKIPPED_EXTENSION_DOT,
                '/' => SKIPPED_SLASH,
                ' ' | '\t' | '\n' => SKIPPED_BLANK,
                '\'' | '’' => SKIPPED_APOSTROPHE,
                _ => SKIPPED_SEPARATOR,
            };
            // Downwards, so that no token is used twice.
            for done in (0..=furthest).rev().filter(|&done| letters[done] == first) {
                let before = if done == 0 { BASE + context.start(start) } else { costs[done].wrapping_add(skipped) };
                let same = (start..end).zip(&letters[done..]).take_while(|&(at, &letter)| text.letter(at) == letter);
                for (at, _) in same {
                    let run_end = at + 1;
                    let matched = done + run_end - start;
                    let is_last = matched == letters.len();
                    let unfinished = if run_end == end {
                        0
                    } else if at == start {
                        INITIAL
                    } else {
                        UNFINISHED
                    };
                    let cost = before + unfinished + if is_last { context.end_of_word(end) } else { 0 };
                    let offset = if is_last { 0 } else { skipped + skip };
                    // One run alone is a literal.
                    if !(is_last && done == 0) && cost < costs[matched].wrapping_add(offset) {
                        costs[matched] = cost.wrapping_sub(offset);
                        self.starts[matched] = if done == 0 { start } else { self.starts[done] };
                        if is_last {
                            match_end = run_end;
                        } else {
                            furthest = furthest.max(matched);
                        }
                        self.runs.extend(marks.is_some().then_some((done, start, run_end - start)));
                    }
                }
            }
            start = end;
            skipped += skip;
        }
        let cost = Some(costs[letters.len()]).filter(|&cost| cost < UNREACHED)?;
        if let Some(marks) = marks {
            self.mark(letters.len(), marks);
        }
        Some(Span { cost, start: self.starts[letters.len()], end: match_end })
    }

    fn mark(&self, mut matched: usize, marks: &mut Vec<MatchedLetter>) {
        let first = marks.len();
        let mut before = usize::MAX;
        for &(done, start, len) in self.runs.iter().rev() {
            if done + len == matched && start < before {
                marks.extend((start..start + len).rev().map(|at| MatchedLetter { at, typo: false }));
                matched = done;
                before = start;
            }
        }
        marks[first..].reverse();
    }
}
