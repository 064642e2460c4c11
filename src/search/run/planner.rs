//! Decides how many typos each part of a query is allowed.
//!
//! [`super::prefilter`] relies on a ceiling over these choices, which must follow any change to them.

use crate::LoosePattern;
use crate::search::query::options::{Ambiguity, Case, Mode, Options, auto_limit};
use crate::search::query::plan::{EditPattern, Expression, Plan};
use crate::search::query::{self as fuzzy, Clause, Reach, Term, TermKind};
use crate::search::run::searcher::SearchError;

/// In a list of many times this length, a typo turns up as part of some other word by chance.
const LINES_PER_CHANCE: usize = 10_000;
/// Inside words it does so this many times as often as at their starts: `thier` in `healthier`.
const INSIDE_WORDS: usize = 5;
/// The steps by which a query that finds nothing is widened: the edits, and whether a letter may be spare.
pub const WIDENINGS: [(usize, bool); 4] = [(1, false), (2, false), (3, false), (3, true)];
const SHORT_TERM: usize = 3;
/// A shorter term that lacks a letter is in order in too many lines.
const SPARE_LETTER_FROM: usize = 7;

/// With fewer near matches than this, the line that was meant may not be among them.
const FEW_MATCHES: usize = 200;
pub const VERY_FEW_MATCHES: usize = 8;

/// Asks questions of the list.
pub trait Probe {
    fn line_count(&self) -> usize;
    /// The number of lines that `plan` matches, which may be given as `enough` once it gets there.
    fn count(&mut self, plan: &Plan, enough: usize) -> Result<usize, SearchError>;
    /// Like `count`, for a plan that is the answer unless it finds nothing.
    fn finds_any(&mut self, plan: &Plan) -> Result<bool, SearchError>;
}

pub fn plan(query: &str, options: &Options, probe: &mut impl Probe) -> Result<Plan, SearchError> {
    Ok(match options.mode {
        _ if query.is_empty() => Plan::EVERYTHING,
        Mode::Fuzzy => terms_plan(fuzzy::parse(query, options), options, probe)?,
        Mode::Loose => Plan::Loose(LoosePattern::parse(&crate::text::composed_text(query.as_bytes()))),
        Mode::Regex => Plan::Regex(Expression::new(query, options.case).map_err(SearchError::BadQuery)?),
        _ => near_plan(query, options, probe)?,
    })
}

fn near_plan(query: &str, options: &Options, probe: &mut impl Probe) -> Result<Plan, SearchError> {
    let within = |edits| Plan::Near(Box::new(EditPattern::new(query, options, edits)));
    if let Ambiguity::Fixed(edits) = options.ambiguity {
        return Ok(within(edits));
    }
    for edits in 0..=auto_limit(EditPattern::new(query, options, 0).needle.len()) {
        if probe.finds_any(&within(edits))? {
            return Ok(within(edits));
        }
    }
    Ok(within(0))
}

fn terms_plan(clauses: Vec<Clause>, options: &Options, probe: &mut impl Probe) -> Result<Plan, SearchError> {
    let with = |reach: &dyn Fn(usize, &Term) -> Reach| {
        let mut number = 0..;
        let mut reaching = |term: &Term| term.reaching(reach(number.next().unwrap_or(0), term));
        Plan::Terms(clauses.iter().map(|clause| clause.iter().map(&mut reaching).collect()).collect())
    };
    if let Ambiguity::Fixed(edits) = options.ambiguity {
        return Ok(with(&|_, term| match edits.min(term.needle.len() - 1) {
            edits @ 1.. if term.plain => Reach::anywhere(edits),
            _ => Reach::default(),
        }));
    }

    let own: Vec<_> = clauses.iter().flatten().map(|term| own_reach(term, options, probe)).collect::<Result<_, _>>()?;
    let first = with(&|number, _| own[number].unwrap_or_default());
    // Each term occurs, but in no line together: widen them all, a step at a time.
    let steps = WIDENINGS.into_iter().map(|widening| {
        with(&|number, term| {
            let wider = widened(term, &clauses, widening);
            // A term that finds no line by itself gains nothing from edits.
            let useless = Reach { spare_letter: wider.spare_letter, ..Reach::default() };
            own[number].map_or(useless, |own| own.with(wider))
        })
    });
    for plan in std::iter::once(first.clone()).chain(steps) {
        if probe.finds_any(&plan)? {
            return Ok(plan);
        }
    }
    Ok(first)
}

/// What a step of [`WIDENINGS`] adds to the reach of `term`, which is among `clauses`.
pub fn widened(term: &Term, clauses: &[Clause], (edits, spare_letter): (usize, bool)) -> Reach {
    let len = term.needle.len();
    // Alone, a short term is one typo from too many words. `gti status` leaves little doubt.
    let has_company = clauses.iter().flatten().any(|other| !other.negated && other.needle.len() > SHORT_TERM);
    Reach {
        anywhere: Some(edits.min(limit(term))).filter(|&edits| edits > 0),
        whole_word: (term.plain && len == SHORT_TERM && has_company && edits > 0).then_some(1),
        spare_letter: spare_letter && term.plain && term.kind == TermKind::Fuzzy && len >= SPARE_LETTER_FROM,
        ..Reach::default()
    }
}

/// Whether capitals count in `term` only because it has some.
pub fn may_ignore_case(term: &Term, options: &Options) -> bool {
    options.case == Case::Smart && !term.needle.folding.case
}

pub fn may_go_by_ear(term: &Term) -> bool {
    limit(term) > 1 && term.needle.word().is_some()
}

/// The plan that looks for just the letters of `term`.
pub fn alone(term: &Term, kind: TermKind, reach: Reach) -> Plan {
    Plan::Terms(vec![vec![Term::new(kind, term.needle.clone(), term.swaps).reaching(reach)]])
}

/// The most edits that `auto` gives `term`.
pub fn limit(term: &Term) -> usize {
    if term.plain { auto_limit(term.needle.len()) } else { 0 }
}

/// The reach that `term` needs to find a line by itself; none if no reach within its limit does.
fn own_reach(term: &Term, options: &Options, probe: &mut impl Probe) -> Result<Option<Reach>, SearchError> {
    let limit = limit(term);
    let chance = probe.line_count() / LINES_PER_CHANCE;
    let mut count = |kind: TermKind, reach: Reach, enough: usize| probe.count(&alone(term, kind, reach), enough);
    if limit == 0 {
        return Ok(Some(Reach::default()));
    }
    // Every number is next to others, so one that occurs at all is no typo.
    let chance = if term.needle.letters.iter().any(|letter| letter.is_alphabetic()) { chance } else { 0 };
    // This finds the literals too, and leaves the passes that tell them apart only its few lines.
    let most = INSIDE_WORDS * chance;
    let run_together = count(TermKind::Exact, Reach::anywhere(0), most + FEW_MATCHES)?;
    let any_case = Reach { any_case: true, ..Reach::default() };
    if run_together == 0 && may_ignore_case(term, options) && count(TermKind::Exact, any_case, 1)? > 0 {
        return Ok(Some(any_case));
    }
    let mut occurs = |kind: TermKind, enough: usize| count(kind, Reach::default(), enough);
    let literals = if run_together > 0 { occurs(TermKind::Exact, most + 1)? } else { 0 };
    if literals > most || literals > 0 && occurs(TermKind::Unbroken, 1)? > 0 {
        return Ok(Some(Reach::default()));
    }
    let word_starts = if literals > 0 { occurs(TermKind::WordStart, chance + 1)? } else { 0 };
    if word_starts > chance {
        return Ok(Some(Reach::default()));
    }
    // A short list is read at a glance, and has no need of guesses as far out as a dictionary has.
    let is_long = chance > 0;
    let guesses = word_starts == 0;
    let by_ear = is_long && guesses && options.fields.is_plain() && may_go_by_ear(term);
    for edits in 0..=limit {
        if edits == 2 && limit > 2 {
            // One pass at the limit leaves the next ones, and the next keys, only its few lines.
            count(term.kind, Reach::anywhere(limit), usize::MAX)?;
        }
        let found = count(TermKind::Exact, Reach::anywhere(edits), FEW_MATCHES)?;
        if found >= FEW_MATCHES && literals == 0 {
            return Ok(Some(Reach { guesses, ..Reach::anywhere(edits) }));
        }
        if found > 0 {
            // A whole word further out is often likelier than a piece of some other word.
            let further = limit.min(edits + if is_long && found < VERY_FEW_MATCHES { 2 } else { 1 });
            let whole_word = Some(further).filter(|&further| further > edits);
            return Ok(Some(Reach { whole_word, by_ear, guesses, ..Reach::anywhere(edits) }));
        }
    }
    let last_resort = Reach { by_ear, guesses, ..Reach::default() };
    Ok((by_ear && count(TermKind::Exact, last_resort, 1)? > 0).then_some(last_resort))
}
