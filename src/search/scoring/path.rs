//! Scores a term with slashes as names of folders, with any levels between them: `ps/app.h` for `ps/src/app.h`.

use std::ops::Range;

use super::position::LineContext;
use super::term::Span;
use crate::asearch::MatchedLetter;
use crate::search::query::{Cost, Needle};
use crate::text::Text;

/// The names side by side are the better match.
pub const BASE: Cost = 4;
const SKIPPED_LEVEL: Cost = 1;
/// A name that is only the start of its folder's: `dri/main.c` for `drivers/main.c`.
const PARTIAL_FOLDER: Cost = 12;
/// Longer lines are no paths.
const MAX_TEXT: usize = 4096;

/// The cheapest way to have matched the term's first few names.
#[derive(Clone, Default)]
struct PartialMatch {
    cost: Cost,
    /// Where each of them starts.
    starts: Vec<usize>,
}

/// Goes through the line one level at a time. Each name of the term must lie within one level.
pub fn score(
    needle: &Needle,
    context: &LineContext<impl Text>,
    marks: Option<&mut Vec<MatchedLetter>>,
) -> Option<Span> {
    let text = context.text;
    if text.len() > MAX_TEXT {
        return None;
    }
    let names: Vec<&[char]> = needle.letters.split(|&letter| letter == '/').filter(|name| !name.is_empty()).collect();
    let mut partial: Vec<Option<PartialMatch>> = vec![None; names.len() + 1];
    partial[0] = Some(PartialMatch { cost: BASE, starts: Vec::new() });
    let mut level_start = 0;
    while level_start <= text.len() {
        let level_end = text.next_slash(level_start).unwrap_or(text.len());
        // Downwards, so that no level is used twice.
        for (done, name) in names.iter().enumerate().rev() {
            let (shorter, longer) = partial.split_at_mut(done + 1);
            let Some(before) = &mut shorter[done] else { continue };
            if let Some((cost, start)) = find(name, level_start..level_end, done, names.len(), context)
                && longer[0].as_ref().is_none_or(|best| before.cost + cost < best.cost)
            {
                longer[0] =
                    Some(PartialMatch { cost: before.cost + cost, starts: [&before.starts[..], &[start]].concat() });
            }
            before.cost += if done > 0 { SKIPPED_LEVEL } else { 0 };
        }
        level_start = level_end + 1;
    }
    let PartialMatch { cost, starts } = partial.pop()??;
    let mut letters = starts.iter().zip(&names).flat_map(|(&start, name)| start..start + name.len());
    if let Some(marks) = marks {
        marks.extend(letters.clone().map(|at| MatchedLetter { at, typo: false }));
    }
    Some(Span { cost, start: starts[0], end: letters.next_back()? + 1 })
}

/// The cost and start of the best match in `level` for `name`, which is number `done` of `count`.
fn find(
    name: &[char],
    level: Range<usize>,
    done: usize,
    count: usize,
    context: &LineContext<impl Text>,
) -> Option<(Cost, usize)> {
    let is_at = |&start: &usize| name.iter().zip(start..).all(|(&letter, at)| context.text.letter(at) == letter);
    let cost = |start: usize| {
        let end = start + name.len();
        let start_cost = match start == level.start {
            true if done == 0 => context.distance_from_line_start(start),
            true => 0,
            false => context.start(start),
        };
        let folder_cost = if end == level.end { 0 } else { PARTIAL_FOLDER };
        (start_cost + if done + 1 == count { context.end(end) } else { folder_cost }, start)
    };
    (level.start..(level.end + 1).saturating_sub(name.len())).filter(is_at).map(cost).min()
}
