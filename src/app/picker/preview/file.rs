//! The built-in preview, for a list without `--preview`.
//!
//! It shows the text file or the directory that the current line names, and of any other file what it is. A line that
//! names none is shown in full. A file is shown plain at once, and gets its colours as they come.

use std::ffi::OsStr;
use std::fs;
use std::io;
use std::os::unix::ffi::{OsStrExt, OsStringExt};
use std::os::unix::fs::FileTypeExt;
use std::path::Path;
use std::sync::Mutex;

use super::bat::{Cancellation, colour};
use super::content::{MAX_BYTES, PreviewContent};
use super::excerpt::Excerpt;
use super::job::JobOptions;
use super::rows::Wrapping;
use crate::app::error::cause;
use crate::app::input::Location;
use crate::app::settings::preview_window::PreviewWindow;
use crate::mutex::lock;

const MAX_ENTRIES: usize = 10_000;
const MAX_ROWS: usize = 10_000;
/// The screen is told of new colours after this many lines.
const COLOURED_AT_ONCE: usize = 64;

/// What is known of the current line, to find the file that it stands for.
pub enum Subject {
    Located(Location),
    /// A line of a walk.
    Path(Vec<u8>),
    /// Any other line, which may name a file.
    Line(Vec<u8>),
}

impl Subject {
    /// The line itself is the error.
    pub fn locate(self) -> Result<Location, Vec<u8>> {
        match self {
            Self::Located(location) => Ok(location),
            Self::Path(path) => Ok(Location { path: OsStr::from_bytes(&path).into(), line: None }),
            Self::Line(line) => Location::named_by(&line).ok_or(line),
        }
    }
}

/// Fills `shared`, and calls `notify` whenever that has changed.
pub fn show(
    subject: Subject,
    shared: &Mutex<PreviewContent>,
    options: JobOptions,
    cancellation: &Cancellation,
    notify: impl Fn(),
) {
    let mut content = PreviewContent::default();
    let mut text_file = None;
    match subject.locate() {
        Ok(location) => match describe(&location, &mut content, options, cancellation) {
            Ok(excerpt) => text_file = excerpt.map(|excerpt| (excerpt, location.path)),
            Err(error) => content.add_notice(&cause(&error)),
        },
        Err(line) => add_in_full(&line, &mut content, options),
    }
    content.is_done = true;
    *lock(shared) = content;
    notify();
    let Some((excerpt, path)) = text_file else { return };
    colour(&excerpt.lines, &path, cancellation, |position, line| {
        let row = excerpt.row(position, line, options.tabstop);
        lock(shared).set_line(usize::from(excerpt.skipped > 0) + position, &row);
        if position % COLOURED_AT_ONCE == COLOURED_AT_ONCE - 1 {
            notify();
        }
    });
    notify();
}

/// Returns the lines that it has added, if the file is text.
fn describe(
    Location { path, line }: &Location,
    content: &mut PreviewContent,
    options: JobOptions,
    cancellation: &Cancellation,
) -> io::Result<Option<Excerpt>> {
    let metadata = path.metadata()?;
    match metadata.file_type() {
        kind if kind.is_dir() => list(path, content)?,
        kind if kind.is_file() => match Excerpt::read(path, *line, cancellation)? {
            Some(excerpt) => {
                add_excerpt(&excerpt, content, options);
                return Ok(Some(excerpt));
            }
            None => content.add_notice(&format!("a binary file of {} bytes", metadata.len())),
        },
        // Reading one of these could wait for ever, or take what was meant for another program.
        kind if kind.is_fifo() => content.add_notice("a named pipe"),
        kind if kind.is_socket() => content.add_notice("a socket"),
        _ => content.add_notice("a device"),
    }
    Ok(None)
}

fn list(path: &Path, content: &mut PreviewContent) -> io::Result<()> {
    let entries = fs::read_dir(path)?.flatten().take(MAX_ENTRIES + 1);
    let mut entries: Vec<_> =
        entries.map(|entry| (!entry.file_type().is_ok_and(|kind| kind.is_dir()), entry.file_name())).collect();
    entries.sort();
    let count = entries.len();
    for (is_file, name) in entries.into_iter().take(MAX_ENTRIES) {
        content.append(&name.into_vec());
        content.append(if is_file { b"\n" } else { b"/\n" });
    }
    match count {
        0 => content.add_notice("an empty directory"),
        1..=MAX_ENTRIES => {}
        _ => content.add_notice(&format!("only {MAX_ENTRIES} entries are shown")),
    }
    Ok(())
}

fn add_excerpt(excerpt: &Excerpt, content: &mut PreviewContent, options: JobOptions) {
    if excerpt.skipped > 0 {
        content.add_notice("the lines before are not shown");
        content.skipped = excerpt.skipped - 1;
    }
    content.focus = excerpt.focus.map(|position| content.len() + position);
    for (position, line) in excerpt.lines.iter().enumerate() {
        content.set_line(content.len(), &excerpt.row(position, line, options.tabstop));
    }
    if excerpt.is_cut {
        content.add_notice("the rest is not shown");
    } else if excerpt.lines.is_empty() {
        content.add_notice("an empty file");
    }
}

/// Each row becomes a line of the preview, so that even one long line can be scrolled.
fn add_in_full(text: &[u8], content: &mut PreviewContent, options: JobOptions) {
    let window = PreviewWindow { wrap: true, wrap_word: true, ..PreviewWindow::default() };
    let wrapping = Wrapping {
        window: &window,
        width: options.window_columns.max(1),
        sign_width: 0,
        tabstop: options.tabstop,
        shows_controls: true,
    };
    let lines = text[..text.len().min(MAX_BYTES)].split(|&byte| byte == b'\n');
    let mut rows = lines.flat_map(|line| wrapping.rows(line, MAX_ROWS + 1));
    for row in rows.by_ref().take(MAX_ROWS) {
        let row: String = row.iter().map(|glyph| &*glyph.symbol).collect();
        content.set_line(content.len(), row.as_bytes());
    }
    if rows.next().is_some() || text.len() > MAX_BYTES {
        content.add_notice("the rest is not shown");
    }
}
