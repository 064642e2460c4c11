//! Settles most of a block's ASCII lines before any is rebuilt for a batch.
//!
//! Without typos, a line that has the letters in order is counted. It goes on to be scored only if it has the outline
//! of a match that can reach the page. With typos nothing is counted, and a line goes on only if it has the outline
//! of a match that can be listed.

use super::BlockJob;
use crate::search::matching::edges::{EdgeFilter, Outline, all_have_word};
use crate::search::matching::{InOrderMatcher, MaskFilter};
use crate::search::query::{Clause, Needle, Options, Plan, Scheme, Term, TermKind, Terms, Variant};
use crate::search::run::collector::Collector;
use crate::search::scoring::{MAX_BONUS, outlines};
use crate::simd::Vector;
use crate::store::{Block, GROUP};
use crate::text::mask::NON_ASCII;

/// A shorter term has outlines in too many lines, unless it must be a whole word.
const WORTH_OUTLINES: usize = 3;

/// The ways in which a line can satisfy a clause.
#[derive(Default)]
struct Requirement<'a> {
    /// With a typo, and without.
    outlines: [Vec<Outline<'a>>; 2],
    /// By having one of these in order, and whether that is listed like a typo.
    in_order: Vec<(&'a Needle, bool)>,
    /// A line that has this at the start of a word satisfies the clause, and with no typo.
    word: Option<&'a Needle>,
}

impl<'a> Requirement<'a> {
    /// None if any line may satisfy it.
    fn of(clause: &'a Clause, terms: &Terms, scheme: Scheme) -> Option<Self> {
        let mut requirement = Self::default();
        let budget = outlines::candidate_budget(terms);
        for term in clause {
            if term.negated || term.tolerance.spare_letter {
                return None;
            }
            if term.tolerance.near.iter().any(|limit| limit.most() > 0) {
                requirement.outlines[0].push(Outline::Near(term));
            }
            let is_typo = term.variant != Variant::AsTyped;
            if is_typo || terms.max_typo_cost.is_none() || terms.clauses.len() > 1 {
                match outlines::typo_free(term, scheme, budget, 0).filter(|_| term.needle.len() >= WORTH_OUTLINES) {
                    Some(outlines) => requirement.outlines[usize::from(!is_typo)].extend(outlines),
                    None => requirement.in_order.push((&term.needle, is_typo)),
                }
            }
        }
        if let [term] = &clause[..]
            && term.plain
            && term.variant == Variant::AsTyped
        {
            requirement.word = Some(&term.needle);
        }
        Some(requirement)
    }

    fn allows_typos(&self) -> bool {
        !self.outlines[0].is_empty() || self.in_order.iter().any(|&(_, is_typo)| is_typo)
    }

    #[inline(always)]
    fn is_met_by_prefix(&self, vector: impl Vector, block: &Block, group: usize) -> bool {
        match self.word {
            Some(word) => all_have_word(vector, block, group, word),
            None => false,
        }
    }
}

/// What is known of a group's lines, one bit for each.
#[derive(Clone, Copy, Default)]
struct Lines {
    /// Those that have to go on, whatever is found here.
    exempt: u32,
    /// Those that may match, and those that may have a typo.
    possible: u32,
    with_typos: u32,
}

pub struct Shortcuts<'a> {
    terms: &'a Terms,
    scheme: Scheme,
    /// The clauses, those with the longest terms first.
    clauses: Vec<&'a Clause>,
    /// For a plan whose matches are not just the lines with these `needles` in order.
    requirements: Option<Vec<Option<Requirement<'a>>>>,
    needles: Vec<&'a Needle>,
    matcher: Box<InOrderMatcher>,
    edges: EdgeFilter,
    groups: Vec<Lines>,
    /// For each group, the lines that the edge filter is to read.
    unsettled: Vec<u32>,
    /// For each group, lines that a longer query may match. Those that go on may be left out.
    pub candidates: Vec<u32>,
}

/// Whether the letters in order are all that it takes to match `terms`.
pub fn is_countable(terms: &Terms) -> bool {
    let is_simple = |term: &Term| term.kind == TermKind::Fuzzy && !term.negated && term.tolerance.edits() == 0;
    terms.max_typo_cost.is_none() && terms.clauses.iter().all(|clause| matches!(&clause[..], [term] if is_simple(term)))
}

impl<'a> Shortcuts<'a> {
    /// None unless whole lines are searched for terms.
    pub fn new(plan: &'a Plan, options: &Options) -> Option<Self> {
        let Plan::Terms(terms) = plan else { return None };
        let mut clauses: Vec<&Clause> = terms.clauses.iter().collect();
        clauses.sort_by_key(|clause| std::cmp::Reverse(clause.iter().map(|term| term.needle.len()).min()));
        let requirements = || clauses.iter().map(|clause| Requirement::of(clause, terms, options.scheme)).collect();
        options.fields.is_plain().then(|| Self {
            terms,
            scheme: options.scheme,
            requirements: (!is_countable(terms)).then(requirements),
            needles: clauses.iter().map(|clause| &clause[0].needle).collect(),
            clauses: clauses.clone(),
            matcher: InOrderMatcher::new(),
            edges: EdgeFilter::default(),
            groups: Vec::new(),
            unsettled: Vec::new(),
            candidates: Vec::new(),
        })
    }

    /// Takes the lines that it can settle off those that are `waiting` in each group.
    #[inline(always)]
    pub fn settle<V: Vector>(
        &mut self,
        vector: V,
        job: &mut BlockJob,
        filter: &MaskFilter,
        collector: &Collector,
        waiting: &mut [u32],
    ) {
        let block = job.block;
        let by_sound = filter.sounds.applies_to(block);
        self.groups.clear();
        self.groups.resize(waiting.len(), Lines::default());
        for (group, waiting) in waiting.iter_mut().enumerate().filter(|(_, waiting)| **waiting != 0) {
            if by_sound || block.group_mask(group) & NON_ASCII != 0 {
                let masks = block.padded_masks(group).1;
                let exempt = vector.differing(masks, NON_ASCII, NON_ASCII, 0) | filter.sounds.admit(vector, masks);
                self.groups[group].exempt = *waiting & exempt;
                *waiting &= !exempt;
            }
        }
        self.candidates.clear();
        if self.requirements.is_some() {
            self.keep_possible(vector, block, waiting);
        } else {
            self.keep_matches(vector, block, waiting);
            if !collector.takes_every_match() {
                self.count_costly(vector, job, collector, waiting);
            }
        }
        waiting.iter_mut().zip(&self.groups).for_each(|(waiting, lines)| *waiting |= lines.exempt);
    }

    /// Keeps the lines that may satisfy every clause, and that may have a typo if the plan asks for one.
    #[inline(always)]
    fn keep_possible<V: Vector>(&mut self, vector: V, block: &Block, waiting: &mut [u32]) {
        self.candidates.extend_from_slice(waiting);
        let needs_typo = self.terms.max_typo_cost.is_some();
        let requirements = self.requirements.as_deref().unwrap_or_default();
        for (group, waiting) in waiting.iter_mut().enumerate().filter(|(_, waiting)| **waiting != 0) {
            let mut may_match = !needs_typo || requirements.len() == 1;
            for requirement in requirements {
                may_match = may_match
                    || match requirement {
                        Some(known) => known.allows_typos() && !known.is_met_by_prefix(vector, block, group),
                        None => true,
                    };
            }
            *waiting = if may_match { *waiting } else { 0 };
            self.groups[group].possible = *waiting;
        }
        for requirement in requirements {
            let Some(requirement @ Requirement { outlines: [with_typos, typo_free], in_order, .. }) = requirement
            else {
                self.groups.iter_mut().for_each(|lines| lines.with_typos = u32::MAX);
                continue;
            };
            self.unsettled.clear();
            for (group, (&candidates, &waiting)) in self.candidates.iter().zip(&*waiting).enumerate() {
                let lines = candidates & waiting;
                let is_settled = lines == 0 || requirement.is_met_by_prefix(vector, block, group);
                self.unsettled.push(if is_settled { 0 } else { lines });
            }
            let outlined = self.edges.find(vector, block, [with_typos, typo_free], &self.unsettled);
            for (group, candidates) in self.candidates.iter_mut().enumerate().filter(|&(at, _)| self.unsettled[at] != 0)
            {
                let lines = &mut self.groups[group];
                let [with_typos, typo_free] = outlined[group].lines;
                let mut ordered = 0;
                for &(needle, is_typo) in in_order {
                    let found = self.matcher.find(vector, block, group, &[needle], *candidates);
                    ordered |= found.matches | found.unknown;
                    lines.with_typos |= if is_typo { found.matches | found.unknown } else { 0 };
                }
                lines.with_typos |= with_typos;
                lines.possible &= with_typos | typo_free | ordered;
                *candidates &= if outlined[group].is_candidate { u32::MAX } else { ordered };
            }
        }
        for ((waiting, lines), candidates) in waiting.iter_mut().zip(&self.groups).zip(&mut self.candidates) {
            *waiting = lines.possible & if needs_typo { lines.with_typos } else { u32::MAX };
            // The matchers tell more exactly which of these are candidates.
            *candidates &= !*waiting;
        }
    }

    /// Drops the lines that lack a term, and exempts those that are too long to tell.
    #[inline(always)]
    fn keep_matches<V: Vector>(&mut self, vector: V, block: &Block, waiting: &mut [u32]) {
        for (group, waiting) in waiting.iter_mut().enumerate().filter(|(_, waiting)| **waiting != 0) {
            let found = self.matcher.find(vector, block, group, &self.needles, *waiting);
            self.groups[group].exempt |= found.unknown;
            *waiting = found.matches;
        }
    }

    /// Of `matches`, counts those that cannot reach the page, and keeps the others.
    #[inline(always)]
    fn count_costly<V: Vector>(&mut self, vector: V, job: &mut BlockJob, collector: &Collector, matches: &mut [u32]) {
        let budget = collector.budget(job.boosts.by_count(job.index(0)));
        if budget > Some(outlines::MAX_OUTLINED) || matches.iter().all(|&matches| matches == 0) {
            return;
        }
        for number in job.boosts.remembered().map(|index| index as usize - job.first_index) {
            if let Some(matches) = matches.get_mut(number / GROUP) {
                self.groups[number / GROUP].exempt |= *matches & 1 << (number % GROUP);
                *matches &= !(1 << (number % GROUP));
            }
        }
        self.candidates.extend_from_slice(matches);
        if let Some(budget) = budget {
            let budget = budget + if job.block.line_kinds().has_single_words { MAX_BONUS } else { 0 };
            for (at, clause) in self.clauses.iter().enumerate() {
                let term = &clause[0];
                let Some(outlines) = outlines::typo_free(term, self.scheme, budget, self.clauses.len() - 1) else {
                    continue;
                };
                if at > 0 && term.needle.len() < WORTH_OUTLINES && !outlines.iter().all(Outline::favours_name) {
                    continue;
                }
                self.unsettled.clear();
                for (group, &matches) in matches.iter().enumerate() {
                    // A folder is where an earlier term is meant to be.
                    let is_settled =
                        matches == 0 || !term.last && all_have_word(vector, job.block, group, &term.needle);
                    self.unsettled.push(if is_settled { 0 } else { matches });
                }
                let outlined = self.edges.find(vector, job.block, [&outlines, &[]], &self.unsettled);
                for ((matches, unsettled), outlined) in matches.iter_mut().zip(&self.unsettled).zip(outlined) {
                    *matches &= outlined.lines[0] | !unsettled;
                }
            }
        } else {
            matches.fill(0);
        }
        let counted = self.candidates.iter().zip(matches).map(|(all, kept)| (all & !*kept).count_ones() as usize);
        job.matches += counted.sum::<usize>();
    }
}
