//! Scores a whole query: picks one placement for each clause, so that their costs and the links between them are least.
//!
//! In `git stash push` and `git push`, the query `git push` finds both its words whole. Only the link tells them apart.

use super::position::{LineContext, PathShape, PositionCosts};
use super::term::{Hints, Placement, TermScorer, Wanted, Way};
use super::{Score, abbreviation, typos};
use crate::asearch::MatchedLetter;
use crate::search::matching::TermMatch;
use crate::search::query::{Cost, Term, Terms, Variant};
use crate::text::{Class, Text};

/// A term comes after the one before it, but not in the next word.
const APART: Cost = 7;
/// It comes before it: `water salt` in `salt water`.
const REVERSED: Cost = 10;
/// They share letters: `IV IV` in `IV I`.
const OVERLAPPING: Cost = 20;
/// The cheapest so many placements of a clause are combined with those of the next.
const MAX_PLACEMENTS: usize = 16;

/// Which combinations of placements count.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Goal {
    Any,
    TypoFree,
    WithTypos,
}

/// Which term is looked for, and in which of the line's searched parts.
#[derive(Clone, Copy)]
pub struct Site {
    /// Counted over all clauses.
    pub term: usize,
    pub part: usize,
    /// Added to positions in the part, to order them among those of other parts.
    pub offset: usize,
}

/// The cheapest combination that ends with a placement.
#[derive(Clone, Copy)]
struct Chain {
    cost: Cost,
    typos: usize,
    has_reading: bool,
    /// The node before, and whether the chain up to it has typos.
    previous: Option<(usize, bool)>,
}

#[derive(Clone, Copy)]
struct Node {
    placement: Placement,
    site: Site,
    /// Where a term would start that has only blanks before it, and where the next word starts.
    after_blanks: Option<usize>,
    next_word: usize,
    bonus: Cost,
    is_reading: bool,
    /// Without typos, and with.
    chains: [Option<Chain>; 2],
}

/// Its memory is reused. For each line: [`Self::start`], then [`Self::add`] and [`Self::end_clause`] for each clause,
/// and [`Self::finish`].
pub struct QueryScorer {
    pub goal: Goal,
    costs: &'static PositionCosts,
    has_links: bool,
    /// Whether a line that is a common word gets a bonus.
    pub has_bonus: bool,
    max_cost: Cost,
    /// The least that the clauses so far cost.
    spent: Cost,
    /// One for each term.
    scorers: Vec<TermScorer>,
    nodes: Vec<Node>,
    /// Where the nodes of the last clause start, if there was one, and those of the current clause.
    previous: Option<usize>,
    current: usize,
}

impl QueryScorer {
    pub fn new(terms: &Terms, costs: &'static PositionCosts) -> Self {
        let has_links = terms.clauses.iter().filter(|clause| clause.iter().any(|term| !term.negated)).count() > 1;
        let is_long = terms.all().any(|term| !term.negated && term.needle.len() >= typos::SHORT_TERM);
        Self {
            goal: if terms.max_typo_cost.is_some() { Goal::WithTypos } else { Goal::Any },
            costs,
            has_links,
            has_bonus: is_long && !has_links && !costs.typos_cost_alike,
            max_cost: Cost::MAX,
            spent: 0,
            scorers: terms.all().map(|_| TermScorer::default()).collect(),
            nodes: Vec::new(),
            previous: None,
            current: 0,
        }
    }

    /// Whether the typo-free placements are of any use.
    #[inline]
    pub fn wants_typo_free(&self) -> bool {
        self.has_links || self.goal != Goal::WithTypos
    }

    /// The score of a query of one term, if a literal gives it. That is most lines, and worth a shortcut.
    #[inline(always)]
    pub fn score_literal(
        &self,
        term: &Term,
        text: &impl Text,
        shape: PathShape,
        found: &TermMatch,
        hints: Hints,
    ) -> Option<Score> {
        if self.goal == Goal::WithTypos || found.has_typos() || term.needle.is_path || !term.needle.forms.is_empty() {
            return None;
        }
        let context = LineContext::new(term, text, shape, self.costs);
        let mut best = Cost::MAX;
        let mut best_end = 0;
        for &end in &found.literal {
            let start_cost = context.start(end - term.needle.len());
            if start_cost < best
                && let cost = start_cost + context.end(end)
                && cost < best
            {
                best = cost;
                best_end = end;
            }
        }
        let is_best = best < Cost::MAX && best <= hints.abbreviation_floor.max(abbreviation::BASE);
        let is_completion = self.has_bonus && best_end == term.needle.len() && best_end < text.len();
        is_best.then(|| Score {
            cost: best,
            bonus: if is_completion { typos::common_word_bonus(text) } else { 0 },
            ..Score::default()
        })
    }

    /// Starts a line, whose score is of no interest above `max_cost`.
    #[inline]
    pub fn start(&mut self, max_cost: Cost) {
        self.max_cost = max_cost;
        self.spent = 0;
        self.nodes.clear();
        self.previous = None;
        self.current = 0;
    }

    /// Adds the placements of a term of the current clause.
    pub fn add(&mut self, site: Site, term: &Term, text: &impl Text, shape: PathShape, found: (&TermMatch, Hints)) {
        let context = LineContext::new(term, text, shape, self.costs);
        let wanted = Wanted {
            typo_free: self.wants_typo_free(),
            with_typos: self.goal != Goal::TypoFree,
            max_cost: self.max_cost.saturating_sub(self.spent),
            slack: if self.has_links { APART } else { 0 },
        };
        self.scorers[site.term].place(term, &context, found, wanted, |placement| {
            let is_reading = term.variant.is_reading();
            let mut node =
                Node { placement, site, after_blanks: None, next_word: 0, bonus: 0, is_reading, chains: [None; 2] };
            let span = placement.span;
            if self.has_links && !term.last {
                let skip = |from: usize, class: fn(char) -> bool| {
                    (from..text.len()).take_while(|&at| class(text.letter(at))).count() + from
                };
                let after_blanks = skip(span.end, char::is_whitespace);
                node.after_blanks = (after_blanks > span.end).then_some(site.offset + after_blanks);
                node.next_word =
                    site.offset + skip(context.word_end(span.end), |letter| Class::of(letter) == Class::Separator);
            } else if self.has_bonus {
                let is_completion = placement.way == Way::Literal && span.start == 0 && span.end < text.len();
                let is_guess = matches!(placement.way, Way::Near(_) | Way::Sound);
                if is_guess || is_completion && term.variant == Variant::AsTyped {
                    node.bonus = typos::common_word_bonus(text);
                }
            }
            self.nodes.push(node);
        });
    }

    /// Leaves out the current clause, which a negated term has satisfied.
    pub fn skip_clause(&mut self) {
        self.nodes.truncate(self.current);
    }

    /// Links the placements of the current clause to those of the one before. Returns whether there are any.
    pub fn end_clause(&mut self) -> bool {
        if self.nodes.len() - self.current > MAX_PLACEMENTS {
            self.nodes[self.current..].sort_by_key(|node| node.placement.span.cost);
            self.nodes.truncate(self.current + MAX_PLACEMENTS);
        }
        let (earlier, nodes) = self.nodes.split_at_mut(self.current);
        for node in nodes.iter_mut() {
            let Placement { span, typos, .. } = node.placement;
            let Some(first) = self.previous else {
                node.chains[usize::from(typos.is_some())] = Some(Chain {
                    cost: span.cost,
                    typos: typos.unwrap_or(0),
                    has_reading: node.is_reading,
                    previous: None,
                });
                continue;
            };
            for (at, before) in earlier.iter().enumerate().skip(first) {
                let added = link(before, node, self.costs) + span.cost;
                for (chain, had_typos) in before.chains.into_iter().zip([false, true]) {
                    let Some(chain) = chain else { continue };
                    let cost = chain.cost.saturating_add(added);
                    let best = &mut node.chains[usize::from(had_typos || typos.is_some())];
                    if best.is_none_or(|best| cost < best.cost) {
                        *best = Some(Chain {
                            cost,
                            typos: chain.typos + typos.unwrap_or(0),
                            has_reading: chain.has_reading || node.is_reading,
                            previous: Some((at, had_typos)),
                        });
                    }
                }
            }
        }
        let has_any = !nodes.is_empty();
        self.spent = nodes.iter().flat_map(|node| node.chains).flatten().map(|chain| chain.cost).min().unwrap_or(0);
        self.previous = Some(self.current);
        self.current = self.nodes.len();
        has_any
    }

    /// The last node of the best chain, and whether that has typos.
    fn best(&self) -> Option<(Chain, usize, bool)> {
        let excluded = |has_typos: bool| self.goal == if has_typos { Goal::TypoFree } else { Goal::WithTypos };
        let mut best: Option<(Chain, usize, bool)> = None;
        for has_typos in [false, true].into_iter().filter(|&has_typos| !excluded(has_typos)) {
            for (at, node) in self.nodes.iter().enumerate().skip(self.previous?) {
                let chain = node.chains[usize::from(has_typos)];
                if let Some(chain) = chain.filter(|chain| best.is_none_or(|(best, ..)| chain.cost < best.cost)) {
                    best = Some((chain, at, has_typos));
                }
            }
        }
        best.filter(|(chain, ..)| chain.cost <= self.max_cost)
    }

    /// None if the line has no match of the wanted kind within the cost.
    pub fn finish(&self) -> Option<Score> {
        if self.previous.is_none() {
            return (self.goal != Goal::WithTypos).then(Score::default);
        }
        self.best().map(|(chain, at, _)| Score {
            cost: chain.cost,
            bonus: self.nodes[at].bonus,
            typos: chain.typos,
            has_reading: chain.has_reading,
        })
    }

    /// The placements that [`Self::finish`] has scored.
    pub fn chosen(&self) -> Vec<(Site, Placement)> {
        let last = self.best().map(|(_, at, has_typos)| (at, has_typos));
        let steps =
            std::iter::successors(last, |&(at, has_typos)| self.nodes[at].chains[usize::from(has_typos)]?.previous);
        steps.map(|(at, _)| (self.nodes[at].site, self.nodes[at].placement)).collect()
    }

    /// The letters of one of the chosen placements.
    pub fn mark(&mut self, site: Site, term: &Term, text: &impl Text, placement: Placement) -> Vec<MatchedLetter> {
        let context = LineContext::new(term, text, PathShape::of(text), self.costs);
        let mut marks = Vec::new();
        self.scorers[site.term].mark(term, &context, placement, &mut marks);
        marks
    }
}

/// What it costs for `node` to stand where it does from the term `before` it.
fn link(before: &Node, node: &Node, costs: &PositionCosts) -> Cost {
    let extent = |node: &Node| node.site.offset + node.placement.span.start..node.site.offset + node.placement.span.end;
    let (earlier, later) = (extent(before), extent(node));
    match later.start {
        start if Some(start) == before.after_blanks => 0,
        start if (earlier.end..=before.next_word).contains(&start) => costs.next_word,
        start if start >= earlier.end => APART,
        _ if later.end <= earlier.start => REVERSED,
        _ => OVERLAPPING,
    }
}
