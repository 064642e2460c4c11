//! One thread's share of a pass. It takes a block at a time through the mask filter, the [`shortcuts`] and the batch
//! path, and searches what is left line by line.

mod batches;
mod shortcuts;

use self::shortcuts::Shortcuts;
pub use self::shortcuts::is_countable;
use super::boosts::LineBoosts;
use super::collector::{Collected, Collector, MAX_DISCOUNT, MatchedLine};
use crate::asearch::set_bits;
use crate::cancel::Cancel;
use crate::search::matching::batch::LineBuffer;
use crate::search::matching::{MaskFilter, TrieWalker, Verdict};
use crate::search::query::{Cost, Mode, Options, Plan, Projector};
use crate::search::scoring::{BatchScorer, LineOutcome, LineScorer};
use crate::simd::{InstructionSet, Kernel, Vector};
use crate::store::{BLOCK_LINES, Block, Cursor, GROUP, Snapshot};
use crate::text::mask::{IRREGULAR, NON_ASCII};

pub struct Worker<'a> {
    filter: &'a MaskFilter,
    /// Whether a line's mask also tells of the text that is searched.
    masks_cover_text: bool,
    /// The plain path scores every match up to this cost, whether it can matter or not.
    plain_budget: Option<Cost>,
    shortcuts: Option<Shortcuts<'a>>,
    batches: Option<(BatchScorer<'a>, Box<[LineBuffer; 3]>)>,
    /// For each group of the block, the lines that are still to be searched.
    waiting: Vec<u32>,
    line: Vec<u8>,
    stages: Stages<'a>,
}

/// What a line goes through once it has been read.
struct Stages<'a> {
    walker: Option<TrieWalker<'a>>,
    projector: Option<Projector<'a>>,
    scorer: LineScorer<'a>,
    collector: Collector<'a>,
    /// For a line that is read again.
    other_line: Vec<u8>,
    /// For each line of the block, 1 if a batch found it a candidate. With bits, each write would wait for the last.
    candidates: Box<[u8; BLOCK_LINES]>,
}

/// A block to search, and what has been found in it.
pub struct BlockJob<'s> {
    pub block: &'s Block,
    pub first_index: usize,
    /// For each group, the lines to search; afterwards, those of them that are candidates.
    pub lines: &'s mut [u32],
    pub boosts: LineBoosts<'s>,
    pub matches: usize,
}

impl BlockJob<'_> {
    #[inline(always)]
    fn index(&self, number: usize) -> u32 {
        (self.first_index + number) as u32
    }
}

impl<'a> Worker<'a> {
    /// Without `instructions`, every line takes the plain path.
    pub fn new(
        plan: &'a Plan,
        filter: &'a MaskFilter,
        options: &'a Options,
        lines: &Snapshot,
        collector: Collector<'a>,
        instructions: Option<InstructionSet>,
        cancel: Cancel<'a>,
    ) -> Self {
        let is_fast = instructions.is_some();
        let has_fields = !options.fields.is_plain();
        let walker = match plan {
            Plan::Near(near) if is_fast && !has_fields && near.mode != Mode::Substring && !near.protects_digits => {
                Some(TrieWalker::new(near))
            }
            _ => None,
        };
        let batch_scorer = is_fast.then(|| BatchScorer::new(plan, options)).flatten();
        Self {
            filter,
            masks_cover_text: !options.fields.adds_letters(),
            plain_budget: (!is_fast).then(|| plan.max_typo_cost().unwrap_or(Cost::MAX)),
            shortcuts: batch_scorer.as_ref().and_then(|_| Shortcuts::new(plan, options)),
            batches: batch_scorer.map(|scorer| (scorer, LineBuffer::one_for_each_width())),
            waiting: Vec::new(),
            line: Vec::new(),
            stages: Stages {
                walker,
                projector: has_fields.then(|| Projector::of(&options.fields, lines)),
                scorer: LineScorer::new(plan, options, instructions, cancel),
                collector,
                other_line: Vec::new(),
                candidates: Box::new([0; _]),
            },
        }
    }

    pub fn collected(&mut self) -> &mut Collected {
        &mut self.stages.collector.collected
    }

    pub fn finish(self) -> Collected {
        self.stages.collector.collected
    }

    /// Searches the waiting lines one by one.
    fn search_lines(&mut self, job: &mut BlockJob) {
        let Stages { walker, projector, scorer, collector, .. } = &mut self.stages;
        let mut cursor = Cursor::new(job.block, &mut self.line);
        for (group, waiting) in self.waiting.iter_mut().enumerate() {
            while let Some(member) = set_bits(*waiting).next() {
                *waiting &= *waiting - 1;
                let number = group * GROUP + member;
                let mask = job.block.masks(group)[member];
                let index = job.index(number);
                let line = cursor.read(number).bytes();
                let whole = 0..line.len();
                let (text, parts) = match projector {
                    Some(projector) => projector.searched(line, index),
                    None => (line, std::slice::from_ref(&whole)),
                };
                let outcome = match walker {
                    Some(walker) if mask != IRREGULAR => walk(walker, text, job.block, number, waiting),
                    _ => scorer.examine(text, parts, self.plain_budget.or_else(|| collector.budget(MAX_DISCOUNT))),
                };
                job.lines[group] |= u32::from(outcome.verdict != Verdict::No) << member;
                if outcome.verdict == Verdict::Match {
                    job.matches += 1;
                    let is_ascii = self.masks_cover_text && mask & NON_ASCII == 0;
                    let LineOutcome { is_typo_free, score, .. } = outcome;
                    let line = MatchedLine { index, text, parts, is_ascii, is_typo_free, boost: job.boosts.of(index) };
                    collector.add(&line, score, scorer);
                }
            }
        }
    }
}

/// Searches one block.
impl Kernel for (&mut Worker<'_>, &mut BlockJob<'_>) {
    type Output = ();

    #[inline(always)]
    fn run<V: Vector>(self, vector: V) {
        let (worker, job) = self;
        worker.waiting.clear();
        for (group, lines) in job.lines.iter_mut().enumerate() {
            let admitted = if *lines == 0 { 0 } else { worker.filter.admit(vector, job.block, group) };
            worker.waiting.push(std::mem::take(lines) & admitted);
        }
        if let Some(shortcuts) = &mut worker.shortcuts {
            vector.out_of_line(
                #[inline(always)]
                || shortcuts.settle(vector, job, worker.filter, &worker.stages.collector, &mut worker.waiting),
            );
        }
        vector.out_of_line(
            #[inline(always)]
            || worker.search_batches(vector, job),
        );
        worker.search_lines(job);
        if let Some(shortcuts) = &worker.shortcuts {
            job.lines.iter_mut().zip(&shortcuts.candidates).for_each(|(lines, candidates)| *lines |= candidates);
        }
    }
}

/// Searches line `number` of `block`, and takes the lines on a dead branch of the trie off `waiting`.
fn walk(walker: &mut TrieWalker, text: &[u8], block: &Block, number: usize, waiting: &mut u32) -> LineOutcome {
    let edits = std::str::from_utf8(text).ok().and_then(|text| walker.distance(text));
    if let Some(depth) = walker.dead_depth() {
        let masks = block.masks(number / GROUP);
        let first = number - number % GROUP;
        for member in (number % GROUP + 1..masks.len()).take_while(|&member| block.depth(first + member) >= depth) {
            *waiting &= !(u32::from(masks[member] != IRREGULAR) << member);
        }
    }
    LineOutcome::of_distance(if edits.is_some() { Verdict::Match } else { Verdict::No }, edits.unwrap_or(0))
}
