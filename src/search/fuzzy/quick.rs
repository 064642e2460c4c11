//! Tests a term with vector instructions, on a short ASCII line.

use super::{Kind, Term};
use crate::asearch::{Bits, Finds, Key, Set, Tolerance, Window, Words};
use crate::search::plan::Verdict;
use crate::search::price::{Clues, Cost, Places, Scatter, Shape, floors};
use crate::vector::Vector;

/// What a line has of a term. Sets hold the ends of matches.
#[derive(Clone, Copy)]
pub struct Sighting<B> {
    literal: B,
    in_order: bool,
    near: B,
    fewest_edits: usize,
    started_word: bool,
    spare_letter: bool,
    abbreviation_floor: Cost,
    scatter: Option<Scatter>,
}

/// `mask` is the line's letter mask, which spares the tests that cannot pass.
#[inline(always)]
pub fn look<V: Vector, B: Bits>(term: &Term, window: &Window<V, B>, mask: u32) -> Sighting<B> {
    let (finds, reach) = (window.finds(&term.needle.keys), term.reach);
    let lacking = (term.needle.mask & !mask).count_ones() as usize;
    let (in_order, mut literal) = if lacking == 0 { finds.in_order(window.gaps()) } else { (B::NONE, B::NONE) };
    if !matches!(term.kind, Kind::Fuzzy | Kind::Exact) && literal.any() {
        literal = literal & fitting(term, window);
    }
    let in_order = in_order.any() && term.kind == Kind::Fuzzy;
    let mut seen = Sighting {
        literal,
        in_order,
        near: B::NONE,
        fewest_edits: 0,
        started_word: false,
        spare_letter: false,
        abbreviation_floor: Cost::MAX,
        scatter: None,
    };
    if reach == Default::default() || literal.any() {
        return seen;
    }

    let Words { separators: free, breaks } = window.words();
    seen.fewest_edits = reach.edits();
    for (edits, edges) in [(reach.anywhere, window.gaps()), (reach.whole_word, breaks)] {
        let Some(edits) = edits.filter(|&edits| edits >= lacking) else { continue };
        let ends = finds.near(Tolerance { edits, swaps: term.swaps, starts: edges, free });
        if ends[edits].any() {
            seen.started_word = true;
            seen.near = seen.near | ends[edits] & edges;
            seen.fewest_edits = seen.fewest_edits.min(ends.iter().take_while(|ends| !ends.any()).count());
        }
    }
    seen.spare_letter = reach.spare_letter && lacking <= 1 && finds.in_order_but_one().any();
    seen
}

/// The ends at which a literal is where the kind of `term` wants it.
#[inline(always)]
fn fitting<V: Vector, B: Bits>(term: &Term, window: &Window<V, B>) -> B {
    let letters = &term.needle.letters;
    let Words { separators, breaks } = window.words();
    let solid = window.gaps() & !window.end() & !window.between((b'\t', b'\r')) & !window.find(Key::exact(b' '));
    let padded = |letter: Option<&char>| !letter.is_some_and(|letter| letter.is_whitespace()) && solid.any();
    let first = B::FIRST << if padded(letters.first()) { solid.lowest() } else { 0 };
    let last = if padded(letters.last()) { B::FIRST << solid.after_highest() } else { window.end() };
    match term.kind {
        Kind::Fuzzy | Kind::Exact => window.gaps(),
        Kind::Unbroken => breaks << letters.len() & breaks,
        Kind::Word => (separators << 1 | B::FIRST) << letters.len() & (separators | window.end()),
        Kind::Prefix => first << letters.len(),
        Kind::Suffix => last,
        Kind::Equal => first << letters.len() & last,
    }
}

/// What pricing needs to know of a line, whatever the term.
#[derive(Clone, Copy)]
pub struct Survey<B> {
    breaks: B,
    /// The same as [`Shape::of`].
    shape: Shape,
}

impl<B: Bits> Survey<B> {
    #[inline(always)]
    pub fn of<V: Vector>(window: &Window<V, B>) -> Self {
        let len = window.end().lowest();
        let slashes = window.find(Key::exact(b'/')) & B::below(len.saturating_sub(1));
        let name = slashes.after_highest();
        let parent = (slashes & B::below(name.saturating_sub(1))).after_highest();
        let after_dot = window.find(Key::exact(b'.')).after_highest();
        let stem_end = if after_dot > name + 1 { after_dot - 1 } else { len };
        Self { breaks: window.words().breaks, shape: Shape { parent, name, stem_end } }
    }

    /// The least that it costs `term` to end at one of `ends`, on top of `base`.
    #[inline(always)]
    fn ending(&self, base: Cost, ends: B, term: &Term, places: &Places) -> Cost {
        let (at_break, in_name) = (ends & self.breaks, !B::below(self.shape.name));
        let outside_name = if term.last { places.outside_name } else { 0 };
        let offer = |ends: B, cost: Cost| if ends.any() { base + cost } else { Cost::MAX };
        offer(at_break & in_name, 0)
            .min(offer(at_break, outside_name))
            .min(offer(ends & in_name, places.end_one_letter_short))
            .min(offer(ends, places.end_one_letter_short + outside_name))
    }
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

    /// Looks closer at a match, and returns a cost that its price cannot be below.
    #[inline(always)]
    pub fn study<V: Vector>(
        &mut self,
        term: &Term,
        window: &Window<V, B>,
        survey: &Survey<B>,
        places: &Places,
    ) -> Cost {
        let (keys, breaks) = (term.needle.keys.as_slice(), survey.breaks);
        let finds = window.finds(keys);
        if self.in_order && keys.len() > 1 {
            self.abbreviation_floor =
                survey.ending(floors::ABBREVIATION, finds.abbreviated(breaks), term, places);
        }
        if self.literal.any() {
            let from_word_start = self.literal & breaks << keys.len();
            let anywhere = survey.ending(places.start_one_letter_in, self.literal, term, places);
            return self.abbreviation_floor.min(anywhere).min(survey.ending(0, from_word_start, term, places));
        }
        let mut floor = self.abbreviation_floor;
        if self.in_order {
            let in_name = term.last && finds.in_order(!B::below(survey.shape.name)).0.any();
            let follows_words = finds.by_words(breaks).any();
            floor = floor.min(self.scatter.insert(Scatter { in_name, follows_words }).floor(term.last, places));
        } else if self.spare_letter {
            floor = floors::SPARE_LETTER;
        }
        if self.near.any() {
            // The cheapest alignment may end anywhere near, so only the file name's reach is certain.
            let reaches_name = floors::may_reach(self.near.after_highest(), survey.shape.name);
            floor = floor.min(
                floors::near(self.fewest_edits) + if term.last && !reaches_name { places.outside_name } else { 0 },
            );
        }
        floor
    }

    /// For a match that has been studied.
    #[inline(always)]
    pub fn explain(&self, survey: &Survey<B>, clues: &mut Clues) {
        clues.clear();
        self.literal.push_places(&mut clues.literal);
        self.near.push_places(&mut clues.near);
        (clues.in_order, clues.spare_letter, clues.shape) = (self.in_order, self.spare_letter, survey.shape);
        (clues.abbreviation_floor, clues.scatter) = (self.abbreviation_floor, self.scatter);
    }
}
