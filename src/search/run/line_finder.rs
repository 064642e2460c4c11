//! Finds some given lines in a list, and reads few of the others to do so.

use std::ops::Range;

use foldhash::HashMap;
use rayon::prelude::*;

use crate::asearch::set_bits;
use crate::search::query::LineKeys;
use crate::simd::{CHUNK, Chunk};
use crate::store::{Block, Cursor, GROUP, Snapshot};
use crate::text::mask::line_mask;

/// The prefix that a group of lines shares is looked up by a multiple of this many bytes.
const PREFIX_STEP: usize = size_of::<u64>();
const BLOCKS_WORTH_A_THREAD: usize = 16;
const GOLDEN_RATIO: u64 = 0x9e37_79b9_7f4a_7c15;

/// `T` is what comes with each line that is wanted.
#[derive(Default)]
pub struct LineFinder<T> {
    wanted: HashMap<Vec<u8>, T>,
    keys: LineKeys,
    /// None where a key is only a part of its line, of which the line's start, mask and length say nothing.
    filters: Option<Filters>,
}

/// What the wanted lines look like from outside.
struct Filters {
    prefixes: BloomFilter,
    summaries: BloomFilter,
}

impl<T: Copy + Send + Sync> LineFinder<T> {
    /// `wanted` goes by what `keys` makes of a line.
    pub fn new(wanted: HashMap<Vec<u8>, T>, keys: LineKeys) -> Self {
        let filters = keys.is_whole_line().then(|| {
            let (mut prefixes, mut summaries) = (BloomFilter::new(wanted.len()), BloomFilter::new(2 * wanted.len()));
            for line in wanted.keys() {
                let (mut start, len) = ([0; CHUNK], line.len().min(CHUNK));
                start[..len].copy_from_slice(&line[..len]);
                prefix_hashes(&start)[..=len / PREFIX_STEP].iter().for_each(|&hash| prefixes.insert(hash));
                summaries.insert(summary_hash(line_mask(line), line.len()));
            }
            Filters { prefixes, summaries }
        });
        Self { wanted, keys, filters }
    }

    pub fn is_empty(&self) -> bool {
        self.wanted.is_empty()
    }

    pub fn remove(&mut self, line: &[u8]) {
        self.wanted.remove(self.keys.of(line));
    }

    /// The wanted lines at `indices`, which must not be empty, in rising order of index.
    pub fn find(&self, lines: &Snapshot, indices: Range<usize>) -> Vec<(u32, T)> {
        let blocks = lines.block_of(indices.start)..lines.block_of(indices.end - 1) + 1;
        let found_in = |position| self.find_in(lines.block(position), &indices);
        blocks.into_par_iter().with_min_len(BLOCKS_WORTH_A_THREAD).flat_map_iter(found_in).collect()
    }

    fn find_in(&self, (block, first): (&Block, usize), indices: &Range<usize>) -> Vec<(u32, T)> {
        let mut buffer = Vec::new();
        let mut cursor = Cursor::new(block, &mut buffer);
        let mut keys = self.keys.clone();
        let possible = self.filters.as_ref().map_or_else(|| (0..block.len()).collect(), |filters| filters.admit(block));
        let found = |at: usize| Some(((first + at) as u32, *self.wanted.get(keys.of(cursor.read(at).bytes()))?));
        possible.into_iter().filter(|at| indices.contains(&(first + at))).filter_map(found).collect()
    }
}

impl Filters {
    /// The numbers of the lines in `block` that may be wanted.
    fn admit(&self, block: &Block) -> Vec<usize> {
        let has_wanted_prefix = |group: usize| {
            // Every line has the empty prefix.
            let (start, len) = block.shared_prefix(group).unwrap_or((&[0; CHUNK], 0));
            self.prefixes.may_contain(prefix_hashes(start)[len / PREFIX_STEP])
        };
        let with_wanted_summaries = |group: usize| {
            let summaries = block.summaries_of(group).enumerate();
            summaries.fold(0, |bits, (member, (mask, len))| {
                let may_be_wanted = len.is_none() | self.summaries.may_contain(summary_hash(mask, len.unwrap_or(0)));
                bits | u32::from(may_be_wanted) << member
            })
        };
        // No branch or address in this loop depends on the text, so the processor fetches many prefixes at a time.
        let is_possible: Vec<bool> = (0..block.group_count()).map(has_wanted_prefix).collect();
        let groups = (0..block.group_count()).filter(|&group| is_possible[group]);
        groups.flat_map(|group| set_bits(with_wanted_summaries(group)).map(move |at| group * GROUP + at)).collect()
    }
}

/// A hash for each number of steps, from none on.
#[inline]
fn prefix_hashes(bytes: &Chunk) -> [u64; CHUNK / PREFIX_STEP + 1] {
    let mut hashes = [0_u64; _];
    for (at, &step) in bytes.as_chunks().0.iter().enumerate() {
        hashes[at + 1] = (hashes[at].rotate_left(29) ^ u64::from_le_bytes(step)).wrapping_mul(GOLDEN_RATIO);
    }
    hashes
}

#[inline]
fn summary_hash(mask: u32, len: usize) -> u64 {
    ((len as u64) << 32 | u64::from(mask)).wrapping_mul(GOLDEN_RATIO)
}

/// One bit for each hash. The number of its words is a power of two.
struct BloomFilter(Vec<u64>);

impl BloomFilter {
    fn new(least_words: usize) -> Self {
        Self(vec![0; least_words.next_power_of_two()])
    }

    fn insert(&mut self, hash: u64) {
        let (word, bit) = self.place(hash);
        self.0[word] |= bit;
    }

    #[inline]
    fn may_contain(&self, hash: u64) -> bool {
        let (word, bit) = self.place(hash);
        self.0[word] & bit != 0
    }

    /// The high bits of a product are the best mixed: the top six choose the bit, and those below them the word.
    #[inline]
    fn place(&self, hash: u64) -> (usize, u64) {
        ((hash >> 40) as usize & (self.0.len() - 1), 1 << (hash >> 58))
    }
}
