//! Rules lines out by their letter masks alone.

use super::options::{Mode, Options};
use super::plan::Plan;
use crate::store::GROUP;
use crate::text::mask::{IRREGULAR, NON_ASCII};

#[derive(Default)]
pub struct Gate {
    /// Letters that a line must hold, and how many of them it may lack.
    wanted: Vec<(u32, usize)>,
    /// Letters that a line must not hold, and how many of them it may.
    foreign: Option<(u32, usize)>,
}

impl Gate {
    pub fn new(plan: &Plan, options: &Options) -> Self {
        match plan {
            _ if options.fields.adds_letters() => Self::default(),
            Plan::Terms(clauses) => {
                let required = clauses.iter().filter(|clause| clause.len() == 1 && !clause[0].negated).flatten();
                Self { wanted: required.map(|term| (term.needle.mask, term.reach.edits())).collect(), foreign: None }
            }
            Plan::Near(near) => {
                let is_whole_line = near.mode == Mode::Whole && options.fields.is_plain();
                let foreign = is_whole_line.then_some((!near.needle.mask & !NON_ASCII, near.edits));
                Self { wanted: vec![(near.needle.mask, near.edits)], foreign }
            }
            Plan::Loose(_) | Plan::Regex(_) => Self::default(),
        }
    }

    /// Whether any line of a group with this mask may match.
    #[inline(always)]
    pub fn admits_group(&self, mask: u32) -> bool {
        self.wanted.iter().all(|&(letters, spare)| (letters & !mask).count_ones() as usize <= spare)
    }

    /// One bit for each of a group's `masks`, set if that line may match.
    #[inline(always)]
    pub fn admit(&self, masks: &[u32]) -> u32 {
        let mut admitted = u32::MAX >> (GROUP - masks.len());
        let masks = masks.try_into().unwrap_or_else(|_| std::array::from_fn(|at| masks.get(at).copied().unwrap_or(0)));
        for &(letters, spare) in &self.wanted {
            admitted &= at_most(masks, spare, |mask| letters & !mask);
        }
        if let Some((letters, spare)) = self.foreign.filter(|_| admitted != 0) {
            admitted &= at_most(masks, spare, |mask| if mask == IRREGULAR { 0 } else { letters & mask });
        }
        admitted
    }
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
