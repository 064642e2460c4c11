//! Tests a term on a line that the sieve cannot take, 64 letters at a time. The twin of [`super::plain`].

use super::plain::{MAX_PLACES, fitting};
use super::{Kind, Term};
use crate::asearch::{CASELESS, Edges, Key, Strip};
use crate::search::plan::Verdict;
use crate::search::price::{Clues, Scatter, Shape, floors};
use crate::text::{Class, Text};
use crate::vector::{Vector, VectorTask};

/// A letter beyond ASCII becomes this byte plus its first place in the term.
const FOREIGN: u8 = 0x80;
/// The byte of one that is not in the term.
const UNWANTED: u8 = 0xff;

/// Memory that is reused.
#[derive(Default)]
pub struct Scratch {
    strip: Strip,
    keys: Vec<Key>,
}

/// Whether `text` has `term`, negated or not, and where.
pub struct Look<'a, T> {
    pub term: &'a Term,
    pub text: &'a T,
    pub scratch: &'a mut Scratch,
    pub clues: &'a mut Clues,
    /// Whether the clues are for a price.
    pub prices: bool,
}

pub fn can_look(term: &Term, text: &impl Text) -> bool {
    term.is_scannable() && (text.ascii().is_some() || term.needle.len() <= usize::from(UNWANTED - FOREIGN))
}

impl<T: Text> VectorTask for Look<'_, T> {
    type Output = Verdict;

    #[inline(always)]
    fn run<V: Vector>(self, vector: V) -> Verdict {
        let Self { term, text, scratch, clues, prices } = self;
        let (needle, reach) = (&term.needle, term.reach);
        scratch.load(vector, &needle.letters, &needle.keys, text);
        let Scratch { strip, keys } = scratch;
        clues.clear();
        if strip.in_order(vector, keys) {
            let fits = fitting(term, text);
            clues.literal.extend(strip.literal_ends().filter(|&end| fits(end)).take(MAX_PLACES));
            clues.in_order = term.kind == Kind::Fuzzy;
        }

        let mut is_candidate = false;
        if clues.literal.is_empty() {
            for (edits, edges) in [(reach.anywhere, Edges::Anywhere), (reach.whole_word, Edges::OfWords)] {
                if let Some(edits) = edits
                    && strip.near(vector, keys, edits, term.swaps, edges)
                {
                    is_candidate = true;
                    clues.near.extend(strip.near_ends(edits, edges).take(MAX_PLACES));
                }
            }
            clues.near.sort_unstable();
            clues.near.dedup();
            clues.spare_letter = reach.spare_letter && strip.in_order_but_one(vector, keys);
            clues.sounds_alike = text.ascii().is_some_and(|line| term.sounds_like(line));
        }
        if clues.is_empty() {
            return if is_candidate { Verdict::Candidate } else { Verdict::No };
        }

        if prices {
            clues.shape = Shape::of_bytes(strip.bytes(text.len()));
            if clues.in_order && strip.abbreviated(vector, keys) {
                clues.abbreviation_floor = floors::ABBREVIATION;
            }
            if clues.in_order && clues.literal.is_empty() {
                let follows_words = strip.by_words(vector, keys);
                let is_rough =
                    Scatter::may_be_rough(needle) && !(follows_words && strip.by_neighbouring_words(vector, keys));
                clues.scatter = Some(Scatter::new(needle, text, clues.shape, follows_words, is_rough));
            }
        }
        Verdict::Match
    }
}

impl Scratch {
    /// Gives the strip a byte for each letter of `text`, and makes the keys that find `letters` among them.
    #[inline(always)]
    fn load(&mut self, vector: impl Vector, letters: &[char], ascii_keys: &[Key], text: &impl Text) {
        let len = text.len();
        self.keys.clear();
        if let Some(bytes) = text.ascii() {
            self.keys.extend_from_slice(ascii_keys);
            self.strip.bytes(len).copy_from_slice(bytes);
            return self.strip.find_words(vector, len);
        }
        for (at, byte) in self.strip.bytes(len).iter_mut().enumerate() {
            *byte = match text.class(at) {
                Class::Lower => b'a',
                Class::Upper => b'A',
                Class::Digit => b'0',
                Class::Caseless => CASELESS,
                Class::Separator => b' ',
            };
        }
        self.strip.find_words(vector, len);
        let byte_of = |letter: char| match letter.is_ascii() {
            true => letter as u8,
            false => letters.iter().position(|&other| other == letter).map_or(UNWANTED, |at| FOREIGN + at as u8),
        };
        self.keys.extend(letters.iter().map(|&letter| Key::exact(byte_of(letter))));
        for (at, byte) in self.strip.bytes(len).iter_mut().enumerate() {
            *byte = byte_of(text.letter(at));
        }
    }
}
