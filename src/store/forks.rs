//! Where a block's lines branch off each other, as sets of positions in its edges.
//!
//! With them a search can read the edges as one text, and so each shared prefix only once. Position `n` is the gap
//! before byte `n`:
//!
//! ```text
//! edges     src/main.rsutex.rs     src/main.rs, src/mutex.rs
//! starts    1..........1......1
//! forks     .....1.............
//! ```

use std::ops::Range;

use super::block::{Block, GROUP, MAX_DEPTH};
use crate::simd::CHUNK;

/// Each set has a word for each of [`Block::chunks`].
#[derive(Clone, Default)]
pub struct ForkIndex {
    /// Where an edge starts or ends.
    pub starts: Vec<u64>,
    /// Where a later line of the group stops sharing.
    pub forks: Vec<u64>,
}

impl ForkIndex {
    /// None for a block whose lines share little. Its index would take much memory, and is made for each search.
    pub(super) fn worth_keeping(block: &Block) -> Option<Self> {
        let shared: usize = block.branches.iter().map(|branch| usize::from(branch.depth)).sum();
        (shared >= block.edges_len()).then(|| {
            let mut index = Self::default();
            index.fill(block, 0..block.group_count());
            index
        })
    }

    /// Makes this the index of some `groups` of `block`.
    pub fn fill(&mut self, block: &Block, groups: impl Iterator<Item = usize>) {
        for set in [&mut self.starts, &mut self.forks] {
            set.clear();
            set.resize(block.chunks().len(), 0);
        }
        let insert = |set: &mut [u64], position: usize| set[position / CHUNK] |= 1 << (position % CHUNK);
        // For each byte of the line before, the member of the group whose edge has it.
        let mut owners = [0_u8; 2 * (MAX_DEPTH + 1)];
        // For each member, where its line would start if it were stored whole.
        let mut origins = [0; GROUP];
        for group in groups {
            for (member, (depth, edge)) in block.edges_of(group).enumerate() {
                if let Some(last_shared) = depth.checked_sub(1) {
                    insert(&mut self.forks, origins[usize::from(owners[last_shared]) % GROUP] + depth);
                }
                insert(&mut self.starts, edge.start);
                if block.groups[group].has_long_edge {
                    // A length may be stored between two edges.
                    insert(&mut self.starts, edge.end);
                }
                origins[member % GROUP] = edge.start - depth;
                owners[depth..][..CHUNK].fill(member as u8);
                if edge.len() > CHUNK {
                    owners[depth..][..=MAX_DEPTH].fill(member as u8);
                }
            }
            insert(&mut self.starts, block.group_span(group).end);
        }
    }
}

impl Block {
    /// Whether `group` has a byte just before one of `positions`.
    #[inline(always)]
    pub fn has_any(&self, group: usize, positions: &[u64]) -> bool {
        let Range { start, end } = self.group_span(group);
        first_after(positions, start, end) <= end
    }

    /// One bit for each line of `group` that has a byte just before one of `positions`.
    #[inline(always)]
    pub fn lines_reaching(&self, group: usize, positions: &[u64]) -> u32 {
        let Range { start, end } = self.group_span(group);
        let mut next = first_after(positions, start, end);
        if next > end {
            return 0;
        }
        let mut lines = 0;
        // How far into the line the first of its positions is.
        let mut reach = usize::MAX;
        for (member, (depth, edge)) in self.edges_of(group).enumerate() {
            reach = if reach <= depth { reach } else { usize::MAX };
            if next <= edge.end {
                reach = reach.min(depth + next.saturating_sub(edge.start));
                next = first_after(positions, edge.end, end);
            }
            lines |= u32::from(reach != usize::MAX) << member;
        }
        lines
    }
}

/// The first of `positions` after `position`, or any number above `last` if there is none up to that.
#[inline(always)]
fn first_after(positions: &[u64], position: usize, last: usize) -> usize {
    let mut word = position / CHUNK;
    let mut bits = positions[word] & u64::MAX << 1 << (position % CHUNK);
    while bits == 0 && word < last / CHUNK {
        word += 1;
        bits = positions[word];
    }
    word * CHUNK + bits.trailing_zeros() as usize
}
