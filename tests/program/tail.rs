//! `--tail`, and the other flags about how the search runs.

use std::io::Write;

use crate::bindings::UP;
use crate::fzf::assert_prints;
use crate::support::Sandbox;

#[test]
fn only_the_last_lines_are_searched_and_they_keep_their_numbers() {
    assert_prints(
        "",
        &[
            ("seq 300000 | typick --tail 2 -f '' --accept-nth '{n} {1}'", "299998 299999\n299999 300000\n"),
            ("seq 30 | fzf --tail 12 -f 1", "19\n21\n"),
            ("seq 30 | fzf --tail 12 -f ^1 --tac +s", "19\n"),
            ("seq 30 | fzf --tail 12 -f 0 +s", "10\n20\n30\n"),
            ("printf 'alpha %s\\n' 1 2 3 | typick --tail 1 -f alpah +s", "alpha 3\n"),
            ("seq 30 | fzf --tail 1 --header-lines 2 -1 --sync", "30\n"),
        ],
    );
    Sandbox::new().run("typick --tail 0 -f a", "").assert_refused("--tail");
}

#[test]
fn marks_exclusions_and_the_tracked_line_stay_with_their_lines() {
    let sandbox = Sandbox::new();
    let mut pipe = sandbox.pipe("pipe");
    let mut picker =
        sandbox.script("typick --tail 4 -m --track --bind ctrl-x:exclude --preview 'echo at {n} {}' <pipe");
    pipe.write_all(b"a\nb\nc\nd\n").unwrap();
    picker.wait_for("at 0 a").send("\t").send(UP).wait_for("at 1 b").send(UP).wait_for("at 2 c");
    picker.send("\x18").wait_for("3/4").wait_for("at 3 d").send("\t").wait_for("(2)").wait_for("at 1 b");
    pipe.write_all(b"e\n").unwrap();
    picker.wait_for("(1)").wait_for("3/4").wait_for("at 1 b");
    assert_eq!(picker.send("\r").end().result(), (0, "d\n"));
}

#[test]
fn a_search_can_be_timed_on_one_thread() {
    let sandbox = Sandbox::new();
    let text = sandbox.run("fzf --threads 1 --bench 1ms -f a", "a\nb\n").text();
    assert!(text.contains(" iterations  avg: ") && text.contains("items: 2  matches: 1 (50.00%)"), "{text}");
    sandbox.run("fzf --bench 1 -f a", "").assert_refused("no duration");
    sandbox.run("fzf --bench 1s", "").assert_refused("--filter");
}

#[test]
fn no_clear_leaves_the_last_frame() {
    let sandbox = Sandbox::new();
    for flags in ["", "--height 5"] {
        let mut picker = sandbox.pick(&format!("typick --no-clear {flags}"), "one\ntwo\n");
        assert_eq!(picker.wait_for("2/2").send("tw\r").end().result(), (0, "two\n"));
        picker.wait_for("> tw");
        assert_eq!(picker.screen().alternate_screen(), flags.is_empty());
    }
}

#[test]
fn shown_numbers_count_the_dropped_lines_and_outlast_a_new_header() {
    let sandbox = Sandbox::new();
    let flags = "--tail 3 --sync -e --with-nth 'n{n}={1}' --bind 'x:change-header-lines(1)+change-prompt(!)'";
    let mut picker = sandbox.script(&format!("seq 20000 | fzf {flags}"));
    picker.wait_for("n19999=20000").send("x").wait_for("!").send("n19998=").wait_for("1/3");
    assert_eq!(picker.send("\r").end().result(), (0, "19999\n"));
}
