//! Runs the automata of [`Scan`] along one line of any length.
//!
//! The line is taken 64 positions at a time, and an automaton runs from start to end on each such chunk. Whatever an
//! operation carries out of a chunk is written down, and the same operation takes it in at the next chunk.

use std::cell::Cell;

use super::positions::TOP_BIT;
use super::{MAX_SCAN_EDITS, NeedleByte, Scan, WordEdges, set_bits};
use crate::cancel::Cancel;
use crate::simd::{CHUNK, Chunk, Vector};

/// The byte that stands for a letter without case, in a line that is written as its letters' classes.
pub const CASELESS: u8 = 0x80;

/// The most operations that carry, for each letter of a pattern: enough for every automaton of a term.
const CARRIES_PER_LETTER: usize = 10 * (MAX_SCAN_EDITS + 1);

/// A line with a byte for each letter, in memory that is reused.
#[derive(Default)]
pub struct LongLine {
    chunks: Vec<Chunk>,
    len: usize,
    /// The word edges of each chunk.
    words: Vec<WordEdges<u64>>,
    /// For each letter of the pattern, its positions in the current chunk.
    letters: Vec<u64>,
    carries: Vec<Cell<u8>>,
}

impl LongLine {
    /// The bytes of a line of `len` letters, for the caller to fill.
    #[inline(always)]
    pub fn bytes(&mut self, len: usize) -> &mut [u8] {
        self.len = len;
        self.chunks.resize(len / CHUNK + 1, [0; _]);
        &mut self.chunks.as_flattened_mut()[..len]
    }

    /// Finds the words. Each byte must be of the same class as the letter that it stands for.
    #[inline(always)]
    pub fn find_words(&mut self, vector: impl Vector) {
        let carries = [const { Cell::new(0) }; 4];
        self.words.clear();
        for (number, chunk) in self.chunks.iter().enumerate() {
            let scan = LongScan::new(number, self.len, &[], &carries);
            let classes = [
                vector.between(chunk, b'a', b'z') & scan.bytes,
                vector.between(chunk, b'A', b'Z') & scan.bytes,
                vector.between(chunk, b'0', b'9') & scan.bytes,
                vector.equal(chunk, 0, CASELESS) & scan.bytes,
            ];
            self.words.push(scan.word_edges(scan.bytes, classes));
        }
    }

    /// Calls `visit` for each chunk in turn. It must run the same automata each time.
    #[inline(always)]
    pub fn scan(
        &mut self,
        vector: impl Vector,
        pattern: &[NeedleByte],
        cancel: Cancel,
        mut visit: impl FnMut(&LongScan),
    ) {
        self.carries.clear();
        self.carries.resize((pattern.len() + 1) * CARRIES_PER_LETTER, Cell::new(0));
        self.letters.resize(pattern.len(), 0);
        for (number, (chunk, &words)) in
            self.chunks.iter().zip(&self.words).enumerate().take_while(|_| !cancel.is_set())
        {
            for (found, letter) in self.letters.iter_mut().zip(pattern) {
                *found = letter.find(vector, chunk);
            }
            visit(&LongScan { words, ..LongScan::new(number, self.len, &self.letters, &self.carries) });
        }
    }
}

/// One chunk of a [`LongLine`].
pub struct LongScan<'a> {
    pub words: WordEdges<u64>,
    /// The position in the line at which the chunk starts.
    offset: usize,
    bytes: u64,
    gaps: u64,
    is_whole_line: bool,
    letters: &'a [u64],
    /// One for each operation, in the order in which they are made.
    carries: &'a [Cell<u8>],
    operations: Cell<usize>,
}

impl<'a> LongScan<'a> {
    #[inline(always)]
    fn new(number: usize, len: usize, letters: &'a [u64], carries: &'a [Cell<u8>]) -> Self {
        let offset = number * CHUNK;
        let below = |end: usize| !u64::MAX.unbounded_shl((end - offset).min(CHUNK) as u32);
        Self {
            words: WordEdges::default(),
            offset,
            bytes: below(len),
            gaps: below(len + 1),
            is_whole_line: len < CHUNK,
            letters,
            carries,
            operations: Cell::new(0),
        }
    }

    /// The positions of `set` in the whole line, lowest first.
    #[inline(always)]
    pub fn positions(&self, set: u64) -> impl Iterator<Item = usize> {
        set_bits(set).map(|bit| self.offset + bit)
    }

    #[inline(always)]
    fn carry(&self) -> &Cell<u8> {
        &self.carries[self.operations.replace(self.operations.get() + 1)]
    }
}

impl Scan for LongScan<'_> {
    type Set = u64;

    #[inline(always)]
    fn pattern_len(&self) -> usize {
        self.letters.len()
    }

    #[inline(always)]
    fn letter(&self, at: usize) -> u64 {
        self.letters[at] & self.bytes
    }

    #[inline(always)]
    fn gaps(&self) -> u64 {
        self.gaps
    }

    #[inline(always)]
    fn next(&self, set: u64) -> u64 {
        set << 1 | u64::from(self.carry().replace((set >> TOP_BIT) as u8))
    }

    #[inline(always)]
    fn slide(&self, set: u64, free: u64) -> u64 {
        let carry = self.carry();
        let set = set | u64::from(carry.get());
        let reached = set | (set & free).wrapping_add(free) ^ free;
        carry.set(((reached & free) >> TOP_BIT) as u8);
        reached
    }

    #[inline(always)]
    fn onwards(&self, set: u64) -> u64 {
        self.slide(set, u64::MAX)
    }

    /// In a longer line, stopping would put the carries out of step.
    #[inline(always)]
    fn is_dead(&self, set: u64) -> bool {
        self.is_whole_line && set == 0
    }
}
