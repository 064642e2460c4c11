//! Decodes the first 64 or 128 bytes of each line of a group in vector registers.
//!
//! That is faster than a [`super::Cursor`], which builds each line in memory: a processor stalls when one load spans
//! several recent stores.

use super::block::{Block, Branch, GROUP};
use crate::simd::{CHUNK, Chunk, Vector};

/// The most of a line that is read.
pub const HEAD: usize = 2 * CHUNK;

/// Reads the first `N` chunks of each line.
#[derive(Clone, Copy)]
pub struct HeadReader<'a, V, const N: usize> {
    vector: V,
    branches: &'a [Branch; GROUP],
    edges: &'a [u8],
    offset: usize,
    /// How many lines have been read.
    pub count: usize,
    /// The start of the line read last, followed by arbitrary bytes.
    pub head: [Chunk; N],
}

impl<'a, V: Vector, const N: usize> HeadReader<'a, V, N> {
    /// None if the group needs a cursor.
    #[inline(always)]
    pub fn new(vector: V, block: &'a Block, group: usize) -> Option<Self> {
        let (this, next) = (&block.groups[group], block.groups.get(group + 1)?);
        let edges = block.edges.get(this.offset..next.offset + HEAD).filter(|_| !this.has_long_edge)?;
        let branches = block.branches[group * GROUP..].first_chunk()?;
        Some(Self { vector, branches, edges, offset: 0, count: 0, head: [[0; CHUNK]; N] })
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

    /// Goes on to the next line, and returns its length.
    #[inline(always)]
    pub fn advance(&mut self) -> usize {
        let branch = self.branches[self.count % GROUP];
        let (depth, edge_len) = (usize::from(branch.depth), usize::from(branch.edge_len));
        // The earlier edges of the group hold at least `depth` bytes, so the subtraction cannot overflow.
        let (tail, _) = self.edges[self.offset - depth..][..N * CHUNK].as_chunks();
        self.vector.prefetch(&tail[0]);
        for (at, (head, tail)) in self.head.iter_mut().zip(tail).enumerate() {
            *head = self.vector.splice(head, depth.saturating_sub(at * CHUNK), tail);
        }
        (self.offset, self.count) = (self.offset + edge_len, self.count + 1);
        depth + edge_len
    }
}
