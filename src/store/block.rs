//! A block of radix trie laid flat.
//!
//! Each line is the depth at which it branches off the line before, then its remaining bytes.
//! Every [`GROUP`] lines the trie restarts at the root, so any line is a short walk away.

use crate::text::mask::{NON_ASCII, non_ascii_mask, piece_mask};

/// Lines between restarts: one bit each in a `u32`.
pub const GROUP: usize = 32;

/// How many bytes of a [`Cursor`]'s line can be read whatever its length.
pub const WINDOW: usize = 256;

const MAX_DEPTH: usize = u8::MAX as usize;
/// In place of an edge's length: the length is in the four bytes before the edge.
const LONG_EDGE: u8 = u8::MAX;
/// Short edges are copied as this many bytes, which is faster than their exact length.
const STRIDE: usize = 64;

#[derive(Clone, Copy)]
struct Branch {
    depth: u8,
    edge_len: u8,
}

#[derive(Clone, Copy)]
struct Group {
    offset: usize,
    mask: u32,
}

#[derive(Clone, Default)]
pub struct Block {
    branches: Vec<Branch>,
    masks: Vec<u32>,
    groups: Vec<Group>,
    edges: Vec<u8>,
}

impl Block {
    pub fn len(&self) -> usize {
        self.branches.len()
    }

    pub fn edge_bytes(&self) -> usize {
        self.edges.len()
    }

    pub fn group_count(&self) -> usize {
        self.groups.len()
    }

    /// The memory that the lines take.
    pub fn size(&self) -> usize {
        self.edges.len() + self.len() * 6 + self.groups.len() * size_of::<Group>()
    }

    #[inline]
    pub fn group_mask(&self, group: usize) -> u32 {
        self.groups[group].mask
    }

    /// The letter masks of the lines in `group`.
    #[inline]
    pub fn masks(&self, group: usize) -> &[u32] {
        &self.masks[group * GROUP..self.len().min((group + 1) * GROUP)]
    }

    /// The length of `line`, unless it is so long that it must be read to tell.
    #[inline]
    pub fn line_len(&self, line: usize) -> Option<usize> {
        let Branch { depth, edge_len } = self.branches[line];
        (edge_len != LONG_EDGE).then(|| usize::from(depth) + usize::from(edge_len))
    }

    /// How many bytes `line` is known to share with the line before it.
    #[inline]
    pub fn depth(&self, line: usize) -> usize {
        usize::from(self.branches[line].depth)
    }
}

/// Lines are compared and summarised this many bytes at a time.
const PIECE: usize = 16;
const KEPT_PIECES: usize = (MAX_DEPTH + 1) / PIECE;

/// Appends lines to a block.
#[derive(Default)]
pub struct BlockWriter {
    block: Block,
    /// The head of the previous line.
    previous: [u128; KEPT_PIECES],
    previous_len: usize,
    /// The mask of the previous line before each piece, so that only new bytes are looked at.
    masks_before: [u32; KEPT_PIECES + 1],
}

impl BlockWriter {
    pub fn block(&self) -> &Block {
        &self.block
    }

    /// It is faster if `line` has [`STRIDE`] bytes of anything after it.
    #[inline(always)]
    pub fn push(&mut self, line: Line) {
        let (shared, mask) = self.branch_off(line);
        let block = &mut self.block;
        let restarts = block.branches.len().is_multiple_of(GROUP);
        if restarts {
            block.groups.push(Group { offset: block.edges.len(), mask: 0 });
        }
        let depth = if restarts { 0 } else { shared };
        let edge_len = line.len - depth;
        match line.padded[depth..].first_chunk::<STRIDE>() {
            Some(stride) if edge_len <= STRIDE => {
                let end = block.edges.len() + edge_len;
                block.edges.extend_from_slice(stride);
                block.edges.truncate(end);
            }
            _ => {
                if edge_len >= LONG_EDGE.into() {
                    block.edges.extend_from_slice(&(edge_len as u32).to_le_bytes());
                }
                block.edges.extend_from_slice(&line.bytes()[depth..]);
            }
        }
        block.branches.push(Branch { depth: depth as u8, edge_len: edge_len.min(LONG_EDGE.into()) as u8 });
        block.masks.push(mask);
        if let Some(group) = block.groups.last_mut() {
            group.mask |= mask;
        }
    }

    /// How many bytes `line` shares with the previous one, whose place it takes, and its mask.
    #[inline(always)]
    fn branch_off(&mut self, line: Line) -> (usize, u32) {
        let most = line.len.min(self.previous_len).min(MAX_DEPTH);
        let (mut at, mut piece) = (0, line.piece(0));
        while (at + 1) * PIECE <= most && piece == self.previous[at] {
            at += 1;
            piece = line.piece(at);
        }
        let shared = most.min(at * PIECE + (piece ^ self.previous[at]).trailing_zeros() as usize / 8);

        let mut mask = self.masks_before[at];
        loop {
            mask |= piece_mask(piece);
            if at < KEPT_PIECES {
                (self.previous[at], self.masks_before[at + 1]) = (piece, mask);
            }
            at += 1;
            if at * PIECE >= line.len {
                break;
            }
            piece = line.piece(at);
        }
        self.previous_len = line.len;
        (shared, if mask & NON_ASCII == 0 { mask } else { non_ascii_mask(line.bytes()) })
    }

    /// Gives the lines so far in memory of their exact size, and starts an empty block.
    pub fn seal(&mut self) -> Block {
        let sealed = self.block.clone();
        self.block.branches.clear();
        self.block.masks.clear();
        self.block.groups.clear();
        self.block.edges.clear();
        self.block.edges.shrink_to(1 << 20);
        sealed
    }
}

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

/// A line, and whatever follows it in memory: reading a fixed length is faster than an exact one.
#[derive(Clone, Copy)]
pub struct Line<'a> {
    pub padded: &'a [u8],
    pub len: usize,
}

impl<'a, T: AsRef<[u8]> + ?Sized> From<&'a T> for Line<'a> {
    fn from(bytes: &'a T) -> Self {
        Self { padded: bytes.as_ref(), len: bytes.as_ref().len() }
    }
}

impl<'a> Line<'a> {
    #[inline]
    pub fn bytes(self) -> &'a [u8] {
        &self.padded[..self.len]
    }

    /// The piece number `at`, with zeros after the line's end.
    #[inline(always)]
    fn piece(self, at: usize) -> u128 {
        static FIRST_BYTES: [u8; 2 * PIECE] =
            *b"\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0";
        let word = |bytes: &[u8]| match bytes.first_chunk() {
            Some(&whole) => u128::from_le_bytes(whole),
            None => bytes.iter().rfold(0, |word, &byte| word << 8 | u128::from(byte)),
        };
        let left = (self.len - at * PIECE).min(PIECE);
        word(&self.padded[at * PIECE..]) & word(&FIRST_BYTES[PIECE - left..])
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
        let edges = self.block.edges.as_slice();
        for branch in &self.block.branches[self.next..line + 1] {
            let (depth, mut edge_len) = (usize::from(branch.depth), usize::from(branch.edge_len));
            match edges.get(self.offset..self.offset + STRIDE) {
                Some(edge) if edge_len <= STRIDE => {
                    self.buffer[depth..depth + STRIDE].copy_from_slice(edge);
                }
                _ => (self.offset, edge_len) = copy_exactly(edges, self.offset, *branch, self.buffer),
            }
            self.offset += edge_len;
            self.len = depth + edge_len;
        }
        self.next = line + 1;
        Line { padded: self.buffer, len: self.len }
    }

    /// Like [`Self::read`], for the one line that the cursor was made for.
    pub fn into_line(mut self, line: usize) -> &'a [u8] {
        let len = self.read(line).len;
        &self.buffer[..len]
    }
}

/// Returns where the edge starts and how long it is.
fn copy_exactly(edges: &[u8], offset: usize, branch: Branch, buffer: &mut Vec<u8>) -> (usize, usize) {
    let (start, len) = match edges[offset..].first_chunk() {
        Some(&len) if branch.edge_len == LONG_EDGE => (offset + 4, u32::from_le_bytes(len) as usize),
        _ => (offset, usize::from(branch.edge_len)),
    };
    let depth = usize::from(branch.depth);
    if buffer.len() < depth + len {
        buffer.resize(depth + len, 0);
    }
    buffer[depth..depth + len].copy_from_slice(&edges[start..start + len]);
    (start, len)
}
