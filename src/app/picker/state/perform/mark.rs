//! The actions that mark lines.

use crate::app::picker::state::Picker;
use crate::app::settings::bindings::Verb;

impl Picker<'_> {
    pub(super) fn mark(&mut self, verb: Verb, argument: &str) -> bool {
        let (list, marks) = (&mut self.list, &mut self.marks);
        let wanted = match verb {
            Verb::Mark | Verb::MarkAll => Some(true),
            Verb::Unmark | Verb::UnmarkAll => Some(false),
            _ => None,
        };
        match verb {
            Verb::Toggle | Verb::Mark | Verb::Unmark => {
                if let Some(index) = list.current() {
                    marks.set(index, wanted);
                }
            }
            Verb::ToggleDown | Verb::ToggleUp | Verb::ToggleIn | Verb::ToggleOut => {
                let goes_down = match verb {
                    Verb::ToggleIn => !list.downwards,
                    Verb::ToggleOut => list.downwards,
                    _ => verb == Verb::ToggleDown,
                };
                if let Some(index) = list.current().filter(|_| marks.limit > 0) {
                    marks.set(index, None);
                    list.move_down(if goes_down { 1 } else { -1 }, self.settings.cycle);
                }
            }
            Verb::MarkAll | Verb::UnmarkAll | Verb::ToggleAll => {
                for index in (0..list.count()).filter_map(|position| list.get(position)) {
                    marks.set(index, wanted);
                }
            }
            Verb::ClearMarks => marks.clear(),
            Verb::ChangeMulti => {
                marks.limit = argument.parse().unwrap_or(if argument.is_empty() { usize::MAX } else { 0 });
                if marks.len() > marks.limit {
                    marks.clear();
                }
            }
            Verb::ReviewMarks if list.is_review() => list.review(Vec::new()),
            Verb::ReviewMarks if marks.is_empty() => self.notice = Some("no line is marked".into()),
            Verb::ReviewMarks => list.review(marks.in_order()),
            _ => return false,
        }
        true
    }
}
