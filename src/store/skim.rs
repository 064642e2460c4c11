//! Reads the starts of a group's lines in registers, which is faster than a [`super::Cursor`]:
//! a processor waits when it loads bytes that it has just stored in other pieces.

use super::block::{Block, Branch, GROUP};
use crate::vector::{CHUNK, Chunk, Vector};

/// How much of a line is read.
pub const HEAD: usize = 2 * CHUNK;

pub struct Skimmer<'a, V> {
    vector: V,
    branches: std::slice::Iter<'a, Branch>,
    edges: &'a [u8],
    offset: usize,
    /// The start of the line read last, and after its end any bytes.
    pub head: [Chunk; 2],
}

impl<'a, V: Vector> Skimmer<'a, V> {
    /// For the lines of `group` up to the last of `members`. None if the group needs a cursor.
    #[inline(always)]
    pub fn new(vector: V, block: &'a Block, group: usize, members: u32) -> Option<Self> {
        let (this, next) = (&block.groups[group], block.groups.get(group + 1)?);
        let edges = block.edges.get(this.offset..next.offset + HEAD).filter(|_| !this.has_long_edge)?;
        let branches = block.branches[group * GROUP..][..GROUP - members.leading_zeros() as usize].iter();
        Some(Self { vector, branches, edges, offset: 0, head: [[0; CHUNK]; 2] })
    }

    /// Goes on to the next line, and returns its length.
    #[inline(always)]
    pub fn advance(&mut self) -> Option<usize> {
        let branch = self.branches.next()?;
        let (depth, edge_len) = (usize::from(branch.depth), usize::from(branch.edge_len));
        // The bytes above a branch are among the edges before it, so this starts inside the group.
        let (tail, _) = self.edges[self.offset - depth..][..HEAD].as_chunks();
        self.head = [
            self.vector.splice(&self.head[0], depth, &tail[0]),
            self.vector.splice(&self.head[1], depth.saturating_sub(CHUNK), &tail[1]),
        ];
        self.offset += edge_len;
        Some(depth + edge_len)
    }
}
