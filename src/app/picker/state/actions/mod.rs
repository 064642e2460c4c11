//! What each action does.
//!
//! Each group of actions has a module with one `match`, which returns false for an action of another
//! group. A new action is a row in the catalogue (`settings/bindings/action.rs`) and an arm in one of
//! these, or else in the preview's pane or in `commands`. The random tests draw from every row, and fail
//! on one that no group handles.

mod complete;
mod cursor;
mod edit;
mod exit;
mod interface;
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
        let kind = action.kind;
        let argument = action.argument.as_str();
        let cursor = self.list.cursor;
        let is_handled = self.perform_exit(kind)
            || self.perform_edit(kind, argument)
            || self.perform_cursor(kind, argument)
            || self.perform_mark(kind, argument)
            || self.perform_search(kind, argument)
            || self.preview.perform(kind, argument, self.areas.preview.as_ref())
            || self.perform_command(kind, argument)
            || self.perform_interface(kind, argument);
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
