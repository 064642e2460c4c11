//! The most that [`crate::search::leniency`] can allow each term, whatever lines are still to come.
//!
//! More lines only add matches, so what the lines so far have shown stays true.

use crate::asearch::MAX_SCAN_EDITS;
use crate::search::fuzzy::{self, Clause, Kind, Reach, Term};
use crate::search::leniency::{self, Probe, VERY_FEW_MATCHES, alone, limit, may_go_by_ear, may_spare_a_letter};
use crate::search::{Ambiguity, Options, Plan, SearchError};

/// A line matters only if it has one of the `doubtful` terms, or matches all the `clauses`.
pub struct Ceiling {
    /// Those whose reach still depends on the lines that have them alone.
    pub doubtful: Vec<Term>,
    /// Empty if each line that matches them has a doubtful term anyway.
    pub clauses: Vec<Clause>,
    pub is_final: bool,
}

/// For a query in the default mode. None if no line can be ruled out.
pub fn ceiling(query: &str, options: &Options, probe: &mut impl Probe) -> Result<Option<Ceiling>, SearchError> {
    let (mut doubtful, mut is_final) = (Vec::new(), true);
    let mut clauses = fuzzy::parse(query, options);
    let mut is_covered = false;
    if options.ambiguity == Ambiguity::Auto {
        let widening = widening(&clauses, probe)?;
        for clause in &mut clauses {
            let doubtful_before = doubtful.len();
            for term in clause.iter_mut() {
                let own = own_ceiling(term, probe)?;
                let widened = widened(term, widening);
                let anywhere = widened.anywhere.max(own.and_then(|own| own.anywhere));
                *term =
                    term.reaching(Reach { anywhere, spare_letter: widened.spare_letter, ..own.unwrap_or_default() });
                is_final &= term.reach == Reach::default();
                doubtful.extend(own.map(|_| term.clone()));
            }
            is_covered |= doubtful.len() - doubtful_before == clause.len();
        }
    } else if let Plan::Terms(fixed) = leniency::plan(query, options, probe)? {
        clauses = fixed;
    }
    clauses.retain(|clause| clause.iter().all(|term| !term.negated && term.is_scannable()));
    if clauses.is_empty() {
        return Ok(None);
    }
    Ok(Some(Ceiling { doubtful, clauses: if is_covered { Vec::new() } else { clauses }, is_final }))
}

/// The first step of widening at which the whole query finds a line. None goes beyond the last.
fn widening(clauses: &[Clause], probe: &mut impl Probe) -> Result<Option<usize>, SearchError> {
    for edits in 0..=MAX_SCAN_EDITS {
        let widen = |clause: &Clause| clause.iter().map(|term| term.reaching(widened(term, Some(edits)))).collect();
        if probe.count(&Plan::Terms(clauses.iter().map(widen).collect()), 1)? > 0 {
            return Ok(Some(edits));
        }
    }
    Ok(None)
}

fn widened(term: &Term, widening: Option<usize>) -> Reach {
    let anywhere = Some(limit(term).min(widening.unwrap_or(usize::MAX))).filter(|&edits| edits > 0);
    Reach { anywhere, spare_letter: widening.is_none() && may_spare_a_letter(term), ..Reach::default() }
}

/// None for a term that is sure to be taken at its word.
fn own_ceiling(term: &Term, probe: &mut impl Probe) -> Result<Option<Reach>, SearchError> {
    let limit = limit(term);
    let mut has = |kind, reach, enough| Ok(probe.count(&alone(term, kind, reach), enough)? >= enough);
    if limit == 0 {
        return Ok(None);
    }
    let occurs = has(Kind::Exact, Reach::anywhere(0), 1)?;
    if occurs && has(Kind::Unbroken, Reach::default(), 1)? {
        return Ok(None);
    }
    let by_ear = may_go_by_ear(term) && !(occurs && has(Kind::WordStart, Reach::default(), 1)?);
    for edits in 0..limit {
        // The search then stops at this many edits and adds one for whole words, or sooner and adds two.
        if has(Kind::Exact, Reach::anywhere(edits), VERY_FEW_MATCHES)? {
            return Ok(Some(Reach { whole_word: Some(edits + 1), by_ear, ..Reach::anywhere(edits) }));
        }
    }
    Ok(Some(Reach { by_ear, ..Reach::anywhere(limit) }))
}
