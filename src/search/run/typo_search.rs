//! Finds the matches that need typos, and merges them with those that do not.

use std::sync::Arc;

use super::collector::TypoHit;
use super::pass::PassResult;
use super::searcher::SearchError;
use crate::search::query::{Clause, Cost, Options, Plan, Scope, Terms};
use crate::search::scoring::listing;
use crate::search::scoring::rank::{self, Hit};

/// The matches with typos that are listed.
pub struct TypoMatches {
    pub max_cost: Cost,
    /// For each scope. Also some over that cost.
    found: Vec<Arc<Vec<TypoHit>>>,
}

/// The typo-free matches and those with typos, in one order.
pub struct Merged {
    pub count: usize,
    pub hits: Vec<Hit>,
    /// Those of the best line, or else of the best line that is listed only thanks to typos.
    pub typos: usize,
}

/// Finds every match with typos that is listed, given that none may cost more than `max_cost`.
///
/// With fewer `steps` than [`listing::STEPS`] it may miss some, but the limit that it returns still holds.
/// The best of them lowers that limit. So a narrow pass comes first, and a wider one only if the limit is still beyond it.
pub fn find(
    clauses: &[Clause],
    options: &Options,
    max_cost: Cost,
    (steps, scopes): (&[Cost], &[Scope]),
    mut pass: impl FnMut(Plan) -> Result<PassResult, SearchError>,
) -> Result<TypoMatches, SearchError> {
    let mut matches = TypoMatches { max_cost, found: vec![Arc::default(); scopes.len()] };
    // For each scope, the cost up to which its matches are known.
    let mut known = vec![None; scopes.len()];
    for &step in steps {
        for ((&scope, known), found) in scopes.iter().zip(&mut known).zip(&mut matches.found) {
            if Some(matches.max_cost) <= *known {
                continue;
            }
            let widest = listing::widen(clauses, options, matches.max_cost, scope);
            let widened =
                if step < matches.max_cost { listing::widen(clauses, options, step, scope) } else { widest.clone() };
            *known = Some(if widened == widest { matches.max_cost } else { step });
            if widened != clauses {
                let result = pass(Plan::Terms(Terms { clauses: widened, max_typo_cost: *known, scope }))?;
                matches.max_cost = matches.max_cost.min(listing::max_typo_cost(Cost::MAX, result.best_cost));
                *found = result.typo_hits;
            }
        }
    }
    Ok(matches)
}

impl TypoMatches {
    pub fn listed(&self) -> impl Iterator<Item = &TypoHit> {
        self.found.iter().flat_map(|found| found.iter()).filter(|found| Cost::from(found.cost) <= self.max_cost)
    }

    /// All that can be among the best `limit`, however far `max_cost` may yet fall.
    pub fn best_at_each_cost(&self, limit: usize) -> Vec<Hit> {
        let mut listed: Vec<&TypoHit> = self.listed().collect();
        listed.sort_unstable_by_key(|found| (found.cost, found.is_ranked_reading, found.hit.key()));
        let by_cost =
            listed.chunk_by(|left, right| (left.cost, left.is_ranked_reading) == (right.cost, right.is_ranked_reading));
        by_cost.flat_map(|equals| equals.iter().take(limit).map(|found| found.hit)).collect()
    }

    /// Keeps the best `limit`. A line that matches both ways stands where the better match puts it.
    pub fn merge(&self, typo_free: PassResult, reading_penalty: Cost, limit: usize, tac: bool) -> Merged {
        let hit = |found: &TypoHit| found.hit.costlier(if found.is_ranked_reading { reading_penalty } else { 0 });
        let PassResult { count, mut hits, seen, .. } = typo_free;
        let Some(best) = self.listed().min_by_key(|found| hit(found).key()) else {
            return Merged { count, hits, typos: 0 };
        };
        let only_with_typos = || self.listed().filter(|found| !found.is_typo_free);
        let leads = hits.first().is_none_or(|first| hit(best).key() < first.key());
        let reported = if leads { Some(best) } else { only_with_typos().min_by_key(|found| hit(found).key()) };

        let mut with_typos: Vec<Hit> = self.listed().map(hit).collect();
        if limit < with_typos.len() {
            with_typos.select_nth_unstable_by_key(limit, Hit::key);
            with_typos.truncate(limit);
        }
        rank::sort(&mut with_typos);
        // A stable sort merges two sorted runs in one sweep.
        hits.append(&mut with_typos);
        hits.sort_by_key(Hit::key);
        let mut is_listed = vec![0_u64; seen.div_ceil(64)];
        hits.retain(|hit| {
            let index = hit.index(tac) as usize;
            let is_new = is_listed[index / 64] >> (index % 64) & 1 == 0;
            is_listed[index / 64] |= 1 << (index % 64);
            is_new
        });
        hits.truncate(limit);
        Merged { count: count + only_with_typos().count(), hits, typos: reported.map_or(0, |found| found.typos.into()) }
    }
}
