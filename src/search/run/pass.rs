//! One parallel, cancellable pass over the lines with one plan.
//!
//! Beside the best matches, a pass leaves one bit for each line that a longer query could still match. The next key
//! then searches only those, and new input costs only its own lines.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU32, AtomicU64, AtomicUsize, Ordering::Relaxed};

use super::boosts::LineBoosts;
use super::collector::{Collected, Collector, MAX_DISCOUNT, TypoHit};
use super::cores::on_all_cores;
use super::top_hits::TopHits;
use super::worker::{BlockJob, Worker, is_countable};
use crate::cancel::Cancel;
use crate::search::matching::MaskFilter;
use crate::search::query::{Cost, Options, Plan, Scope};
use crate::search::scoring::outlines::MAX_CLOSE;
use crate::search::scoring::rank::{self, Hit, Rank};
use crate::simd::InstructionSet;
use crate::store::{Block, GROUP, Snapshot};
use crate::text::mask::NON_ASCII;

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
    /// Filled instead of `hits` if the plan has a `max_typo_cost`: all matches with typos, in any order.
    pub typo_hits: Arc<Vec<TypoHit>>,
    /// See [`Collected::best_cost`].
    pub best_cost: Cost,
    /// The lines that this plan, or one that narrows it, can match.
    candidates: Vec<BlockBits>,
    pub candidate_count: usize,
}

impl PassResult {
    pub fn size(&self) -> usize {
        self.candidates.iter().map(|bits| size_of::<BlockBits>() + size_of_val(&**bits)).sum::<usize>()
            + size_of_val(&self.hits[..])
            + size_of_val(&self.typo_hits[..])
    }

    pub fn has_hits(&self, limit: usize) -> bool {
        self.hits.len() >= limit.min(self.count)
    }

    pub fn with_hits(&self, limit: usize) -> Self {
        let hits = self.hits[..limit.min(self.hits.len())].to_vec();
        Self {
            plan: self.plan.clone(),
            hits,
            typo_hits: self.typo_hits.clone(),
            candidates: self.candidates.clone(),
            ..*self
        }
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
    pub boosts: LineBoosts<'a>,
    /// In rising order.
    pub excluded: &'a [u32],
    /// Without one, every line takes the plain path.
    pub instructions: Option<InstructionSet>,
    pub cancel: &'a AtomicBool,
}

/// What the threads of a pass tell each other between blocks.
struct Progress {
    next_block: AtomicUsize,
    count: AtomicUsize,
    cutoff: AtomicU64,
    best_cost: AtomicU32,
}

impl Progress {
    /// What one thread's best matches rule out, all threads can.
    fn exchange(&self, collected: &mut Collected) {
        collected.top_hits.share_cutoff(&self.cutoff);
        collected.best_cost = collected.best_cost.min(self.best_cost.fetch_min(collected.best_cost, Relaxed));
    }
}

impl Pass<'_> {
    /// None if the pass was cancelled.
    pub fn run(self) -> Option<PassResult> {
        if !self.may_fill_page_cheaply() {
            return self.run_within(None);
        }
        let cheap = self.run_within(Some(MAX_CLOSE))?;
        if cheap.count == 0 || cheap.has_hits(self.limit) && cheap.best_cost <= MAX_CLOSE {
            return Some(cheap);
        }
        Pass { prior: Prior::Wider(&cheap), ..self }.run_within(None)
    }

    /// Whether to try first with only the cheap matches, which are few and quick to find. They mostly fill the page.
    fn may_fill_page_cheaply(&self) -> bool {
        /// Seldom more than one in so many candidates is cheap.
        const CANDIDATES_FOR_EACH: usize = 8;
        let candidates = match self.prior {
            Prior::Nothing => self.lines.len(),
            // A longer query has few cheap matches that a shorter one had not.
            Prior::Wider(wider) if wider.hits.last().is_some_and(|hit| hit.cost() > MAX_CLOSE + MAX_DISCOUNT) => 0,
            Prior::Wider(wider) => wider.candidate_count,
            Prior::Earlier(_) => 0,
        };
        // Lines beyond ASCII have no outlines, and a second try would read them all again.
        self.instructions.is_some()
            && self.limit < WORTH_THREADS.min(candidates / CANDIDATES_FOR_EACH)
            && self.lines.non_ascii_count() < self.lines.len() / 4
            && self.options.sort
            && self.options.fields.is_plain()
            && matches!(&*self.plan, Plan::Terms(terms) if is_countable(terms))
    }

    /// The matches that cost more than a `ceiling` are only counted.
    fn run_within(&self, ceiling: Option<Cost>) -> Option<PassResult> {
        let (earlier, workload) = match self.prior {
            Prior::Nothing => (None, self.lines.len()),
            Prior::Wider(wider) => (None, wider.candidate_count + self.lines.len() - wider.seen),
            Prior::Earlier(earlier) => (Some(earlier), self.lines.len() - earlier.seen),
        };
        let workload =
            if self.plan.scope() == Scope::NonAscii { workload.min(self.lines.non_ascii_count()) } else { workload };
        let filter =
            if self.instructions.is_some() { MaskFilter::new(&self.plan, self.options) } else { MaskFilter::default() };
        let blocks = self.block_order(earlier.map_or(0, |earlier| self.lines.block_of(earlier.seen)));
        let (cutoff, best_cost) = match (ceiling, earlier) {
            (Some(ceiling), _) => (rank::rank(ceiling + MAX_DISCOUNT, std::iter::repeat(usize::MAX)), ceiling + 1),
            (None, Some(earlier)) => {
                let last_on_page = earlier.hits.get(self.limit.wrapping_sub(1));
                (last_on_page.map_or(Rank::MAX, |hit| hit.rank), earlier.best_cost)
            }
            (None, None) => (Rank::MAX, Cost::MAX),
        };
        let progress = Progress {
            next_block: AtomicUsize::new(0),
            count: AtomicUsize::new(earlier.map_or(0, |earlier| earlier.count)),
            cutoff: AtomicU64::new(cutoff),
            best_cost: AtomicU32::new(best_cost),
        };
        let work = || self.work(&filter, &blocks, &progress);
        let shares = if workload < WORTH_THREADS { vec![work()] } else { on_all_cores(work) };
        if self.cancel.load(Relaxed) {
            return None;
        }

        let mut candidates = earlier.map_or_else(Vec::new, |earlier| earlier.candidates.clone());
        candidates.resize(self.lines.block_count(), BlockBits::default());
        let (mut collected, blocks): (Vec<_>, Vec<_>) = shares.into_iter().unzip();
        for (position, mut bits) in blocks.into_iter().flatten() {
            bits.iter_mut().zip(candidates[position].iter()).for_each(|(bits, earlier)| *bits |= earlier);
            candidates[position] = bits.into();
        }
        let candidate_count =
            candidates.iter().flat_map(|bits| bits.iter()).map(|bits| bits.count_ones() as usize).sum();
        let mut typo_hits = earlier.map(|earlier| earlier.typo_hits.clone()).unwrap_or_default();
        for Collected { typo_hits: new, .. } in collected.iter_mut().filter(|collected| !collected.typo_hits.is_empty())
        {
            Arc::make_mut(&mut typo_hits).extend(std::mem::take(new));
        }
        let earlier_hits = earlier.map_or_else(Vec::new, |earlier| earlier.hits.clone());
        let count = progress.count.into_inner();
        Some(PassResult {
            plan: self.plan.clone(),
            seen: self.lines.len(),
            count,
            hits: TopHits::merge(collected.into_iter().map(|collected| collected.top_hits), earlier_hits, self.limit),
            typo_hits,
            best_cost: if count == 0 { Cost::MAX } else { progress.best_cost.into_inner() },
            candidates,
            candidate_count,
        })
    }

    /// The blocks from `first` on. Lists are grouped, so when only a page is wanted, a sample from
    /// all over comes first: it soon shows what a line must cost to be on that page.
    fn block_order(&self, first: usize) -> Vec<usize> {
        let mut blocks: Vec<usize> = (first..self.lines.block_count()).collect();
        if self.plan.scope() == Scope::NonAscii {
            blocks.retain(|&position| self.lines.block(position).0.non_ascii_count() > 0);
        }
        if self.limit < WORTH_THREADS {
            blocks.sort_unstable_by_key(|position| position.reverse_bits());
        }
        blocks
    }

    /// Takes blocks until none is left. Returns what it has collected, and the candidates of each block by its position.
    fn work(&self, filter: &MaskFilter, blocks: &[usize], progress: &Progress) -> (Collected, Vec<(usize, Vec<u32>)>) {
        let collector = Collector::new(&self.plan, self.options, self.limit, !self.boosts.has_counts());
        let mut worker = Worker::new(
            &self.plan,
            filter,
            self.options,
            self.lines,
            collector,
            self.instructions,
            Cancel(self.cancel),
        );
        let instructions = self.instructions.unwrap_or_else(InstructionSet::chosen);
        let mut candidates = Vec::new();
        let mut lines = Vec::new();
        progress.exchange(worker.collected());
        while let Some(&position) = blocks.get(progress.next_block.fetch_add(1, Relaxed))
            && !self.cancel.load(Relaxed)
        {
            self.choose_lines(position, filter, instructions, &mut lines);
            if lines.is_empty() {
                continue;
            }
            let (block, first_index) = self.lines.block(position);
            let unread = keep_scope(self.plan.scope(), block, &mut lines);
            let boosts = self.boosts.within(first_index..first_index + block.len());
            let mut job = BlockJob { block, first_index, lines: &mut lines, boosts, matches: 0 };
            instructions.run((&mut worker, &mut job));
            progress.count.fetch_add(job.matches, Relaxed);
            unread.into_iter().for_each(|(group, bits)| lines[group] |= bits);
            if lines.iter().any(|&bits| bits != 0) {
                candidates.push((position, lines.clone()));
            }
            progress.exchange(worker.collected());
        }
        (worker.finish(), candidates)
    }

    /// Sets the bits of the lines in the block at `position` that have to be searched.
    fn choose_lines(&self, position: usize, filter: &MaskFilter, instructions: InstructionSet, lines: &mut Vec<u32>) {
        let (block, first) = self.lines.block(position);
        let (seen, known) = match self.prior {
            Prior::Nothing => (0, None),
            Prior::Wider(wider) => (wider.seen, wider.candidates.get(position)),
            Prior::Earlier(earlier) => (earlier.seen, None),
        };
        lines.clear();
        lines.extend_from_slice(known.map_or(&[], |bits| bits));
        if seen < first + block.len() {
            lines.resize(block.group_count(), 0);
            for (group, bits) in lines.iter_mut().enumerate() {
                *bits |= u32::MAX.checked_shl(seen.saturating_sub(first + group * GROUP) as u32).unwrap_or(0);
            }
        }
        if matches!(self.prior, Prior::Wider(_)) && filter.sounds.applies_to(block) {
            lines.resize(block.group_count(), 0);
            instructions.run((&filter.sounds, block, lines.as_mut_slice()));
        }
        let later = &self.excluded[self.excluded.partition_point(|&index| (index as usize) < first)..];
        for at in later.iter().map(|&index| index as usize - first).take_while(|&at| at < block.len()) {
            if let Some(bits) = lines.get_mut(at / GROUP) {
                *bits &= !(1 << (at % GROUP));
            }
        }
    }
}

/// Takes the lines outside `scope` off `lines`. Returns those that stay candidates, by their groups.
fn keep_scope(scope: Scope, block: &Block, lines: &mut [u32]) -> Vec<(usize, u32)> {
    let mut unread = Vec::new();
    if scope == Scope::All || block.non_ascii_count() == 0 {
        return unread;
    }
    for (group, bits) in lines.iter_mut().enumerate().filter(|(_, bits)| **bits != 0) {
        let masks = if block.group_mask(group) & NON_ASCII == 0 { &[] } else { block.masks(group) };
        let non_ascii = *bits & masks.iter().rfold(0, |bits, mask| bits << 1 | u32::from(mask & NON_ASCII != 0));
        unread.extend((scope == Scope::Ascii && non_ascii != 0).then_some((group, non_ascii)));
        *bits = if scope == Scope::Ascii { *bits & !non_ascii } else { non_ascii };
    }
    unread
}
