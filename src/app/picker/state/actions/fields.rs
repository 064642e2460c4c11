//! The actions that change which parts of the input are shown and searched.

use std::sync::Arc;

use crate::app::picker::search_service::SearchMessage;
use crate::app::picker::state::Effect;
use crate::app::picker::state::Picker;
use crate::app::picker::state::queue::QueueItem;
use crate::app::picker::state::search::CursorTarget;
use crate::app::picker::state::tracking::Carry;
use crate::app::settings::bindings::ActionKind;
use crate::search::Fields;
use crate::text::fields::{FieldRange, FieldTemplate};

impl Picker<'_> {
    pub(super) fn perform_fields(&mut self, kind: ActionKind, argument: &str) -> bool {
        let initial = &self.settings.fields;
        let mut fields = self.options.fields.clone();
        match kind {
            ActionKind::ChangeNth => {
                // An empty choice is what the flag said.
                let parse = |choice: &str| FieldRange::parse_list(choice).unwrap_or_else(|_| initial.nth.clone());
                let mut choices: Vec<_> = argument.split('|').map(parse).collect();
                let next = match choices.iter().position(|nth| *nth == fields.nth) {
                    _ if self.settings.as_fzf => self.rotations.next(kind, argument).0,
                    in_use => in_use.map_or(0, |at| (at + 1) % choices.len()),
                };
                Arc::make_mut(&mut fields).nth = choices.swap_remove(next);
            }
            ActionKind::ChangeWithNth if self.settings.as_fzf && initial.with_nth.is_none() => return true,
            ActionKind::ChangeWithNth => {
                let choice = self.rotations.next(kind, argument).1;
                Arc::make_mut(&mut fields).with_nth =
                    FieldTemplate::parse(choice).ok().or_else(|| initial.with_nth.clone());
                if !self.marks.is_empty() {
                    self.queue.push_front(QueueItem::UnmarkUnmatched);
                }
            }
            ActionKind::ChangeHeaderLines => {
                if let Ok(count) = argument.trim().parse() {
                    self.change_header_lines(count);
                }
                return true;
            }
            _ => return false,
        }
        self.change_options(|options| options.fields = fields);
        true
    }

    fn change_header_lines(&mut self, count: usize) {
        if std::mem::replace(&mut self.header_lines, count) == count {
            return;
        }
        if self.settings.as_fzf {
            self.options.fields = Arc::new(Fields { first_number: count, ..Fields::clone(&self.options.fields) });
            self.send_options();
        }
        // A list that is still to come has other lines.
        self.carry.get_or_insert(Carry::ByPlace { header_lines: self.loaded.header.len() });
        self.effects.push_back(Effect::Search(SearchMessage::SetHeaderLines(count)));
        self.search_again(CursorTarget::Stay);
        // The cursor must have found its line before the query changes again.
        self.queue.push_front(QueueItem::AwaitResults);
    }
}
