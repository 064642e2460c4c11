//! The lines that a search has listed, in the order shown.

use std::collections::HashMap;
use std::sync::Arc;

use crate::search::{Highlight, Plan};
use crate::store::{Snapshot, SortedIndex};

/// A line, in a way that neither a reload nor `--tail` can confuse with another.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct LineId {
    pub generation: u64,
    /// Its place in the input.
    pub number: usize,
}

pub struct SearchResults {
    /// Counts the lists read so far. Indices of one mean nothing in another.
    pub generation: u64,
    pub lines: Snapshot,
    pub count: usize,
    pub plan: Arc<Plan>,
    /// The number of typos in the best line that has any.
    pub typos: usize,
    /// How many of the matches need no typo.
    pub typo_free: usize,
    /// What the query was read as, if the best line has it in another layout or script.
    pub read_as: Option<String>,
    pub long_highlights: HashMap<u32, Vec<Highlight>>,
    pub(super) order: ResultOrder,
    pub(super) raw: Option<RawList>,
}

/// What raw mode lists in place of the matches.
pub(super) struct RawList {
    /// The last line comes first.
    pub(super) is_reversed: bool,
    /// By a line's index.
    pub(super) is_match: Vec<bool>,
}

impl RawList {
    /// The index of the line at a position, or the other way round.
    pub(super) fn convert(&self, at: usize) -> Option<usize> {
        let from_end = self.is_match.len().checked_sub(at.checked_add(1)?)?;
        Some(if self.is_reversed { from_end } else { at })
    }
}

pub(super) enum ResultOrder {
    Ranked(Vec<u32>),
    Sorted(Arc<SortedIndex>),
}

impl Default for SearchResults {
    fn default() -> Self {
        Self {
            generation: 0,
            lines: Snapshot::default(),
            count: 0,
            plan: Arc::new(Plan::EVERYTHING),
            typos: 0,
            typo_free: 0,
            read_as: None,
            long_highlights: HashMap::new(),
            order: ResultOrder::Ranked(Vec::new()),
            raw: None,
        }
    }
}

impl SearchResults {
    pub fn id_of(&self, index: u32) -> LineId {
        LineId { generation: self.generation, number: self.lines.number_of(index) }
    }

    /// How many positions have a known line.
    pub fn ranked(&self) -> usize {
        match &self.order {
            _ if self.raw.is_some() => self.listed(),
            ResultOrder::Ranked(best) => best.len(),
            ResultOrder::Sorted(sorted) => sorted.len(),
        }
    }

    /// The number of positions, which in raw mode is more than that of the matches.
    pub fn listed(&self) -> usize {
        self.raw.as_ref().map_or(self.count, |raw| raw.is_match.len())
    }

    pub fn get(&self, position: usize) -> Option<u32> {
        self.raw.as_ref().map_or_else(|| self.match_at(position), |raw| raw.convert(position).map(|index| index as u32))
    }

    /// Whether a listed line matches.
    pub fn is_match(&self, index: u32) -> bool {
        self.raw.as_ref().is_none_or(|raw| raw.is_match.get(index as usize) == Some(&true))
    }

    pub fn best_position(&self) -> Option<usize> {
        let best = self.match_at(0)?;
        self.raw.as_ref().map_or(Some(0), |raw| raw.convert(best as usize))
    }

    /// The match that comes at `position` when only matches are listed.
    pub fn match_at(&self, position: usize) -> Option<u32> {
        match &self.order {
            ResultOrder::Ranked(best) => best.get(position).copied(),
            ResultOrder::Sorted(sorted) => (position < sorted.len()).then(|| sorted.index_at(position)),
        }
    }
}
