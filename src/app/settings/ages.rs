//! The file of `--ages`: how long ago each line of the list was run.
//!
//! An age is drawn beside its line and is no part of it, so searches, fields and previews see only the command. The
//! file grows with the list, and its records have one length, so that only those in view are read.

use std::fs::File;
use std::os::unix::fs::FileExt;

pub struct Ages(pub File);

impl Ages {
    /// The bytes of a record, and the cells of the column. The last is a space.
    pub const WIDTH: usize = 5;

    pub fn record(age: &str) -> String {
        format!("{age:>width$.width$} ", width = Self::WIDTH - 1)
    }

    pub fn get(&self, number: usize) -> Option<[u8; Self::WIDTH]> {
        let mut record = [0; Self::WIDTH];
        self.0.read_exact_at(&mut record, (number * Self::WIDTH) as u64).ok().map(|()| record)
    }
}
