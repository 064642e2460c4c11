//! The actions that end the picker.

use crate::app::picker::state::{Picker, PickerOutcome};
use crate::app::settings::bindings::ActionKind;

impl Picker<'_> {
    pub(super) fn perform_exit(&mut self, kind: ActionKind) -> bool {
        let is_empty = self.editor.text().is_empty();
        let has_choice = !self.marks.is_empty() || self.list.current().is_some();
        match kind {
            ActionKind::Accept => self.accept("", self.applies_rules),
            ActionKind::AcceptUnchanged => self.accept("", false),
            ActionKind::AcceptNonEmpty if !(has_choice || self.loaded.done && self.loaded.lines.is_empty()) => {}
            ActionKind::AcceptOrPrintQuery if !has_choice || self.is_only_a_guess() => {
                self.finish(PickerOutcome::QueryOnly)
            }
            ActionKind::AcceptNonEmpty | ActionKind::AcceptOrPrintQuery => self.accept("", self.applies_rules),
            ActionKind::PrintQuery => self.finish(PickerOutcome::QueryOnly),
            ActionKind::OfferPaths if self.settings.offer.is_none() => {}
            ActionKind::OfferPaths => self.finish(PickerOutcome::WantsPaths),
            ActionKind::Abort => self.finish(PickerOutcome::Aborted),
            ActionKind::Close if self.areas.preview.is_none() => self.finish(PickerOutcome::Aborted),
            ActionKind::Cancel | ActionKind::DeleteCharOrAbort | ActionKind::BackwardDeleteCharOrAbort if is_empty => {
                self.finish(PickerOutcome::Aborted)
            }
            _ => return false,
        }
        true
    }

    /// Whether every match needs a typo and the user has chosen none, so that the query may be a new name.
    fn is_only_a_guess(&self) -> bool {
        let results = &self.list.results;
        results.typos > 0 && results.typo_free == 0 && self.marks.is_empty() && !self.search.has_chosen_line
    }
}
