//! Terminals of every kind, and leaving each as it was found.

mod prompts;
mod signals;

use std::io::Write;
use std::time::Duration;

use crate::support::{Sandbox, Screen, Session};

/// BSD systems set `pendin` by themselves when line editing comes back.
const PRINT_MODES: &str = "stty -a | sed 's/-*pendin//'";

/// Starts `command` so that [`signal`] reaches it and [`assert_restored`] can judge it.
fn watched<'a>(sandbox: &'a Sandbox, command: &str) -> Session<'a> {
    sandbox.write("list", "apple\nbanana\n");
    let run = format!("sh -c 'echo $$ >../pid; exec {command} list'");
    sandbox.script(&format!("{PRINT_MODES} >../before; {run}; code=$?; {PRINT_MODES} >../after; exit $code"))
}

fn signal(sandbox: &Sandbox, name: &str) {
    assert_eq!(sandbox.run(&format!("kill -s {name} $(cat ../pid)"), "").code, 0);
}

fn is_given_back(session: &Session) -> bool {
    let screen = session.screen();
    let has_mouse = screen.mouse_protocol_mode() != vt100::MouseProtocolMode::None;
    !(screen.hide_cursor() || screen.alternate_screen() || screen.bracketed_paste() || has_mouse)
}

#[track_caller]
fn assert_restored(sandbox: &Sandbox, session: &Session) {
    let modes = |name| String::from_utf8(sandbox.read(name)).unwrap();
    assert!(modes("../before").contains("icanon"));
    assert_eq!(modes("../before"), modes("../after"));
    assert!(is_given_back(session));
    assert_eq!(session.rows().concat(), "");
}

/// The rows of the scrollback and the screen, without blank ones.
fn history(session: &Session) -> Vec<String> {
    let (mut screen, mut rows) = (session.screen(), Vec::new());
    screen.set_scrollback(usize::MAX);
    for offset in (1..=screen.scrollback()).rev() {
        screen.set_scrollback(offset);
        rows.extend(screen.rows(0, 80).next());
    }
    rows.into_iter().chain(session.rows()).map(|row| row.trim_end().to_owned()).filter(|row| !row.is_empty()).collect()
}

fn numbers(last: usize) -> Vec<String> {
    (1..=last).map(|number| number.to_string()).collect()
}

#[test]
fn the_terminal_is_restored_after_keys_and_signals() {
    let sandbox = Sandbox::new();
    for command in ["typick", "typick --height 6", "typick --no-input"] {
        for (way, code) in
            [("\r", 0), ("\x03", 130), ("HUP", 129), ("INT", 130), ("QUIT", 131), ("TERM", 143), ("ALRM", 142)]
        {
            let mut picker = watched(&sandbox, command);
            assert!(!is_given_back(picker.wait_for("banana")));
            if way.len() == 1 {
                picker.send(way);
            } else {
                signal(&sandbox, way);
            }
            assert_eq!(picker.end().code, code, "{command} {way:?}");
            assert_restored(&sandbox, &picker);
        }
    }
}

#[test]
#[cfg(debug_assertions)]
fn the_terminal_is_restored_after_a_worker_panics() {
    let sandbox = Sandbox::new();
    let mut picker = watched(&sandbox, "env TYPICK_PANIC_ON_QUERY=b typick");
    picker.wait_for("2/2").send("b").end().assert_refused("internal error");
    assert_restored(&sandbox, &picker);
}

#[test]
fn the_terminal_is_restored_after_a_failed_write() {
    let sandbox = Sandbox::new();
    let mut picker = watched(&sandbox, "typick 1<list");
    picker.wait_for("2/2").send("\r").end().assert_refused("cannot write the output");
    assert_restored(&sandbox, &picker);
}

#[test]
fn typick_exits_when_the_terminal_closes() {
    let sandbox = Sandbox::new();
    sandbox.write("list", "apple\n");
    let mut picker = sandbox.script("exec typick -q a list");
    assert_eq!(picker.wait_for("1/1").hang_up().end().text(), "");
    assert!(picker.child.wait().unwrap().signal().unwrap().starts_with("Hangup"));
    // Here the shell stays, and no signal reaches typick.
    for script in ["trap : HUP; typick -q a list; exit $?", "trap '' HUP; typick -q a list; exit $?"] {
        assert_eq!(sandbox.script(script).wait_for("1/1").hang_up().end().result(), (129, ""), "{script}");
    }
}

#[test]
fn ctrl_z_gives_the_terminal_back_and_fg_redraws() {
    let sandbox = Sandbox::new();
    sandbox.write("list", "apple\nbanana\n");
    for flags in ["", "--height 6"] {
        let mut shell = sandbox.terminal(&["env", "PS1=ready:", "sh", "-i"], Screen::default());
        shell.wait_for("ready:").send(format!("cat list | typick {flags} >../stdout\r"));
        shell.wait_for("2/2").send("ban").wait_for("1/2").send("\x1a").wait_gone("1/2").wait_row("ready:");
        assert!(is_given_back(&shell));
        shell.send("fg\r").wait_for("1/2").wait_row("> ban").send("\r").wait_gone("1/2").wait_row("ready:");
        assert_eq!(shell.send("exit\r").end().result(), (0, "banana\n"));
    }
}

#[test]
fn a_picker_started_in_the_background_restores_the_modes_of_the_foreground() {
    let sandbox = Sandbox::new();
    sandbox.write("list", "apple\n");
    let script = format!(
        "set -m; {PRINT_MODES} >../before; stty -echo; typick list >../stdout & \
         until jobs >../jobs; grep -qiE 'stopped|suspended' ../jobs; do :; done; \
         stty echo; fg >/dev/null; {PRINT_MODES} >../after"
    );
    let mut picker = sandbox.terminal(&["sh", "-c", &script], Screen::default());
    assert_eq!(picker.wait_for("1/1").send("\r").end().result(), (0, "apple\n"));
    assert_eq!(sandbox.read("../before"), sandbox.read("../after"));
}

#[test]
fn ctrl_z_without_job_control_changes_nothing() {
    let sandbox = Sandbox::new();
    let mut picker = sandbox.pick("typick", "apple\nbanana\n");
    picker.wait_for("2/2").send("\x1aban").wait_for("1/2");
    assert_eq!(picker.send("\r").end().result(), (0, "banana\n"));
}

#[test]
fn the_smallest_terminals_still_pick() {
    let sandbox = Sandbox::new();
    sandbox.write("list", "apple\n漢字 banana\n");
    let has_started = |picker: &mut Session| picker.screen().bracketed_paste();
    for flags in ["", "--height 50%", "-m --border --header h --padding 1 --info inline-right"] {
        for (rows, columns) in [(0, 0), (1, 1), (1, 80), (24, 1), (2, 3)] {
            let screen = Screen { rows, columns, ..Screen::default() };
            let mut picker = sandbox.script_on(screen, &format!("typick --sync {flags} list"));
            let ended = picker.wait_until("the start", has_started).send("\x1bOP 漢\x1b[5~\r").end();
            assert_eq!(ended.result(), (0, "漢字 banana\n"), "{flags} {rows}x{columns}: {ended:?}");
        }
    }
}

#[test]
fn an_inline_picker_leaves_what_is_above_it() {
    let sandbox = Sandbox::new();
    sandbox.write("list", "apple\nbanana\n");
    for (rows_above, flags) in
        [(3, "--height 8"), (40, "--height 8"), (40, "--height 8 --reverse"), (40, "--height 99")]
    {
        for answers in [true, false] {
            let script = format!("seq {rows_above} >/dev/tty; typick {flags} list; echo next >/dev/tty");
            let mut picker = sandbox.script_on(Screen { answers, ..Screen::default() }, &script);
            assert_eq!(picker.wait_for("2/2").send("\r").end().result(), (0, "apple\n"));
            assert_eq!(history(&picker), [numbers(rows_above), vec!["next".into()]].concat(), "{flags} {answers}");
        }
    }
}

#[test]
fn an_inline_picker_keeps_an_unfinished_line() {
    let sandbox = Sandbox::new();
    let mut picker = sandbox.script("exec >/dev/tty; seq 40; printf 'fruit: '; echo apple | typick --height 5");
    picker.wait_for("1/1").send("\r").end();
    assert_eq!(history(&picker), [numbers(40), vec!["fruit: apple".into()]].concat());
}

#[test]
fn an_inline_picker_works_over_a_slow_link_and_leaves_no_answer_unread() {
    let sandbox = Sandbox::new();
    let script = "exec >/dev/tty; printf 'fruit: '; echo apple | typick --height 5; read next; echo \"<$next>\"";
    // The first Enter comes before any answer.
    for cue in ["\x1b[6n", "1/1"] {
        let mut picker = sandbox.script_on(Screen { delay: Duration::from_millis(150), ..Screen::default() }, script);
        picker.wait_until(cue, |picker| String::from_utf8_lossy(&picker.bytes()).contains(cue));
        picker.send("\r").wait_row("fruit: apple").send("x\r").end();
        assert_eq!(history(&picker), ["fruit: apple", "x", "<x>"]);
    }
}

#[test]
fn modes_that_were_on_are_on_again() {
    let sandbox = Sandbox::new();
    // A line editor's paste mode is kept even if the terminal does not tell of it.
    for (before, flags, answers) in
        [("", "--height 5", true), ("stty -icanon;", "", true), ("stty -icanon;", "", false)]
    {
        let script = format!(r"printf '\033[?2004h\033[?25l' >/dev/tty; {before} echo a | typick {flags}");
        let mut picker = sandbox.script_on(Screen { answers, ..Screen::default() }, &script);
        picker.wait_for("1/1").send("\r").end();
        assert_eq!((picker.screen().bracketed_paste(), picker.screen().hide_cursor()), (true, answers), "{script}");
    }
}

#[test]
fn replies_are_dropped_and_other_keyboard_protocols_understood() {
    let sandbox = Sandbox::new();
    let mut picker = sandbox.pick("typick", "apple\nbanana\n");
    picker.wait_for("2/2").send("b\x1b]11;rgb:0/0/0\x07\x1bP>|x\x1b\\\x1b[97u\x1b[3$n").wait_row("> ban");
    assert_eq!(picker.send("\x1b_Gnever ended\x1b[99;5u").end().code, 130);
}

#[test]
#[cfg(target_os = "linux")]
fn the_terminal_of_stderr_is_the_fall_back() {
    let sandbox = Sandbox::new();
    let mut picker = sandbox.script("exec 2>$(tty); seq 3 | setsid -w typick");
    assert_eq!(picker.wait_for("3/3").send("2\r").end().result(), (0, "2\n"));
}

#[test]
fn commands_can_be_given_the_real_name_of_the_terminal() {
    let sandbox = Sandbox::new();
    for flag in ["--no-tty-default", "--tty-default $(tty <&3)"] {
        let script = format!("exec 3<&0; tty; echo a | typick {flag} --bind 'enter:become:tty' 2>$(tty <&3)");
        let names = sandbox.script(&script).wait_for("1/1").send("\r").end().text();
        assert!(matches!(names.lines().collect::<Vec<_>>()[..], [own, given] if own == given), "{names}");
    }
}

#[test]
fn narrowing_a_terminal_that_rewraps_leaves_no_copies() {
    if !crate::shells::installed("tmux", &["-V"]) {
        return;
    }
    for flags in ["", "--reverse", "--border"] {
        let sandbox = Sandbox::new();
        sandbox.write("list", format!("{}\n", "wide 漢".repeat(9)).repeat(3));
        let run = format!("seq 30; typick --height 8 {flags} list; echo ended; read end");
        // The server ends with the terminal that is attached to it.
        let script = format!("exec tmux -S ../tmux -f /dev/null new '{run}' ';' set destroy-unattached on");
        let mut tmux = sandbox.terminal(&["sh", "-c", &script], Screen::default());
        tmux.wait_for("3/3").wait_for("F1 keys").resize(24, 50).wait_for("…").send("\x03").wait_for("ended");
        let all = sandbox.run("tmux -S ../tmux capture-pane -p -S -", "").text();
        assert_eq!(all.split_whitespace().collect::<Vec<_>>(), [numbers(30), vec!["ended".into()]].concat(), "{flags}");
        tmux.send("\r").end();
    }
}

#[test]
fn emoji_sequences_take_two_cells_everywhere() {
    let sandbox = Sandbox::new();
    for emoji in ["🏳\u{fe0f}\u{200d}🌈", "1\u{fe0f}\u{20e3}", "🇯🇵", "❤\u{fe0f}"] {
        let command = format!("typick --disabled -q {emoji}Q --header {emoji}H --preview 'echo {emoji}P'");
        let mut picker = sandbox.pick(&command, format!("{emoji}L\n"));
        picker.wait_until(emoji, |picker| {
            let screen = picker.screen();
            let has = |column, letter| (0..24).any(|row| screen.cell(row, column).unwrap().contents() == letter);
            has(4, "Q") && has(4, "H") && has(4, "L") && has(44, "P")
        });
    }
}

#[test]
fn an_inline_picker_keeps_its_place_through_resizes() {
    let sandbox = Sandbox::new();
    let mut picker = sandbox.script("seq 5 >/dev/tty; printf 'apple\\nbanana\\n' | typick --height 6");
    // The emulator wraps a row that is too wide even when told not to, which looks like a terminal that rewraps.
    // So no frame may be under way at a resize, and no key may overtake one.
    picker.wait_for("2/2").send("b").wait_row("> b").wait_for("  1/2");
    for (rows, columns, key, query) in [(24, 40, "a", "> ba"), (14, 100, "n", "> ban"), (30, 20, "a", "> bana")] {
        let before = picker.bytes().len();
        picker.resize(rows, columns).wait_until("the picker to ask for its place", |picker| {
            picker.bytes()[before..].windows(4).any(|bytes| bytes == b"\x1b[6n")
        });
        picker.send(key).wait_row(query);
        assert_eq!(picker.rows()[..5], numbers(5));
    }
    assert_eq!(picker.send("\r").end().result(), (0, "banana\n"));
    assert_eq!(history(&picker), numbers(5));
}

#[test]
fn a_terminal_that_never_answers_loses_no_key() {
    let sandbox = Sandbox::new();
    sandbox.write("list", "apple\nbanana\n");
    let mut picker = sandbox.script_on(Screen { answers: false, ..Screen::default() }, "typick --height 6 list");
    picker.send("b").wait_until("the question", |picker| picker.bytes().windows(4).any(|bytes| bytes == b"\x1b[6n"));
    picker.send("a").wait_for("1/2").send("n").wait_row("> ban");
    assert_eq!(picker.send("\r").end().result(), (0, "banana\n"));
}

#[test]
fn a_key_that_arrives_in_two_reads_is_one_key() {
    let sandbox = Sandbox::new();
    for (start, rest) in [("\x1b", "[A"), ("\x1b[", "A"), ("\x1bO", "A")] {
        // The echo of `a` shows that the start was read. If the machine stalls then, Esc is the right reading.
        let is_one_key = || {
            let mut picker = sandbox.pick("typick", "a1\na2\n");
            picker.wait_for("2/2").send(format!("a{start}"));
            picker.wait_until("the echo", |picker| picker.rows().contains(&"> a".into()) || is_given_back(picker));
            !is_given_back(&picker) && picker.send(format!("{rest}\r")).end().result() == (0, "a2\n")
        };
        assert!((0..50).any(|_| is_one_key()), "{start:?}");
    }
}

#[test]
fn control_sequences_in_lines_are_shown_inertly() {
    let sandbox = Sandbox::new();
    let line = "a\x1b]52;c;eA==\x07b\x1b[2Jc\u{9b}31md\u{202e}e\u{2066}f\x1bPq\x1b\\g\x0eh\rend\n";
    for flags in ["", "--ansi", "--header-lines 1", "--ansi --header-lines 1"] {
        let mut picker = sandbox.pick(&format!("typick {flags}"), line.repeat(2));
        let ended = picker.wait_for("end").wait_for("▌").send("\r").end();
        assert!(flags.contains("--ansi") || ended.result() == (0, line), "{ended:?}");
        let sent = String::from_utf8(picker.bytes()).unwrap();
        for active in ["\x1b]", "\x07", "\x1b[2J", "\u{9b}", "\u{202e}", "\u{2066}", "\x1bP", "\x0e", "\rend"] {
            assert!(!sent.contains(active), "{flags} sent {active:?}");
        }
    }
}

#[test]
fn ctrl_l_repaints_over_what_the_producer_wrote() {
    let sandbox = Sandbox::new();
    let mut pipe = sandbox.pipe("pipe");
    for flags in ["", "--reverse", "--height 24"] {
        let producer = "{ echo apple; read go <pipe; printf 'noise\\n\\n' >/dev/tty; }";
        let mut picker = sandbox.script(&format!("{producer} | typick {flags}"));
        picker.wait_for("1/1").send("a").wait_row("> a");
        pipe.write_all(b"\n").unwrap();
        picker.wait_for("noise");
        picker.send("\x0c").wait_gone("noise").wait_row("> a").wait_row("▌ apple");
        assert_eq!(picker.send("\r").end().result(), (0, "apple\n"));
    }
}

#[test]
fn wide_characters_never_push_the_right_edge() {
    let sandbox = Sandbox::new();
    let fills = ["漢", "e\u{301}", "👌", "❤\u{fe0f}", "a\t"];
    sandbox.write("list", fills.map(|fill| format!("{0}\nx{0}\n", fill.repeat(40))).concat());
    for columns in [20, 21] {
        let mut picker = sandbox.script_on(Screen { columns, ..Screen::default() }, "typick --border sharp list");
        picker.wait_for("10/10").wait_until("a straight border", |picker| {
            let screen = picker.screen();
            let edge: String = (0..24).map(|row| screen.cell(row, columns - 1).unwrap().contents()).collect();
            edge == format!("┐{}┘", "│".repeat(22)) && picker.rows().iter().filter(|row| row.contains('x')).count() == 5
        });
    }
}

#[test]
#[cfg(target_os = "linux")]
fn an_idle_picker_never_wakes() {
    let sandbox = Sandbox::new();
    let _open_and_silent = sandbox.pipe("pipe");
    for command in ["typick", "typick --height 6 list pipe"] {
        let mut picker = watched(&sandbox, command);
        picker.wait_for("2/2").send("ban").wait_for("1/2");
        let threads = format!("/proc/{}/task", String::from_utf8(sandbox.read("../pid")).unwrap().trim());
        let activity = || -> Vec<String> {
            let threads = std::fs::read_dir(&threads).unwrap().flatten();
            let status: String =
                threads.flat_map(|thread| std::fs::read_to_string(thread.path().join("status"))).collect();
            status.lines().filter(|line| line.contains("ctxt") || line.starts_with("State")).map(Into::into).collect()
        };
        picker.wait_until("a stretch in which no thread ran", |_| {
            let before = activity();
            std::thread::sleep(std::time::Duration::from_millis(600));
            before == activity() && !before.concat().contains("running")
        });
    }
}
