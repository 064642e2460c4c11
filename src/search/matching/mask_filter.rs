//! Rules lines out unread, by their letter masks and lengths.
//!
//! The store keeps a 32-bit mask of the letters in each line. A line can match a term only if it has the term's
//! letters, less one for each edit, and a vector tests that for 32 lines at once.

use std::ops::RangeInclusive;

use crate::search::query::{Mode, Options, Plan, Term};
use crate::simd::{Kernel, Vector};
use crate::store::{Block, GROUP};
use crate::text::mask::{IRREGULAR, NON_ASCII};
use crate::text::sound::deciding_letters;

/// The masks of a later group are asked for so many chunks ahead.
const PREFETCHED: usize = 32;

/// Some letters of a mask, and how many of them may be wrong.
#[derive(Clone, Copy)]
struct Letters {
    mask: u32,
    exceptions: usize,
}

impl Letters {
    fn of(term: &Term) -> Self {
        match term.tolerance.keeps_letters {
            true => Self { mask: term.needle.word_mask, exceptions: 0 },
            false => Self { mask: term.needle.mask, exceptions: term.tolerance.edits() },
        }
    }
}

#[derive(Default)]
pub struct MaskFilter {
    /// For each clause, the letters of each alternative. A line must hold those of one.
    required: Vec<Vec<Letters>>,
    /// Letters that a line must not hold.
    forbidden: Option<Letters>,
    /// The lengths that an ASCII line may have.
    lens: Option<RangeInclusive<u8>>,
    pub sounds: SoundFilter,
}

/// Lets through the lines that may sound like a term. They need a filter of their own, because `syllabus` lacks too
/// many letters of `silibus`, and was ruled out when the query was still `silib`.
#[derive(Default)]
pub struct SoundFilter(Vec<(u32, u32)>);

impl SoundFilter {
    /// Whether any line of `block` may sound like a term.
    #[inline]
    pub fn applies_to(&self, block: &Block) -> bool {
        !self.0.is_empty() && block.line_kinds().has_single_words
    }

    /// One bit for each of a group's `masks`, set if that line may sound like a term.
    #[inline(always)]
    pub fn admit(&self, vector: impl Vector, masks: &[u32; GROUP]) -> u32 {
        let mut admitted = 0;
        for &(deciding, required) in &self.0 {
            admitted |= vector.differing(masks, required, deciding, 0);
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
            Plan::Terms(terms) => {
                let positive = terms.clauses.iter().filter(|clause| clause.iter().all(|term| !term.negated));
                let by_sound = terms.all().filter(|term| term.tolerance.by_sound);
                Self {
                    required: positive.map(|clause| clause.iter().map(Letters::of).collect()).collect(),
                    sounds: SoundFilter(by_sound.map(|term| deciding_letters(&term.sounds)).collect()),
                    ..Self::default()
                }
            }
            Plan::Near(near) => {
                let is_whole_line = near.mode == Mode::Whole && options.fields.is_plain();
                let letters = |mask| Letters { mask, exceptions: near.edits };
                let byte = |len: usize| len.min(u8::MAX.into()) as u8;
                let len = near.needle.len();
                Self {
                    required: vec![vec![letters(near.needle.mask)]],
                    forbidden: is_whole_line.then(|| letters(!near.needle.mask & !NON_ASCII)),
                    lens: is_whole_line.then(|| byte(len.saturating_sub(near.edits))..=byte(len + near.edits)),
                    sounds: SoundFilter::default(),
                }
            }
            Plan::Loose(_) | Plan::Regex(_) => Self::default(),
        }
    }

    /// Whether any line of a group with this mask may match.
    #[inline(always)]
    fn admits_group(&self, mask: u32) -> bool {
        let holds = |letters: &Letters| (letters.mask & !mask).count_ones() as usize <= letters.exceptions;
        self.required.iter().all(|clause| clause.iter().any(holds))
    }

    /// One bit for each line of a group, set if it may match.
    #[inline(always)]
    pub fn admit(&self, vector: impl Vector, block: &Block, group: usize) -> u32 {
        let group_mask = block.group_mask(group);
        let has_sounds = self.sounds.applies_to(block);
        if !has_sounds && !self.admits_group(group_mask) {
            return 0;
        }
        let (mut admitted, masks) = block.padded_masks(group);
        vector.prefetch(masks, PREFETCHED);
        vector.prefetch(masks, PREFETCHED + 1);
        let by_sound = if has_sounds { admitted & self.sounds.admit(vector, masks) } else { 0 };
        if let Some(lens) = &self.lens {
            admitted &= block.with_length(group, lens) | vector.differing(masks, NON_ASCII, NON_ASCII, 0);
        }
        for clause in &self.required {
            let mut holding = 0;
            for letters in clause {
                holding |= vector.differing(masks, letters.mask, letters.mask, letters.exceptions);
            }
            admitted &= holding;
        }
        if let Some(letters) = self.forbidden.filter(|_| admitted != 0) {
            let is_irregular = vector.differing(masks, IRREGULAR, u32::MAX, 0);
            admitted &= vector.differing(masks, 0, letters.mask, letters.exceptions) | is_irregular;
        }
        admitted | by_sound
    }
}
