//! Appends lines to a block, many at a time.
//!
//! The shared prefixes, the letter masks and the edges each get a loop of their own over all the lines, since several
//! short loops are faster than one long one.

use super::block::{Block, Branch, GROUP, GroupHeader, LONG_EDGE, MAX_DEPTH, PADDING, STRIDE};
use crate::simd::{CHUNK, InstructionSet, Kernel, Vector};
use crate::text::mask::{BIT_NUMBERS, NON_ASCII, PIECE, non_ascii_mask, piece_mask};

/// Where a line is in a text.
#[derive(Clone, Copy, Debug, Default)]
pub struct LineSpan {
    pub start: u32,
    pub len: u32,
}

impl LineSpan {
    #[inline(always)]
    pub fn of(self, text: &[u8]) -> &[u8] {
        &text[self.start as usize..][..self.len as usize]
    }
}

/// A longer line is stored whole, so that it can be read in place.
const MAX_SHARING_LEN: u32 = 64 << 10;
const KEPT_PIECES: usize = (MAX_DEPTH + 1) / PIECE;

pub struct BlockWriter {
    pub block: Block,
    instructions: InstructionSet,
    /// How many bytes each new line shares with the one before.
    shared: Vec<u8>,
    /// For each piece of the last line, the mask of all bytes before it. The next line reuses those that it shares.
    masks_before: [u32; KEPT_PIECES + 1],
}

impl Default for BlockWriter {
    fn default() -> Self {
        Self::using(InstructionSet::chosen())
    }
}

impl BlockWriter {
    pub fn using(instructions: InstructionSet) -> Self {
        Self { block: Block::default(), instructions, shared: Vec::new(), masks_before: [0; _] }
    }

    /// The arguments are those of [`super::Store::extend`].
    pub fn extend(&mut self, text: &[u8], spans: &[LineSpan]) {
        self.instructions.run((self, text, spans));
    }

    #[inline(always)]
    fn add_masks(&mut self, vector: impl Vector, text: &[u8], lines: &[LineSpan]) {
        let first = self.block.len();
        self.block.masks.resize((first + lines.len()).div_ceil(GROUP), [0; GROUP]);
        let masks = &mut self.block.masks.as_flattened_mut()[first..];
        for ((&line, &shared), mask) in lines.iter().zip(&self.shared).zip(masks) {
            let bytes = &text[line.start as usize..];
            let len = line.len as usize;
            *mask = match vector.union(bytes, len, &BIT_NUMBERS) {
                Some(mask) => mask,
                None => mask_by_pieces(bytes, len, shared.into(), &mut self.masks_before),
            };
            if *mask & NON_ASCII != 0 {
                *mask = non_ascii_mask(line.of(text));
                self.block.non_ascii_count += 1;
            }
        }
    }

    #[inline(always)]
    fn add_edges(&mut self, text: &[u8], lines: &[LineSpan]) {
        let mut offset = self.block.edges_len();
        let Block { branches, groups, edges, .. } = &mut self.block;
        let first = branches.len();
        self.shared.iter_mut().skip(first.next_multiple_of(GROUP) - first).step_by(GROUP).for_each(|depth| *depth = 0);
        let mut size = 0;
        branches.extend(lines.iter().zip(&self.shared).map(|(line, &depth)| {
            let len = line.len - u32::from(depth);
            size += len as usize + if len < LONG_EDGE.into() { 0 } else { 4 };
            Branch { depth, edge_len: len.min(LONG_EDGE.into()) as u8 }
        }));
        edges.resize(offset + size + PADDING, 0);
        groups.reserve(lines.len() / GROUP + 1);
        let room = edges.as_mut_slice();
        for ((line, &depth), number) in lines.iter().zip(&self.shared).zip(first..) {
            if number % GROUP == 0 {
                groups.push(GroupHeader { offset, mask: 0, shared: 0, has_long_edge: false });
            }
            let edge = &text[line.start as usize + usize::from(depth)..];
            let len = line.len as usize - usize::from(depth);
            if len <= STRIDE {
                room[offset..offset + STRIDE].copy_from_slice(&edge[..STRIDE]);
            } else {
                if len >= LONG_EDGE.into() {
                    groups[number / GROUP].has_long_edge = true;
                    room[offset..offset + 4].copy_from_slice(&(len as u32).to_le_bytes());
                    offset += 4;
                }
                room[offset..offset + len].copy_from_slice(&edge[..len]);
            }
            offset += len;
        }
        room[offset..].fill(0);
    }

    /// Gives the lines so far, and starts an empty block.
    pub fn seal(&mut self) -> Block {
        let sealed = std::mem::take(&mut self.block);
        // A block that grew in steps has spare capacity, and cloning it frees that.
        if sealed.edges.capacity() > sealed.edges.len() + STRIDE { sealed.clone() } else { sealed }
    }
}

impl Kernel for (&mut BlockWriter, &[u8], &[LineSpan]) {
    type Output = ();

    #[inline(always)]
    fn run<V: Vector>(self, vector: V) {
        let (writer, text, spans) = self;
        let first = writer.block.len();
        let lines = &spans[1..];
        writer.shared.resize(lines.len(), 0);
        for ((&previous, &line), shared) in spans.iter().zip(lines).zip(&mut writer.shared) {
            *shared = shared_bytes(vector, text, previous, line);
        }
        writer.add_masks(vector, text, lines);
        writer.add_edges(text, lines);
        let Block { groups, masks, branches, .. } = &mut writer.block;
        for ((group, masks), branches) in groups.iter_mut().zip(masks).zip(branches.chunks(GROUP)).skip(first / GROUP) {
            group.mask = masks.iter().fold(0, |all, mask| all | mask);
            group.shared = branches[1..].iter().map(|branch| branch.depth).min().unwrap_or(0);
        }
    }
}

/// The mask of a line as far as it is ASCII, from that of the `shared` bytes of the line before.
#[inline(always)]
fn mask_by_pieces(bytes: &[u8], len: usize, shared: usize, masks_before: &mut [u32; KEPT_PIECES + 1]) -> u32 {
    let mut at = shared / PIECE;
    let mut mask = masks_before[at];
    loop {
        let left = len - at * PIECE;
        mask |= piece_mask(&bytes[at * PIECE..], left);
        at += 1;
        masks_before[at.min(KEPT_PIECES)] = mask;
        if left <= PIECE {
            return mask;
        }
    }
}

#[inline(always)]
fn shared_bytes(vector: impl Vector, text: &[u8], previous: LineSpan, line: LineSpan) -> u8 {
    let most = if line.len > MAX_SHARING_LEN { 0 } else { (previous.len.min(line.len) as usize).min(MAX_DEPTH) };
    let chunk = |span: LineSpan, at: usize| text[span.start as usize + at..].first_chunk();
    let mut shared = 0;
    while let (Some(left), Some(right)) = (chunk(previous, shared), chunk(line, shared)) {
        let same = vector.same(left, right).trailing_ones() as usize;
        shared += same;
        if same < CHUNK || shared >= most {
            break;
        }
    }
    shared.min(most) as u8
}
