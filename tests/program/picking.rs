//! Picking lines with the default keys.

use std::io::Write;

use crate::support::{Sandbox, Session};

const UP: &str = "\x1b[A";
const DOWN: &str = "\x1b[B";
const SHIFT_TAB: &str = "\x1b[Z";

#[track_caller]
fn wait_current(picker: &mut Session, line: &str) {
    let is_current = |row: &String| row.starts_with('▌') && row.trim_matches(['▌', '●', '│', ' ']) == line;
    picker.wait_until(&format!("the cursor on {line}"), |picker| picker.rows().iter().any(is_current));
}

/// A press of a mouse button, on the row that holds `text`.
fn mouse(picker: &Session, button: u8, text: &str) -> String {
    let row = picker.rows().iter().position(|row| row.contains(text)).unwrap() + 1;
    format!("\x1b[<{button};4;{row}M\x1b[<{button};4;{row}m")
}

/// The text of the current line's cells that have `style`.
fn styled(picker: &Session, style: impl Fn(&vt100::Cell) -> bool) -> String {
    let Some(row) = picker.rows().iter().position(|row| row.starts_with('▌')) else { return String::new() };
    let screen = picker.screen();
    let cells = (2..80).filter_map(|column| screen.cell(row as u16, column));
    cells.filter(|cell| style(cell)).map(vt100::Cell::contents).collect()
}

fn is_match(cell: &vt100::Cell) -> bool {
    cell.fgcolor() == vt100::Color::Idx(2)
}

fn is_typo(cell: &vt100::Cell) -> bool {
    cell.fgcolor() == vt100::Color::Idx(5) && cell.underline()
}

fn is_spinning(picker: &mut Session) -> bool {
    picker.rows().iter().any(|row| row.starts_with(|first| ('⠀'..='⣿').contains(&first)))
}

#[test]
fn a_typo_is_forgiven_and_shown() {
    let sandbox = Sandbox::new();
    let mut picker = sandbox.pick("typick", "open firefox\nclose all\n");
    picker.wait_for("2/2").send("fierfox").wait_for("1/2").wait_for("1 typo ·");
    assert_eq!(picker.send("\r").end().result(), (0, "open firefox\n"));
}

#[test]
fn the_query_is_edited_as_in_readline() {
    let sandbox = Sandbox::new();
    let mut picker = sandbox.pick("typick", "a\n");
    picker.wait_for("1/1");
    for (keys, query) in [
        ("one two three", "one two three"),
        ("\x17", "one two"),
        ("\x01\x19 ", "three one two"),
        ("\x1bd", "three  two"),
        ("\x04", "three two"),
        ("\x05\x7f\x08", "three tw"),
        ("\x1bb<\x1bf>", "three <tw>"),
        ("\x02\x02\x06\x1b[D\x1b[3~", "three <t>"),
        ("\x1b[H\x1b[C-\x1b[F!", "t-hree <t>!"),
        ("\x15漢e\u{301}x\x1b[D\x7f", "漢x"),
        ("\x05 a/b\x1b\x7f", "漢x a/"),
    ] {
        picker.send(keys).wait_row(&format!("> {query}"));
    }
}

#[test]
fn keys_move_by_lines_and_pages() {
    let sandbox = Sandbox::new();
    let mut picker = sandbox.script("seq 500 | typick");
    picker.wait_for("500/500");
    let (page_up, page_down) = ("\x1b[5~", "\x1b[6~");
    for (keys, line) in [(UP, "2"), ("\x0b", "3"), ("\x10", "4"), (DOWN, "3"), ("\n", "2"), ("\x0e", "1")] {
        wait_current(picker.send(keys), line);
    }
    wait_current(picker.send(page_up).send(page_up), "43");
    wait_current(picker.send(page_down), "22");
    assert_eq!(picker.send(page_up.repeat(30)).send("\r").end().result(), (0, "500\n"));
}

#[test]
fn each_ending_has_its_exit_code() {
    let sandbox = Sandbox::new();
    let aborts = ["\x1b", "\x03", "\x07", "\x11", "\x04"].map(|key| (key, (130, "")));
    for (keys, result) in aborts.into_iter().chain([("\r", (0, "a\n")), ("zzz\r", (1, ""))]) {
        let ended = sandbox.pick("typick", "a\n").wait_for("1/1").send(keys).end();
        assert_eq!((ended.result(), ended.stderr.as_str()), (result, ""), "{keys:?}");
    }
}

#[test]
fn enter_acts_on_the_finished_search_of_what_was_typed() {
    let sandbox = Sandbox::new();
    assert_eq!(sandbox.pick("typick", "a\nb\n").wait_for("2/2").send("b\r").end().result(), (0, "b\n"));
    let mut picker = sandbox.script("seq 200000 | typick");
    assert_eq!(picker.wait_for("200000/200000").send("199998\r").end().result(), (0, "199998\n"));
}

#[test]
fn keys_typed_before_the_first_frame_count() {
    let sandbox = Sandbox::new();
    sandbox.write("list", "apple\nbanana\n");
    for (flags, keys) in [("", "ban"), ("--height 5", "ban"), ("--sync", "ban\r")] {
        let mut picker = sandbox.script(&format!("read go; typick {flags} list"));
        picker.send(format!("\r{keys}"));
        if !keys.ends_with('\r') {
            picker.wait_row("> ban").wait_for("1/2").send("\r");
        }
        assert_eq!(picker.end().result(), (0, "banana\n"), "{flags}");
    }
}

#[test]
fn marked_lines_are_printed_in_place_of_the_current_one() {
    let sandbox = Sandbox::new();
    let pick = |command: &str, keys: &str| sandbox.pick(command, "a\nb\nc\n").wait_for("3/3").send(keys).end().text();
    assert_eq!(pick("typick -m --reverse", "\t\r"), "a\n");
    assert_eq!(pick("typick -m", &format!("{SHIFT_TAB}{UP}\t\r")), "a\nc\n");
    assert_eq!(pick("typick -m --reverse", &format!("\t\t{UP}{SHIFT_TAB}\r")), "a\n");
    assert_eq!(pick("typick --multi=2 --reverse", "\t\t\t\r"), "a\nb\n");
    assert_eq!(pick("typick", &format!("\t{UP}\r")), "b\n");
}

#[test]
fn marks_outlast_a_new_query_and_more_input() {
    let sandbox = Sandbox::new();
    let mut pipe = sandbox.pipe("pipe");
    pipe.write_all(b"apple\nbanana\n").unwrap();
    let mut picker = sandbox.script("typick -m < pipe");
    picker.wait_for("2/2").send("\t").wait_for("2/2 (1)").send("cherry").wait_for("0/2 (1)");
    pipe.write_all(b"cherry\n").unwrap();
    assert_eq!(picker.wait_for("1/3 (1)").send("\t\r").end().result(), (0, "apple\ncherry\n"));
}

#[test]
fn lines_stream_in_under_a_spinner() {
    let sandbox = Sandbox::new();
    let mut pipe = sandbox.pipe("pipe");
    let mut picker = sandbox.script("typick < pipe");
    picker.wait_for("0/0").wait_until("the spinner", is_spinning);
    pipe.write_all(b"first\nsec").unwrap();
    assert!(is_spinning(picker.wait_for("1/1").wait_for("first")));
    pipe.write_all(b"ond").unwrap();
    drop(pipe);
    picker.wait_for("2/2").wait_for("second").wait_until("no spinner", |picker| !is_spinning(picker));
}

#[test]
fn f1_shows_the_keys_until_another_is_pressed() {
    let sandbox = Sandbox::new();
    let mut picker = sandbox.pick("typick", "a\n");
    picker.wait_for("F1 keys").send("\x1bOP").wait_for("Allow one more typo");
    picker.send("\x1b[6~\x1b[6~").wait_for("Repaint the screen").send("\x1b").wait_for("1/1");
    assert_eq!(picker.send("\r").end().result(), (0, "a\n"));
}

#[test]
fn keys_raise_and_lower_the_ambiguity() {
    let sandbox = Sandbox::new();
    let mut picker = sandbox.pick("typick -q monkey", "monkey\ndonkey\ndonker\n");
    picker.wait_for("1/3");
    for (key, count, status) in [
        ("\x1b=", "2/3", "─ up to 1 typo ·"),
        ("\x1bOR", "3/3", "─ up to 2 typos ·"),
        ("\x1b-", "2/3", "─ up to 1 typo ·"),
        ("\x1bOQ\x1bOQ", "1/3", "─ no typos ·"),
        ("\x1b0", "1/3", "─ F1 keys"),
    ] {
        picker.send(key).wait_for(status).wait_for(count);
    }
}

#[test]
fn the_status_line_speaks_of_typos_and_the_mode_only_when_there_is_something_to_say() {
    // The remarks stand between the rule and the hint for F1.
    for (flags, remarks) in [
        ("-q internationalization", ""),
        ("-q internationalization --ambiguity 0", ""),
        ("-q internationalizaxion", "1 typo · "),
        ("-q inxernationalizaxion", "2 typos · "),
        ("-q internationalization --ambiguity 2", "up to 2 typos · "),
        ("-q inter --mode prefix", "prefix · "),
    ] {
        let sandbox = Sandbox::new();
        let mut picker = sandbox.pick(&format!("typick {flags}"), "internationalization\n42\n");
        picker.wait_for("1/2").wait_for(&format!("─ {remarks}F1 keys"));
    }
}

#[test]
fn the_mouse_moves_marks_and_accepts() {
    let sandbox = Sandbox::new();
    for command in ["typick -m", "typick -m --height 8", "typick -m --height 8 --reverse"] {
        for rows_above in [3, 40] {
            let mut picker =
                sandbox.script(&format!("seq {rows_above} >/dev/tty; printf 'ant\\nbee\\ncat\\ndog\\n' | {command}"));
            // Every question about the cursor is answered before the echo of a key is seen.
            picker.wait_for("4/4").send("x").wait_row("> x").wait_for("0/4");
            picker.send("\x7f").wait_for("4/4").wait_for("dog");
            let click = mouse(&picker, 0, "cat");
            wait_current(picker.send(click), "cat");
            let wheel = mouse(&picker, if command.ends_with("reverse") { 65 } else { 64 }, "cat");
            wait_current(picker.send(wheel), "dog");
            let clicks = mouse(&picker, 2, "bee") + &mouse(&picker, 0, "ant").repeat(2);
            assert_eq!(picker.send(clicks).end().result(), (0, "bee\n"), "{command}");
        }
    }
}

#[test]
fn a_paste_is_only_text() {
    let sandbox = Sandbox::new();
    let mut picker = sandbox.pick("typick -m", "one two three\nfour\n");
    picker.wait_for("2/2").send("\x1b[200~one\rtwo\tth").send("r\n\x1b[201~").wait_row("> one two thr");
    picker.wait_for("1/2 (0)").send("ee").wait_row("> one two three");
    assert_eq!(picker.send("\r").end().result(), (0, "one two three\n"));
}

#[test]
fn the_list_follows_the_size_of_the_window() {
    let sandbox = Sandbox::new();
    let mut picker = sandbox.script("seq 101 199 | typick");
    picker.wait_for("122").send(UP.repeat(20));
    wait_current(&mut picker, "121");
    picker.resize(6, 30).wait_until("the prompt on the last row", |picker| picker.rows()[5] == ">");
    wait_current(&mut picker, "121");
    picker.resize(60, 100).wait_until("the prompt on the last row", |picker| picker.rows()[59] == ">");
    assert_eq!(picker.wait_for("150").send("\r").end().result(), (0, "121\n"));
}

#[test]
fn matches_and_typos_are_highlighted_on_their_own_cells() {
    let sandbox = Sandbox::new();
    let cases: [(&[u8], &str, &str, &str); 6] = [
        (b"open firefox now", "firafox", "firfox", "e"),
        ("漢字 👌 東京都庁舎 x".as_bytes(), "東京都庁舎", "東京都庁舎", ""),
        ("漢字 библиотека x".as_bytes(), "библеотека", "библотека", "и"),
        ("e\u{301}e\u{301} re\u{301}sume\u{301} x".as_bytes(), "résumé", "re\u{301}sume\u{301}", ""),
        (b"\x93\xe9\xe9\x94 cr\xe8merie x", "crèmarie", "crèmrie", "e"),
        (b"a\tb\x07 needle x", "needle", "needle", ""),
    ];
    for (line, query, matched, typo) in cases {
        sandbox
            .pick(&format!("typick -q {query}"), line)
            .wait_until(query, |picker| styled(picker, is_match) == matched && styled(picker, is_typo) == typo);
    }
}

#[test]
fn without_colour_matches_and_typos_still_differ() {
    let sandbox = Sandbox::new();
    let mut picker = sandbox.pick("NO_COLOR=1 typick -q firafox", "open firefox now\n");
    picker.wait_until("the highlights", |picker| {
        styled(picker, vt100::Cell::underline) == "firfox" && styled(picker, vt100::Cell::inverse) == "e"
    });
    let is_plain = |cell: &vt100::Cell| [cell.fgcolor(), cell.bgcolor()] == [vt100::Color::Default; 2];
    let screen = picker.screen();
    assert!((0..24).all(|row| (0..80).all(|column| screen.cell(row, column).is_none_or(is_plain))));
}

#[test]
fn a_long_line_scrolls_sideways_to_its_match() {
    let sandbox = Sandbox::new();
    for filler in ["-".repeat(300), "漢".repeat(300), "-".repeat(200_000)] {
        let line = format!("start{filler} middle {filler} finish\n");
        let mut picker = sandbox.pick("typick", format!("{line}x\n"));
        picker.wait_for("2/2").wait_for("start").wait_row("  x");
        for word in ["middle", "finish"] {
            picker.send("\x15").send(word).wait_until(word, |picker| styled(picker, is_match) == word);
            picker.wait_gone("start");
        }
        assert!(picker.send("\r").end().result() == (0, &line));
    }
}

#[test]
fn select_1_and_exit_0_draw_nothing() {
    let sandbox = Sandbox::new();
    for (script, result) in [
        ("seq -w 999999 | typick -1 -q 009999", (0, "009999\n")),
        ("seq 9 | typick -0 -q zzz", (1, "")),
        ("seq 9 | typick -0 -1 --print-query -q 7", (0, "7\n7\n")),
        ("true | typick -0", (1, "")),
    ] {
        let mut picker = sandbox.script(script);
        assert_eq!((picker.end().result(), picker.bytes()), (result, Vec::new()), "{script}");
    }
}

#[test]
fn select_1_waits_for_enter_once_the_picker_is_open() {
    let sandbox = Sandbox::new();
    let mut picker = sandbox.pick("typick -1 -0", "apple\nbanana\n");
    picker.wait_for("2/2").send("app").wait_for("1/2").send("zzzz").wait_for("0/2");
    assert_eq!(picker.send("\x15ban\r").end().result(), (0, "banana\n"));
}

#[test]
fn select_1_never_accepts_a_line_that_needed_a_typo() {
    let sandbox = Sandbox::new();
    let mut picker = sandbox.pick("typick -1 -0 -q fierfox", "firefox\nchrome\n");
    assert_eq!(picker.wait_for("1/2").send("\x03").end().result(), (130, ""));
}
