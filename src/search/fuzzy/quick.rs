//! Tests a term with vector instructions, on a short ASCII line.

use super::{Kind, Term};
use crate::asearch::{Bits, Key, Tolerance, Vector, Window, Words};
use crate::search::plan::Verdict;
use crate::search::price::{Clues, Cost, Places, Shape, floors};

/// What a line has of a term. Sets hold the ends of matches.
#[derive(Clone, Copy)]
pub struct Sighting<B> {
    literal: B,
    in_order: bool,
    near: B,
    fewest_edits: usize,
    started_word: bool,
    spare_letter: bool,
}

/// `mask` is the line's letter mask, which spares the tests that cannot pass.
#[inline(always)]
pub fn look<V: Vector, B: Bits>(term: &Term, window: &Window<V, B>, mask: u32) -> Sighting<B> {
    let (keys, reach) = (term.needle.keys.as_slice(), term.reach);
    let lacking = (term.needle.mask & !mask).count_ones() as usize;
    let (in_order, mut literal) = if lacking == 0 { window.in_order(keys) } else { (false, B::NONE) };
    if !matches!(term.kind, Kind::Fuzzy | Kind::Exact) && literal.any() {
        literal = literal & fitting(term, window);
    }
    let in_order = in_order && term.kind == Kind::Fuzzy;
    let mut seen =
        Sighting { literal, in_order, near: B::NONE, fewest_edits: 0, started_word: false, spare_letter: false };
    if reach == Default::default() || literal.any() {
        return seen;
    }

    let Words { separators: free, breaks } = window.words();
    seen.fewest_edits = reach.edits();
    for (edits, edges) in [(reach.anywhere, window.gaps()), (reach.whole_word, breaks)] {
        let Some(edits) = edits.filter(|&edits| edits >= lacking) else { continue };
        let ends = window.near(keys, Tolerance { edits, swaps: term.swaps, starts: edges, free });
        if ends[edits].any() {
            seen.started_word = true;
            seen.near = seen.near | ends[edits] & edges;
            seen.fewest_edits = seen.fewest_edits.min(ends.iter().take_while(|ends| !ends.any()).count());
        }
    }
    seen.spare_letter = reach.spare_letter && lacking <= 1 && window.in_order_but_one(keys);
    seen
}

/// The ends at which a literal is where the kind of `term` wants it.
#[inline(always)]
fn fitting<V: Vector, B: Bits>(term: &Term, window: &Window<V, B>) -> B {
    let letters = &term.needle.letters;
    let Words { separators, breaks } = window.words();
    let solid = window.gaps() & !window.end() & !window.between(b'\t', b'\r') & !window.find(Key::exact(b' '));
    let padded = |letter: Option<&char>| !letter.is_some_and(|letter| letter.is_whitespace()) && solid.any();
    let first = B::FIRST << if padded(letters.first()) { solid.lowest() } else { 0 };
    let last = if padded(letters.last()) { B::FIRST << solid.after_highest() } else { window.end() };
    match term.kind {
        Kind::Fuzzy | Kind::Exact => window.gaps(),
        Kind::WordStart => breaks << letters.len(),
        Kind::Word => (separators << 1 | B::FIRST) << letters.len() & (separators | window.end()),
        Kind::Prefix => first << letters.len(),
        Kind::Suffix => last,
        Kind::Equal => first << letters.len() & last,
    }
}

/// The same as [`Shape::of`].
#[inline(always)]
pub fn shape<V: Vector, B: Bits>(window: &Window<V, B>) -> Shape {
    let slashes = window.find(Key::exact(b'/')) & !(window.end() >> 1);
    let name = slashes.after_highest();
    let parent = (slashes & B::below(name.saturating_sub(1))).after_highest();
    let after_dot = window.find(Key::exact(b'.')).after_highest();
    let len = window.end().lowest();
    Shape { parent, name, stem_end: if after_dot > name + 1 { after_dot - 1 } else { len } }
}

impl<B: Bits> Sighting<B> {
    #[inline(always)]
    pub fn verdict(&self) -> Verdict {
        if self.literal.any() || self.in_order || self.near.any() || self.spare_letter {
            Verdict::Match
        } else if self.started_word {
            Verdict::Candidate
        } else {
            Verdict::No
        }
    }

    #[inline(always)]
    fn abbreviated<V: Vector>(&self, term: &Term, window: &Window<V, B>, breaks: B) -> B {
        if self.in_order && term.needle.len() > 1 { window.abbreviated(&term.needle.keys, breaks) } else { B::NONE }
    }

    /// A cost that the price of this match cannot be below.
    #[inline(always)]
    pub fn floor<V: Vector>(&self, term: &Term, window: &Window<V, B>, places: &Places) -> Cost {
        let breaks = window.words().breaks;
        let slashes = window.find(Key::exact(b'/')) & !(window.end() >> 1);
        let in_name = !B::below(slashes.after_highest());
        let outside_name = if term.last { places.outside_name } else { 0 };
        // The least that ending at one of `ends` costs, on top of `base`.
        let ending = |base: Cost, ends: B| {
            let offer = |ends: B, cost: Cost| if ends.any() { base + cost } else { Cost::MAX };
            offer(ends & breaks & in_name, 0)
                .min(offer(ends & breaks, outside_name))
                .min(offer(ends & in_name, places.end_inside_word))
                .min(offer(ends, places.end_inside_word + outside_name))
        };
        let abbreviated = self.abbreviated(term, window, breaks);
        let mut floor = ending(floors::ABBREVIATION, abbreviated);
        if self.literal.any() {
            let from_word_start = self.literal & breaks << term.needle.len();
            return floor.min(ending(0, from_word_start)).min(ending(places.start_inside_word, self.literal));
        }
        if self.near.any() {
            floor = floor.min(floors::near(self.fewest_edits));
        }
        if self.in_order && !abbreviated.any() || self.spare_letter && !self.in_order {
            floor = floor.min(if self.in_order { floors::SCATTERED } else { floors::SPARE_LETTER });
        }
        floor
    }

    #[inline(always)]
    pub fn explain<V: Vector>(&self, term: &Term, window: &Window<V, B>, clues: &mut Clues) {
        clues.clear();
        self.literal.push_places(&mut clues.literal);
        self.near.push_places(&mut clues.near);
        clues.in_order = self.in_order;
        clues.may_abbreviate = self.abbreviated(term, window, window.words().breaks).any();
        clues.spare_letter = self.spare_letter;
        clues.shape = shape(window);
    }
}
