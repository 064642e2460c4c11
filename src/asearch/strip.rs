//! The automata of [`super::Bundle`] for one line of any length, a stretch of 64 places at a time.

use std::mem::replace;

use super::{Key, MAX_SCAN_EDITS, members};
use crate::vector::{CHUNK, Chunk, Vector};

/// In place of a letter that has no case, where a byte stands for each letter's class.
pub const CASELESS: u8 = 0x80;

#[derive(Clone, Copy, Default)]
struct Stretch {
    /// The gaps that have a letter after them.
    letters: u64,
    gaps: u64,
    breaks: u64,
    separators: u64,
}

/// Where a near match may start and end.
#[derive(Clone, Copy)]
pub enum Edges {
    Anywhere,
    OfWords,
}

impl Edges {
    #[inline(always)]
    fn of(self, stretch: &Stretch) -> u64 {
        match self {
            Self::Anywhere => stretch.gaps,
            Self::OfWords => stretch.breaks,
        }
    }
}

/// Moves places on by one, from a stretch into the next.
#[derive(Clone, Copy, Default)]
struct Next(u64);

impl Next {
    #[inline(always)]
    fn of(&mut self, places: u64) -> u64 {
        places << 1 | replace(&mut self.0, places >> 63)
    }
}

/// Adds the places that are reached by passing over `free` letters, from a stretch into the next.
#[derive(Clone, Copy, Default)]
struct Slide(u64);

impl Slide {
    #[inline(always)]
    fn of(&mut self, places: u64, free: u64) -> u64 {
        let places = places | self.0;
        let reached = places | (places & free).wrapping_add(free) ^ free;
        self.0 = (reached & free) >> 63;
        reached
    }
}

type Carries = ([Next; 2], [Slide; 2]);

/// The sets that an automaton holds for a stretch. The first is where matches end.
type Sets = [u64; 3];

/// The rows of [`Strip::near`] for a stretch, now and a letter earlier, and that letter's places.
#[derive(Clone, Copy, Default)]
struct Rows {
    now: [u64; MAX_SCAN_EDITS + 1],
    earlier: [u64; MAX_SCAN_EDITS],
    earlier_found: u64,
}

/// A line with a byte for each letter, in memory that is reused.
#[derive(Default)]
pub struct Strip {
    chunks: Vec<Chunk>,
    stretches: Vec<Stretch>,
    sets: Vec<Sets>,
    rows: Vec<Rows>,
}

impl Strip {
    /// The bytes of a line of `len` letters, for the caller to fill.
    #[inline(always)]
    pub fn bytes(&mut self, len: usize) -> &mut [u8] {
        self.chunks.resize(len / CHUNK + 1, [0; _]);
        &mut self.chunks.as_flattened_mut()[..len]
    }

    /// Finds the words of the `len` letters, from bytes of their classes.
    #[inline(always)]
    pub fn find_words(&mut self, vector: impl Vector, len: usize) {
        let mut next = [Next::default(); 4];
        self.stretches.clear();
        for (chunk, first) in self.chunks.iter().zip((0..).step_by(CHUNK)) {
            let below = |end: usize| !u64::MAX.unbounded_shl((end - first).min(CHUNK) as u32);
            let (letters, gaps) = (below(len), below(len + 1));
            let (lower, upper) =
                (vector.between(chunk, b'a', b'z') & letters, vector.between(chunk, b'A', b'Z') & letters);
            let (digits, caseless) =
                (vector.between(chunk, b'0', b'9') & letters, vector.equal(chunk, 0, CASELESS) & letters);
            let joined = next[0].of(lower | upper) & lower
                | next[1].of(upper) & upper
                | next[2].of(digits) & digits
                | next[3].of(caseless) & caseless;
            let separators = letters & !(lower | upper | digits | caseless);
            self.stretches.push(Stretch { letters, gaps, breaks: gaps & !joined, separators });
        }
    }

    /// Takes the sets from `start` through a `step` for each key. Returns whether any match is left.
    #[inline(always)]
    fn run(
        &mut self,
        vector: impl Vector,
        keys: &[Key],
        start: impl Fn(&Stretch) -> Sets,
        step: impl Fn(Sets, u64, &Stretch, &mut Carries) -> Sets,
    ) -> bool {
        self.sets.clear();
        self.sets.extend(self.stretches.iter().map(start));
        let mut ends = 0;
        for key in keys {
            let (mut carries, mut alive) = (Carries::default(), 0);
            ends = 0;
            for ((sets, stretch), chunk) in self.sets.iter_mut().zip(&self.stretches).zip(&self.chunks) {
                *sets = step(*sets, key.find(vector, chunk) & stretch.letters, stretch, &mut carries);
                (ends, alive) = (ends | sets[0], alive | sets[0] | sets[1] | sets[2]);
            }
            if alive == 0 {
                break;
            }
        }
        ends != 0
    }

    /// Whether the letters are in order. [`Self::literal_ends`] then tells where they are side by side.
    #[inline(always)]
    pub fn in_order(&mut self, vector: impl Vector, keys: &[Key]) -> bool {
        let step = |[reached, adjacent, _]: Sets, found, _: &Stretch, (next, slide): &mut Carries| {
            [slide[0].of(next[0].of(reached & found), u64::MAX), next[1].of(adjacent & found), 0]
        };
        self.run(vector, keys, |stretch| [stretch.gaps, stretch.gaps, 0], step)
    }

    #[inline(always)]
    pub fn literal_ends(&self) -> impl Iterator<Item = usize> {
        places(self.sets.iter().map(|sets| sets[1]))
    }

    #[inline(always)]
    pub fn in_order_but_one(&mut self, vector: impl Vector, keys: &[Key]) -> bool {
        let step = |[but_one, all, _]: Sets, found, _: &Stretch, (next, slide): &mut Carries| {
            [
                slide[0].of(next[0].of(but_one & found), u64::MAX) | all,
                slide[1].of(next[1].of(all & found), u64::MAX),
                0,
            ]
        };
        self.run(vector, keys, |stretch| [stretch.gaps, stretch.gaps, 0], step)
    }

    /// Whether the letters are two runs or more, each from the start of a word.
    #[inline(always)]
    pub fn abbreviated(&mut self, vector: impl Vector, keys: &[Key]) -> bool {
        let step = |[_, first_run, later_run]: Sets, found, stretch: &Stretch, (next, slide): &mut Carries| {
            let (first_run, ends) = (next[0].of(first_run & found), next[1].of(later_run & found));
            // A later run starts after the lowest place, which may be in an earlier stretch.
            let before = slide[0].0;
            [ends, first_run, ends | (slide[0].of(first_run | ends, u64::MAX) << 1 | before) & stretch.breaks]
        };
        self.run(vector, keys, |stretch| [0, stretch.breaks, 0], step)
    }

    /// Whether the letters are in order and enter no word in its middle, after the first.
    #[inline(always)]
    pub fn by_words(&mut self, vector: impl Vector, keys: &[Key]) -> bool {
        let step = |[reached, ..]: Sets, found, stretch: &Stretch, (next, slide): &mut Carries| {
            let ends = next[0].of(reached & found);
            [slide[0].of(ends, stretch.gaps & !stretch.breaks) | slide[1].of(ends, u64::MAX) & stretch.breaks, 0, 0]
        };
        self.run(vector, keys, |stretch| [stretch.gaps, 0, 0], step)
    }

    /// The same, passing over no whole word.
    #[inline(always)]
    pub fn by_neighbouring_words(&mut self, vector: impl Vector, keys: &[Key]) -> bool {
        let step = |[reached, ..]: Sets, found, stretch: &Stretch, (next, slide): &mut Carries| {
            [slide[0].of(next[0].of(reached & found), stretch.gaps & !stretch.breaks | stretch.separators), 0, 0]
        };
        self.run(vector, keys, |stretch| [stretch.gaps, 0, 0], step)
    }

    /// Whether a match that starts at one of the `edges` has at most `edits`. Separators are passed over.
    #[inline(always)]
    pub fn near(&mut self, vector: impl Vector, keys: &[Key], edits: usize, swaps: bool, edges: Edges) -> bool {
        match edits {
            0 => self.near_in_rows::<1>(vector, keys, swaps, edges),
            1 => self.near_in_rows::<2>(vector, keys, swaps, edges),
            2 => self.near_in_rows::<3>(vector, keys, swaps, edges),
            _ => self.near_in_rows::<4>(vector, keys, swaps, edges),
        }
    }

    /// Those of the `edges` at which the matches end that [`Self::near`] has just found.
    #[inline(always)]
    pub fn near_ends(&self, edits: usize, edges: Edges) -> impl Iterator<Item = usize> {
        places(self.rows.iter().zip(&self.stretches).map(move |(rows, stretch)| rows.now[edits] & edges.of(stretch)))
    }

    #[inline(always)]
    fn near_in_rows<const ROWS: usize>(
        &mut self,
        vector: impl Vector,
        keys: &[Key],
        swaps: bool,
        edges: Edges,
    ) -> bool {
        let mut carries = [Carries::default(); ROWS];
        self.rows.clear();
        for stretch in &self.stretches {
            let (mut rows, mut reached) = (Rows::default(), edges.of(stretch));
            for (row, (next, slide)) in rows.now.iter_mut().zip(&mut carries) {
                *row = slide[0].of(reached, stretch.separators);
                reached = *row | next[0].of(*row);
            }
            self.rows.push(rows);
        }
        for key in keys {
            let (mut carries, mut alive) = ([Carries::default(); ROWS], 0);
            for ((rows, stretch), chunk) in self.rows.iter_mut().zip(&self.stretches).zip(&self.chunks) {
                let (found, free, before) = (key.find(vector, chunk) & stretch.letters, stretch.separators, rows.now);
                for (edits, (next, slide)) in carries.iter_mut().enumerate() {
                    let (mut consumed, mut unconsumed) = (before[edits] & found, 0);
                    if let Some(fewer) = edits.checked_sub(1) {
                        let half_swapped = next[1].of(replace(&mut rows.earlier[fewer], before[fewer]) & found);
                        consumed |=
                            before[fewer] | rows.now[fewer] | slide[1].of(half_swapped, free) & rows.earlier_found;
                        unconsumed = before[fewer];
                    }
                    rows.now[edits] = slide[0].of(next[0].of(consumed) | unconsumed, free);
                }
                rows.earlier_found = if swaps { found } else { 0 };
                alive |= rows.now[ROWS - 1] & stretch.gaps;
            }
            if alive == 0 {
                return false;
            }
        }
        true
    }
}

#[inline(always)]
fn places(words: impl Iterator<Item = u64>) -> impl Iterator<Item = usize> {
    words.enumerate().flat_map(|(word, places)| members(places).map(move |place| CHUNK * word + place))
}
