//! Matches and scores one line at a time, whatever it holds and whatever the mode.

use std::ops::Range;

use super::Score;
use super::position::{PathShape, PositionCosts};
use super::query::{Goal, QueryScorer, Site};
use super::scattered::{self, Scatter};
use super::term::Hints;
use crate::asearch::MatchedLetter;
use crate::cancel::Cancel;
use crate::search::matching::{LetterFilter, LineMatcher, Verdict};
use crate::search::query::{Cost, Options, Plan, Scope, Term, Terms, Variant};
use crate::simd::InstructionSet;
use crate::text::spelling::Speller;
use crate::text::{AsciiText, Text, UnicodeText, composed_text};

#[derive(Clone, Copy)]
pub struct LineOutcome {
    pub verdict: Verdict,
    /// Whether it matches with no typo.
    pub is_typo_free: bool,
    /// For a match that was to be scored, unless it is over the budget.
    pub score: Option<Score>,
}

impl LineOutcome {
    pub fn of_distance(verdict: Verdict, edits: usize) -> Self {
        Self { verdict, is_typo_free: edits == 0, score: Some(Score::of_edits(edits)) }
    }

    fn of_test(matches: bool) -> Self {
        Self::of_distance(if matches { Verdict::Match } else { Verdict::No }, 0)
    }
}

/// Runs `$body` with `$text` as the letters that `$term` is matched with, if there are any. Those of ASCII `$bytes` need
/// no copy.
macro_rules! with_text {
    ($text:ident = $bytes:expr, $number:expr, $term:expr, $reader:expr => $body:expr) => {
        if $bytes.is_ascii() && $term.variant.spelling().is_none() {
            let $text = &AsciiText { bytes: $bytes, fold_case: $term.needle.folding.case };
            Some($body)
        } else {
            $reader.read($bytes, ($number, $term)).map(|$text| $body)
        }
    };
}

/// A longer text is neither spelled nor put to the letter filter, both of which take memory for each letter.
const MAX_SPELLED_BYTES: usize = 16 << 10;

/// Folds or spells a text that is not ASCII, in memory that is reused.
struct LineReader<'a> {
    cancel: Cancel<'a>,
    text: UnicodeText,
    /// By the number of the term.
    spellers: Vec<Speller>,
}

impl LineReader<'_> {
    fn read(&mut self, bytes: &[u8], (number, term): (usize, &Term)) -> Option<&UnicodeText> {
        let Some(spelling) = term.variant.spelling() else {
            return Some(self.text.read_until(bytes, term.needle.folding, self.cancel));
        };
        let may_spell = bytes.len() <= MAX_SPELLED_BYTES && !bytes.is_ascii();
        self.spellers.resize_with(self.spellers.len().max(number + 1), Speller::default);
        (may_spell && self.spellers[number].spell(spelling, bytes, &term.needle.letters, &mut self.text))
            .then_some(&self.text)
    }
}

/// The letters of a line that one term has matched.
pub(super) struct TermMarks<'a> {
    pub term: &'a Term,
    /// The number of the searched part, by whose letters the marks are counted.
    pub part: usize,
    pub marks: Vec<MatchedLetter>,
}

/// Its memory is reused.
pub struct LineScorer<'a> {
    pub(super) plan: &'a Plan,
    /// A copy for each thread, so that they do not queue for its cache.
    regex: Option<regex::bytes::Regex>,
    cancel: Cancel<'a>,
    reader: LineReader<'a>,
    /// None on the plain path.
    filter: Option<LetterFilter<'a>>,
    matcher: LineMatcher,
    scorer: QueryScorer,
}

impl<'a> LineScorer<'a> {
    /// Without `instructions` it takes the plain path.
    pub fn new(plan: &'a Plan, options: &Options, instructions: Option<InstructionSet>, cancel: Cancel<'a>) -> Self {
        let no_terms = Terms { clauses: Vec::new(), max_typo_cost: None, scope: Scope::All };
        let terms = if let Plan::Terms(terms) = plan { terms } else { &no_terms };
        Self {
            plan,
            regex: if let Plan::Regex(expression) = plan { Some(expression.0.clone()) } else { None },
            cancel,
            reader: LineReader { cancel, text: UnicodeText::default(), spellers: Vec::new() },
            filter: match plan {
                Plan::Terms(terms) if instructions.is_some() => LetterFilter::new(terms),
                _ => None,
            },
            matcher: LineMatcher::new(instructions),
            scorer: QueryScorer::new(terms, PositionCosts::of(options.scheme)),
        }
    }

    /// Matches a line, in which each term must match one of `parts`. With a `budget`, scores it too.
    pub fn examine(&mut self, line: &[u8], parts: &[Range<usize>], budget: Option<Cost>) -> LineOutcome {
        let mut texts = parts.iter().map(|part| &line[part.clone()]);
        match self.plan {
            Plan::Terms(terms) if terms.max_typo_cost.is_some() && terms.scope != Scope::NonAscii => {
                // Most of these lines have no typo, and matching twice is cheaper than scoring them, unless it takes spelling.
                let (outcome, has_typos) = self.examine_terms(terms, line, parts, None);
                if has_typos && budget.is_some() { self.examine_terms(terms, line, parts, budget).0 } else { outcome }
            }
            Plan::Terms(terms) => self.examine_terms(terms, line, parts, budget).0,
            Plan::Near(near) => {
                let distances = texts.map(|text| self.matcher.distance(near, text));
                let nearest = distances.max_by_key(|&(verdict, edits)| (verdict, std::cmp::Reverse(edits)));
                let (verdict, edits) = nearest.unwrap_or((Verdict::No, 0));
                LineOutcome::of_distance(verdict, edits)
            }
            Plan::Loose(pattern) => {
                LineOutcome::of_test(texts.any(|text| pattern.matches(composed_text(text).as_bytes())))
            }
            Plan::Regex(_) => LineOutcome::of_test(
                texts.any(|text| self.regex.iter().any(|regex| regex.is_match(composed_text(text).as_bytes()))),
            ),
        }
    }

    /// Also returns whether the line is a match in which some term has a typo.
    fn examine_terms(
        &mut self,
        terms: &Terms,
        line: &[u8],
        parts: &[Range<usize>],
        mut budget: Option<Cost>,
    ) -> (LineOutcome, bool) {
        if self.cancel.is_set() {
            return (LineOutcome { verdict: Verdict::No, is_typo_free: false, score: None }, false);
        }
        let mut outcome = LineOutcome { verdict: Verdict::Match, is_typo_free: true, score: None };
        let mut has_typos = false;
        let mut numbers = 0..;
        let filter = self.filter.as_mut().filter(|_| line.len() <= MAX_SPELLED_BYTES && !line.is_ascii());
        let admitted = filter.map(|filter| filter.admit(line, parts));
        if admitted == Some(0) && terms.clauses.first().is_some_and(|clause| clause.iter().all(|term| !term.negated)) {
            return (LineOutcome { verdict: Verdict::No, ..outcome }, false);
        }
        self.scorer.start(budget.unwrap_or(0));
        for clause in &terms.clauses {
            let mut best = Verdict::No;
            let mut is_typo_free = false;
            let mut is_satisfied = false;
            for (term, number) in clause.iter().zip(&mut numbers) {
                if admitted.is_some_and(|admitted| admitted >> number & 1 == 0) {
                    is_satisfied |= term.negated;
                    continue;
                }
                // The spellings depend on the term, so a longer one may match where this one is not even near.
                let mut verdict = if term.variant.spelling().is_some() { Verdict::Candidate } else { Verdict::No };
                for (at, part) in parts.iter().enumerate() {
                    let site = (budget.is_some() && !term.negated).then_some(Site {
                        term: number,
                        part: at,
                        offset: part.start,
                    });
                    let bytes = &line[part.clone()];
                    let found = with_text!(text = bytes, number, term, self.reader => find(&mut self.matcher, &mut self.scorer, term, text, site, self.cancel));
                    let Some(found) = found else { continue };
                    verdict = verdict.max(found);
                    let is_as_typed = term.variant == Variant::AsTyped;
                    is_typo_free |= !term.negated && is_as_typed && self.matcher.found.is_typo_free();
                    has_typos |= self.matcher.found.has_typos() || !is_as_typed && found == Verdict::Match;
                }
                if term.negated {
                    is_satisfied |= verdict != Verdict::Match;
                } else {
                    best = best.max(verdict);
                }
            }
            if is_satisfied {
                self.scorer.skip_clause();
                continue;
            }
            outcome.verdict = outcome.verdict.min(best);
            outcome.is_typo_free &= is_typo_free;
            if outcome.verdict == Verdict::No {
                break;
            }
            budget = budget.filter(|_| self.scorer.end_clause());
        }
        let is_match = outcome.verdict == Verdict::Match;
        outcome.score = budget.filter(|_| is_match).and_then(|_| self.scorer.finish());
        (outcome, is_match && has_typos)
    }

    /// The letters of the match that a pass scores, from the last term to the first.
    pub(super) fn marks<'t>(&mut self, terms: &'t Terms, line: &[u8], parts: &[Range<usize>]) -> Vec<TermMarks<'t>> {
        if self.examine_terms(terms, line, parts, Some(Cost::MAX)).0.score.is_none() {
            return Vec::new();
        }
        let all: Vec<&Term> = terms.all().collect();
        let chosen = self.scorer.chosen();
        // A placement can only be marked in the whole text.
        self.reader.cancel = Cancel::never();
        let mark = |(site, placement): (Site, _)| {
            let term = all[site.term];
            let bytes = &line[parts[site.part].clone()];
            let mut marks = with_text!(text = bytes, site.term, term, self.reader => self.scorer.mark(site, term, text, placement))?;
            if !bytes.is_ascii() {
                marks = in_line(marks, &self.reader.text);
            }
            Some(TermMarks { term, part: site.part, marks })
        };
        let marks = chosen.into_iter().filter_map(mark).collect();
        self.reader.cancel = self.cancel;
        marks
    }

    /// Makes [`Self::marks`] show the match by which this line is listed: its typo-free one, or one with typos.
    pub(super) fn choose_listed_match(&mut self, terms: &Terms, line: &[u8], parts: &[Range<usize>]) {
        if terms.max_typo_cost.is_some() {
            let with_typos = self.examine_terms(terms, line, parts, terms.max_typo_cost).0.score;
            self.scorer.goal = Goal::TypoFree;
            let typo_free = self.examine_terms(terms, line, parts, Some(Cost::MAX)).0.score;
            if with_typos.is_some_and(|with_typos| typo_free.is_none_or(|typo_free| with_typos.cost < typo_free.cost)) {
                self.scorer.goal = Goal::WithTypos;
            }
        }
    }
}

/// Moves `marks` from the letters of `text` to those of the line that they stand for. One typo marks a whole letter.
fn in_line(marks: Vec<MatchedLetter>, text: &UnicodeText) -> Vec<MatchedLetter> {
    let moved = |mark: MatchedLetter| text.source(mark.at).map(move |at| MatchedLetter { at, ..mark });
    let mut marks: Vec<MatchedLetter> = marks.into_iter().flat_map(moved).collect();
    marks.sort_unstable_by_key(|mark| (mark.at, !mark.typo));
    marks.dedup_by_key(|mark| mark.at);
    marks
}

/// Matches one term in one text, and gives the match to `scorer` if there is a `site` for it.
fn find(
    matcher: &mut LineMatcher,
    scorer: &mut QueryScorer,
    term: &Term,
    text: &impl Text,
    site: Option<Site>,
    cancel: Cancel,
) -> Verdict {
    let (verdict, layout) = matcher.find(term, text, site.is_some(), cancel);
    if cancel.is_set() {
        return Verdict::No;
    }
    if let (Verdict::Match, Some(site)) = (verdict, site) {
        let shape = PathShape::of(text);
        let hints = layout.map_or_else(Hints::default, |layout| {
            let is_rough = scattered::may_be_rough(&term.needle) && !layout.by_neighbouring_words;
            let scatter = || Scatter::new(&term.needle, text, shape, layout.by_words, is_rough);
            Hints {
                abbreviation_floor: if layout.abbreviated { 0 } else { Cost::MAX },
                scatter: matcher.found.literal.is_empty().then(scatter),
            }
        });
        scorer.add(site, term, text, shape, (&matcher.found, hints));
    }
    verdict
}
