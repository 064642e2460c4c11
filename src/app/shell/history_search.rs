//! Ctrl-R: passes the history on to the picker as it arrives, each command once, and its ages beside it.

use std::fs::File;
use std::io::{self, BufRead, Read, Write};
use std::time::SystemTime;

use foldhash::HashSet;

use super::child::{ChildPicker, LineWriter, nul_ended};
use super::history::{ShellSession, age, read_history};
use super::request::Request;
use crate::app::exit::{Cleanup, Failure};
use crate::app::settings::{Ages, Dialect};

/// fish takes long over a long history, but starts with the newest. So that is shown piece by piece.
const PIECE_BYTES: u64 = 32 << 10;

struct HistoryStream {
    dialect: Dialect,
    input: Box<dyn BufRead + Send>,
    session: ShellSession,
    now: u64,
    seen: HashSet<Vec<u8>>,
}

struct HistoryPiece {
    lines: Vec<u8>,
    ages: String,
}

/// The picked command as the new line, or nothing.
pub fn pick_command(
    dialect: Dialect,
    mut request: Request,
    picker: ChildPicker,
    has_source: bool,
) -> Result<Vec<Vec<u8>>, Failure> {
    let picker = picker.flag("--no-multi").query(&request.line);
    let now = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_secs();
    let session = request.session(now);
    let mut stream = HistoryStream { dialect, input: request.rest, session, now, seen: HashSet::default() };
    let first = stream.next();
    let has_ages = !has_source && first.as_ref().is_some_and(|piece| !piece.ages.trim().is_empty());
    // Without a place for the file, the history is still worth having.
    let file = has_ages.then(|| tempfile::Builder::new().prefix("typick-").tempfile().ok()).flatten();
    let (file, path) = file.map(tempfile::NamedTempFile::into_parts).unzip();
    let picker = path.iter().fold(picker, |picker, path| picker.flag("--ages").flag(&**path));
    let _remove = Cleanup::new(move || drop(path));
    let lines: LineWriter = Box::new(|stdin| write_all(first.into_iter().chain(stream), file, stdin));
    let outcome = picker.run(Some(lines).filter(|_| !has_source))?;
    Ok(outcome.picks().into_iter().take(1).flat_map(|command| [command, Vec::new()]).collect())
}

/// An age is written before its line, so it is there when that is drawn.
fn write_all(
    mut pieces: impl Iterator<Item = HistoryPiece>,
    mut ages: Option<File>,
    lines: &mut dyn Write,
) -> io::Result<()> {
    pieces.try_for_each(|piece| {
        ages.take_if(|file| file.write_all(piece.ages.as_bytes()).is_err());
        lines.write_all(&piece.lines)
    })
}

impl Iterator for HistoryStream {
    type Item = HistoryPiece;

    fn next(&mut self) -> Option<HistoryPiece> {
        // bash and zsh start with the oldest.
        let limit = if self.dialect.is_posix() { u64::MAX } else { PIECE_BYTES };
        let mut text = Vec::new();
        (&mut self.input).take(limit).read_to_end(&mut text).ok().filter(|&count| count > 0)?;
        self.input.read_until(0, &mut text).ok()?;
        let mut entries = read_history(self.dialect, &text, self.session, self.now);
        entries.retain(|entry| self.seen.insert(entry.command.to_vec()));
        let record =
            |time: Option<u64>| Ages::record(&time.map(|time| age(self.now.saturating_sub(time))).unwrap_or_default());
        Some(HistoryPiece {
            lines: nul_ended(entries.iter().map(|entry| &entry.command)),
            ages: entries.iter().map(|entry| record(entry.time)).collect(),
        })
    }
}
