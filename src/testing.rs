//! What the property tests share.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

/// The same cases on every run. `TYPICK_TEST_SEED` and `TYPICK_TEST_SCALE` give other and more.
pub fn seeded(cases: u32) -> Config {
    let setting = |name| std::env::var(name).ok().and_then(|value| value.parse::<u32>().ok()).unwrap_or(1);
    Config {
        cases: cases * setting("TYPICK_TEST_SCALE"),
        rng_seed: RngSeed::Fixed(setting("TYPICK_TEST_SEED").into()),
        failure_persistence: None,
        ..Config::default()
    }
}

/// `text` after fewer than `edits` swaps, insertions, deletions and replacements.
pub fn mutated(text: Vec<char>, letters: &str, edits: usize) -> impl Strategy<Value = Vec<char>> + use<> {
    let letter = prop::sample::select(letters.chars().collect::<Vec<_>>());
    prop::collection::vec((0..4, any::<prop::sample::Index>(), letter), 0..edits).prop_map(move |edits| {
        let mut text = text.clone();
        for (kind, place, letter) in edits {
            let at = place.index(text.len() + 1);
            match kind {
                0 if at + 1 < text.len() => text.swap(at, at + 1),
                1 if at < text.len() => _ = text.remove(at),
                2 if at < text.len() => text[at] = letter,
                _ => text.insert(at, letter),
            }
        }
        text
    })
}
