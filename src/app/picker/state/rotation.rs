//! Steps through the choices of an argument such as `up|down|hidden`, one for each use of the action.

use std::collections::HashMap;

use crate::app::settings::bindings::ActionKind;

/// For each action and argument, the choice that comes next.
#[derive(Default)]
pub struct Rotations(HashMap<(ActionKind, String), usize>);

impl Rotations {
    /// The number of the choice, and its text.
    pub fn next<'a>(&mut self, kind: ActionKind, argument: &'a str) -> (usize, &'a str) {
        let choices: Vec<&str> = argument.split('|').collect();
        let next = self.0.entry((kind, argument.to_owned())).or_default();
        let chosen = std::mem::replace(next, (*next + 1) % choices.len());
        (chosen, choices[chosen])
    }
}
