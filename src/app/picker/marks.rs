//! The marked lines, in the order in which they were marked.
//!
//! Marks are kept by index. When a list is read again the indices change, so the marks are set aside by
//! their text, or the fields of `--id-nth`, and restored as their lines come back.

use std::collections::HashMap;

use crate::search::LineKeys;
use crate::store::Snapshot;

/// Differs whenever the marks do: adding one raises `added`, and removing one lowers `len`.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct MarksVersion {
    len: usize,
    added: u64,
}

#[derive(Default)]
pub struct Marks {
    pub limit: usize,
    /// Each line's index, and the serial number of its mark.
    marked: HashMap<u32, u64>,
    next_serial: u64,
    /// Marked lines of an earlier list, by their keys, to be marked again when a later one has them.
    carried: HashMap<Vec<u8>, u64>,
    keys: LineKeys,
}

impl Marks {
    pub fn new(limit: usize) -> Self {
        Self { limit, ..Self::default() }
    }

    pub fn len(&self) -> usize {
        self.marked.len()
    }

    pub fn is_empty(&self) -> bool {
        self.marked.is_empty()
    }

    pub fn version(&self) -> MarksVersion {
        MarksVersion { len: self.len(), added: self.next_serial }
    }

    pub fn contains(&self, index: u32) -> bool {
        self.marked.contains_key(&index)
    }

    /// Does nothing at the limit.
    pub fn insert(&mut self, index: u32) {
        if self.len() < self.limit && !self.contains(index) {
            self.marked.insert(index, self.next_serial);
            self.next_serial += 1;
        }
    }

    pub fn remove(&mut self, index: u32) {
        self.marked.remove(&index);
    }

    pub fn toggle(&mut self, index: u32) {
        if self.contains(index) { self.remove(index) } else { self.insert(index) }
    }

    pub fn clear(&mut self) {
        self.marked.clear();
    }

    pub fn in_order(&self) -> Vec<u32> {
        let mut marked: Vec<_> = self.marked.iter().map(|(&index, &serial)| (serial, index)).collect();
        marked.sort_unstable();
        marked.into_iter().map(|(_, index)| index).collect()
    }

    /// Drops the carried marks too.
    pub fn forget(&mut self) {
        self.clear();
        self.carried.clear();
    }

    /// Gives each mark a new index, or drops it.
    pub fn renumber(&mut self, new_index: impl Fn(u32) -> Option<u32>) {
        self.marked = self.marked.drain().filter_map(|(index, serial)| Some((new_index(index)?, serial))).collect();
    }

    /// Keeps the marks by their keys, since `lines` are about to be replaced.
    pub fn carry(&mut self, lines: &Snapshot, mut keys: LineKeys) {
        // A walk's hidden files come back with the next toggle, but a line that a reload has dropped is gone.
        self.carried.retain(|_, _| keys.is_whole_line());
        self.carried
            .extend(self.marked.drain().map(|(index, serial)| (keys.of(&lines.to_vec(index)).to_vec(), serial)));
        self.keys = keys;
    }

    /// Marks the carried lines that are among `lines`, from index `first` on.
    pub fn restore(&mut self, lines: &Snapshot, first: usize) {
        if !self.carried.is_empty() {
            lines.visit(first as u32..lines.len() as u32, |index, line| {
                self.marked.extend(self.carried.remove(self.keys.of(line)).map(|serial| (index, serial)))
            });
        }
    }
}
