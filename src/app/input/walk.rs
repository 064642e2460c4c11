//! Walks a directory on all cores, with the `ignore` crate, and lists its paths or hands them to another reader.
//!
//! Unreadable places do not stop the walk. They are counted, and reported once at its end.

use std::io::{self, ErrorKind};
use std::os::unix::ffi::OsStrExt;
use std::path::Path;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::{Duration, Instant};

use ignore::{DirEntry, WalkBuilder, WalkState};

use super::feed::{Feed, ReadError};
use crate::app::error::cause;
use crate::app::settings::WalkOptions;
use crate::mutex::lock;

/// Each thread hands over its paths in runs, which keeps neighbours together in the trie.
const BATCH_LINES: usize = 512;
const BATCH_AGE: Duration = Duration::from_millis(20);

/// Under the name `fzf`, a walk is sorted as far as it gets within this many paths and this time.
const SORTED_LINES: usize = 2000;
const SORTED_AGE: Duration = Duration::from_millis(200);

fn walk_builder(walker: &WalkOptions, root: &Path, use_ignore_files: bool) -> WalkBuilder {
    let skip = walker.skip.clone();
    let lists_links_as_files = walker.files;
    let mut builder = WalkBuilder::new(root);
    let skips_hidden_directories = !walker.hidden && walker.is_like_fzf;
    builder
        .standard_filters(use_ignore_files)
        .hidden(!walker.hidden && !walker.is_like_fzf)
        .follow_links(walker.follow_links);
    if use_ignore_files {
        builder.add_custom_ignore_filename(".rgignore");
    }
    builder.filter_entry(move |entry| {
        let is_directory = || is_directory(entry) || !lists_links_as_files && links_to_directory(entry);
        let is_hidden = skips_hidden_directories && entry.file_name().as_bytes().starts_with(b".") && is_directory();
        !is_hidden && !skip.iter().any(|name| entry.path().ends_with(name) && (name == ".git" || is_directory()))
    });
    builder
}

/// What follows the entry's path on its line, if it is listed.
fn suffix(walker: &WalkOptions, entry: &DirEntry) -> Option<&'static [u8]> {
    match entry.depth() {
        0 if !walker.is_like_fzf || !walker.directories || shown_root(entry.path()).is_empty() => None,
        0 => Some(if entry.path().as_os_str().as_bytes().ends_with(b"/") { b"" } else { b"/" }),
        _ if is_directory(entry) => walker.directories.then_some(b"/"),
        _ if walker.is_like_fzf && links_to_directory(entry) => None,
        // Among files a link has no slash, with which `rm -r` would empty its target.
        _ if walker.files => Some(b""),
        _ => links_to_directory(entry).then_some(b"/"),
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

pub(super) fn shown(path: &Path) -> &[u8] {
    let bytes = path.as_os_str().as_bytes();
    bytes.strip_prefix(b"./").filter(|rest| !rest.starts_with(b"/")).unwrap_or(bytes)
}

/// What one thread of a walk does with the entries that it finds.
pub(super) trait WalkSink: Send {
    /// `suffix` is what would follow the path on its line. An I/O error costs only this entry.
    fn add(&mut self, entry: &DirEntry, suffix: &[u8]) -> Result<(), ReadError>;
    /// Hands over the lines that it has gathered.
    fn flush(&mut self) -> Result<(), ReadError>;
}

/// The first paths of all threads. fzf lists each directory's files by name, which shows in a small tree.
struct SortedStart {
    /// None once they have gone to the feed.
    paths: Mutex<Option<Vec<Vec<u8>>>>,
    began: Instant,
}

impl SortedStart {
    /// Keeps `paths` back if it is still early, and tells whether it did.
    fn hold<'a>(&self, paths: impl Iterator<Item = &'a [u8]>) -> bool {
        let mut held = lock(&self.paths);
        let held = held.as_mut().filter(|held| held.len() < SORTED_LINES && self.began.elapsed() < SORTED_AGE);
        held.map(|held| held.extend(paths.map(Vec::from))).is_some()
    }

    fn release(&self, feed: &Feed) -> Result<(), ReadError> {
        fn directory_and_name(path: &[u8]) -> (&[u8], &[u8]) {
            path.split_at(memchr::memrchr(b'/', path).map_or(0, |slash| slash + 1))
        }
        let Some(mut paths) = lock(&self.paths).take() else { return Ok(()) };
        paths.sort_unstable_by(|a, b| directory_and_name(a).cmp(&directory_and_name(b)));
        feed.fill(|writer| paths.iter().for_each(|path| writer.push(path)))
    }
}

/// The paths that one thread has found and not yet added to the feed.
struct PathBuffer<'a> {
    feed: &'a Feed,
    start: &'a SortedStart,
    /// Each ends with a NUL, which no path holds.
    paths: Vec<u8>,
    count: usize,
}

impl WalkSink for PathBuffer<'_> {
    fn add(&mut self, entry: &DirEntry, suffix: &[u8]) -> Result<(), ReadError> {
        self.paths.extend_from_slice(shown(entry.path()));
        self.paths.extend_from_slice(suffix);
        self.paths.push(0);
        self.count += 1;
        if self.count >= BATCH_LINES { self.flush() } else { Ok(()) }
    }

    fn flush(&mut self) -> Result<(), ReadError> {
        let paths = self.paths.split(|&byte| byte == 0).take(self.count);
        let result = match self.start.hold(paths.clone()) {
            true => Ok(()),
            false => self
                .start
                .release(self.feed)
                .and_then(|()| self.feed.fill(|writer| paths.for_each(|path| writer.push(path)))),
        };
        self.paths.clear();
        self.count = 0;
        result
    }
}

/// What the threads of one walk share.
#[derive(Default)]
struct SharedWalk {
    found_any: AtomicBool,
    /// How many directories and how many files could not be read, and why the first of each could not.
    unreadable: [Mutex<Option<(usize, String)>>; 2],
    error: Mutex<Option<ReadError>>,
}

impl SharedWalk {
    fn count_unreadable(&self, error: &io::Error, is_file: bool) {
        // Link loops, dangling links and what was removed meanwhile hide nothing.
        let hides_nothing = matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory)
            || error.raw_os_error() == Some(rustix::io::Errno::LOOP.raw_os_error());
        if !hides_nothing {
            lock(&self.unreadable[usize::from(is_file)]).get_or_insert_with(|| (0, cause(error))).0 += 1;
        }
    }

    /// Whether the walk goes on after a sink has had this result.
    fn note(&self, result: Result<(), ReadError>) -> WalkState {
        match result {
            Ok(()) => {}
            Err(ReadError::Io(error)) => self.count_unreadable(&error, true),
            Err(error) => {
                // The thread that met a limit has the reason, and the others only learn that it is over.
                let mut kept = lock(&self.error);
                if !matches!(*kept, Some(ReadError::Failed(_))) {
                    *kept = Some(error);
                }
                return WalkState::Quit;
            }
        }
        WalkState::Continue
    }
}

/// One thread of a walk.
struct Visitor<'a, S: WalkSink> {
    shared: &'a SharedWalk,
    walker: &'a WalkOptions,
    sink: S,
    flushed: Instant,
}

impl<S: WalkSink> Visitor<'_, S> {
    fn visit(&mut self, entry: Result<DirEntry, ignore::Error>) -> WalkState {
        match entry.map(|entry| (suffix(self.walker, &entry), entry)) {
            Ok((Some(suffix), entry)) => {
                if !self.shared.found_any.load(Relaxed) {
                    self.shared.found_any.store(true, Relaxed);
                }
                if self.shared.note(self.sink.add(&entry, suffix)) == WalkState::Quit {
                    return WalkState::Quit;
                }
            }
            Ok((None, _)) => {}
            Err(error) => error.io_error().into_iter().for_each(|error| self.shared.count_unreadable(error, false)),
        }
        if self.flushed.elapsed() < BATCH_AGE {
            return WalkState::Continue;
        }
        self.flushed = Instant::now();
        self.shared.note(self.sink.flush())
    }
}

impl<S: WalkSink> Drop for Visitor<'_, S> {
    fn drop(&mut self) {
        self.shared.note(self.sink.flush());
    }
}

pub fn walk(root: &Path, walker: &WalkOptions, feed: &Feed) -> Result<(), ReadError> {
    let start = &SortedStart { paths: Mutex::new(walker.is_like_fzf.then(Vec::new)), began: Instant::now() };
    walk_into(root, walker, feed, || PathBuffer { feed, start, paths: Vec::new(), count: 0 })?;
    start.release(feed)
}

/// Each thread gets a sink of its own from `new_sink`.
pub(super) fn walk_into<S: WalkSink>(
    root: &Path,
    walker: &WalkOptions,
    feed: &Feed,
    new_sink: impl Fn() -> S,
) -> Result<(), ReadError> {
    let shared = SharedWalk::default();
    walk_builder(walker, root, walker.use_ignore_files).build_parallel().run(|| {
        let mut visitor = Visitor { shared: &shared, walker, sink: new_sink(), flushed: Instant::now() };
        Box::new(move |entry| visitor.visit(entry))
    });
    if let Some(error) = lock(&shared.error).take() {
        return Err(error);
    }
    for (unreadable, kind) in shared.unreadable.iter().zip(["directories", "files"]) {
        if let Some((count, cause)) = lock(unreadable).take() {
            feed.warning(format!("{}: {count} of its {kind} could not be read: {cause}", root.display()));
        }
    }
    let ignored_exist =
        || walk_builder(walker, root, false).build().flatten().any(|entry| suffix(walker, &entry).is_some());
    if walker.use_ignore_files && !shared.found_any.load(Relaxed) && ignored_exist() {
        feed.warning(format!("{}: ignore rules hide everything; --no-ignore lists it", root.display()));
    }
    Ok(())
}
