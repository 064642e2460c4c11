//! The config file: the flags again, as TOML, with profiles and rule sets.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::ops::Range;
use std::path::{Path, PathBuf};

use serde::Deserialize;
use toml::Spanned;
use toml::de::{DeTable, DeValue, ValueDeserializer};

use super::flag::{Arity, Flag, ParsedFlag, Setter};
use super::flags;
use super::profiles::check_bases;
use super::raw::RawFlags;
use crate::rules::RuleSet;
use crate::text::decode::{line_at, look_alike_hint, place, read_text};
use crate::text::suggest::{nearest, unknown};

const MAX_CONFIG_BYTES: u64 = 16 << 20;

#[derive(Default)]
pub struct Config {
    pub flags: Vec<ParsedFlag>,
    pub profiles: BTreeMap<String, ProfileTable>,
    pub rule_sets: BTreeMap<String, RuleSet>,
}

/// One `[profile.NAME]`. What it leaves out comes from the profile that it extends.
#[derive(Default)]
pub struct ProfileTable {
    pub description: Option<String>,
    pub extends: Option<Spanned<String>>,
    pub completes: Option<Vec<String>>,
    pub requires: Option<Vec<String>>,
    pub check: Option<String>,
    pub flags: Vec<ParsedFlag>,
}

/// The keys of a profile that are no flags.
const PROFILE_KEYS: [&str; 5] = ["description", "extends", "completes", "requires", "check"];

/// A message, and the bytes of the file that it is about.
type SpannedError = (Range<usize>, String);

impl Config {
    /// The user's config file, if there is one. Never a relative path: a config can run commands.
    pub fn find() -> Option<PathBuf> {
        let chosen = std::env::var_os("XDG_CONFIG_HOME").map(PathBuf::from);
        let user = directories::BaseDirs::new();
        let usual = user.iter().flat_map(|user| [user.home_dir().join(".config"), user.config_dir().to_owned()]);
        let folders = chosen.into_iter().chain(usual).filter(|folder| folder.is_absolute());
        folders.map(|folder| folder.join("typick/config.toml")).find(|file| file.exists())
    }

    pub fn read(file: &Path) -> Result<Self, String> {
        let text = read_text(file, MAX_CONFIG_BYTES).map_err(|error| error.in_file(file))?;
        Self::parse(&text, file)
    }

    /// Checks all of `text`, also the profiles that this run does not use.
    pub fn parse(text: &str, file: &Path) -> Result<Self, String> {
        Self::parse_tables(text, file.parent().unwrap_or(file))
            .map_err(|(span, message)| format!("{}: {message}", place(file.display(), Some(line_at(text, span.start)))))
    }

    fn parse_tables(text: &str, folder: &Path) -> Result<Self, SpannedError> {
        let of_toml = |error: toml::de::Error| (error.span().unwrap_or(0..0), error.message().to_owned());
        let document = DeTable::parse(text).map_err(|error| with_hint(of_toml(error), text))?;
        let mut config = Self::default();
        for (key, value) in in_file_order(document.get_ref()) {
            match (key.get_ref().as_ref(), value.get_ref()) {
                ("profile", DeValue::Table(profiles)) => {
                    for (name, profile) in profiles {
                        let Some(table) = profile.get_ref().as_table() else {
                            return Err((name.span(), "a profile is a table: [profile.NAME]".into()));
                        };
                        config.profiles.insert(name.get_ref().to_string(), ProfileTable::read(table, folder)?);
                    }
                }
                ("rules", DeValue::Table(sets)) => {
                    for (name, set) in sets {
                        let set = RuleSet::deserialize(ValueDeserializer::from(set.clone())).map_err(of_toml)?;
                        config.rule_sets.insert(name.get_ref().to_string(), set.named(name.get_ref().as_ref()));
                    }
                }
                (name, _) if PROFILE_KEYS.contains(&name) => {
                    return Err((key.span(), format!("{name} belongs in a profile: [profile.NAME]")));
                }
                _ => config.flags.extend(option(key, value, folder)?),
            }
        }
        for (name, base) in config.profiles.iter().filter_map(|(name, table)| Some((name, table.extends.as_ref()?))) {
            check_bases(name, &config).map_err(|message| (base.span(), message))?;
        }
        Ok(config)
    }
}

impl ProfileTable {
    /// The name of the profile that it extends.
    pub fn base(&self) -> Option<&str> {
        self.extends.as_ref().map(|base| base.get_ref().as_str())
    }

    /// Reads a text that is one profile.
    pub fn parse(text: &str) -> Result<Self, String> {
        let document = DeTable::parse(text).map_err(|error| error.message().to_owned())?;
        Self::read(document.get_ref(), Path::new("")).map_err(|(_, message)| message)
    }

    fn read(table: &DeTable, folder: &Path) -> Result<Self, SpannedError> {
        let mut profile = Self::default();
        for (key, value) in in_file_order(table) {
            let name = key.get_ref().as_ref();
            let text = |value: &Spanned<DeValue>| match value.get_ref() {
                DeValue::String(text) => Ok(text.to_string()),
                other => Err((value.span(), format!("{name} takes a string, not this {}", other.type_str()))),
            };
            let list = || match value.get_ref() {
                DeValue::Array(items) => items.iter().map(text).collect(),
                _ => text(value).map(|item| vec![item]),
            };
            match name {
                "description" => profile.description = Some(text(value)?),
                "extends" => profile.extends = Some(Spanned::new(value.span(), text(value)?)),
                "completes" => profile.completes = Some(list()?),
                "requires" => profile.requires = Some(list()?),
                "check" => profile.check = Some(text(value)?),
                _ if flags::find(name).is_none() && nearest(name, &PROFILE_KEYS).is_some() => {
                    return Err((key.span(), unknown("option", name, PROFILE_KEYS)));
                }
                _ => profile.flags.extend(option(key, value, folder)?),
            }
        }
        Ok(profile)
    }
}

/// Says what to do about the mistakes for which TOML's own message does not.
fn with_hint((span, message): SpannedError, text: &str) -> SpannedError {
    if text.get(span.clone()) == Some("rules") && message.contains("cannot extend") {
        return (
            span,
            "a file cannot have both the key `rules` and [rules.NAME] tables: move the key to a profile".into(),
        );
    }
    let hint = look_alike_hint(text, span.start);
    (span, message + hint)
}

type TomlEntry<'a, 'i> = (&'a Spanned<toml::de::DeString<'i>>, &'a Spanned<DeValue<'i>>);

/// As among flags, the later of two options wins.
fn in_file_order<'a, 'i>(table: &'a DeTable<'i>) -> Vec<TomlEntry<'a, 'i>> {
    let mut entries: Vec<_> = table.iter().collect();
    entries.sort_by_key(|(key, _)| key.span().start);
    entries
}

/// The flags that `key = value` stands for, checked.
fn option(
    key: &Spanned<toml::de::DeString>,
    value: &Spanned<DeValue>,
    folder: &Path,
) -> Result<Vec<ParsedFlag>, SpannedError> {
    let name = key.get_ref().as_ref();
    let (flag, on) = match flags::find(name) {
        Some((flag, on)) if flag.allowed_in_config => (flag, on),
        Some(_) => return Err((key.span(), format!("--{name} belongs on the command line, not in the config"))),
        None => return Err((key.span(), flags::not_found("option", "", name))),
    };
    let checked = |span: Range<usize>, on: bool, text: String| {
        let given = ParsedFlag { flag, on, value: resolve_path(flag, text, folder) };
        given
            .apply(&mut RawFlags::default())
            .map_err(|message| (span, message.trim_start_matches('-').to_owned()))
            .map(|()| given)
    };
    let takes_value = on && !matches!(flag.arity, Arity::None);
    match value.get_ref() {
        DeValue::Boolean(set) if *set != on && flag.opposite().is_some() => {
            Ok(vec![checked(key.span(), false, String::new())?])
        }
        DeValue::Boolean(set) if *set == on && matches!(flag.arity, Arity::None | Arity::Optional(_)) => {
            Ok(vec![checked(key.span(), true, flag.omitted_value.to_owned())?])
        }
        _ if !takes_value => Err((key.span(), format!("{name} is true or false"))),
        // `[bind]` and `[color]`
        DeValue::Table(table) if flag.repeats && matches!(flag.setter, Setter::Text(_)) => {
            let pair = |(key, value): TomlEntry| match key.get_ref().as_ref() {
                "base" if flag.name == "color" => checked(key.span(), true, text_of(name, value, ",")?),
                part => checked(
                    key.span(),
                    true,
                    format!("{part}:{}", text_of(name, value, if flag.name == "bind" { "+" } else { ":" })?),
                ),
            };
            in_file_order(table).into_iter().map(pair).collect()
        }
        DeValue::Array(items) if flag.repeats => {
            items.iter().map(|item| checked(item.span(), true, text_of(name, item, ",")?)).collect()
        }
        _ => Ok(vec![checked(key.span(), true, text_of(name, value, ",")?)?]),
    }
}

fn text_of(name: &str, value: &Spanned<DeValue>, joiner: &str) -> Result<String, SpannedError> {
    match value.get_ref() {
        DeValue::String(text) => Ok(text.to_string()),
        DeValue::Integer(number) if number.radix() == 10 => Ok(number.as_str().to_owned()),
        DeValue::Array(items) => {
            Ok(items.iter().map(|item| text_of(name, item, joiner)).collect::<Result<Vec<_>, _>>()?.join(joiner))
        }
        other => Err((value.span(), format!("{name} takes a string or a whole number, not this {}", other.type_str()))),
    }
}

/// A file's path starts at the home directory (`~/`) or the config's own, wherever typick runs.
fn resolve_path(flag: &Flag, text: String, folder: &Path) -> OsString {
    let is_relative_to_config = match flag.name {
        "walker-root" => false,
        "rules" => text.contains(['/', '.']),
        _ => !text.is_empty(),
    };
    let is_located =
        matches!(flag.setter, Setter::Path(_)) && is_relative_to_config && !Path::new(&text).starts_with("~");
    if is_located { folder.join(text).into() } else { text.into() }
}
