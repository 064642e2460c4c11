//! Ctrl-T and `**` Tab: offers what the command at the cursor takes, and puts the picks in place of the word there.

use std::ffi::OsStr;
use std::io::Write;
use std::os::unix::ffi::OsStrExt;
use std::path::{Component, Path};

use super::child::{ChildOutcome, ChildPicker, nul_ended, query_of};
use super::command::{OptionValue, TypedCommand};
use super::line::{CursorWord, Definitions, word_at};
use super::quote::quote;
use super::request::Request;
use crate::app::exit::Failure;
use crate::app::input::Source;
use crate::app::options::{ALIASES_PROFILE, VARIABLES_PROFILE};
use crate::app::settings::{ListKind, Settings, Widget, WidgetKind};

const TRIGGER: &[u8] = b"**";

struct Completion<'a> {
    word: CursorWord,
    command: TypedCommand,
    variables: &'a Definitions,
    aliases: &'a Definitions,
    picker: ChildPicker,
    kind: WidgetKind,
    /// The user has given the key a list of paths of their own.
    has_source: bool,
}

/// The line before and after the cursor, or nothing if nothing was picked.
pub fn complete(
    settings: &Settings,
    Widget { dialect, kind }: Widget,
    mut request: Request,
    picker: ChildPicker,
    has_source: bool,
) -> Result<Vec<Vec<u8>>, Failure> {
    let [variables, aliases] = &request.definitions();
    let (line, cursor) = (request.line.as_slice(), request.cursor);
    let mut word = match line[..cursor].strip_suffix(TRIGGER) {
        Some(left) => word_at(dialect, left, left.len(), variables),
        None => word_at(dialect, line, cursor, variables),
    };
    word.span.end = word.span.end.max(cursor);
    let command = TypedCommand::of(dialect, word.before.clone(), aliases, variables);
    // If there is no such directory, the command will say so.
    let _ = std::env::set_current_dir(&command.directory);
    let offer = offer_for(settings, &command, &word);
    let span = word.span.clone();
    let picks = Completion { word, command, variables, aliases, picker, kind, has_source }.pick(offer)?;
    if picks.is_empty() {
        return Ok(Vec::new());
    }
    let mut left = line[..span.start].to_vec();
    for pick in picks {
        left.extend(quote(dialect, &pick)?.bytes().chain([b' ']));
    }
    let right = &line[span.end..];
    Ok(vec![left, right.strip_prefix(b" ").filter(|_| !span.is_empty()).unwrap_or(right).to_vec()])
}

/// A profile, and the entry of its `completes` that fits the command.
#[derive(Clone, Copy)]
pub struct Offer<'a> {
    pub profile: &'a str,
    entry: &'a str,
}

/// The one whose entry has the most words of the command. Among equals that is the first.
pub fn offer_for<'a>(settings: &'a Settings, command: &TypedCommand, word: &CursorWord) -> Option<Offer<'a>> {
    let best = |command: &TypedCommand| {
        let offers = settings.completers.iter().map(|(entry, profile)| Offer { profile, entry });
        let found = offers.filter_map(|offer| Some((command.matches(offer.entry)?, offer)));
        found.rev().max_by_key(|(words, _)| *words).map(|(_, offer)| offer)
    };
    match (command.awaits, &word.option) {
        (Some(OptionValue::Directory), _) => best(&TypedCommand::named("cd")),
        (Some(OptionValue::Other), _) => None,
        // `--fixup=` counts as `--fixup `, if a profile names that option.
        (None, Some(option)) => {
            best(&command.with(option)).filter(|offer| best(command).is_none_or(|plain| plain.profile != offer.profile))
        }
        (None, None) if word.is_value => None,
        (None, None) => best(command),
    }
}

/// The longest directory that `word` starts with, and the rest.
fn split_path(word: &[u8]) -> (&[u8], &[u8]) {
    let mut ends = memchr::memrchr_iter(b'/', word).map(|at| at + 1);
    word.split_at(ends.find(|&end| as_path(&word[..end]).is_dir()).unwrap_or(0))
}

fn as_path(bytes: &[u8]) -> &Path {
    Path::new(OsStr::from_bytes(bytes))
}

impl Completion<'_> {
    fn pick(&self, offer: Option<Offer>) -> Result<Vec<Vec<u8>>, Failure> {
        let Some(Offer { profile, entry }) = offer else { return self.pick_paths(self.picker.clone(), None) };
        let picker = self.picker.clone().offer(profile, entry);
        let checked = |settings: Settings| Ok(Source::from_settings(&settings).check().map(|()| settings)?);
        let settings = match picker.settings().and_then(checked) {
            Ok(settings) => settings,
            Err(reason) => return self.pick_paths(self.picker.clone().flag("--header").flag(reason), None),
        };
        let definitions = match profile {
            VARIABLES_PROFILE => Some(self.variables),
            ALIASES_PROFILE => Some(self.aliases),
            _ => None,
        };
        let lines =
            definitions.map(|all| nul_ended(all.iter().map(|(name, value)| [name, &b"\t"[..], value].concat())));
        let list = settings.list.map(|(kind, _)| kind);
        let is_walk = list.is_none_or(|kind| kind == ListKind::Paths)
            && settings.command.is_none()
            && settings.words.is_none()
            && lines.is_none();

        let text = self.word.text.as_slice();
        let (start, query) = match list {
            _ if is_walk => split_path(text),
            Some(ListKind::Hosts) => text.split_at(memchr::memrchr(b'@', text).map_or(0, |at| at + 1)),
            _ => (&[][..], text.strip_prefix(b"./").unwrap_or(text)),
        };
        let picker = match is_walk {
            true if !settings.reading.walker.files => below(picker.flag("--no-multi").query(query), start),
            true => below(picker.query(query), start),
            false => picker.query(query),
        };
        match picker.run(lines.map(|lines| Box::new(move |stdin: &mut dyn Write| stdin.write_all(&lines)) as _))? {
            ChildOutcome::WantsPaths(typed) => {
                let changed = Some(typed.as_slice()).filter(|typed| *typed != query_of(query).as_bytes());
                self.pick_paths(self.picker.clone(), changed)
            }
            ChildOutcome::Picked(picks) if is_walk => Ok(self.as_paths(picks)),
            ChildOutcome::Picked(picks) => Ok(self.as_names(picks.iter().map(|pick| [start, pick].concat()).collect())),
        }
    }

    fn pick_paths(&self, picker: ChildPicker, query: Option<&[u8]>) -> Result<Vec<Vec<u8>>, Failure> {
        let text = self.word.text.as_slice();
        let (root, rest) = split_path(text);
        let is_inside = as_path(root).components().all(|part| matches!(part, Component::Normal(_) | Component::CurDir));
        // The list that the user gave Ctrl-T serves for all that is below here.
        let picker = if self.has_source && self.kind == WidgetKind::CtrlT && is_inside {
            picker.query(query.unwrap_or(text.strip_prefix(b"./").unwrap_or(text)))
        } else {
            below(picker.query(query.unwrap_or(rest)), root)
        };
        Ok(self.as_paths(picker.run(None)?.picks()))
    }

    /// With `./` before one that would be taken for an option, and where that was typed, as it is to run a program.
    fn as_paths(&self, picks: Vec<Vec<u8>>) -> Vec<Vec<u8>> {
        let was_typed = self.word.text.starts_with(b"./");
        let needs_dot =
            |pick: &[u8]| pick.starts_with(b"-") || was_typed && !pick.starts_with(b"/") && !pick.starts_with(b"./");
        picks.into_iter().map(|pick| if needs_dot(&pick) { [b"./", &pick[..]].concat() } else { pick }).collect()
    }

    /// A host or a branch has no other spelling, so `--` keeps it from being taken for an option.
    fn as_names(&self, mut picks: Vec<Vec<u8>>) -> Vec<Vec<u8>> {
        let reads_options = !self.word.is_value && !self.command.has_end_of_options();
        if let Some(at) = picks.iter().position(|pick| pick.starts_with(b"-")).filter(|_| reads_options) {
            picks.insert(at, b"--".to_vec());
        }
        picks
    }
}

/// Naming a directory also keeps a source command out of it.
fn below(picker: ChildPicker, root: &[u8]) -> ChildPicker {
    if root.is_empty() { picker } else { picker.flag("--").flag(as_path(root)) }
}
