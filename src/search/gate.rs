//! Rules lines out by their letter masks alone.

use super::options::{Mode, Options};
use super::plan::Plan;
use crate::store::GROUP;
use crate::text::mask::{ASCII_LETTERS, IRREGULAR, NON_ASCII};

#[derive(Default)]
pub struct Gate {
    /// Letters that a line must hold, and how many of them it may lack.
    wanted: Vec<(u32, usize)>,
    /// A line of nothing but letters may lack any, since it can match by ear.
    admits_words: bool,
    /// Letters that a line must not hold, and how many of them it may.
    foreign: Option<(u32, usize)>,
}

impl Gate {
    pub fn new(plan: &Plan, options: &Options) -> Self {
        match plan {
            _ if options.fields.adds_letters() => Self::default(),
            Plan::Terms(clauses) => {
                let required = clauses.iter().filter(|clause| clause.len() == 1 && !clause[0].negated).flatten();
                let admits_words = required.clone().any(|term| term.reach.by_ear);
                Self {
                    wanted: required.map(|term| (term.needle.mask, term.reach.edits())).collect(),
                    admits_words,
                    foreign: None,
                }
            }
            Plan::Near(near) => {
                let is_whole_line = near.mode == Mode::Whole && options.fields.is_plain();
                let foreign = is_whole_line.then_some((!near.needle.mask & !NON_ASCII, near.edits));
                Self { wanted: vec![(near.needle.mask, near.edits)], admits_words: false, foreign }
            }
            Plan::Loose(_) | Plan::Regex(_) => Self::default(),
        }
    }

    /// Whether any line of a group with this mask may match.
    #[inline(always)]
    pub fn admits_group(&self, mask: u32) -> bool {
        self.admits_words
            || self.wanted.iter().all(|&(letters, spare)| (letters & !mask).count_ones() as usize <= spare)
    }

    /// One bit for each of a group's `masks`, set if that line may match.
    #[inline(always)]
    pub fn admit(&self, masks: &[u32]) -> u32 {
        let present = u32::MAX >> (GROUP - masks.len());
        let mut admitted = present;
        let masks = masks.try_into().unwrap_or_else(|_| std::array::from_fn(|at| masks.get(at).copied().unwrap_or(0)));
        for &(letters, spare) in &self.wanted {
            admitted &= at_most(masks, spare, |mask| letters & !mask);
        }
        if self.admits_words {
            admitted |= present & at_most(masks, 0, |mask| mask & !ASCII_LETTERS);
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
