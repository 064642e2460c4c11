//! What each key does, and the syntax of `--bind`.
//!
//! Only the user's bindings are stored. Any other key is looked up among the default keys of the
//! catalogue, so starting up builds no table.

mod action;
mod key;

use std::collections::{BTreeMap, BTreeSet};
use std::time::Duration;

pub use action::{ACTIONS, Action, ActionKind, ArgumentKind};
pub use key::{Hook, Key, KeyCode, KeyModifiers, Mouse};

use crate::app::settings::preview_window::PreviewWindow;
use crate::search::{Ambiguity, Mode};
use crate::text::fields::{FieldRange, FieldTemplate};

#[derive(Clone, Debug, Default)]
pub struct Bindings {
    /// Those that differ from the catalogue's.
    custom: BTreeMap<Key, Vec<Action>>,
    disabled: BTreeSet<Key>,
}

impl Bindings {
    /// Reads `KEY[,KEY]:[+]ACTION[+ACTION],...`.
    pub fn bind(&mut self, mut text: &str) -> Result<(), String> {
        let mut keys = Vec::new();
        while !text.is_empty() {
            let (name, rest) = Key::split_first(text, &[',', ':']);
            if name.starts_with(',') && name != "," {
                text = &text[1..];
                continue;
            }
            keys.push(Key::parse(name)?);
            let Some(rest) = rest.strip_prefix(':') else {
                text = rest
                    .get(1..)
                    .filter(|rest| !rest.is_empty())
                    .ok_or_else(|| format!("no action is given for '{name}'"))?;
                continue;
            };
            let (appends, rest) = rest.strip_prefix('+').map_or((false, rest), |rest| (true, rest));
            let (actions, rest) = read_actions(rest)?;
            for key in keys.drain(..) {
                let earlier = self.custom.remove(&key).filter(|_| appends).unwrap_or_default();
                let typed = |action: &Action| match action.kind {
                    ActionKind::Put if action.argument.is_empty() => {
                        Action::new(ActionKind::Put, key.text().unwrap_or_default())
                    }
                    _ => action.clone(),
                };
                self.custom.insert(key, earlier.into_iter().chain(actions.iter().map(typed)).collect());
            }
            text = rest.strip_prefix(',').unwrap_or(rest);
        }
        Ok(())
    }

    pub fn bind_unless_custom(&mut self, key: Key, kind: ActionKind) {
        self.custom.entry(key).or_insert_with(|| vec![kind.into()]);
    }

    pub fn set_enabled(&mut self, key: Key, is_enabled: bool) {
        if is_enabled {
            self.disabled.remove(&key);
        } else {
            self.disabled.insert(key);
        }
    }

    pub fn toggle(&mut self, key: Key) {
        self.set_enabled(key, self.disabled.contains(&key));
    }

    /// What `key` does. One that is not bound types itself, if it can.
    pub fn actions(&self, key: Key) -> Vec<Action> {
        let default = || {
            let name = key.to_string();
            ACTIONS.iter().find(|info| info.keys.contains(&name.as_str())).map(|info| vec![info.kind.into()])
        };
        let bound = self.custom.get(&key).cloned().or_else(default).filter(|_| !self.disabled.contains(&key));
        bound.or_else(|| Some(vec![Action::new(ActionKind::Put, key.text()?)])).unwrap_or_default()
    }

    /// Each `every(N)` event that is bound, and its interval.
    pub fn intervals(&self) -> impl Iterator<Item = (Key, Duration)> {
        self.custom.keys().filter_map(|&key| match key.code() {
            KeyCode::Every(interval) => Some((key, interval)),
            _ => None,
        })
    }

    /// Whether the user has bound any key to `kind`.
    pub fn has_custom(&self, kind: ActionKind) -> bool {
        self.custom.values().flatten().any(|action| action.kind == kind)
    }

    /// The command whose output replaces the input before that is read.
    pub fn reload_at_start(&self) -> Option<&str> {
        let actions = self.custom.get(&Hook::Start.into())?;
        let reload =
            actions.iter().rfind(|action| matches!(action.kind, ActionKind::Reload | ActionKind::ReloadSync))?;
        Some(&reload.argument)
    }

    /// For each key that `own` binds, its name and in a few words what it does here.
    pub fn hints(&self, own: &Self) -> Vec<String> {
        const MAX_LETTERS: usize = 24;
        let hint = |&key: &Key| {
            let action = self.actions(key).into_iter().next().filter(|action| action.kind != ActionKind::Ignore)?;
            let info = action.kind.info();
            // A command says more than `execute` does.
            let command = action.argument.trim_start_matches("#!sh").trim().lines().next();
            let what = command.filter(|_| info.argument == Some(ArgumentKind::Command)).unwrap_or(info.names[0]);
            let dots = if what.chars().count() > MAX_LETTERS { ".." } else { "" };
            Some(format!("{key}: {what:.MAX_LETTERS$}{dots}"))
        };
        own.custom.keys().filter(|key| key.is_on_keyboard()).filter_map(hint).collect()
    }

    /// The rows of the F1 screen: the names of keys, and what those do now.
    pub fn describe(&self) -> Vec<(String, String)> {
        let defaults = ACTIONS.iter().flat_map(|info| info.keys).filter_map(|name| Key::parse(name).ok());
        let defaults = defaults.filter(|key| !self.custom.contains_key(key));
        let mut custom: Vec<Key> = self.custom.keys().copied().collect();
        custom.sort_by_cached_key(Key::to_string);
        let mut rows: Vec<(String, String)> = Vec::new();
        for key in custom.into_iter().chain(defaults).filter(|key| key.is_on_keyboard() && !self.disabled.contains(key))
        {
            let spelled = |action: &Action| match action.kind.info() {
                info if action.argument.is_empty() => info.names[0].to_owned(),
                info => format!("{}({})", info.names[0], action.argument),
            };
            let help = match self.actions(key).as_slice() {
                [] | [Action { kind: ActionKind::Ignore, .. }] => continue,
                [action] if action.argument.is_empty() => action.kind.info().help.to_owned(),
                actions => actions.iter().map(spelled).collect::<Vec<_>>().join(" + "),
            };
            match rows.iter_mut().find(|(_, other)| *other == help) {
                Some((keys, _)) => *keys = format!("{keys} {key}"),
                None => rows.push((key.to_string(), help)),
            }
        }
        rows
    }
}

/// Reads `ACTION[+ACTION]`, as `transform` prints it.
pub fn parse_actions(text: &str) -> Result<Vec<Action>, String> {
    match read_actions(text)? {
        (actions, "") => Ok(actions),
        (_, rest) => Err(format!("'{rest}' is left over after the actions")),
    }
}

/// Reads actions up to a comma or the end, and returns the rest.
fn read_actions(mut text: &str) -> Result<(Vec<Action>, &str), String> {
    let mut actions = Vec::new();
    loop {
        let name_end = text.find(|letter: char| !letter.is_ascii_alphabetic() && letter != '-').unwrap_or(text.len());
        let suffix = text[name_end..].get(.."/eof".len()).filter(|suffix| suffix.eq_ignore_ascii_case("/eof"));
        let name_end = name_end + suffix.map_or(0, str::len);
        let (name, mut rest) = text.split_at(name_end);
        if !name.is_empty() {
            let (kind, takes_argument) = ActionKind::parse(name)?;
            let mut argument = "";
            if takes_argument && !ends_action(rest) {
                (argument, rest) =
                    read_argument(rest).ok_or_else(|| format!("the argument of '{name}' is not closed"))?;
            } else if takes_argument && !matches!(kind, ActionKind::Put | ActionKind::ChangeMulti) {
                return Err(format!("'{name}' needs an argument: {name}(...)"));
            }
            check_argument(kind, argument).map_err(|message| format!("{name}: {message}"))?;
            let in_background = name.to_ascii_lowercase().starts_with("bg-transform");
            actions.push(Action { in_background, ..Action::new(kind, argument) });
        }
        match rest.strip_prefix('+') {
            Some(rest) => text = rest,
            None if ends_action(rest) => return Ok((actions, rest)),
            None => return Err(format!("unknown action '{}'", text.split([',', '+']).next().unwrap_or(text))),
        }
    }
}

fn ends_action(rest: &str) -> bool {
    rest.is_empty() || rest.starts_with(['+', ','])
}

/// An argument runs from a colon to the end, or to the first closing mark that ends the action.
fn read_argument(text: &str) -> Option<(&str, &str)> {
    let opener = text.chars().next()?;
    let inside = text.get(1..)?;
    let closer = match opener {
        ':' => return Some((inside, "")),
        '(' => ')',
        '[' => ']',
        '{' => '}',
        '<' => '>',
        '~' | '!' | '@' | '#' | '$' | '%' | '^' | '&' | '*' | ';' | '/' | '|' => opener,
        _ => return None,
    };
    let (end, _) = inside.match_indices(closer).find(|&(at, _)| ends_action(&inside[at + 1..]))?;
    Some((&inside[..end], &inside[end + 1..]))
}

/// Finds a mistake before the screen opens, rather than when the key is pressed.
fn check_argument(kind: ActionKind, argument: &str) -> Result<(), String> {
    let mut choices = argument.split('|').filter(|choice| !choice.is_empty());
    match kind.info().argument {
        Some(ArgumentKind::Keys) => Key::parse_list(argument).map(drop),
        Some(ArgumentKind::Ambiguity) => argument.parse::<Ambiguity>().map(drop),
        Some(ArgumentKind::Mode) => crate::app::settings::value::choose::<Mode>(argument).map(drop),
        Some(ArgumentKind::WindowOptions) => choices.try_for_each(|options| PreviewWindow::default().apply(options)),
        Some(ArgumentKind::Fields) => choices.try_for_each(|fields| FieldRange::parse_list(fields).map(drop)),
        Some(ArgumentKind::FieldTemplates) => choices.try_for_each(|fields| FieldTemplate::parse(fields).map(drop)),
        Some(ArgumentKind::Number | ArgumentKind::Limit) if !argument.is_empty() => {
            crate::app::settings::value::number::<i64>(argument).map(drop)
        }
        _ => Ok(()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn bound(specs: &[&str], key: &str) -> Vec<(ActionKind, String)> {
        let mut bindings = Bindings::default();
        specs.iter().for_each(|spec| bindings.bind(spec).unwrap());
        bindings.actions(Key::named(key)).into_iter().map(|action| (action.kind, action.argument)).collect()
    }

    #[test]
    fn an_argument_ends_where_its_action_can() {
        let spec = ["a:execute(echo (x) y)+reload[ls]+become:vi {} ),b:up"];
        let expected =
            [(ActionKind::Execute, "echo (x) y"), (ActionKind::Reload, "ls"), (ActionKind::Become, "vi {} ),b:up")];
        assert_eq!(bound(&spec, "a"), expected.map(|(kind, argument)| (kind, argument.to_owned())));
    }

    #[test]
    fn bindings_add_up_by_key_and_a_plus_appends() {
        let specs = ["a,b:up,c:down,", "a:+first", "b:last"];
        let kinds = |key| bound(&specs, key).into_iter().map(|(kind, _)| kind).collect::<Vec<_>>();
        assert_eq!(
            [kinds("a"), kinds("b"), kinds("c")],
            [vec![ActionKind::Up, ActionKind::First], vec![ActionKind::Last], vec![ActionKind::Down]]
        );
    }

    #[test]
    fn separators_can_be_keys() {
        for key in [",", ":", "+", "alt-,", "alt-:"] {
            assert_eq!(
                bound(&[&format!("x:up,{key}:delete-char/eof")], key)[0].0,
                ActionKind::DeleteCharOrAbort,
                "{key}"
            );
        }
    }

    #[test]
    fn mistakes_are_named() {
        let error = |spec| Bindings::default().bind(spec).unwrap_err();
        assert_eq!(error("a:acept"), "unknown action 'acept'; did you mean 'accept'?");
        assert_eq!(error("a:reload(ls"), "the argument of 'reload' is not closed");
        assert_eq!(error("a"), "no action is given for 'a'");
    }

    #[test]
    fn default_keys_have_their_one_name_and_one_action() {
        let names: Vec<&str> = ACTIONS.iter().flat_map(|info| info.keys).copied().collect();
        assert!(names.iter().all(|name| Key::parse(name).is_ok_and(|key| key.to_string() == *name)));
        assert_eq!(names.iter().collect::<BTreeSet<_>>().len(), names.len());
    }
}
