//! Every flag, in the groups of the help.

mod fzf_only;
mod input;
mod look;
mod picker;
mod program;
mod remote;
mod search;
mod sections;
mod shell;

use super::flag::Flag;
use crate::text::suggest::unknown;

pub use fzf_only::FZF_ONLY;

pub const GROUPS: [(&str, &[Flag]); 13] = [
    ("Search", search::SEARCH),
    ("Fields", search::FIELDS),
    ("Input", input::INPUT),
    ("Walking", input::WALKING),
    ("Scripting", program::SCRIPTING),
    ("Picker", picker::PICKER),
    ("Preview", picker::PREVIEW),
    ("Look", look::LOOK),
    ("Sections", sections::SECTIONS),
    ("Popups and remote control", remote::REMOTE),
    ("Rules", program::RULES),
    ("Shell keys", shell::SHELL_KEYS),
    ("Setup", program::SETUP),
];

pub fn own() -> impl Iterator<Item = &'static Flag> {
    GROUPS.iter().flat_map(|(_, flags)| *flags)
}

pub fn all() -> impl Iterator<Item = &'static Flag> {
    own().chain(FZF_ONLY)
}

/// The flag called `name`, and whether that is its own form rather than the opposite one.
pub fn find(name: &str) -> Option<(&'static Flag, bool)> {
    let named = |name: &str| all().find(|flag| flag.name == name || flag.aliases.contains(&name));
    let opposite = || name.strip_prefix("no-").map_or_else(|| named(&format!("no-{name}")), named);
    named(name).map(|flag| (flag, true)).or_else(|| Some((opposite().filter(|flag| flag.opposite().is_some())?, false)))
}

/// Says that `name` is no flag. `dashes` is what a name starts with where it was met.
pub fn not_found(kind: &str, dashes: &str, name: &str) -> String {
    let names = own().flat_map(|flag| [Some(flag.name.to_owned()), flag.opposite()]).flatten();
    unknown(kind, &format!("{dashes}{name}"), names.map(|name| format!("{dashes}{name}")))
}

fn is_number(word: &str) -> bool {
    !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_digit())
}

/// Any word but a flag or a FILE argument.
fn is_no_flag_or_file(word: &str) -> bool {
    !word.starts_with(['-', '+']) && !std::path::Path::new(word).exists()
}

fn is_border(word: &str) -> bool {
    crate::app::settings::look::Border::parse(word).is_ok() || is_no_flag_or_file(word)
}
