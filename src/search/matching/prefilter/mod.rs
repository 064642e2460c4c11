//! For a query that is known before its list: drops the lines that cannot match while they are read.
//!
//! It works on raw input, before lines are cut apart, masked or stored. The automata run on slots that are packed with
//! up to 255 bytes of whole lines, so a line costs nothing by itself. It may keep too much, but never too little:
//! longer lines and those that are not ASCII are always kept.

mod finder;
mod packing;

use std::sync::{Arc, Mutex};

use self::packing::Packing;
use crate::mutex::lock;
use crate::search::query::{Clause, EditLimit, Term, Tolerance};
use crate::simd::InstructionSet;
use crate::store::LineSpan;

/// Each letter is compared with all the text. A longer query is served better by the letter masks.
const MAX_LETTERS: usize = 64;

pub struct Prefilter {
    /// A line is kept if it may match them all.
    clauses: Mutex<Arc<Vec<Clause>>>,
    instructions: InstructionSet,
}

/// A text cut into lines.
pub struct Cut {
    /// An empty span, and one for each line that is kept.
    pub spans: Vec<LineSpan>,
    pub dropped: usize,
}

impl Prefilter {
    /// None if the clauses rule no line out.
    pub fn new(clauses: Vec<Clause>, instructions: InstructionSet) -> Option<Self> {
        let clauses = testable(clauses);
        let letters: usize = clauses.iter().flatten().map(|term| term.needle.len()).sum();
        (1..=MAX_LETTERS).contains(&letters).then(|| Self { clauses: Arc::new(clauses).into(), instructions })
    }

    /// Goes on with the same query, but fewer typos.
    pub fn narrow(&self, clauses: Vec<Clause>) {
        *lock(&self.clauses) = Arc::new(testable(clauses));
    }

    /// Finds the lines of `text` that may match.
    pub fn cut(&self, text: &[u8], terminator: u8) -> Cut {
        let clauses = lock(&self.clauses).clone();
        self.instructions.run(Packing { clauses: &clauses, text, terminator })
    }
}

/// A test that finds too much cannot be negated.
fn testable(mut clauses: Vec<Clause>) -> Vec<Clause> {
    clauses.retain(|clause| clause.iter().all(|term| !term.negated && term.is_scannable()));
    clauses.into_iter().map(|clause| clause.into_iter().map(with_one_automaton).collect()).collect()
}

/// Lets the matches that may start anywhere have as many edits as those that start a word.
fn with_one_automaton(term: Term) -> Term {
    let [at_word, anywhere] = term.tolerance.near;
    let near = if anywhere.most() == 0 { [at_word, anywhere] } else { [EditLimit::NONE, at_word] };
    Term { tolerance: Tolerance { near, ..term.tolerance }, ..term }
}
