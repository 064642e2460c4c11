//! The actions that move through the list.

use crate::app::picker::state::Picker;
use crate::app::settings::bindings::Verb;

impl Picker<'_> {
    pub(super) fn move_cursor(&mut self, verb: Verb, argument: &str) -> bool {
        let (list, cycle) = (&mut self.list, self.settings.cycle);
        let page = (list.page() - usize::from(list.columns <= 1)).max(1) as isize;
        match verb {
            Verb::Up => list.move_down(-1, cycle),
            Verb::Down => list.move_down(1, cycle),
            Verb::PageUp => list.move_down(-page, false),
            Verb::PageDown => list.move_down(page, false),
            Verb::HalfPageUp => list.move_down(-(page + 1) / 2, false),
            Verb::HalfPageDown => list.move_down((page + 1) / 2, false),
            Verb::PreviousColumn | Verb::NextColumn if list.columns <= 1 => {}
            Verb::PreviousColumn => list.go(list.cursor.saturating_sub(list.rows)),
            Verb::NextColumn => list.go(list.cursor + list.rows),
            Verb::First => list.go(0),
            Verb::Last => list.go(usize::MAX),
            Verb::Position => match argument.parse::<isize>().unwrap_or(0) {
                from_end @ ..0 => list.go(list.count().saturating_add_signed(from_end)),
                number => list.go(number.unsigned_abs().saturating_sub(1)),
            },
            Verb::NextMarked | Verb::PreviousMarked => {
                let (count, forwards) = (list.count(), (verb == Verb::NextMarked) == list.downwards);
                let mut positions =
                    (1..count).map(|step| (list.cursor + if forwards { step } else { count - step }) % count);
                let marked =
                    positions.find(|&position| list.get(position).is_some_and(|index| self.marks.contains(index)));
                list.go(marked.unwrap_or(list.cursor));
            }
            _ => return false,
        }
        true
    }
}
