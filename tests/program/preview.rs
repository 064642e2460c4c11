//! The preview, and the end of commands that would run for ever.

use crate::bindings::UP;
use crate::support::{Sandbox, Session};

/// The script ends, and `gone` is written, only once every process that holds the pipe `alive` has ended.
fn watching<'a>(sandbox: &'a Sandbox, command: &str) -> Session<'a> {
    sandbox.script(&format!("mkfifo alive; (cat alive; echo >gone) &\n{command}\ncode=$?; wait; exit $code"))
}

const LINGER: &str = "exec 3>alive; sleep 600 & echo started; wait";

fn previewing<'a>(sandbox: &'a Sandbox, command: &str, flags: &str) -> Session<'a> {
    sandbox.write("show", command);
    sandbox.pick(&format!("typick --preview 'sh show {{}}' {flags}"), "one\ntwo\n")
}

#[test]
fn a_long_preview_ends_at_its_stated_limit() {
    let sandbox = Sandbox::new();
    let mut picker = sandbox.pick("typick --preview 'seq 90000' --bind f5:preview-bottom", "apple\n");
    picker.wait_for("1/50001").send("\x1b[15~").wait_for("the preview is cut here");
    assert!(picker.rows().iter().any(|row| row.contains("│ 50000 ")));
}

#[test]
fn it_follows_the_cursor_and_the_query() {
    let sandbox = Sandbox::new();
    let mut picker = sandbox.pick("typick --preview 'echo [{}:{q}]'", "one\ntwo\n");
    picker.wait_for("[one:]").send(UP).wait_for("[two:]").send("t").wait_for("[two:t]").send("\x15x").wait_for("[:x]");
}

#[test]
fn it_follows_the_marks() {
    let sandbox = Sandbox::new();
    let mut picker = sandbox.pick("typick -m --preview 'echo [{+}]' --bind x:toggle-all", "one\ntwo\n");
    picker.wait_for("2/2").send("\t").wait_for("(1)").wait_for("[one]").send("x").wait_for("[two]");
}

#[test]
fn colours_show_while_the_command_runs() {
    let sandbox = Sandbox::new();
    let mut picker = previewing(&sandbox, r"printf '\033[31mred'; sleep 600", "--preview-window up,noborder");
    assert_eq!(picker.wait_for("red").screen().cell(0, 0).unwrap().fgcolor(), vt100::Color::Idx(1));
    assert_eq!(picker.send("\r").end().result(), (0, "one\n"));
}

#[test]
fn output_is_decoded_as_it_comes() {
    let text = "é漢 first\n";
    let little_endian: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let big_endian: Vec<u8> = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
    let marked = [(&b"\xef\xbb\xbf"[..], text.as_bytes()), (b"\xff\xfe", &little_endian), (b"\xfe\xff", &big_endian)];
    for (mark, bytes) in marked {
        let sandbox = Sandbox::new();
        sandbox.write("text", [mark, bytes].concat());
        // The command stays open, so this fails if decoding waits for more.
        let mut picker = previewing(&sandbox, "cat text; sleep 600", "--preview-window up,noborder");
        assert_eq!(picker.wait_for("first").rows()[0].trim_end(), "é漢 first");
        assert_eq!(picker.send("\r").end().result(), (0, "one\n"));
    }
}

#[test]
fn a_failure_shows_in_the_pane() {
    let sandbox = Sandbox::new();
    previewing(&sandbox, "echo broken >&2; exit 3", "").wait_for("broken").wait_for("exit status 3");
    previewing(&sandbox, "", "--with-shell no-such-shell").wait_for("cannot run no-such-shell");
}

#[test]
fn the_command_knows_its_size_and_label() {
    let (sandbox, command) = (Sandbox::new(), "echo $FZF_PREVIEW_LINES,$FZF_PREVIEW_COLUMNS,$FZF_PREVIEW_LABEL");
    previewing(&sandbox, command, "--preview-label L").wait_for("22,36,L").resize(12, 60).wait_for("10,26,L");
}

#[test]
fn moving_on_kills_the_whole_group() {
    let sandbox = Sandbox::new();
    let mut picker = watching(&sandbox, &format!("seq 2 | typick --preview 'test {{}} = 2 && exit; {LINGER}'"));
    picker.wait_for("started").send(UP).wait_until("the group to end", |_| sandbox.path("gone").exists());
}

#[test]
fn every_way_out_kills_previews_and_sources() {
    let uses = [
        // Naming the line keeps the preview from running once before there is one.
        format!("seq 2 | typick --preview ': {{}}; {LINGER}'"),
        format!("typick --source '{LINGER}'"),
        format!("FZF_DEFAULT_COMMAND='{LINGER}' fzf"),
        format!("typick --bind 'start:reload:{LINGER}'"),
    ];
    for command in uses {
        for (key, code) in [("\r", 0), ("\x03", 130), ("x", 5)] {
            let sandbox = Sandbox::new();
            let mut picker = watching(&sandbox, &format!("{command} --bind 'x:become:exit 5'"));
            assert_eq!(picker.wait_for("started").send(key).end().code, code, "{command}");
        }
    }
}

#[test]
fn a_source_that_prints_without_end_can_be_picked_from() {
    let sandbox = Sandbox::new();
    let mut picker = watching(&sandbox, "typick --source 'exec 3>alive; while echo again; do :; done'");
    assert_eq!(picker.wait_for("again").send("\r").end().result(), (0, "again\n"));
}

#[test]
fn endless_output_is_cut_and_keys_still_answer() {
    for command in ["yes", "yes | tr -d '\\n'", "cat /dev/zero"] {
        let sandbox = Sandbox::new();
        let mut picker = previewing(&sandbox, command, "--bind focus:ignore,x:preview-bottom");
        picker.wait_for("2/2").wait_until("the notice", |picker| {
            picker.send("x").rows().iter().any(|row| row.contains("the preview is cut here"))
        });
        assert_eq!(picker.send("t\r").end().result(), (0, "two\n"));
    }
}

#[test]
fn following_shows_the_end_of_more_than_is_kept() {
    let sandbox = Sandbox::new();
    let mut picker = previewing(&sandbox, "seq 200000; echo the end; sleep 600", "--preview-window follow");
    assert_eq!(picker.wait_for("the end").send("t\r").end().result(), (0, "two\n"));
}

#[test]
fn crlf_and_binary_output_is_shown_inertly() {
    let sandbox = Sandbox::new();
    let command = r"printf 'dos\r\nx\000\377\007\033]52;c;YQ==\007\nlast\r\n'";
    let mut picker = previewing(&sandbox, command, "--preview-window up,noborder");
    let rows = picker.wait_for("last").rows();
    assert_eq!((rows[0].as_str(), rows[2].as_str()), ("dos", "last"));
    assert!(!picker.bytes().iter().any(|byte| b"\0\x07\xff".contains(byte)));
}

#[test]
fn it_scrolls_by_key_and_wheel_below_its_header() {
    let sandbox = Sandbox::new();
    let flags = "--preview-window 'up,4,noborder,noinfo,~1,+50' --bind x:preview-top,y:preview-page-down";
    let mut picker = previewing(&sandbox, "seq 100", flags);
    for (keys, first) in [("", "50"), ("\x1b[1;2B", "51"), ("\x1b[<64;2;2M", "50"), ("x", "2"), ("y", "6")] {
        picker.send(keys).wait_until(first, |picker| picker.rows()[..2] == ["1", first]);
    }
}

#[test]
fn actions_show_wrap_and_change_it() {
    let sandbox = Sandbox::new();
    let bind =
        "s:show-preview,w:toggle-preview-wrap,c:change-preview(cat note)+change-preview-label(LABEL),r:refresh-preview";
    let mut picker = previewing(&sandbox, "seq -s, 30", &format!("--preview-window hidden --bind '{bind}'"));
    picker.wait_for("2/2").send("s").wait_for("1,2,3");
    assert!(!picker.rows().concat().contains("29"));
    sandbox.write("note", "before");
    picker.send("w").wait_for("29").send("c").wait_for("before").wait_for("LABEL");
    sandbox.write("note", "after");
    picker.send("r").wait_for("after").send("\x0f").wait_gone("after");
}

#[test]
fn each_binding_goes_through_its_own_windows() {
    let sandbox = Sandbox::new();
    let bind = "x:change-preview-window(up,3|up,5|),y:change-preview-window(up,9)";
    let mut picker = previewing(&sandbox, "echo $FZF_PREVIEW_LINES rows", &format!("--bind '{bind}'"));
    for (key, rows) in [("", " 22 rows"), ("x", " 3 rows"), ("y", " 9 rows"), ("x", " 5 rows"), ("x", " 22 rows")] {
        picker.send(key).wait_for(rows);
    }
}

#[test]
fn a_narrow_terminal_gets_the_other_window() {
    let sandbox = Sandbox::new();
    let mut picker = previewing(&sandbox, "echo $FZF_PREVIEW_LINES rows", "--preview-window 'right,<30(up,2)'");
    picker.wait_for(" 22 rows").resize(24, 50).wait_for(" 2 rows");
}

#[test]
fn a_walk_previews_its_files_without_a_command() {
    let sandbox = Sandbox::new();
    sandbox.write("text", "inside\n");
    sandbox.write("blob", b"\x01\x02\0\0\0\xff\x03");
    let mut picker = sandbox.script("typick");
    picker.wait_for("2/2").send("text\x0f").wait_for("inside").send("\x15blob").wait_for("a binary file of 7 bytes");
}

#[test]
fn the_largest_offsets_scroll_without_overflow() {
    let sandbox = Sandbox::new();
    let flags = format!("--preview-window 'cycle,~{},+{}'", usize::MAX, i64::MAX);
    let mut picker = previewing(&sandbox, "seq 99", &flags);
    assert_eq!(picker.wait_for("│ 2 ").send("\x1b[1;2Bt\r").end().result(), (0, "two\n"));
}
