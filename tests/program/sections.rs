//! Sections with their borders and labels, and the status line. The pictures are those that fzf draws.

use crate::look::assert_fzf_draws;
use crate::support::Sandbox;

#[test]
fn the_status_line_is_fzfs() {
    let cases = [
        ("", "▌ b;▌ a;  2/2 ─────────────;>"),
        ("-m --track --bind x:toggle-sort", "▌ b;▌ a;  2/2 (0) +S +T ───;>"),
        ("--info right", "▌ b;▌ a;─────────────── 2/2;>"),
        ("--info inline-right", "▌ b;▌ a;───────────────────;>               2/2"),
        ("--info inline", ";▌ b;▌ a;>   < 2/2 ─────────"),
        ("--info-command 'echo \"$FZF_POS:$FZF_INFO\"'", "▌ b;▌ a;  1:2/2 ───────────;>"),
        ("--bind start:reload:false", ";;  [Command failed..;>"),
    ];
    for (flags, picture) in cases {
        assert_fzf_draws(flags, "a\nb\n", "", picture);
    }
}

#[test]
fn the_full_style_borders_every_section_and_actions_change_each() {
    let actions = "change-footer(G)+transform-footer-label(echo f)+change-list-label(l)+change-header-label(h)\
        +change-input-label(i)+change-ghost(type)+change-pointer(>)";
    let picture = [
        "╭────────f─────────╮;│   G              │;╰──────────────────╯",
        "╭─l────────────────╮;│ > a              │;╰──────────────────╯",
        "╭──────────────────╮;│   H              │;╰────────────────h─╯",
        "╭────────i─────────╮;│ > type       1/1 │;╰──────────────────╯",
    ];
    let flags = format!(
        "--style full --header H --footer F --list-label-pos 3 --header-label-pos -3:bottom --bind 'x:{actions}'"
    );
    assert_fzf_draws(&flags, "a\n", "x", &picture.join(";"));
}

#[test]
fn inline_sections_divide_the_lists_border() {
    let flags = "--no-input --list-border --header-lines 1 --header-border inline --footer F --footer-border inline";
    let picture = "╭──────────────────╮;│   F              │;├──────────────────┤;│ ▌ a              │;\
        ├──────────────────┤;│   top            │;╰──────────────────╯";
    assert_fzf_draws(flags, "top\na\n", "", picture);
}

#[test]
fn a_border_beside_the_input_takes_the_separators_place() {
    assert_fzf_draws("--input-border line", "a\n", "", "▌ a;────────────────────;  1/1;>");
    let flags = "--preview 'echo P' --preview-window next,1,border-line";
    assert_fzf_draws(flags, "a\n", "", "▌ a;────────────────────;P               1/1;  1/1 ─────────────;>");
}

#[test]
fn wrong_values_are_named() {
    let cases = [
        ("--style ful", "did you mean 'full'"),
        ("--list-border line", "cannot be a line"),
        ("--footer-label-pos left", "'left' is not a column"),
        ("--gutter ab", "not one cell wide"),
        ("--marker-multi-line ab", "three signs"),
        ("--wrap=wodr", "did you mean 'word'"),
    ];
    for (flags, cause) in cases {
        Sandbox::new().run(&format!("typick {flags}"), "").assert_refused(cause);
    }
}
