//! The results of recent passes: a longer query narrows them, and backspace returns to them.

use std::collections::VecDeque;
use std::sync::Arc;

use super::pass::{PassResult, Prior};
use crate::search::query::Plan;

const MAX_ENTRIES: usize = 128;
/// About as many as one key leaves.
const FRESH_ENTRIES: usize = 8;
/// Room for about twenty results that each hold every line, and never less than `MIN_BYTES`.
const BYTES_PER_LINE: usize = 3;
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
        while size > room && self.0.len() > 1 {
            // Backspace returns to the ranked ones. The others only serve the key or two after them.
            let evictable = self
                .0
                .iter()
                .rposition(|kept| kept.hits.is_empty() && kept.plan.max_typo_cost().is_none())
                .filter(|&at| at >= FRESH_ENTRIES);
            size -= self.0.remove(evictable.unwrap_or(self.0.len() - 1)).map_or(0, |removed| removed.size());
        }
    }
}
