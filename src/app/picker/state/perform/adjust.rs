//! The actions that change the look, the bindings or the terminal.

use crate::app::picker::state::{Effect, Picker};
use crate::app::settings::bindings::{Key, Verb};

impl Picker<'_> {
    pub(super) fn adjust(&mut self, verb: Verb, argument: &str) -> bool {
        let keys = || Key::parse_list(argument).into_iter().flatten().map(|(key, _)| key);
        match verb {
            Verb::Help => self.help = self.help.xor(Some(0)),
            Verb::ToggleRules if self.settings.rules.is_none() => {
                self.notice = Some("there are no rules without --rules".into())
            }
            Verb::ToggleRules => self.applies_rules = !self.applies_rules,
            Verb::ChangePrompt => self.prompt = argument.to_owned(),
            Verb::ChangeHeader => self.header = argument.to_owned(),
            Verb::ChangeBorderLabel => self.border_label = argument.to_owned(),
            Verb::ToggleHeader => self.shows_header = !self.shows_header,
            Verb::ShowHeader | Verb::HideHeader => self.shows_header = verb == Verb::ShowHeader,
            Verb::ToggleInput => self.shows_prompt = !self.shows_prompt,
            Verb::ShowInput | Verb::HideInput => self.shows_prompt = verb == Verb::ShowInput,
            Verb::Print => self.prints.push(argument.to_owned()),
            Verb::Unbind | Verb::Rebind => keys().for_each(|key| self.bindings.switch(key, Some(verb == Verb::Rebind))),
            Verb::ToggleBind => keys().for_each(|key| self.bindings.switch(key, None)),
            Verb::Trigger => {
                self.queue.do_next(keys().flat_map(|key| self.bindings.actions(&key)).collect(), self.queue.depth + 1)
            }
            Verb::Repaint => self.effects.push_back(Effect::Repaint),
            Verb::Suspend => self.effects.push_back(Effect::Suspend),
            Verb::Ignore | Verb::Wait => {}
            _ => return false,
        }
        true
    }
}
