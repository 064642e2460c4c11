//! The state and the view under random use, with search responses delayed at random.

mod harness;
mod steps;

use proptest::prelude::*;
use proptest::sample::select;

use self::harness::{play, settings};
use self::steps::{FLAGS, TestStep, line, step};
use crate::app::settings::bindings::ActionKind;
use crate::testing::seeded;

/// A wrong regex and tracking both depend on which results came in between, and a new list comes when it comes.
fn is_independent_of_timing(step: &TestStep) -> bool {
    match step {
        TestStep::Do(action) => {
            !["next-mode", "reload", "toggle-ignored", "toggle-track"].iter().any(|name| action.starts_with(name))
        }
        step => matches!(
            step,
            TestStep::Press(_) | TestStep::Paste(_) | TestStep::HandleMessage | TestStep::DeliverResponse
        ),
    }
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn whatever_happens_the_screen_shows_a_fresh_search(
        flags in prop::collection::vec(select(FLAGS), 0..9),
        first in prop::collection::vec(line(), 0..60),
        mut steps in prop::collection::vec(step(), 0..60),
        like_fzf: bool,
    ) {
        let mut settings = settings(&flags);
        settings.look.like_fzf = like_fzf;
        steps.insert(0, TestStep::Lines(first));
        play(&settings, &steps);
    }

    #[test]
    fn what_is_typed_is_what_is_searched(steps in prop::collection::vec(step(), 0..40)) {
        let is_kept = |step: &TestStep| !matches!(step, TestStep::Do(action) if action.contains("search"));
        let (settings, steps) = (settings(&[]), steps.into_iter().filter(is_kept).collect::<Vec<_>>());
        let picker = play(&settings, &steps).picker;
        prop_assert_eq!(picker.search_text(), picker.editor.text());
    }

    #[test]
    fn keys_typed_ahead_do_what_they_do_when_typed_slowly(
        flags in prop::collection::vec(select(&["-m", "--browse", "--disabled", "--cycle", "--tac"][..]), 0..3),
        first in prop::collection::vec(line(), 0..60),
        steps in prop::collection::vec(step(), 0..30),
    ) {
        let (settings, start) = (settings(&flags), [TestStep::Lines(first), TestStep::EndInput, TestStep::Settle]);
        let steps = steps.into_iter().filter(is_independent_of_timing);
        let slow = start.iter().cloned().chain(steps.clone().flat_map(|step| [step, TestStep::Settle]));
        let outcome = |steps: Vec<TestStep>| {
            let picker = play(&settings, &steps).picker;
            (picker.editor.text().to_owned(), picker.list.count(), picker.list.current(), picker.marks.in_order())
        };
        prop_assert_eq!(outcome(start.iter().cloned().chain(steps).collect()), outcome(slow.collect()));
    }
}

fn lines(text: &str) -> TestStep {
    TestStep::Lines(text.split(',').map(Vec::from).collect())
}

fn act(kind: ActionKind) -> TestStep {
    TestStep::Do(kind.info().names[0].to_owned())
}

#[test]
fn with_sync_the_start_event_outwaits_slow_input() {
    let settings = settings(&["--sync", "--bind=start:last"]);
    let harness = play(&settings, &[lines("a,b"), TestStep::Settle, TestStep::Wait, lines("c")]);
    assert_eq!(harness.picker.list.current(), Some(2));
}

#[test]
fn toggling_does_not_move_where_nothing_can_be_marked() {
    let settings = settings(&[]);
    assert_eq!(
        play(&settings, &[lines("a,b"), TestStep::Settle, act(ActionKind::ToggleUp)]).picker.list.current(),
        Some(0)
    );
}

/// The query and the current line after `steps`, none of which waits for a response.
fn typed_ahead(flags: &[&str], steps: &[TestStep]) -> (String, Option<u32>) {
    let (settings, start) = (settings(flags), [lines("a,b,c"), TestStep::EndInput, TestStep::Settle]);
    let picker = play(&settings, &[&start, steps].concat()).picker;
    (picker.editor.text().to_owned(), picker.list.current())
}

#[test]
fn disabling_the_search_keeps_what_was_typed_just_before() {
    let steps = [TestStep::Press("c"), act(ActionKind::DisableSearch), TestStep::Press("backspace")];
    assert_eq!(typed_ahead(&[], &steps), ("".into(), Some(2)));
}

#[test]
fn a_change_of_options_does_not_hold_the_browser_back_from_the_query() {
    assert_eq!(
        typed_ahead(&["--browse"], &[TestStep::Press("b"), act(ActionKind::AutoAmbiguity)]),
        ("b".into(), Some(1))
    );
}

#[test]
fn keys_after_leaving_the_browser_go_into_the_cleared_query() {
    let steps = [TestStep::Press("1"), act(ActionKind::ToggleBrowse), TestStep::Press("c")];
    assert_eq!(typed_ahead(&["--browse"], &steps), ("c".into(), Some(2)));
}

#[test]
fn wait_ignores_keys_until_the_input_has_ended() {
    let mut settings = settings(&[]);
    settings.as_fzf = true;
    let waiting = [lines("a,b"), TestStep::Settle, TestStep::Do("wait+last".into()), TestStep::Press("b"), lines("c")];
    let picker = play(&settings, &waiting).picker;
    assert_eq!((picker.editor.text(), picker.list.current()), ("", Some(2)));
    let cancelled = [&waiting[..], &[TestStep::Press("esc")]].concat();
    assert_eq!(play(&settings, &cancelled).picker.list.current(), Some(0));
}

#[test]
fn under_its_own_name_a_keys_wait_is_for_the_search_alone() {
    let settings = settings(&[]);
    let steps = [lines("a,b"), TestStep::Settle, TestStep::Press("a"), act(ActionKind::Wait), TestStep::Press("b")];
    assert_eq!(play(&settings, &steps).picker.editor.text(), "ab");
}

#[test]
fn a_wait_at_the_start_is_for_the_input() {
    let settings = settings(&["--bind=start:wait+last"]);
    assert_eq!(play(&settings, &[lines("a,b"), TestStep::Settle, lines("c")]).picker.list.current(), Some(2));
}

#[test]
fn toggling_moves_on_at_the_limit_of_marks() {
    let steps = [act(ActionKind::ToggleUp), act(ActionKind::ToggleUp)];
    assert_eq!(typed_ahead(&["--multi=1"], &steps), ("".into(), Some(2)));
}
