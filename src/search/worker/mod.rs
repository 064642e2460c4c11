//! One thread's share of a pass: it takes blocks, and judges the lines that the masks let through.

mod sifting;

use super::favourites::{Lift, MAX_LIFT};
use super::fields::Projector;
use super::gate::Gate;
use super::judge::{Judge, Judgement, by_edits};
use super::options::{Mode, Options};
use super::plan::{Plan, Verdict};
use super::price::{Cost, Places};
use super::rank::Leaders;
use super::sieve::{Rack, Sieve};
use super::standings::{Entrant, Standings};
use super::walk::Walker;
use crate::asearch::members;
use crate::store::{BLOCK_LINES, Block, Cursor, GROUP};
use crate::text::mask::{IRREGULAR, NON_ASCII};
use crate::vector::{InstructionSet, Vector, VectorTask};

pub struct Worker<'a> {
    gate: &'a Gate,
    /// Whether a line's mask also tells of the text that is searched.
    masks_hold: bool,
    sieve: Option<(Sieve<'a>, Box<[Rack; 3]>)>,
    /// For each group of the block, the lines that are still to be judged.
    waiting: Vec<u32>,
    line: Vec<u8>,
    tools: Tools<'a>,
}

struct Tools<'a> {
    walker: Option<Walker<'a>>,
    projector: Option<Projector<'a>>,
    judge: Judge<'a>,
    standings: Standings<'a>,
    /// For a line that is read again.
    other_line: Vec<u8>,
    /// For each line of the block, 1 if the sieve found it a candidate. Bits would make each wait for the last.
    candidates: Box<[u8; BLOCK_LINES]>,
}

/// A block, and what has been found in it.
pub struct Share<'s> {
    pub block: &'s Block,
    pub first_index: usize,
    /// For each group, the lines to judge; afterwards, those of them that are candidates.
    pub lines: &'s mut [u32],
    /// Of this block's lines.
    pub lifts: &'s [Lift],
    pub matches: usize,
}

impl Share<'_> {
    #[inline(always)]
    fn index(&self, number: usize) -> u32 {
        (self.first_index + number) as u32
    }

    #[inline(always)]
    fn lift(&self, number: usize) -> Cost {
        self.lifts.binary_search_by_key(&self.index(number), |lift| lift.index).map_or(0, |at| self.lifts[at].lift)
    }
}

impl<'a> Worker<'a> {
    /// Without `instructions`, every line is judged by itself.
    pub fn new(
        plan: &'a Plan,
        gate: &'a Gate,
        options: &'a Options,
        limit: usize,
        instructions: Option<InstructionSet>,
    ) -> Self {
        let (is_plain, shortcuts) = (options.fields.is_plain(), instructions.is_some());
        let walker = match plan {
            Plan::Near(near) if shortcuts && is_plain && near.mode != Mode::Substring => Some(Walker::new(near)),
            _ => None,
        };
        let sieve = shortcuts
            .then(|| Some((Sieve::new(plan, Places::of(options.scheme))?, Rack::one_for_each_width())))
            .flatten();
        let (judge, standings) = (Judge::new(plan, options, instructions), Standings::new(plan, options, limit));
        let projector = (!is_plain).then(|| Projector::new(&options.fields));
        let tools = Tools { walker, projector, judge, standings, other_line: Vec::new(), candidates: Box::new([0; _]) };
        Self { gate, masks_hold: !options.fields.adds_letters(), sieve, waiting: Vec::new(), line: Vec::new(), tools }
    }

    pub fn leaders(&mut self) -> &mut Leaders {
        &mut self.tools.standings.leaders
    }

    /// Judges the waiting lines one by one.
    fn judge(&mut self, share: &mut Share) {
        let Tools { walker, projector, judge, standings, .. } = &mut self.tools;
        let mut cursor = Cursor::new(share.block, &mut self.line);
        for (group, waiting) in self.waiting.iter_mut().enumerate() {
            while let Some(member) = members(*waiting).next() {
                *waiting &= *waiting - 1;
                let (number, mask) = (group * GROUP + member, share.block.masks(group)[member]);
                let (index, line) = (share.index(number), cursor.read(number).bytes());
                let whole = 0..line.len();
                let (text, parts) = projector
                    .as_mut()
                    .map_or((line, std::slice::from_ref(&whole)), |projector| projector.searched(line, index));
                let (verdict, cost) = match walker {
                    Some(walker) if mask != IRREGULAR => walk(walker, text, share.block, number, waiting),
                    _ => judge.line(text, parts, standings.sorts && standings.budget(MAX_LIFT).is_some()),
                };
                share.lines[group] |= u32::from(verdict != Verdict::No) << member;
                if verdict == Verdict::Match {
                    share.matches += 1;
                    let entrant = Entrant {
                        index,
                        text,
                        parts,
                        is_ascii: self.masks_hold && mask & NON_ASCII == 0,
                        lift: share.lift(number),
                    };
                    if standings.has_room_for(&entrant, cost.unwrap_or(0)) {
                        standings.enter(&entrant, cost.unwrap_or(0), judge);
                    }
                }
            }
        }
    }
}

impl VectorTask for (&mut Worker<'_>, &mut Share<'_>) {
    type Output = ();

    #[inline(always)]
    fn run<V: Vector>(self, vector: V) {
        let (worker, share) = self;
        worker.waiting.clear();
        for (group, lines) in share.lines.iter_mut().enumerate() {
            let admitted = if *lines == 0 { 0 } else { worker.gate.admit(vector, share.block, group) };
            worker.waiting.push(std::mem::take(lines) & admitted);
        }
        vector.apart(
            #[inline(always)]
            || worker.sift(vector, share),
        );
        worker.judge(share);
    }
}

/// Judges line `number` of `block`, and takes the lines on a dead branch off `waiting`.
fn walk(walker: &mut Walker, text: &[u8], block: &Block, number: usize, waiting: &mut u32) -> Judgement {
    let edits = std::str::from_utf8(text).ok().and_then(|text| walker.distance(text));
    if let Some(depth) = walker.dead_depth() {
        let (masks, first) = (block.masks(number / GROUP), number - number % GROUP);
        for member in (number % GROUP + 1..masks.len()).take_while(|&member| block.depth(first + member) >= depth) {
            *waiting &= !(u32::from(masks[member] != IRREGULAR) << member);
        }
    }
    by_edits(edits)
}
