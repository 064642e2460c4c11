//! Matches a batch of short ASCII lines, bounds their costs, and scores those that are asked for.

use super::batch_text::BatchText;
use super::bounds::{LowerBounds, MatchClasses, PATH_BYTES, lower_for_typos};
use super::position::{PathShape, PositionCosts};
use super::query::{Goal, QueryScorer, Site};
use super::scattered::{self, Scatter};
use super::term::Hints;
use super::{EDIT_COST, MAX_BONUS, Score, typos};
use crate::asearch::{Batch, LaneScan, MAX_WORDS, NeedleByte, Plane, SLOTS, after_last, first_position};
use crate::search::matching::TermMatch;
use crate::search::matching::batch::{BatchMatcher, BatchVerdicts, LineBuffer, TermScan};
use crate::search::query::{Cost, Options, Plan, Term, Terms, Variant};
use crate::simd::{CHUNK, Vector};
use crate::text::AsciiText;

/// What is known of a batch before any line is scored. A `u32` has one bit for each slot.
#[derive(Clone, Copy, Default)]
pub struct BatchOutcome {
    pub verdicts: BatchVerdicts,
    /// The matches whose cost, less any bonus, may be within the budget.
    pub affordable: u32,
}

/// Its memory is reused.
pub struct BatchScorer<'a> {
    plan: &'a Plan,
    costs: &'static PositionCosts,
    matcher: BatchMatcher,
    scorer: Option<QueryScorer>,
    path_bytes: Box<[Plane; PATH_BYTES.len() * MAX_WORDS]>,
    breaks: Box<[Plane; MAX_WORDS]>,
    /// One for each term.
    classes: Vec<MatchClasses>,
    bounds: LowerBounds,
    /// The lines that may get a bonus.
    single_words: u32,
    max_cost: Cost,
    found: TermMatch,
}

impl<'a> BatchScorer<'a> {
    /// None for a plan that batches cannot serve.
    pub fn new(plan: &'a Plan, options: &Options) -> Option<Self> {
        let matcher = BatchMatcher::new(plan)?;
        let costs = PositionCosts::of(options.scheme);
        Some(Self {
            plan,
            costs,
            scorer: if let Plan::Terms(terms) = plan { Some(QueryScorer::new(terms, costs)) } else { None },
            path_bytes: Box::default(),
            breaks: Box::default(),
            classes: matcher.terms.iter().map(|_| MatchClasses::default()).collect(),
            matcher,
            bounds: LowerBounds::ZERO,
            single_words: 0,
            max_cost: Cost::MAX,
            found: TermMatch::default(),
        })
    }

    /// Matches the lines of `buffer`. With a `budget`, the affordable ones can then be scored.
    #[inline(always)]
    pub fn examine<V: Vector>(&mut self, vector: V, buffer: &LineBuffer, budget: Option<Cost>) -> BatchOutcome {
        match buffer.width {
            1 => vector.out_of_line(
                #[inline(always)]
                || self.examine_batch(buffer.batch::<V, 1>(vector), budget),
            ),
            2 => vector.out_of_line(
                #[inline(always)]
                || self.examine_batch(buffer.batch::<V, 2>(vector), budget),
            ),
            _ => vector.out_of_line(
                #[inline(always)]
                || self.examine_batch(buffer.batch::<V, MAX_WORDS>(vector), budget),
            ),
        }
    }

    #[inline(always)]
    fn examine_batch<V: Vector, const N: usize>(&mut self, batch: Batch<V, N>, budget: Option<Cost>) -> BatchOutcome {
        match self.plan {
            Plan::Terms(terms) => {
                let verdicts = self.matcher.match_terms(batch, terms, budget.is_some());
                let mut wanted = verdicts.matches;
                if terms.max_typo_cost.is_some() {
                    wanted &=
                        terms.all().zip(&self.matcher.terms).fold(0, |all, (term, scan)| all | with_typos(term, scan));
                }
                let affordable = match budget.filter(|_| wanted != 0) {
                    Some(budget) => batch.vector.out_of_line(
                        #[inline(always)]
                        || wanted & self.bound(batch, terms, budget),
                    ),
                    None => 0,
                };
                BatchOutcome { verdicts, affordable }
            }
            Plan::Near(near) => {
                let within = self.matcher.match_substring(batch, near);
                self.bounds = LowerBounds::UNREACHED;
                for (&slots, edits) in within.iter().zip(0..) {
                    self.bounds.lower(slots, edits * EDIT_COST);
                }
                let matches = within[near.edits] & batch.filled();
                let verdicts = BatchVerdicts { matches, typo_free: within[0], candidates: matches };
                BatchOutcome { verdicts, affordable: budget.map_or(0, |budget| matches & self.bounds.within(budget)) }
            }
            Plan::Loose(_) | Plan::Regex(_) => BatchOutcome::default(),
        }
    }

    /// Finds the lower bounds, and returns the slots whose bound is within `budget`.
    #[inline(always)]
    fn bound<V: Vector, const N: usize>(&mut self, batch: Batch<V, N>, terms: &Terms, budget: Cost) -> u32 {
        let Some(scorer) = &self.scorer else { return 0 };
        batch.find(&PATH_BYTES.map(NeedleByte::exact), &mut self.path_bytes[..]);
        let bytes = (&*self.matcher.bytes, &self.path_bytes[..]);
        self.single_words = 0;
        for number in 0..batch.scan_count() {
            let scan = LaneScan::<V, N>::new(batch.vector, number, &bytes.0.extent, &[]);
            let words = scan.words(&bytes.0.classes);
            scan.store(words.breaks, &mut self.breaks[..]);
            if scorer.has_bonus && scorer.goal != Goal::WithTypos {
                self.single_words |= scan.slots(scan.bytes) & !scan.slots(words.separators);
            }
        }
        self.max_cost = budget.saturating_add(if self.single_words & batch.filled() == 0 { 0 } else { MAX_BONUS });
        let has_limit = self.max_cost < Cost::MAX;

        // The bounds of the clauses so far: with or without typos, and with at least one.
        let mut any = LowerBounds::ZERO;
        let mut with_typos = LowerBounds::UNREACHED;
        let mut scans = self.matcher.terms.iter().zip(&mut self.classes);
        for clause in &terms.clauses {
            let mut typo_free = LowerBounds::UNREACHED;
            let mut typos = LowerBounds::UNREACHED;
            for (term, (found, classes)) in clause.iter().zip(&mut scans) {
                let is_variant = term.variant != Variant::AsTyped;
                if term.negated {
                    typo_free.lower(!found.matches, 0);
                } else if is_variant || scorer.wants_typo_free() {
                    *classes = batch.vector.out_of_line(
                        #[inline(always)]
                        || MatchClasses::new(batch, bytes, (term, found), self.costs, self.max_cost),
                    );
                    if has_limit {
                        let bounds = if is_variant { &mut typos } else { &mut typo_free };
                        classes.lower(bounds, term, found, self.costs, typos::variant_floor(term.variant));
                    }
                }
                if !term.negated && has_limit && found.with_typos() != 0 {
                    lower_for_typos(&mut typos, batch, bytes, (term, found), self.costs);
                }
            }
            let either = typo_free.combine(typos, Cost::min);
            let typo_here = any.combine(typos, Cost::wrapping_add);
            with_typos = with_typos.combine(either, Cost::wrapping_add).combine(typo_here, Cost::min);
            any = any.combine(either, Cost::wrapping_add);
        }
        self.bounds = match scorer.goal {
            _ if !has_limit => LowerBounds::ZERO,
            Goal::WithTypos => with_typos,
            Goal::Any | Goal::TypoFree => any,
        };
        self.bounds.within(budget) | self.bounds.within(self.max_cost) & self.single_words
    }

    /// No affordable line scores better than this.
    #[inline(always)]
    pub fn best_possible(&self, slot: usize) -> Score {
        Score {
            cost: self.bounds.0[slot],
            bonus: if self.single_words >> slot & 1 == 1 { MAX_BONUS } else { 0 },
            ..Score::default()
        }
    }

    /// Scores an affordable line of the buffer that was examined last. None if it is over the budget after all.
    #[inline(always)]
    pub fn score(&mut self, buffer: &LineBuffer, slot: usize) -> Option<Score> {
        let (Plan::Terms(terms), Some(scorer)) = (self.plan, &mut self.scorer) else {
            return Some(Score::of_edits((self.bounds.0[slot] / EDIT_COST) as usize));
        };
        let bytes = buffer.line(slot);
        let width = buffer.width;
        if self.max_cost < Cost::MAX && scorer.goal == Goal::Any && terms.clauses.len() == self.classes.len() {
            let scans = terms.all().zip(self.matcher.terms.iter().zip(&self.classes));
            let floors =
                scans.map(|(term, (scan, classes))| scatter_floor(term, scan, classes, self.costs, (slot, width)));
            if floors.sum::<Cost>() > self.max_cost {
                return None;
            }
        }
        let set = |byte: u8| {
            &self.path_bytes[width * PATH_BYTES.iter().position(|&other| other == byte).unwrap_or(0)..][..width]
        };
        let first_slash = Some(first_position(set(b'/'), slot)).filter(|&at| at < bytes.len()).unwrap_or(0);
        let shape = PathShape::find(
            bytes.len(),
            first_slash,
            #[inline(always)]
            |byte, end| after_last(set(byte), slot, end),
        );

        let breaks = &std::array::from_fn(|word| self.breaks[word][slot % SLOTS]);
        scorer.start(self.max_cost);
        let is_one_term = self.classes.len() == 1;
        let mut scans = self.matcher.terms.iter().zip(&self.classes).enumerate();
        for clause in &terms.clauses {
            let mut is_satisfied = false;
            for (term, (number, (scan, classes))) in clause.iter().zip(&mut scans) {
                let has_term = scan.matches >> slot & 1 == 1;
                is_satisfied |= term.negated && !has_term;
                if term.negated || !has_term {
                    continue;
                }
                scan.describe(slot, width, &mut self.found);
                let text = BatchText { ascii: AsciiText { bytes, fold_case: term.needle.folding.case }, breaks };
                let mut hints =
                    Hints { abbreviation_floor: classes.abbreviation_floor(slot, term, self.costs), scatter: None };
                if is_one_term && let Some(score) = scorer.score_literal(term, &text, shape, &self.found, hints) {
                    return Some(score);
                }
                if self.found.in_order && self.found.literal.is_empty() && scorer.wants_typo_free() {
                    hints.scatter = Some(scatter(term, scan, classes, slot, width));
                }
                scorer.add(Site { term: number, part: 0, offset: 0 }, term, &text, shape, (&self.found, hints));
            }
            if is_satisfied {
                scorer.skip_clause();
            } else if !scorer.end_clause() {
                return None;
            }
        }
        scorer.finish()
    }
}

/// The slots that have `term` in a way that is listed like a typo.
#[inline(always)]
fn with_typos(term: &Term, scan: &TermScan) -> u32 {
    if term.variant == Variant::AsTyped { scan.with_typos() } else { scan.matches }
}

/// The least that `term` costs if `slot` has only its scattered letters, and else 0. It is far quicker than a score.
#[inline(always)]
fn scatter_floor(
    term: &Term,
    scan: &TermScan,
    classes: &MatchClasses,
    costs: &PositionCosts,
    (slot, width): (usize, usize),
) -> Cost {
    let is_scattered = (classes.only_scattered() & !scan.with_typos()) >> slot & 1 == 1;
    if !is_scattered || term.negated || term.needle.is_path {
        return 0;
    }
    let scatter = scatter(term, scan, classes, slot, width);
    let shortfall = scatter.rough.unwrap_or_else(|| {
        let last_before = |letter: usize, end| after_last(&scan.letters[letter * width..][..width], slot, end);
        let len = term.needle.len();
        let mut shortest = scatter.extent.1 - scatter.extent.0;
        let mut end = last_before(len - 1, width * CHUNK);
        while end > scatter.extent.1 {
            shortest = shortest.min(end - (0..len).rfold(end, |at, letter| last_before(letter, at) - 1));
            end = last_before(len - 1, end - 1);
        }
        scattered::least_shortfall(shortest - len)
    });
    scatter.floor(term.last, costs) + shortfall
}

/// What [`Scatter::of`] would find, from the sets that are at hand.
#[inline(always)]
fn scatter(term: &Term, scan: &TermScan, classes: &MatchClasses, slot: usize, width: usize) -> Scatter {
    let has = |slots: u32| slots >> slot & 1 == 1;
    let is_rough = scattered::may_be_rough(&term.needle) && !has(classes.by_neighbouring_words);
    let end = first_position(&scan.in_order_ends[..width], slot);
    let last_before = |letter: usize, end| after_last(&scan.letters[letter * width..][..width], slot, end) - 1;
    let (shortfall, start) = scattered::rough_shortfall(term.needle.len(), end, last_before);
    let rough = is_rough.then_some(shortfall);
    Scatter {
        in_name: has(classes.scattered_in_name),
        follows_words: has(classes.by_words),
        rough,
        extent: (start, end),
    }
}
