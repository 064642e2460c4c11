//! What the next key is likely to ask of the list, which can be found while a person reaches for it.

use crate::search::query::options::{Ambiguity, Options, auto_limit};
use crate::search::query::plan::Plan;
use crate::search::query::{Reach, TermKind};
use crate::search::run::planner::alone;

/// Plans whose result narrow the passes for one more letter after the query of `plan`, the likeliest first.
pub fn next_questions(plan: &Plan, options: &Options) -> Vec<Plan> {
    let Plan::Terms(clauses) = plan else { return Vec::new() };
    let Some(term) = clauses.iter().flatten().last().filter(|term| term.plain) else { return Vec::new() };
    let (len, limit) = (term.needle.len(), auto_limit(term.needle.len() + 1));
    if options.ambiguity != Ambiguity::Auto || limit == 0 {
        return Vec::new();
    }
    // With nearly half its letters wrong, a term rules out too few lines.
    let edits = Some(limit.min(term.reach.edits() + 1)).filter(|edits| 2 * edits < len - 1);
    let with_typo = edits.map(|edits| alone(term, term.kind, Reach::anywhere(edits)));
    [alone(term, TermKind::Exact, Reach::anywhere(0))].into_iter().chain(with_typo).collect()
}
