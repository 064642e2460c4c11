//! Counting rules, and finding the sources that can never win.

use std::fmt;

use memchr::memmem;

use super::boundary::Boundary;
use super::casing::has_case;
use super::compiled::SourceId;
use super::error::escape_controls;
use super::fold::{RuleFolding, is_apostrophe};
use super::{Rule, Rules};

/// Displays as one line for each dead source, then one with the counts.
#[derive(Debug)]
pub struct CheckReport {
    pub rules: usize,
    pub sources: usize,
    /// In the order of the rules.
    pub dead: Vec<DeadSource>,
}

/// A source that is always beaten by the same source further on.
#[derive(Debug)]
pub struct DeadSource {
    text: String,
    place: String,
    /// `None` when the winner is in the same rule.
    winner: Option<String>,
}

impl Rules {
    #[doc(hidden)]
    pub fn check(&self) -> CheckReport {
        let mut beaten = Vec::new();
        for key in self.trie.keys() {
            let equals = &self.sources[key.copies.clone()];
            for (rank, &source) in equals.iter().enumerate() {
                let winner = equals[..rank].iter().find(|&&later| self.always_beats(later, source));
                beaten.extend(winner.map(|&winner| (source, winner)));
            }
        }
        beaten.sort_unstable();
        let dead = beaten.into_iter().map(|(source, winner)| DeadSource {
            text: self.text_of(source).to_owned(),
            place: self.place_of(source.rule),
            winner: (winner.rule != source.rule).then(|| self.place_of(winner.rule)),
        });
        CheckReport {
            rules: self.rules.len(),
            sources: self.sources.len() + self.regex_rules.len(),
            dead: dead.collect(),
        }
    }

    /// Whether `later` passes wherever `source`, which has the same key, does.
    fn always_beats(&self, later: SourceId, source: SourceId) -> bool {
        let (winner, loser) = (&self.rules[later.rule], &self.rules[source.rule]);
        let text = self.text_of(source);
        let both_whole = winner.boundary == Boundary::Whole && loser.boundary == Boundary::Whole;
        winner.boundary <= loser.boundary
            && (!both_whole || winner.letters() <= loser.letters())
            && finds_every_spelling(winner, loser, text)
            && self.is_source(later, text.as_bytes())
            && is_confirmed_whenever(winner, loser)
    }

    fn place_of(&self, rule: usize) -> String {
        match self.sets.iter().rfind(|(_, first)| *first <= rule) {
            Some((name, first)) if !name.is_empty() => format!("{name}: rule {}", rule - first + 1),
            _ => format!("rule {}", rule + 1),
        }
    }
}

/// Whether `winner` ignores every difference that `loser` could ignore in `text`.
fn finds_every_spelling(winner: &Rule, loser: &Rule, text: &str) -> bool {
    let needed = RuleFolding {
        case: loser.folding.case && text.chars().any(has_case),
        apostrophes: loser.folding.apostrophes && text.chars().any(is_apostrophe),
    };
    winner.folding.union(needed) == winner.folding
}

fn is_confirmed_whenever(winner: &Rule, loser: &Rule) -> bool {
    let Some(wanted) = &winner.when_any else {
        return true;
    };
    let confirms_winner = |held: &String| {
        let folded = winner.folding.fold(held);
        finds_every_spelling(winner, loser, held)
            && wanted.iter().any(|text| memmem::find(&folded, &winner.folding.fold(text)).is_some())
    };
    loser.when_any.as_ref().is_some_and(|held| held.iter().all(confirms_winner))
}

impl fmt::Display for DeadSource {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { text, place, winner } = self;
        f.write_str(&escape_controls(match winner {
            Some(winner) => format!("{place}: \"{text}\" can never win: {winner} always does"),
            None => format!("{place}: \"{text}\" can never win: the rule lists it again"),
        }))
    }
}

impl fmt::Display for CheckReport {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for dead in &self.dead {
            writeln!(f, "{dead}")?;
        }
        let plural = |count: usize| if count == 1 { "" } else { "s" };
        let rules = self.rules;
        let sources = self.sources;
        let dead = self.dead.len();
        write!(f, "{rules} rule{}, {sources} source{}, ", plural(rules), plural(sources))?;
        write!(f, "{dead} that can never win")
    }
}
