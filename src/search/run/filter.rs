//! A search whose query is known before its list, and which therefore need not keep the list.
//!
//! Three things save memory and time while the lines arrive:
//!
//! - A [`Prefilter`] drops lines that cannot match. It allows fewer typos as better matches turn up.
//! - If they are to stay in input order, and no later line can change which are listed, matches are given out at once.
//! - Otherwise, under a limit, only the lines that can still be among the best are kept.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use super::searcher::{SearchError, Searcher};
use crate::asearch::SLOT_BYTES;
use crate::search::matching::Prefilter;
use crate::search::query::{Ambiguity, Clause, Cost, Mode, Plan, Scope, check_length, parse};
use crate::search::scoring::listing;
use crate::simd::InstructionSet;
use crate::store::{Block, Snapshot, Store};
use crate::text::mask::NON_ASCII;

/// Less is not worth a search for lines to drop.
const LEAST_BYTES_TO_DROP: usize = 4 << 20;

/// What to do with the lines that are in the store.
#[derive(Debug, PartialEq, Eq)]
pub enum FilterStep {
    KeepAll,
    /// Drop all but these, which are in rising order.
    KeepOnly(Vec<u32>),
    /// These are the next of the answer. Then drop all.
    Emit(Vec<u32>),
}

/// The most that a [`Filter`] may do before the input has ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FilterMode {
    KeepAll,
    /// Drop the lines that cannot be among the best.
    Drop,
    /// Also give out matches.
    Emit,
}

pub struct Filter {
    pub searcher: Searcher,
    query: String,
    clauses: Vec<Clause>,
    /// How many more lines are wanted.
    limit: usize,
    keeps_input_order: bool,
    emits_early: bool,
    prefilter: Option<Arc<Prefilter>>,
    /// The store's length at which the prefilter is next narrowed, and its size at which lines are next dropped.
    narrow_at: usize,
    pub(super) drop_at: usize,
}

impl Filter {
    pub fn new(searcher: Searcher, query: &str, limit: usize, mode: FilterMode) -> Result<Self, SearchError> {
        check_length(query).map_err(SearchError::BadQuery)?;
        let clauses =
            if searcher.options().mode == Mode::Fuzzy { parse(query, searcher.options()) } else { Vec::new() };
        let drop_at = if mode != FilterMode::KeepAll && limit < usize::MAX { LEAST_BYTES_TO_DROP } else { usize::MAX };
        let mut filter = Self {
            searcher,
            query: query.into(),
            clauses,
            limit,
            keeps_input_order: false,
            emits_early: false,
            prefilter: None,
            narrow_at: usize::MAX,
            drop_at,
        };
        // This also finds a wrong regex before any input is waited for.
        let plan = filter.search(&Snapshot::default())?.plan;
        filter.keeps_input_order = filter.is_unranked(&plan);
        filter.emits_early = mode == FilterMode::Emit && limit > 0 && filter.keeps_input_order;
        Ok(filter)
    }

    /// Makes the prefilter that the reader should apply, if the query and the options allow one.
    pub fn prefilter(&mut self, instructions: InstructionSet) -> Option<Arc<Prefilter>> {
        let options = self.searcher.options();
        // It keeps every line that is not ASCII, so only the variants for the others matter.
        let widest = match listing::fixed_edits(&self.clauses, options) {
            _ if !options.fields.is_plain() => return None,
            Some(edits) => listing::within_edits(&self.clauses, options, edits, Scope::Ascii),
            None => {
                self.narrow_at = 1;
                listing::widen(&self.clauses, options, Cost::MAX, Scope::Ascii)
            }
        };
        self.prefilter = Prefilter::new(widest, instructions).map(Arc::new);
        self.prefilter.clone()
    }

    /// Whether each line's place in the answer is known as soon as it is read.
    pub fn keeps_input_order(&self) -> bool {
        self.keeps_input_order
    }

    fn is_unranked(&self, plan: &Plan) -> bool {
        let options = self.searcher.options();
        let may_get_typos = match options.mode {
            _ if options.ambiguity != Ambiguity::Auto => false,
            Mode::Fuzzy => listing::fixed_edits(&self.clauses, options).is_none(),
            mode => mode.forgives_typos() && plan.ranks(),
        };
        !may_get_typos && !options.sort && !options.tac && !self.searcher.has_boosts()
    }

    /// Looks at the store after lines were added to it. The prefilter has kept out `dropped` so far.
    pub fn advance(&mut self, store: &Store, dropped: usize) -> Result<FilterStep, SearchError> {
        if self.emits_early {
            let best = self.search(&store.snapshot())?.best;
            self.limit -= best.len();
            self.searcher.start_over();
            return Ok(FilterStep::Emit(best));
        }
        if store.len() >= self.narrow_at {
            self.narrow_prefilter(&store.snapshot(), dropped)?;
        }
        if store.size() < self.drop_at {
            return Ok(FilterStep::KeepAll);
        }
        // One is kept even for a limit of 0, to tell that there was a match.
        let kept = self.searcher.keep_contenders(&store.snapshot(), &self.query, self.limit.max(1))?;
        // If many were kept, waiting until they have doubled keeps the work linear.
        self.drop_at = self.drop_at.max(2 * store.size().saturating_mul(kept.len()) / store.len().max(1));
        Ok(FilterStep::KeepOnly(kept))
    }

    /// Whether all the lines that are wanted have been emitted.
    pub fn is_complete(&self) -> bool {
        self.limit == 0
    }

    /// The rest of the answer, from the lines that are left.
    pub fn search(&mut self, lines: &Snapshot) -> Result<super::Ranking, SearchError> {
        self.searcher.search(lines, &self.query, self.limit, &AtomicBool::new(false))
    }

    fn narrow_prefilter(&mut self, lines: &Snapshot, dropped: usize) -> Result<(), SearchError> {
        let Some(prefilter) = &self.prefilter else { return Ok(()) };
        // A good match may yet come, and make a search for typos needless. So only a quick one is made now.
        let tries_typos = slow_bytes(lines) <= (16 << 10) + dropped / 4;
        let max_cost = self.searcher.max_typo_cost(lines, &self.clauses, tries_typos)?;
        let widened = listing::widen(&self.clauses, self.searcher.options(), max_cost, Scope::Ascii);
        self.narrow_at = if widened == self.clauses { usize::MAX } else { 2 * lines.len() + 1 };
        prefilter.narrow(widened);
        Ok(())
    }
}

/// About how much of `lines` cannot be matched in batches.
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
