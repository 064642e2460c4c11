//! Jumping: each line in view gets a label, and the next key names the line to go to.

use crate::app::picker::state::Picker;
use crate::app::settings::bindings::{ActionKind, Hook, Key};

/// The keys that are easiest to reach come first.
const LABELS: &str = "asdfghjklqwertyuiopzxcvbnm1234567890ASDFGHJKLQWERTYUIOPZXCVBNM`~;:,<.>/?'\"!@#$%^&*()[{]}-_=+";

/// The labels are shown.
#[derive(Clone, Copy)]
pub struct Jump {
    accepts: bool,
}

impl Picker<'_> {
    pub(super) fn perform_jump(&mut self, kind: ActionKind) -> bool {
        let jumps = matches!(kind, ActionKind::Jump | ActionKind::JumpAccept);
        if jumps {
            self.jump = Some(Jump { accepts: kind == ActionKind::JumpAccept });
        }
        jumps
    }

    /// The label of the line at `position`, during a jump.
    pub fn jump_label(&self, position: usize) -> Option<&str> {
        let at = self.jump.and(position.checked_sub(self.list.offset))?;
        self.settings.jump_labels.as_deref().unwrap_or(LABELS).get(at..=at)
    }

    /// Any key that is no label cancels the jump.
    pub(in crate::app::picker::state) fn end_jump(&mut self, key: Key) {
        self.arrange();
        let typed = key.text();
        let mut in_view = self.list.cells.iter().map(|&(position, _)| position);
        let target = in_view.find(|&position| typed.is_some() && self.jump_label(position) == typed.as_deref());
        let accepts = self.jump.take().is_some_and(|jump| jump.accepts);
        let Some(position) = target else { return self.fire(Hook::JumpCancel) };
        self.choose_line(position);
        if accepts { self.queue.do_next(vec![ActionKind::Accept.into()], 0) } else { self.fire(Hook::Jump) }
    }
}
