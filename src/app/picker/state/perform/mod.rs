//! What each action does. Each group of actions has a module, whose entry says whether an action was its own.

mod adjust;
mod complete;
mod cursor;
mod edit;
mod leave;
mod mark;
mod search;

use super::Picker;
use crate::app::settings::bindings::{Action, ActionKind};

/// Whether an action needs all the matches ranked, and not just the first pages.
pub fn needs_every_match(kind: ActionKind) -> bool {
    use ActionKind::*;
    matches!(kind, MarkAll | UnmarkAll | ToggleAll | NextMarked | PreviousMarked | Complete)
}

impl Picker<'_> {
    pub(super) fn perform(&mut self, action: &Action) {
        let (kind, argument) = (action.kind, action.argument.as_str());
        let cursor = self.list.cursor;
        let is_handled = self.leave(kind)
            || self.edit(kind, argument)
            || self.move_cursor(kind, argument)
            || self.mark(kind, argument)
            || self.steer_search(kind, argument)
            || self.preview.perform(kind, argument, self.areas.preview.as_ref())
            || self.run_command(kind, argument)
            || self.adjust(kind, argument);
        debug_assert!(is_handled, "{kind:?} is in the catalogue and does nothing");
        if self.list.cursor != cursor {
            self.cursor_was_moved();
        }
        if kind.info().argument.is_some() || !kind.info().needs_results {
            // What follows may depend on the size of the list or the preview.
            self.arrange();
        }
    }
}
