//! The actions that move through the list.

use crate::app::picker::state::Picker;
use crate::app::settings::bindings::ActionKind;

impl Picker<'_> {
    pub(super) fn perform_cursor(&mut self, kind: ActionKind, argument: &str) -> bool {
        let list = &mut self.list;
        let cycle = self.settings.cycle;
        let page = (list.page() - usize::from(list.columns <= 1)).max(1) as isize;
        match kind {
            ActionKind::Up => list.move_down(-1, cycle),
            ActionKind::Down => list.move_down(1, cycle),
            ActionKind::UpMatch | ActionKind::DownMatch => list.move_to_match(kind == ActionKind::DownMatch, cycle),
            ActionKind::PageUp => self.turn_page(-page),
            ActionKind::PageDown => self.turn_page(page),
            ActionKind::HalfPageUp => self.turn_page(-(page + 1) / 2),
            ActionKind::HalfPageDown => self.turn_page((page + 1) / 2),
            ActionKind::OffsetUp | ActionKind::OffsetDown => {
                self.scroll_list((kind == ActionKind::OffsetDown) == self.list.downwards)
            }
            ActionKind::OffsetMiddle => self.arrange_list(usize::MAX),
            ActionKind::PreviousColumn | ActionKind::NextColumn if list.columns <= 1 => {}
            ActionKind::PreviousColumn => list.go(list.cursor.saturating_sub(list.rows)),
            ActionKind::NextColumn => list.go(list.cursor + list.rows),
            ActionKind::First => list.go(0),
            ActionKind::Best if list.is_marked_only() => list.go(0),
            ActionKind::Best => list.go(list.results.best_position().unwrap_or(list.cursor)),
            ActionKind::Last => list.go(usize::MAX),
            ActionKind::Position => match argument.parse::<isize>().unwrap_or(0) {
                from_end @ ..0 => list.go(list.count().saturating_add_signed(from_end)),
                number => list.go(number.unsigned_abs().saturating_sub(1)),
            },
            ActionKind::NextMarked | ActionKind::PreviousMarked => {
                let count = list.count();
                let forwards = (kind == ActionKind::NextMarked) == list.downwards;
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
