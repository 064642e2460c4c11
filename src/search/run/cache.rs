//! What earlier searches found: passes, which a longer query narrows, and whole answers, which backspace returns to.

use std::collections::VecDeque;
use std::sync::Arc;

use foldhash::HashMap;

use super::pass::{PassResult, Prior};
use super::searcher::Ranking;
use crate::search::query::Plan;

const MAX_ENTRIES: usize = 128;
/// About as many as one key leaves. They stay whatever their size, so that new input costs only its own lines.
const FRESH_ENTRIES: usize = 8;
/// Room for about eight results that each hold every line, and never less than `MIN_BYTES`.
const BYTES_PER_LINE: usize = 1;
const MIN_BYTES: usize = 1 << 20;
/// More than a person pages through between two keys.
const MAX_HITS: usize = 4096;

/// Newest first.
#[derive(Clone, Default)]
pub struct ResultCache(VecDeque<Arc<PassResult>>);

impl ResultCache {
    /// What saves the most work for a pass that ranks `limit` hits.
    pub fn prior(&self, plan: &Plan, limit: usize, line_count: usize) -> Prior<'_> {
        if let Some(same) = self.0.iter().find(|result| plan.is_answered_by(&result.plan) && result.has_hits(limit)) {
            return Prior::Earlier(same);
        }
        let wider = self.0.iter().filter(|result| plan.narrows(&result.plan));
        wider
            .min_by_key(|result| result.candidate_count + line_count - result.seen)
            .map_or(Prior::Nothing, |wider| Prior::Wider(wider))
    }

    pub fn keep(&mut self, result: &PassResult) {
        self.0.retain(|kept| {
            !result.plan.is_answered_by(&kept.plan) || kept.seen == result.seen && kept.plan != result.plan
        });
        self.0.push_front(result.with_hits(MAX_HITS).into());
        self.0.truncate(MAX_ENTRIES);
        let room = MIN_BYTES.max(BYTES_PER_LINE * result.seen);
        let mut size: usize = self.0.iter().map(|kept| kept.size()).sum();
        while size > room && self.0.len() > FRESH_ENTRIES {
            size -= self.0.pop_back().map_or(0, |removed| removed.size());
        }
    }
}

/// The answers to the starts of the current query, and to guesses at the next one.
#[derive(Default)]
pub struct AnswerCache {
    answers: HashMap<String, Ranking>,
    /// How many lines were searched.
    seen: usize,
}

impl AnswerCache {
    pub fn get(&self, query: &str, seen: usize, limit: usize) -> Option<Ranking> {
        let is_enough = |known: &&Ranking| seen == self.seen && known.best.len() >= limit.min(known.count);
        let mut ranking = self.answers.get(query).filter(is_enough)?.clone();
        ranking.best.truncate(limit);
        Some(ranking)
    }

    pub fn keep(&mut self, query: &str, seen: usize, ranking: &Ranking) {
        if std::mem::replace(&mut self.seen, seen) != seen {
            self.answers.clear();
        }
        if ranking.best.len() <= MAX_HITS {
            self.answers.insert(query.to_owned(), ranking.clone());
        }
    }

    /// Forgets the answers that erasing `query` does not lead to.
    pub fn keep_only_starts_of(&mut self, query: &str) {
        self.answers.retain(|known, _| query.starts_with(known.as_str()));
    }
}
