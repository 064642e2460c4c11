//! Runs an automaton down the trie: a prefix that lines share is read once, and a dead one ends a branch.

use crate::asearch::AutomatonState;
use crate::search::query::EditPattern;
use crate::store::common_prefix;

/// States are kept for this many bytes of a line, as deep as the store's branches go.
const MAX_DEPTH: usize = 255;

pub struct TrieWalker<'a> {
    near: &'a EditPattern,
    /// The start of the last line, as far as it was read.
    path: Vec<u8>,
    /// The state after each length of `path` that ends a character.
    states: Vec<u64>,
    /// Whether no line that starts with `path` can match.
    dead: bool,
    deep: AutomatonState,
}

impl<'a> TrieWalker<'a> {
    pub fn new(near: &'a EditPattern) -> Self {
        let start = near.automaton.start();
        Self { near, path: Vec::new(), states: start.to_vec(), dead: false, deep: AutomatonState::default() }
    }

    /// How many bytes of the last line were enough to rule it out.
    #[inline]
    pub fn dead_depth(&self) -> Option<usize> {
        self.dead.then_some(self.path.len())
    }

    /// The distance of `line`, whose characters must be its letters.
    #[inline]
    pub fn distance(&mut self, line: &str) -> Option<usize> {
        let automaton = &self.near.automaton;
        let folding = self.near.needle.folding;
        let mut depth = common_prefix(&self.path, line.as_bytes());
        if self.dead && depth == self.path.len() {
            return None;
        }
        while !line.is_char_boundary(depth) {
            depth -= 1;
        }
        let size = automaton.start().len();
        let shared = depth;
        self.dead = false;
        for letter in line[shared..].chars() {
            let next_depth = depth + letter.len_utf8();
            if next_depth > MAX_DEPTH || self.dead {
                break;
            }
            if self.states.len() < (next_depth + 1) * size {
                self.states.resize((next_depth + 1) * size, 0);
            }
            let (earlier, next) = self.states.split_at_mut(next_depth * size);
            automaton.step(&earlier[depth * size..][..size], folding.apply(letter), false, &mut next[..size]);
            (depth, self.dead) = (next_depth, automaton.is_dead(next));
        }
        self.path.truncate(shared);
        self.path.extend_from_slice(&line.as_bytes()[shared..depth]);

        let state = &self.states[depth * size..][..size];
        if self.dead || depth == line.len() {
            return automaton.edits(state);
        }
        self.deep.resume(state);
        automaton.finish(line[depth..].chars().map(|letter| folding.apply(letter)), &mut self.deep)
    }
}
