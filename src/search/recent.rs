//! The findings of recent passes: a longer query narrows them, and backspace returns to them.

use std::collections::VecDeque;

use super::pass::{Findings, Prior};
use super::plan::Plan;

const MAX_ENTRIES: usize = 128;
/// Room for about twenty results that each hold every line, and never less than `MIN_BYTES`.
const BYTES_PER_LINE: usize = 3;
const MIN_BYTES: usize = 1 << 20;
/// More than a person pages through between two keys.
const MAX_HITS: usize = 4096;

/// Newest first.
#[derive(Default)]
pub struct Recent(VecDeque<Findings>);

impl Recent {
    /// What saves the most work for a pass that ranks `limit` hits.
    pub fn prior(&self, plan: &Plan, limit: usize, line_count: usize) -> Prior<'_> {
        if let Some(same) = self.0.iter().find(|findings| *findings.plan == *plan && findings.has_hits(limit)) {
            return Prior::Earlier(same);
        }
        let wider = self.0.iter().filter(|findings| plan.narrows(&findings.plan));
        wider
            .min_by_key(|findings| findings.candidate_count + line_count - findings.seen)
            .map_or(Prior::Nothing, Prior::Wider)
    }

    pub fn keep(&mut self, findings: &Findings) {
        self.0.retain(|kept| kept.plan != findings.plan);
        self.0.push_front(findings.with_hits(MAX_HITS));
        let mut room = MIN_BYTES.max(BYTES_PER_LINE * findings.seen);
        self.0.truncate(MAX_ENTRIES);
        let mut is_newest = true;
        self.0.retain(|kept| {
            room = room.saturating_sub(kept.size());
            std::mem::take(&mut is_newest) || room > 0
        });
    }
}
