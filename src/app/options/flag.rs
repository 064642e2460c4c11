//! What a flag is. One declaration gives its parsing, its config key, its help and its completions.

use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};

use clap::ValueEnum;
use clap::builder::PossibleValue;

use super::raw::RawFlags;
use crate::text::legacy_text;

type FlagResult = Result<(), String>;

/// What a flag does with its value.
#[derive(Clone, Copy)]
pub enum Setter {
    /// Gets true for the flag, and false for its `--no-` form.
    Switch(fn(&mut RawFlags, bool)),
    Text(fn(&mut RawFlags, &str) -> FlagResult),
    Path(fn(&mut RawFlags, &Path)),
    /// A flag of fzf that has no effect here, and is accepted for its clients' sake.
    Ignored,
}

#[derive(Clone, Copy)]
pub enum Arity {
    None,
    One,
    /// The value may be left out. The test says whether the next word is meant as one.
    Optional(fn(&str) -> bool),
    /// Each following word up to the next flag.
    Many,
}

#[derive(Clone, Copy)]
pub struct Flag {
    pub name: &'static str,
    pub aliases: &'static [&'static str],
    pub short: Option<char>,
    /// `+x` is the `--no-` form.
    pub plus: Option<char>,
    pub value_name: &'static str,
    pub help: &'static str,
    pub arity: Arity,
    /// What the setter gets when an optional value is left out.
    pub omitted_value: &'static str,
    pub setter: Setter,
    /// What the `--no-` form of a flag with a value does.
    pub negation: Option<fn(&mut RawFlags)>,
    pub choices: Option<fn() -> Vec<PossibleValue>>,
    /// Shown by `-h`.
    pub is_common: bool,
    /// May stand in the config file.
    pub allowed_in_config: bool,
    /// In the config, an array means the flag once for each item, and not a list with commas.
    pub repeats: bool,
}

/// A flag as it was given.
#[derive(Clone)]
pub struct ParsedFlag {
    pub flag: &'static Flag,
    /// False for the `--no-` form.
    pub on: bool,
    pub value: OsString,
}

impl Flag {
    const fn new(name: &'static str, value_name: &'static str, help: &'static str, setter: Setter) -> Self {
        let arity = if value_name.is_empty() { Arity::None } else { Arity::One };
        Self {
            name,
            aliases: &[],
            short: None,
            plus: None,
            value_name,
            help,
            arity,
            omitted_value: "",
            setter,
            negation: None,
            choices: None,
            is_common: false,
            allowed_in_config: true,
            repeats: false,
        }
    }

    pub const fn switch(name: &'static str, help: &'static str, set: fn(&mut RawFlags, bool)) -> Self {
        Self::new(name, "", help, Setter::Switch(set))
    }

    pub const fn text(
        name: &'static str,
        value_name: &'static str,
        help: &'static str,
        set: fn(&mut RawFlags, &str) -> FlagResult,
    ) -> Self {
        Self::new(name, value_name, help, Setter::Text(set))
    }

    pub const fn path(
        name: &'static str,
        value_name: &'static str,
        help: &'static str,
        set: fn(&mut RawFlags, &Path),
    ) -> Self {
        Self::new(name, value_name, help, Setter::Path(set))
    }

    pub const fn ignored(name: &'static str, arity: Arity) -> Self {
        Self { arity, ..Self::new(name, "", "", Setter::Ignored) }
    }

    pub const fn short(self, letter: char) -> Self {
        Self { short: Some(letter), ..self }
    }

    pub const fn plus(self, letter: char) -> Self {
        Self { plus: Some(letter), ..self }
    }

    pub const fn aliases(self, aliases: &'static [&'static str]) -> Self {
        Self { aliases, ..self }
    }

    pub const fn arity(self, arity: Arity) -> Self {
        Self { arity, ..self }
    }

    pub const fn omitted_value(self, omitted_value: &'static str) -> Self {
        Self { omitted_value, ..self }
    }

    pub const fn negation(self, negation: fn(&mut RawFlags)) -> Self {
        Self { negation: Some(negation), ..self }
    }

    pub const fn choices<T: ValueEnum>(self) -> Self {
        Self { choices: Some(|| T::value_variants().iter().filter_map(T::to_possible_value).collect()), ..self }
    }

    pub const fn common(self) -> Self {
        Self { is_common: true, ..self }
    }

    pub const fn not_in_config(self) -> Self {
        Self { allowed_in_config: false, ..self }
    }

    pub const fn repeats(self) -> Self {
        Self { repeats: true, ..self }
    }

    /// The name of the other form: `no-x` for `x`, and `x` for `no-x`.
    pub fn opposite(&self) -> Option<String> {
        let has_one = match self.setter {
            Setter::Switch(_) => self.allowed_in_config || self.plus.is_some() || self.negation.is_some(),
            Setter::Ignored => true,
            Setter::Text(_) | Setter::Path(_) => self.negation.is_some(),
        };
        has_one.then(|| self.name.strip_prefix("no-").map_or_else(|| format!("no-{}", self.name), str::to_owned))
    }
}

impl ParsedFlag {
    pub fn apply(&self, raw: &mut RawFlags) -> FlagResult {
        let flag = self.flag;
        match (flag.setter, flag.negation) {
            (_, Some(negation)) if !self.on => negation(raw),
            (Setter::Switch(set), _) => set(raw, self.on),
            (Setter::Text(set), _) => {
                set(raw, &text_of(&self.value)).map_err(|message| format!("--{}: {message}", flag.name))?
            }
            (Setter::Path(set), _) => set(raw, &expand_home(Path::new(&self.value))),
            (Setter::Ignored, _) => {}
        }
        Ok(())
    }
}

/// A shell leaves the `~` of `--flag=~/file` as it is, and no shell reads the other layers.
pub fn expand_home(path: &Path) -> PathBuf {
    let expanded = || Some(directories::BaseDirs::new()?.home_dir().join(path.strip_prefix("~").ok()?));
    path.starts_with("~").then(expanded).flatten().unwrap_or_else(|| path.to_owned())
}

/// An argument that is not UTF-8 is read as such a line is, so that it finds that line.
fn text_of(argument: &OsStr) -> std::borrow::Cow<'_, str> {
    argument.to_str().map_or_else(|| legacy_text(argument.as_encoded_bytes()), Into::into)
}

/// Stores a parsed value, or passes its error on.
pub fn set<T>(place: &mut T, value: Result<T, String>) -> FlagResult {
    value.map(|value| *place = value)
}

/// Stores a text that needs no parsing.
pub fn set_text(place: &mut impl From<String>, text: &str) -> FlagResult {
    set(place, Ok(text.to_owned().into()))
}
