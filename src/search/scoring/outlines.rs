//! What a line must look like to be within a budget. The edge filter rules out the others unread.
//!
//! Only letters that are close together are cheap: below the cost of scattered letters, a match without typos is a
//! literal, a path or an abbreviation.

use super::position::PositionCosts;
use super::{abbreviation, path, scattered, typos};
use crate::asearch::NeedleByte;
use crate::search::matching::edges::{Ending, Endings, Outline};
use crate::search::query::{Cost, Scheme, Term, TermKind, Terms};

/// Up to this cost, a match leaves out only a few words.
pub const MAX_CLOSE: Cost = scattered::BASE - 1;
/// The highest budget that has outlines. Scattered letters that cost no more are also an abbreviation.
pub const MAX_OUTLINED: Cost = MAX_CLOSE + scattered::LEAST_SHORTFALL;

/// The most that a term's letters in order may cost in a line that is a candidate for `terms`.
pub fn candidate_budget(terms: &Terms) -> Cost {
    let for_typos = if terms.has_variants() { 0 } else { typos::LEAST };
    terms.candidate_cost().map_or(Cost::MAX, |cost| cost.saturating_sub(for_typos))
}

/// Each match of `term` in an ASCII line that needs no typo and is within `budget` has one of these. None if it may
/// lie in any way. `other_terms` must also be in the line, and share the budget.
pub fn typo_free(term: &Term, scheme: Scheme, budget: Cost, other_terms: usize) -> Option<Vec<Outline<'_>>> {
    let costs = PositionCosts::of(scheme);
    let needle = &term.needle;
    let has_gaps = term.kind == TermKind::Fuzzy && needle.len() > 1;
    if !needle.letters.iter().all(char::is_ascii) {
        return Some(Vec::new());
    }
    if budget > MAX_OUTLINED {
        return None;
    }
    let ending = |budget: Cost| match budget {
        _ if budget >= costs.unfinished_word => Ending::Anywhere,
        _ if budget >= costs.least_word_end() => Ending::Word,
        _ => Ending::Stem,
    };
    // In a line with folders, only the last term can end for nothing, and only in the file's name.
    let for_folder = costs.outside_name + costs.least_word_end() * (1 + other_terms as Cost);
    let endings = |budget: Cost| {
        let in_name = ending(budget);
        match budget.checked_sub(for_folder) {
            _ if !term.last => Endings::everywhere(in_name),
            Some(left) if left >= costs.unfinished_word => Endings::everywhere(in_name),
            left => Endings { in_name, in_folder: left.map(|_| Ending::Word) },
        }
    };
    let anywhere = Endings::everywhere(Ending::Anywhere);
    let letters = &needle.keys[..];
    let for_skips = budget.checked_sub(abbreviation::BASE).filter(|_| has_gaps);
    let mut outlines = vec![match for_skips.map(|budget| (budget / abbreviation::SKIPPED_WORD) as usize) {
        None => Outline::AtWord { letters, skipped_words: None, endings: endings(budget) },
        Some(_) if budget > MAX_CLOSE => {
            Outline::AtWord { letters, skipped_words: Some(usize::MAX), endings: anywhere }
        }
        skipped_words => Outline::AtWord {
            letters,
            skipped_words,
            endings: if budget - abbreviation::BASE >= for_folder {
                anywhere
            } else {
                Endings { in_name: Ending::Anywhere, ..endings(budget) }
            },
        },
    }];
    if let Some(budget) = budget.checked_sub(costs.start_inside_word) {
        outlines.push(Outline::Literal { letters, endings: endings(budget) });
    }
    // Also for a term that is no path yet, so that its candidates hold those of a longer one.
    if has_gaps && needle.letters.contains(&'/') && budget >= path::BASE {
        let names = letters.split(|&letter| letter == NeedleByte::exact(b'/'));
        let longest = names.max_by_key(|name| name.len()).filter(|name| !name.is_empty())?;
        outlines.push(Outline::Literal { letters: longest, endings: anywhere });
    }
    Some(outlines)
}
