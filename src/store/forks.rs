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
#[derive(Clone)]
pub struct ForkIndex {
    /// Where an edge starts or ends.
    pub starts: Box<[u64]>,
    /// Where a later line of the group stops sharing.
    pub forks: Box<[u64]>,
    /// Whether some line has only ASCII letters and digits.
    pub has_single_words: bool,
    /// Whether in every line a file's name is what follows the last slash: none ends in one, or is a command.
    pub has_plain_paths: bool,
}

impl ForkIndex {
    pub(super) fn of(block: &Block) -> Self {
        let empty = || vec![0; block.chunks().len()].into_boxed_slice();
        let mut index = Self { starts: empty(), forks: empty(), has_single_words: false, has_plain_paths: true };
        let insert = |set: &mut [u64], position: usize| set[position / CHUNK] |= 1 << (position % CHUNK);
        // For each byte of the line before, the member of the group whose edge has it.
        let mut owners = [0_u8; 2 * (MAX_DEPTH + 1)];
        // For each member, where its line would start if it were stored whole.
        let mut origins = [0; GROUP];
        let (mut first_separator, mut first_slash) = (0, 0);
        for group in 0..block.group_count() {
            for (member, (depth, edge)) in block.edges_of(group).enumerate() {
                if let Some(last_shared) = depth.checked_sub(1) {
                    insert(&mut index.forks, origins[usize::from(owners[last_shared]) % GROUP] + depth);
                }
                insert(&mut index.starts, edge.start);
                if block.groups[group].has_long_edge {
                    // A length may be stored between two edges.
                    insert(&mut index.starts, edge.end);
                }
                origins[member % GROUP] = edge.start - depth;
                owners[depth..][..CHUNK].fill(member as u8);
                if edge.len() > CHUNK {
                    owners[depth..][..=MAX_DEPTH].fill(member as u8);
                }
                let bytes = &block.edges[edge];
                if first_slash >= depth && index.has_plain_paths {
                    let found = bytes.iter().position(|byte| matches!(byte, b'/' | b' '));
                    index.has_plain_paths = found.is_none_or(|at| bytes[at] == b'/');
                    first_slash = depth + found.unwrap_or(bytes.len());
                }
                // A line with an empty edge may end in anything.
                index.has_plain_paths &= bytes.last().is_some_and(|&byte| byte != b'/');
                if first_separator >= depth && !index.has_single_words {
                    let found = bytes.iter().position(|byte| !byte.is_ascii_alphanumeric());
                    index.has_single_words = found.is_none();
                    first_separator = depth + found.unwrap_or(0);
                }
            }
        }
        insert(&mut index.starts, block.edges_len());
        index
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
