//! `--popup`, in a tmux server of the test's own.

use crate::shells::installed;
use crate::support::{Sandbox, Session};

/// Runs `script` in a pane, and ends with its output and exit code. None without tmux.
fn in_tmux<'a>(sandbox: &'a Sandbox, script: &str) -> Option<Session<'a>> {
    sandbox.write("../pane", format!("(\n{script}\n) >../out 2>../err; echo $? >../code"));
    let tmux = "tmux -S $HOME/tmux -f /dev/null new-session 'sh ../pane' >/dev/tty";
    installed("tmux", &["-V"])
        .then(|| sandbox.script(&format!("{tmux}; cat ../out; cat ../err >&2; exit $(cat ../code)")))
}

#[test]
fn the_popup_has_the_callers_input_directory_and_environment() {
    let sandbox = Sandbox::new();
    sandbox.write("a #{b}/here", "found");
    let script = r#"cd a*; mkdir tmp; export OWN="it's" TMPDIR=$PWD/tmp
        seq 99999 | fzf --tmux 60,9 --print-query --preview 'echo $OWN $(cat here)'; ls tmp"#;
    let Some(mut tmux) = in_tmux(&sandbox, script) else { return };
    tmux.wait_for("it's found").wait_for("99999/99999").wait_for(&format!("  ╭{}╮", "─".repeat(58)));
    assert_eq!(tmux.send("77777\r").end().result(), (0, "77777\n77777\n"));
}

#[test]
fn exit_codes_and_errors_come_back() {
    for (keys, code) in [("\x03", 130), ("zzzz\r", 1)] {
        let sandbox = Sandbox::new();
        let Some(mut tmux) = in_tmux(&sandbox, "yes | typick --popup --tail 7") else { return };
        assert_eq!(tmux.wait_for("7/7").send(keys).end().result(), (code, ""));
    }
    let sandbox = Sandbox::new();
    let Some(mut tmux) = in_tmux(&sandbox, "echo a | typick --popup --history .") else { return };
    tmux.end().assert_refused("directory");
}

#[test]
fn closing_the_popup_is_a_hang_up() {
    let sandbox = Sandbox::new();
    let script = "echo a | typick --popup --bind 'x:execute-silent:tmux display-popup -C'";
    let Some(mut tmux) = in_tmux(&sandbox, script) else { return };
    assert_eq!(tmux.wait_for("1/1").send("x").end().result(), (129, ""));
}

#[test]
fn become_runs_in_the_callers_pane() {
    let sandbox = Sandbox::new();
    let script = r#"export PANE=$(tty); echo a | typick --popup --bind 'enter:become:cat {f}; ps -o tty= -p $$ | grep -cF "${PANE#/dev/}"; exit 7'"#;
    let Some(mut tmux) = in_tmux(&sandbox, script) else { return };
    assert_eq!(tmux.wait_for("1/1").send("\r").end().result(), (7, "a\n1\n"));
}

#[test]
#[cfg(target_os = "linux")]
fn a_caller_needs_no_terminal_and_can_have_its_stdin_ignored() {
    let sandbox = Sandbox::new();
    let script = "echo piped | FZF_DEFAULT_COMMAND='echo own' setsid -w fzf --tmux --force-tty-in";
    let Some(mut tmux) = in_tmux(&sandbox, script) else { return };
    assert_eq!(tmux.wait_for("1/1").send("\r").end().result(), (0, "own\n"));
}

/// Stands in for a multiplexer that notes its arguments, and opens nothing.
fn with_failing_multiplexers() -> Sandbox {
    let sandbox = Sandbox::new();
    let script = "#!/bin/sh\necho \"$@\" >asked; echo no client >&2; exit 1\n";
    assert_eq!(sandbox.run("cd ../bin && cat >tmux && chmod +x tmux && cp tmux zellij", script).code, 0);
    sandbox
}

#[test]
fn without_a_popup_the_picker_opens_in_place() {
    let cases = [
        ("fzf --tmux", ""),
        ("TMUX=x fzf --tmux --height 9", ""),
        ("TMUX=x fzf --tmux --no-tmux", ""),
        ("TMUX=x fzf --height 9 --tmux right,40%", "display-popup -E -B -xR -yC -w40% -h100% /"),
        ("ZELLIJ=0 fzf --popup top,9 --border-label a", "--name=a -y 0 --width 100% --height 9 -- /"),
        ("ZELLIJ=0 fzf --popup --border", "--borderless true --width 50% --height 50% -- /"),
    ];
    for (command, expected) in cases {
        let sandbox = with_failing_multiplexers();
        let ended = sandbox.pick(command, "a\n").wait_for("1/1").send("\r").end();
        let asked = String::from_utf8(sandbox.read("asked")).unwrap();
        assert_eq!(ended.result(), (0, "a\n"));
        assert!(asked.contains(expected) && asked.is_empty() == expected.is_empty(), "{command}: {asked}");
        assert_eq!(ended.stderr.contains("no popup: no client"), !expected.is_empty());
    }
}

/// Answers as tmux 3.7 does, and opens an ordinary pane in place of a floating one.
const NEWER_TMUX: &str = r#"#!/bin/sh
PATH=${PATH#*:}
case $1 in
display-message) printf '80 24 0\nnew-pane (newp) [-Abd]\n' ;;
new-pane) echo "$5 $6 $7 $8 $9 ${10} ${11} ${12}" >asked; shift 12; exec tmux split-window "$@" ;;
*) exec tmux "$@" ;;
esac"#;

#[test]
fn a_newer_tmux_gets_a_floating_pane_with_the_label_on_its_border() {
    let sandbox = Sandbox::new();
    sandbox.write("newer/tmux", NEWER_TMUX);
    let script = "chmod +x newer/tmux; PATH=$PWD/newer:$PATH; tmux set -g pane-border-status top
        seq 9 | typick --popup bottom,40% --border-label 'a #(b) 5%d;' --bind 'x:change-border-label(second)'; cat asked";
    let Some(mut tmux) = in_tmux(&sandbox, script) else { return };
    tmux.wait_for("9/9").wait_for("a #(b) 5%d;").send("x").wait_for("second");
    assert_eq!(tmux.send("\r").end().result(), (0, "1\n-x 78 -y 7 -X 1 -Y 16\n"));
}
