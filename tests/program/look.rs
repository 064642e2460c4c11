//! What the flags for the look put on the screen.

use vt100::Color;

use crate::support::{Sandbox, Screen, Session};

fn small<'a>(sandbox: &'a Sandbox, flags: &str, input: &str) -> Session<'a> {
    sandbox.write("input", input);
    let screen = Screen { rows: 7, columns: 20, ..Screen::default() };
    sandbox.terminal(&["sh", "-c", &format!("typick --sync {flags} input")], screen)
}

/// Waits for a screen of 20 by 7 cells to be `picture`, whose rows end in `;`. Blank rows at the bottom are left out.
#[track_caller]
fn assert_drawn(flags: &str, input: &str, picture: &str) {
    let sandbox = Sandbox::new();
    let what = format!("{flags} to draw\n{}\n", picture.replace(';', "\n"));
    small(&sandbox, flags, input).wait_until(&what, |picker| picker.rows().join(";").trim_end_matches(';') == picture);
}

/// The same under the name `fzf`, on a screen of 20 cells by as many rows as `picture` has, and after `keys`.
#[track_caller]
pub fn assert_fzf_draws(flags: &str, input: &str, keys: &str, picture: &str) {
    let sandbox = Sandbox::new();
    sandbox.write("input", input);
    let screen = Screen { rows: picture.split(';').count() as u16, columns: 20, ..Screen::default() };
    let what = format!("{flags} to draw\n{}\n", picture.replace(';', "\n"));
    sandbox
        .terminal(&["sh", "-c", &format!("fzf --sync {flags} <input")], screen)
        .wait_until("a frame", |picker| picker.rows().iter().any(|row| !row.is_empty()))
        .send(keys)
        .wait_until(&what, |picker| picker.rows().join(";") == picture);
}

#[test]
fn layouts_and_headers() {
    let cases = [
        ("", ";  b;▌ a;  top;  H;  2/2       F1 keys;>"),
        ("--reverse", ">;  2/2       F1 keys;  H;  top;▌ a;  b"),
        ("--layout reverse-list", "  top;▌ a;  b;;  H;  2/2       F1 keys;>"),
        ("--reverse --header-first", "  H;>;  2/2       F1 keys;  top;▌ a;  b"),
    ];
    for (flags, picture) in cases {
        assert_drawn(&format!("--no-separator --header H --header-lines 1 {flags}"), "top\na\nb\n", picture);
    }
}

#[test]
fn info_styles() {
    let cases = [
        ("--info default", ">;  1/1 ───── F1 keys;▌ a"),
        ("--info right", ">;───── F1 keys   1/1;▌ a"),
        ("--inline-info", ">   < 1/1 ─ F1 keys;▌ a"),
        ("--info 'inline:| ' --separator =", ">  | 1/1 == F1 keys;▌ a"),
        ("--info inline-right", ">     F1 keys   1/1;▌ a"),
        ("--info hidden", ">;▌ a"),
    ];
    for (flags, picture) in cases {
        assert_drawn(&format!("--reverse {flags}"), "a\n", picture);
    }
}

#[test]
fn borders_margins_and_padding() {
    let cases = [
        (
            "--border --border-label ab",
            "╭────────ab────────╮;│ ▌ a              │;│ >                │;╰──────────────────╯",
        ),
        (
            "--border --no-unicode",
            "+------------------+;| > a              |;| >                |;+------------------+",
        ),
        ("--border=left", "│ ▌ a;│ >"),
        ("--border=top --margin 1,4 --padding 0,1", ";    ────────────;     ▌ a;     >"),
    ];
    for (flags, picture) in cases {
        assert_drawn(&format!("--height '~100%' --no-info {flags}"), "a\n", picture);
    }
}

#[test]
fn heights() {
    let cases =
        [("3", 3), ("-2", 5), ("60% --min-height 2", 4), ("10% --min-height 6", 6), ("'~100%'", 4), ("100%", 7)];
    for (height, rows) in cases {
        let sandbox = Sandbox::new();
        small(&sandbox, &format!("--height {height}"), "a\nb\n")
            .wait_until(height, |picker| picker.rows()[rows - 1] == ">");
    }
}

#[test]
fn a_height_that_adapts_has_room_for_the_preview() {
    let flags = "--height '~100%' --no-info --preview 'echo P' --preview-window";
    assert_drawn(&format!("{flags} left,3,border-right"), "a\nb\n", "P   │   b;    │ ▌ a;    │ >");
    assert_drawn(&format!("{flags} up,1,border-bottom"), "a\nb\n", "P;────────────────────;  b;▌ a;>");
}

#[test]
fn long_lines_scroll_to_their_match() {
    let cases = [
        ("", "▌ abcdefghijklmnop…"),
        ("--keep-right", "▌ …klmnopqrstuvwxyz"),
        ("-q z --ellipsis ..", "▌ ..lmnopqrstuvwxyz"),
        ("-q z --no-hscroll", "▌ abcdefghijklmnop…"),
    ];
    for (flags, picture) in cases {
        assert_drawn(&format!("--reverse --no-input {flags}"), "abcdefghijklmnopqrstuvwxyz\n", picture);
    }
}

#[test]
fn signs_tabs_and_items_of_several_lines() {
    let flags = "--reverse --no-input --read0 -m --bind start:toggle";
    assert_drawn(&format!("{flags} --pointer '=>' --marker + --tabstop 3"), "a\tb\nc\0d\0", "=>+a  b;=>+c;   d");
    assert_drawn(&format!("{flags} --no-multi-line"), "a\nb\0c\0", "▌●a␊b;  c");
}

#[test]
fn the_scrollbar_can_be_left_out() {
    let flags = "--reverse --no-input --height 2";
    assert_drawn(flags, "a\nb\nc\n", "▌ a                │;  b");
    assert_drawn(&format!("{flags} --no-scrollbar"), "a\nb\nc\n", "▌ a;  b");
}

/// The foreground and background of `cells`, once the last of two lines that hold `a` is drawn.
fn colours<const N: usize>(flags: &str, input: &str, cells: [(u16, u16); N]) -> [(Color, Color); N] {
    let sandbox = Sandbox::new();
    let mut picker = small(&sandbox, &format!("--reverse -q a {flags}"), input);
    let screen = picker
        .wait_for("2/2")
        .wait_for("ac")
        .wait_until("the cursor", |it| it.screen().cursor_position() == (0, 3))
        .screen();
    cells.map(|(row, column)| screen.cell(row, column).map(|cell| (cell.fgcolor(), cell.bgcolor())).unwrap())
}

#[test]
fn a_theme_colours_each_part() {
    let theme = "--color=dark,fg:#c0c0d0,bg:17,hl:green,prompt:201 --color='fg+:15,bg+:#102030,hl+:bright-red:bold'";
    let (plain, lit) = (Color::Idx(17), Color::Rgb(16, 32, 48));
    assert_eq!(
        colours(theme, "ab\nac\n", [(0, 0), (2, 2), (2, 3), (3, 2), (3, 3)]),
        [
            (Color::Idx(201), plain),
            (Color::Idx(9), lit),
            (Color::Idx(15), lit),
            (Color::Idx(2), plain),
            (Color::Rgb(192, 192, 208), plain)
        ]
    );
    assert_eq!(colours(theme, "ab\nac\n", [(2, 15)])[0].1, plain);
    assert_eq!(colours(&format!("{theme} --highlight-line"), "ab\nac\n", [(2, 15)])[0].1, lit);
}

#[test]
fn lines_keep_their_colours_unless_there_are_to_be_none() {
    let input = "x ab\nx \x1b[35mac\x1b[m\n";
    assert_eq!(colours("--ansi --with-nth 2", input, [(3, 3)])[0].0, Color::Idx(5));
    let cells = [(0, 0), (3, 4), (3, 5)];
    assert_eq!(colours("--ansi --no-color", input, cells), [(Color::Default, Color::Default); 3]);
}

#[test]
fn the_mouse_picks_unless_it_is_left_to_the_terminal() {
    let sandbox = Sandbox::new();
    let mut picker = sandbox.pick("typick --reverse", "a\nb\n");
    assert_eq!(picker.wait_for("2/2").send("\x1b[<0;3;4M\r").end().result(), (0, "b\n"));
    let screen = sandbox.pick("typick --no-mouse", "a\n").wait_for("1/1").screen();
    assert_eq!(screen.mouse_protocol_mode(), vt100::MouseProtocolMode::None);
}

#[test]
fn colours_carry_over_lines_and_an_erased_row_is_filled() {
    let sandbox = Sandbox::new();
    let mut picker = small(&sandbox, "--ansi --reverse", "a\x1b[31m\nb\nc\x1b[0;44m\x1b[K\x1b[m\nd\n");
    let screen = picker.wait_row("  d").screen();
    let colours = [3, 4, 5].map(|row| (screen.cell(row, 2).unwrap().fgcolor(), screen.cell(row, 9).unwrap().bgcolor()));
    let red = Color::Idx(1);
    assert_eq!(colours, [(red, Color::Default), (red, Color::Idx(4)), (Color::Default, Color::Default)]);
}

#[test]
fn underlines_keep_their_kind() {
    let sandbox = Sandbox::new();
    let mut picker = small(&sandbox, "--ansi --color prompt:underline-dotted", "\x1b[4:3mcurl\n");
    let sent = String::from_utf8(picker.wait_for("curl").wait_for(">").bytes()).unwrap();
    assert!(sent.contains("\x1b[4:3mcurl") && sent.contains("\x1b[4:4m"), "{sent:?}");
}

#[test]
fn ambiguous_characters_can_take_two_cells() {
    // This terminal draws them in one, so the rows come out short.
    let sandbox = Sandbox::new();
    let flags = "--ambidouble --border --reverse --no-input --pointer '>' --marker '' --ellipsis '~'";
    let mut picker = small(&sandbox, flags, "αβγδεζηθ\n");
    picker.wait_for("╭────────╮").wait_for(">αβγδεζ~");
}

#[test]
fn only_fzf_refuses_a_wide_pointer() {
    let sandbox = Sandbox::new();
    sandbox.run("fzf --pointer '==>' -f a", "a\n").assert_refused("2 cells");
    assert_eq!(sandbox.run("typick --pointer '==>' -f a", "a\n").result(), (0, "a\n"));
}

#[test]
fn a_hidden_preview_stays_hidden_in_its_alternative_layout() {
    assert_drawn("--reverse --no-info --preview 'echo x' --preview-window 'hidden,<99(up)'", "a\n", ">;▌ a");
}

#[test]
fn a_preview_stops_at_its_last_page() {
    let sandbox = Sandbox::new();
    let mut picker = small(&sandbox, "--preview 'seq 7' --bind 'x:preview-page-down+change-prompt(!)'", "a\n");
    picker.wait_for("1/7").send("x").wait_for("!").wait_for("3/7");
}
