//! Appends lines to a block, many at a time: several short loops are faster than one long one.

use super::block::{Block, Branch, GROUP, Group, LONG_EDGE, MAX_DEPTH, STRIDE};
use crate::text::mask::{NON_ASCII, PIECE, non_ascii_mask, piece_mask};
use crate::vector::{BASELINE, Vector};

/// Where a line is in a text.
#[derive(Clone, Copy, Debug, Default)]
pub struct Span {
    pub start: u32,
    pub len: u32,
}

impl Span {
    #[inline(always)]
    pub fn of(self, text: &[u8]) -> &[u8] {
        &text[self.start as usize..][..self.len as usize]
    }
}

const KEPT_PIECES: usize = (MAX_DEPTH + 1) / PIECE;

#[derive(Default)]
pub struct BlockWriter {
    pub block: Block,
    /// How many bytes each new line shares with the one before.
    shared: Vec<u8>,
    /// The mask of the last line before each of its pieces, so that only new bytes are looked at.
    masks_before: [u32; KEPT_PIECES + 1],
}

impl BlockWriter {
    /// Appends the lines of `text` at `spans`, but for the first: that is the start of the line
    /// appended last, or empty. `text` goes on for [`STRIDE`] bytes after each.
    pub fn extend(&mut self, text: &[u8], spans: &[Span]) {
        let (first, lines) = (self.block.len(), &spans[1..]);
        self.shared.clear();
        self.shared.extend(spans.iter().zip(lines).map(|(&previous, &line)| shared_bytes(text, previous, line)));
        self.add_masks(text, lines);
        self.add_edges(text, lines);
        let Block { groups, masks, .. } = &mut self.block;
        for (group, masks) in groups.iter_mut().zip(masks.chunks(GROUP)).skip(first / GROUP) {
            group.mask = masks.iter().fold(0, |all, mask| all | mask);
        }
    }

    fn add_masks(&mut self, text: &[u8], lines: &[Span]) {
        let masks_before = &mut self.masks_before;
        self.block.masks.extend(lines.iter().zip(&self.shared).map(|(&line, &shared)| {
            let (start, len) = (line.start as usize, line.len as usize);
            let mut at = usize::from(shared) / PIECE;
            let mut mask = masks_before[at];
            loop {
                let left = len - at * PIECE;
                mask |= piece_mask(&text[start + at * PIECE..], left);
                at += 1;
                masks_before[at.min(KEPT_PIECES)] = mask;
                if left <= PIECE {
                    break if mask & NON_ASCII == 0 { mask } else { non_ascii_mask(line.of(text)) };
                }
            }
        }));
    }

    fn add_edges(&mut self, text: &[u8], lines: &[Span]) {
        let Block { branches, groups, edges, .. } = &mut self.block;
        let first = branches.len();
        self.shared.iter_mut().skip(first.next_multiple_of(GROUP) - first).step_by(GROUP).for_each(|depth| *depth = 0);
        let edge_len = |(line, &depth): (&Span, &u8)| line.len as usize - usize::from(depth);
        let mut offset = edges.len();
        edges
            .resize(offset + lines.iter().zip(&self.shared).map(edge_len).sum::<usize>() + 4 * lines.len() + STRIDE, 0);
        let room = edges.as_mut_slice();
        branches.extend(lines.iter().zip(&self.shared).zip(first..).map(|((line, &depth), number)| {
            if number % GROUP == 0 {
                groups.push(Group { offset, mask: 0 });
            }
            let (edge, len) = (&text[line.start as usize + usize::from(depth)..], edge_len((line, &depth)));
            if len <= STRIDE {
                room[offset..offset + STRIDE].copy_from_slice(&edge[..STRIDE]);
            } else {
                if len >= LONG_EDGE.into() {
                    room[offset..offset + 4].copy_from_slice(&(len as u32).to_le_bytes());
                    offset += 4;
                }
                room[offset..offset + len].copy_from_slice(&edge[..len]);
            }
            offset += len;
            Branch { depth, edge_len: len.min(LONG_EDGE.into()) as u8 }
        }));
        edges.truncate(offset);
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

#[inline(always)]
fn shared_bytes(text: &[u8], previous: Span, line: Span) -> u8 {
    let most = (previous.len.min(line.len) as usize).min(MAX_DEPTH);
    let mut shared = 0;
    while let [Some(left), Some(right)] =
        [previous, line].map(|span| text[span.start as usize + shared..].first_chunk())
    {
        let same = BASELINE.same(left, right).trailing_ones() as usize;
        shared += same;
        if same < 32 || shared >= most {
            break;
        }
    }
    shared.min(most) as u8
}
