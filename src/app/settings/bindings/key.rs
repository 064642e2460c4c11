//! The names of keys and events.

use std::borrow::Cow;

use crate::text::suggest::unknown;

/// A key or an event, under the one name that the terminal's decoder also gives it.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Key(Cow<'static, str>);

const MODIFIERS: [&str; 3] = ["ctrl-", "alt-", "shift-"];

const NAMED: [&str; 27] = [
    "up",
    "down",
    "left",
    "right",
    "home",
    "end",
    "page-up",
    "page-down",
    "insert",
    "delete",
    "backspace",
    "tab",
    "enter",
    "esc",
    "space",
    "f1",
    "f2",
    "f3",
    "f4",
    "f5",
    "f6",
    "f7",
    "f8",
    "f9",
    "f10",
    "f11",
    "f12",
];

const MOUSE: [&str; 7] = [
    "left-click",
    "right-click",
    "double-click",
    "scroll-up",
    "scroll-down",
    "preview-scroll-up",
    "preview-scroll-down",
];

const EVENTS: [&str; 15] = [
    "start",
    "load",
    "change",
    "focus",
    "result",
    "result-final",
    "zero",
    "one",
    "multi",
    "resize",
    "backward-eof",
    // These belong to parts of fzf that are not built, so they never fire.
    "jump",
    "jump-cancel",
    "click-header",
    "click-footer",
];

const ALIASES: [(&str, &str); 9] = [
    ("return", "enter"),
    ("bspace", "backspace"),
    ("bs", "backspace"),
    ("del", "delete"),
    ("pgup", "page-up"),
    ("pgdn", "page-down"),
    ("btab", "shift-tab"),
    ("escape", "esc"),
    (" ", "space"),
];

/// Keys that a terminal sends as the same byte.
const SAME_BYTE: [(&str, &str); 11] = [
    ("ctrl-i", "tab"),
    ("ctrl-m", "enter"),
    ("ctrl-[", "esc"),
    ("ctrl-_", "ctrl-/"),
    ("ctrl-7", "ctrl-/"),
    ("ctrl-6", "ctrl-^"),
    ("ctrl-@", "ctrl-space"),
    ("ctrl-backspace", "ctrl-h"),
    ("ctrl-alt-backspace", "ctrl-alt-h"),
    ("ctrl-alt-m", "alt-enter"),
    ("ctrl-alt-i", "alt-tab"),
];

impl Key {
    /// `name` must be one that [`Self::parse`] leaves as it is.
    pub const fn named(name: &'static str) -> Self {
        Self(Cow::Borrowed(name))
    }

    /// `base` is a character or a key's name; `held` tells of Ctrl, Alt and Shift.
    pub fn pressed(held: [bool; 3], base: &str) -> Self {
        let (held, base) = match translate(&ALIASES, base) {
            "shift-tab" => ([held[0], held[1], true], "tab"),
            base => (held, base),
        };
        let name: String =
            MODIFIERS.iter().zip(held).filter_map(|(&prefix, held)| held.then_some(prefix)).chain([base]).collect();
        Self(translate(&SAME_BYTE, &name).to_owned().into())
    }

    pub fn parse(name: &str) -> Result<Self, String> {
        let (mut held, mut base) = ([false; 3], name);
        let starts = |text: &str, prefix: &str| {
            text.len() > prefix.len() && text.as_bytes()[..prefix.len()].eq_ignore_ascii_case(prefix.as_bytes())
        };
        while let Some(at) = MODIFIERS.iter().position(|prefix| starts(base, prefix)) {
            (held[at], base) = (true, &base[MODIFIERS[at].len()..]);
        }
        let lowercase = base.to_lowercase();
        let word = translate(&ALIASES, &lowercase);
        match held {
            _ if NAMED.contains(&word) || word == "shift-tab" || MOUSE.contains(&word) => Ok(Self::pressed(held, word)),
            [false, false, false] if EVENTS.contains(&word) => Ok(Self::pressed(held, word)),
            [false, _, shift] if base.chars().count() == 1 => {
                // The capital of ß is two letters, which no key sends.
                let capital = Some(base.to_uppercase()).filter(|capital| shift && capital.chars().count() == 1);
                Ok(Self::pressed([false, held[1], false], capital.as_deref().unwrap_or(base)))
            }
            [true, _, false] if matches!(word.as_bytes(), [b'a'..=b'z' | b'@' | b'['..=b'_' | b'/' | b'6' | b'7']) => {
                Ok(Self::pressed(held, word))
            }
            _ if word.starts_with("every(") => Err(format!("fzf's event '{name}' is not supported")),
            _ => {
                let letters = ('a'..='z').flat_map(|letter| [format!("ctrl-{letter}"), format!("alt-{letter}")]);
                let modified = NAMED.iter().flat_map(|name| MODIFIERS.map(|prefix| format!("{prefix}{name}")));
                let plain = NAMED.iter().chain(&MOUSE).chain(&EVENTS).map(|&name| name.to_owned());
                Err(unknown("key", name, plain.chain(letters).chain(modified)))
            }
        }
    }

    /// Cuts the first name off a list. A name may itself be, or end in, a separator: `,` or `alt-:`.
    pub fn split_first<'a>(list: &'a str, separators: &[char]) -> (&'a str, &'a str) {
        let protected = if list.get(..4).is_some_and(|start| start.eq_ignore_ascii_case("alt-")) { 4 } else { 0 };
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

    pub fn name(&self) -> &str {
        &self.0
    }

    /// What the key types, if anything.
    pub fn text(&self) -> Option<&str> {
        if self.0 == "space" { Some(" ") } else { Some(self.name()).filter(|name| name.chars().count() == 1) }
    }

    pub fn is_on_keyboard(&self) -> bool {
        !EVENTS.contains(&self.name()) && !MOUSE.iter().any(|name| self.0.ends_with(name))
    }
}

fn translate<'a>(table: &[(&str, &'static str)], name: &'a str) -> &'a str {
    table.iter().find(|(alias, _)| *alias == name).map_or(name, |(_, name)| name)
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
            assert_eq!(Key::parse(written).unwrap().name(), name);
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
