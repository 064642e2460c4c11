//! One thread's share of a pass: it takes blocks, and judges the lines that the masks let through.

use std::ops::Range;

use super::favourites::{Lift, MAX_LIFT};
use super::fields::Projector;
use super::fuzzy::quick::Sighting;
use super::fuzzy::sieve::Sieve;
use super::gate::Gate;
use super::highlight::highlight_with;
use super::judge::{Judge, Judgement, by_edits};
use super::options::{Mode, Options, Tiebreak};
use super::plan::{Plan, Verdict};
use super::price::{Cost, Places};
use super::rank::{self, Hit, Leaders};
use super::walk::Walker;
use crate::asearch::{Wide, Window};
use crate::store::{Block, Cursor, GROUP, Line, WINDOW};
use crate::text::mask::{IRREGULAR, NON_ASCII};
use crate::vector::{Vector, VectorTask};

pub struct Worker<'a> {
    gate: &'a Gate,
    sieve: Option<Sieve<'a>>,
    /// For each group of the block, the lines that are still to be judged.
    unsettled: Vec<u32>,
    walker: Option<Walker<'a>>,
    projector: Option<Projector<'a>>,
    line: Vec<u8>,
    /// A copy of a line's searched part, with room for a vector load.
    part: [u8; WINDOW],
    bench: Bench<'a>,
}

/// Judges and ranks the text of a line.
struct Bench<'a> {
    options: &'a Options,
    plan: &'a Plan,
    judge: Judge<'a>,
    scannable: bool,
    sorts: bool,
    leaders: Leaders,
    /// For lines of each width.
    sightings: (Vec<Sighting<u64>>, Vec<Sighting<u128>>, Vec<Sighting<Wide>>),
}

/// The scan of one block.
pub struct Scan<'s, 'a> {
    pub worker: &'s mut Worker<'a>,
    pub block: &'s Block,
    pub first_index: usize,
    /// For each group, the lines to judge; afterwards, those of them that are candidates.
    pub lines: &'s mut [u32],
    /// From this block's first line on.
    pub lifts: &'s [Lift],
}

impl<'a> Worker<'a> {
    pub fn new(plan: &'a Plan, gate: &'a Gate, options: &'a Options, limit: usize, scans: bool) -> Self {
        let is_plain = options.fields.is_plain();
        let walker = match plan {
            Plan::Near(near) if scans && is_plain && near.mode != Mode::Substring => Some(Walker::new(near)),
            _ => None,
        };
        let judge = Judge::new(plan, options);
        let (scannable, sorts) = (scans && judge.is_scannable(), options.sort && plan.ranks());
        let bench = Bench {
            options,
            plan,
            judge,
            scannable,
            sorts,
            leaders: Leaders::new(limit),
            sightings: Default::default(),
        };
        let projector = (!is_plain).then(|| Projector::new(&options.fields));
        let sieve = match plan {
            Plan::Terms(clauses) if scannable => Some(Sieve::new(clauses, Places::of(options.scheme))),
            _ => None,
        };
        Self { gate, sieve, unsettled: Vec::new(), walker, projector, line: Vec::new(), part: [0; WINDOW], bench }
    }

    pub fn into_leaders(self) -> Leaders {
        self.bench.leaders
    }
}

impl VectorTask for Scan<'_, '_> {
    /// The number of matches.
    type Output = usize;

    #[inline(always)]
    fn run<V: Vector>(mut self, vector: V) -> usize {
        let Worker { gate, unsettled, .. } = self.worker;
        unsettled.clear();
        for (group, lines) in self.lines.iter_mut().enumerate() {
            let is_admitted = *lines != 0 && gate.admits_group(self.block.group_mask(group));
            unsettled.push(if is_admitted { std::mem::take(lines) & gate.admit(self.block.masks(group)) } else { 0 });
            *lines = 0;
        }
        let counted = vector.apart(#[inline(always)] || self.sift(vector));
        counted + self.judge(vector)
    }
}

impl Scan<'_, '_> {
    /// Settles what lines it can in bulk. Returns how many of those match.
    #[inline(always)]
    fn sift<V: Vector>(&mut self, vector: V) -> usize {
        let Worker { sieve: Some(sieve), unsettled, projector, line: buffer, part, bench, .. } = self.worker else { return 0 };
        let (budget, mut cursor, mut lifts) = (bench.budget(), Cursor::new(self.block, buffer), self.lifts);
        if budget == Some(Cost::MAX) && bench.plan.is_decided_by_masks() {
            return 0;
        }
        let masks_hold = !bench.options.fields.adds_letters();
        let mut counted = 0;
        let mut settle = |sieve: &mut Sieve, rack: usize, unsettled: &mut [u32]| {
            let (sifted, numbers) = sieve.sift(vector, rack, budget);
            counted += sifted.counted.count_ones() as usize;
            for (slots, lines) in [(sifted.candidates, &mut *self.lines), (sifted.unsettled, unsettled)] {
                for number in members(slots).map(|slot| usize::from(numbers[slot])) {
                    lines[number / GROUP] |= 1 << (number % GROUP);
                }
            }
        };
        for group in 0..unsettled.len() {
            let masks = self.block.masks(group);
            for member in members(std::mem::take(&mut unsettled[group])) {
                let number = group * GROUP + member;
                let index = (self.first_index + number) as u32;
                let (mut line, mut is_ascii) = (cursor.read(number), masks[member] & NON_ASCII == 0);
                if let Some(projector) = projector {
                    let (text, parts) = projector.searched(line.bytes(), index);
                    (line, is_ascii) = only_part(text, parts, is_ascii && masks_hold, part).map_or((line, false), |part| (part, true));
                }
                if !is_ascii || line.len >= WINDOW || take_lift(&mut lifts, index) > 0 {
                    unsettled[group] |= 1 << member;
                } else if let Some(rack) = sieve.add(line, number) {
                    settle(sieve, rack, unsettled);
                }
            }
        }
        for rack in Sieve::RACKS {
            settle(sieve, rack, unsettled);
        }
        counted
    }

    /// Judges the other lines one by one. Returns how many of those match.
    #[inline(always)]
    fn judge<V: Vector>(self, vector: V) -> usize {
        let Self { worker, block, first_index, lines, mut lifts } = self;
        let Worker { unsettled, walker, projector, line: buffer, part, bench, .. } = worker;
        let masks_hold = !bench.options.fields.adds_letters();
        let mut cursor = Cursor::new(block, buffer);
        let mut matches = 0;
        for (group, (candidates, mut waiting)) in lines.iter_mut().zip(unsettled.iter().copied()).enumerate() {
            let masks = block.masks(group);
            while waiting != 0 {
                let member = waiting.trailing_zeros() as usize;
                waiting &= waiting - 1;
                let index = (first_index + group * GROUP + member) as u32;
                let mask = if masks_hold { masks[member] } else { IRREGULAR };
                let (line, is_ascii) = (cursor.read(group * GROUP + member), mask & NON_ASCII == 0);
                let (lift, whole) = (take_lift(&mut lifts, index), 0..line.len);
                let (text, parts, short) = match projector {
                    Some(projector) => {
                        let (text, parts) = projector.searched(line.bytes(), index);
                        (text, parts, only_part(text, parts, is_ascii, part))
                    }
                    None => (line.bytes(), std::slice::from_ref(&whole), (is_ascii && line.len < WINDOW).then_some(line)),
                };
                let affordable = bench.affordable(text, is_ascii, lift);
                let (verdict, cost) = if let Some(line) = short.filter(|_| bench.scannable) {
                    bench.scan(vector, line, mask, affordable)
                } else if let Some(walker) = walker.as_mut().filter(|_| mask != IRREGULAR) {
                    walk(walker, text, block, group * GROUP + member, &mut waiting)
                } else {
                    bench.judge.plainly(text, parts, affordable.is_some())
                };
                *candidates |= u32::from(verdict != Verdict::No) << member;
                if verdict == Verdict::Match {
                    matches += 1;
                    if cost.is_some() || !bench.sorts {
                        bench.enter(cost.unwrap_or(0), lift, index, (text, parts), is_ascii);
                    }
                }
            }
        }
        matches
    }
}

/// The numbers of the bits that are set.
#[inline(always)]
fn members(mut bits: u32) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = (bits != 0).then_some(bits.trailing_zeros() as usize);
        bits &= bits.wrapping_sub(1);
        lowest
    })
}

/// The one part of `text` that is searched, copied to `room`, if it is short and ASCII.
#[inline(always)]
fn only_part<'a>(text: &[u8], parts: &[Range<usize>], is_ascii: bool, room: &'a mut [u8; WINDOW]) -> Option<Line<'a>> {
    let [part] = parts else { return None };
    let part = Some(&text[part.clone()]).filter(|part| part.len() < WINDOW && (is_ascii || part.is_ascii()))?;
    room[..part.len()].copy_from_slice(part);
    Some(Line { padded: room, len: part.len() })
}

/// Drops the lifts of earlier lines, and gives that of line `index`.
#[inline(always)]
fn take_lift(lifts: &mut &[Lift], index: u32) -> Cost {
    while let [first, rest @ ..] = lifts {
        if first.index >= index {
            return if first.index == index { first.lift } else { 0 };
        }
        *lifts = rest;
    }
    0
}

/// Judges line `at` of `block`, and takes the lines on a dead branch off `waiting`.
fn walk(walker: &mut Walker, text: &[u8], block: &Block, at: usize, waiting: &mut u32) -> Judgement {
    let edits = std::str::from_utf8(text).ok().and_then(|text| walker.distance(text));
    if let Some(depth) = walker.dead_depth() {
        let masks = block.masks(at / GROUP);
        let members = at % GROUP + 1..masks.len();
        for member in members.take_while(|&member| block.depth(at - at % GROUP + member) >= depth) {
            *waiting &= !(u32::from(masks[member] != IRREGULAR) << member);
        }
    }
    by_edits(edits)
}

impl Bench<'_> {
    /// Judges an ASCII line with the narrowest sets that hold it.
    #[inline(always)]
    fn scan<V: Vector>(&mut self, vector: V, line: Line, mask: u32, affordable: Option<Cost>) -> Judgement {
        let (judge, (short, medium, long)) = (&mut self.judge, &mut self.sightings);
        let (Line { padded, len }, bytes) = (line, line.bytes());
        match len {
            0..64 => judge.quickly(Window::new(vector, padded, len), bytes, mask, affordable, short),
            64..128 => vector.apart(
                #[inline(always)]
                || judge.quickly(Window::new(vector, padded, len), bytes, mask, affordable, medium),
            ),
            _ => vector.apart(
                #[inline(always)]
                || judge.quickly(Window::new(vector, padded, len), bytes, mask, affordable, long),
            ),
        }
    }

    /// The most that any line but a favourite may cost and still be among the leaders.
    #[inline(always)]
    fn budget(&self) -> Option<Cost> {
        match self.leaders.bar() {
            Some(bar) if self.sorts && self.leaders.is_choosy() => ((bar >> 48) as Cost).checked_sub(MAX_LIFT),
            // In input order, lines after those that fill the page are only counted.
            Some(_) if self.leaders.is_choosy() && !self.options.tac => None,
            bar => bar.map(|_| Cost::MAX),
        }
    }

    /// The most that a line may cost and still be among the leaders; none if no cost is needed.
    #[inline(always)]
    fn affordable(&self, text: &[u8], is_ascii: bool, lift: Cost) -> Option<Cost> {
        let bar = self.leaders.bar().filter(|_| self.sorts)?;
        if !self.leaders.is_choosy() {
            return Some(Cost::MAX);
        }
        let by_length = self.options.tiebreak.first() == Some(&Tiebreak::Length);
        let loses_ties = by_length && rank::length(text, is_ascii).min(0xffff) > (bar >> 32 & 0xffff) as usize;
        ((bar >> 48) as Cost + lift).checked_sub(MAX_LIFT + Cost::from(loses_ties))
    }

    #[inline]
    fn enter(
        &mut self,
        cost: Cost,
        lift: Cost,
        index: u32,
        (text, parts): (&[u8], &[Range<usize>]),
        is_ascii: bool,
    ) {
        let cost = cost + MAX_LIFT - lift;
        let rank = match self.options.tiebreak.as_slice() {
            _ if !self.options.sort => 0,
            _ if !self.plan.ranks() => rank::rank(MAX_LIFT - lift, std::iter::empty()),
            [Tiebreak::Length] | [Tiebreak::Length, Tiebreak::Index] => {
                rank::rank(cost, [rank::length(text, is_ascii)].into_iter())
            }
            [] | [Tiebreak::Index] => rank::rank(cost, std::iter::empty()),
            tiebreaks => {
                let found = highlight_with(&mut self.judge, self.plan, text, parts);
                let span =
                    found.first().map_or(0, |first| first.bytes.start)..found.last().map_or(0, |last| last.bytes.end);
                rank::rank(cost, tiebreaks.iter().map(|&tiebreak| rank::tiebreak(tiebreak, text, &span)))
            }
        };
        self.leaders.offer(Hit::new(rank, index, self.options.tac));
    }
}
