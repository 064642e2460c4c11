//! Commands and producers that ask on the terminal.

use super::{PRINT_MODES, is_given_back};
use crate::support::{Sandbox, Screen, Session};

/// Asks as ssh does: it saves the modes, hides the echo, and puts them back.
const ASK: &str = r#"exec </dev/tty; saved=$(stty -g); stty -echo -echonl; printf 'Password: ' >/dev/tty
read answer; stty "$saved"; echo "got ${#answer}""#;

fn sandbox() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("ask", ASK);
    sandbox
}

/// Types the password once the terminal reads lines, and checks that it is never shown.
#[track_caller]
fn answer(session: &mut Session, then: &str) {
    session.wait_until("a hidden line", |session| {
        let modes = session.master.get_termios().unwrap().local_flags;
        let has = |wanted| modes.iter_names().any(|(name, _)| name == wanted);
        has("ICANON") && !has("ECHO")
    });
    session.send("%%%%%\r").wait_for(then);
    assert!(!session.bytes().contains(&b'%'));
}

#[test]
fn a_source_can_ask_without_a_screen() {
    let sandbox = sandbox();
    let mut filter = sandbox.script("typick -f got --source 'sh ask' >/dev/tty; read next; echo $next");
    answer(filter.wait_for("Password:"), "got 5");
    assert_eq!(filter.send("mine\r").end().result(), (0, "mine\n"));
}

#[test]
fn the_picker_steps_aside_for_a_command_that_asks() {
    let sandbox = sandbox();
    for flags in [
        "--source 'sh ask'",
        "--source 'sh ask; sleep 600' --height 5",
        "--bind 'start:reload:sh ask'",
        "--bind 'start:execute-silent(sh ask >got)+reload:cat got'",
    ] {
        let mut picker = sandbox.script(&format!("{PRINT_MODES} >../before; typick {flags}; {PRINT_MODES} >../after"));
        answer(picker.wait_for("Password:"), "▌ got 5");
        assert_eq!(picker.send("\r").end().result(), (0, "got 5\n"), "{flags}");
        assert!(is_given_back(&picker) && sandbox.read("../before") == sandbox.read("../after"));
    }
}

#[test]
fn a_source_can_ask_where_the_shell_ignores_the_signals_of_job_control() {
    let sandbox = sandbox();
    let mut picker = sandbox.script("trap '' TSTP TTIN TTOU; typick --source 'sh ask'");
    answer(picker.wait_for("Password:"), "▌ got 5");
    assert_eq!(picker.send("\r").end().result(), (0, "got 5\n"));
}

#[test]
fn a_question_on_stderr_is_shown() {
    let sandbox = sandbox();
    let mut picker = sandbox.script("typick --source 'echo one; printf Name: >&2; read name </dev/tty; echo $name'");
    assert_eq!(picker.wait_for("Name:").send("two\r").wait_for("2/2").send("tw\r").end().result(), (0, "two\n"));
}

#[test]
fn ctrl_c_and_ctrl_z_at_a_question_reach_the_whole_job() {
    let sandbox = sandbox();
    let mut shell = sandbox.terminal(&["env", "PS1=ready:", "sh", "-i"], Screen::default());
    shell.wait_for("ready:").send("typick -f got --source 'sh ask'\r").wait_for("Password:");
    answer(shell.send("\x1a").wait_row("ready:").send("fg\r"), "got 5");
    let mut script = sandbox.script("for i in 1 2; do typick -f got --source 'sh ask'; echo went on; done");
    assert_eq!(script.wait_for("Password:").send("\x03").end().text(), "");
}

#[test]
fn a_preview_that_asks_is_told_so() {
    let sandbox = sandbox();
    let mut picker = sandbox.pick("typick --preview 'sh ask'", "apple\n");
    assert_eq!(picker.wait_for("asks on the terminal").send("\r").end().result(), (0, "apple\n"));
}

#[test]
fn the_picker_waits_for_a_producer_that_asked_first() {
    let sandbox = sandbox();
    let mut picker =
        sandbox.script("sh ask | { until stty -a </dev/tty | grep -q -e '-echo '; do :; done; : >seen; typick; }");
    // An earlier answer would bring the echo back before the loop has seen it go.
    picker.wait_for("Password:").wait_until("the loop to end", |_| sandbox.path("seen").exists());
    answer(&mut picker, "▌ got 5");
    assert_eq!(picker.send("\r").end().result(), (0, "got 5\n"));
}

#[test]
#[cfg(target_os = "linux")]
fn the_picker_steps_aside_for_a_producer_that_asks_later() {
    use std::io::Write;

    let sandbox = sandbox();
    let mut pipe = sandbox.pipe("pipe");
    sandbox.write("plain", ASK.replace(" -echonl", ""));
    for (ask, flags) in [("ask", ""), ("ask", "--height 5"), ("plain", "")] {
        let mut picker = sandbox.script(&format!("{{ read go <pipe; sh {ask}; read go <pipe; }} | typick {flags}"));
        picker.wait_for("0/0");
        pipe.write_all(b"\n").unwrap();
        answer(picker.wait_for("is asking"), "▌ got 5");
        pipe.write_all(b"\n").unwrap();
        assert_eq!(picker.send("\r").end().result(), (0, "got 5\n"));
    }
}

#[test]
fn a_terminal_that_never_echoes_is_no_question() {
    let sandbox = sandbox();
    let mut picker = sandbox.script("stty -echo; yes | typick");
    assert_eq!(picker.wait_for("▌ y").send("\r").end().result(), (0, "y\n"));
}
