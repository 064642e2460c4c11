//! What the flags have said so far, and how that becomes the final settings.
//!
//! Most flags set one field of [`Settings`] and are done. Some mean nothing until all are known: the
//! default ambiguity depends on `--exact`, and `--rules` may name a set of the config file. Those are
//! fields of [`RawFlags`], and [`RawFlags::resolve`] settles them.

use std::fs::File;
use std::ops::{Deref, DerefMut};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::config::Config;
use crate::app::command::{Context, Template};
use crate::app::error::IoError;
use crate::app::exit::warn;
use crate::app::settings::bindings::{ActionKind, Key};
use crate::app::settings::look::{ListLayout, Look};
use crate::app::settings::{Ages, Precedence, Settings, Task, WalkOptions};
use crate::rules::{RuleSet, Rules};
use crate::search::{Ambiguity, Scheme, Tiebreak, check_length};
use crate::text::suggest::unknown;

#[derive(Default)]
pub struct RawFlags {
    /// The fields that flags set directly, which they reach through `Deref`.
    settings: Settings,
    pub ambiguity: Option<Ambiguity>,
    pub tiebreak: Option<Vec<Tiebreak>>,
    pub layout: Option<ListLayout>,
    pub rule_sets: Vec<PathBuf>,
    pub normalize_apostrophes: bool,
    pub config: Option<PathBuf>,
    pub no_config: bool,
    pub profile: Option<String>,
    pub ages_file: Option<PathBuf>,
}

impl Deref for RawFlags {
    type Target = Settings;

    fn deref(&self) -> &Settings {
        &self.settings
    }
}

impl DerefMut for RawFlags {
    fn deref_mut(&mut self) -> &mut Settings {
        &mut self.settings
    }
}

impl RawFlags {
    /// Before any flag. Under the name `fzf`, some defaults are fzf's.
    pub fn new(as_fzf: bool) -> Self {
        let mut raw = Self::default();
        if as_fzf {
            raw.as_fzf = true;
            raw.look = Look::like_fzf();
            raw.reading.walker = WalkOptions::like_fzf();
            raw.reading.format.keep_carriage_returns = true;
        }
        raw
    }

    pub fn has_source(&self) -> bool {
        self.command.is_some() || self.list.is_some()
    }

    /// Has the source command or the built-in list used even if something is piped in.
    pub fn prefer_source_to_stdin(&mut self) {
        self.command.iter_mut().for_each(|(_, precedence)| *precedence = Precedence::Always);
        self.list.iter_mut().for_each(|(_, precedence)| *precedence = Precedence::Always);
    }

    /// For a task that only prints a text, and so needs nothing resolved.
    pub fn into_unresolved(self) -> Settings {
        self.settings
    }

    /// Settles what depends on more than one flag, and loads the rules.
    pub fn resolve(self, config: &Config) -> Result<Settings, String> {
        let mut settings = self.settings;
        let is_filter = matches!(settings.task, Task::Filter(_));
        let has_words = settings.words.is_some();

        // A script written for fzf reads "no match" as an answer, so it gets no typos unless it asks.
        let is_strict = settings.search.exact || settings.as_fzf && is_filter;
        let search = &mut settings.search;
        search.ambiguity = self.ambiguity.unwrap_or(if is_strict { Ambiguity::Fixed(0) } else { Ambiguity::Auto });
        let usual_tiebreak = if search.scheme == Scheme::History { Vec::new() } else { vec![Tiebreak::Length] };
        search.tiebreak = self.tiebreak.unwrap_or(usual_tiebreak);
        settings.fields.first_number = if settings.as_fzf { settings.reading.header_lines } else { 0 };
        search.fields = Arc::new(settings.fields.clone());
        // fzf converts no encoding, and its clients put NUL between fields.
        settings.reading.format.nul_in_lines = settings.as_fzf || settings.fields.delimiter.is_nul();

        settings.reading.has_colours = settings.fields.ansi;

        settings.look.columns.get_or_insert(has_words);
        // A dictionary is read from the top.
        let usual_layout = if has_words || settings.browse { ListLayout::Reverse } else { ListLayout::Default };
        settings.look.layout = self.layout.unwrap_or(usual_layout);
        if settings.history.is_some() {
            settings.bindings.bind_unless_custom(Key::ctrl('p'), ActionKind::PreviousHistory);
            settings.bindings.bind_unless_custom(Key::ctrl('n'), ActionKind::NextHistory);
        }

        if settings.offer.is_some() {
            settings.bindings.bind_unless_custom(Key::ctrl('t'), ActionKind::OfferPaths);
        }
        if let Some(file) = &self.ages_file {
            settings.ages = Some(Ages(File::open(file).map_err(|error| IoError::new(file.display(), error))?));
            settings.look.age_width = Ages::WIDTH;
        }

        if !self.rule_sets.is_empty() {
            let sets = self.rule_sets.iter().map(|name| rule_set(name, config)).collect::<Result<Vec<_>, _>>()?;
            sets.iter().filter_map(RuleSet::note).for_each(warn);
            settings.rules = Some(Rules::from_sets(sets, self.normalize_apostrophes));
        }
        if let (Task::Filter(query), Some(command)) = (&settings.task, settings.bindings.reload_at_start()) {
            settings.list = None;
            settings.command = Some((script_without_lines(&settings, command, query)?, Precedence::Always));
        }
        if settings.seek.is_some() && !is_filter {
            return Err("--seek needs --filter KEY; to look by eye, use --browse".into());
        }
        if settings.bench.is_some() && !is_filter {
            return Err("--bench needs --filter QUERY".into());
        }
        check_length(&settings.query)?;
        Ok(settings)
    }
}

/// `command` with its placeholders filled, at a time when there is no current line.
fn script_without_lines(settings: &Settings, command: &str, query: &str) -> Result<String, String> {
    let context = Context { query: query.to_owned(), prompt: settings.look.prompt.clone(), ..Context::default() };
    let shell = settings.shell.for_script(command.as_bytes());
    let quote = |text: &[u8], out: &mut Vec<u8>| shell.quote(text, out);
    let empty_file = |_: &[Vec<u8>]| Ok("/dev/null".into());
    let script = Template::parse(command).expand(&context, &settings.fields.delimiter, quote, empty_file)?;
    Ok(String::from_utf8_lossy(&script).into_owned())
}

/// A set of the config, a built-in one, or else a file.
fn rule_set(name: &Path, config: &Config) -> Result<RuleSet, String> {
    let text = name.to_string_lossy();
    let found = match config.rule_sets.get(text.as_ref()) {
        Some(set) => Ok(set.clone()),
        None if RuleSet::embedded_names().any(|known| known == text) => RuleSet::embedded(&text),
        None if text.contains(['/', '.']) || name.exists() => RuleSet::from_file(name),
        None => {
            let names = config.rule_sets.keys().cloned().chain(RuleSet::embedded_names().map(str::to_owned));
            return Err(unknown("rule set", &text, names));
        }
    };
    found.map_err(|error| error.to_string())
}
