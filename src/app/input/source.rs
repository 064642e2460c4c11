//! Where lines come from, and reading each kind of source into a feed.

use std::collections::BTreeSet;
use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use encoding_rs::Encoding;
use rustix::fs::{FileType, fstat};

use super::command::read_command;
use super::definitions::add_definitions;
use super::feed::{Feed, InputState, PackedLines, ReadError};
use super::hosts::hosts;
use super::lines::{LineBatch, read_lines};
use super::targets::{find_makefile, targets};
use super::text_files::read_text_files;
use super::walk::walk;
use super::words::{ENGLISH, read_words};
use crate::app::blocking::BlockingFile;
use crate::app::command::PreparedCommand;
use crate::app::error::{IoError, cause};
use crate::app::settings::{LineFormat, ListKind, Precedence, ReadOptions, Settings};

pub enum Source {
    /// Files, directories to walk, and `-` for stdin.
    Paths(Vec<PathBuf>),
    Command(PreparedCommand),
    /// A word list; without a path, the built-in one.
    Words(Option<PathBuf>),
    /// The lines of these files, and of the text files below these directories.
    Text(Vec<PathBuf>),
    Hosts,
    /// Those of this Makefile, or of the one in this directory.
    Targets(PathBuf),
    Variables,
}

impl Source {
    /// Where the first list comes from.
    pub fn from_settings(settings: &Settings) -> Self {
        let stdin = io::stdin();
        let is_device =
            || fstat(&stdin).is_ok_and(|about| FileType::from_raw_mode(about.st_mode) == FileType::CharacterDevice);
        let runs = |precedence: Precedence| match precedence {
            Precedence::OverTerminal => stdin.is_terminal(),
            Precedence::OverDevices => is_device(),
            Precedence::Always => true,
        };
        let roots = || match (&settings.paths[..], &settings.walker_roots[..]) {
            ([], []) => vec![".".into()],
            ([], roots) | (roots, _) => roots.to_vec(),
        };
        let list = settings.list.filter(|(_, precedence)| runs(*precedence) || !settings.paths.is_empty());
        match list.filter(|_| settings.words.is_none()).map(|(kind, _)| kind) {
            Some(ListKind::Paths) => return Self::Paths(roots()),
            Some(ListKind::Text) => return Self::Text(roots()),
            Some(ListKind::Targets) => return Self::Targets(roots().swap_remove(0)),
            Some(ListKind::Hosts) if settings.paths.is_empty() => return Self::Hosts,
            Some(ListKind::Variables) if settings.paths.is_empty() => return Self::Variables,
            _ => {}
        }
        match (&settings.words, &settings.command) {
            _ if !settings.paths.is_empty() => Self::Paths(settings.paths.clone()),
            (Some(file), _) => Self::Words(file.clone()),
            (_, Some((script, precedence))) if runs(*precedence) => {
                Self::Command(PreparedCommand::new(&settings.shell, script.as_bytes()))
            }
            _ if !stdin.is_terminal() => Self::Paths(vec!["-".into()]),
            _ => Self::Paths(roots()),
        }
    }

    /// Finds out what cannot be read before anything is shown.
    pub fn check(&self) -> Result<(), IoError> {
        let paths = match self {
            Self::Paths(paths) | Self::Text(paths) => paths.as_slice(),
            Self::Words(Some(path)) if path.is_dir() => {
                return Err(IoError::new(path.display(), io::Error::other("is a directory, not a word list")));
            }
            Self::Words(path) => path.as_slice(),
            Self::Targets(place) => return find_makefile(place).map(drop),
            Self::Command(_) | Self::Hosts | Self::Variables => &[],
        };
        for path in paths.iter().filter(|path| !is_stdin(path)) {
            // Opening a named pipe would wait for its writer, and closing it would end that writer.
            let opened = path
                .metadata()
                .and_then(|about| if about.is_file() || about.is_dir() { File::open(path).map(drop) } else { Ok(()) });
            opened.map_err(|error| IoError::new(path.display(), error))?;
        }
        Ok(())
    }

    /// Reads to the end. What goes wrong is reported to `feed`.
    pub fn read_into(self, feed: &Feed, reading: &ReadOptions) {
        feed.configure(reading);
        let report = |name: &str, result: Result<(), ReadError>| match result {
            Ok(()) | Err(ReadError::Cancelled) => {}
            Err(ReadError::Io(error)) => feed.error(format!("{name}: {}", cause(&error))),
            Err(ReadError::Failed(message)) => feed.error(format!("{name}: {message}")),
        };
        match self {
            Self::Paths(paths) => {
                for path in &paths {
                    let result = if is_walked(path) {
                        walk(path, &reading.walker, feed)
                    } else {
                        read_file(path, reading.format, feed)
                    };
                    report(&name_of(path), result);
                }
            }
            Self::Command(command) => report("the source command", read_command(command, reading.format, feed)),
            Self::Words(None) => {
                report("the word list", read_stream(ENGLISH, "the word list", LineFormat::default(), feed));
            }
            Self::Words(Some(path)) => report(&name_of(&path), read_words(&path, reading, feed)),
            Self::Text(roots) => {
                roots.iter().for_each(|root| report(&name_of(root), read_text_files(root, reading, feed)));
            }
            Self::Hosts => report("the hosts", add_definitions(&hosts(), feed)),
            Self::Targets(place) => {
                let found = targets(&place).map_err(ReadError::from);
                report("the targets", found.and_then(|found| add_definitions(&found, feed)));
            }
            Self::Variables => report("the variables", add_variables(feed)),
        }
        feed.finish();
    }

    pub fn read_all(self, reading: &ReadOptions) -> InputState {
        let feed = Feed::new(reading.header_lines, || ());
        self.read_into(&feed, reading);
        feed.loaded()
    }

    /// Whether ignore files can hide a part of it.
    pub fn is_walk(&self) -> bool {
        matches!(self, Self::Paths(paths) | Self::Text(paths) if paths.iter().any(|path| is_walked(path)))
    }

    /// The directories whose paths are listed.
    pub fn roots(&self) -> Vec<PathBuf> {
        let Self::Paths(paths) = self else { return Vec::new() };
        paths.iter().filter(|path| is_walked(path)).cloned().collect()
    }
}

fn add_variables(feed: &Feed) -> Result<(), ReadError> {
    let names: BTreeSet<_> = std::env::vars_os().map(|(name, _)| name).collect();
    feed.fill(|writer| names.iter().for_each(|name| writer.push(name.as_encoded_bytes())))
}

fn is_stdin(path: &Path) -> bool {
    path.as_os_str() == "-"
}

fn is_walked(path: &Path) -> bool {
    !is_stdin(path) && path.is_dir()
}

pub fn name_of(path: &Path) -> String {
    if is_stdin(path) { "stdin".into() } else { path.display().to_string() }
}

/// Opens a file, or stdin for `-`, without a buffer in between.
pub fn open(path: &Path) -> io::Result<BlockingFile> {
    if !is_stdin(path) {
        return File::open(path).map(BlockingFile);
    }
    let stdin = BlockingFile::duplicate(io::stdin())?;
    widen_pipe(&stdin.0);
    Ok(stdin)
}

/// With a larger pipe, its writer and its reader wait for each other far less.
pub(super) fn widen_pipe(_pipe: &impl std::os::fd::AsFd) {
    #[cfg(target_os = "linux")]
    let _ = rustix::pipe::fcntl_setpipe_size(_pipe, 1 << 20);
}

/// Reads a pipe. Lines that are not UTF-8 are usual there, as file names, so they only get a hint.
pub(super) fn read_stream(reader: impl Read, name: &str, format: LineFormat, feed: &Feed) -> Result<(), ReadError> {
    read_list(reader, name, format, feed, || feed.hint(not_utf8_warning(name)))
}

/// Calls `on_legacy_text` at the first line that is not UTF-8, even if the prefilter drops that line.
fn read_list(
    reader: impl Read,
    name: &str,
    format: LineFormat,
    feed: &Feed,
    on_legacy_text: impl Fn() + Sync,
) -> Result<(), ReadError> {
    let is_legacy = AtomicBool::new(false);
    let store = |batch: LineBatch| {
        // This is vectorised, and the batch is in the cache.
        let is_invalid = || Encoding::utf8_valid_up_to(batch.bytes) < batch.bytes.len();
        if !is_legacy.load(Relaxed) && is_invalid() && !is_legacy.swap(true, Relaxed) {
            on_legacy_text();
        }
        PackedLines::new(batch.padded, batch.cut(feed.prefilter()))
    };
    let mangled = read_lines(reader, format, store, |packed| feed.append(packed))?;
    if let Some(encoding) = mangled {
        feed.warning(replaced_bytes_warning(name, encoding));
    }
    Ok(())
}

fn read_file(path: &Path, format: LineFormat, feed: &Feed) -> Result<(), ReadError> {
    let file = open(path)?;
    let name = name_of(path);
    if is_stdin(path) {
        return read_stream(file, &name, format, feed);
    }
    read_list(file, &name, format, feed, || feed.warning(not_utf8_warning(&name)))
}

fn not_utf8_warning(name: &str) -> String {
    let advice = "such lines were matched as Windows-1252 and printed unchanged; --encoding LABEL converts them";
    format!("{name} is not all UTF-8: {advice}")
}

pub fn replaced_bytes_warning(name: &str, encoding: &'static Encoding) -> String {
    format!("{name}: bytes that are not valid {} were replaced", encoding.name())
}
