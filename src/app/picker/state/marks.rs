//! The marked lines, in the order in which they were marked.

use std::collections::HashMap;

use crate::store::Snapshot;

#[derive(Default)]
pub struct Marks {
    pub limit: usize,
    /// Each line's index, and when it was marked.
    turns: HashMap<u32, u64>,
    next_turn: u64,
    /// Marked lines of an earlier walk, to be marked again when a later one lists them.
    carried: HashMap<Vec<u8>, u64>,
}

impl Marks {
    pub fn new(limit: usize) -> Self {
        Self { limit, ..Self::default() }
    }

    pub fn len(&self) -> usize {
        self.turns.len()
    }

    pub fn is_empty(&self) -> bool {
        self.turns.is_empty()
    }

    /// Differs whenever the marks do.
    pub fn edition(&self) -> (usize, u64) {
        (self.len(), self.next_turn)
    }

    pub fn contains(&self, index: u32) -> bool {
        self.turns.contains_key(&index)
    }

    /// Marks a line, unmarks it, or with none does the one that changes it.
    pub fn set(&mut self, index: u32, marked: Option<bool>) {
        if !marked.unwrap_or(!self.contains(index)) {
            self.turns.remove(&index);
        } else if self.len() < self.limit && !self.contains(index) {
            self.turns.insert(index, self.next_turn);
            self.next_turn += 1;
        }
    }

    pub fn clear(&mut self) {
        self.turns.clear();
    }

    pub fn in_order(&self) -> Vec<u32> {
        let mut marked: Vec<_> = self.turns.iter().map(|(&index, &turn)| (turn, index)).collect();
        marked.sort_unstable();
        marked.into_iter().map(|(_, index)| index).collect()
    }

    /// Keeps the marks by their text, since `lines` are about to be replaced.
    pub fn carry(&mut self, lines: &Snapshot) {
        self.carried.extend(self.turns.drain().map(|(index, turn)| (lines.to_vec(index), turn)));
    }

    /// Marks the carried lines that are among `lines`, from index `first` on.
    pub fn restore(&mut self, lines: &Snapshot, first: usize) {
        if !self.carried.is_empty() {
            lines.visit(first as u32..lines.len() as u32, |index, line| {
                self.turns.extend(self.carried.remove(line).map(|turn| (index, turn)))
            });
        }
    }
}
