use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::TestRunner;

use super::*;
use crate::app::picker::{InputParser, TerminalEvent};
use crate::app::settings::bindings::{Bindings, Key};
use crate::testing::seeded;

/// A seed in which some stretches gave way to words or stray bytes.
fn inputs(target: &FuzzTarget) -> impl Strategy<Value = Vec<u8>> + use<> {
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
    let failure = |target: &FuzzTarget| {
        let result = TestRunner::new(seeded(200)).run(&inputs(target), |bytes| {
            (target.check)(&bytes);
            Ok(())
        });
        result.err().map(|error| format!("{}: {error}", target.name))
    };
    assert_eq!(TARGETS.iter().filter_map(failure).collect::<Vec<_>>(), [""; 0]);
}

#[test]
fn a_key_bound_to_nothing_has_no_row_in_the_help() {
    let mut bindings = Bindings::default();
    bindings.bind("f9:").unwrap();
    assert_eq!(bindings.describe(), Bindings::default().describe());
}

#[test]
fn shift_is_named_once_in_a_back_tab() {
    assert_eq!(Key::parse("shift-btab"), Ok(Key::named("shift-tab")));
    assert_eq!(InputParser::default().feed(b"\x1b[1;2Z"), [TerminalEvent::Key(Key::named("shift-tab"))]);
}

#[test]
fn shift_keeps_a_letter_that_has_no_single_capital() {
    assert_eq!(Key::parse("alt-shift-ß"), Ok(Key::named("alt-ß")));
    assert_eq!(Key::parse("alt-shift-é"), Ok(Key::named("alt-É")));
}
