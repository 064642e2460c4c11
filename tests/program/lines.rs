//! Long lines, items of several rows, raw mode and scrolling. The pictures are those that fzf draws.

use crate::look::assert_fzf_draws;
use crate::support::Sandbox;

const LONG: &str = "aaa bbb ccc ddd eee fff ggg hhh\n";
const BARE: &str = "--reverse --no-input --pointer '>'";

#[test]
fn a_long_line_is_cut_frozen_or_wrapped() {
    let cases = [
        ("", "", "> aaa bbb ccc ddd··;;"),
        ("-q eee --hscroll-off 1", "", "> ·· ccc ddd eee ··;;"),
        ("--freeze-left 1 -q hhh", "", "> aaa·· fff ggg hhh;;"),
        ("--freeze-right 1", "", "> aaa bbb ccc ··hhh;;"),
        ("--wrap", "", "> aaa bbb ccc ddd e;> ↳ ee fff ggg hhh;"),
        ("--wrap-sign +", "\x1f", "> aaa bbb ccc ddd;> +eee fff ggg hhh;"),
        ("-q hhh --bind x:toggle-hscroll", "x", "> aaa bbb ccc ddd··;;"),
    ];
    for (flags, keys, picture) in cases {
        assert_fzf_draws(&format!("{BARE} {flags}"), LONG, keys, picture);
    }
}

#[test]
fn items_of_several_rows_have_gaps_and_markers() {
    let flags = format!("{BARE} --read0 -m --bind load:select-all,x:toggle-multi-line");
    let input = "a\nb\nc\0d\0";
    assert_fzf_draws(
        &format!("{flags} --gap --gap-line ="),
        input,
        "",
        &format!(">╻a;>┃b;>╹c;{0};▌┃d;{0}", "▌ ================="),
    );
    assert_fzf_draws(&format!("{flags} --marker-multi-line 123 --gutter :"), input, "", ">1a;>2b;>3c;:┃d");
    assert_fzf_draws(&flags, input, "x", ">┃a␊b␊c;▌┃d;;");
}

#[test]
fn an_empty_sign_is_none_and_one_left_out_is_the_default() {
    let input = "a\nb\nc\n";
    assert_fzf_draws(&format!("{BARE} --gap --gap-line '' --scrollbar="), input, "", "> a;▌");
    assert_fzf_draws(
        &format!("{BARE} --gap --gap-line --scrollbar"),
        input,
        "",
        "> a                │;▌ ┈┈┈┈┈┈┈┈┈┈┈┈┈┈┈┈┈",
    );
}

#[test]
fn nul_is_not_drawn_under_the_name_fzf() {
    assert_fzf_draws(BARE, "a\0b\x01c\n", "", "> abc;");
}

#[test]
fn raw_mode_lists_every_line_and_steps_from_match_to_match() {
    let flags = format!("{BARE} -q a --bind x:toggle-raw");
    let input = "b\na\nc\nab\n";
    assert_fzf_draws(&format!("{flags} --raw"), input, "\x0e\x0e", "▖ b;▖ a;▖ c;> ab");
    assert_fzf_draws(&flags, input, "x", "▖ b;> a;▖ c;▖ ab");
    let sandbox = Sandbox::new();
    let mut picker = sandbox.pick("typick --raw -m -q a --bind x:select-all+accept", input);
    assert_eq!(picker.wait_for("2/4").send("x").end().result(), (0, "a\nab\n"));
}

#[test]
fn the_list_scrolls_under_the_cursor() {
    let flags =
        format!("{BARE} --no-scrollbar --scroll-off 0 --bind d:offset-down,u:offset-up,'m:pos(5)+offset-middle'");
    let input = "1\n2\n3\n4\n5\n6\n7\n";
    assert_fzf_draws(&flags, input, "dd", "> 3;▌ 4;▌ 5");
    assert_fzf_draws(&flags, input, "ddu", "▌ 2;> 3;▌ 4");
    assert_fzf_draws(&flags, input, "m", "▌ 4;> 5;▌ 6");
}
