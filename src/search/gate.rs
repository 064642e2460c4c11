//! Rules lines out unread, by their letter masks and lengths.

use std::ops::RangeInclusive;

use super::options::{Mode, Options};
use super::plan::Plan;
use crate::store::{Block, GROUP};
use crate::text::mask::{IRREGULAR, NON_ASCII};
use crate::text::sound::telling_letters;

#[derive(Default)]
pub struct Gate {
    /// Letters that a line must hold, and how many of them it may lack.
    wanted: Vec<(u32, usize)>,
    /// Letters that a line must not hold, and how many of them it may.
    foreign: Option<(u32, usize)>,
    /// The lengths that an ASCII line may have.
    lens: Option<RangeInclusive<u8>>,
    ears: Ears,
}

/// For each term that is matched by ear, the bits of a mask that tell and what they must be.
/// A word spelled by ear may lack any other letter, and may be no candidate of a shorter query.
#[derive(Default)]
pub struct Ears(Vec<(u32, u32)>);

impl Ears {
    pub fn new(plan: &Plan) -> Self {
        let Plan::Terms(clauses) = plan else { return Self::default() };
        Self(
            clauses
                .iter()
                .flatten()
                .filter(|term| term.reach.by_ear)
                .map(|term| telling_letters(&term.sounds))
                .collect(),
        )
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// One bit for each of a group's `masks`, set if that line may sound like a term.
    #[inline(always)]
    pub fn admit(&self, masks: &[u32]) -> u32 {
        let (present, masks) = padded(masks);
        self.0
            .iter()
            .fold(0, |admitted, &(telling, set)| admitted | present & at_most(masks, 0, |mask| mask & telling ^ set))
    }
}

impl Gate {
    pub fn new(plan: &Plan, options: &Options) -> Self {
        match plan {
            _ if options.fields.adds_letters() => Self::default(),
            Plan::Terms(clauses) => {
                let required = clauses.iter().filter(|clause| clause.len() == 1 && !clause[0].negated).flatten();
                let wanted = required.map(|term| (term.needle.mask, term.reach.edits())).collect();
                Self { wanted, foreign: None, lens: None, ears: Ears::new(plan) }
            }
            Plan::Near(near) => {
                let is_whole_line = near.mode == Mode::Whole && options.fields.is_plain();
                let foreign = is_whole_line.then_some((!near.needle.mask & !NON_ASCII, near.edits));
                let (len, byte) = (near.needle.len(), |len: usize| len.min(u8::MAX.into()) as u8);
                let lens = is_whole_line.then(|| byte(len.saturating_sub(near.edits))..=byte(len + near.edits));
                Self { wanted: vec![(near.needle.mask, near.edits)], foreign, lens, ears: Ears::default() }
            }
            Plan::Loose(_) | Plan::Regex(_) => Self::default(),
        }
    }

    /// Whether any line of a group with this mask may match.
    #[inline(always)]
    fn admits_group(&self, mask: u32) -> bool {
        !self.ears.is_empty()
            || self.wanted.iter().all(|&(letters, spare)| (letters & !mask).count_ones() as usize <= spare)
    }

    /// One bit for each line of a group, set if it may match.
    #[inline(always)]
    pub fn admit(&self, block: &Block, group: usize) -> u32 {
        let (group_mask, masks) = (block.group_mask(group), block.masks(group));
        if !self.admits_group(group_mask) {
            return 0;
        }
        let mut fitting = self.lens.as_ref().map_or(u32::MAX, |lens| block.with_length(group, lens));
        if fitting != u32::MAX && group_mask & NON_ASCII != 0 {
            fitting |= at_most(padded(masks).1, 0, |mask| !mask & NON_ASCII);
        }
        if fitting == 0 { 0 } else { fitting & self.admit_masks(masks) }
    }

    #[inline(always)]
    fn admit_masks(&self, masks: &[u32]) -> u32 {
        let by_ear = if self.ears.is_empty() { 0 } else { self.ears.admit(masks) };
        let (mut admitted, masks) = padded(masks);
        for &(letters, spare) in &self.wanted {
            admitted &= at_most(masks, spare, |mask| letters & !mask);
        }
        if let Some((letters, spare)) = self.foreign.filter(|_| admitted != 0) {
            admitted &= at_most(masks, spare, |mask| if mask == IRREGULAR { 0 } else { letters & mask });
        }
        admitted | by_ear
    }
}

/// A bit for each of a group's `masks`, and as many masks as a full group has.
#[inline(always)]
fn padded(masks: &[u32]) -> (u32, [u32; GROUP]) {
    let full = masks.try_into().unwrap_or_else(|_| std::array::from_fn(|at| masks.get(at).copied().unwrap_or(0)));
    (u32::MAX >> (GROUP - masks.len()), full)
}

/// The masks for which `faults` has at most `spare` bits. Written for the compiler to vectorise.
#[inline(always)]
fn at_most(mut masks: [u32; GROUP], spare: usize, faults: impl Fn(u32) -> u32) -> u32 {
    for mask in &mut masks {
        *mask = faults(*mask);
    }
    for _ in 0..spare {
        for mask in &mut masks {
            *mask &= mask.wrapping_sub(1);
        }
    }
    let mut bits = 0;
    for (at, &mask) in masks.iter().enumerate() {
        bits |= if mask == 0 { 1 << at } else { 0 };
    }
    bits
}
