//! Chooses among the spellings of a line's letters, by the cheapest rough alignment with a term.

use std::ops::Range;

use super::romanize::is_han;
use super::{Neighbours, Spelling, Spellings};
use crate::text::fold::Class;
use crate::text::letters::{UnicodeText, for_each_joined_letter};
use crate::text::{LetterTable, hangul};

/// The spellings are chosen by so many of a term's first letters.
const MAX_TERM: usize = 64;

/// These costs only choose spellings. The scorer then judges the spelled line like any other.
const UNUSUAL: u32 = 1;
const ENDS_INSIDE_SPELLING: u32 = 3;
const STARTS_INSIDE_WORD: u32 = 4;
/// A letter of the line is passed over, or the rest of its spelling, as initials do.
const PASSED_OVER: u32 = 4;
const TERM_LETTER_UNMATCHED: u32 = 10;

/// A letter of the line, or a jamo of one.
struct Unit {
    letter: char,
    /// The number of the letter in the line.
    source: usize,
    class: Class,
    starts_word: bool,
    choices: Choices,
    /// Counted among those.
    chosen: usize,
}

/// The cheapest way to have matched some of the term's letters after some of the units.
#[derive(Clone, Copy)]
struct Step {
    cost: u32,
    /// How many were matched before the last unit, and the number of its spelling among its own.
    matched_before: u8,
    spelling: u8,
}

/// The spellings of a letter that are of use for the term, by their numbers.
#[derive(Clone, Copy, Default)]
struct Choices {
    first: u32,
    count: u8,
    /// Whether it is of the letters that the spelling is for.
    is_spelled: bool,
}

impl Choices {
    fn numbers(self) -> Range<usize> {
        self.first as usize..self.first as usize + usize::from(self.count)
    }
}

/// For one spelling and one term, in memory that is reused.
#[derive(Default)]
pub struct Speller {
    /// Of the letters met so far. None for one whose spellings depend on its neighbours.
    known: LetterTable<Option<Choices>>,
    /// First those of the `known` letters, and then those that hold only in the current line.
    spellings: Spellings,
    known_count: usize,
    unsifted: Spellings,
    units: Vec<Unit>,
    steps: Vec<Step>,
}

impl Speller {
    /// Writes `line` to `text`, spelled as nearly like `term` as it can be. False if it has no letter to spell.
    pub fn spell(&mut self, spelling: Spelling, line: &[u8], term: &[char], text: &mut UnicodeText) -> bool {
        let term = &term[..term.len().min(MAX_TERM)];
        let letter_count = self.read(spelling, line, term);
        if !self.units.iter().any(|unit| unit.choices.is_spelled) {
            return false;
        }
        if self.units.iter().any(|unit| unit.choices.count > 1) {
            self.choose(term);
        }
        text.clear();
        let mut class = Class::Separator;
        let mut starts_word = false;
        for unit in &self.units {
            starts_word |= unit.starts_word;
            let unusual = (unit.chosen > 0).then_some(unit.letter);
            let source = (unit.source, unit.choices.is_spelled);
            for (at, &letter) in self.spellings.get(unit.choices.first as usize + unit.chosen).iter().enumerate() {
                class = next_class(class, unit.class, std::mem::take(&mut starts_word));
                text.push_spelled(letter, class, source, unusual.filter(|_| at == 0));
            }
        }
        text.end_sources(letter_count);
        true
    }

    /// Makes the units and their spellings. Returns the number of letters.
    fn read(&mut self, spelling: Spelling, line: &[u8], term: &[char]) -> usize {
        self.units.clear();
        let mut before = (Class::Separator, Script::Other);
        let letter_count = for_each_joined_letter(line, |source, letter| {
            let class = Class::of(letter);
            let script = if letter == 'ー' { before.1 } else { Script::of(letter) };
            let mut starts_word = before.0.breaks_before(class) || script == Script::Syllabic || script != before.1;
            before = (class, script);
            hangul::for_each_jamo(letter, |letter| {
                let starts_word = std::mem::take(&mut starts_word);
                self.units.push(Unit { letter, source, class, starts_word, choices: Choices::default(), chosen: 0 });
            });
        });
        self.spellings.truncate(self.known_count);
        for at in 0..self.units.len() {
            let letter = self.units[at].letter;
            let known = self.known.get(letter).unwrap_or_else(|| self.learn(spelling, letter, term));
            self.units[at].choices = known.unwrap_or_default();
        }
        for at in 0..self.units.len() {
            if self.units[at].choices.count == 0 {
                let letter = |at: usize| self.units.get(at).map_or(' ', |unit| unit.letter);
                let neighbours = Neighbours::of([letter(at.wrapping_sub(1)), letter(at + 1)]);
                self.units[at].choices = self.add_choices(spelling, letter(at), &neighbours, term);
            }
        }
        letter_count
    }

    #[cold]
    fn learn(&mut self, spelling: Spelling, letter: char, term: &[char]) -> Option<Choices> {
        let neighbours = Neighbours::any();
        let choices = self.add_choices(spelling, letter, &neighbours, term);
        self.known_count = self.spellings.count();
        self.known.set(letter, Some(choices).filter(|_| !neighbours.were_asked.get()))
    }

    /// Keeps the usual spelling, and the others that are empty or start with a letter of `term`.
    fn add_choices(&mut self, spelling: Spelling, letter: char, neighbours: &Neighbours, term: &[char]) -> Choices {
        self.unsifted.clear();
        let is_spelled = spelling.spell(letter, neighbours, &mut self.unsifted);
        let first = self.spellings.count();
        for letters in (0..self.unsifted.count()).map(|number| self.unsifted.get(number)) {
            let kept = first..self.spellings.count();
            let is_of_use = kept.is_empty() || letters.first().is_none_or(|letter| term.contains(letter));
            if is_of_use && kept.into_iter().all(|number| self.spellings.get(number) != letters) {
                self.spellings.add(letters.iter().copied());
            }
        }
        Choices { first: first as u32, count: (self.spellings.count() - first) as u8, is_spelled }
    }

    fn choose(&mut self, term: &[char]) {
        self.fill_steps(term);
        let width = term.len() + 1;
        let mut matched = term.len();
        let mut after_match = self.units.len();
        for (at, unit) in self.units.iter_mut().enumerate().rev() {
            let step = self.steps[(at + 1) * width + matched];
            unit.chosen = step.spelling.into();
            matched = step.matched_before.into();
            after_match = if matched == term.len() { at } else { after_match };
        }
        // A last letter that may be left out finishes the word: `tokyo` is all of `とうきょう`.
        for unit in self.units[after_match..].iter_mut().take_while(|unit| !unit.starts_word) {
            let Some(empty) = unit.choices.numbers().position(|number| self.spellings.get(number).is_empty()) else {
                break;
            };
            unit.chosen = empty;
        }
    }

    /// One row for each number of units, and in it a step for each number of the term's letters.
    fn fill_steps(&mut self, term: &[char]) {
        let width = term.len() + 1;
        let unmatched =
            |count: usize| Step { cost: TERM_LETTER_UNMATCHED * count as u32, matched_before: 0, spelling: 0 };
        self.steps.clear();
        self.steps.extend((0..width).map(unmatched));
        self.steps.resize((self.units.len() + 1) * width, unmatched(0));
        for (at, unit) in self.units.iter().enumerate() {
            let (above, row) = self.steps[at * width..][..2 * width].split_at_mut(width);
            for (matched, (above, step)) in above.iter().zip(row.iter_mut()).enumerate() {
                let passed_over = if matched == 0 || matched == term.len() { 0 } else { PASSED_OVER };
                *step = Step { cost: above.cost + passed_over, matched_before: matched as u8, spelling: 0 };
            }
            for (spelling, number) in unit.choices.numbers().enumerate() {
                let letters = self.spellings.get(number);
                let fits = |&matched: &usize| letters.first().map_or(matched > 0, |&first| first == term[matched]);
                for matched in (0..term.len()).filter(fits) {
                    let same = letters.iter().zip(&term[matched..]).take_while(|(left, right)| left == right).count();
                    let rest = match same < letters.len() {
                        true if matched + same == term.len() => ENDS_INSIDE_SPELLING,
                        true => PASSED_OVER,
                        false => 0,
                    };
                    let start = if matched == 0 && !unit.starts_word { STARTS_INSIDE_WORD } else { 0 };
                    let cost = above[matched].cost + start + rest + if spelling > 0 { UNUSUAL } else { 0 };
                    if cost < row[matched + same].cost {
                        row[matched + same] = Step { cost, matched_before: matched as u8, spelling: spelling as u8 };
                    }
                }
            }
            for matched in 1..width {
                let cost = row[matched - 1].cost + TERM_LETTER_UNMATCHED;
                if cost < row[matched].cost {
                    row[matched] = Step { cost, ..row[matched - 1] };
                }
            }
        }
    }
}

/// What parts words where no spaces are written.
#[derive(Clone, Copy, PartialEq)]
enum Script {
    /// Each Chinese character and Korean syllable is a word, so that `bj` is the initials of `北京`.
    Syllabic,
    Hiragana,
    Katakana,
    Other,
}

impl Script {
    fn of(letter: char) -> Self {
        match letter {
            'ぁ'..='ゟ' => Self::Hiragana,
            'ァ'..='ヿ' | 'ｦ'..='ﾟ' => Self::Katakana,
            _ if is_han(letter) || hangul::is_syllable(letter) => Self::Syllabic,
            _ => Self::Other,
        }
    }
}

/// The class of a letter that spells one of class `source`. Words break where the class changes, so those without
/// capitals take turns at being [`Class::Lower`] and [`Class::Caseless`].
fn next_class(before: Class, source: Class, starts_word: bool) -> Class {
    match (source, before, starts_word) {
        (Class::Lower | Class::Caseless, Class::Lower | Class::Upper, true) => Class::Caseless,
        (Class::Lower | Class::Caseless, Class::Caseless, false) => Class::Caseless,
        (Class::Caseless, ..) => Class::Lower,
        _ => source,
    }
}
