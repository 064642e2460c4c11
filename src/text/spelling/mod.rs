//! Spells a line in Latin letters, so that a Latin term can be matched with it like any other text.
//!
//! A letter may have several spellings: `х` is `kh`, `h` or `x`, and `重` is `zhong` or `chong`. A [`Speller`] picks
//! those that fit the term best.

mod romanize;
mod speller;

use std::cell::Cell;

use super::fold::{Class, Folding};
use super::keyboard::{self, Key, Keyboard, LAM, is_other_script};
pub use romanize::{are_homophones, is_han};
pub use speller::Speller;

/// A way to write a line in Latin letters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Spelling {
    /// Latin letters that are also written as two: `oe` for `œ` and `ö`.
    Digraphs,
    /// The keys that type it, in this layout: `jnxtn` for `отчет`.
    Keys(Keyboard),
    /// By its sounds: `moskva` for `Москва`.
    Romanized,
}

/// The letters on each side of one. Without them, it gets the spellings that it has anywhere.
pub struct Neighbours {
    letters: Option<[char; 2]>,
    /// Spellings that did not ask for them hold everywhere.
    were_asked: Cell<bool>,
}

impl Neighbours {
    pub fn any() -> Self {
        Self { letters: None, were_asked: Cell::new(false) }
    }

    fn of(letters: [char; 2]) -> Self {
        Self { letters: Some(letters), ..Self::any() }
    }

    fn get(&self) -> Option<[char; 2]> {
        self.were_asked.set(true);
        self.letters
    }

    fn follows(&self, letters: &str) -> bool {
        self.get().is_none_or(|[before, _]| is_among(before, letters))
    }

    fn precedes(&self, letters: &str) -> bool {
        self.get().is_none_or(|[_, after]| is_among(after, letters))
    }
}

fn is_among(letter: char, letters: &str) -> bool {
    let letter = Folding::ALL.apply(letter);
    letters.chars().any(|other| other == letter)
}

/// Spellings, one after another. Of those of one letter, the usual one comes first.
#[derive(Default)]
pub struct Spellings {
    letters: Vec<char>,
    ends: Vec<usize>,
}

impl Spellings {
    pub fn clear(&mut self) {
        self.letters.clear();
        self.ends.clear();
    }

    fn truncate(&mut self, count: usize) {
        self.ends.truncate(count);
        self.letters.truncate(self.ends.last().copied().unwrap_or(0));
    }

    pub fn count(&self) -> usize {
        self.ends.len()
    }

    #[inline]
    pub fn get(&self, number: usize) -> &[char] {
        &self.letters[number.checked_sub(1).map_or(0, |before| self.ends[before])..self.ends[number]]
    }

    #[inline]
    pub fn add(&mut self, letters: impl IntoIterator<Item = char>) {
        self.letters.extend(letters);
        self.ends.push(self.letters.len());
    }
}

impl Spelling {
    /// Adds the spellings of `letter`, which is no Korean syllable. Returns whether it is of the letters that this
    /// spelling is for.
    pub fn spell(self, letter: char, neighbours: &Neighbours, spellings: &mut Spellings) -> bool {
        if let Self::Keys(keyboard) = self {
            return spell_by_keys(keyboard, letter, neighbours, spellings);
        }
        if self == Self::Romanized && is_other_script(letter) && romanize::spell(letter, neighbours, spellings) {
            return true;
        }
        let digraph = digraph(letter);
        if let Some(digraph) = digraph {
            spellings.add(digraph.chars());
        }
        spellings.add([Folding::ALL.apply(letter)]);
        digraph.is_some() && self == Self::Digraphs
    }
}

/// The small letters that a ligature stands for, or that are written for a letter where it cannot be typed.
pub fn digraph(letter: char) -> Option<&'static str> {
    match Folding::CASE.apply(letter) {
        'ä' => Some("ae"),
        'ö' | 'ø' => Some("oe"),
        'ü' => Some("ue"),
        'å' => Some("aa"),
        'đ' => Some("dj"),
        'ð' => Some("dh"),
        ligature @ ('ß' | 'æ' | 'ǽ' | 'ǣ' | 'œ' | 'þ' | 'ĳ' | 'ŋ' | 'ǆ' | 'ǉ' | 'ǌ' | 'ǳ' | 'ﬀ'..='ﬆ') => {
            Some(any_ascii::any_ascii_char(ligature))
        }
        _ => None,
    }
}

/// The Latin letters that `letter` is usually written with, or else itself.
pub fn romanized(letter: char) -> String {
    let mut text = String::new();
    super::hangul::for_each_jamo(letter, |letter| {
        let mut spellings = Spellings::default();
        Spelling::Romanized.spell(letter, &Neighbours::any(), &mut spellings);
        text.extend(spellings.get(0));
    });
    text
}

/// Shift counts here, since it tells Korean letters apart. The other state of it is a less usual spelling.
fn spell_by_keys(keyboard: Keyboard, letter: char, neighbours: &Neighbours, spellings: &mut Spellings) -> bool {
    let Some(keys) = is_other_script(letter).then(|| keyboard::keys_of(letter)).flatten() else {
        spellings.add([letter]);
        if letter.is_ascii_alphabetic() {
            spellings.add([char::from(letter as u8 ^ 0x20)]);
        } else if letter.is_ascii_graphic() {
            let moved = Key::all_of_punctuation(letter).map(|key| keyboard.letter_on(key));
            moved.filter(|&other| other != letter).for_each(|other| spellings.add([other]));
        }
        return false;
    };
    let last = keys.clone().last();
    let has_dead_key = Class::of(letter) != Class::Caseless && keys.clone().count() > 1;
    spellings.add(keys.clone().map(|key| keyboard.letter_on(key)));
    let reshift = |key: Key| if has_dead_key && Some(key) != last { key } else { key.with_other_shift() };
    spellings.add(keys.map(|key| keyboard.letter_on(reshift(key))));
    // People leave out the accent of `ά` and the dots of `ё`.
    let plain = Folding::ALL.apply(letter);
    if plain != Folding::CASE.apply(letter) {
        spellings.add(keyboard::keys_of(plain).into_iter().flatten().map(|key| keyboard.letter_on(key)));
    }
    if letter == LAM {
        let alefs = "\u{627}\u{623}\u{625}\u{622}".chars();
        let following = alefs.filter(|&alef| neighbours.get().is_none_or(|[_, after]| after == alef));
        following.filter_map(Key::of_lam_with).for_each(|key| spellings.add([keyboard.letter_on(key)]));
    } else if plain == '\u{627}' && neighbours.follows("\u{644}") {
        spellings.add([]);
    }
    true
}
