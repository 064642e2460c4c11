//! The most that [`crate::search::planner`] can allow each term, whatever lines are still to come.
//!
//! More lines only add matches, so what the lines so far have shown stays true.

use crate::search::query::{self as fuzzy, Clause, Reach, Term, TermKind};
use crate::search::run::planner::{
    self, Probe, VERY_FEW_MATCHES, WIDENINGS, alone, limit, may_go_by_ear, may_ignore_case, widened,
};
use crate::search::{Ambiguity, Options, Plan, SearchError};

/// A line matters only if it has one of the `doubtful` terms, or matches all the `clauses`.
pub struct Ceiling {
    /// Those whose reach still depends on the lines that have them alone.
    pub doubtful: Vec<Term>,
    /// Empty if each line that matches them has a doubtful term anyway.
    pub clauses: Vec<Clause>,
    pub is_final: bool,
}

/// For a query in the default mode, from searches with at most `tried_edits`. None if no line can be ruled out.
pub fn ceiling(
    query: &str,
    options: &Options,
    tried_edits: usize,
    probe: &mut impl Probe,
) -> Result<Option<Ceiling>, SearchError> {
    let mut ceiling = Ceiling { doubtful: Vec::new(), clauses: Vec::new(), is_final: true };
    let mut is_covered = false;
    if options.ambiguity == Ambiguity::Auto {
        let clauses = fuzzy::parse(query, options);
        let widening = last_widening(&clauses, tried_edits, probe)?;
        for clause in &clauses {
            let (mut widest, doubtful_before) = (Clause::new(), ceiling.doubtful.len());
            for term in clause {
                let own = own_ceiling(term, options, tried_edits, probe)?;
                let term = term.reaching(own.unwrap_or_default().with(widened(term, &clauses, widening)));
                ceiling.is_final &= term.reach == Reach::default();
                ceiling.doubtful.extend(own.map(|_| term.clone()));
                widest.push(term);
            }
            is_covered |= ceiling.doubtful.len() - doubtful_before == clause.len();
            ceiling.clauses.push(widest);
        }
    } else if let Plan::Terms(fixed) = planner::plan(query, options, probe)? {
        ceiling.clauses = fixed;
    }
    ceiling.clauses.retain(|clause| clause.iter().all(|term| !term.negated && term.is_scannable()));
    if is_covered {
        ceiling.clauses.clear();
    }
    Ok((is_covered || !ceiling.clauses.is_empty()).then_some(ceiling))
}

/// The search widens no further than the first step at which the whole query finds a line.
fn last_widening(clauses: &[Clause], tried_edits: usize, probe: &mut impl Probe) -> Result<(usize, bool), SearchError> {
    let [earlier @ .., last] = WIDENINGS;
    for step in [(0, false)].into_iter().chain(earlier).filter(|&(edits, _)| edits <= tried_edits) {
        let widen = |clause: &Clause| clause.iter().map(|term| term.reaching(widened(term, clauses, step))).collect();
        if probe.count(&Plan::Terms(clauses.iter().map(widen).collect()), 1)? > 0 {
            return Ok(step);
        }
    }
    Ok(last)
}

/// None for a term that is sure to be taken at its word.
fn own_ceiling(
    term: &Term,
    options: &Options,
    tried_edits: usize,
    probe: &mut impl Probe,
) -> Result<Option<Reach>, SearchError> {
    let limit = limit(term);
    let mut has = |kind, reach, enough| Ok(probe.count(&alone(term, kind, reach), enough)? >= enough);
    if limit == 0 {
        return Ok(None);
    }
    let occurs = has(TermKind::Exact, Reach::anywhere(0), 1)?;
    if occurs && has(TermKind::Unbroken, Reach::default(), 1)? {
        return Ok(None);
    }
    let by_ear = may_go_by_ear(term) && !(occurs && has(TermKind::WordStart, Reach::default(), 1)?);
    let widest = Reach { by_ear, any_case: !occurs && may_ignore_case(term, options), ..Reach::anywhere(limit) };
    for edits in 0..limit.min(tried_edits + 1) {
        // The search then stops at this many edits and adds one for whole words, or sooner and adds two.
        if has(TermKind::Exact, Reach::anywhere(edits), VERY_FEW_MATCHES)? {
            return Ok(Some(Reach { anywhere: Some(edits), whole_word: Some(edits + 1), ..widest }));
        }
    }
    Ok(Some(widest))
}
