//! The actions that mark lines.

use crate::app::picker::state::Picker;
use crate::app::settings::bindings::ActionKind;

impl Picker<'_> {
    pub(super) fn mark(&mut self, kind: ActionKind, argument: &str) -> bool {
        let (list, marks) = (&mut self.list, &mut self.marks);
        let wanted = match kind {
            ActionKind::Mark | ActionKind::MarkAll => Some(true),
            ActionKind::Unmark | ActionKind::UnmarkAll => Some(false),
            _ => None,
        };
        match kind {
            ActionKind::Toggle | ActionKind::Mark | ActionKind::Unmark => {
                if let Some(index) = list.current() {
                    marks.set(index, wanted);
                }
            }
            ActionKind::ToggleDown | ActionKind::ToggleUp | ActionKind::ToggleIn | ActionKind::ToggleOut => {
                let goes_down = match kind {
                    ActionKind::ToggleIn => !list.downwards,
                    ActionKind::ToggleOut => list.downwards,
                    _ => kind == ActionKind::ToggleDown,
                };
                if let Some(index) = list.current().filter(|_| marks.limit > 0) {
                    marks.set(index, None);
                    list.move_down(if goes_down { 1 } else { -1 }, self.settings.cycle);
                }
            }
            ActionKind::MarkAll | ActionKind::UnmarkAll | ActionKind::ToggleAll => {
                for index in (0..list.count()).filter_map(|position| list.get(position)) {
                    marks.set(index, wanted);
                }
            }
            ActionKind::ClearMarks => marks.clear(),
            ActionKind::ChangeMulti => {
                marks.limit = argument.parse().unwrap_or(if argument.is_empty() { usize::MAX } else { 0 });
                if marks.len() > marks.limit {
                    marks.clear();
                }
            }
            ActionKind::ReviewMarks if list.is_review() => list.review(Vec::new()),
            ActionKind::ReviewMarks if marks.is_empty() => self.notice = Some("no line is marked".into()),
            ActionKind::ReviewMarks => list.review(marks.in_order()),
            _ => return false,
        }
        true
    }
}
