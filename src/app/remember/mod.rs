//! `--remember`: lines that were picked before rank higher.
//!
//! Picks are kept in a log for each name, and become the search's boosts. A walked path is stored as an absolute
//! one, so that it is recognised from any directory.

mod disk;
mod format;
mod frecency;
mod log;

use std::os::unix::ffi::OsStringExt;
use std::path::PathBuf;
use std::time::SystemTime;

use self::log::{PickLog, Warning};
use crate::app::exit::{ExitCode, Failure};
use crate::app::input::shown_root;
use crate::search::Boosts;

/// `--forget`
pub fn forget(name: &str) -> Result<ExitCode, Failure> {
    PickLog::open(name)?.forget_all()?;
    Ok(ExitCode::Success)
}

/// The picks of one name, as the lines of this run's list spell them.
#[derive(Clone)]
pub struct RememberedPicks {
    log: PickLog,
    /// For each walked directory, how its lines start and how their absolute paths do.
    roots: Vec<(Vec<u8>, Vec<u8>)>,
}

impl RememberedPicks {
    /// None without a name: nothing is remembered unless asked for.
    pub fn open(name: Option<&str>, roots: &[PathBuf]) -> Result<Option<Self>, String> {
        let Some(name) = name else { return Ok(None) };
        let starts =
            |root: &PathBuf| Some((shown_root(root), root.canonicalize().ok()?.join("").into_os_string().into_vec()));
        Ok(Some(Self { log: PickLog::open(name)?, roots: roots.iter().filter_map(starts).collect() }))
    }

    /// A boost for each remembered line, and a warning if not all could be read.
    pub fn load(&self) -> (Boosts, Option<Warning>) {
        let stored = self.log.load(SystemTime::now());
        let walked = stored.picks.iter().flat_map(|(key, weight)| {
            self.roots
                .iter()
                .filter_map(|(shown, absolute)| Some(([shown, key.strip_prefix(&absolute[..])?].concat(), *weight)))
        });
        let walked: Vec<_> = walked.collect();
        (Boosts::new(stored.picks.into_iter().chain(walked)), stored.note)
    }

    pub fn record(&self, lines: impl Iterator<Item = Vec<u8>>) -> Result<(), Warning> {
        self.log.record(lines.map(|line| self.key(&line)), SystemTime::now())
    }

    pub fn forget(&self, line: &[u8]) -> Result<(), Warning> {
        self.log.forget(&self.key(line))
    }

    /// What `line` is stored as: a walked path becomes absolute.
    fn key(&self, line: &[u8]) -> Vec<u8> {
        let roots = self.roots.iter().filter(|(shown, _)| line.starts_with(shown));
        let root = roots.max_by_key(|(shown, _)| shown.len());
        root.map_or_else(|| line.to_vec(), |(shown, absolute)| [absolute, &line[shown.len()..]].concat())
    }
}
