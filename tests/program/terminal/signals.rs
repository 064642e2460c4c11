//! Signals that end or stop typick do so as they would any program.

use std::os::unix::process::ExitStatusExt;

use super::{is_given_back, signal, watched};
use crate::support::{Sandbox, Screen};

#[test]
fn a_signal_is_the_cause_of_death() {
    let sandbox = Sandbox::new();
    for number in [1, 2, 14, 15] {
        let script = format!("exec typick -f x --source 'kill -{number} $PPID; sleep 60'");
        assert_eq!(sandbox.command(&script).output().unwrap().status.signal(), Some(number));
    }
}

#[test]
fn ignored_signals_stay_ignored_for_typick_and_its_commands() {
    let sandbox = Sandbox::new();
    let source = "for name in HUP INT TERM TSTP; do kill -s $name $PPID $$; done; sleep 0.2; echo alive";
    let ended = sandbox.run(&format!("trap '' HUP INT TERM TSTP; typick -f alive --source '{source}'"), "");
    assert_eq!(ended.result(), (0, "alive\n"));
}

#[test]
fn a_stop_gives_the_terminal_back_and_fg_redraws() {
    let sandbox = Sandbox::new();
    sandbox.write("list", "apple\nbanana\n");
    for flags in ["", "--height 6"] {
        let mut shell = sandbox.terminal(&["env", "PS1=ready:", "sh", "-i"], Screen::default());
        shell.wait_for("ready:").send(format!("sh -c 'echo $$ >../pid; exec typick {flags} list' >../stdout\r"));
        for name in ["TSTP", "TTIN", "TTOU"] {
            shell.wait_for("2/2");
            signal(&sandbox, name);
            assert!(is_given_back(shell.wait_gone("2/2").wait_row("ready:")));
            shell.send("fg\r");
        }
        shell.wait_for("2/2").send("ban\r").wait_gone("/2").wait_row("ready:");
        assert_eq!(shell.send("exit\r").end().result(), (0, "banana\n"));
    }
}

#[test]
fn a_stop_that_no_shell_would_end_is_ignored() {
    let sandbox = Sandbox::new();
    let mut picker = watched(&sandbox, "typick");
    picker.wait_for("2/2");
    signal(&sandbox, "TSTP");
    assert_eq!(picker.send("ban\r").end().result(), (0, "banana\n"));
}

#[test]
fn under_the_name_fzf_a_signal_aborts_the_picker() {
    let sandbox = Sandbox::new();
    for name in ["HUP", "TERM"] {
        let mut picker = sandbox.pick(&format!("fzf --bind 'a:execute-silent(kill -{name} $PPID)'"), "one\n");
        assert_eq!(picker.wait_for("1/1").send("a").end().result(), (130, ""));
    }
}
