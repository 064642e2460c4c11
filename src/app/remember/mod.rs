//! `--remember`: lines that were picked before rank higher.
//!
//! Picks are kept in a log for each name, and become the search's boosts. A walked path is stored as an absolute
//! one, so that it is recognised from any directory. With `--id-nth` or `--accept-nth` the whole line is stored all the
//! same, and cut down when it is read, so picks count whichever fields were named when they were made.

mod disk;
mod format;
mod frecency;
mod log;

use std::collections::BTreeSet;
use std::iter::repeat;
use std::os::unix::ffi::OsStringExt;
use std::path::PathBuf;
use std::time::SystemTime;

use self::log::{PickLog, Warning};
use crate::app::exit::{ExitCode, Failure};
use crate::app::input::shown_root;
use crate::app::settings::{ListKind, Settings};
use crate::search::{Boosts, LineKeys};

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
    keys: Box<LineKeys>,
}

impl RememberedPicks {
    /// None without a name: nothing is remembered unless asked for.
    pub fn open(settings: &Settings, roots: &[PathBuf]) -> Result<Option<Self>, String> {
        let Some(name) = &settings.remember else { return Ok(None) };
        let starts =
            |root: &PathBuf| Some((shown_root(root), root.canonicalize().ok()?.join("").into_os_string().into_vec()));
        let keys = LineKeys::new(&settings.fields, &settings.id_nth).or_template(settings.accept_nth.as_ref());
        // These flags count the fields of `path:line:text`, but only the text is in the list.
        let keys = if matches!(settings.list, Some((ListKind::Text, _))) { LineKeys::default() } else { keys };
        Ok(Some(Self {
            keys: keys.into(),
            log: PickLog::open(name)?,
            roots: roots.iter().filter_map(starts).collect(),
        }))
    }

    /// A boost for each remembered line, and a warning if not all could be read.
    pub fn load(&self) -> (Boosts, Option<Warning>) {
        let stored = self.log.load(SystemTime::now());
        if self.roots.is_empty() && self.keys.is_whole_line() {
            return (Boosts::new(stored.picks), stored.note);
        }
        let mut keys = self.keys.clone();
        let by_key = |(pick, weight): (Vec<u8>, f64)| self.keys_of(&pick, &mut keys).into_iter().zip(repeat(weight));
        (Boosts::by_key(stored.picks.into_iter().flat_map(by_key), *self.keys.clone()), stored.note)
    }

    pub fn record(&self, lines: impl Iterator<Item = Vec<u8>>) -> Result<(), Warning> {
        self.log.record(lines.map(|line| self.stored_form(&line)), SystemTime::now())
    }

    pub fn forget(&self, line: &[u8]) -> Result<(), Warning> {
        let mut keys = self.keys.clone();
        let (stored, key) = (self.stored_form(line), keys.of(line).to_vec());
        self.log.forget(|pick| pick == stored || self.keys_of(pick, &mut keys).contains(&key))
    }

    /// The keys of the lines that `pick` stands for: itself, and its path from each walked directory.
    fn keys_of(&self, pick: &[u8], keys: &mut LineKeys) -> BTreeSet<Vec<u8>> {
        let walked =
            self.roots.iter().filter_map(|(shown, absolute)| Some([shown, pick.strip_prefix(&absolute[..])?].concat()));
        walked.chain([pick.to_vec()]).map(|line| keys.of(&line).to_vec()).collect()
    }

    /// What `line` is stored as: a walked path becomes absolute.
    fn stored_form(&self, line: &[u8]) -> Vec<u8> {
        let roots = self.roots.iter().filter(|(shown, _)| line.starts_with(shown));
        let root = roots.max_by_key(|(shown, _)| shown.len());
        root.map_or_else(|| line.to_vec(), |(shown, absolute)| [absolute, &line[shown.len()..]].concat())
    }
}
