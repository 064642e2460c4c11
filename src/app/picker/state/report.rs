//! What the picker tells a client of `--listen` about itself.

use std::sync::Arc;

use super::Picker;
use crate::search::{Options, Plan};
use crate::store::Snapshot;

/// A copy that another thread can work on.
pub struct Report {
    pub is_reading: bool,
    pub query: String,
    pub search_text: String,
    pub is_browsing: bool,
    pub position: usize,
    pub options: Options,
    pub plan: Arc<Plan>,
    /// The lines that the indices below refer to.
    pub lines: Snapshot,
    pub current: Option<u32>,
    pub marked: Vec<u32>,
}

impl Picker<'_> {
    pub fn report(&self) -> Report {
        Report {
            is_reading: !self.loaded.done,
            query: self.editor.text().to_owned(),
            search_text: self.search_text().to_owned(),
            is_browsing: self.is_browsing,
            position: self.list.cursor,
            options: self.options.clone(),
            plan: self.list.results.plan.clone(),
            lines: self.list.results.lines.clone(),
            current: self.list.current(),
            marked: self.marks.in_order(),
        }
    }
}
