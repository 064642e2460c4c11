//! Answers queries about a growing list, reusing what earlier ones found.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Instant;

use super::boosts::{Boost, Boosts, LineBoosts};
use super::cache::{AnswerCache, ResultCache};
use super::lookahead;
use super::pass::{Pass, PassResult};
use super::typo_search::{self, Merged, TypoMatches};
use crate::LoosePattern;
use crate::search::query::{
    Ambiguity, Clause, Cost, EditPattern, Expression, Mode, Options, Plan, Projector, Scope, Terms, auto_limit,
    check_length, parse,
};
use crate::search::scoring::listing::{self, STEPS};
use crate::search::scoring::rank::Hit;
use crate::search::scoring::read_as;
use crate::simd::InstructionSet;
use crate::store::{Snapshot, SortedIndex};
use crate::text::composed_text;

#[derive(Debug, PartialEq, Eq)]
pub enum SearchError {
    Cancelled,
    BadQuery(String),
}

#[derive(Clone)]
pub struct Ranking {
    /// Of all the matches, also those beyond the limit.
    pub count: usize,
    /// How many of them need no typo. Under a fixed ambiguity it is not known, and all count.
    pub typo_free: usize,
    /// The indices of the best lines, best first.
    pub best: Vec<u32>,
    /// What the lines were matched with, for highlighting them.
    pub plan: Arc<Plan>,
    /// The typos of the best line, or else of the best line that is listed only thanks to typos.
    pub typos: usize,
    /// What the query was read as, if the best line has it in another layout or script.
    pub read_as: Option<String>,
}

pub struct Searcher {
    options: Options,
    instructions: Option<InstructionSet>,
    boosts: Boosts,
    is_loading: bool,
    /// In rising order.
    excluded: Vec<u32>,
    /// How common each line is, by its index, if the list says so.
    counts: Option<Arc<[u64]>>,
    /// The limit on the cost of typos, carried over from lines that a [`super::Filter`] has dropped.
    max_typo_cost: Cost,
    /// The least cost of a typo-free match among those lines.
    best_typo_free: Cost,
    cache: ResultCache,
    answers: AnswerCache,
}

/// The lines that one query is run on, and the flag that cancels it.
#[derive(Clone, Copy)]
struct Target<'a> {
    lines: &'a Snapshot,
    cancel: &'a AtomicBool,
}

impl Searcher {
    pub fn new(options: Options) -> Self {
        Self::using(Some(InstructionSet::chosen()), options)
    }

    /// Without `instructions` it takes no shortcut: the twin that the fast paths are tested against.
    pub fn using(instructions: Option<InstructionSet>, options: Options) -> Self {
        Self {
            options,
            instructions,
            boosts: Boosts::default(),
            is_loading: false,
            excluded: Vec::new(),
            counts: None,
            max_typo_cost: Cost::MAX,
            best_typo_free: Cost::MAX,
            cache: ResultCache::default(),
            answers: AnswerCache::default(),
        }
    }

    pub fn options(&self) -> &Options {
        &self.options
    }

    /// Says how common each line is. The commonest must come first.
    pub fn set_counts(&mut self, counts: Option<Arc<[u64]>>) {
        if counts.as_ref().map(Arc::as_ptr) != self.counts.as_ref().map(Arc::as_ptr) {
            self.counts = counts;
            self.forget_results();
        }
    }

    /// While more lines are on their way, an empty query may leave some of many remembered lines in their places.
    pub fn set_loading(&mut self, is_loading: bool) {
        if std::mem::replace(&mut self.is_loading, is_loading) != is_loading {
            self.answers = AnswerCache::default();
        }
    }

    pub(super) fn has_boosts(&self) -> bool {
        !self.boosts.is_empty()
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
        self.max_typo_cost = Cost::MAX;
        self.best_typo_free = Cost::MAX;
        self.boosts().rewind();
    }

    /// Does now what the query after `query` would otherwise have to wait for, until `cancel` is set.
    pub fn prepare(&mut self, lines: &Snapshot, query: &str, limit: usize, cancel: &AtomicBool) {
        self.boosts.among(lines);
        if lines.len() < lookahead::MIN_LINES || limit > lookahead::MAX_LIMIT || self.options.mode != Mode::Fuzzy {
            return;
        }
        let started = Instant::now();
        if self.options.fields.is_plain() {
            for position in (0..lines.block_count()).take_while(|_| !cancel.load(Relaxed)) {
                let (block, _) = lines.block(position);
                block.fork_index();
                block.line_kinds();
            }
        }
        // If the answer to this query was known, its passes may not be.
        let Ok(ranking) = self.find(Target { lines, cancel }, query, limit) else { return };
        for letter in lookahead::next_letters(lines, query, &ranking.best) {
            if started.elapsed() > lookahead::MAX_TIME {
                return;
            }
            let guess = format!("{query}{letter}");
            let start = Instant::now();
            // Most guesses are wrong, and would crowd out the passes that the next key needs.
            let cache = self.cache.clone();
            let found = self.find(Target { lines, cancel }, &guess, limit);
            self.cache = cache;
            let Ok(ranking) = found else { return };
            self.answers.keep(&guess, lines.len(), &ranking);
            if start.elapsed() < lookahead::MIN_SEARCH_TIME {
                return;
            }
        }
    }

    fn forget_results(&mut self) {
        self.cache = ResultCache::default();
        self.answers = AnswerCache::default();
    }

    /// Counts the matches of `query` and ranks the best `limit`. It stops soon after `cancel` is set.
    pub fn search(
        &mut self,
        lines: &Snapshot,
        query: &str,
        limit: usize,
        cancel: &AtomicBool,
    ) -> Result<Ranking, SearchError> {
        self.answers.keep_only_starts_of(query);
        if let Some(ranking) = self.answers.get(query, lines.len(), limit) {
            return Ok(ranking);
        }
        let ranking = self.find(Target { lines, cancel }, query, limit)?;
        self.answers.keep(query, lines.len(), &ranking);
        Ok(ranking)
    }

    fn find(&mut self, target: Target, query: &str, limit: usize) -> Result<Ranking, SearchError> {
        check_length(query).map_err(SearchError::BadQuery)?;
        let Target { lines, cancel } = target;
        let plan = match self.options.mode {
            _ if query.is_empty() => Plan::EVERYTHING,
            Mode::Fuzzy => match parse(query, &self.options) {
                clauses if clauses.is_empty() => Plan::EVERYTHING,
                clauses => {
                    let ranking = match listing::fixed_edits(&clauses, &self.options) {
                        Some(edits) => self.search_within_edits(target, &clauses, edits, limit)?,
                        None => self.search_terms(target, &clauses, limit)?,
                    };
                    let read_as = self.read_as(target, &ranking);
                    return if cancel.load(Relaxed) {
                        Err(SearchError::Cancelled)
                    } else {
                        Ok(Ranking { read_as, ..ranking })
                    };
                }
            },
            Mode::Loose => Plan::Loose(LoosePattern::parse(&composed_text(query.as_bytes()))),
            Mode::Regex => Plan::Regex(Expression::new(query, self.options.case).map_err(SearchError::BadQuery)?),
            Mode::Substring | Mode::Whole | Mode::Wildcard | Mode::Prefix => {
                return self.search_near(target, query, limit);
            }
        };
        if plan == Plan::EVERYTHING {
            return Ok(self.everything(lines, limit));
        }
        let PassResult { plan, count, hits, .. } = self.pass(target, plan, limit)?;
        Ok(Ranking { count, typo_free: count, best: self.indices(&hits), plan, typos: 0, read_as: None })
    }

    /// The `fuzzy` mode, where every match with up to `edits` edits in a term is listed.
    fn search_within_edits(
        &mut self,
        target: Target,
        clauses: &[Clause],
        edits: usize,
        limit: usize,
    ) -> Result<Ranking, SearchError> {
        let (mut count, mut hits, mut plan) = (0, Vec::new(), Arc::new(Plan::EVERYTHING));
        for &scope in self.scopes(target.lines) {
            let clauses = listing::within_edits(clauses, &self.options, edits, scope);
            let mut result = self.pass(target, Plan::Terms(Terms { clauses, max_typo_cost: None, scope }), limit)?;
            (count, plan) = (count + result.count, result.plan);
            if hits.len() < result.hits.len() {
                std::mem::swap(&mut hits, &mut result.hits);
            }
            if !result.hits.is_empty() {
                // A stable sort merges two sorted runs in one sweep.
                hits.append(&mut result.hits);
                hits.sort_by_key(Hit::key);
            }
        }
        hits.truncate(limit);
        Ok(Ranking { count, typo_free: count, best: self.indices(&hits), plan, typos: 0, read_as: None })
    }

    /// The plan of the last one serves every line.
    fn scopes(&self, lines: &Snapshot) -> &'static [Scope] {
        let is_split = self.options.ambiguity != Ambiguity::Fixed(0) && lines.non_ascii_count() > 0;
        if is_split { &[Scope::Ascii, Scope::NonAscii] } else { &[Scope::All] }
    }

    fn read_as(&self, Target { lines, cancel }: Target, ranking: &Ranking) -> Option<String> {
        let Plan::Terms(terms) = &*ranking.plan else { return None };
        let &index = ranking.best.first().filter(|_| terms.all().any(|term| term.variant.is_reading()))?;
        let line = lines.to_vec(index);
        if line.is_ascii() && terms.all().all(|term| term.word.is_ascii()) {
            return None;
        }
        let mut projector = Projector::new(&self.options.fields);
        let (text, parts) = projector.searched(&line, index);
        read_as(&ranking.plan, &self.options, text, parts, cancel)
    }

    /// The `fuzzy` mode, where the best matches decide which typos are listed.
    fn search_terms(&mut self, target: Target, clauses: &[Clause], limit: usize) -> Result<Ranking, SearchError> {
        // The best line tells how many typos to report.
        let (typo_free, with_typos) = self.match_terms(target, clauses, limit.max(1), &STEPS)?;
        let typo_free_count = typo_free.count;
        let penalty = listing::reading_penalty(self.best_typo_free.min(typo_free.best_cost));
        let Merged { count, mut hits, typos } = with_typos.merge(typo_free, penalty, limit.max(1), self.options.tac);
        hits.truncate(limit);
        let scope = self.scopes(target.lines).last().copied().unwrap_or(Scope::All);
        let widened = listing::widen(clauses, &self.options, with_typos.max_cost, scope);
        let max_typo_cost = (widened != clauses).then_some(with_typos.max_cost);
        Ok(Ranking {
            count,
            typo_free: typo_free_count,
            best: self.indices(&hits),
            plan: Plan::Terms(Terms { clauses: widened, max_typo_cost, scope }).into(),
            typos,
            read_as: None,
        })
    }

    fn match_terms(
        &mut self,
        target: Target,
        clauses: &[Clause],
        limit: usize,
        steps: &[Cost],
    ) -> Result<(PassResult, TypoMatches), SearchError> {
        let typo_free = self.pass(target, Plan::terms(clauses.to_vec()), limit)?;
        let max_cost = self.max_typo_cost.min(listing::max_typo_cost(typo_free.best_cost, Cost::MAX));
        let passes = (steps, self.scopes(target.lines));
        let with_typos =
            typo_search::find(clauses, &self.options.clone(), max_cost, passes, |plan| self.pass(target, plan, 0))?;
        Ok((typo_free, with_typos))
    }

    /// The modes that go by edit distance. Under `auto` they take the fewest edits that find a line.
    fn search_near(&mut self, target: Target, query: &str, limit: usize) -> Result<Ranking, SearchError> {
        /// A whole line or a start of three letters is one edit from too many others.
        const LEAST_FOR_AN_EDIT: usize = 4;
        let letters = EditPattern::new(query, &self.options, 0).needle.letters;
        let (mut edits, most) = match self.options.ambiguity {
            Ambiguity::Fixed(edits) => (edits, edits),
            Ambiguity::Auto => (0, if letters.len() < LEAST_FOR_AN_EDIT { 0 } else { auto_limit(&letters) }),
        };
        let sorts_ties = self.options.sort && matches!(self.options.mode, Mode::Prefix | Mode::Whole);
        loop {
            let plan = Plan::Near(EditPattern::new(query, &self.options, edits).into());
            let PassResult { plan, count, hits, .. } =
                self.pass(target, plan, if sorts_ties { usize::MAX } else { limit })?;
            if count > 0 || edits == most {
                let typo_free = if edits > 0 && self.options.ambiguity == Ambiguity::Auto { 0 } else { count };
                let best = if sorts_ties { self.sort_ties(target.lines, &hits, limit) } else { self.indices(&hits) };
                let typos = if count > 0 { edits } else { 0 };
                return Ok(Ranking { count, typo_free, best, plan, typos, read_as: None });
            }
            edits += 1;
        }
    }

    fn pass(&mut self, Target { lines, cancel }: Target, plan: Plan, limit: usize) -> Result<PassResult, SearchError> {
        let pass = Pass {
            lines,
            options: &self.options,
            prior: self.cache.prior(&plan, limit, lines.len()),
            plan: plan.into(),
            limit,
            boosts: LineBoosts::new(self.boosts.among(lines), self.counts.as_deref()),
            excluded: &self.excluded,
            instructions: self.instructions,
            cancel,
        };
        let result = pass.run().ok_or(SearchError::Cancelled)?;
        self.cache.keep(&result);
        Ok(result)
    }

    fn indices(&self, hits: &[Hit]) -> Vec<u32> {
        hits.iter().map(|hit| hit.index(self.options.tac)).collect()
    }

    /// The most that a match with typos may cost, whatever lines follow these. Unless it `tries_typos`, it goes by the
    /// typo-free matches alone.
    pub(super) fn max_typo_cost(
        &mut self,
        lines: &Snapshot,
        clauses: &[Clause],
        tries_typos: bool,
    ) -> Result<Cost, SearchError> {
        let target = Target { lines, cancel: &AtomicBool::new(false) };
        let max_cost = self.match_terms(target, clauses, 0, &STEPS[..usize::from(tries_typos)])?.1.max_cost;
        self.max_typo_cost = self.max_typo_cost.min(max_cost);
        Ok(self.max_typo_cost)
    }

    /// The lines that can be among the best `limit` whatever lines follow, in rising order. The list must then be
    /// replaced by those.
    pub(super) fn keep_contenders(
        &mut self,
        lines: &Snapshot,
        query: &str,
        limit: usize,
    ) -> Result<Vec<u32>, SearchError> {
        let target = Target { lines, cancel: &AtomicBool::new(false) };
        let clauses = if self.options.mode == Mode::Fuzzy { parse(query, &self.options) } else { Vec::new() };
        let mut kept = if listing::fixed_edits(&clauses, &self.options).is_some() {
            self.search(lines, query, limit, target.cancel)?.best
        } else {
            let (typo_free, with_typos) = self.match_terms(target, &clauses, limit, &STEPS)?;
            self.max_typo_cost = with_typos.max_cost;
            self.best_typo_free = self.best_typo_free.min(typo_free.best_cost);
            self.indices(&[typo_free.hits, with_typos.best_at_each_cost(limit)].concat())
        };
        kept.sort_unstable();
        kept.dedup();
        self.boosts().rewind();
        Ok(kept)
    }

    /// The answer to an empty query: the remembered lines, then the others.
    fn everything(&mut self, lines: &Snapshot, limit: usize) -> Ranking {
        let boosts = self.boosts.heaviest_among(lines, limit.saturating_add(self.excluded.len()), self.is_loading);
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

        let len = lines.len() as u32;
        let room = limit - best.len();
        let follows =
            |index: &u32| is_listed(index) && boosts.binary_search_by_key(index, |boost| boost.index).is_err();
        if self.options.sort && self.options.mode == Mode::Prefix {
            best.extend(self.sorted(lines, (0..len).filter(follows), room));
        } else {
            let in_order = (0..len).map(|at| if self.options.tac { len - 1 - at } else { at });
            best.extend(in_order.filter(follows).take(room));
        }
        let count = lines.len() - self.excluded.len();
        Ranking { count, typo_free: count, best, plan: Arc::new(Plan::EVERYTHING), typos: 0, read_as: None }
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
        let mut projector = Projector::of(&self.options.fields, lines);
        let order = self.options.order;
        SortedIndex::sort(lines, indices, limit, |index, line: &[u8], key: &mut Vec<u8>| {
            projector.sort_key(order, line, index, key)
        })
    }
}
