//! Makes a query out of the lines that match.
//!
//! In the prefix mode that is the start that all matches share, as in a shell. In the loose mode it is a
//! pattern for lines like the current one.

use crate::LoosePattern;
use crate::app::picker::state::Picker;
use crate::search::{Mode, Plan, Projector};
use crate::text::{Folding, composed_text};

impl Picker<'_> {
    /// The part of the line at `position` that a query is compared with.
    pub(super) fn searched_text(&self, position: usize) -> Option<String> {
        let index = self.list.get(position)?;
        let mut projector = Projector::of(&self.options.fields, &self.list.results.lines);
        let line = self.list.results.lines.to_vec(index);
        let (text, parts) = projector.searched(&line, index);
        Some(composed_text(&text[parts.first()?.clone()]).into_owned())
    }

    /// The current line as the list shows it.
    pub(super) fn shown_text(&self) -> Option<String> {
        let index = self.list.current()?;
        let line = self.list.results.lines.to_vec(index);
        Some(
            composed_text(Projector::of(&self.options.fields, &self.list.results.lines).shown(&line, index).0)
                .into_owned(),
        )
    }

    pub(super) fn completion(&self) -> Result<Option<String>, &'static str> {
        let current = self.searched_text(self.list.cursor);
        match self.options.mode {
            _ if self.is_browsing => Ok(current),
            Mode::Loose => Ok(current.map(|text| LoosePattern::from_text(&text).to_string())),
            Mode::Prefix => Ok(current.and_then(|text| self.common_start(&text))),
            _ => Err("completing works in the prefix and loose modes"),
        }
    }

    /// The start of `text` that all matches share, if it adds to the query.
    fn common_start(&self, text: &str) -> Option<String> {
        let (folding, least) = match self.list.results.plan.as_ref() {
            Plan::Near(near) => (near.needle.folding, near.needle.len().saturating_sub(near.edits)),
            _ => (Folding::NONE, 0),
        };
        if self.list.count() == 1 {
            return Some(text.to_owned());
        }
        // One capital would make case count for every letter, and so would one accent.
        let mut shared: Vec<char> = text.chars().map(|letter| folding.apply(letter)).collect();
        for other in (0..self.list.count()).filter_map(|position| self.searched_text(position)) {
            let agreeing = other.chars().zip(&shared).take_while(|&(letter, &own)| folding.apply(letter) == own);
            shared.truncate(agreeing.count());
            if shared.len() < least.max(1) {
                return None;
            }
        }
        Some(shared.into_iter().collect())
    }
}
