//! What scripts build on: jumping, tracking, clicks, timers, background commands and variables.

use crate::bindings::{UP, assert_picks, picked};
use crate::support::Sandbox;

#[test]
fn a_label_jumps_and_any_other_key_cancels() {
    assert_picks(&[
        ("--bind x:jump", "xd\r", 0, "c 3\n"),
        ("--bind x:jump-accept --jump-labels 123", "x2", 0, "b 2\n"),
        ("--bind 'x:jump,jump:print(there)+accept'", "xs", 0, "there\nb 2\n"),
        ("--bind 'x:jump,jump-cancel:print(no)+accept'", "xg", 0, "no\na 1\n"),
    ]);
}

#[test]
fn track_current_lasts_until_the_cursor_moves() {
    assert_picks(&[
        ("--bind x:track-current", "↑↑↑xb\r", 0, "ab 4\n"),
        ("--bind x:track-current", "↑↑x↑b\r", 0, "b 2\n"),
        ("--bind x:track-current,y:untrack-current", "↑↑↑xyb\r", 0, "b 2\n"),
    ]);
}

#[test]
fn id_nth_finds_lines_again_after_a_reload() {
    let reload = r#"(printf "z 0\ny 0\nx 0\nb 9\na 8\n")"#;
    assert_picks(&[
        (&format!("--track --id-nth 1 --bind 'x:reload{reload}+accept'"), "↑x", 0, "b 9\n"),
        (&format!("-m --id-nth 1 --bind 'x:reload-sync{reload}+wait+accept'"), "↑\t\tx", 0, "b 9\na 8\n"),
        (&format!("-m --bind 'x:reload-sync{reload}+wait+accept'"), "↑\t\tx", 0, "z 0\n"),
    ]);
}

#[test]
fn escape_ends_a_wait_for_input_that_never_comes() {
    for flags in [
        "--bind 'x:reload(echo new; sleep 600)+wait+abort'",
        "--track --id-nth 1 --bind 'x:reload(echo new; sleep 600)'",
    ] {
        let sandbox = Sandbox::new();
        let mut picker = sandbox.pick(&format!("typick --print-query {flags}"), "old\n");
        picker.wait_for("old").send("x").wait_for("1/1 (..)").send("lost\x03n").wait_for("> n").wait_for("new");
        assert_eq!(picker.send("\r").end().result(), (0, "n\nnew\n"));
    }
}

#[test]
fn a_query_that_matches_only_with_a_typo_is_printed() {
    let pick = |keys: &str| picked("--bind enter:accept-or-print-query", "feature\nmain\n", keys).text();
    assert_eq!(pick("featrue\r"), "featrue\n");
    assert_eq!(pick(&format!("featrue{UP}\r")), "feature\n");
    assert_eq!(pick(&format!("{UP}featrue\r")), "featrue\n");
    assert_eq!(pick("feat\r"), "feature\n");
}

#[test]
fn fields_and_header_lines_can_be_changed() {
    assert_picks(&[
        ("--with-nth 1 --bind 'x:change-with-nth(2|)'", "x3\r", 0, "c 3\n"),
        ("--with-nth 1 --bind 'x:change-with-nth(2|)'", "xx3\r", 1, ""),
        ("--bind 'x:change-header-lines(2)+first'", "x\r", 0, "c 3\n"),
        ("--header-lines 2 --bind 'x:transform-header-lines(echo 1)'", "↑x\r", 0, "ab 4\n"),
        ("-m --bind 'x:select-all+change-header-lines(3)'", "x\r", 0, "ab 4\n"),
    ]);
}

#[test]
fn commands_get_all_matches_and_the_state() {
    assert_picks(&[
        ("--bind 'x:become:echo {*2} {*n}; cat {*f}'", "bx", 0, "2 4 1 3\nb 2\nab 4\n"),
        (
            "--bind 'x:up+become:echo {fzf:action} $FZF_ACTION $FZF_CURRENT_ITEM $FZF_DIRECTION'",
            "x",
            0,
            "up up b 2 up\n",
        ),
        (
            "-n 1,2.. --with-nth 1.. --bind 'change:become:echo $FZF_ACTION $FZF_NTH $FZF_WITH_NTH'",
            "a",
            0,
            "char 1,2.. 1..\n",
        ),
        ("-m --bind 'x:select-all+execute-multi(echo {2} >out)+become:cat out'", "x", 0, "1 2 3 4\n"),
        ("--print-query -q fooBar --bind x:backward-kill-subword", "x\r", 1, "foo\n"),
    ]);
    let many: String = (0..5000).map(|number| format!("{number}\n")).collect();
    assert_eq!(picked("--bind 'x:become:grep -c . {*f}'", many, "x").text(), "5000\n");
}

#[test]
fn as_fzf_numbers_count_the_header_and_the_cursor_keeps_its_place() {
    let sandbox = Sandbox::new();
    let mut picker = sandbox.script("seq 99 | fzf --header-lines 2 +s --accept-nth '{n} {1}'");
    assert_eq!(picker.wait_for("97/97").send(format!("{UP}5\r")).end().result(), (0, "14 15\n"));
}

#[test]
fn keys_do_not_wait_for_a_background_command() {
    let sandbox = Sandbox::new();
    let mut picker = sandbox.script("mkfifo go; seq 3 | typick --bind 'x:bg-transform-header(cat go)'");
    picker.wait_for("3/3").send("x2").wait_for("1/3");
    sandbox.write("go", "arrived\n");
    picker.wait_for("arrived");
}

#[test]
fn bg_cancel_kills_the_command_and_drops_its_output() {
    let sandbox = Sandbox::new();
    let bind = "x:bg-transform(exec 3>alive; echo abort; echo >begun; sleep 600),y:bg-cancel";
    let mut picker = sandbox.script(&format!("mkfifo alive; (cat alive; echo >gone) & seq 3 | typick --bind '{bind}'"));
    picker.wait_for("3/3").send("x").wait_until("the command", |_| sandbox.path("begun").exists());
    picker.send("y").wait_until("its end", |_| sandbox.path("gone").exists());
    assert_eq!(picker.send("2\r").end().result(), (0, "2\n"));
}

#[test]
fn every_fires_again_and_again() {
    let sandbox = Sandbox::new();
    let bind = "every(0.01):transform:test {} = 4 && echo accept || echo up";
    assert_eq!(sandbox.script(&format!("seq 9 | typick --bind '{bind}'")).end().result(), (0, "4\n"));
    sandbox.run("typick --bind 'every(0):up'", "").assert_refused("seconds");
}

#[test]
fn a_click_on_the_header_tells_its_word() {
    let told = "$FZF_CLICK_HEADER_LINE $FZF_CLICK_HEADER_COLUMN $FZF_CLICK_HEADER_NTH $FZF_CLICK_HEADER_WORD";
    let flags = format!("--reverse --header 'one two' --header-lines 1 --bind 'click-header:become:echo {told}'");
    assert_eq!(picked(&flags, "漢字 id\nx\n", "\x1b[<0;8;3M").text(), "1 6 2 two\n");
    assert_eq!(picked(&flags, "漢字 id\nx\n", "\x1b[<0;8;4M").text(), "2 6 4.. id\n");
}

#[test]
fn a_preview_of_size_0_runs_unseen() {
    let sandbox = Sandbox::new();
    let mut picker = sandbox.script("seq 3 | typick --preview 'echo {} >seen' --preview-window 0");
    picker.wait_for("3/3").send(UP).wait_until("the command", |_| sandbox.read("seen") == b"2\n");
}
