//! How far a line rises in the order because it was picked before, or because its word list says that it is common.

use std::ops::{Range, RangeInclusive};

use foldhash::{HashMap, HashMapExt};

use super::line_finder::LineFinder;
use crate::search::query::{Cost, LineKeys};
use crate::search::scoring::MAX_BONUS;
use crate::store::Snapshot;

/// Less than one typo or an unfinished word costs, so that a clearly better match stays ahead.
const MAX_BOOST: Cost = 11;
const MIN_BOOST: Cost = 5;

/// So many of the heaviest lines are looked for first.
const HEAVIEST: usize = 512;
/// While a list loads, the others are looked for in only so many more blocks at a time, so that they do not slow it.
const BLOCKS_WHILE_LOADING: usize = 16;

/// A remembered line of the list.
#[derive(Clone, Copy)]
pub struct Boost {
    pub index: u32,
    pub boost: Cost,
    pub weight: f64,
}

impl Boost {
    fn new(index: u32, weight: f64) -> Self {
        Self { index, boost: (MIN_BOOST + (2.0 * (1.0 + weight).log2()) as Cost).min(MAX_BOOST), weight }
    }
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
    all: FoundLines,
    /// Enough for the first page of an empty query, and found at a fraction of the cost.
    heaviest: FoundLines,
}

impl Boosts {
    /// A line's weight is about the number of recent picks of it. Those of a line that comes twice add up.
    pub fn new(weights: impl IntoIterator<Item = (Vec<u8>, f64)>) -> Self {
        Self::by_key(weights, LineKeys::default())
    }

    /// The same where `weights` go by what `keys` makes of a line.
    pub fn by_key(weights: impl IntoIterator<Item = (Vec<u8>, f64)>, keys: LineKeys) -> Self {
        let weights = weights.into_iter();
        let mut all = HashMap::with_capacity(weights.size_hint().0);
        weights.for_each(|(key, weight)| *all.entry(key).or_default() += weight);
        let mut ranked: Vec<f64> = all.values().copied().collect();
        let least = match ranked.len().checked_sub(HEAVIEST) {
            Some(lighter @ 1..) => *ranked.select_nth_unstable_by(lighter, f64::total_cmp).1,
            _ => f64::INFINITY,
        };
        let heaviest = all.iter().filter(|&(_, &weight)| weight >= least).map(|(key, &weight)| (key.clone(), weight));
        Self { heaviest: FoundLines::new(heaviest.collect(), keys.clone()), all: FoundLines::new(all, keys) }
    }

    pub fn is_empty(&self) -> bool {
        self.all.finder.is_empty()
    }

    /// The remembered lines among `lines`, in rising order of index.
    pub fn among(&mut self, lines: &Snapshot) -> &[Boost] {
        self.all.catch_up(lines, usize::MAX);
        &self.all.boosts
    }

    /// Like [`Self::among`], but it may give only the heaviest if they are `enough`, or if the list `is_loading`.
    pub fn heaviest_among(&mut self, lines: &Snapshot, enough: usize, is_loading: bool) -> Vec<Boost> {
        if self.heaviest.finder.is_empty() {
            return self.among(lines).to_vec();
        }
        self.heaviest.catch_up(lines, usize::MAX);
        if self.heaviest.boosts.len() >= enough {
            return self.heaviest.boosts.clone();
        }
        self.all.catch_up(lines, if is_loading { BLOCKS_WHILE_LOADING } else { usize::MAX });
        let later = self.heaviest.boosts.iter().filter(|boost| boost.index as usize >= self.all.seen);
        self.all.boosts.iter().chain(later).copied().collect()
    }

    pub fn forget(&mut self, line: &[u8]) {
        self.all.finder.remove(line);
        self.heaviest.finder.remove(line);
        self.rewind();
    }

    /// Prepares for another list.
    pub fn rewind(&mut self) {
        for found in [&mut self.all, &mut self.heaviest] {
            found.boosts.clear();
            found.seen = 0;
        }
    }
}

/// Where some remembered lines are among the first `seen` of a list.
#[derive(Default)]
struct FoundLines {
    finder: LineFinder<f64>,
    boosts: Vec<Boost>,
    seen: usize,
}

impl FoundLines {
    fn new(weights: HashMap<Vec<u8>, f64>, keys: LineKeys) -> Self {
        Self { finder: LineFinder::new(weights, keys), ..Self::default() }
    }

    /// Looks among the lines that it has not seen, in at most so many blocks.
    fn catch_up(&mut self, lines: &Snapshot, most_blocks: usize) {
        if self.finder.is_empty() || self.seen == lines.len() {
            return;
        }
        let end = lines.block_of(self.seen).saturating_add(most_blocks);
        let end = if end < lines.block_count() { lines.block(end).1 } else { lines.len() };
        let found = self.finder.find(lines, self.seen..end);
        self.boosts.extend(found.into_iter().map(|(index, weight)| Boost::new(index, weight)));
        self.seen = end;
    }
}
