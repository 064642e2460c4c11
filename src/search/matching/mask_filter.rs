//! Rules lines out unread, by their letter masks and lengths.

use std::ops::RangeInclusive;

use crate::search::query::options::{Mode, Options};
use crate::search::query::plan::Plan;
use crate::simd::{Kernel, Vector};
use crate::store::{Block, GROUP};
use crate::text::mask::{IRREGULAR, NON_ASCII};
use crate::text::sound::telling_letters;

#[derive(Default)]
pub struct MaskFilter {
    /// Letters that a line must hold, and how many of them it may lack.
    wanted: Vec<(u32, usize)>,
    /// Letters that a line must not hold, and how many of them it may.
    foreign: Option<(u32, usize)>,
    /// The lengths that an ASCII line may have.
    lens: Option<RangeInclusive<u8>>,
    sound_filter: SoundFilter,
}

/// For each term that is matched by ear, the bits of a mask that tell and what they must be.
/// A word spelled by ear may lack any other letter, and may be no candidate of a shorter query.
#[derive(Default)]
pub struct SoundFilter(Vec<(u32, u32)>);

impl SoundFilter {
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
    pub fn admit(&self, vector: impl Vector, masks: &[u32; GROUP]) -> u32 {
        let mut admitted = 0;
        for &(telling, set) in &self.0 {
            admitted |= vector.differing(masks, set, telling, 0);
        }
        admitted
    }
}

/// Adds the lines of a block that may sound like a term to those of each group.
impl Kernel for (&SoundFilter, &Block, &mut [u32]) {
    type Output = ();

    #[inline(always)]
    fn run<V: Vector>(self, vector: V) {
        let (sound_filter, block, lines) = self;
        for (group, bits) in lines.iter_mut().enumerate() {
            let (present, masks) = block.padded_masks(group);
            *bits |= present & sound_filter.admit(vector, masks);
        }
    }
}

impl MaskFilter {
    pub fn new(plan: &Plan, options: &Options) -> Self {
        match plan {
            _ if options.fields.adds_letters() => Self::default(),
            Plan::Terms(clauses) => {
                let required = clauses.iter().filter(|clause| clause.len() == 1 && !clause[0].negated).flatten();
                let wanted = required.map(|term| (term.needle.mask, term.reach.edits())).collect();
                Self { wanted, foreign: None, lens: None, sound_filter: SoundFilter::new(plan) }
            }
            Plan::Near(near) => {
                let is_whole_line = near.mode == Mode::Whole && options.fields.is_plain();
                let foreign = is_whole_line.then_some((!near.needle.mask & !NON_ASCII, near.edits));
                let (len, byte) = (near.needle.len(), |len: usize| len.min(u8::MAX.into()) as u8);
                let lens = is_whole_line.then(|| byte(len.saturating_sub(near.edits))..=byte(len + near.edits));
                Self {
                    wanted: vec![(near.needle.mask, near.edits)],
                    foreign,
                    lens,
                    sound_filter: SoundFilter::default(),
                }
            }
            Plan::Loose(_) | Plan::Regex(_) => Self::default(),
        }
    }

    /// Whether any line of a group with this mask may match.
    #[inline(always)]
    fn admits_group(&self, mask: u32) -> bool {
        let mut admits = true;
        for &(letters, spare) in &self.wanted {
            admits &= (letters & !mask).count_ones() as usize <= spare;
        }
        admits || !self.sound_filter.is_empty()
    }

    /// One bit for each line of a group, set if it may match.
    #[inline(always)]
    pub fn admit(&self, vector: impl Vector, block: &Block, group: usize) -> u32 {
        let group_mask = block.group_mask(group);
        if !self.admits_group(group_mask) {
            return 0;
        }
        let (mut admitted, masks) = block.padded_masks(group);
        let by_ear = admitted & self.sound_filter.admit(vector, masks);
        if let Some(lens) = &self.lens {
            admitted &= block.with_length(group, lens) | vector.differing(masks, NON_ASCII, NON_ASCII, 0);
        }
        for &(letters, spare) in &self.wanted {
            admitted &= vector.differing(masks, letters, letters, spare);
        }
        if let Some((letters, spare)) = self.foreign.filter(|_| admitted != 0) {
            admitted &= vector.differing(masks, 0, letters, spare) | vector.differing(masks, IRREGULAR, u32::MAX, 0);
        }
        admitted | by_ear
    }
}
