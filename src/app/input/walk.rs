//! The parallel directory walk.

use std::io::ErrorKind;
use std::os::unix::ffi::OsStrExt;
use std::path::Path;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::{Duration, Instant};

use ignore::{DirEntry, WalkBuilder, WalkState};

use super::feed::{Feed, Halt};
use crate::app::error::cause;
use crate::mutex::lock;
use crate::text::suggest::unknown;

/// Each thread hands over its paths in runs, which keeps neighbours together in the trie.
const BATCH_LINES: usize = 512;
const BATCH_AGE: Duration = Duration::from_millis(20);

#[derive(Clone, Debug)]
pub struct Walker {
    pub files: bool,
    pub directories: bool,
    pub hidden: bool,
    pub follow_links: bool,
    pub use_ignore_files: bool,
    /// Names, or the ends of paths, of directories to leave out.
    pub skip: Vec<String>,
}

impl Default for Walker {
    fn default() -> Self {
        Self {
            files: true,
            directories: false,
            hidden: true,
            follow_links: false,
            use_ignore_files: true,
            skip: vec![".git".into(), ".jj".into()],
        }
    }
}

impl Walker {
    pub fn like_fzf() -> Self {
        Self {
            follow_links: true,
            use_ignore_files: false,
            skip: vec![".git".into(), "node_modules".into()],
            ..Self::default()
        }
    }

    /// Reads the value of `--walker`.
    pub fn choose(&mut self, list: &str) -> Result<(), String> {
        const WORDS: [&str; 4] = ["file", "dir", "hidden", "follow"];
        let chosen: Vec<&str> = list.split(',').filter(|word| !word.is_empty()).collect();
        if let Some(word) = chosen.iter().find(|word| !WORDS.contains(word)) {
            return Err(unknown("word", word, WORDS));
        }
        [self.files, self.directories, self.hidden, self.follow_links] = WORDS.map(|word| chosen.contains(&word));
        if self.files || self.directories { Ok(()) } else { Err("it needs file or dir".into()) }
    }

    fn builder(&self, root: &Path, use_ignore_files: bool) -> WalkBuilder {
        let (skip, lists_links_as_files) = (self.skip.clone(), self.files);
        let mut builder = WalkBuilder::new(root);
        builder.standard_filters(use_ignore_files).hidden(!self.hidden).follow_links(self.follow_links);
        if use_ignore_files {
            builder.add_custom_ignore_filename(".rgignore");
        }
        builder.filter_entry(move |entry| {
            let is_directory = || is_directory(entry) || !lists_links_as_files && links_to_directory(entry);
            !skip.iter().any(|name| entry.path().ends_with(name) && (name == ".git" || is_directory()))
        });
        builder
    }

    /// What follows the entry's path on its line, if it is listed.
    fn suffix(&self, entry: &DirEntry) -> Option<&'static [u8]> {
        match entry.depth() {
            0 => None,
            _ if is_directory(entry) => self.directories.then_some(b"/"),
            // Among files a link has no slash, with which `rm -r` would empty its target.
            _ if self.files => Some(b""),
            _ => links_to_directory(entry).then_some(b"/"),
        }
    }
}

fn is_directory(entry: &DirEntry) -> bool {
    entry.file_type().is_some_and(|kind| kind.is_dir())
}

fn links_to_directory(entry: &DirEntry) -> bool {
    entry.path_is_symlink() && entry.path().is_dir()
}

/// What the lines of a walk of `root` start with.
pub fn shown_root(root: &Path) -> Vec<u8> {
    shown(&root.join("")).to_vec()
}

fn shown(path: &Path) -> &[u8] {
    let bytes = path.as_os_str().as_bytes();
    bytes.strip_prefix(b"./").filter(|rest| !rest.starts_with(b"/")).unwrap_or(bytes)
}

/// What the threads of one walk share.
struct Progress<'a> {
    feed: &'a Feed,
    found_any: AtomicBool,
    /// How many places could not be read, and why the first could not.
    unreadable: Mutex<Option<(usize, String)>>,
    halt: Mutex<Option<Halt>>,
}

impl Progress<'_> {
    fn note(&self, error: &ignore::Error) {
        // Link loops, dangling links and what was removed meanwhile hide nothing.
        let hides_nothing = |error: &std::io::Error| {
            matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory)
                || error.raw_os_error() == Some(rustix::io::Errno::LOOP.raw_os_error())
        };
        if let Some(error) = error.io_error().filter(|error| !hides_nothing(error)) {
            lock(&self.unreadable).get_or_insert_with(|| (0, cause(error))).0 += 1;
        }
    }
}

struct Collector<'a> {
    progress: &'a Progress<'a>,
    /// Each ends with a NUL, which no path holds.
    paths: Vec<u8>,
    count: usize,
    flushed: Instant,
}

impl Collector<'_> {
    fn add(&mut self, path: &Path, suffix: &[u8]) {
        self.paths.extend_from_slice(shown(path));
        self.paths.extend_from_slice(suffix);
        self.paths.push(0);
        self.count += 1;
    }

    fn flush(&mut self) -> WalkState {
        self.progress.found_any.fetch_or(self.count > 0, Relaxed);
        let paths = self.paths.split(|&byte| byte == 0).take(self.count);
        let result = self.progress.feed.fill(|filling| paths.for_each(|path| filling.push(path)));
        self.paths.clear();
        (self.count, self.flushed) = (0, Instant::now());
        let Err(halt) = result else { return WalkState::Continue };
        // The thread that met a limit has the reason, and the others only learn that it is over.
        let mut kept = lock(&self.progress.halt);
        if !matches!(*kept, Some(Halt::Failed(_))) {
            *kept = Some(halt);
        }
        WalkState::Quit
    }
}

impl Drop for Collector<'_> {
    fn drop(&mut self) {
        self.flush();
    }
}

pub fn walk(root: &Path, walker: &Walker, feed: &Feed) -> Result<(), Halt> {
    let progress = Progress { feed, found_any: false.into(), unreadable: None.into(), halt: None.into() };
    walker.builder(root, walker.use_ignore_files).build_parallel().run(|| {
        let mut collector = Collector { progress: &progress, paths: Vec::new(), count: 0, flushed: Instant::now() };
        Box::new(move |entry| {
            match entry {
                Ok(entry) => walker.suffix(&entry).into_iter().for_each(|suffix| collector.add(entry.path(), suffix)),
                Err(error) => collector.progress.note(&error),
            }
            if collector.count >= BATCH_LINES || collector.flushed.elapsed() >= BATCH_AGE {
                collector.flush()
            } else {
                WalkState::Continue
            }
        })
    });
    if let Some(halt) = lock(&progress.halt).take() {
        return Err(halt);
    }
    if let Some((count, cause)) = lock(&progress.unreadable).take() {
        feed.report(format!("{}: {count} of its directories could not be read: {cause}", root.display()), false);
    }
    let ignored_exist = || walker.builder(root, false).build().flatten().any(|entry| walker.suffix(&entry).is_some());
    if walker.use_ignore_files && !progress.found_any.load(Relaxed) && ignored_exist() {
        feed.report(format!("{}: ignore rules hide everything; --no-ignore lists it", root.display()), false);
    }
    Ok(())
}
