//! Keys, actions, events and placeholders.

use crate::support::{Ended, Sandbox};

const LINES: &str = "a 1\nb 2\nc 3\nab 4\n";
pub const UP: &str = "\x1b[A";

/// Types `keys` once the whole of `input` is on the screen.
#[track_caller]
pub fn picked(flags: &str, input: impl AsRef<[u8]>, keys: &str) -> Ended {
    let sandbox = Sandbox::new();
    let mut picker = sandbox.pick(&format!("typick --sync --prompt 'ready> ' {flags}"), input);
    picker.wait_for("ready>").send(keys).end()
}

/// Each case is the flags, the keys, and the exit code and output that they give.
#[track_caller]
pub fn assert_picks(cases: &[(&str, &str, i32, &str)]) {
    for &(flags, keys, code, output) in cases {
        let ended = picked(flags, LINES, &keys.replace('↑', UP));
        assert_eq!(ended.result(), (code, output), "{flags} with {keys:?}: {}", ended.stderr);
    }
}

#[test]
fn moving() {
    assert_picks(&[
        ("--bind x:last", "x\r", 0, "ab 4\n"),
        ("--bind 'x:pos(3),y:pos(-3)'", "xy\r", 0, "b 2\n"),
        ("--bind x:page-up+first+up", "x\r", 0, "b 2\n"),
        ("--bind x:half-page-down --reverse", "x\r", 0, "ab 4\n"),
        ("--cycle", "\x0e\r", 0, "ab 4\n"),
        ("--track", "↑↑↑b\r", 0, "ab 4\n"),
        ("", "↑↑↑b\r", 0, "b 2\n"),
    ]);
}

#[test]
fn marking() {
    assert_picks(&[
        ("-m", "↑↑\t\t\r", 0, "c 3\nb 2\n"),
        ("-m1", "↑↑\t\t\r", 0, "c 3\n"),
        ("-m +m", "\x1b[Z\r", 0, "a 1\n"),
        ("-m --bind x:select-all,y:toggle-all", "cx\x15y\r", 0, "a 1\nb 2\nab 4\n"),
        ("-m --bind x:select-all,y:deselect-all", "xby\r", 0, "a 1\nc 3\n"),
        ("--bind 'x:change-multi(2)+select-all'", "x\r", 0, "a 1\nb 2\n"),
        ("--bind x:exclude", "xx\r", 0, "c 3\n"),
        ("-m --bind x:select-all+exclude-multi", "ax\x15\r", 0, "b 2\n"),
    ]);
}

#[test]
fn ways_to_leave() {
    assert_picks(&[
        ("--print-query --expect ctrl-v", "a\x03", 130, ""),
        ("--bind x:print-query", "cx", 0, "c\n"),
        ("--bind x:accept-or-print-query", "zx", 0, "z\n"),
        ("--bind x:accept-non-empty", "zx\x15cx", 0, "c 3\n"),
        ("--bind x:backward-delete-char/eof", "axx", 130, ""),
        ("", "\x04", 130, ""),
        ("--bind x:cancel", "cx\r", 0, "a 1\n"),
        ("--bind backward-eof:accept", "\x7f", 0, "a 1\n"),
    ]);
}

#[test]
fn output_is_the_query_the_key_the_prints_and_the_lines() {
    assert_picks(&[
        ("--print-query --expect ctrl-v, --expect F1 --bind 'x:print(p)'", "cx\x1bOP", 0, "c\nF1\np\nc 3\n"),
        ("--print-query --expect ctrl-v", "z\x16", 1, "z\nctrl-v\n"),
        ("--print-query --expect ctrl-v --print0", "c\r", 0, "c\0\0c 3\0"),
        ("--expect x --bind x:up", "x", 0, "x\na 1\n"),
    ]);
}

#[test]
fn steering_the_search() {
    assert_picks(&[
        ("--disabled", "c\r", 0, "a 1\n"),
        ("--disabled --bind x:enable-search", "cx\r", 0, "c 3\n"),
        ("--bind x:disable-search", "cx\x15\r", 0, "c 3\n"),
        ("--print-query --bind 'x:search(c)'", "x\r", 0, "\nc 3\n"),
        ("--tac --bind x:toggle-sort", "bx\r", 0, "ab 4\n"),
        ("-n1 --bind 'x:change-nth(2)'", "3x\r", 0, "c 3\n"),
        ("--print-query --bind x:replace-query", "cx\r", 0, "c 3\nc 3\n"),
        ("--print-query -q ab --bind x:hide-input", "xc\x17\x15\r", 0, "ab\nab 4\n"),
    ]);
}

#[test]
fn bindings_add_up_and_can_be_switched() {
    assert_picks(&[
        ("--bind x:last --bind x:up --bind x:+up", "x\r", 0, "c 3\n"),
        ("--bind 'c:up,x:unbind(c)'", "xc\r", 0, "c 3\n"),
        ("--bind 'c:up,x:unbind(c),y:rebind(c)'", "xyc\r", 0, "b 2\n"),
        ("--bind c:ignore", "c\r", 0, "a 1\n"),
        ("--bind 'x:print[(a)]+print~b,c~+print:d)+e,f'", "x\r", 0, "(a)\nb,c\nd)+e,f\na 1\n"),
    ]);
}

#[test]
fn transforms_use_what_a_command_prints() {
    assert_picks(&[
        ("--bind 'x:transform:echo up+accept'", "x", 0, "b 2\n"),
        ("--print-query --bind 'x:transform-query:echo {2}'", "cx\r", 0, "3\nc 3\n"),
        ("--bind 'x:transform-query:echo c{}'", "zx\r", 0, "c 3\n"),
    ]);
}

#[test]
fn placeholders_and_variables() {
    assert_picks(&[
        (r#"--bind 'x:become:printf "<%s>" {} {q} {n} {-1} {s1} {r} \{}'"#, "cx", 0, "<c 3><c><2><3><c ><c><3><{}>"),
        ("-m --bind 'x:become:echo {+2} {+n}; cat {+f}'", "↑↑\t\tx", 0, "3 2 2 1\nc 3\nb 2\n"),
        ("--with-nth 2 --bind 'x:become:echo {+} {1}'", "x", 0, "a 1 a\n"),
        ("--bind 'x:become:echo {}'", "zx\x15c\r", 0, "c 3\n"),
        ("--bind 'x:become:exit 7'", "zx", 7, ""),
        ("--border --bind 'x:become:echo $FZF_LINES $FZF_COLUMNS $FZF_QUERY $FZF_PROMPT'", "bx", 0, "22 76 b ready>\n"),
        ("-m --bind 'x:become:echo $FZF_MATCH_COUNT $FZF_TOTAL_COUNT $FZF_SELECT_COUNT'", "b\tx", 0, "2 4 1\n"),
        ("--with-shell 'env WHO=me sh -c' --bind 'x:become:echo $WHO'", "x", 0, "me\n"),
    ]);
}

#[test]
fn events_fire() {
    assert_picks(&[
        ("--bind one:accept", "c", 0, "c 3\n"),
        ("--bind 'zero:print(none)+accept'", "z", 1, "none\n"),
        ("--bind change:last", "b\r", 0, "ab 4\n"),
        ("--bind 'focus:print(moved)'", "↑\r", 0, "moved\nmoved\nb 2\n"),
        ("--bind 'result:print(result),load:print(load),start:print(start)'", "\r", 0, "start\nload\nresult\na 1\n"),
    ]);
    let sandbox = Sandbox::new();
    let mut picker = sandbox.pick("typick --bind resize:accept", LINES);
    assert_eq!(picker.wait_for("4/4").resize(10, 40).end().result(), (0, "a 1\n"));
}

#[test]
fn with_sync_the_start_event_sees_every_line() {
    let sandbox = Sandbox::new();
    let ended = |flags: &str| sandbox.pick(&format!("typick --sync {flags}"), LINES).end().text();
    assert_eq!(ended("-m --bind start:select-all+accept"), LINES);
    assert_eq!(ended("--bind 'start:become(echo {})'"), "a 1\n");
    assert_eq!(ended("-1 --bind start:last+accept"), "ab 4\n");
}

#[test]
fn a_reload_replaces_the_lines_and_their_marks() {
    for action in ["reload", "reload-sync"] {
        let sandbox = Sandbox::new();
        let mut picker = sandbox.pick(&format!("typick -m --bind 'x:{action}(echo new {{2}})'"), LINES);
        picker.wait_for("4/4").send("\t").wait_for("(1)").send("x").wait_for("1/1 (0)");
        assert_eq!(picker.send("\r").end().result(), (0, "new 1\n"));
    }
}

#[test]
fn reload_sync_keeps_the_old_list_until_the_command_ends() {
    let sandbox = Sandbox::new();
    let mut picker =
        sandbox.script("mkfifo go; echo old | typick --bind 'x:reload-sync:echo new; echo >begun; cat go'");
    picker.wait_for("1/1").send("x").wait_until("the command", |_| !sandbox.read("begun").is_empty());
    picker.send("ol").wait_for("> ol").wait_for("old");
    sandbox.write("go", "older\n");
    picker.wait_for("1/2").wait_for("older");
}

#[test]
fn a_reload_at_the_start_replaces_stdin_that_never_closes() {
    let sandbox = Sandbox::new();
    let mut picker = sandbox.script("mkfifo open; typick -q 2 --bind 'start:reload:seq 3' <>open");
    assert_eq!(picker.wait_for("1/3").send("\r").end().result(), (0, "2\n"));
    assert_eq!(sandbox.run("typick -f 2 --bind 'start:reload:echo 1{q}'", "2\n").result(), (0, "12\n"));
}

#[test]
fn execute_has_the_terminal_although_stdout_is_captured() {
    let sandbox = Sandbox::new();
    let bind = "x:execute(echo asking {1}; read answer; echo $answer >answer),y:execute-silent(echo quiet)+accept";
    let mut picker = sandbox.pick(&format!("typick --bind '{bind}'"), LINES);
    picker.wait_for("4/4").send("x").wait_for("asking a").send("yes\r").wait_for("4/4");
    assert_eq!(picker.send("y").end().result(), (0, "a 1\n"));
    assert_eq!(sandbox.read("answer"), b"yes\n");
    assert!(!String::from_utf8_lossy(&picker.bytes()).contains("quiet"));
}

#[test]
fn actions_change_the_texts_on_the_screen() {
    let sandbox = Sandbox::new();
    let bind = "x:change-prompt(P1 )+change-header(H1)+change-border-label(B1)+change-query(ab),y:hide-header";
    let mut picker = sandbox.pick(&format!("typick --border --bind '{bind}'"), LINES);
    picker.wait_for("4/4").send("x").wait_for("P1 ab").wait_for("H1").wait_for("B1").send("y").wait_gone("H1");
}

#[test]
fn actions_that_lead_to_themselves_are_stopped() {
    let sandbox = Sandbox::new();
    let mut picker = sandbox.pick("typick --bind 'x:trigger(x)'", LINES);
    assert_eq!(picker.wait_for("4/4").send("x").wait_for("64 times").send("\r").end().result(), (0, "a 1\n"));
}

#[test]
fn history_recalls_accepted_queries() {
    let sandbox = Sandbox::new();
    sandbox.write("queries", "b\nc\n");
    let mut picker = sandbox.pick("typick --history queries --history-size 2", LINES);
    assert_eq!(picker.wait_for("4/4").send("\x10\x10\x0e3\r").end().result(), (0, "c 3\n"));
    assert_eq!(sandbox.read("queries"), b"c\nc3\n");
}

#[test]
fn bindings_can_stand_in_the_config_file() {
    let sandbox = Sandbox::new();
    sandbox.write("../home/.config/typick/config.toml", "bind = ['x:become:echo {2}', 'y:last']");
    assert_eq!(sandbox.pick("typick", LINES).wait_for("4/4").send("yx").end().result(), (0, "4\n"));
}

#[test]
fn a_line_is_one_argument_in_every_shell() {
    let lines = ["it's $(touch x)", r#"`touch x` "q" \' \\ (touch x); * ~ ! {}\"#, "two\nlines", "-n", ""];
    for shell in ["sh", "bash", "zsh", "fish"] {
        let sandbox = Sandbox::new();
        if sandbox.run(&format!("command -v {shell}"), "").code != 0 {
            assert!(std::env::var("TYPICK_TEST_ALL_SHELLS").as_deref() != Ok("1"), "{shell} is not installed");
            eprintln!("skipped {shell}, which is not installed");
            continue;
        }
        let bind = r#"start:select-all+become:printf "<%s>" {} {+} {q}"#;
        let flags = format!(r#"--read0 --sync -m --disabled -q "'\$(touch x)" --bind '{bind}'"#);
        let ended = sandbox.pick(&format!("SHELL={shell} typick {flags}"), lines.join("\0") + "\0").end();
        assert_eq!(ended.text(), format!("<{}><{}><'$(touch x)>", lines[0], lines.join("><")), "{shell}");
        assert!(!sandbox.path("x").exists(), "{shell}");
    }
}
