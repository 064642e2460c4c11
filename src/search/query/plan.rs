//! A query with every choice made: the test that each line is put to.

use regex::bytes::{Regex, RegexBuilder};

use super::Needle;
use super::{Ambiguity, Clause, Term, Variant};
use super::{Case, Mode, Options};
use crate::LoosePattern;
use crate::asearch::{Automaton, Pattern};
use crate::text::composed_text;

/// The most memory that a compiled regular expression may take.
const MAX_REGEX_BYTES: usize = 32 << 20;

/// How far a match is from a perfect one. Less is better.
pub type Cost = u32;

/// A limit on the cost of typos that is enough after any likely slip in a whole word.
pub const LIKELY_TYPO_COST: Cost = 54;

#[derive(Clone, Debug, PartialEq)]
pub enum Plan {
    Terms(Terms),
    Near(Box<EditPattern>),
    Loose(LoosePattern),
    Regex(Expression),
}

/// The plan of the `fuzzy` mode.
#[derive(Clone, Debug, PartialEq)]
pub struct Terms {
    /// Every clause must match. With none, every line does.
    pub clauses: Vec<Clause>,
    /// If set, a match with typos counts only up to this cost, and a pass collects those matches alone.
    pub max_typo_cost: Option<Cost>,
    pub scope: Scope,
}

/// The lines that a pass searches. Only those beyond ASCII can be spelled in Latin letters, so they get passes of their
/// own, and the ASCII lines pay nothing for that.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scope {
    All,
    /// The other lines stay candidates, unread.
    Ascii,
    NonAscii,
}

impl Terms {
    pub fn all(&self) -> impl Iterator<Item = &Term> {
        self.clauses.iter().flatten()
    }

    /// A pass for typos leaves the candidates for matches with typos up to this cost. The next key mostly needs no more.
    pub fn candidate_cost(&self) -> Option<Cost> {
        self.max_typo_cost.map(|cost| cost.max(LIKELY_TYPO_COST))
    }

    pub fn has_variants(&self) -> bool {
        self.all().any(|term| term.variant != Variant::AsTyped)
    }

    fn narrows(&self, wider: &Self) -> bool {
        let has_clause = |wider: &Clause| {
            let narrows = |clause: &Clause| clause.iter().all(|term| wider.iter().any(|wider| term.narrows(wider)));
            self.clauses.iter().any(narrows)
        };
        // With one clause, the candidates of a pass for typos are only the lines that may have one. A plan with more
        // clauses could not pass those on, since later plans trust its candidates to include the typo-free lines.
        let has_no_new_typos = || {
            let is_known = |term: &Term| wider.all().any(|wider| term.variant == wider.variant && term.narrows(wider));
            self.all().filter(|term| term.tolerance.edits() > 0 || term.variant != Variant::AsTyped).all(is_known)
        };
        // A variant may cost less than any typo, which leaves more for the other terms.
        let is_cheap_enough =
            |most| self.max_typo_cost.is_some_and(|cost| cost <= most) && self.has_variants() <= wider.has_variants();
        let has_typos =
            |most| is_cheap_enough(most) && (wider.clauses.len() > 1 || self.clauses.len() == 1 && has_no_new_typos());
        wider.clauses.iter().all(has_clause) && wider.candidate_cost().is_none_or(has_typos)
    }
}

/// One pattern within a number of edits: `substring`, `whole`, `wildcard` and `prefix`.
#[derive(Clone, Debug)]
pub struct EditPattern {
    pub mode: Mode,
    pub needle: Needle,
    pub pattern: Pattern,
    pub edits: usize,
    pub automaton: Automaton,
    /// Whether the pattern has digits that no edit may touch.
    pub protects_digits: bool,
}

impl EditPattern {
    pub fn new(query: &str, options: &Options, edits: usize) -> Self {
        let Needle { letters, folding, .. } = Needle::parse(query, options);
        let pattern = match options.mode {
            Mode::Substring => Pattern::plain(letters, options.swaps).unanchored(),
            Mode::Wildcard => Pattern::with_wildcards(letters, options.swaps),
            Mode::Prefix => Pattern { wildcards: vec![letters.len()], letters, swaps: options.swaps },
            _ => Pattern::plain(letters, options.swaps),
        };
        let needle = Needle::new(pattern.letters.clone(), folding);
        let automaton = Automaton::new(&pattern, edits);
        let has_digits = needle.letters.iter().any(|letter| letter.is_numeric());
        let protects_digits = has_digits && edits > 0 && options.ambiguity == Ambiguity::Auto;
        Self { mode: options.mode, needle, pattern, edits, automaton, protects_digits }
    }
}

impl PartialEq for EditPattern {
    fn eq(&self, other: &Self) -> bool {
        (self.mode, &self.pattern, self.needle.folding, self.edits)
            == (other.mode, &other.pattern, other.needle.folding, other.edits)
    }
}

#[derive(Clone, Debug)]
pub struct Expression(pub Regex);

impl Expression {
    pub fn new(query: &str, case: Case) -> Result<Self, String> {
        let ignore_case = case == Case::Ignore || case == Case::Smart && !has_literal_capital(query);
        let source = composed_text(query.as_bytes());
        let built = RegexBuilder::new(&source).case_insensitive(ignore_case).size_limit(MAX_REGEX_BYTES).build();
        built.map(Self).map_err(|error| match error {
            regex::Error::CompiledTooBig(_) => format!("the regex needs more than {} MiB", MAX_REGEX_BYTES >> 20),
            // The lines before the last one draw the pattern.
            error => {
                format!("bad regex: {}", error.to_string().lines().last().unwrap_or("").trim_start_matches("error: "))
            }
        })
    }
}

impl PartialEq for Expression {
    fn eq(&self, other: &Self) -> bool {
        self.0.as_str() == other.0.as_str()
    }
}

/// `\S` and `\p{Greek}` are syntax, not capitals that were typed to be found.
fn has_literal_capital(regex: &str) -> bool {
    let mut letters = regex.chars().peekable();
    while let Some(letter) = letters.next() {
        if letter == '\\' {
            let takes_name = matches!(letters.next(), Some('p' | 'P' | 'x' | 'u' | 'U'));
            if takes_name && letters.next() == Some('{') {
                letters.find(|&letter| letter == '}');
            }
        } else if letter.is_uppercase() {
            return true;
        }
    }
    false
}

impl Plan {
    pub const EVERYTHING: Self = Self::terms(Vec::new());

    pub const fn terms(clauses: Vec<Clause>) -> Self {
        Self::Terms(Terms { clauses, max_typo_cost: None, scope: Scope::All })
    }

    pub fn max_typo_cost(&self) -> Option<Cost> {
        if let Self::Terms(terms) = self { terms.max_typo_cost } else { None }
    }

    pub fn scope(&self) -> Scope {
        if let Self::Terms(terms) = self { terms.scope } else { Scope::All }
    }

    /// Whether a pass with `other` has found all that one with this plan would.
    pub fn is_answered_by(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Terms(terms), Self::Terms(wider)) if terms.max_typo_cost.is_some() => {
                terms.max_typo_cost <= wider.max_typo_cost
                    && terms.scope == wider.scope
                    && terms.clauses == wider.clauses
            }
            _ => self == other,
        }
    }

    /// Whether some matches are better than others.
    pub fn ranks(&self) -> bool {
        match self {
            Self::Terms(terms) => terms.all().any(|term| !term.negated),
            plan => matches!(plan, Self::Near(_)),
        }
    }

    /// Whether each candidate for this plan is a candidate for `wider`.
    pub fn narrows(&self, wider: &Self) -> bool {
        match (self, wider) {
            _ if wider.scope() == Scope::NonAscii && self.scope() != Scope::NonAscii => false,
            (Self::Terms(terms), Self::Terms(wider)) => terms.narrows(wider),
            (Self::Near(near), Self::Near(wider)) if matches!(near.mode, Mode::Substring | Mode::Prefix) => {
                (near.mode, near.needle.folding) == (wider.mode, wider.needle.folding)
                    && near.edits <= wider.edits
                    && near.needle.letters.starts_with(&wider.needle.letters)
            }
            _ => self == wider,
        }
    }
}
