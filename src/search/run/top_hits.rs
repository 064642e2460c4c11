//! The best few of a stream of hits.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use crate::search::scoring::rank::{self, Hit, Rank};

/// Keeps up to twice `limit` hits, and then throws away the worse half. That is cheaper than a heap.
#[derive(Default)]
pub struct TopHits {
    hits: Vec<Hit>,
    limit: usize,
    /// No hit of a worse rank can be among the best. None if no hits are wanted.
    cutoff: Option<Rank>,
}

impl TopHits {
    pub fn new(limit: usize) -> Self {
        Self { hits: Vec::new(), limit, cutoff: (limit > 0).then_some(Rank::MAX) }
    }

    #[inline]
    pub fn cutoff(&self) -> Option<Rank> {
        self.cutoff
    }

    #[inline]
    pub fn push(&mut self, hit: Hit) {
        if Some(hit.rank) <= self.cutoff {
            self.hits.push(hit);
            if self.hits.len() / 2 >= self.limit {
                self.cutoff = Some(self.hits.select_nth_unstable_by_key(self.limit - 1, Hit::key).1.rank);
                self.hits.truncate(self.limit);
            }
        }
    }

    pub fn share_cutoff(&mut self, shared: &AtomicU64) {
        self.cutoff = self.cutoff.map(|cutoff| cutoff.min(shared.fetch_min(cutoff, Relaxed)));
    }

    /// The best `limit` of `all` and `hits`, best first.
    pub fn merge(all: impl IntoIterator<Item = Self>, mut hits: Vec<Hit>, limit: usize) -> Vec<Hit> {
        for mut top in all {
            if top.hits.len() > hits.len() {
                std::mem::swap(&mut hits, &mut top.hits);
            }
            hits.append(&mut top.hits);
        }
        rank::sort(&mut hits);
        hits.truncate(limit);
        hits
    }
}
