//! Steps through earlier queries, for `--history`. The runtime reads and writes the file.

#[derive(Default)]
pub struct History {
    /// Oldest first; the last is the query being typed. Edits last until the picker ends.
    entries: Vec<String>,
    position: usize,
}

impl History {
    pub fn new(mut entries: Vec<String>) -> Self {
        let position = entries.len();
        entries.push(String::new());
        Self { entries, position }
    }

    /// Leaves `query` where it was recalled from, and gives the entry `step` away.
    pub fn recall(&mut self, query: &str, step: isize) -> Option<String> {
        let position = self.position.checked_add_signed(step).filter(|&position| position < self.entries.len())?;
        self.entries[std::mem::replace(&mut self.position, position)] = query.to_owned();
        Some(self.entries[position].clone())
    }
}
