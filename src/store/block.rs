//! A block of lines, front-coded: a radix trie with its edges stored one after another.
//!
//! Each line is the depth at which it branches off the line before, then its remaining bytes, its edge:
//!
//! ```text
//! src/main.rs     0  src/main.rs
//! src/mutex.rs    5  utex.rs
//! ```
//!
//! Every [`GROUP`] lines the depth is 0 again, so reading any line decodes at most that many.

use std::ops::{Range, RangeInclusive};
use std::sync::OnceLock;

use super::forks::ForkIndex;
use super::line_kinds::LineKinds;
use crate::simd::{CHUNK, Chunk};

/// Lines between restarts: one bit each in a `u32`.
pub const GROUP: usize = 32;

/// How many bytes of a [`Cursor`]'s line can be read whatever its length.
pub const WINDOW: usize = 256;

pub(super) const MAX_DEPTH: usize = u8::MAX as usize;
/// In place of an edge's length: the length is in the four bytes before the edge.
pub(super) const LONG_EDGE: u8 = u8::MAX;
/// Short edges are copied as this many bytes, which is faster than their exact length.
pub const STRIDE: usize = CHUNK;

/// The zeros after a block's last edge, so that whole chunks can be read anywhere in the edges.
pub(super) const PADDING: usize = 2 * CHUNK;

/// From this many lines on, finding out which edges to copy is faster than copying them all.
const MIN_LINES_TO_JUMP: usize = 5;

/// How many bytes a line shares with the one before, and how many follow them.
#[derive(Clone, Copy)]
pub(super) struct Branch {
    pub(super) depth: u8,
    pub(super) edge_len: u8,
}

#[derive(Clone, Copy)]
pub(super) struct GroupHeader {
    /// Where the group's first edge starts.
    pub(super) offset: usize,
    /// The union of its lines' letter masks.
    pub(super) mask: u32,
    /// How many bytes all its lines share.
    pub(super) shared: u8,
    pub(super) has_long_edge: bool,
}

#[derive(Clone, Default)]
pub struct Block {
    pub(super) branches: Vec<Branch>,
    /// The letter masks of each group's lines. The last group is padded with zeros.
    pub(super) masks: Vec<[u32; GROUP]>,
    pub(super) groups: Vec<GroupHeader>,
    /// Followed by [`PADDING`], if there is any line.
    pub(super) edges: Vec<u8>,
    pub(super) non_ascii_count: usize,
    /// These are made on first need, when the block no longer changes.
    fork_index: OnceLock<Option<ForkIndex>>,
    line_kinds: OnceLock<LineKinds>,
}

impl Block {
    pub fn len(&self) -> usize {
        self.branches.len()
    }

    pub fn group_count(&self) -> usize {
        self.groups.len()
    }

    /// How many lines hold more than ASCII.
    pub fn non_ascii_count(&self) -> usize {
        self.non_ascii_count
    }

    /// The memory that the lines take.
    pub fn size(&self) -> usize {
        self.edges_len()
            + self.len() * (size_of::<Branch>() + size_of::<u32>())
            + self.groups.len() * size_of::<GroupHeader>()
    }

    #[inline]
    pub(super) fn edges_len(&self) -> usize {
        self.edges.len().saturating_sub(PADDING)
    }

    /// The edges, one after another. The last chunk is all padding.
    #[inline]
    pub fn chunks(&self) -> &[Chunk] {
        self.edges.as_chunks().0
    }

    /// None if it is not kept: see [`ForkIndex::fill`].
    #[inline]
    pub fn fork_index(&self) -> Option<&ForkIndex> {
        self.fork_index.get_or_init(|| ForkIndex::worth_keeping(self)).as_ref()
    }

    #[inline]
    pub fn line_kinds(&self) -> LineKinds {
        *self.line_kinds.get_or_init(|| LineKinds::of(self))
    }

    /// Where the edges of `group` are.
    #[inline(always)]
    pub fn group_span(&self, group: usize) -> Range<usize> {
        self.groups[group].offset..self.groups.get(group + 1).map_or(self.edges_len(), |next| next.offset)
    }

    /// A chunk that starts with the bytes that all lines of `group` share, and how many of them it has.
    #[inline(always)]
    pub fn shared_prefix(&self, group: usize) -> Option<(&Chunk, usize)> {
        let GroupHeader { offset, shared, has_long_edge, .. } = self.groups[group];
        Some((self.edges[offset..].first_chunk().filter(|_| !has_long_edge)?, CHUNK.min(shared.into())))
    }

    #[inline(always)]
    pub(super) fn branches_of(&self, group: usize) -> &[Branch] {
        &self.branches[group * GROUP..self.len().min((group + 1) * GROUP)]
    }

    /// The depth of each line of `group`, and where its edge is.
    #[inline(always)]
    pub(super) fn edges_of(&self, group: usize) -> impl Iterator<Item = (usize, Range<usize>)> {
        let mut offset = self.groups[group].offset;
        self.branches_of(group).iter().map(move |&branch| {
            let (start, len) = locate(&self.edges, offset, branch);
            offset = start + len;
            (usize::from(branch.depth), start..offset)
        })
    }

    #[inline]
    pub fn group_mask(&self, group: usize) -> u32 {
        self.groups[group].mask
    }

    /// The letter masks of the lines in `group`.
    #[inline]
    pub fn masks(&self, group: usize) -> &[u32] {
        &self.masks[group][..GROUP.min(self.len() - group * GROUP)]
    }

    /// A bit for each line in `group`, and as many masks as a full group has.
    #[inline(always)]
    pub fn padded_masks(&self, group: usize) -> (u32, &[u32; GROUP]) {
        (!u32::MAX.unbounded_shl((self.len() - group * GROUP) as u32), &self.masks[group])
    }

    /// Each line's mask, and its length unless it is so long that it must be read to tell.
    pub fn summaries(&self) -> impl Iterator<Item = (u32, Option<usize>)> {
        (0..self.group_count()).flat_map(|group| self.summaries_of(group))
    }

    #[inline]
    pub fn summaries_of(&self, group: usize) -> impl Iterator<Item = (u32, Option<usize>)> {
        let len = |branch: &Branch| {
            (branch.edge_len != LONG_EDGE).then(|| usize::from(branch.depth) + usize::from(branch.edge_len))
        };
        self.masks[group].iter().copied().zip(self.branches_of(group).iter().map(len))
    }

    /// One bit for each line of `group`, set if its length may be in `lens`. All from 255 on count as 255.
    #[inline(always)]
    pub fn with_length(&self, group: usize, lens: &RangeInclusive<u8>) -> u32 {
        let Some(branches) = self.branches[group * GROUP..].first_chunk::<GROUP>() else { return u32::MAX };
        let least = *lens.start();
        let spread = lens.end() - lens.start();
        let mut bits = 0;
        for (at, branch) in branches.iter().enumerate() {
            bits |=
                if branch.depth.saturating_add(branch.edge_len).wrapping_sub(least) <= spread { 1 << at } else { 0 };
        }
        bits
    }

    /// How many bytes `line` is known to share with the line before it.
    #[inline]
    pub fn depth(&self, line: usize) -> usize {
        usize::from(self.branches[line].depth)
    }
}

/// How many leading bytes are equal. It compares eight at a time.
#[inline]
pub fn common_prefix(left: &[u8], right: &[u8]) -> usize {
    let mut shared = 0;
    for (left, right) in left.as_chunks::<8>().0.iter().zip(right.as_chunks::<8>().0) {
        let difference = u64::from_le_bytes(*left) ^ u64::from_le_bytes(*right);
        if difference != 0 {
            return shared + difference.trailing_zeros() as usize / 8;
        }
        shared += 8;
    }
    shared + left[shared..].iter().zip(&right[shared..]).take_while(|(a, b)| a == b).count()
}

/// A line, in a buffer of at least [`WINDOW`] bytes: reading a fixed length is faster than an exact one.
#[derive(Clone, Copy)]
pub struct Line<'a> {
    pub padded: &'a [u8],
    pub len: usize,
}

impl<'a> Line<'a> {
    #[inline]
    pub fn bytes(self) -> &'a [u8] {
        &self.padded[..self.len]
    }
}

/// Reads the lines of one block, fastest in rising order.
pub struct Cursor<'a> {
    block: &'a Block,
    buffer: &'a mut Vec<u8>,
    next: usize,
    offset: usize,
    len: usize,
}

impl<'a> Cursor<'a> {
    #[inline]
    pub fn new(block: &'a Block, buffer: &'a mut Vec<u8>) -> Self {
        if buffer.len() < WINDOW + STRIDE {
            buffer.resize(WINDOW + STRIDE, 0);
        }
        Self { block, buffer, next: 0, offset: 0, len: 0 }
    }

    #[inline(always)]
    pub fn read(&mut self, line: usize) -> Line<'_> {
        let restart = line - line % GROUP;
        if self.next <= restart || self.next > line + 1 {
            (self.next, self.offset) = (restart, self.block.groups[line / GROUP].offset);
        }
        let branches = &self.block.branches[self.next..line + 1];
        if branches.len() < MIN_LINES_TO_JUMP || !self.jump(branches) {
            for &branch in branches {
                self.follow(branch);
            }
        }
        self.next = line + 1;
        Line { padded: self.buffer, len: self.len }
    }

    #[inline(always)]
    fn follow(&mut self, branch: Branch) {
        let edges = self.block.edges.as_slice();
        let (depth, mut edge_len) = (usize::from(branch.depth), usize::from(branch.edge_len));
        match edges.get(self.offset..self.offset + STRIDE) {
            Some(edge) if edge_len <= STRIDE => self.buffer[depth..depth + STRIDE].copy_from_slice(edge),
            _ => (self.offset, edge_len) = copy_exactly(edges, self.offset, branch, self.buffer),
        }
        (self.offset, self.len) = (self.offset + edge_len, depth + edge_len);
    }

    /// Follows only those of `branches` that the last one descends from. It cannot pass a long edge.
    #[inline(always)]
    fn jump(&mut self, branches: &[Branch]) -> bool {
        // Going back, each ancestor is shallower than the one after it.
        // An entry is its index in `branches`, and how far its edge starts from the end of the last edge.
        let mut ancestors = [(0_u8, 0_u16); GROUP];
        let mut count = 0;
        let mut shallowest = u16::MAX;
        let mut from_end = 0;
        for (at, branch) in branches.iter().enumerate().rev() {
            if branch.edge_len == LONG_EDGE {
                return false;
            }
            from_end += u16::from(branch.edge_len);
            ancestors[count % GROUP] = (at as u8, from_end);
            count += usize::from(u16::from(branch.depth) < shallowest);
            shallowest = shallowest.min(branch.depth.into());
        }
        let end = self.offset + usize::from(from_end);
        for &(at, from_end) in ancestors[..count].iter().rev() {
            self.offset = end - usize::from(from_end);
            self.follow(branches[usize::from(at)]);
        }
        true
    }

    /// Like [`Self::read`], for the one line that the cursor was made for. A very long line is not copied.
    pub fn into_line(mut self, line: usize) -> &'a [u8] {
        let (block, group) = (self.block, line / GROUP);
        if !block.groups[group].has_long_edge {
            let len = self.read(line).len;
            return &self.buffer[..len];
        }
        for (number, (depth, edge)) in (group * GROUP..=line).zip(block.edges_of(group)) {
            let edge = &block.edges[edge];
            if number == line && depth == 0 {
                return edge;
            }
            // No later line shares more than the start of this one.
            let needed = if number == line { edge.len() } else { edge.len().min(MAX_DEPTH) };
            self.buffer.truncate(depth);
            self.buffer.extend_from_slice(&edge[..needed]);
        }
        self.buffer
    }
}

/// Where the edge that is stored at `offset` starts, and how long it is.
#[inline(always)]
fn locate(edges: &[u8], offset: usize, branch: Branch) -> (usize, usize) {
    if branch.edge_len == LONG_EDGE
        && let Some(&len) = edges[offset..].first_chunk()
    {
        return (offset + 4, u32::from_le_bytes(len) as usize);
    }
    (offset, usize::from(branch.edge_len))
}

/// Returns what [`locate`] does.
fn copy_exactly(edges: &[u8], offset: usize, branch: Branch, buffer: &mut Vec<u8>) -> (usize, usize) {
    let (start, len) = locate(edges, offset, branch);
    let depth = usize::from(branch.depth);
    if buffer.len() < depth + len {
        buffer.resize(depth + len, 0);
    }
    buffer[depth..depth + len].copy_from_slice(&edges[start..start + len]);
    (start, len)
}
