//! Lists the paths below a directory, on all cores, with the `ignore` crate.
//!
//! Unreadable directories do not stop the walk. They are counted, and reported once at its end.

use std::io::ErrorKind;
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

fn shown(path: &Path) -> &[u8] {
    let bytes = path.as_os_str().as_bytes();
    bytes.strip_prefix(b"./").filter(|rest| !rest.starts_with(b"/")).unwrap_or(bytes)
}

/// What the threads of one walk share.
struct SharedWalk<'a> {
    feed: &'a Feed,
    found_any: AtomicBool,
    /// How many places could not be read, and why the first could not.
    unreadable: Mutex<Option<(usize, String)>>,
    error: Mutex<Option<ReadError>>,
}

impl SharedWalk<'_> {
    fn count_unreadable(&self, error: &ignore::Error) {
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

/// The paths that one thread has found and not yet added to the feed.
struct PathBuffer<'a> {
    shared: &'a SharedWalk<'a>,
    /// Each ends with a NUL, which no path holds.
    paths: Vec<u8>,
    count: usize,
    flushed: Instant,
}

impl PathBuffer<'_> {
    fn add(&mut self, path: &Path, suffix: &[u8]) {
        self.paths.extend_from_slice(shown(path));
        self.paths.extend_from_slice(suffix);
        self.paths.push(0);
        self.count += 1;
    }

    fn flush(&mut self) -> WalkState {
        self.shared.found_any.fetch_or(self.count > 0, Relaxed);
        let paths = self.paths.split(|&byte| byte == 0).take(self.count);
        let result = self.shared.feed.fill(|writer| paths.for_each(|path| writer.push(path)));
        self.paths.clear();
        self.count = 0;
        self.flushed = Instant::now();
        let Err(error) = result else { return WalkState::Continue };
        // The thread that met a limit has the reason, and the others only learn that it is over.
        let mut kept = lock(&self.shared.error);
        if !matches!(*kept, Some(ReadError::Failed(_))) {
            *kept = Some(error);
        }
        WalkState::Quit
    }
}

impl Drop for PathBuffer<'_> {
    fn drop(&mut self) {
        self.flush();
    }
}

pub fn walk(root: &Path, walker: &WalkOptions, feed: &Feed) -> Result<(), ReadError> {
    let shared = SharedWalk { feed, found_any: false.into(), unreadable: None.into(), error: None.into() };
    walk_builder(walker, root, walker.use_ignore_files).build_parallel().run(|| {
        let mut buffer = PathBuffer { shared: &shared, paths: Vec::new(), count: 0, flushed: Instant::now() };
        Box::new(move |entry| {
            match entry {
                Ok(entry) => suffix(walker, &entry).into_iter().for_each(|suffix| buffer.add(entry.path(), suffix)),
                Err(error) => buffer.shared.count_unreadable(&error),
            }
            if buffer.count >= BATCH_LINES || buffer.flushed.elapsed() >= BATCH_AGE {
                buffer.flush()
            } else {
                WalkState::Continue
            }
        })
    });
    if let Some(error) = lock(&shared.error).take() {
        return Err(error);
    }
    if let Some((count, cause)) = lock(&shared.unreadable).take() {
        feed.warning(format!("{}: {count} of its directories could not be read: {cause}", root.display()));
    }
    let ignored_exist =
        || walk_builder(walker, root, false).build().flatten().any(|entry| suffix(walker, &entry).is_some());
    if walker.use_ignore_files && !shared.found_any.load(Relaxed) && ignored_exist() {
        feed.warning(format!("{}: ignore rules hide everything; --no-ignore lists it", root.display()));
    }
    Ok(())
}
