//! Answers queries about a growing list, reusing what earlier ones found.

use std::collections::VecDeque;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use crate::search::query::fields::Projector;
use crate::search::query::options::{Mode, Options, check_length};
use crate::search::query::plan::Plan;
use crate::search::run::boosts::{Boost, Boosts};
use crate::search::run::cache::ResultCache;
use crate::search::run::pass::{Pass, PassResult};
use crate::search::run::planner::{self, Probe};
use crate::search::run::prefetch::next_questions;
use crate::search::run::prefilter::{Ceiling, ceiling};
use crate::search::scoring::rank::Hit;
use crate::simd::InstructionSet;
use crate::store::{Order, Snapshot, SortedIndex};

/// How many queries' plans are remembered, for backspace.
const MAX_PLANS: usize = 64;

#[derive(Debug, PartialEq, Eq)]
pub enum SearchError {
    Cancelled,
    BadQuery(String),
}

#[derive(Clone)]
pub struct Ranking {
    /// Of all the matches, also those beyond the limit.
    pub count: usize,
    /// The indices of the best lines, best first.
    pub best: Vec<u32>,
    pub plan: Arc<Plan>,
}

pub struct Searcher {
    options: Options,
    instructions: Option<InstructionSet>,
    boosts: Boosts,
    /// In rising order.
    excluded: Vec<u32>,
    /// How many more lines the list has, which a [`super::Prefilter`] has dropped.
    dropped: usize,
    cache: ResultCache,
    /// A query, the number of lines there were, and the plan made for them.
    plans: VecDeque<(String, usize, Plan)>,
}

impl Searcher {
    pub fn new(options: Options) -> Self {
        Self::using(Some(InstructionSet::chosen()), options)
    }

    /// Without `instructions` it takes no shortcut: the twin that the fast paths are tested against.
    pub fn using(instructions: Option<InstructionSet>, options: Options) -> Self {
        let (boosts, cache) = (Boosts::default(), ResultCache::default());
        Self { options, instructions, boosts, excluded: Vec::new(), dropped: 0, cache, plans: VecDeque::new() }
    }

    pub(in crate::search) fn beside(self, dropped: usize) -> Self {
        Self { dropped, plans: VecDeque::new(), ..self }
    }

    pub(in crate::search) fn ceiling(&mut self, lines: &Snapshot, query: &str, tried_edits: usize) -> Option<Ceiling> {
        let (options, cancel) = (self.options.clone(), &AtomicBool::new(false));
        ceiling(query, &options, tried_edits, &mut Request { searcher: self, lines, limit: 0, cancel, last: None })
            .ok()?
    }

    pub fn set_options(&mut self, options: Options) {
        self.options = options;
        self.forget_results();
    }

    pub fn boosts(&mut self) -> &mut Boosts {
        self.forget_results();
        &mut self.boosts
    }

    /// Leaves the lines at `indices` out of all results.
    pub fn exclude(&mut self, indices: &[u32]) {
        self.excluded.extend(indices);
        self.excluded.sort_unstable();
        self.excluded.dedup();
        self.forget_results();
    }

    /// Prepares for a list that does not continue the last one.
    pub fn start_over(&mut self) {
        self.excluded.clear();
        self.boosts().rewind();
    }

    /// Does now what the query after that of `plan` would otherwise have to wait for, until `cancel` is set.
    pub fn prepare(&mut self, lines: &Snapshot, plan: &Plan, cancel: &AtomicBool) {
        self.boosts.among(lines);
        for question in next_questions(plan, &self.options) {
            let is_known = self.cache.knows(&question, lines.len());
            let mut request = Request { searcher: self, lines, limit: 0, cancel, last: None };
            if !is_known && request.count(&question, usize::MAX).is_err() {
                break;
            }
        }
    }

    fn forget_results(&mut self) {
        (self.cache, self.plans) = Default::default();
    }

    /// Counts the matches of `query` and ranks the best `limit`. It stops soon after `cancel` is set.
    pub fn search(
        &mut self,
        lines: &Snapshot,
        query: &str,
        limit: usize,
        cancel: &AtomicBool,
    ) -> Result<Ranking, SearchError> {
        check_length(query).map_err(SearchError::BadQuery)?;
        let is_sorted = self.options.sort && matches!(self.options.mode, Mode::Prefix | Mode::Whole);
        let hit_limit = if is_sorted { usize::MAX } else { limit };
        let mut request = Request { searcher: self, lines, limit: hit_limit, cancel, last: None };
        let plan = request.plan(query)?;
        if plan == Plan::EVERYTHING {
            return Ok(self.everything(lines, limit));
        }
        request.finds_any(&plan)?;
        let PassResult { plan, count, hits, .. } = request.last.ok_or(SearchError::Cancelled)?;
        let tac = self.options.tac;
        let best = if is_sorted {
            self.sort_ties(lines, &hits, limit)
        } else {
            hits.into_iter().map(|hit| hit.index(tac)).collect()
        };
        Ok(Ranking { count, best, plan })
    }

    /// The answer to an empty query: the boosts, then the other lines.
    fn everything(&mut self, lines: &Snapshot, limit: usize) -> Ranking {
        let boosts = self.boosts.heaviest_among(lines, limit.saturating_add(self.excluded.len())).to_vec();
        let is_listed = |index: &u32| self.excluded.binary_search(index).is_err();
        let mut leading: Vec<&Boost> = boosts.iter().filter(|boost| is_listed(&boost.index)).collect();
        let heavier_first =
            |left: &&Boost, right: &&Boost| right.weight.total_cmp(&left.weight).then(left.index.cmp(&right.index));
        if limit < leading.len() {
            leading.select_nth_unstable_by(limit, heavier_first);
            leading.truncate(limit);
        }
        leading.sort_unstable_by(heavier_first);
        let mut best: Vec<u32> = leading.iter().map(|boost| boost.index).collect();

        let (len, room) = (lines.len() as u32, limit - best.len());
        let follows =
            |index: &u32| is_listed(index) && boosts.binary_search_by_key(index, |boost| boost.index).is_err();
        if self.options.sort && self.options.mode == Mode::Prefix {
            best.extend(self.sorted(lines, (0..len).filter(follows), room));
        } else {
            let in_order = (0..len).map(|at| if self.options.tac { len - 1 - at } else { at });
            best.extend(in_order.filter(follows).take(room));
        }
        Ranking { count: lines.len() - self.excluded.len(), best, plan: Arc::new(Plan::EVERYTHING) }
    }

    /// The first `limit` of `hits`, with those of equal cost in sorted order.
    fn sort_ties(&self, lines: &Snapshot, hits: &[Hit], limit: usize) -> Vec<u32> {
        let mut best = Vec::new();
        for ties in hits.chunk_by(|left, right| left.cost() == right.cost()) {
            if best.len() < limit {
                let mut indices: Vec<u32> = ties.iter().map(|hit| hit.index(self.options.tac)).collect();
                indices.sort_unstable();
                best.extend(self.sorted(lines, indices.into_iter(), limit - best.len()));
            }
        }
        best
    }

    fn sorted(&self, lines: &Snapshot, indices: impl Iterator<Item = u32>, limit: usize) -> Vec<u32> {
        let (mut projector, order): (_, Order) = (Projector::new(&self.options.fields), self.options.order);
        SortedIndex::sort(lines, indices, limit, |index, line: &[u8], key: &mut Vec<u8>| {
            projector.sort_key(order, line, index, key)
        })
    }
}

/// The passes that answer one query.
struct Request<'a> {
    searcher: &'a mut Searcher,
    lines: &'a Snapshot,
    limit: usize,
    cancel: &'a AtomicBool,
    /// Of the last pass that ranked.
    last: Option<PassResult>,
}

impl Request<'_> {
    fn plan(&mut self, query: &str) -> Result<Plan, SearchError> {
        let key = (query, self.lines.len());
        if let Some((.., plan)) = self.searcher.plans.iter().find(|(query, len, _)| (query.as_str(), *len) == key) {
            return Ok(plan.clone());
        }
        let plan = planner::plan(query, &self.searcher.options.clone(), self)?;
        self.searcher.plans.truncate(MAX_PLANS - 1);
        self.searcher.plans.push_front((query.to_owned(), key.1, plan.clone()));
        Ok(plan)
    }

    fn pass(&mut self, plan: &Plan, limit: usize, enough: usize) -> Result<Option<PassResult>, SearchError> {
        let Searcher { options, instructions, boosts, excluded, cache, .. } = &mut *self.searcher;
        let (lines, cancel, instructions) = (self.lines, self.cancel, *instructions);
        let (prior, boosts) = (cache.prior(plan, limit, lines.len()), boosts.among(lines));
        let plan = Arc::new(plan.clone());
        let result = Pass { lines, options, plan, prior, limit, enough, boosts, excluded, instructions, cancel }.run();
        match &result {
            Some(result) => cache.keep(result),
            None if cancel.load(Relaxed) => return Err(SearchError::Cancelled),
            None => {}
        }
        Ok(result)
    }
}

impl Probe for Request<'_> {
    fn line_count(&self) -> usize {
        self.lines.len() + self.searcher.dropped
    }

    fn count(&mut self, plan: &Plan, enough: usize) -> Result<usize, SearchError> {
        if self.lines.is_empty() {
            return Ok(0);
        }
        Ok(self.pass(plan, 0, enough)?.map_or(enough, |result| result.count))
    }

    fn finds_any(&mut self, plan: &Plan) -> Result<bool, SearchError> {
        if *plan == Plan::EVERYTHING {
            return Ok(true);
        }
        if self.last.as_ref().is_none_or(|last| *last.plan != *plan) {
            self.last = self.pass(plan, self.limit, usize::MAX)?;
        }
        Ok(self.last.as_ref().is_some_and(|last| last.count > 0))
    }
}
