//! Tests a term on a line that the matcher cannot take, 64 letters at a time. The twin of [`super::plain`].

use super::plain::{MAX_PLACES, fitting};
use crate::asearch::{CASELESS, LongLine, NearSearch, NeedleByte, Scan};
use crate::search::query::plan::Verdict;
use crate::search::query::{Term, TermKind};
use crate::search::scoring::{PathShape, Scatter, TermMatch, floors};
use crate::simd::{Kernel, Vector};
use crate::text::{Class, Text};

/// A letter beyond ASCII becomes this byte plus its first place in the term.
const FOREIGN: u8 = 0x80;
/// The byte of one that is not in the term.
const UNWANTED: u8 = 0xff;

/// Memory that is reused.
#[derive(Default)]
pub struct Scratch {
    strip: LongLine,
    keys: Vec<NeedleByte>,
}

/// Whether `text` has `term`, negated or not, and where.
pub struct Look<'a, T> {
    pub term: &'a Term,
    pub text: &'a T,
    pub scratch: &'a mut Scratch,
    pub found_in: &'a mut TermMatch,
    /// Whether the found_in are for a price.
    pub prices: bool,
}

pub fn can_look(term: &Term, text: &impl Text) -> bool {
    term.is_scannable() && (text.ascii().is_some() || term.needle.len() <= usize::from(UNWANTED - FOREIGN))
}

impl<T: Text> Kernel for Look<'_, T> {
    type Output = Verdict;

    #[inline(always)]
    fn run<V: Vector>(self, vector: V) -> Verdict {
        let Self { term, text, scratch, found_in, prices } = self;
        let (needle, reach) = (&term.needle, term.reach);
        scratch.load(vector, &needle.letters, &needle.keys, text);
        let Scratch { strip, keys } = scratch;
        found_in.clear();
        let (fits, mut in_order) = (fitting(term, text), false);
        strip.scan(vector, keys, |scan| {
            let (reached, adjacent) = (scan.in_order(scan.gaps()), scan.literal(scan.gaps()));
            in_order |= reached != 0;
            let room = MAX_PLACES - found_in.literal.len();
            found_in.literal.extend(scan.positions(adjacent).filter(|&end| fits(end)).take(room));
        });
        found_in.in_order = in_order && term.kind == TermKind::Fuzzy;

        let mut is_candidate = false;
        if found_in.literal.is_empty() {
            for (edits, whole_word) in [(reach.anywhere, false), (reach.whole_word, true)] {
                let Some(edits) = edits else { continue };
                let most = found_in.near.len() + MAX_PLACES;
                strip.scan(vector, keys, |scan| {
                    let edges = if whole_word { scan.words.breaks } else { scan.gaps() };
                    let ends =
                        scan.near(NearSearch { edits, swaps: term.swaps, starts: edges, free: scan.words.separators })
                            [edits];
                    is_candidate |= ends != 0;
                    let room = most - found_in.near.len();
                    found_in.near.extend(scan.positions(ends & edges).take(room));
                });
            }
            found_in.near.sort_unstable();
            found_in.near.dedup();
            found_in.spare_letter = reach.spare_letter && strip.any(vector, keys, |scan| scan.in_order_but_one());
            found_in.sounds_alike = text.ascii().is_some_and(|line| term.sounds_like(line));
        }
        if found_in.is_empty() {
            return if is_candidate { Verdict::Candidate } else { Verdict::No };
        }

        if prices {
            found_in.shape = PathShape::of_bytes(strip.bytes(text.len()));
            if found_in.in_order && strip.any(vector, keys, |scan| scan.abbreviated(scan.words.breaks)) {
                found_in.abbreviation_floor = floors::ABBREVIATION;
            }
            if found_in.in_order && found_in.literal.is_empty() {
                let follows_words = strip.any(vector, keys, |scan| scan.by_words(scan.words.breaks));
                let is_rough = Scatter::may_be_rough(needle)
                    && !(follows_words && strip.any(vector, keys, |scan| scan.by_neighbouring_words(scan.words)));
                found_in.scatter = Some(Scatter::new(needle, text, found_in.shape, follows_words, is_rough));
            }
        }
        Verdict::Match
    }
}

impl Scratch {
    /// Gives the strip a byte for each letter of `text`, and makes the keys that find `letters` among them.
    #[inline(always)]
    fn load(&mut self, vector: impl Vector, letters: &[char], ascii_keys: &[NeedleByte], text: &impl Text) {
        let len = text.len();
        self.keys.clear();
        if let Some(bytes) = text.ascii() {
            self.keys.extend_from_slice(ascii_keys);
            self.strip.bytes(len).copy_from_slice(bytes);
            return self.strip.find_words(vector);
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
        self.strip.find_words(vector);
        let byte_of = |letter: char| match letter.is_ascii() {
            true => letter as u8,
            false => letters.iter().position(|&other| other == letter).map_or(UNWANTED, |at| FOREIGN + at as u8),
        };
        self.keys.extend(letters.iter().map(|&letter| NeedleByte::exact(byte_of(letter))));
        for (at, byte) in self.strip.bytes(len).iter_mut().enumerate() {
            *byte = byte_of(text.letter(at));
        }
    }
}
