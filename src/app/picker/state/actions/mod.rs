//! What each action does.
//!
//! Each group of actions has a module with one `match`, which returns false for an action of another
//! group. A new action is a row in the catalogue (`settings/bindings/action.rs`) and an arm in one of
//! these, or else in the preview's pane or in `commands`. The random tests draw from every row, and fail
//! on one that no group handles.

mod complete;
mod cursor;
mod exit;
mod fields;
mod interface;
mod jump;
mod look;
mod mark;
mod query;
mod search;

pub use self::jump::Jump;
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
        let moves = self.perform_cursor(kind, argument);
        let is_handled = moves
            || self.perform_exit(kind)
            || self.perform_query(kind, argument)
            || self.perform_jump(kind)
            || self.perform_tracking(kind)
            || self.perform_fields(kind, argument)
            || self.perform_mark(kind, argument)
            || self.perform_search(kind, argument)
            || self.perform_preview(kind, argument)
            || self.perform_command(action)
            || self.perform_look(kind, argument)
            || self.perform_interface(kind, argument);
        debug_assert!(is_handled, "{kind:?} is in the catalogue and does nothing");
        if self.list.cursor != cursor {
            self.cursor_was_moved();
        }
        // A key that moves counts even where there is nowhere to go, but `change:first` does not.
        self.search.has_chosen_line |= moves && (self.queue.depth == 0 || self.list.cursor > 0);
        self.queue.note_action(action);
        if kind.info().argument.is_some() || !kind.info().needs_results {
            // What follows may depend on the size of the list or the preview.
            self.arrange();
        }
    }
}
