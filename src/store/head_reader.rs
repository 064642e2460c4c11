//! Decodes the first 64 or 128 bytes of each line of a group in vector registers.
//!
//! That is faster than a [`super::Cursor`], which builds each line in memory: a processor stalls when one load spans
//! several recent stores.

use super::block::{Block, Branch, GROUP};
use crate::simd::{CHUNK, Chunk, Vector};

/// The most of a line that is read.
pub const HEAD: usize = 2 * CHUNK;

/// So many chunks are asked for before they are needed.
const PREFETCHED: usize = 16;

/// Reads the first `N` chunks of each line.
#[derive(Clone, Copy)]
pub struct HeadReader<'a, V, const N: usize> {
    vector: V,
    branches: &'a [Branch],
    edges: &'a [u8],
    offset: usize,
    /// How many bytes are left out at the start of each line.
    skipped: usize,
    /// How many lines have been read.
    pub count: usize,
    /// The start of the line read last, followed by arbitrary bytes.
    pub head: [Chunk; N],
}

impl<'a, V: Vector, const N: usize> HeadReader<'a, V, N> {
    /// None if the group needs a cursor.
    #[inline(always)]
    pub fn new(vector: V, block: &'a Block, group: usize) -> Option<Self> {
        let span = block.group_span(group);
        let edges = block.edges.get(span.start..span.end + HEAD).filter(|_| !block.groups[group].has_long_edge)?;
        let branches = block.branches_of(group);
        Some(Self { vector, branches, edges, offset: 0, skipped: 0, count: 0, head: [[0; CHUNK]; N] })
    }

    /// Reads each line from the end of the prefix that the group shares. Also gives a padded text that starts with that
    /// prefix, and its length.
    #[inline(always)]
    pub fn after_prefix(vector: V, block: &'a Block, group: usize) -> Option<((&'a [u8], usize), Self)> {
        let whole = Self::new(vector, block, group)?;
        vector.prefetch(whole.edges.first()?, PREFETCHED);
        let skipped = usize::from(block.groups[group].shared);
        Some(((whole.edges, skipped), Self { skipped, ..whole }))
    }

    /// One bit for each line of the group, set if it takes exactly `N` chunks, counting one byte after its end.
    #[inline(always)]
    pub fn fitting(&self) -> u32 {
        let mut chunks = [u8::MAX; CHUNK];
        for (chunks, branch) in chunks.iter_mut().zip(self.branches) {
            *chunks = branch.depth.saturating_add(branch.edge_len) / CHUNK as u8;
        }
        self.vector.equal(&chunks, 0, N as u8 - 1) as u32
    }

    /// Reads on until `heads` has the first chunk of each of the first `count` lines, and `lens` their lengths.
    #[inline(always)]
    pub fn read_into(&mut self, count: usize, heads: &mut [Chunk; GROUP], lens: &mut [u16; GROUP]) {
        let (mut offset, mut head) = (self.offset + self.skipped, self.head[0]);
        let first = self.count.min(count);
        for ((branch, slot), len) in self.branches[first..count].iter().zip(&mut heads[first..]).zip(&mut lens[first..])
        {
            let depth = usize::from(branch.depth);
            let Some(tail) = self.edges.get(offset - depth..offset - depth + CHUNK).and_then(<[u8]>::first_chunk)
            else {
                break;
            };
            self.vector.prefetch(tail, PREFETCHED);
            head = self.vector.splice(&head, depth.saturating_sub(self.skipped), tail);
            *slot = head;
            *len = u16::from(branch.depth) + u16::from(branch.edge_len) - self.skipped as u16;
            offset += usize::from(branch.edge_len);
        }
        (self.offset, self.head[0], self.count) = (offset - self.skipped, head, self.count.max(count));
    }

    /// Goes on to the next line, and returns its length.
    #[inline(always)]
    pub fn advance(&mut self) -> usize {
        let branch = self.branches[self.count];
        let (depth, edge_len) = (usize::from(branch.depth), usize::from(branch.edge_len));
        // The earlier edges of the group hold at least `depth` bytes, so the subtraction cannot overflow.
        let (tail, _) = self.edges[self.offset + self.skipped - depth..][..N * CHUNK].as_chunks();
        self.vector.prefetch(&tail[0], PREFETCHED);
        for (at, (head, tail)) in self.head.iter_mut().zip(tail).enumerate() {
            *head = self.vector.splice(head, depth.saturating_sub(self.skipped + at * CHUNK), tail);
        }
        (self.offset, self.count) = (self.offset + edge_len, self.count + 1);
        depth + edge_len - self.skipped
    }
}
