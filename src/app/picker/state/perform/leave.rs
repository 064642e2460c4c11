//! The actions that end the picker.

use crate::app::picker::state::{Outcome, Picker};
use crate::app::settings::bindings::Verb;

impl Picker<'_> {
    pub(super) fn leave(&mut self, verb: Verb) -> bool {
        let is_empty = self.editor.text().is_empty();
        let has_choice = !self.marks.is_empty() || self.list.current().is_some();
        match verb {
            Verb::Accept => self.accept("", self.applies_rules),
            Verb::AcceptUnchanged => self.accept("", false),
            Verb::AcceptNonEmpty if !has_choice && !self.loaded.lines.is_empty() => {}
            Verb::AcceptOrPrintQuery if !has_choice => self.finish(Outcome::QueryOnly),
            Verb::AcceptNonEmpty | Verb::AcceptOrPrintQuery => self.accept("", self.applies_rules),
            Verb::PrintQuery => self.finish(Outcome::QueryOnly),
            Verb::Abort => self.finish(Outcome::Aborted),
            Verb::Close if self.areas.preview.is_none() => self.finish(Outcome::Aborted),
            Verb::Cancel | Verb::DeleteCharOrAbort | Verb::BackwardDeleteCharOrAbort if is_empty => {
                self.finish(Outcome::Aborted)
            }
            _ => return false,
        }
        true
    }
}
