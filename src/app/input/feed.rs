//! The list while it is being read.
//!
//! Readers add lines and report problems on their own threads. The picker is notified and takes a snapshot
//! when it is ready for one; `--filter` is called after each batch instead, so that it can drop lines.

use std::io;
use std::num::NonZeroUsize;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::sync::{Arc, Mutex};

use super::locations::{Locations, Origins};
use super::unique::SeenLines;
use crate::app::command::ProcessGroup;
use crate::app::error::IoError;
use crate::app::exit::{Failure, warn};
use crate::app::memory::{MemoryBudget, check_line_count};
use crate::app::settings::ReadOptions;
use crate::mutex::lock;
use crate::search::{Cut, Prefilter};
use crate::store::{Snapshot, Store};

/// Is called after each batch with the store, and the number of lines that the prefilter dropped. It may drop more.
type Consumer = Box<dyn FnMut(&mut Store, usize) + Send>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    pub message: String,
    /// Whether lines may be missing because of it.
    pub is_error: bool,
}

/// The state of the input at one moment.
#[derive(Clone, Default)]
pub struct InputState {
    pub lines: Snapshot,
    pub header: Vec<Vec<u8>>,
    /// The length of the longest line, in bytes.
    pub longest: usize,
    pub done: bool,
    pub problems: Vec<Problem>,
    /// The text of the source command, if that ended in failure.
    pub failed_command: Option<String>,
    /// A note that is only worth saying if nothing is found.
    pub hint: Option<String>,
    /// How common each line is, by its index, if a word list says so. It may run ahead of `lines`.
    pub counts: Option<Arc<[u64]>>,
    /// Where the lines were read from, if typick has found them in files.
    pub locations: Locations,
}

impl InputState {
    /// With those that `--tail` has dropped.
    pub fn lines_read(&self) -> usize {
        self.lines.number_of(self.lines.len() as u32)
    }

    /// Prints each problem, and the hint unless something was `found`. The last error is returned instead.
    pub fn report(&self, found: bool) -> Result<(), Failure> {
        if !found && let Some(hint) = &self.hint {
            warn(hint);
        }
        let mut problems = self.problems.clone();
        let last_error = problems.iter().rposition(|problem| problem.is_error).map(|at| problems.remove(at));
        problems.iter().for_each(|problem| warn(&problem.message));
        last_error.map_or(Ok(()), |error| Err(error.message.into()))
    }
}

/// Why a reader stopped before the end of its source.
pub enum ReadError {
    /// Nobody wants the lines any more, or another reader has already reported that the feed is full.
    Cancelled,
    Io(io::Error),
    /// A limit was reached, or a command failed.
    Failed(String),
}

impl From<io::Error> for ReadError {
    fn from(error: io::Error) -> Self {
        Self::Io(error)
    }
}

impl From<IoError> for ReadError {
    fn from(error: IoError) -> Self {
        Self::Failed(error.into())
    }
}

/// A batch of lines in the store's own form. Packing needs no lock, so any thread can do it.
pub(super) struct PackedLines {
    lines: Store,
    longest: usize,
    dropped: usize,
}

impl PackedLines {
    pub fn new(padded: &[u8], Cut { spans, dropped }: Cut) -> Self {
        let mut lines = Store::default();
        lines.extend(padded, &spans);
        lines.seal();
        Self { lines, longest: spans.iter().fold(0, |longest, span| span.len.max(longest)) as usize, dropped }
    }
}

/// A handle to the shared list. Its clones all refer to the same lines.
#[derive(Clone)]
pub struct Feed(Arc<SharedFeed>);

struct SharedFeed {
    writer: Mutex<FeedWriter>,
    prefilter: Option<Arc<Prefilter>>,
    stopped: AtomicBool,
    /// Set from a call of `notify` until the state is fetched, so that calls do not pile up.
    is_notified: AtomicBool,
    notify: Box<dyn Fn() + Send + Sync>,
}

/// The part of a feed that is behind its lock.
#[derive(Default)]
pub struct FeedWriter {
    store: Store,
    header_lines: usize,
    header_size: usize,
    tail: Option<NonZeroUsize>,
    seen: Option<SeenLines>,
    dropped: usize,
    consumer: Option<Consumer>,
    budget: MemoryBudget,
    command: Option<ProcessGroup>,
    /// Without its lines, which are in `store`.
    loaded: InputState,
}

impl FeedWriter {
    pub fn push(&mut self, line: &[u8]) {
        self.push_if_new(line);
    }

    /// Returns false if `--unique` has dropped the line.
    fn push_if_new(&mut self, line: &[u8]) -> bool {
        let is_new =
            self.loaded.header.len() < self.header_lines || self.seen.as_mut().is_none_or(|seen| seen.insert(line));
        if is_new {
            self.keep(line);
        }
        is_new
    }

    fn keep(&mut self, line: &[u8]) {
        if self.loaded.header.len() < self.header_lines {
            // Each look at the feed copies the header, and a short line takes a whole allocation.
            self.header_size += 4 * (line.len() + 64);
            self.loaded.header.push(line.to_vec());
        } else {
            self.loaded.longest = self.loaded.longest.max(line.len());
            self.store.push(line);
        }
    }

    fn append(&mut self, PackedLines { lines, longest, dropped }: PackedLines) {
        self.dropped += dropped;
        if self.loaded.header.len() < self.header_lines || self.seen.is_some() {
            return lines.snapshot().visit(0..lines.len() as u32, |_, line| self.push(line));
        }
        self.loaded.longest = self.loaded.longest.max(longest);
        self.store.append(lines);
    }

    /// `origins` has a line for each of `packed`.
    pub(super) fn append_located(&mut self, packed: PackedLines, mut origins: Origins) {
        if self.seen.is_some() {
            self.dropped += packed.dropped;
            let mut kept = Vec::new();
            packed.lines.snapshot().visit(0..packed.lines.len() as u32, |index, line| {
                kept.extend(self.push_if_new(line).then(|| origins.lines[index as usize]));
            });
            origins.lines = kept;
        } else {
            self.append(packed);
        }
        self.loaded.locations.append(origins);
    }

    fn check_limits(&mut self) -> Result<(), String> {
        check_line_count(self.store.len())?;
        let beside = self.header_size + self.loaded.locations.size() + self.seen.as_ref().map_or(0, SeenLines::size);
        self.budget.check(self.store.len(), self.store.size() + beside, self.loaded.longest)
    }
}

impl Feed {
    /// `notify` is called when something changes, and not again until [`Self::loaded`] has been called.
    pub fn new(header_lines: usize, notify: impl Fn() + Send + Sync + 'static) -> Self {
        Self::with(FeedWriter { header_lines, ..FeedWriter::default() }, None, Box::new(notify))
    }

    /// A feed whose lines go to a [`Consumer`] as they arrive, less those that `prefilter` keeps out.
    pub fn consumed(
        header_lines: usize,
        prefilter: Option<Arc<Prefilter>>,
        consumer: impl FnMut(&mut Store, usize) + Send + 'static,
    ) -> Self {
        Self::with(
            FeedWriter { header_lines, consumer: Some(Box::new(consumer)), ..FeedWriter::default() },
            prefilter,
            Box::new(|| ()),
        )
    }

    fn with(writer: FeedWriter, prefilter: Option<Arc<Prefilter>>, notify: Box<dyn Fn() + Send + Sync>) -> Self {
        let writer = Mutex::new(writer);
        Self(Arc::new(SharedFeed { writer, prefilter, stopped: false.into(), is_notified: false.into(), notify }))
    }

    /// Takes the options that say which lines are kept.
    pub(super) fn configure(&self, reading: &ReadOptions) {
        let mut writer = lock(&self.0.writer);
        writer.tail = reading.tail;
        writer.seen = reading.unique.then(|| SeenLines::new(reading.has_colours));
        writer.loaded.locations.set_header_lines(writer.header_lines);
    }

    pub fn locations(&self) -> Locations {
        lock(&self.0.writer).loaded.locations.clone()
    }

    pub(super) fn prefilter(&self) -> Option<&Prefilter> {
        self.0.prefilter.as_deref()
    }

    pub(super) fn append(&self, packed: PackedLines) -> Result<(), ReadError> {
        self.fill(|writer| writer.append(packed))
    }

    /// A snapshot of what has been read so far.
    pub fn loaded(&self) -> InputState {
        self.0.is_notified.store(false, SeqCst);
        let writer = lock(&self.0.writer);
        let mut loaded = InputState { lines: writer.store.snapshot(), ..writer.loaded.clone() };
        let tail = writer.tail;
        drop(writer);
        if let Some(tail) = tail {
            loaded.lines = loaded.lines.tail(tail.get());
            loaded.counts = loaded.counts.map(|counts| counts.get(loaded.lines.dropped()..).unwrap_or_default().into());
        }
        loaded
    }

    /// Divides the lines read so far anew, between the header and the list.
    pub fn set_header_lines(&self, count: usize) {
        self.change(|writer| {
            let header = std::mem::take(&mut writer.loaded.header);
            let lines = writer.store.snapshot();
            writer.store = Store::after(lines.dropped());
            writer.header_lines = count;
            writer.header_size = 0;
            // They go by index.
            writer.loaded.counts = None;
            writer.loaded.locations.set_header_lines(count);
            header.iter().for_each(|line| writer.keep(line));
            lines.visit(0..lines.len() as u32, |_, line| writer.keep(line));
        });
    }

    /// Ends the reading, and the command that is read.
    pub fn stop(&self) {
        self.0.stopped.store(true, SeqCst);
        if let Some(command) = lock(&self.0.writer).command.take() {
            command.run();
        }
    }

    /// Adds a batch of lines.
    pub fn fill(&self, add: impl FnOnce(&mut FeedWriter)) -> Result<(), ReadError> {
        if self.0.stopped.load(SeqCst) {
            return Err(ReadError::Cancelled);
        }
        self.change(|writer| {
            add(writer);
            if let Some(tail) = writer.tail {
                writer.store.drop_all_but(tail.get());
            }
            if let Some(consumer) = &mut writer.consumer {
                consumer(&mut writer.store, writer.dropped);
            }
            writer.check_limits().map_err(ReadError::Failed).inspect_err(|_| self.0.stopped.store(true, SeqCst))
        })
    }

    /// Has [`Self::stop`] kill `command`.
    pub(super) fn attach_command(&self, command: ProcessGroup) {
        lock(&self.0.writer).command = Some(command);
        if self.0.stopped.load(SeqCst) {
            self.stop();
        }
    }

    /// Reports a problem that may have cost lines.
    pub(super) fn error(&self, message: String) {
        self.change(|writer| writer.loaded.problems.push(Problem { message, is_error: true }));
    }

    pub(super) fn note_failed_command(&self, text: String) {
        self.change(|writer| writer.loaded.failed_command = Some(text));
    }

    pub(super) fn warning(&self, message: String) {
        self.change(|writer| writer.loaded.problems.push(Problem { message, is_error: false }));
    }

    pub(super) fn hint(&self, message: String) {
        self.change(|writer| writer.loaded.hint = Some(message));
    }

    pub(super) fn set_counts(&self, counts: Arc<[u64]>) {
        self.change(|writer| writer.loaded.counts = Some(counts));
    }

    /// Ends the input with an error.
    pub fn fail(&self, message: String) {
        self.error(message);
        self.finish();
    }

    pub(super) fn finish(&self) {
        self.change(|writer| writer.loaded.done = true);
    }

    /// Makes a change under the lock, and notifies the owner.
    fn change<T>(&self, change: impl FnOnce(&mut FeedWriter) -> T) -> T {
        let result = change(&mut lock(&self.0.writer));
        if !self.0.is_notified.swap(true, SeqCst) {
            (self.0.notify)();
        }
        result
    }
}
