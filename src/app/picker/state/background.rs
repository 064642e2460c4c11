//! The commands of `bg-transform` and its kin, for which nothing waits. Their output is applied when it comes.

use std::collections::VecDeque;

use super::{Effect, Picker, RunMode};
use crate::app::command::Invocation;
use crate::app::settings::bindings::ActionKind;

/// A key that is held down must not start processes without end.
const MAX_RUNNING: usize = 30;
/// Beyond this many, the command that has waited longest is dropped.
const MAX_WAITING: usize = 1000;

#[derive(Default)]
pub struct BackgroundCommands {
    running: Vec<(u64, ActionKind)>,
    waiting: VecDeque<(ActionKind, Invocation)>,
    last_id: u64,
}

impl Picker<'_> {
    pub(super) fn run_in_background(&mut self, kind: ActionKind, invocation: Invocation) {
        let background = &mut self.background;
        if background.running.len() < MAX_RUNNING {
            background.last_id += 1;
            background.running.push((background.last_id, kind));
            return self.effects.push_back(Effect::Run(invocation, RunMode::Background(background.last_id)));
        }
        if background.waiting.len() == MAX_WAITING {
            background.waiting.pop_front();
        }
        background.waiting.push_back((kind, invocation));
    }

    pub(super) fn cancel_background(&mut self) {
        self.background.running.clear();
        self.background.waiting.clear();
        self.effects.push_back(Effect::CancelBackground);
    }

    pub(super) fn handle_background_output(&mut self, id: u64, output: Result<Vec<u8>, String>) {
        let Some(at) = self.background.running.iter().position(|&(running, _)| running == id) else { return };
        let (_, kind) = self.background.running.remove(at);
        // It cannot hang the picker by leading to itself, so its depth starts anew.
        self.apply_output(kind, output, 1);
        if let Some((kind, invocation)) = self.background.waiting.pop_front() {
            self.run_in_background(kind, invocation);
        }
    }
}
