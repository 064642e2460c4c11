//! What each action does. Each group of actions has a module, whose entry says whether an action was its own.

mod adjust;
mod complete;
mod cursor;
mod edit;
mod leave;
mod mark;
mod search;

use super::Picker;
use crate::app::settings::bindings::{Action, Verb};

/// Whether an action needs all the matches ranked, and not just the first pages.
pub fn needs_every_match(verb: Verb) -> bool {
    use Verb::*;
    matches!(verb, MarkAll | UnmarkAll | ToggleAll | NextMarked | PreviousMarked | Complete)
}

impl Picker<'_> {
    pub(super) fn perform(&mut self, action: &Action) {
        let (verb, argument) = (action.verb, action.argument.as_str());
        let cursor = self.list.cursor;
        let is_handled = self.leave(verb)
            || self.edit(verb, argument)
            || self.move_cursor(verb, argument)
            || self.mark(verb, argument)
            || self.steer_search(verb, argument)
            || self.preview.perform(verb, argument, self.areas.preview.as_ref())
            || self.run_command(verb, argument)
            || self.adjust(verb, argument);
        debug_assert!(is_handled, "{verb:?} is in the catalogue and does nothing");
        if self.list.cursor != cursor {
            self.cursor_was_moved();
        }
        if verb.entry().argument.is_some() || !verb.entry().needs_results {
            // What follows may depend on the size of the list or the preview.
            self.arrange();
        }
    }
}
