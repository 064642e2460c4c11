//! Where lines come from, and reading each kind of source into a feed.

use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use encoding_rs::Encoding;
use rustix::fs::{FileType, fstat};

use super::blocking::Blocking;
use super::command::read_command;
use super::feed::{Delivery, Feed, Halt};
use super::lines::{Batch, Format, read_lines};
use super::walk::{Walker, walk};
use super::word_file::read_words;
use super::words;
use crate::app::command::PreparedCommand;
use crate::app::error::cause;
use crate::app::settings::{Precedence, Settings};

pub enum Source {
    /// Files, directories to walk, and `-` for stdin.
    Paths(Vec<PathBuf>),
    Command(PreparedCommand),
    /// A word list; without a path, the built-in one.
    Words(Option<PathBuf>),
}

/// How sources are read.
#[derive(Clone, Debug, Default)]
pub struct Reading {
    pub format: Format,
    pub header_lines: usize,
    pub walker: Walker,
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
        match (&settings.words, &settings.command) {
            _ if !settings.paths.is_empty() => Self::Paths(settings.paths.clone()),
            (Some(file), _) => Self::Words(file.clone()),
            (_, Some((script, precedence))) if runs(*precedence) => {
                Self::Command(settings.shell.prepare(script.as_bytes()))
            }
            _ if !stdin.is_terminal() => Self::Paths(vec!["-".into()]),
            _ if settings.walker_roots.is_empty() => Self::Paths(vec![".".into()]),
            _ => Self::Paths(settings.walker_roots.clone()),
        }
    }

    /// Finds out what cannot be read before anything is shown.
    pub fn check(&self) -> Result<(), String> {
        let paths = match self {
            Self::Paths(paths) => paths.as_slice(),
            Self::Words(Some(path)) if path.is_dir() => {
                return Err(format!("{}: is a directory, not a word list", path.display()));
            }
            Self::Words(path) => path.as_slice(),
            Self::Command(_) => &[],
        };
        for path in paths.iter().filter(|path| path.as_os_str() != "-") {
            // Opening a named pipe would wait for its writer, and closing it would end that writer.
            let opened = path
                .metadata()
                .and_then(|about| if about.is_file() || about.is_dir() { File::open(path).map(drop) } else { Ok(()) });
            opened.map_err(|error| format!("{}: {}", path.display(), cause(&error)))?;
        }
        Ok(())
    }

    /// Reads to the end. What goes wrong is reported to `feed`.
    pub fn read_into(self, feed: &Feed, reading: &Reading) {
        let settle = |name: &str, result: Result<(), Halt>| {
            if let Err(Halt::Failed(message)) = result {
                feed.report(format!("{name}: {message}"), true);
            }
        };
        match self {
            Self::Paths(paths) => {
                for path in &paths {
                    let result = if is_walked(path) {
                        walk(path, &reading.walker, feed)
                    } else {
                        read_file(path, reading.format, feed)
                    };
                    settle(&name_of(path), result);
                }
            }
            Self::Command(command) => settle("the source command", read_command(command, reading.format, feed)),
            Self::Words(None) => {
                settle("the word list", read_stream(words::ENGLISH, "the word list", Format::default(), feed));
            }
            Self::Words(Some(path)) => settle(&name_of(&path), read_words(&path, reading, feed)),
        }
        feed.finish();
    }

    /// The directories that are walked.
    pub fn roots(&self) -> Vec<PathBuf> {
        let Self::Paths(paths) = self else { return Vec::new() };
        paths.iter().filter(|path| is_walked(path)).cloned().collect()
    }
}

fn is_walked(path: &Path) -> bool {
    path.as_os_str() != "-" && path.is_dir()
}

pub fn name_of(path: &Path) -> String {
    if path.as_os_str() == "-" { "stdin".into() } else { path.display().to_string() }
}

/// Opens a file, or stdin for `-`, without a buffer in between.
pub fn open(path: &Path) -> io::Result<Blocking> {
    if path.as_os_str() != "-" {
        return File::open(path).map(Blocking);
    }
    let stdin = Blocking::duplicate(io::stdin())?;
    widen_pipe(&stdin.0);
    Ok(stdin)
}

/// With a larger pipe, its writer and its reader wait for each other far less.
pub(super) fn widen_pipe(_pipe: &impl std::os::fd::AsFd) {
    #[cfg(target_os = "linux")]
    let _ = rustix::pipe::fcntl_setpipe_size(_pipe, 1 << 20);
}

/// Reads a pipe. Lines that are not UTF-8 are usual there, as file names, so they only get a hint.
pub(super) fn read_stream(reader: impl Read, name: &str, format: Format, feed: &Feed) -> Result<(), Halt> {
    read_list(reader, name, format, feed, || feed.hint(legacy_note(name)))
}

/// Calls `on_legacy_text` at the first line that is not UTF-8, even if the prefilter drops that line.
fn read_list(
    reader: impl Read,
    name: &str,
    format: Format,
    feed: &Feed,
    on_legacy_text: impl Fn() + Sync,
) -> Result<(), Halt> {
    let is_legacy = AtomicBool::new(false);
    let store = |batch: Batch| {
        // This is vectorised, and the batch is in the cache.
        let is_invalid = || Encoding::utf8_valid_up_to(batch.bytes) < batch.bytes.len();
        if !is_legacy.load(Relaxed) && is_invalid() && !is_legacy.swap(true, Relaxed) {
            on_legacy_text();
        }
        Delivery::new(batch.padded, batch.cut(feed.prefilter()))
    };
    let mangled = read_lines(reader, format, store, |delivery| feed.deliver(delivery))?;
    if let Some(encoding) = mangled {
        feed.report(mangled_note(name, encoding), false);
    }
    Ok(())
}

fn read_file(path: &Path, format: Format, feed: &Feed) -> Result<(), Halt> {
    let (file, name) = (open(path).map_err(|error| Halt::Failed(cause(&error)))?, name_of(path));
    if path.as_os_str() == "-" {
        return read_stream(file, &name, format, feed);
    }
    read_list(file, &name, format, feed, || feed.report(legacy_note(&name), false))
}

fn legacy_note(name: &str) -> String {
    let advice = "such lines were matched as Windows-1252 and printed unchanged; --encoding LABEL converts them";
    format!("{name} is not all UTF-8: {advice}")
}

pub fn mangled_note(name: &str, encoding: &'static Encoding) -> String {
    format!("{name}: bytes that are not valid {} were replaced", encoding.name())
}
