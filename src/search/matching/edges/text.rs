//! The edges of some groups as one text, and the operations that automata are made of.
//!
//! As in [`crate::asearch::Scan`], a set has a bit for each position. The text is cut into eight parts, one for each
//! lane, and a [`Column`] holds 64 positions of each.
//!
//! A match may start in one line's edge and go on in that of a later line, which shares the start. Following each fork
//! to its own line would cost as much as rebuilding the lines. So a match that reaches any fork goes on at the start of
//! *every* later edge of the group, which is one addition, and seldom finds a match that no line has.

use crate::asearch::{MAX_SCAN_EDITS, NeedleByte};
use crate::simd::{CHUNK, Chunk, Lanes, Vector};
use crate::store::{Block, ForkIndex};

const PARTS: usize = 8;
/// The sets that an automaton's state may take.
pub const ROWS: usize = MAX_SCAN_EDITS + 1;
const TOP_BIT: u32 = u64::BITS - 1;

type Set = [u64; PARTS];

#[derive(Clone, Copy)]
#[repr(align(64))]
pub struct Column {
    chunks: [Chunk; PARTS],
    /// Where an edge starts or ends. A word may or may not start there.
    pub starts: Set,
    pub forks: Set,
    /// Also the separators that may lead to one.
    pub before_forks: Set,
    /// All but the starts of groups.
    in_group: Set,
    pub separators: Set,
    /// Where a word may start or end.
    pub breaks: Set,
    /// Where the last two letters are that were looked for: see [`EdgeText::find`].
    pub letters: [Set; 2],
    rows: [Set; ROWS],
}

impl Column {
    const EMPTY: Self = Self {
        chunks: [[0; _]; _],
        starts: [0; _],
        forks: [0; _],
        before_forks: [0; _],
        in_group: [0; _],
        separators: [0; _],
        breaks: [0; _],
        letters: [[0; _]; _],
        rows: [[0; _]; _],
    };
}

/// Some lanes of a column.
#[derive(Clone, Copy)]
pub struct Part<'a, V> {
    vector: V,
    first: usize,
    pub column: &'a Column,
}

impl<V: Vector> Part<'_, V> {
    #[inline(always)]
    pub fn get(self, set: &Set) -> V::Lanes {
        self.vector.lanes(&set[self.first..])
    }

    #[inline(always)]
    pub fn row(self, row: usize) -> V::Lanes {
        self.get(&self.column.rows[row % ROWS])
    }

    /// The starts of the edges that follow any of `forks` in its group.
    #[inline(always)]
    pub fn resume(self, forks: V::Lanes, carry: &mut V::Lanes) -> V::Lanes {
        slide(forks, self.get(&self.column.in_group), carry) & self.get(&self.column.starts)
    }
}

/// Every position, or none.
#[inline(always)]
pub fn all_if<V: Vector>(vector: V, is_full: bool) -> V::Lanes {
    vector.lanes(&[if is_full { u64::MAX } else { 0 }; PARTS])
}

/// Each position moved on by one. `before` is the same set in the column before.
#[inline(always)]
pub fn next<L: Lanes>(set: L, before: &mut L) -> L {
    set.shift_left(1) | std::mem::replace(before, set).shift_right(TOP_BIT)
}

/// Adds the positions that are reached by passing over `free` bytes: see [`crate::asearch::PositionSet::slide`].
#[inline(always)]
pub fn slide<L: Lanes>(set: L, free: L, carry: &mut L) -> L {
    let set = set | *carry;
    let reached = set | ((set & free).plus(free) ^ free);
    *carry = (reached & free).shift_right(TOP_BIT);
    reached
}

/// One step of an automaton.
pub trait Step<V: Vector> {
    /// What becomes of a `row`. It may draw on the row `below`, before and after this step. `carries` are its own, to
    /// take from one column to the next.
    fn take(&self, part: Part<V>, row: V::Lanes, below: Option<[V::Lanes; 2]>, carries: &mut [V::Lanes; 5])
    -> V::Lanes;
}

/// Its memory is reused.
#[derive(Default)]
pub struct EdgeText {
    /// Only as many are in use as there are `sources`.
    columns: Vec<Column>,
    /// The numbers of each column's chunks in the block.
    sources: Vec<[u32; PARTS]>,
    /// That of the block's [`Block::line_kinds`].
    pub has_plain_paths: bool,
}

impl EdgeText {
    /// Takes the edges of `groups`, which rise and have `len` bytes, and finds their words.
    #[inline(always)]
    pub fn load<V: Vector>(&mut self, vector: V, block: &Block, index: &ForkIndex, groups: &[usize], len: usize) {
        self.divide(vector, block, index, groups, len);
        self.has_plain_paths = block.line_kinds().has_plain_paths;
        let chunks = block.chunks();
        let (starts, forks) = (&index.starts[..chunks.len()], &index.forks[..chunks.len()]);
        for (column, sources) in self.columns.iter_mut().zip(&self.sources) {
            for (part, &source) in sources.iter().enumerate() {
                let chunk = chunks[source as usize];
                column.chunks[part] = chunk;
                column.starts[part] = starts[source as usize];
                column.forks[part] = forks[source as usize];
                column.rows[0][part] = vector.between(&chunk, b'a', b'z');
                column.rows[1][part] = vector.between(&chunk, b'A', b'Z');
                column.rows[2][part] = vector.between(&chunk, b'0', b'9');
            }
        }
        let all = all_if(vector, true);
        for first in (0..PARTS).step_by(V::Lanes::COUNT) {
            let mut before = [all.none(); 3];
            for column in &mut self.columns[..self.sources.len()] {
                let part = Part { vector, first, column };
                let [lower, upper, digits] = [part.row(0), part.row(1), part.row(2)];
                let inside_words = next(lower | upper, &mut before[0]) & lower
                    | next(upper, &mut before[1]) & upper
                    | next(digits, &mut before[2]) & digits;
                let breaks = (inside_words ^ all) | part.get(&column.starts);
                let separators = (lower | upper | digits) ^ all;
                // Looking one byte ahead is cheap. A separator before another, or at a chunk's end, counts anyway.
                let forks = part.get(&column.forks);
                let may_lead_on = (forks | separators).shift_right(1) | all.shift_left(TOP_BIT);
                (forks | separators & may_lead_on).store(&mut column.before_forks[first..]);
                breaks.store(&mut column.breaks[first..]);
                separators.store(&mut column.separators[first..]);
            }
        }
    }

    /// Deals the chunks of `groups` out to the parts, about equally. No match crosses the start of a group, so a part
    /// may start at any.
    #[inline(always)]
    fn divide(&mut self, vector: impl Vector, block: &Block, index: &ForkIndex, groups: &[usize], total: usize) {
        let padding = block.chunks().len() as u32 - 1;
        let mut lens = [0; PARTS];
        let mut dealt = 0;
        let mut part = 0;
        self.sources.clear();
        for &group in groups {
            let span = block.group_span(group);
            while part + 1 < PARTS && (2 * dealt + span.len()) * PARTS > 2 * total * (part + 1) {
                part += 1;
            }
            dealt += span.len();
            let chunks = span.start / CHUNK..span.end / CHUNK + 1;
            let len = &mut lens[part];
            let first = *len - usize::from(*len > 0 && self.sources[*len - 1][part] as usize == chunks.start);
            *len = first + chunks.len();
            if self.sources.len() < *len {
                self.columns.resize(self.columns.len().max(*len), Column::EMPTY);
                self.columns[self.sources.len()..*len].iter_mut().for_each(|column| column.in_group = [u64::MAX; _]);
                self.sources.resize(*len, [padding; _]);
            }
            for (sources, chunk) in self.sources[first..*len].iter_mut().zip(chunks) {
                sources[part] = chunk as u32;
                vector.prefetch(&block.chunks()[chunk], 0);
            }
            vector.prefetch(&index.starts[span.end / CHUNK], 0);
            vector.prefetch(&index.forks[span.end / CHUNK], 0);
            self.columns[first].in_group[part] &= !(1 << (span.start % CHUNK));
        }
    }

    /// Looks for letter number `at`. Its set is `letters[at % 2]`, so that of the letter before stays.
    #[inline(always)]
    pub fn find(&mut self, vector: impl Vector, at: usize, letter: NeedleByte) {
        for column in &mut self.columns[..self.sources.len()] {
            for (found, chunk) in column.letters[at % 2].iter_mut().zip(&column.chunks) {
                *found = letter.find(vector, chunk);
            }
        }
    }

    /// Sets a row.
    #[inline(always)]
    pub fn fill<V: Vector>(&mut self, vector: V, row: usize, positions: impl Fn(Part<V>) -> V::Lanes) {
        for column in &mut self.columns[..self.sources.len()] {
            for first in (0..PARTS).step_by(V::Lanes::COUNT) {
                positions(Part { vector, first, column }).store(&mut column.rows[row % ROWS][first..]);
            }
        }
    }

    /// Takes a step in the rows from `lowest` to `last`, each of which holds the one below. Returns the lowest that has
    /// any position left.
    #[inline(always)]
    pub fn advance<V: Vector>(&mut self, vector: V, lowest: usize, last: usize, step: impl Step<V>) -> Option<usize> {
        let left = match last - lowest {
            0 => self.advance_rows::<V, 1>(vector, lowest, step),
            1 => self.advance_rows::<V, 2>(vector, lowest, step),
            2 => self.advance_rows::<V, 3>(vector, lowest, step),
            _ => self.advance_rows::<V, ROWS>(vector, lowest, step),
        };
        (left != 0).then(|| lowest + left.trailing_zeros() as usize)
    }

    /// Returns a bit for each of the rows that has any position left.
    #[inline(always)]
    fn advance_rows<V: Vector, const N: usize>(&mut self, vector: V, lowest: usize, step: impl Step<V>) -> u32 {
        let none = all_if(vector, false);
        let mut any = [none; N];
        for first in (0..PARTS).step_by(V::Lanes::COUNT) {
            let mut carries = [[none; 5]; N];
            for column in &mut self.columns[..self.sources.len()] {
                let part = Part { vector, first, column };
                let mut rows = [none; N];
                let mut below = None;
                for at in 0..N {
                    let before = part.row(lowest + at);
                    rows[at] = step.take(part, before, below, &mut carries[at]);
                    any[at] = any[at] | rows[at];
                    below = Some([before, rows[at]]);
                }
                for (at, row) in rows.into_iter().enumerate() {
                    row.store(&mut column.rows[(lowest + at) % ROWS][first..]);
                }
            }
        }
        let mut left = 0;
        for (at, any) in any.into_iter().enumerate() {
            left |= u32::from(any.occupied() != 0) << at;
        }
        left
    }

    /// Adds a row to a set that has a word for each chunk of the block.
    #[inline(always)]
    pub fn collect(&self, set: &mut [u64], row: usize) {
        for (column, sources) in self.columns.iter().zip(&self.sources) {
            for (word, &source) in column.rows[row % ROWS].iter().zip(sources) {
                set[source as usize] |= word;
            }
        }
    }
}
