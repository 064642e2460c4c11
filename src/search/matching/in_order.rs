//! Tells which lines of a group have a term's letters in order, and nothing else. That is all that a count needs.
//!
//! The prefix that the whole group shares is read once. It often has all the letters. Otherwise only the rest of each
//! line is read, and only for the letters that are left.

use crate::asearch::{NeedleByte, set_bits};
use crate::search::query::Needle;
use crate::simd::{CHUNK, Chunk, Vector};
use crate::store::{Block, GROUP, HeadReader};

/// So many letters rule out most lines, which are then spared the others.
const FIRST_LETTERS: usize = 4;

/// One bit for each line of a group.
#[derive(Clone, Copy)]
pub struct InOrder {
    pub matches: u32,
    /// The lines that are too long to tell.
    pub unknown: u32,
}

/// Its memory is reused.
#[repr(align(64))]
pub struct InOrderMatcher {
    /// What follows the shared prefix in each line, and how long that is.
    rests: [Chunk; GROUP],
    lens: [u16; GROUP],
    /// The positions after the letters that have been found in each.
    open: [u64; GROUP],
}

impl InOrderMatcher {
    pub fn new() -> Box<Self> {
        Box::new(Self { rests: [[0; _]; _], lens: [0; _], open: [0; _] })
    }

    /// Looks for all `needles` in `lines`, which are ASCII.
    #[inline(always)]
    pub fn find<V: Vector>(
        &mut self,
        vector: V,
        block: &Block,
        group: usize,
        needles: &[&Needle],
        lines: u32,
    ) -> InOrder {
        let mut possible = lines;
        let mut unknown = 0;
        let mut reader = None;
        for needle in needles {
            if needle.len() == 1 && needle.folding.case && needle.letters[0].is_ascii_lowercase() {
                possible &= vector.differing(block.padded_masks(group).1, needle.mask, needle.mask, 0);
                continue;
            }
            if reader.is_none() {
                reader = HeadReader::<V, 1>::after_prefix(vector, block, group);
            }
            let Some((prefix, reader)) = &mut reader else { return InOrder { matches: 0, unknown: possible } };
            let letters = letters_left(vector, &needle.keys, *prefix);
            if letters.is_empty() {
                continue;
            }
            reader.read_into(GROUP - possible.leading_zeros() as usize, &mut self.rests, &mut self.lens);
            let (first, later) = letters.split_at(letters.len().min(FIRST_LETTERS));
            for (letters, is_first) in [(first, true), (later, false)] {
                for member in set_bits(if letters.is_empty() { 0 } else { possible }) {
                    let len = usize::from(self.lens[member % GROUP]);
                    let mut open =
                        if is_first { !u64::MAX.unbounded_shl(len as u32) } else { self.open[member % GROUP] };
                    let mut found = 0;
                    for letter in letters {
                        found = letter.find(vector, &self.rests[member % GROUP]) & open;
                        open &= after_first(found);
                    }
                    self.open[member % GROUP] = open;
                    unknown |= u32::from((found == 0) & (len > CHUNK)) << member;
                    possible ^= u32::from((found == 0) & (len <= CHUNK)) << member;
                }
            }
        }
        InOrder { matches: possible & !unknown, unknown: possible & unknown }
    }
}

/// Those of `letters` that are left once as many as possible have been found in the first `len` bytes of `text`.
#[inline(always)]
fn letters_left<'a>(
    vector: impl Vector,
    mut letters: &'a [NeedleByte],
    (text, len): (&[u8], usize),
) -> &'a [NeedleByte] {
    for (chunk, at) in text.as_chunks().0.iter().zip((0..len).step_by(CHUNK)) {
        let mut open = !u64::MAX.unbounded_shl((len - at) as u32);
        while let [letter, later @ ..] = letters
            && let found @ 1.. = letter.find(vector, chunk) & open
        {
            open &= after_first(found);
            letters = later;
        }
    }
    letters
}

/// The positions after the first of `found`, or none.
#[inline(always)]
fn after_first(found: u64) -> u64 {
    !(found ^ found.wrapping_sub(1))
}
