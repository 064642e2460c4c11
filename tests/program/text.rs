//! The `text` profile, the editor key and the built-in preview.

use crate::profiles::{HOSTILE, install, listed, sorted};
use crate::support::{Sandbox, Session};

const CTRL_E: &str = "\x05";
const CTRL_O: &str = "\x0f";

fn numbered(count: usize) -> String {
    (1..=count).map(|number| format!("row {number} end\n")).collect()
}

/// Whether `text` is on the screen in a cell for which `holds`.
fn is_styled(session: &Session, text: &str, holds: fn(&vt100::Cell) -> bool) -> bool {
    let screen = session.screen();
    session.rows().iter().zip(0..).any(|(row, y)| {
        let column = row.find(text).map(|at| row[..at].chars().count() as u16);
        column.and_then(|x| screen.cell(y, x)).is_some_and(holds)
    })
}

#[test]
fn the_lines_of_text_files_are_listed_and_no_others() {
    let sandbox = Sandbox::new();
    sandbox.write("a", "one\r\n\r\n \t\nfour");
    sandbox.write("sub/wide", b"\xff\xfex\0\n\0y\0");
    sandbox.write("legacy", b"caf\xe9\n");
    sandbox.write("binary", b"text\n\0");
    sandbox.write("late-binary", numbered(9000) + "\0");
    sandbox.write("ignored", "text\n");
    sandbox.write(".ignore", "ignored\n");
    sandbox.write(".git/config", "text\n");
    assert_eq!(sandbox.run("mkfifo fifo && ln -s a link", "").code, 0);
    assert_eq!(listed(&sandbox, "text"), [".ignore:1", "a:1", "a:4", "legacy:1", "sub/wide:1", "sub/wide:2"]);
    assert_eq!(
        listed(&sandbox, "text sub ignored --accept-nth .."),
        ["ignored:1:text", "sub/wide:1:x", "sub/wide:2:y"]
    );
}

#[test]
fn a_query_meets_the_text_alone_and_its_typos_are_forgiven() {
    let sandbox = Sandbox::new();
    sandbox.write("receive", "nothing\n");
    sandbox.write("big", numbered(150_000) + "\n\t  receive it\n" + &"long ".repeat(500_000) + "\nlast words\n");
    let found = |flags: &str| sandbox.run_detached(&format!("typick --profile text {flags}")).text();
    assert_eq!(found("-f recieve"), "big:150002\n");
    assert_eq!(found("-f ^receive"), "big:150002\n");
    assert_eq!(found("-e -f 150002"), "");
    assert_eq!(found("-e +s -f 'words'"), "big:150004\n");
    assert_eq!(found("--limit 1 -f 'row 123456 end'"), "big:123456\n");
}

#[test]
fn lines_keep_their_places_when_others_are_dropped() {
    let sandbox = Sandbox::new();
    sandbox.write("a", "x\nx\ny\nx\nz\n");
    assert_eq!(listed(&sandbox, "text --unique"), ["a:1", "a:3", "a:5"]);
    assert_eq!(listed(&sandbox, "text --tail 2"), ["a:4", "a:5"]);
    assert_eq!(listed(&sandbox, "text --header-lines 3"), ["a:4", "a:5"]);
}

#[test]
fn the_preview_is_at_the_line_which_is_highlighted() {
    let sandbox = Sandbox::new();
    sandbox.write("big", numbered(60_000) + "the needle\nafter it\n");
    let mut picker = sandbox.script("typick --profile text -q needle");
    picker.wait_for("big:60001:the needle").wait_for("60000 row 60000 end").wait_for("60002 after it");
    assert!(is_styled(&picker, "60001 the needle", vt100::Cell::inverse));
    assert!(!is_styled(&picker, "after it", vt100::Cell::inverse));
    assert_eq!(picker.send("\r").end().result(), (0, "big:60001\n"));
}

#[test]
fn lines_are_counted_alike_whatever_ends_them() {
    for end in ["\n", "\r\n", "\r"] {
        let sandbox = Sandbox::new();
        sandbox.write("a", ["one", "", "needle", "four"].join(end));
        let mut picker = sandbox.script("typick --profile text -q needle");
        assert_eq!(picker.wait_for("3 needle").wait_for("4 four").send("\r").end().text(), "a:3\n");
    }
}

#[test]
fn any_name_is_previewed_edited_and_printed_as_it_is() {
    for name in HOSTILE {
        let sandbox = Sandbox::new();
        install(&sandbox, "editor", r#"printf '%s|' "$@" >../edited"#);
        sandbox.write(name, "before\nneedle\n");
        assert_eq!(listed(&sandbox, "files"), sorted([name]));
        let path = if name.starts_with('-') { format!("./{name}") } else { name.to_owned() };
        for (flags, edited, printed) in [
            ("text -q needle", format!("-w|+2|{path}|"), format!("{name}:2\n")),
            ("files", format!("-w|{path}|"), format!("{name}\n")),
        ] {
            let mut picker = sandbox.script(&format!("EDITOR='editor -w' typick --profile {flags}"));
            picker.wait_for("1 before").send(CTRL_E);
            picker.wait_until("the editor", |_| sandbox.read("../edited") == edited.as_bytes());
            assert_eq!(picker.wait_for("1 before").send("\r").end().text(), printed);
        }
        assert!(!sandbox.path("ran").exists());
    }
}

#[test]
fn a_missing_editor_is_named() {
    let sandbox = Sandbox::new();
    sandbox.write("file", "");
    sandbox
        .script("EDITOR=/none typick --profile files")
        .wait_for("1/1")
        .send(CTRL_E)
        .wait_for("cannot run the editor");
}

#[test]
fn bat_colours_the_preview_under_either_name_and_may_fail() {
    for name in ["bat", "batcat"] {
        let sandbox = Sandbox::new();
        sandbox.write("file", "inside\n");
        install(&sandbox, name, r#"while read -r line; do printf '\033[31m%s\033[m\n' "$line"; done"#);
        let is_red = |cell: &vt100::Cell| cell.fgcolor() == vt100::Color::Idx(1);
        let mut picker = sandbox.script("typick --profile files");
        picker.wait_until("colours", |picker| is_styled(picker, "inside", is_red)).wait_for("1 inside");
        install(&sandbox, name, "echo broken >&2; exit 1");
        sandbox.script("typick --profile files").wait_for("1 inside");
    }
}

#[test]
fn ctrl_o_shows_a_piped_line_in_full_or_the_file_that_it_names() {
    let sandbox = Sandbox::new();
    sandbox.write("a:b", numbered(200));
    let long = format!("long {}THE-END", "word ".repeat(60));
    let mut picker = sandbox.pick("typick +s", format!("{long}\na:b\na:b:150:3: error\n"));
    picker.wait_for("3/3").send(CTRL_O).wait_for("THE-END");
    picker.send("a:b").wait_for("  1 row 1 end").send(":150").wait_for("149 row 149 end");
    assert!(is_styled(&picker, "row 150 end", vt100::Cell::inverse));
    assert_eq!(picker.send(CTRL_O).wait_gone("row 149").send("\r").end().text(), "a:b:150:3: error\n");
}

#[test]
fn a_directory_does_not_get_the_general_preview_command() {
    let sandbox = Sandbox::new();
    sandbox.write("folder/.inside", "");
    sandbox.write("../home/.config/typick/config.toml", "preview = 'echo {} >>../previewed; echo of a file'");
    for flags in ["--profile alt-c", "--profile dirs", "--walker file,dir -q folder/$"] {
        sandbox.script(&format!("typick {flags}")).wait_for("│ .inside");
    }
    assert_eq!(sandbox.read("../previewed"), b"");
    sandbox.script("typick --profile files").wait_for("of a file");
    sandbox.script("typick --profile dirs --preview 'echo own {}'").wait_for("own folder/");
}
