//! Typo-tolerant matching and ranking: the engine of the `typick` fuzzy finder.

#[cfg(feature = "cli")]
mod input;
mod loose;
#[cfg(feature = "cli")]
#[allow(dead_code)]
mod remember;
mod sorted;
mod text;

pub use loose::LoosePattern;
pub use sorted::Seek;

/// Settings for a property test that tries the same cases on every run.
#[cfg(test)]
fn fixed_seed(cases: u32) -> proptest::test_runner::Config {
    proptest::test_runner::Config {
        cases,
        rng_seed: proptest::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..Default::default()
    }
}
