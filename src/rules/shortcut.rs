//! The common kind of rule, packed small.
//!
//! On text that is dense with matches, most of the time would go into cache misses on the way from
//! a key to its source, its rule and its replacement. A shortcut holds all that a plain rule needs.

use super::Rule;
use super::boundary::{Boundary, Letters};
use super::fold::Folding;

#[derive(Clone, Copy)]
pub struct Shortcut {
    pub length: u16,
    pub boundary: Boundary,
    pub letters: Letters,
    target_start: u32,
    target_end: u32,
}

#[derive(Clone)]
pub struct Shortcuts {
    by_key: Vec<Option<Shortcut>>,
    targets: Vec<u8>,
}

impl Shortcuts {
    /// `keys` gives each key's length and the rule that is tried first for it.
    pub fn new(rules: &[Rule], folding: Folding, keys: impl Iterator<Item = (usize, usize)>) -> Self {
        let mut targets = Vec::new();
        let mut pack = |rule: &Rule| {
            let target_start = targets.len().try_into().ok()?;
            targets.extend_from_slice(rule.to.as_bytes());
            let target_end = targets.len().try_into().ok()?;
            let (boundary, letters) = (rule.boundary, rule.letters());
            Some(Shortcut { length: 0, boundary, letters, target_start, target_end })
        };
        let by_rule: Vec<_> = rules.iter().map(|rule| is_plain(rule, folding).then(|| pack(rule))?).collect();
        let by_key =
            keys.map(|(length, rule)| Some(Shortcut { length: length.try_into().ok()?, ..by_rule[rule]? })).collect();
        Self { by_key, targets }
    }

    /// The shortcut for a key, with its replacement.
    #[inline]
    pub fn get(&self, key: usize) -> Option<(Shortcut, &[u8])> {
        let shortcut = self.by_key[key]?;
        let target = shortcut.target_start as usize..shortcut.target_end as usize;
        Some((shortcut, &self.targets[target]))
    }
}

/// Whether finding the key and checking its boundary is all there is to the rule.
fn is_plain(rule: &Rule, trie_folding: Folding) -> bool {
    rule.folding == trie_folding
        && !rule.folding.case
        && rule.when_any.is_none()
        && [&rule.prefix, &rule.clip_start, &rule.clip_end].iter().all(|text| text.is_empty())
}
