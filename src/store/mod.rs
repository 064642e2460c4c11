//! Holds the lines of the list in little memory, for searching while more arrive.
//!
//! Real lists come grouped, so a line mostly repeats the start of the one before. The [`Store`] keeps only the bytes
//! that differ, in [`Block`]s of a few thousand lines. A full block never changes, so a search reads a [`Snapshot`]
//! without locks. [`SortedIndex`] puts a snapshot in sorted order, and the public [`Trie`] is a store with values.

mod block;
mod forks;
mod gather;
mod head_reader;
mod line_kinds;
mod order;
mod sorted_index;
#[cfg(test)]
mod tests;
mod trie;
mod writer;

use std::sync::Arc;

pub use block::{Block, Cursor, GROUP, Line, STRIDE, WINDOW, common_prefix};
pub use forks::ForkIndex;
pub use gather::Gatherer;
pub use head_reader::{HEAD, HeadReader};
pub use order::Order;
pub use sorted_index::SortedIndex;
pub use trie::Trie;

use writer::BlockWriter;
pub use writer::LineSpan;

/// A block is the unit of parallel work and of cancellation, so it is kept small.
pub const BLOCK_LINES: usize = 4096;
const BLOCK_BYTES: usize = 256 * 1024;

/// The lines that had arrived at one moment. It never changes, so it is read without locks.
#[derive(Clone, Default)]
pub struct Snapshot {
    blocks: Vec<Arc<Block>>,
    /// The index of each block's first line.
    starts: Vec<u32>,
    len: usize,
    /// How many lines of the input came before the first, and are gone.
    dropped: usize,
}

impl Snapshot {
    pub fn len(&self) -> usize {
        self.len
    }

    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    pub fn dropped(&self) -> usize {
        self.dropped
    }

    /// Where line `index` was in the input. Unlike the index, this stays when earlier lines are dropped.
    pub fn number_of(&self, index: u32) -> usize {
        self.dropped.wrapping_add(index as usize)
    }

    /// None if that line is gone, or has not come yet.
    pub fn index_of(&self, number: usize) -> Option<u32> {
        Some(number.wrapping_sub(self.dropped)).filter(|&index| index < self.len).map(|index| index as u32)
    }

    /// The last `count` lines. Only those of the block that is cut are copied.
    pub fn tail(self, count: usize) -> Self {
        let Some(first @ 1..) = self.len.checked_sub(count) else { return self };
        let cut = self.block_of(first);
        let (block, start) = self.block(cut);
        let mut rest = Store::default();
        self.visit(first as u32..(start + block.len()) as u32, |_, line| rest.push(line));
        let mut tail = Self { dropped: self.number_of(first as u32), ..rest.snapshot() };
        self.blocks.into_iter().skip(cut + 1).for_each(|block| tail.push(block));
        tail
    }

    /// How many lines hold more than ASCII.
    pub fn non_ascii_count(&self) -> usize {
        self.blocks.iter().map(|block| block.non_ascii_count()).sum()
    }

    pub fn block_count(&self) -> usize {
        self.blocks.len()
    }

    /// The block at `position`, and the index of its first line.
    pub fn block(&self, position: usize) -> (&Block, usize) {
        (&self.blocks[position], self.starts[position] as usize)
    }

    /// The position of the block that holds line `index`, or of the last one.
    #[inline]
    pub fn block_of(&self, index: usize) -> usize {
        self.starts.partition_point(|&start| start as usize <= index).saturating_sub(1)
    }

    #[inline]
    pub fn line<'a>(&'a self, index: u32, buffer: &'a mut Vec<u8>) -> &'a [u8] {
        let (block, start) = self.block(self.block_of(index as usize));
        Cursor::new(block, buffer).into_line(index as usize - start)
    }

    pub fn to_vec(&self, index: u32) -> Vec<u8> {
        self.line(index, &mut Vec::new()).to_vec()
    }

    /// Visits the lines at `indices`, fastest when they rise.
    pub fn visit(&self, indices: impl IntoIterator<Item = u32>, mut visit: impl FnMut(u32, &[u8])) {
        let mut buffer = Vec::new();
        let mut indices = indices.into_iter().peekable();
        while let Some(&first) = indices.peek().filter(|&&index| (index as usize) < self.len) {
            let (block, start) = self.block(self.block_of(first as usize));
            let mut cursor = Cursor::new(block, &mut buffer);
            let inside = |&index: &u32| (start..start + block.len()).contains(&(index as usize));
            while let Some(index) = indices.next_if(inside) {
                visit(index, cursor.read(index as usize - start).bytes());
            }
        }
    }

    #[cfg(any(test, fuzzing))]
    pub fn in_blocks_of(len: usize, lines: &[impl AsRef<[u8]>]) -> Self {
        let mut store = Store::default();
        for block in lines.chunks(len) {
            block.iter().for_each(|line| store.push(line));
            store.seal();
        }
        store.snapshot()
    }

    fn push(&mut self, block: Arc<Block>) {
        self.starts.push(self.len as u32);
        self.len += block.len();
        self.blocks.push(block);
    }
}

impl<T: AsRef<[u8]>> FromIterator<T> for Snapshot {
    fn from_iter<I: IntoIterator<Item = T>>(lines: I) -> Self {
        let mut store = Store::default();
        lines.into_iter().for_each(|line| store.push(line));
        store.snapshot()
    }
}

/// Lines in the order given. A line keeps its index, and its place in its block, until earlier ones are dropped.
#[derive(Default)]
pub struct Store {
    sealed: Snapshot,
    sealed_size: usize,
    open: BlockWriter,
    /// The start of the line that was pushed last; during a push also the new one.
    last: Vec<u8>,
}

impl Store {
    /// An empty store that counts so many lines as dropped.
    pub fn after(dropped: usize) -> Self {
        Self { sealed: Snapshot { dropped, ..Snapshot::default() }, ..Self::default() }
    }

    pub fn len(&self) -> usize {
        self.sealed.len + self.open.block.len()
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The memory that the lines take.
    pub fn size(&self) -> usize {
        self.sealed_size + self.open.block.size()
    }

    pub fn push(&mut self, line: impl AsRef<[u8]>) {
        let line = line.as_ref();
        let mut text = std::mem::take(&mut self.last);
        let start = text.len() as u32;
        text.extend_from_slice(line);
        text.extend_from_slice(&[0; STRIDE]);
        self.extend(&text, &[LineSpan { start: 0, len: start }, LineSpan { start, len: line.len() as u32 }]);
        text.clear();
        text.extend_from_slice(&line[..line.len().min(WINDOW)]);
        text.shrink_to(4 * WINDOW);
        self.last = text;
    }

    /// Appends the lines of `text` at `spans[1..]`. `spans[0]` is the start of the line appended last, or empty.
    /// `text` must have [`STRIDE`] more bytes after each line.
    pub fn extend(&mut self, text: &[u8], mut spans: &[LineSpan]) {
        self.last.clear();
        while spans.len() > 1 {
            let count = (spans.len() - 1).min(BLOCK_LINES - self.open.block.len());
            self.open.extend(text, &spans[..=count]);
            spans = &spans[count..];
            if self.open.block.len() == BLOCK_LINES || self.open.block.size() >= BLOCK_BYTES {
                self.seal();
            }
        }
    }

    /// Takes over the lines of `later`.
    pub fn append(&mut self, mut later: Self) {
        /// Fewer bytes are copied into the open block, since every block adds work to each search.
        const MIN_BLOCK_BYTES: usize = 8 * 1024;
        if later.size() < MIN_BLOCK_BYTES {
            let mut text = Vec::new();
            let mut spans = vec![LineSpan::default()];
            later.snapshot().visit(0..later.len() as u32, |_, line| {
                spans.push(LineSpan { start: text.len() as u32, len: line.len() as u32 });
                text.extend_from_slice(line);
            });
            text.extend_from_slice(&[0; STRIDE]);
            return self.extend(&text, &spans);
        }
        self.seal();
        later.seal();
        self.sealed_size += later.sealed_size;
        later.sealed.blocks.into_iter().for_each(|block| self.sealed.push(block));
    }

    /// Keeps only the lines at `indices`, which rise.
    pub fn retain(&mut self, indices: &[u32]) {
        std::mem::take(self).snapshot().visit(indices.iter().copied(), |_, line| self.push(line));
    }

    /// Frees the blocks that hold none of the last `count` lines.
    pub fn drop_all_but(&mut self, count: usize) {
        let kept = self.sealed.block_of(self.len().saturating_sub(count));
        if kept == 0 {
            return;
        }
        let old = std::mem::take(&mut self.sealed);
        self.sealed.dropped = old.number_of(old.starts[kept]);
        old.blocks.into_iter().skip(kept).for_each(|block| self.sealed.push(block));
        self.sealed_size = self.sealed.blocks.iter().map(|block| block.size()).sum();
    }

    /// Ends the open block, and gives it memory of its exact size.
    pub fn seal(&mut self) {
        if self.open.block.len() == 0 {
            return;
        }
        self.sealed_size += self.open.block.size();
        self.sealed.push(self.open.seal().into());
    }

    pub fn line<'a>(&'a self, index: u32, buffer: &'a mut Vec<u8>) -> &'a [u8] {
        match (index as usize).checked_sub(self.sealed.len) {
            Some(line) => Cursor::new(&self.open.block, buffer).into_line(line),
            None => self.sealed.line(index, buffer),
        }
    }

    pub fn snapshot(&self) -> Snapshot {
        let mut snapshot = self.sealed.clone();
        if self.open.block.len() > 0 {
            snapshot.push(self.open.block.clone().into());
        }
        snapshot
    }
}
