//! A flag is declared once. That gives its parsing, its config key, its help and its completions.

use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};

use clap::ValueEnum;
use clap::builder::PossibleValue;

use crate::app::settings::Settings;
use crate::text::legacy_text;

type Outcome = Result<(), String>;

#[derive(Clone, Copy)]
pub enum Effect {
    /// Is told whether the flag or its `--no-` form was given.
    Switch(fn(&mut Settings, bool)),
    Text(fn(&mut Settings, &str) -> Outcome),
    Path(fn(&mut Settings, &Path)),
    /// One of fzf's that changes only its look.
    Nothing,
    /// One of fzf's that would change a result.
    Refused,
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
    pub effect: Effect,
    /// What the `--no-` form of a flag with a value does.
    pub undo: Option<fn(&mut Settings)>,
    pub choices: Option<fn() -> Vec<PossibleValue>>,
    /// Shown by `-h`.
    pub is_common: bool,
    /// May stand in the config file.
    pub is_lasting: bool,
    /// In the config, an array means the flag once for each item, and not a list with commas.
    pub repeats: bool,
}

/// A flag as it was given.
#[derive(Clone)]
pub struct Given {
    pub flag: &'static Flag,
    /// False for the `--no-` form.
    pub on: bool,
    pub value: OsString,
}

impl Flag {
    const fn new(name: &'static str, value_name: &'static str, help: &'static str, effect: Effect) -> Self {
        let arity = if value_name.is_empty() { Arity::None } else { Arity::One };
        let (aliases, short, plus, undo, choices) = (&[], None, None, None, None);
        Self {
            name,
            aliases,
            short,
            plus,
            value_name,
            help,
            arity,
            effect,
            undo,
            choices,
            is_common: false,
            is_lasting: true,
            repeats: false,
        }
    }

    pub const fn switch(name: &'static str, help: &'static str, set: fn(&mut Settings, bool)) -> Self {
        Self::new(name, "", help, Effect::Switch(set))
    }

    pub const fn text(
        name: &'static str,
        value_name: &'static str,
        help: &'static str,
        set: fn(&mut Settings, &str) -> Outcome,
    ) -> Self {
        Self::new(name, value_name, help, Effect::Text(set))
    }

    pub const fn path(
        name: &'static str,
        value_name: &'static str,
        help: &'static str,
        set: fn(&mut Settings, &Path),
    ) -> Self {
        Self::new(name, value_name, help, Effect::Path(set))
    }

    pub const fn unbuilt(name: &'static str, arity: Arity, effect: Effect) -> Self {
        Self { arity, ..Self::new(name, "", "", effect) }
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

    pub const fn undo(self, undo: fn(&mut Settings)) -> Self {
        Self { undo: Some(undo), ..self }
    }

    pub const fn choices<T: ValueEnum>(self) -> Self {
        Self { choices: Some(|| T::value_variants().iter().filter_map(T::to_possible_value).collect()), ..self }
    }

    pub const fn common(self) -> Self {
        Self { is_common: true, ..self }
    }

    pub const fn one_off(self) -> Self {
        Self { is_lasting: false, ..self }
    }

    pub const fn repeats(self) -> Self {
        Self { repeats: true, ..self }
    }

    /// The name of the other form: `no-x` for `x`, and `x` for `no-x`.
    pub fn opposite(&self) -> Option<String> {
        let has_one = match self.effect {
            Effect::Switch(_) => self.is_lasting || self.plus.is_some() || self.undo.is_some(),
            Effect::Nothing | Effect::Refused => true,
            Effect::Text(_) | Effect::Path(_) => self.undo.is_some(),
        };
        has_one.then(|| self.name.strip_prefix("no-").map_or_else(|| format!("no-{}", self.name), str::to_owned))
    }
}

impl Given {
    pub fn apply(&self, settings: &mut Settings) -> Outcome {
        let flag = self.flag;
        match (flag.effect, flag.undo) {
            (_, Some(undo)) if !self.on => undo(settings),
            (Effect::Switch(set), _) => set(settings, self.on),
            (Effect::Text(set), _) => {
                set(settings, &text_of(&self.value)).map_err(|message| format!("--{}: {message}", flag.name))?
            }
            (Effect::Path(set), _) => set(settings, &expand_home(Path::new(&self.value))),
            (Effect::Refused, _) if self.on => return Err(format!("fzf's --{} is not supported", flag.name)),
            (Effect::Nothing | Effect::Refused, _) => {}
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

/// Stores `value` if it is one.
pub fn set<T>(place: &mut T, value: Result<T, String>) -> Outcome {
    value.map(|value| *place = value)
}

/// Stores a text, which is never wrong.
pub fn put(place: &mut impl From<String>, text: &str) -> Outcome {
    set(place, Ok(text.to_owned().into()))
}
