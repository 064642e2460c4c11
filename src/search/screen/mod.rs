//! For a query that is known before its list: drops the lines that cannot matter as they are read.
//!
//! The search then gives for the lines that were kept just what it would for them all.

mod ceiling;
mod net;
mod trawl;
#[cfg(any(test, fuzzing))]
pub mod twin;

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

pub use self::ceiling::{Ceiling, ceiling};
use self::trawl::Trawl;
use super::options::check_length;
use super::{Mode, Options, Searcher};
use crate::store::{Snapshot, Span};
use crate::vector::InstructionSet;

pub struct Screen {
    query: String,
    instructions: InstructionSet,
    ceiling: Mutex<Arc<Ceiling>>,
    searcher: Mutex<Searcher>,
}

/// What is left of a text.
pub struct Catch {
    /// An empty span, and one for each line that is kept.
    pub spans: Vec<Span>,
    pub dropped: usize,
}

impl Screen {
    /// None if the options or the query rule no line out.
    pub fn new(options: &Options, query: &str, instructions: InstructionSet) -> Option<Self> {
        if options.mode != Mode::Fuzzy || !options.fields.is_plain() || check_length(query).is_err() {
            return None;
        }
        let mut searcher = Searcher::using(Some(instructions), options.clone());
        let ceiling = Arc::new(searcher.ceiling(&Snapshot::default(), query)?);
        Some(Self { query: query.into(), instructions, ceiling: ceiling.into(), searcher: searcher.into() })
    }

    /// Screens the lines of `text`.
    pub fn catch(&self, text: &[u8], terminator: u8) -> Catch {
        let ceiling = lock(&self.ceiling).clone();
        self.instructions.run(Trawl { ceiling: &ceiling, text, terminator })
    }

    /// Lowers the ceiling by what `kept` shows. Each call's lines continue those of the last.
    pub fn learn(&self, kept: &Snapshot) {
        if !lock(&self.ceiling).is_final
            && let Some(ceiling) = lock(&self.searcher).ceiling(kept, &self.query)
        {
            *lock(&self.ceiling) = Arc::new(ceiling);
        }
    }

    /// The searcher for the lines that were kept, with what it has learnt of them.
    pub fn hand_over(&self, dropped: usize) -> Searcher {
        std::mem::replace(&mut *lock(&self.searcher), Searcher::new(Options::default())).beside(dropped)
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
