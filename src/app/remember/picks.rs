//! A memory as one list sees it: walked paths are remembered by where they are.

use std::os::unix::ffi::OsStringExt;
use std::path::PathBuf;
use std::time::SystemTime;

use super::{Memory, Note};
use crate::app::input::shown_root;
use crate::search::Boosts;

#[derive(Clone)]
pub struct RememberedPicks {
    memory: Memory,
    /// For each walked directory, how its lines start and how their absolute paths do.
    roots: Vec<(Vec<u8>, Vec<u8>)>,
}

impl RememberedPicks {
    /// None without a name: nothing is remembered unless asked for.
    pub fn open(name: Option<&str>, roots: &[PathBuf]) -> Result<Option<Self>, String> {
        let Some(name) = name else { return Ok(None) };
        let starts =
            |root: &PathBuf| Some((shown_root(root), root.canonicalize().ok()?.join("").into_os_string().into_vec()));
        Ok(Some(Self { memory: Memory::open(name)?, roots: roots.iter().filter_map(starts).collect() }))
    }

    pub fn load(&self) -> (Boosts, Option<Note>) {
        let recalled = self.memory.load(SystemTime::now());
        let walked = recalled.picks.iter().flat_map(|(key, weight)| {
            self.roots
                .iter()
                .filter_map(|(shown, absolute)| Some(([shown, key.strip_prefix(&absolute[..])?].concat(), *weight)))
        });
        let walked: Vec<_> = walked.collect();
        (Boosts::new(recalled.picks.into_iter().chain(walked)), recalled.note)
    }

    pub fn record(&self, lines: impl Iterator<Item = Vec<u8>>) -> Result<(), Note> {
        self.memory.record(lines.map(|line| self.key(&line)), SystemTime::now())
    }

    pub fn forget(&self, line: &[u8]) -> Result<(), Note> {
        self.memory.forget(&self.key(line))
    }

    fn key(&self, line: &[u8]) -> Vec<u8> {
        let roots = self.roots.iter().filter(|(shown, _)| line.starts_with(shown));
        let root = roots.max_by_key(|(shown, _)| shown.len());
        root.map_or_else(|| line.to_vec(), |(shown, absolute)| [absolute, &line[shown.len()..]].concat())
    }
}
