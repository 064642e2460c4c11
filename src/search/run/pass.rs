//! One parallel, cancellable pass over the lines with one plan.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, AtomicUsize, Ordering::Relaxed};

use crate::search::matching::mask_filter::{MaskFilter, SoundFilter};
use crate::search::query::options::Options;
use crate::search::query::plan::Plan;
use crate::search::run::boosts::Boost;
use crate::search::run::worker::{BlockJob, Worker};
use crate::search::scoring::rank::{Hit, Rank, TopHits};
use crate::simd::InstructionSet;
use crate::store::{GROUP, Snapshot};

/// Fewer lines are searched sooner than other threads wake.
const WORTH_THREADS: usize = 16_000;

/// For each group of a block, one bit for each line. It is empty when no bit is set.
type BlockBits = Arc<[u32]>;

/// What a finished pass knows about the first `seen` lines.
pub struct PassResult {
    pub plan: Arc<Plan>,
    pub seen: usize,
    pub count: usize,
    /// The best matches, best first.
    pub hits: Vec<Hit>,
    /// The lines that this plan, or one that narrows it, can match.
    candidates: Vec<BlockBits>,
    pub candidate_count: usize,
}

impl PassResult {
    pub fn size(&self) -> usize {
        self.candidates.iter().map(|bits| size_of::<BlockBits>() + size_of_val(&**bits)).sum::<usize>()
            + size_of_val(&self.hits[..])
    }

    pub fn has_hits(&self, limit: usize) -> bool {
        self.hits.len() >= limit.min(self.count)
    }

    pub fn with_hits(&self, limit: usize) -> Self {
        let hits = self.hits[..limit.min(self.hits.len())].to_vec();
        Self { plan: self.plan.clone(), hits, candidates: self.candidates.clone(), ..*self }
    }
}

/// What is known before a pass starts.
#[derive(Clone, Copy)]
pub enum Prior<'a> {
    Nothing,
    /// The result of a wider plan.
    Wider(&'a PassResult),
    /// The result of the same plan, with enough hits, before more lines came.
    Earlier(&'a PassResult),
}

pub struct Pass<'a> {
    pub lines: &'a Snapshot,
    pub options: &'a Options,
    pub plan: Arc<Plan>,
    pub prior: Prior<'a>,
    /// How many hits to rank.
    pub limit: usize,
    /// The pass may stop once it has counted this many matches.
    pub enough: usize,
    pub boosts: &'a [Boost],
    /// In rising order.
    pub excluded: &'a [u32],
    /// Without one, every line takes the plain path.
    pub instructions: Option<InstructionSet>,
    pub cancel: &'a AtomicBool,
}

impl Pass<'_> {
    /// None if the pass was cancelled or had enough.
    pub fn run(self) -> Option<PassResult> {
        let (earlier, workload) = match self.prior {
            Prior::Nothing => (None, self.lines.len()),
            Prior::Wider(wider) => (None, wider.candidate_count + self.lines.len() - wider.seen),
            Prior::Earlier(earlier) => (Some(earlier), self.lines.len() - earlier.seen),
        };
        let filter =
            if self.instructions.is_some() { MaskFilter::new(&self.plan, self.options) } else { MaskFilter::default() };
        let blocks = self.block_order(earlier.map_or(0, |earlier| self.lines.block_of(earlier.seen)));
        let (next_block, bar) = (AtomicUsize::new(0), AtomicU64::new(Rank::MAX));
        let count = AtomicUsize::new(earlier.map_or(0, |earlier| earlier.count));
        let work = || {
            self.work(
                &filter,
                std::iter::from_fn(|| blocks.get(next_block.fetch_add(1, Relaxed)).copied()),
                &count,
                &bar,
            )
        };
        let shares: Vec<_> = match workload {
            0..WORTH_THREADS => vec![work()],
            _ => on_all_cores(work),
        };
        if self.is_over(&count) {
            return None;
        }

        let mut candidates = earlier.map_or_else(Vec::new, |earlier| earlier.candidates.clone());
        candidates.resize(self.lines.block_count(), BlockBits::default());
        let (top_hits, blocks): (Vec<_>, Vec<_>) = shares.into_iter().unzip();
        for (position, mut bits) in blocks.into_iter().flatten() {
            bits.iter_mut().zip(candidates[position].iter()).for_each(|(bits, earlier)| *bits |= earlier);
            candidates[position] = bits.into();
        }
        let candidate_count =
            candidates.iter().flat_map(|bits| bits.iter()).map(|bits| bits.count_ones() as usize).sum();
        let hits = TopHits::merge(top_hits, earlier.map_or_else(Vec::new, |earlier| earlier.hits.clone()), self.limit);
        Some(PassResult {
            plan: self.plan,
            seen: self.lines.len(),
            count: count.into_inner(),
            hits,
            candidates,
            candidate_count,
        })
    }

    /// The blocks from `first` on. Lists are grouped, so when only a page is wanted, a sample from
    /// all over comes first: it soon shows what a line must cost to be on that page.
    fn block_order(&self, first: usize) -> Vec<usize> {
        let mut blocks: Vec<usize> = (first..self.lines.block_count()).collect();
        if self.limit < WORTH_THREADS {
            blocks.sort_unstable_by_key(|position| position.reverse_bits());
        }
        blocks
    }

    fn is_over(&self, count: &AtomicUsize) -> bool {
        self.cancel.load(Relaxed) || count.load(Relaxed) >= self.enough
    }

    /// Takes blocks until none is left. Returns its best hits, and its blocks' candidates.
    fn work(
        &self,
        filter: &MaskFilter,
        blocks: impl Iterator<Item = usize>,
        count: &AtomicUsize,
        bar: &AtomicU64,
    ) -> (TopHits, Vec<(usize, Vec<u32>)>) {
        let mut worker = Worker::new(&self.plan, filter, self.options, self.limit, self.instructions);
        let instructions = self.instructions.unwrap_or_else(InstructionSet::chosen);
        let (sound_filter, mut found, mut lines) = (SoundFilter::new(&self.plan), Vec::new(), Vec::new());
        for position in blocks.take_while(|_| !self.is_over(count)) {
            self.choose_lines(position, &sound_filter, instructions, &mut lines);
            let (block, first_index) = self.lines.block(position);
            let lifts_before = |index: usize| self.boosts.partition_point(|boost| (boost.index as usize) < index);
            let boosts = &self.boosts[lifts_before(first_index)..lifts_before(first_index + block.len())];
            let mut job = BlockJob { block, first_index, lines: &mut lines, boosts, matches: 0 };
            instructions.run((&mut worker, &mut job));
            count.fetch_add(job.matches, Relaxed);
            if lines.iter().any(|&bits| bits != 0) {
                found.push((position, lines.clone()));
            }
            worker.top_hits().share_bar(bar);
        }
        (std::mem::replace(worker.top_hits(), TopHits::new(0)), found)
    }

    /// Sets the bits of the lines in the block at `position` that have to be judged.
    fn choose_lines(
        &self,
        position: usize,
        sound_filter: &SoundFilter,
        instructions: InstructionSet,
        lines: &mut Vec<u32>,
    ) {
        let (block, first) = self.lines.block(position);
        let (seen, known) = match self.prior {
            Prior::Nothing => (0, None),
            Prior::Wider(wider) => (wider.seen, wider.candidates.get(position)),
            Prior::Earlier(earlier) => (earlier.seen, None),
        };
        lines.clear();
        lines.extend(known.iter().flat_map(|bits| bits.iter()));
        if seen < first + block.len() {
            lines.resize(block.group_count(), 0);
            for (group, bits) in lines.iter_mut().enumerate() {
                *bits |= u32::MAX.checked_shl(seen.saturating_sub(first + group * GROUP) as u32).unwrap_or(0);
            }
        }
        if matches!(self.prior, Prior::Wider(_)) && !sound_filter.is_empty() {
            lines.resize(block.group_count(), 0);
            instructions.run((sound_filter, block, lines.as_mut_slice()));
        }
        let later = &self.excluded[self.excluded.partition_point(|&index| (index as usize) < first)..];
        for at in later.iter().map(|&index| index as usize - first).take_while(|&at| at < block.len()) {
            if let Some(bits) = lines.get_mut(at / GROUP) {
                *bits &= !(1 << (at % GROUP));
            }
        }
    }
}

/// The calling thread takes part, so the work is under way while the others wake.
fn on_all_cores<T: Send>(work: impl Fn() -> T + Sync) -> Vec<T> {
    let mut others: Vec<Option<T>> = (1..rayon::current_num_threads()).map(|_| None).collect();
    let own = rayon::in_place_scope(|scope| {
        others.iter_mut().for_each(|result| scope.spawn(|_| *result = Some(work())));
        work()
    });
    others.into_iter().flatten().chain([own]).collect()
}
