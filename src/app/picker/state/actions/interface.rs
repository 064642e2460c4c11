//! The actions that show the help, or change the bindings or the terminal.

use crate::app::picker::state::{Effect, Picker};
use crate::app::settings::bindings::{ActionKind, Key};

impl Picker<'_> {
    pub(super) fn perform_interface(&mut self, kind: ActionKind, argument: &str) -> bool {
        let keys = || Key::parse_list(argument).into_iter().flatten().map(|(key, _)| key);
        match kind {
            ActionKind::Help => self.help = self.help.xor(Some(0)),
            ActionKind::ToggleRules if self.settings.rules.is_none() => {
                self.notice = Some("there are no rules without --rules".into())
            }
            ActionKind::ToggleRules => self.applies_rules = !self.applies_rules,
            ActionKind::Print => self.prints.push(argument.to_owned()),
            ActionKind::Unbind | ActionKind::Rebind => {
                keys().for_each(|key| self.bindings.set_enabled(key, kind == ActionKind::Rebind))
            }
            ActionKind::ToggleBind => keys().for_each(|key| self.bindings.toggle(key)),
            ActionKind::Trigger => {
                self.queue.do_next(keys().flat_map(|key| self.bindings.actions(key)).collect(), self.queue.depth + 1)
            }
            ActionKind::Repaint => self.effects.push_back(Effect::Repaint),
            ActionKind::Suspend => self.effects.push_back(Effect::Suspend),
            ActionKind::Ignore | ActionKind::Wait => {}
            _ => return false,
        }
        true
    }
}
