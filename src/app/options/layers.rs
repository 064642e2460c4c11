//! Applies the layers of flags in order: the config file, a profile, the environment, the command line.
//! A later layer wins.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use super::arguments::Arguments;
use super::config::Config;
use super::flag::{ParsedFlag, expand_home};
use super::offer::{OFFER_QUERY, completers, offer};
use super::profiles::Profile;
use super::raw::RawFlags;
use crate::app::settings::{ListKind, PopupRole, Precedence, Settings, Task};
use crate::text::decode::read_text;

/// Flags that say what a list is or what is printed of it. A widget ignores them in the config's
/// top level and in the environment, where they were written with other lists in mind.
pub(super) const NOT_FOR_WIDGETS: [&str; 22] = [
    "rules",
    "source",
    "list",
    "words",
    "read0",
    "encoding",
    "header-lines",
    "tail",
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

/// The same for a built-in profile, whose lines have a form of their own.
const NOT_FOR_BUILT_IN: [&str; 14] = [
    "rules",
    "source",
    "list",
    "words",
    "read0",
    "encoding",
    "header-lines",
    "ansi",
    "delimiter",
    "nth",
    "search-nth",
    "with-nth",
    "accept-nth",
    "id-nth",
];

const MAX_OPTIONS_FILE_BYTES: u64 = 1 << 20;

/// Looks up a variable of the environment.
pub type Variables<'a> = &'a dyn Fn(&str) -> Option<String>;

impl Settings {
    pub fn from_environment() -> Result<Self, String> {
        Self::from_words(std::env::args_os())
    }

    /// As if the program had been started with `words`.
    pub(crate) fn from_words(words: impl Iterator<Item = OsString>) -> Result<Self, String> {
        let variable =
            |name: &str| Some(std::env::var_os(name)?.to_string_lossy().into_owned()).filter(|value| !value.is_empty());
        Self::from_layers(words, &variable, Config::find)
    }

    pub(crate) fn from_layers(
        mut words: impl Iterator<Item = OsString>,
        variable: Variables,
        find_config: fn() -> Option<PathBuf>,
    ) -> Result<Self, String> {
        let as_fzf =
            words.next().is_some_and(|program| Path::new(&program).file_name().is_some_and(|name| name == "fzf"));
        let mut words = words.peekable();
        let popup_directory = match words.peek().and_then(|word| PopupRole::of(word)) {
            Some((PopupRole::Host, directory)) => {
                return Ok(Self { task: Task::HostPopup(directory), ..Self::default() });
            }
            Some((PopupRole::Picker, directory)) => words.next().and(Some(directory)),
            None => None,
        };
        let mut command_line = Arguments::parse(words)?;
        // Help and the shell scripts do not depend on the other layers, and must work when those are broken.
        let mut command_line_alone = RawFlags::new(as_fzf);
        for given in &command_line.flags {
            given.apply(&mut command_line_alone)?;
            if matches!(command_line_alone.task, Task::Print(_)) {
                return Ok(command_line_alone.into_unresolved());
            }
        }
        if let Some(path) = command_line.paths.first().filter(|_| command_line_alone.words.is_some()) {
            return Err(format!("--words reads no FILE argument: write --words={}", path.display()));
        }

        // The upper layers say which config file and profile lie below them.
        let environment = environment_flags(variable, as_fzf)?;
        let mut upper = RawFlags::default();
        apply(environment.iter().chain(&command_line.flags), &mut upper)?;
        let file = if upper.no_config { None } else { upper.config.take().or_else(find_config) };
        let config = file.map_or_else(|| Ok(Config::default()), |file| Config::read(&file))?;
        if matches!(upper.task, Task::ListProfiles) {
            let profiles = Profile::all(&config)?.into_iter().map(|profile| (profile.name, profile.description));
            return Ok(Self { task: Task::ListProfiles, profiles: profiles.collect(), ..Self::default() });
        }
        let mut profile =
            upper.profile.as_ref().map_or_else(|| Ok(Profile::default()), |name| Profile::named(name, &config))?;
        if let Some(name) = &upper.offer {
            profile = offer(name, profile, &config, &mut command_line)?;
        }
        let applies = |given: &&ParsedFlag| takes_general_flag(&profile, given.flag.name);

        let mut raw = RawFlags::new(as_fzf);
        apply(config.flags.iter().filter(applies), &mut raw)?;
        if as_fzf {
            // A script written for fzf expects its own lines back as they are.
            raw.rule_sets.clear();
            raw.command = variable("FZF_DEFAULT_COMMAND").map(|command| (command, Precedence::OverTerminal));
        }
        apply(&profile.flags, &mut raw)?;
        apply(environment.iter().filter(applies), &mut raw)?;
        apply(&command_line.flags, &mut raw)?;
        let is_command_explicit = profile.is_widget || command_line_alone.has_source();
        // Piped lines would lack the fields that a built-in profile's preview needs. Paths need none.
        let has_own_form = profile.is_built_in && !matches!(raw.list, Some((ListKind::Paths, _)));
        if is_command_explicit || has_own_form {
            raw.prefer_source_to_stdin();
        }
        if let Some(query) = raw.offer.as_ref().and_then(|_| variable(OFFER_QUERY)) {
            raw.query = query;
        }
        if let Task::Widget(_) = raw.task {
            raw.completers = if raw.no_guess { Vec::new() } else { completers(&config)? };
            // The picker loads them itself.
            raw.rule_sets.clear();
        }
        let is_own = |name: &str| {
            let is_in = |flags: &[ParsedFlag]| flags.iter().any(|given| given.flag.name == name);
            is_in(&command_line.flags)
                || is_in(&profile.flags) && !(is_in(&environment) && takes_general_flag(&profile, name))
        };
        raw.is_preview_general = !as_fzf && !is_own("preview");
        if (!profile.is_widget || raw.offer.is_some()) && !is_own("footer") {
            let rows = [profile.key_hints(&raw.bindings), std::mem::take(&mut raw.look.footer)];
            raw.look.footer = rows.into_iter().filter(|row| !row.is_empty()).collect::<Vec<_>>().join("\n");
        }
        raw.popup_directory = popup_directory;
        let upper: Vec<_> = environment.iter().chain(&command_line.flags).collect();
        let all: Vec<_> = config.flags.iter().chain(&profile.flags).chain(upper.iter().copied()).collect();
        super::popup::resolve(&mut raw, &all, &upper, variable)?;
        raw.paths = command_line.paths;
        if matches!(raw.task, Task::Pick | Task::Filter(_)) {
            super::requirements::check(&profile, &raw.shell)?;
        }
        raw.resolve(&config)
    }
}

/// Whether a flag counts that was written for every list: at the config's top level, or in the environment.
fn takes_general_flag(profile: &Profile, name: &str) -> bool {
    let has_own_preview = || name == "preview" && profile.flags.iter().any(|given| given.flag.name == name);
    !(profile.is_widget && NOT_FOR_WIDGETS.contains(&name)
        || profile.is_built_in && (NOT_FOR_BUILT_IN.contains(&name) || has_own_preview()))
}

fn apply<'a>(flags: impl IntoIterator<Item = &'a ParsedFlag>, raw: &mut RawFlags) -> Result<(), String> {
    flags.into_iter().try_for_each(|given| given.apply(raw))
}

fn environment_flags(variable: Variables, as_fzf: bool) -> Result<Vec<ParsedFlag>, String> {
    let mut texts = Vec::new();
    if let Some(file) = variable("FZF_DEFAULT_OPTS_FILE").filter(|_| as_fzf) {
        let path = expand_home(Path::new(&file));
        let text = read_text(&path, MAX_OPTIONS_FILE_BYTES)
            .map_err(|error| format!("FZF_DEFAULT_OPTS_FILE: {}", error.in_file(&path)))?;
        texts.push((file, text));
    }
    let names = as_fzf.then_some("FZF_DEFAULT_OPTS").into_iter().chain(["TYPICK_DEFAULT_OPTS"]);
    texts.extend(names.filter_map(|name| Some((name.to_owned(), variable(name)?))));
    let checked = |(origin, text): (String, String)| {
        let flags = Arguments::split(&text)
            .and_then(|parsed| apply(&parsed.flags, &mut RawFlags::default()).map(|()| parsed.flags));
        flags.map_err(|message| format!("{origin}: {message}"))
    };
    Ok(texts.into_iter().map(checked).collect::<Result<Vec<_>, _>>()?.concat())
}
