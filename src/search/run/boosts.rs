//! How far a line rises in the order because it was picked before, or because its word list says that it is common.

use std::ops::{Range, RangeInclusive};

use foldhash::HashMap;
use rayon::prelude::*;

use crate::search::query::{Cost, LineKeys};
use crate::search::scoring::MAX_BONUS;
use crate::store::{Block, Cursor, Snapshot};
use crate::text::mask::line_mask;

/// Less than one typo or an unfinished word costs, so that a clearly better match stays ahead.
const MAX_BOOST: Cost = 11;
const MIN_BOOST: Cost = 5;

/// So many of the heaviest lines are looked for first.
const HEAVIEST: usize = 512;

/// A remembered line of the list.
#[derive(Clone, Copy)]
pub struct Boost {
    pub index: u32,
    pub boost: Cost,
    pub weight: f64,
}

/// The boosts of some lines, by index.
#[derive(Clone, Copy)]
pub struct LineBoosts<'a> {
    /// In rising order of index.
    remembered: &'a [Boost],
    /// For the whole list, the commonest first.
    counts: Option<&'a [u64]>,
}

impl<'a> LineBoosts<'a> {
    pub fn new(remembered: &'a [Boost], counts: Option<&'a [u64]>) -> Self {
        Self { remembered, counts }
    }

    pub fn has_counts(self) -> bool {
        self.counts.is_some()
    }

    /// The same for the lines at `indices` alone, which is quicker to ask.
    pub fn within(self, indices: Range<usize>) -> Self {
        let before = |index: usize| self.remembered.partition_point(|boost| (boost.index as usize) < index);
        Self { remembered: &self.remembered[before(indices.start)..before(indices.end)], ..self }
    }

    /// The indices of the remembered lines.
    pub fn remembered(self) -> impl Iterator<Item = u32> {
        self.remembered.iter().map(|boost| boost.index)
    }

    #[inline(always)]
    pub fn of(self, index: u32) -> Cost {
        let found = self.remembered.binary_search_by_key(&index, |boost| boost.index);
        found.map_or(0, |at| self.remembered[at].boost).max(self.by_count(index))
    }

    #[inline(always)]
    pub fn most_within(self, indices: RangeInclusive<u32>) -> Cost {
        let remembered = self.remembered.iter().filter(|boost| indices.contains(&boost.index));
        remembered.fold(self.by_count(*indices.start()), |most, boost| most.max(boost.boost))
    }

    /// Counts span many powers of ten, so it goes by their logarithms.
    #[inline(always)]
    pub fn by_count(self, index: u32) -> Cost {
        let Some(counts @ [most, ..]) = self.counts else { return 0 };
        let count = counts.get(index as usize).copied().unwrap_or(0);
        (f64::from(MAX_BONUS) * (count as f64).ln_1p() / (*most as f64).ln_1p()) as Cost
    }
}

/// The remembered lines, and where they are in a growing list.
#[derive(Default)]
pub struct Boosts {
    all: LineFinder,
    /// Enough for the first page of an empty query, and found at a fraction of the cost.
    heaviest: LineFinder,
    /// The least weight among those.
    least_heavy: f64,
}

impl Boosts {
    /// A line's weight is about the number of recent picks of it.
    pub fn new(weights: impl IntoIterator<Item = (Vec<u8>, f64)>) -> Self {
        Self::by_key(weights, LineKeys::default())
    }

    /// The same where `weights` go by what `keys` makes of a line.
    pub fn by_key(weights: impl IntoIterator<Item = (Vec<u8>, f64)>, keys: LineKeys) -> Self {
        let weights: HashMap<_, _> = weights.into_iter().collect();
        let mut ranked: Vec<f64> = weights.values().copied().collect();
        let least = match ranked.len().checked_sub(HEAVIEST) {
            Some(lighter @ 1..) => *ranked.select_nth_unstable_by(lighter, f64::total_cmp).1,
            _ => f64::INFINITY,
        };
        let heaviest =
            weights.iter().filter(|&(_, &weight)| weight >= least).map(|(line, &weight)| (line.clone(), weight));
        Self {
            heaviest: LineFinder::new(heaviest.collect(), keys.clone()),
            all: LineFinder::new(weights, keys),
            least_heavy: least,
        }
    }

    pub fn is_empty(&self) -> bool {
        self.all.weights.is_empty()
    }

    /// The remembered lines among `lines`, in rising order of index.
    pub fn among(&mut self, lines: &Snapshot) -> &[Boost] {
        self.all.catch_up(lines);
        &self.all.boosts
    }

    /// Like [`Self::among`], but it may give only the heaviest if they are `enough`.
    pub fn heaviest_among(&mut self, lines: &Snapshot, enough: usize) -> &[Boost] {
        if self.heaviest.boosts.len() < enough && self.heaviest.seen > 0 {
            // They were too few last time, so one look for all is likely to be needed, and finds them too.
            self.all.catch_up(lines);
            self.heaviest.copy_from(&self.all, self.least_heavy);
        }
        self.heaviest.catch_up(lines);
        if self.heaviest.boosts.len() >= enough { &self.heaviest.boosts } else { self.among(lines) }
    }

    pub fn forget(&mut self, line: &[u8]) {
        for finder in [&mut self.all, &mut self.heaviest] {
            finder.weights.remove(finder.keys.of(line));
        }
        self.rewind();
    }

    /// Prepares for another list.
    pub fn rewind(&mut self) {
        for finder in [&mut self.all, &mut self.heaviest] {
            finder.boosts.clear();
            finder.seen = 0;
        }
    }
}

/// Finds some given lines in a growing list.
#[derive(Default)]
struct LineFinder {
    weights: HashMap<Vec<u8>, f64>,
    keys: LineKeys,
    /// One bit for each hash of a mask and a length that they have: most lines go unread.
    filter: Vec<u64>,
    boosts: Vec<Boost>,
    seen: usize,
}

impl LineFinder {
    fn new(weights: HashMap<Vec<u8>, f64>, keys: LineKeys) -> Self {
        // A line's mask and length say nothing of a key that is only a part of it.
        let mut filter =
            if keys.is_whole_line() { vec![0; (2 * weights.len()).next_power_of_two()] } else { vec![u64::MAX] };
        for line in weights.keys() {
            let (word, bit) = filter_place(&filter, line_mask(line), line.len());
            filter[word] |= 1 << bit;
        }
        Self { weights, keys, filter, boosts: Vec::new(), seen: 0 }
    }

    /// Looks among the lines that are new since the last call.
    fn catch_up(&mut self, lines: &Snapshot) {
        if self.weights.is_empty() || self.seen == lines.len() {
            return;
        }
        let blocks = (lines.block_of(self.seen)..lines.block_count()).into_par_iter().with_min_len(8);
        let found: Vec<Boost> = blocks.flat_map_iter(|position| self.boosts_in(lines.block(position))).collect();
        self.boosts.extend(found);
        self.seen = lines.len();
    }

    /// Catches up with `wider`, which looks for these lines and those lighter than `least`.
    fn copy_from(&mut self, wider: &Self, least: f64) {
        let new = &wider.boosts[wider.boosts.partition_point(|boost| (boost.index as usize) < self.seen)..];
        self.boosts.extend(new.iter().filter(|boost| boost.weight >= least));
        self.seen = wider.seen;
    }

    fn boosts_in(&self, (block, first): (&Block, usize)) -> Vec<Boost> {
        // Without a branch in this loop, the filter's words are fetched many at a time.
        let mut possible = vec![0; block.len() + 1];
        let mut count = 0;
        for (at, (mask, len)) in block.summaries().enumerate() {
            let (word, bit) = filter_place(&self.filter, mask, len.unwrap_or(0));
            possible[count] = at as u16;
            count += usize::from(len.is_none()) | (self.filter[word] >> bit & 1) as usize;
        }
        let mut buffer = Vec::new();
        let mut cursor = Cursor::new(block, &mut buffer);
        let unseen = possible[..count].iter().map(|&at| usize::from(at)).filter(|at| first + at >= self.seen);
        let mut keys = self.keys.clone();
        let boost = |at: usize| {
            let weight = *self.weights.get(keys.of(cursor.read(at).bytes()))?;
            let boost = (MIN_BOOST + (2.0 * (1.0 + weight).log2()) as Cost).min(MAX_BOOST);
            Some(Boost { index: (first + at) as u32, boost, weight })
        };
        unseen.filter_map(boost).collect()
    }
}

/// The word of `filter`, whose length is a power of two, and the bit in it.
#[inline]
fn filter_place(filter: &[u64], mask: u32, len: usize) -> (usize, u64) {
    const GOLDEN_RATIO: u64 = 0x9e37_79b9_7f4a_7c15;
    let hash = ((len as u64) << 32 | u64::from(mask)).wrapping_mul(GOLDEN_RATIO);
    // The high bits of a product are the best mixed: the top six choose the bit, and those below them the word.
    ((hash >> 40) as usize & (filter.len() - 1), hash >> 58)
}
