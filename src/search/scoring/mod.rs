//! The third stage: how good is a match?
//!
//! Every way of matching has a cost on one scale, where 0 is a perfect match and a typical typo is about 20. That
//! scale decides the order of the lines, and which of the lines that need typos are listed at all ([`listing`]).
//!
//! | A line's cost is the sum of | Found in |
//! | --- | --- |
//! | Where each term starts and ends: a whole word, the file name | [`position`] |
//! | How its letters lie, unless side by side | [`abbreviation`], [`path`], [`scattered`] |
//! | Its typos | [`typos`], [`near`] |
//! | Where each term stands from the one before | [`query`] |
//!
//! [`term`] lists the ways in which a line has one term, and [`query`] picks the cheapest combination. [`BatchScorer`]
//! and [`LineScorer`] join those to the two matchers. [`rank`] turns costs into an order.

mod abbreviation;
mod batch;
mod batch_text;
mod bounds;
mod highlight;
mod line;
pub mod listing;
mod near;
pub mod outlines;
mod path;
mod position;
mod query;
pub mod rank;
mod scattered;
mod term;
mod typos;

pub use batch::BatchScorer;
pub use highlight::{Highlight, highlight, highlight_until, highlight_with, read_as};
pub use line::{LineOutcome, LineScorer};

use super::query::Cost;

/// In the modes that sort by distance, nothing else outweighs an edit.
const EDIT_COST: Cost = 32;

/// The most that a line rises for being a common word.
pub const MAX_BONUS: Cost = typos::COMMON_WORD_BONUSES[0];

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Score {
    pub cost: Cost,
    /// How far the line rises for being a common word. It changes the order, but not what is listed.
    pub bonus: Cost,
    pub typos: usize,
    /// Whether a term was taken for a word of another script.
    pub has_reading: bool,
}

impl Score {
    pub fn of_edits(edits: usize) -> Self {
        Self { cost: edits as Cost * EDIT_COST, typos: edits, ..Self::default() }
    }
}
