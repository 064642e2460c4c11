//! Puts the layers together: the config file, a profile, the environment, the command line.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::arguments::Arguments;
use super::config::Config;
use super::flag::{Given, expand_home};
use crate::app::command::{Context, Template};
use crate::app::exit::warn;
use crate::app::settings::bindings::{ActionKind, Key};
use crate::app::settings::look::ListLayout;
use crate::app::settings::{Precedence, Settings, Task};
use crate::rules::{RuleSet, Rules};
use crate::search::{Ambiguity, Scheme, Tiebreak, check_length};
use crate::text::decode::read_text;
use crate::text::suggest::unknown;

/// The profiles of the shell widgets. The user's of the same names go on top.
const WIDGET_PROFILES: &str = include_str!("../../../assets/shell/profiles.toml");

/// Flags that say what a list is or what is printed of it. Set in general, they are not meant for a widget.
const NOT_FOR_WIDGETS: [&str; 20] = [
    "rules",
    "source",
    "words",
    "read0",
    "encoding",
    "header-lines",
    "ansi",
    "nth",
    "search-nth",
    "with-nth",
    "accept-nth",
    "query",
    "select-1",
    "exit-0",
    "tac",
    "browse",
    "disabled",
    "remember",
    "walker",
    "walker-root",
];

/// Looks up a variable of the environment.
pub type Variables<'a> = &'a dyn Fn(&str) -> Option<String>;

impl Settings {
    pub fn from_environment() -> Result<Self, String> {
        let variable =
            |name: &str| Some(std::env::var_os(name)?.to_string_lossy().into_owned()).filter(|value| !value.is_empty());
        Self::from_layers(std::env::args_os(), &variable, Config::find)
    }

    pub(crate) fn from_layers(
        mut words: impl Iterator<Item = OsString>,
        variable: Variables,
        find_config: fn() -> Option<PathBuf>,
    ) -> Result<Self, String> {
        let as_fzf =
            words.next().is_some_and(|program| Path::new(&program).file_name().is_some_and(|name| name == "fzf"));
        let command_line = Arguments::parse(words)?;
        // Help and the shell scripts do not depend on the other layers, and must work when those are broken.
        let mut alone = Self::defaults(as_fzf);
        for given in &command_line.flags {
            given.apply(&mut alone)?;
            if matches!(alone.task, Task::Print(_)) {
                return Ok(alone);
            }
        }
        if let Some(path) = command_line.paths.first().filter(|_| alone.words.is_some()) {
            return Err(format!("--words reads no FILE argument: write --words={}", path.display()));
        }
        let (environment, mut chosen) = (environment_flags(variable, as_fzf)?, Self::default());
        chosen.apply(&environment).and_then(|()| chosen.apply(&command_line.flags))?;
        let chosen = chosen.unresolved;
        let file = if chosen.no_config { None } else { chosen.config.or_else(find_config) };
        let config = file.map_or_else(|| Ok(Config::default()), |file| Config::read(&file))?;

        let (profile, is_widget) =
            chosen.profile.map_or(Ok((Vec::new(), false)), |name| profile_flags(&name, &config))?;
        let general = |flags: &[Given]| {
            flags
                .iter()
                .filter(|given| !is_widget || !NOT_FOR_WIDGETS.contains(&given.flag.name))
                .cloned()
                .collect::<Vec<_>>()
        };

        let mut settings = Self::defaults(as_fzf);
        settings.apply(&general(&config.flags))?;
        if as_fzf {
            // A script written for fzf expects its own lines back as they are.
            settings.unresolved.rules.clear();
            settings.command = variable("FZF_DEFAULT_COMMAND").map(|command| (command, Precedence::OverTerminal));
        }
        [profile, general(&environment), command_line.flags].iter().try_for_each(|flags| settings.apply(flags))?;
        if let Some((_, precedence)) = settings.command.as_mut().filter(|_| is_widget || alone.command.is_some()) {
            *precedence = Precedence::Always;
        }
        settings.paths = command_line.paths;
        settings.resolve(config)
    }

    fn apply(&mut self, flags: &[Given]) -> Result<(), String> {
        flags.iter().try_for_each(|given| given.apply(self))
    }

    /// Settles what depends on more than one flag.
    fn resolve(mut self, config: Config) -> Result<Self, String> {
        let unresolved = std::mem::take(&mut self.unresolved);
        let is_filter = matches!(self.task, Task::Filter(_));
        // A script written for fzf reads "no match" as an answer.
        let is_strict = self.search.exact || self.as_fzf && is_filter;
        self.search.ambiguity =
            unresolved.ambiguity.unwrap_or(if is_strict { Ambiguity::Fixed(0) } else { Ambiguity::Auto });
        let by_length = (self.search.scheme != Scheme::History).then_some(Tiebreak::Length);
        self.search.tiebreak = unresolved.tiebreak.unwrap_or(by_length.into_iter().collect());
        self.search.fields = Arc::new(self.fields.clone());
        // fzf converts nothing, and its clients put NUL between fields.
        self.reading.format.nul_in_lines = self.as_fzf || self.fields.delimiter.is_nul();
        self.look.columns.get_or_insert(self.words.is_some());
        // A dictionary is read from the top.
        self.look.layout = unresolved.layout.unwrap_or(if self.words.is_some() || self.browse {
            ListLayout::Reverse
        } else {
            ListLayout::Default
        });
        if self.history.is_some() {
            self.bindings.bind_unless_custom(Key::ctrl('p'), ActionKind::PreviousHistory);
            self.bindings.bind_unless_custom(Key::ctrl('n'), ActionKind::NextHistory);
        }
        if !unresolved.rules.is_empty() {
            let sets = unresolved.rules.iter().map(|name| rule_set(name, &config)).collect::<Result<Vec<_>, _>>()?;
            sets.iter().filter_map(RuleSet::note).for_each(warn);
            self.rules = Some(Rules::from_sets(sets, unresolved.normalize_apostrophes));
        }
        if let (Task::Filter(query), Some(command)) = (&self.task, self.bindings.reload_at_start()) {
            self.command = Some((self.script_without_lines(command, query)?, Precedence::Always));
        }
        if self.seek.is_some() && !is_filter {
            return Err("--seek needs --filter KEY; to look by eye, use --browse".into());
        }
        check_length(&self.query).map(|()| self)
    }

    /// `command` with its placeholders filled, at a time when there is no current line.
    fn script_without_lines(&self, command: &str, query: &str) -> Result<String, String> {
        let context = Context { query: query.to_owned(), prompt: self.look.prompt.clone(), ..Context::default() };
        let quote = |text: &[u8], out: &mut Vec<u8>| self.shell.quote(text, out);
        let script =
            Template::parse(command).expand(&context, &self.fields.delimiter, quote, |_| Ok("/dev/null".into()))?;
        Ok(String::from_utf8_lossy(&script).into_owned())
    }
}

/// The flags of a profile, and whether it is a widget's.
fn profile_flags(name: &str, config: &Config) -> Result<(Vec<Given>, bool), String> {
    let widgets = Config::parse(WIDGET_PROFILES, Path::new("profiles.toml"))?.profiles;
    match [widgets.get(name), config.profiles.get(name)] {
        [None, None] => Err(unknown("profile", name, config.profiles.keys().chain(widgets.keys()))),
        layers => Ok((layers.into_iter().flatten().flatten().cloned().collect(), layers[0].is_some())),
    }
}

fn environment_flags(variable: Variables, as_fzf: bool) -> Result<Vec<Given>, String> {
    let mut texts = Vec::new();
    if let Some(file) = variable("FZF_DEFAULT_OPTS_FILE").filter(|_| as_fzf) {
        let path = expand_home(Path::new(&file));
        let text =
            read_text(&path, 1 << 20).map_err(|error| format!("FZF_DEFAULT_OPTS_FILE: {}", error.in_file(&path)))?;
        texts.push((file, text));
    }
    let names = as_fzf.then_some("FZF_DEFAULT_OPTS").into_iter().chain(["TYPICK_DEFAULT_OPTS"]);
    texts.extend(names.filter_map(|name| Some((name.to_owned(), variable(name)?))));
    let checked = |(origin, text): (String, String)| {
        let flags =
            Arguments::split(&text).and_then(|parsed| Settings::default().apply(&parsed.flags).map(|()| parsed.flags));
        flags.map_err(|message| format!("{origin}: {message}"))
    };
    Ok(texts.into_iter().map(checked).collect::<Result<Vec<_>, _>>()?.concat())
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
