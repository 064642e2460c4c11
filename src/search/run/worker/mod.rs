//! One thread's job of a pass: it takes blocks, and judges the lines that the masks let through.

mod batches;

use crate::asearch::set_bits;
use crate::search::matching::batch::{BatchMatcher, LineBuffer};
use crate::search::matching::mask_filter::MaskFilter;
use crate::search::matching::trie_walk::TrieWalker;
use crate::search::query::fields::Projector;
use crate::search::query::options::{Mode, Options};
use crate::search::query::plan::{Plan, Verdict};
use crate::search::run::boosts::{Boost, MAX_BOOST};
use crate::search::run::collector::{Collector, MatchedLine};
use crate::search::scoring::line::{LineScorer, Outcome, by_edits};
use crate::search::scoring::rank::TopHits;
use crate::search::scoring::{Cost, PositionCosts};
use crate::simd::{InstructionSet, Kernel, Vector};
use crate::store::{BLOCK_LINES, Block, Cursor, GROUP};
use crate::text::mask::{IRREGULAR, NON_ASCII};

pub struct Worker<'a> {
    filter: &'a MaskFilter,
    /// Whether a line's mask also tells of the text that is searched.
    masks_hold: bool,
    matcher: Option<(BatchMatcher<'a>, Box<[LineBuffer; 3]>)>,
    /// For each group of the block, the lines that are still to be judged.
    waiting: Vec<u32>,
    line: Vec<u8>,
    tools: Tools<'a>,
}

struct Tools<'a> {
    walker: Option<TrieWalker<'a>>,
    projector: Option<Projector<'a>>,
    scorer: LineScorer<'a>,
    collector: Collector<'a>,
    /// For a line that is read again.
    other_line: Vec<u8>,
    /// For each line of the block, 1 if the matcher found it a candidate. Bits would make each wait for the last.
    candidates: Box<[u8; BLOCK_LINES]>,
}

/// A block, and what has been found in it.
pub struct BlockJob<'s> {
    pub block: &'s Block,
    pub first_index: usize,
    /// For each group, the lines to scorer; afterwards, those of them that are candidates.
    pub lines: &'s mut [u32],
    /// Of this block's lines.
    pub boosts: &'s [Boost],
    pub matches: usize,
}

impl BlockJob<'_> {
    #[inline(always)]
    fn index(&self, number: usize) -> u32 {
        (self.first_index + number) as u32
    }

    #[inline(always)]
    fn boost(&self, number: usize) -> Cost {
        self.boosts.binary_search_by_key(&self.index(number), |boost| boost.index).map_or(0, |at| self.boosts[at].boost)
    }
}

impl<'a> Worker<'a> {
    /// Without `instructions`, every line is judged by itself.
    pub fn new(
        plan: &'a Plan,
        filter: &'a MaskFilter,
        options: &'a Options,
        limit: usize,
        instructions: Option<InstructionSet>,
    ) -> Self {
        let (is_plain, shortcuts) = (options.fields.is_plain(), instructions.is_some());
        let walker = match plan {
            Plan::Near(near) if shortcuts && is_plain && near.mode != Mode::Substring => Some(TrieWalker::new(near)),
            _ => None,
        };
        let matcher = shortcuts
            .then(|| {
                Some((BatchMatcher::new(plan, PositionCosts::of(options.scheme))?, LineBuffer::one_for_each_width()))
            })
            .flatten();
        let (scorer, collector) = (LineScorer::new(plan, options, instructions), Collector::new(plan, options, limit));
        let projector = (!is_plain).then(|| Projector::new(&options.fields));
        let tools =
            Tools { walker, projector, scorer, collector, other_line: Vec::new(), candidates: Box::new([0; _]) };
        Self {
            filter,
            masks_hold: !options.fields.adds_letters(),
            matcher,
            waiting: Vec::new(),
            line: Vec::new(),
            tools,
        }
    }

    pub fn top_hits(&mut self) -> &mut TopHits {
        &mut self.tools.collector.top_hits
    }

    /// Judges the waiting lines one by one.
    fn scorer(&mut self, job: &mut BlockJob) {
        let Tools { walker, projector, scorer, collector, .. } = &mut self.tools;
        let mut cursor = Cursor::new(job.block, &mut self.line);
        for (group, waiting) in self.waiting.iter_mut().enumerate() {
            while let Some(member) = set_bits(*waiting).next() {
                *waiting &= *waiting - 1;
                let (number, mask) = (group * GROUP + member, job.block.masks(group)[member]);
                let (index, line) = (job.index(number), cursor.read(number).bytes());
                let whole = 0..line.len();
                let (text, parts) = projector
                    .as_mut()
                    .map_or((line, std::slice::from_ref(&whole)), |projector| projector.searched(line, index));
                let (verdict, cost) = match walker {
                    Some(walker) if mask != IRREGULAR => walk(walker, text, job.block, number, waiting),
                    _ => scorer.line(text, parts, collector.sorts && collector.budget(MAX_BOOST).is_some()),
                };
                job.lines[group] |= u32::from(verdict != Verdict::No) << member;
                if verdict == Verdict::Match {
                    job.matches += 1;
                    let matched = MatchedLine {
                        index,
                        text,
                        parts,
                        is_ascii: self.masks_hold && mask & NON_ASCII == 0,
                        boost: job.boost(number),
                    };
                    if collector.has_room_for(&matched, cost.unwrap_or(0)) {
                        collector.enter(&matched, cost.unwrap_or(0), scorer);
                    }
                }
            }
        }
    }
}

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
        vector.out_of_line(
            #[inline(always)]
            || worker.sift(vector, job),
        );
        worker.scorer(job);
    }
}

/// Judges line `number` of `block`, and takes the lines on a dead branch off `waiting`.
fn walk(walker: &mut TrieWalker, text: &[u8], block: &Block, number: usize, waiting: &mut u32) -> Outcome {
    let edits = std::str::from_utf8(text).ok().and_then(|text| walker.distance(text));
    if let Some(depth) = walker.dead_depth() {
        let (masks, first) = (block.masks(number / GROUP), number - number % GROUP);
        for member in (number % GROUP + 1..masks.len()).take_while(|&member| block.depth(first + member) >= depth) {
            *waiting &= !(u32::from(masks[member] != IRREGULAR) << member);
        }
    }
    by_edits(edits)
}
