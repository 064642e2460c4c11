//! The actions that mark lines.

use crate::app::picker::marks::Marks;
use crate::app::picker::state::Picker;
use crate::app::settings::bindings::ActionKind;

impl Picker<'_> {
    pub(super) fn perform_mark(&mut self, kind: ActionKind, argument: &str) -> bool {
        let list = &mut self.list;
        let marks = &mut self.marks;
        let change = match kind {
            ActionKind::Mark | ActionKind::MarkAll => Marks::insert,
            ActionKind::Unmark | ActionKind::UnmarkAll => Marks::remove,
            _ => Marks::toggle,
        };
        match kind {
            ActionKind::Toggle | ActionKind::Mark | ActionKind::Unmark => {
                if let Some(index) = list.current() {
                    change(marks, index);
                }
            }
            ActionKind::ToggleDown | ActionKind::ToggleUp | ActionKind::ToggleIn | ActionKind::ToggleOut => {
                let goes_down = match kind {
                    ActionKind::ToggleIn => !list.downwards,
                    ActionKind::ToggleOut => list.downwards,
                    _ => kind == ActionKind::ToggleDown,
                };
                if let Some(index) = list.current().filter(|_| marks.limit > 0) {
                    let before = marks.version();
                    marks.toggle(index);
                    // In fzf the cursor stays on a line that the limit keeps from being marked.
                    if marks.version() != before || !self.settings.as_fzf {
                        list.move_down(if goes_down { 1 } else { -1 }, self.settings.cycle);
                    }
                }
            }
            ActionKind::MarkAll | ActionKind::UnmarkAll | ActionKind::ToggleAll => {
                for index in (0..list.count())
                    .filter(|&position| list.is_match(position))
                    .filter_map(|position| list.get(position))
                {
                    change(marks, index);
                }
            }
            ActionKind::ClearMarks => marks.clear(),
            ActionKind::ChangeMulti => {
                let limit = argument.parse().unwrap_or(if argument.is_empty() { usize::MAX } else { 0 });
                let has_changed = std::mem::replace(&mut marks.limit, limit) != limit;
                if marks.len() > limit || has_changed && self.settings.as_fzf {
                    marks.clear();
                }
            }
            ActionKind::ReviewMarks if list.is_marked_only() => list.show_all(),
            ActionKind::ReviewMarks if marks.is_empty() => self.notice = Some("no line is marked".into()),
            ActionKind::ReviewMarks => list.show_only(marks.in_order()),
            _ => return false,
        }
        true
    }
}
