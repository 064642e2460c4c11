//! `--unique`: tells whether a line has come before.
//!
//! It keeps its own copy of the lines, since the store may drop them, and a hash alone could take one for another.

use std::hash::BuildHasher;

use foldhash::fast::RandomState;
use hashbrown::hash_table::{Entry, HashTable};

use crate::text::ansi;

#[derive(Default)]
pub struct SeenLines {
    ignores_colours: bool,
    stripped: Vec<u8>,
    text: Vec<u8>,
    /// Where each line is in `text`, and its hash, with which the table grows without reading the lines.
    table: HashTable<(usize, u32, u32)>,
    hasher: RandomState,
}

impl SeenLines {
    pub fn new(ignores_colours: bool) -> Self {
        Self { ignores_colours, ..Self::default() }
    }

    /// Returns whether `line` is new.
    pub fn insert<'a>(&'a mut self, mut line: &'a [u8]) -> bool {
        if self.ignores_colours && ansi::needs_stripping(line) {
            self.stripped.clear();
            ansi::strip(line, &mut self.stripped);
            line = &self.stripped;
        }
        let hash = self.hasher.hash_one(line) as u32;
        // The table uses both ends of a hash.
        let widened = |hash: u32| u64::from(hash).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let is_same =
            |&(start, len, other): &(usize, u32, u32)| other == hash && self.text[start..][..len as usize] == *line;
        let Entry::Vacant(entry) = self.table.entry(widened(hash), is_same, |&(.., hash)| widened(hash)) else {
            return false;
        };
        entry.insert((self.text.len(), line.len() as u32, hash));
        self.text.extend_from_slice(line);
        true
    }

    /// The memory that it takes.
    pub fn size(&self) -> usize {
        self.text.capacity() + self.table.allocation_size()
    }
}
