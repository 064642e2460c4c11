//! Remembers accepted lines under a name, weighted by how often and how lately they were picked.
//!
//! The file is a log: a pick is appended, so a torn write costs that pick alone. It is rewritten
//! only to shrink, repair or forget, and then by renaming a finished copy, so readers need no lock.

use std::collections::HashSet;
use std::ffi::OsString;
use std::io;
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use super::format::{self, ParsedLog, Record};
use super::{disk, frecency};

/// The file is rewritten before it would pass either limit.
const MAX_RECORDS: usize = 16_000;
const MAX_BYTES: usize = 4 << 20;
/// What a rewrite keeps; the rest is room to append.
const KEPT_RECORDS: usize = MAX_RECORDS / 4 * 3;
const KEPT_BYTES: usize = MAX_BYTES / 4 * 3;
const MAX_KEY_BYTES: usize = 16 << 10;
const MAX_NAME_BYTES: usize = 100;
const LOCK_TIMEOUT: Duration = Duration::from_secs(1);

/// One line for the user about trouble that should not stop the picker.
pub type Warning = String;

/// The picks stored under one name.
#[derive(Clone, Debug)]
pub struct PickLog {
    name: String,
    /// `None` if the user has no home.
    directory: Option<PathBuf>,
    lock_timeout: Duration,
}

/// What a [`PickLog`] holds.
#[derive(Debug, Default)]
pub struct StoredPicks {
    /// Distinct keys and their weights, in no useful order. A pick made just now weighs 1.
    pub picks: Vec<(Vec<u8>, f64)>,
    pub note: Option<Warning>,
}

impl PickLog {
    /// The memory `name` in the user's state directory. Only a bad name is an error.
    pub fn open(name: &str) -> Result<Self, String> {
        let state = state_directory(std::env::var_os("XDG_STATE_HOME"));
        Self::new(name, state.map(|state| state.join("typick/remember")))
    }

    #[cfg(test)]
    pub fn open_in(directory: &Path, name: &str) -> Result<Self, String> {
        Self::new(name, Some(directory.to_owned()))
    }

    fn new(name: &str, directory: Option<PathBuf>) -> Result<Self, String> {
        let is_allowed = |character: char| character.is_alphanumeric() || "-_.".contains(character);
        if !(1..=MAX_NAME_BYTES).contains(&name.len()) || name.starts_with('.') || !name.chars().all(is_allowed) {
            return Err(format!(
                "invalid memory name {name:?}: use 1 to {MAX_NAME_BYTES} bytes of letters, digits, \
                 '-', '_' and '.', not starting with '.'"
            ));
        }
        Ok(Self { name: name.to_owned(), directory, lock_timeout: LOCK_TIMEOUT })
    }

    /// Reads every key with its weight at `now`. Never creates, writes or waits for anything.
    pub fn load(&self, now: SystemTime) -> StoredPicks {
        let mut stored = StoredPicks::default();
        let outcome = self.with_file("read", |file| {
            let content = disk::read(file, MAX_BYTES)?;
            let log = ParsedLog::parse(&content)?;
            let now = seconds(now);
            stored.picks = frecency::merge(&log.records)
                .iter()
                .map(|record| (format::unescape(record.key), frecency::weight_at(record, now)))
                .collect();
            Ok(log.is_damaged)
        });
        stored.note = match outcome {
            Ok(true) => Some(format!("skipped a damaged part of memory {:?}", self.name)),
            other => other.err(),
        };
        stored
    }

    /// Counts one pick at `now` for each distinct key.
    pub fn record<K: AsRef<[u8]>>(&self, keys: impl IntoIterator<Item = K>, now: SystemTime) -> Result<(), Warning> {
        let mut any_too_long = false;
        let escaped: Vec<Vec<u8>> = keys
            .into_iter()
            .filter(|key| {
                let fits = key.as_ref().len() <= MAX_KEY_BYTES;
                any_too_long |= !fits;
                fits
            })
            .map(|key| format::escape(key.as_ref()))
            .collect();
        let time = seconds(now);
        let mut seen = HashSet::new();
        let picks: Vec<Record> =
            escaped.iter().filter(|key| seen.insert(*key)).map(|key| Record { time, weight: 1.0, key }).collect();
        if !picks.is_empty() {
            self.with_file("update", |file| add_picks(file, &picks, time, self.lock_timeout))?;
        }
        if any_too_long {
            return Err(format!("a line of more than {MAX_KEY_BYTES} bytes is not remembered"));
        }
        Ok(())
    }

    /// Forgets every pick whose key `is_forgotten`.
    pub fn forget(&self, mut is_forgotten: impl FnMut(&[u8]) -> bool) -> Result<(), Warning> {
        self.change_existing(|file, mut log| {
            log.records.retain(|record| !is_forgotten(&format::unescape(record.key)));
            disk::replace(file, &format::file(&log.records))
        })
    }

    /// Removes the file. A name that holds nothing is no error.
    pub fn forget_all(&self) -> Result<(), Warning> {
        self.change_existing(|file, _| disk::remove(file))
    }

    fn change_existing(&self, change: impl FnOnce(&Path, ParsedLog) -> io::Result<()>) -> Result<(), Warning> {
        self.with_file("update", |file| {
            if !file.try_exists()? {
                return Ok(());
            }
            let _lock = disk::lock(file, self.lock_timeout)?.ok_or_else(locked)?;
            change(file, ParsedLog::parse(&disk::read(file, MAX_BYTES)?)?)
        })
    }

    /// Runs `operation` on the memory's file, and words its failure as a note.
    fn with_file<T>(&self, verb: &str, operation: impl FnOnce(&Path) -> io::Result<T>) -> Result<T, Warning> {
        let Some(directory) = &self.directory else {
            return Err(format!("cannot {verb} memory {:?}: no home directory; set XDG_STATE_HOME", self.name));
        };
        let file = directory.join(format!("{}.picks", self.name));
        operation(&file).map_err(|cause| format!("cannot {verb} memory {file:?}: {cause}"))
    }
}

fn add_picks(file: &Path, picks: &[Record], now: u64, timeout: Duration) -> io::Result<()> {
    let lock = disk::lock(file, timeout)?;
    let content = disk::read(file, MAX_BYTES)?;
    let mut log = ParsedLog::parse(&content)?;
    let addition = format::bytes_to_append(&content, picks);
    let fits = log.records.len() + picks.len() <= MAX_RECORDS && content.len() + addition.len() <= MAX_BYTES;

    // Appending is safe beside other writers, so a stuck lock only puts off the repair.
    if fits && (!log.is_damaged || lock.is_none()) {
        return disk::append(file, &addition);
    }
    let _lock = lock.ok_or_else(locked)?;
    log.records.extend_from_slice(picks);
    let mut records = frecency::merge(&log.records);
    if !fits {
        frecency::keep_best(&mut records, now, KEPT_RECORDS, KEPT_BYTES);
    }
    disk::replace(file, &format::file(&records))
}

fn locked() -> io::Error {
    io::Error::other("another process keeps it locked")
}

fn state_directory(xdg_state_home: Option<OsString>) -> Option<PathBuf> {
    let chosen = xdg_state_home.map(PathBuf::from).filter(|path| path.is_absolute());
    chosen.or_else(|| {
        let user = directories::BaseDirs::new()?;
        // macOS has no state directory; its place for such files is Application Support.
        let state = user.state_dir().unwrap_or(user.data_local_dir());
        state.is_absolute().then(|| state.to_owned())
    })
}

fn seconds(time: SystemTime) -> u64 {
    time.duration_since(SystemTime::UNIX_EPOCH).map_or(0, |since| since.as_secs())
}

#[cfg(test)]
mod tests;
