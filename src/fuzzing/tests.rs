use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::TestRunner;

use super::*;
use crate::testing::seeded;

/// A seed in which some stretches gave way to words or stray bytes.
fn inputs(target: &Target) -> impl Strategy<Value = Vec<u8>> + use<> {
    let piece = prop_oneof![select(target.dictionary()).prop_map(Vec::from), any::<u8>().prop_map(|byte| vec![byte])];
    let edits = prop::collection::vec((any::<Index>(), 0..4_usize, piece), 0..6);
    (select(target.seeds), edits).prop_map(|(seed, edits)| {
        let mut bytes = Vec::from(seed);
        for (place, len, piece) in edits {
            let at = place.index(bytes.len() + 1);
            bytes.splice(at..bytes.len().min(at + len), piece);
        }
        bytes
    })
}

#[test]
fn every_check_holds_near_its_seeds() {
    let failure = |target: &Target| {
        let result = TestRunner::new(seeded(200)).run(&inputs(target), |bytes| {
            (target.check)(&bytes);
            Ok(())
        });
        result.err().map(|error| format!("{}: {error}", target.name))
    };
    assert_eq!(TARGETS.iter().filter_map(failure).collect::<Vec<_>>(), [""; 0]);
}
