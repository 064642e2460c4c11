//! The store while it fills: written by readers, and looked at by whoever searches.

use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::sync::{Arc, Mutex};

use super::room::{Room, check_count};
use crate::app::command::ProcessGroup;
use crate::app::exit::{Failure, warn};
use crate::mutex::lock;
use crate::search::{Cut, Prefilter};
use crate::store::{Snapshot, Store};

/// Is given the store after each batch, and the number of lines that the prefilter has kept out. It may drop lines.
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
    /// A note that is only worth saying if nothing is found.
    pub hint: Option<String>,
    /// How common each line is, by its index, if a word list says so. It may run ahead of `lines`.
    pub counts: Option<Arc<[u64]>>,
}

impl InputState {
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

/// Why a reader has to stop.
pub enum Halt {
    /// Nobody wants the lines any more, or the feed is full and has said so.
    Unwanted,
    Failed(String),
}

/// A batch of lines, made ready on any thread.
pub(super) struct Delivery {
    lines: Store,
    longest: usize,
    dropped: usize,
}

impl Delivery {
    pub fn new(padded: &[u8], Cut { spans, dropped }: Cut) -> Self {
        let mut lines = Store::default();
        lines.extend(padded, &spans);
        lines.seal();
        Self { lines, longest: spans.iter().fold(0, |longest, span| span.len.max(longest)) as usize, dropped }
    }
}

#[derive(Clone)]
pub struct Feed(Arc<Shared>);

struct Shared {
    filling: Mutex<Filling>,
    prefilter: Option<Arc<Prefilter>>,
    stopped: AtomicBool,
    /// Set from a call of `notify` until the news is fetched, so that calls do not pile up.
    has_news: AtomicBool,
    notify: Box<dyn Fn() + Send + Sync>,
}

#[derive(Default)]
pub struct Filling {
    store: Store,
    header_lines: usize,
    header_size: usize,
    dropped: usize,
    consumer: Option<Consumer>,
    room: Room,
    command: Option<ProcessGroup>,
    /// Without its lines, which are in `store`.
    loaded: InputState,
}

impl Filling {
    pub fn push(&mut self, line: &[u8]) {
        if self.loaded.header.len() < self.header_lines {
            // Each look at the feed copies the header, and a short line takes a whole allocation.
            self.header_size += 4 * (line.len() + 64);
            self.loaded.header.push(line.to_vec());
        } else {
            self.loaded.longest = self.loaded.longest.max(line.len());
            self.store.push(line);
        }
    }

    fn append(&mut self, Delivery { lines, longest, dropped }: Delivery) {
        self.dropped += dropped;
        if self.loaded.header.len() < self.header_lines {
            return lines.snapshot().visit(0..lines.len() as u32, |_, line| self.push(line));
        }
        self.loaded.longest = self.loaded.longest.max(longest);
        self.store.append(lines);
    }

    fn check_room(&mut self) -> Result<(), String> {
        check_count(self.store.len())?;
        self.room.check(self.store.len(), self.store.size() + self.header_size, self.loaded.longest)
    }
}

impl Feed {
    /// `notify` is called when there is news, and not again until [`Self::loaded`] has fetched it.
    pub fn new(header_lines: usize, notify: impl Fn() + Send + Sync + 'static) -> Self {
        Self::with(Filling { header_lines, ..Filling::default() }, None, Box::new(notify))
    }

    /// One whose lines go to a [`Consumer`] as they arrive, less those that `prefilter` keeps out.
    pub fn consumed(
        header_lines: usize,
        prefilter: Option<Arc<Prefilter>>,
        consumer: impl FnMut(&mut Store, usize) + Send + 'static,
    ) -> Self {
        Self::with(
            Filling { header_lines, consumer: Some(Box::new(consumer)), ..Filling::default() },
            prefilter,
            Box::new(|| ()),
        )
    }

    fn with(filling: Filling, prefilter: Option<Arc<Prefilter>>, notify: Box<dyn Fn() + Send + Sync>) -> Self {
        let filling = Mutex::new(filling);
        Self(Arc::new(Shared { filling, prefilter, stopped: false.into(), has_news: false.into(), notify }))
    }

    pub(super) fn prefilter(&self) -> Option<&Prefilter> {
        self.0.prefilter.as_deref()
    }

    pub(super) fn deliver(&self, delivery: Delivery) -> Result<(), Halt> {
        self.fill(|filling| filling.append(delivery))
    }

    pub fn loaded(&self) -> InputState {
        self.0.has_news.store(false, SeqCst);
        let filling = lock(&self.0.filling);
        InputState { lines: filling.store.snapshot(), ..filling.loaded.clone() }
    }

    /// Ends the reading, and the command that is read.
    pub fn stop(&self) {
        self.0.stopped.store(true, SeqCst);
        if let Some(command) = lock(&self.0.filling).command.take() {
            command.run();
        }
    }

    /// Adds a batch of lines.
    pub fn fill(&self, add: impl FnOnce(&mut Filling)) -> Result<(), Halt> {
        if self.0.stopped.load(SeqCst) {
            return Err(Halt::Unwanted);
        }
        self.change(|filling| {
            add(filling);
            if let Some(consumer) = &mut filling.consumer {
                consumer(&mut filling.store, filling.dropped);
            }
            filling.check_room().map_err(Halt::Failed).inspect_err(|_| self.0.stopped.store(true, SeqCst))
        })
    }

    pub(super) fn adopt(&self, command: ProcessGroup) {
        lock(&self.0.filling).command = Some(command);
        if self.0.stopped.load(SeqCst) {
            self.stop();
        }
    }

    pub(super) fn report(&self, message: String, is_error: bool) {
        self.change(|filling| filling.loaded.problems.push(Problem { message, is_error }));
    }

    pub(super) fn hint(&self, message: String) {
        self.change(|filling| filling.loaded.hint = Some(message));
    }

    pub(super) fn set_counts(&self, counts: Arc<[u64]>) {
        self.change(|filling| filling.loaded.counts = Some(counts));
    }

    /// Ends the input with an error.
    pub fn fail(&self, message: String) {
        self.report(message, true);
        self.finish();
    }

    pub(super) fn finish(&self) {
        self.change(|filling| filling.loaded.done = true);
    }

    fn change<T>(&self, change: impl FnOnce(&mut Filling) -> T) -> T {
        let result = change(&mut lock(&self.0.filling));
        if !self.0.has_news.swap(true, SeqCst) {
            (self.0.notify)();
        }
        result
    }
}
