//! For a query that is known before its list: drops the lines that cannot matter as they are read.
//!
//! The search then gives for the lines that were kept just what it would for them all.

mod ceiling;
mod finder;
mod packing;
#[cfg(any(test, fuzzing))]
pub mod twin;

use std::sync::{Arc, Mutex};

pub use self::ceiling::{Ceiling, ceiling};
use self::packing::Packing;
use crate::asearch::{MAX_SCAN_EDITS, SLOT_BYTES};
use crate::mutex::lock;
use crate::search::{Mode, Options, Searcher};
use crate::simd::InstructionSet;
use crate::store::{Block, Snapshot, Span};
use crate::text::mask::NON_ASCII;

/// Each letter is compared with all the text. A longer query is served better by the letter masks.
const MAX_LETTERS: usize = 32;

pub struct Prefilter {
    query: String,
    instructions: InstructionSet,
    ceiling: Mutex<Arc<Ceiling>>,
    searcher: Mutex<Searcher>,
}

/// A text cut into lines.
pub struct Cut {
    /// An empty span, and one for each line that is kept.
    pub spans: Vec<Span>,
    pub dropped: usize,
}

impl Prefilter {
    /// None if the options or the query rule no line out.
    pub fn new(options: &Options, query: &str, instructions: InstructionSet) -> Option<Self> {
        if options.mode != Mode::Fuzzy || !options.fields.is_plain() || query.chars().nth(MAX_LETTERS).is_some() {
            return None;
        }
        let mut searcher = Searcher::using(Some(instructions), options.clone());
        let ceiling = Arc::new(searcher.ceiling(&Snapshot::default(), query, 0)?);
        Some(Self { query: query.into(), instructions, ceiling: ceiling.into(), searcher: searcher.into() })
    }

    /// Sorts out the lines of `text`.
    pub fn cut(&self, text: &[u8], terminator: u8) -> Cut {
        let ceiling = lock(&self.ceiling).clone();
        self.instructions.run(Packing { ceiling: &ceiling, text, terminator })
    }

    /// Lowers the ceiling by what is `kept` of the lines so far. Each call's lines continue those of the last.
    pub fn learn(&self, kept: &Snapshot, dropped: usize) {
        if lock(&self.ceiling).is_final {
            return;
        }
        // The term may yet occur, and then no search for typos is needed. So only a quick one is made now.
        let edits = if slow_bytes(kept) <= (16 << 10) + dropped / 4 { MAX_SCAN_EDITS } else { 0 };
        if let Some(ceiling) = lock(&self.searcher).ceiling(kept, &self.query, edits) {
            *lock(&self.ceiling) = Arc::new(ceiling);
        }
    }

    /// The searcher for the lines that were kept, with what it has learnt of them.
    pub fn hand_over(&self, dropped: usize) -> Searcher {
        std::mem::replace(&mut *lock(&self.searcher), Searcher::new(Options::default())).beside(dropped)
    }
}

/// About how much of `lines` the matcher cannot scorer.
fn slow_bytes(lines: &Snapshot) -> usize {
    let in_block = |block: &Block| {
        let slow = block.summaries().map(|(mask, len)| match len {
            Some(..SLOT_BYTES) if mask & NON_ASCII == 0 => 0,
            len => len.unwrap_or(block.size()),
        });
        slow.fold(0, usize::saturating_add)
    };
    (0..lines.block_count()).map(|position| in_block(lines.block(position).0)).fold(0, usize::saturating_add)
}
