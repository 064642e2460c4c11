//! The store while it fills: written by readers, and looked at by whoever searches.

use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::sync::{Arc, Mutex};

use crate::command::Group;
use crate::exit::lock;
use crate::store::{Snapshot, Store};

const MAX_LINES: usize = 100_000_000;
const MAX_STORE_BYTES: u64 = 8 << 30;
/// Free memory is checked each time the store has grown by this much.
const CHECK_EVERY: usize = 8 << 20;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    pub message: String,
    /// Whether lines may be missing because of it.
    pub is_error: bool,
}

/// The state of the input at one moment.
#[derive(Clone, Default)]
pub struct Loaded {
    pub lines: Snapshot,
    pub header: Vec<Vec<u8>>,
    /// The length of the longest line, in bytes.
    pub longest: usize,
    pub done: bool,
    pub problems: Vec<Problem>,
}

/// Why a reader has to stop.
pub enum Halt {
    /// Nobody wants the lines any more.
    Unwanted,
    Failed(String),
}

#[derive(Clone)]
pub struct Feed(Arc<Shared>);

struct Shared {
    filling: Mutex<Filling>,
    stopped: AtomicBool,
    /// Set from a call of `notify` until the news is fetched, so that calls do not pile up.
    has_news: AtomicBool,
    notify: Box<dyn Fn() + Send + Sync>,
}

#[derive(Default)]
pub struct Filling {
    store: Store,
    header_lines: usize,
    checked_size: usize,
    command: Option<Group>,
    /// Without its lines, which are in `store`.
    loaded: Loaded,
}

impl Filling {
    #[inline]
    pub fn push(&mut self, line: &[u8]) {
        if self.loaded.header.len() < self.header_lines {
            self.loaded.header.push(line.to_vec());
        } else {
            self.loaded.longest = self.loaded.longest.max(line.len());
            self.store.push(line);
        }
    }

    fn check_room(&mut self) -> Result<(), String> {
        let (lines, size) = (self.store.len(), self.store.size());
        if lines > MAX_LINES {
            return Err(format!("more than the limit of {MAX_LINES} lines"));
        }
        if size as u64 > MAX_STORE_BYTES {
            return Err(format!("more than the limit of {} GiB", MAX_STORE_BYTES >> 30));
        }
        if size >= self.checked_size + CHECK_EVERY {
            self.checked_size = size;
            // Starting the search threads takes address space too, so it comes first.
            rayon::broadcast(|_| std::hint::black_box(vec![0_u8]));
            // Asked for and never touched, so it costs nothing, but fails under a limit such as `ulimit -v`.
            let mut room_to_search = Vec::<u8>::new();
            let refused =
                room_to_search.try_reserve_exact(8 * CHECK_EVERY + 48 * lines + 12 * self.loaded.longest).is_err();
            std::hint::black_box(room_to_search);
            if refused {
                return Err(format!("out of memory after {lines} lines"));
            }
        }
        Ok(())
    }
}

impl Feed {
    /// `notify` is called when there is news, and not again until [`Self::loaded`] has fetched it.
    pub fn new(header_lines: usize, notify: impl Fn() + Send + Sync + 'static) -> Self {
        let filling = Mutex::new(Filling { header_lines, ..Filling::default() });
        Self(Arc::new(Shared { filling, stopped: false.into(), has_news: false.into(), notify: Box::new(notify) }))
    }

    pub fn loaded(&self) -> Loaded {
        self.0.has_news.store(false, SeqCst);
        let filling = lock(&self.0.filling);
        Loaded { lines: filling.store.snapshot(), ..filling.loaded.clone() }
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
            filling.check_room().map_err(Halt::Failed)
        })
    }

    pub(super) fn adopt(&self, command: Group) {
        lock(&self.0.filling).command = Some(command);
        if self.0.stopped.load(SeqCst) {
            self.stop();
        }
    }

    pub(super) fn report(&self, message: String, is_error: bool) {
        self.change(|filling| filling.loaded.problems.push(Problem { message, is_error }));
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
