//! Keys, mouse buttons and events: all that an action can be bound to.
//!
//! One key has several spellings (`ctrl-m`, `return`, `enter`), and a terminal sends some different
//! keys as the same byte. Both the `--bind` parser and the terminal's parser go through [`Key::new`],
//! which gives each of them one form, so keys can be compared with `==`.

use std::fmt;
use std::time::Duration;

use crate::text::suggest::unknown;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Key {
    modifiers: KeyModifiers,
    code: KeyCode,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct KeyModifiers {
    pub ctrl: bool,
    pub alt: bool,
    pub shift: bool,
}

impl KeyModifiers {
    pub const NONE: Self = Self { ctrl: false, alt: false, shift: false };
    pub const CTRL: Self = Self { ctrl: true, ..Self::NONE };

    /// Splits `ctrl-alt-x` into its modifiers and `x`.
    fn split_off(mut name: &str) -> (Self, &str) {
        let mut modifiers = Self::NONE;
        while let Some((prefix, rest)) = name.split_once('-').filter(|(_, rest)| !rest.is_empty()) {
            match prefix.to_ascii_lowercase().as_str() {
                "ctrl" => modifiers.ctrl = true,
                "alt" => modifiers.alt = true,
                "shift" => modifiers.shift = true,
                _ => break,
            }
            name = rest;
        }
        (modifiers, name)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum KeyCode {
    Char(char),
    F(u8),
    Up,
    Down,
    Left,
    Right,
    Home,
    End,
    PageUp,
    PageDown,
    Insert,
    Delete,
    Backspace,
    Tab,
    Enter,
    Esc,
    Mouse(Mouse),
    Hook(Hook),
    /// The event `every(N)`.
    Every(Duration),
}

/// Declares an enum together with the names that `--bind` has for its variants.
macro_rules! named_enum {
    ($(#[$doc:meta])* $name:ident { $($variant:ident $text:literal,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        pub enum $name { $($variant,)* }

        impl $name {
            const NAMES: &[(&str, KeyCode)] = &[$(($text, KeyCode::$name(Self::$variant)),)*];
        }
    };
}

named_enum! {
    Mouse {
        LeftClick "left-click",
        RightClick "right-click",
        DoubleClick "double-click",
        ScrollUp "scroll-up",
        ScrollDown "scroll-down",
        PreviewScrollUp "preview-scroll-up",
        PreviewScrollDown "preview-scroll-down",
    }
}

named_enum! {
    /// What `--bind` calls an event: something that happens in the picker.
    Hook {
        Start "start",
        Load "load",
        Change "change",
        Focus "focus",
        Result "result",
        ResultFinal "result-final",
        Zero "zero",
        One "one",
        Multi "multi",
        Resize "resize",
        BackwardEof "backward-eof",
        Jump "jump",
        JumpCancel "jump-cancel",
        ClickHeader "click-header",
        ClickFooter "click-footer",
    }
}

const KEY_NAMES: &[(&str, KeyCode)] = &[
    ("up", KeyCode::Up),
    ("down", KeyCode::Down),
    ("left", KeyCode::Left),
    ("right", KeyCode::Right),
    ("home", KeyCode::Home),
    ("end", KeyCode::End),
    ("page-up", KeyCode::PageUp),
    ("page-down", KeyCode::PageDown),
    ("insert", KeyCode::Insert),
    ("delete", KeyCode::Delete),
    ("backspace", KeyCode::Backspace),
    ("tab", KeyCode::Tab),
    ("enter", KeyCode::Enter),
    ("esc", KeyCode::Esc),
    ("space", KeyCode::Char(' ')),
    ("f1", KeyCode::F(1)),
    ("f2", KeyCode::F(2)),
    ("f3", KeyCode::F(3)),
    ("f4", KeyCode::F(4)),
    ("f5", KeyCode::F(5)),
    ("f6", KeyCode::F(6)),
    ("f7", KeyCode::F(7)),
    ("f8", KeyCode::F(8)),
    ("f9", KeyCode::F(9)),
    ("f10", KeyCode::F(10)),
    ("f11", KeyCode::F(11)),
    ("f12", KeyCode::F(12)),
];

const ALIASES: &[(&str, KeyCode)] = &[
    ("return", KeyCode::Enter),
    ("bspace", KeyCode::Backspace),
    ("bs", KeyCode::Backspace),
    ("del", KeyCode::Delete),
    ("pgup", KeyCode::PageUp),
    ("pgdn", KeyCode::PageDown),
    ("escape", KeyCode::Esc),
    (" ", KeyCode::Char(' ')),
];

fn names() -> impl Iterator<Item = &'static (&'static str, KeyCode)> {
    KEY_NAMES.iter().chain(Mouse::NAMES).chain(Hook::NAMES)
}

impl Key {
    /// Keys that a terminal sends as the same byte become the same key.
    pub fn new(modifiers: KeyModifiers, code: KeyCode) -> Self {
        use KeyCode::{Backspace, Char, Enter, Esc, Tab};
        let without_ctrl = KeyModifiers { ctrl: false, ..modifiers };
        let (modifiers, code) = match code {
            _ if !modifiers.ctrl || modifiers.shift => (modifiers, code),
            Char('i') => (without_ctrl, Tab),
            Char('m') => (without_ctrl, Enter),
            Backspace => (modifiers, Char('h')),
            _ if modifiers.alt => (modifiers, code),
            Char('[') => (without_ctrl, Esc),
            Char('_' | '7') => (modifiers, Char('/')),
            Char('6') => (modifiers, Char('^')),
            Char('@') => (modifiers, Char(' ')),
            _ => (modifiers, code),
        };
        Self { modifiers, code }
    }

    pub fn ctrl(letter: char) -> Self {
        Self::new(KeyModifiers::CTRL, KeyCode::Char(letter))
    }

    pub fn parse(name: &str) -> Result<Self, String> {
        if let Some(seconds) = name.to_ascii_lowercase().strip_prefix("every(") {
            return parse_interval(seconds)
                .map(|interval| KeyCode::Every(interval).into())
                .ok_or_else(|| format!("'{name}' needs a number of seconds above 0, as in every(0.5)"));
        }
        let (modifiers, base) = KeyModifiers::split_off(name);
        let word = base.to_lowercase();
        let named = names().chain(ALIASES).find(|(known, _)| *known == word).map(|&(_, code)| code);
        let key = match named {
            Some(KeyCode::Hook(_)) if modifiers != KeyModifiers::NONE => None,
            Some(code) => Some(Self::new(modifiers, code)),
            None if word == "btab" => Some(Self::new(KeyModifiers { shift: true, ..modifiers }, KeyCode::Tab)),
            None if modifiers.ctrl => word
                .parse()
                .ok()
                .filter(|letter| !modifiers.shift && matches!(letter, 'a'..='z' | '@' | '['..='_' | '/' | '6' | '7'))
                .map(|letter| Self::new(modifiers, KeyCode::Char(letter))),
            None => base.parse().ok().map(|letter| {
                // The capital of ß is two letters, which no key sends.
                let capital = base.to_uppercase().parse().ok().filter(|_| modifiers.shift);
                Self::new(KeyModifiers { shift: false, ..modifiers }, KeyCode::Char(capital.unwrap_or(letter)))
            }),
        };
        key.ok_or_else(|| unknown_key(name))
    }

    #[cfg(any(test, fuzzing))]
    pub fn named(name: &str) -> Self {
        Self::parse(name).expect("the name of a key")
    }

    /// Cuts the first name off a list. A name may itself be, or end in, a separator: `,` or `alt-:`.
    pub fn split_first<'a>(list: &'a str, separators: &[char]) -> (&'a str, &'a str) {
        const ALT: &str = "alt-";
        let has_alt = list.get(..ALT.len()).is_some_and(|start| start.eq_ignore_ascii_case(ALT));
        let protected = if has_alt { ALT.len() } else { 0 };
        let is_end = |&(at, letter): &(usize, char)| at > protected && separators.contains(&letter);
        list.split_at(list.char_indices().find(is_end).map_or(list.len(), |(at, _)| at))
    }

    /// The keys of a list with commas, each with its name as it was written.
    pub fn parse_list(mut list: &str) -> Result<Vec<(Self, String)>, String> {
        let mut keys = Vec::new();
        while !list.is_empty() {
            let (name, rest) = Self::split_first(list, &[',']);
            match name.strip_prefix(',').filter(|name| !name.is_empty()) {
                Some(_) => list = &list[1..],
                None => {
                    keys.push((Self::parse(name)?, name.to_owned()));
                    list = rest.strip_prefix(',').unwrap_or(rest);
                }
            }
        }
        Ok(keys)
    }

    pub fn code(self) -> KeyCode {
        self.code
    }

    /// What the key types, if anything.
    pub fn text(self) -> Option<String> {
        match self.code {
            KeyCode::Char(letter) if self.modifiers == KeyModifiers::NONE => Some(letter.into()),
            _ => None,
        }
    }

    pub fn is_on_keyboard(self) -> bool {
        !matches!(self.code, KeyCode::Mouse(_) | KeyCode::Hook(_) | KeyCode::Every(_))
    }
}

/// Reads what follows `every(`.
fn parse_interval(text: &str) -> Option<Duration> {
    const SHORTEST: f64 = 0.01;
    let seconds = text.strip_suffix(')')?.trim().parse::<f64>().ok().filter(|&seconds| seconds > 0.0)?;
    Some(Duration::from_secs_f64(seconds.clamp(SHORTEST, u32::MAX.into())))
}

fn unknown_key(name: &str) -> String {
    let plain = names().map(|&(name, _)| name.to_owned());
    let letters = ('a'..='z').flat_map(|letter| [format!("ctrl-{letter}"), format!("alt-{letter}")]);
    let modified = KEY_NAMES.iter().flat_map(|(name, _)| ["ctrl", "alt", "shift"].map(|held| format!("{held}-{name}")));
    unknown("key", name, plain.chain(letters).chain(modified))
}

impl From<KeyCode> for Key {
    fn from(code: KeyCode) -> Self {
        Self { modifiers: KeyModifiers::NONE, code }
    }
}

impl From<Mouse> for Key {
    fn from(mouse: Mouse) -> Self {
        KeyCode::Mouse(mouse).into()
    }
}

impl From<Hook> for Key {
    fn from(hook: Hook) -> Self {
        KeyCode::Hook(hook).into()
    }
}

/// The key's one name, as the catalogue of actions and `FZF_KEY` spell it.
impl fmt::Display for Key {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let KeyModifiers { ctrl, alt, shift } = self.modifiers;
        for (is_held, prefix) in [(ctrl, "ctrl-"), (alt, "alt-"), (shift, "shift-")] {
            if is_held {
                formatter.write_str(prefix)?;
            }
        }
        match (names().find(|(_, code)| *code == self.code), self.code) {
            (Some((name, _)), _) => formatter.write_str(name),
            (None, KeyCode::Char(letter)) => write!(formatter, "{letter}"),
            (None, KeyCode::Every(interval)) => write!(formatter, "every({})", interval.as_secs_f64()),
            (None, code) => write!(formatter, "{code:?}"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spellings_of_one_key_get_one_name() {
        let names =
            [("F1", "f1"), ("Ctrl-A", "ctrl-a"), ("alt-A", "alt-A"), ("btab", "shift-tab"), ("ctrl-m", "enter")];
        for (written, name) in
            names.into_iter().chain([("alt-bs", "alt-backspace"), ("shift-alt-up", "alt-shift-up"), ("-", "-")])
        {
            assert_eq!(Key::parse(written).unwrap().to_string(), name);
        }
    }

    #[test]
    fn keys_that_a_terminal_cannot_tell_apart_are_one() {
        let pairs = "ctrl-i=tab ctrl-[=esc ctrl-_=ctrl-/ ctrl-7=ctrl-/ ctrl-6=ctrl-^ ctrl-@=ctrl-space \
                 ctrl-bs=ctrl-h ctrl-alt-bs=ctrl-alt-h ctrl-alt-m=alt-enter ctrl-alt-i=alt-tab";
        for (written, name) in pairs.split(' ').filter_map(|pair| pair.split_once('=')) {
            assert_eq!(Key::named(written).to_string(), name);
        }
    }

    #[test]
    fn a_list_may_hold_commas_and_end_in_one() {
        let names = |list| Key::parse_list(list).unwrap().into_iter().map(|(_, name)| name).collect::<Vec<_>>();
        assert_eq!(names("ctrl-v,F1,"), ["ctrl-v", "F1"]);
        assert_eq!(names("a,,,alt-,,b"), ["a", ",", "alt-,", "b"]);
        assert_eq!(names("a,,b"), ["a", "b"]);
    }

    #[test]
    fn an_unknown_key_names_the_nearest() {
        assert_eq!(Key::parse("crtl-a").unwrap_err(), "unknown key 'crtl-a'; did you mean 'ctrl-a'?");
    }
}
