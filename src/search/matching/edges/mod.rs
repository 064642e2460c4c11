//! Rules lines out by reading a block's edges as they are stored, without rebuilding any line.
//!
//! The lines of a list of paths are five times as long as their edges, so this is several times faster than a batch.
//! It looks only for an [`Outline`], which few lines have: a term's letters close together. It may find one in a line
//! that has none, but never misses one in an ASCII line.

mod automata;
mod text;

use self::text::EdgeText;
use crate::asearch::NeedleByte;
use crate::search::query::{Needle, Term};
use crate::simd::Vector;
use crate::store::{Block, ForkIndex};

/// How a match lies in a line.
#[derive(Clone, Copy)]
pub enum Outline<'a> {
    /// The letters side by side, anywhere.
    Literal { letters: &'a [NeedleByte], endings: Endings },
    /// The letters from the start of a word on: side by side, or also as the starts of words between which at most
    /// `skipped_words` are left out.
    AtWord { letters: &'a [NeedleByte], skipped_words: Option<usize>, endings: Endings },
    /// The near matches that the term's tolerance allows.
    Near(&'a Term),
}

impl Outline<'_> {
    /// Whether it asks more of a match in a folder than of one in the file's name.
    pub fn favours_name(&self) -> bool {
        matches!(self, Self::Literal { endings, .. } | Self::AtWord { endings, .. } if endings.differ())
    }
}

/// Where a match must end if no slash follows it, and if one does. None if that rules it out.
#[derive(Clone, Copy)]
pub struct Endings {
    pub in_name: Ending,
    pub in_folder: Option<Ending>,
}

impl Endings {
    pub const fn everywhere(ending: Ending) -> Self {
        Self { in_name: ending, in_folder: Some(ending) }
    }

    /// Whether they tell a file's name from a folder's.
    pub fn differ(self) -> bool {
        Some(self.in_name) != self.in_folder
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Ending {
    Anywhere,
    Word,
    /// Before a dot, or with the line.
    Stem,
}

/// So many bytes are read at a time, which keeps their sets in the fastest cache. A group with more is not read.
const PIECE_BYTES: usize = 14 << 10;

/// What a group may have of some outlines.
#[derive(Clone, Copy, Default)]
pub struct Outlined {
    /// One bit for each line that may have one, for each of the two lists of outlines.
    pub lines: [u32; 2],
    /// Whether any line may, were the matches free to end anywhere. Only then can it have a longer term's.
    pub is_candidate: bool,
}

/// Its memory is reused.
#[derive(Default)]
pub struct EdgeFilter {
    text: EdgeText,
    groups: Vec<usize>,
    /// For a block that keeps none.
    own_index: ForkIndex,
    /// Where the matches of each list of outlines end in the block's edges, and where they could if they were free to.
    ends: [Vec<u64>; 2],
    free_ends: Vec<u64>,
    found: Vec<Outlined>,
}

impl EdgeFilter {
    /// Looks in each group that has some of `lines`, and tells what every group has.
    #[inline(always)]
    pub fn find<V: Vector>(
        &mut self,
        vector: V,
        block: &Block,
        outlines: [&[Outline]; 2],
        lines: &[u32],
    ) -> &[Outlined] {
        self.found.clear();
        self.found.resize(lines.len(), Outlined::default());
        if outlines.iter().all(|outlines| outlines.is_empty()) {
            return &self.found;
        }
        self.groups.clear();
        let mut left = 0;
        for group in (0..lines.len()).filter(|&group| lines[group] != 0) {
            match block.group_span(group).len() {
                len @ ..=PIECE_BYTES => {
                    self.groups.push(group);
                    left += len;
                }
                _ => self.found[group] = Outlined { lines: [u32::MAX; _], is_candidate: true },
            }
        }
        if !self.groups.is_empty() {
            vector.out_of_line(
                #[inline(always)]
                || self.read(vector, block, outlines, left),
            );
        }
        &self.found
    }

    /// Reads the chosen groups, which have `left` bytes.
    #[inline(always)]
    fn read<V: Vector>(&mut self, vector: V, block: &Block, outlines: [&[Outline]; 2], mut left: usize) {
        for ends in self.ends.iter_mut().chain([&mut self.free_ends]) {
            ends.clear();
            ends.resize(block.chunks().len(), 0);
        }
        let index = block.fork_index().unwrap_or_else(|| {
            self.own_index.fill(block, self.groups.iter().copied());
            &self.own_index
        });
        let mut groups = self.groups.as_slice();
        while !groups.is_empty() {
            let wanted = left / left.div_ceil(PIECE_BYTES).max(1);
            let (mut count, mut len) = (0, 0);
            while count < groups.len() && len <= wanted {
                len += block.group_span(groups[count]).len();
                count += 1;
            }
            let piece;
            (piece, groups) = groups.split_at(count);
            left -= len;
            self.text.load(vector, block, index, piece, len);
            for (outlines, ends) in outlines.into_iter().zip(&mut self.ends) {
                for &outline in outlines {
                    automata::find(vector, &mut self.text, outline, ends, &mut self.free_ends);
                }
            }
        }
        for &group in &self.groups {
            if block.has_any(group, &self.free_ends) {
                let lines = [block.lines_reaching(group, &self.ends[0]), block.lines_reaching(group, &self.ends[1])];
                self.found[group] = Outlined { lines, is_candidate: true };
            }
        }
    }
}

/// Whether the prefix that the lines of `group` share has `needle` side by side, at its start or after a separator.
#[inline(always)]
pub fn all_have_word(vector: impl Vector, block: &Block, group: usize, needle: &Needle) -> bool {
    /// The prefix of a later group is asked for so many groups ahead.
    const PREFETCHED: usize = 6;
    let Some((chunk, len)) = block.shared_prefix(group) else { return false };
    // The masks have just been read, and the prefix has not.
    let (lines, masks) = block.padded_masks(group);
    if len < needle.len() || vector.differing(masks, needle.mask, needle.mask, 0) & lines != lines {
        return false;
    }
    if let Some((later, _)) = block.shared_prefix((group + PREFETCHED).min(block.group_count() - 1)) {
        vector.prefetch(later, 0);
    }
    let in_words =
        vector.between(chunk, b'a', b'z') | vector.between(chunk, b'A', b'Z') | vector.between(chunk, b'0', b'9');
    let shared = !u64::MAX.unbounded_shl(len as u32);
    let mut reached = !(in_words << 1);
    for letter in &needle.keys {
        reached = (reached & shared & letter.find(vector, chunk)) << 1;
    }
    reached != 0
}
