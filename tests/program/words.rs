//! Match modes, word lists, browsing and sorted search.

use crate::bindings::picked;
use crate::fzf::assert_prints;
use crate::support::{Sandbox, Session};

const STATES: &str = "Texas\nColorado\nflorida\nCalifornia\nConnecticut\n";

#[track_caller]
fn wait_on(picker: &mut Session, line: &str) {
    picker.wait_for(&format!("▌ {line}"));
}

#[test]
fn each_mode_filters_in_its_own_way() {
    assert_prints(
        "hello\nhlelo\nsay hello\nabXYZde\n[a, b,c]\n",
        &[
            ("typick --mode whole -f hello", "hello\n"),
            ("typick --mode whole --ambiguity 1 -f hello", "hello\nhlelo\n"),
            ("typick --mode whole --ambiguity 1 --no-swaps -f hello", "hello\n"),
            ("typick --mode substring -f 'y hel'", "say hello\n"),
            ("typick --mode wildcard -f 'ab de'", "abXYZde\n"),
            ("typick --mode prefix -f h", "hello\nhlelo\n"),
            ("typick --mode loose -f '[a,b ...'", "[a, b,c]\n"),
            ("typick --mode regex -f '^h.e'", "hlelo\n"),
        ],
    );
}

#[test]
fn a_key_goes_through_the_modes_and_the_status_line_names_them() {
    let sandbox = Sandbox::new();
    let mut picker = sandbox.pick("typick -q col", STATES);
    picker.wait_for("1/5");
    for mode in ["substring", "whole", "wildcard", "prefix", "loose", "regex"] {
        let count = if matches!(mode, "whole" | "wildcard" | "loose") { "0/5" } else { "1/5" };
        picker.send("\x14").wait_for(mode).wait_for(count);
    }
    // The default mode is not named.
    picker.send("\x14").wait_for("─ F1 keys");
}

#[test]
fn every_mode_highlights_its_match() {
    let cases = [("substring", "lor"), ("whole", "colorado"), ("wildcard", "'col do'"), ("prefix", "col")];
    for (mode, query) in cases.into_iter().chain([("loose", "'Col ...'"), ("regex", "l.r")]) {
        let sandbox = Sandbox::new();
        let mut picker = sandbox.pick(&format!("typick --reverse --color hl+:200 --mode {mode} -q {query}"), STATES);
        picker.wait_until(mode, |picker| picker.screen().cell(2, 4).unwrap().fgcolor() == vt100::Color::Idx(200));
    }
}

#[test]
fn a_half_typed_regex_shows_its_error_and_keeps_the_results() {
    let sandbox = Sandbox::new();
    sandbox.run("typick --mode regex -f '('", STATES).assert_refused("unclosed group");
    let mut picker = sandbox.pick("typick --mode regex", STATES);
    picker.wait_for("5/5").send("^Co").wait_for("2/5").send("(").wait_for("unclosed group").wait_for("Connecticut");
    assert_eq!(picker.send("n)").wait_for("1/5").wait_gone("unclosed").send("\r").end().text(), "Connecticut\n");
}

#[test]
fn completing_goes_as_far_as_the_matches_agree() {
    let completed = |flags, input, typed| picked(flags, input, &format!("{typed}\x18\r")).text();
    let flags = "--print-query --mode prefix";
    assert_eq!(completed(flags, "Michael Jones\nMichael Jacobs\nAnn\n", "m"), "michael j\nMichael Jacobs\n");
    assert_eq!(completed(flags, STATES, "t"), "Texas\nTexas\n");
    assert_eq!(completed(flags, STATES, "c"), "c\nCalifornia\n");
    assert_eq!(completed("--print-query --mode loose", "[1,  2]\n", ""), "[1, 2]\n[1,  2]\n");
}

#[test]
fn the_english_list_is_built_in_and_shown_in_columns() {
    assert_prints("", &[("typick --words -f recieve --limit 1", "receive\n")]);
    let sandbox = Sandbox::new();
    let mut picker = sandbox.script("typick --words --sync --mode prefix -q rece");
    picker.wait_until("columns", |picker| picker.rows()[2].matches("rece").count() > 1);
    let second_column = picker.rows()[2].split_whitespace().nth(2).unwrap().to_owned();
    assert_eq!(picker.send("\x1b[1;5C\r").end().text(), second_column + "\n");
}

#[test]
fn a_list_of_ones_own_is_tidied() {
    assert_prints(
        "",
        &[
            (r"printf ' pear \n\napple\npear\n' >list; typick --words=list -f ''", "pear\napple\n"),
            (r"printf '2\nwork/AB\nplay\n' >en.dic; typick --words=en.dic -f ''", "work\nplay\n"),
        ],
    );
    Sandbox::new().run("typick --words=missing -f a", "").assert_refused("missing");
}

#[test]
fn typing_in_the_browser_moves_the_cursor_among_the_neighbours() {
    let sandbox = Sandbox::new();
    let mut picker = sandbox.pick("typick --browse --sync", STATES);
    let rows = ["  California", "  Colorado", "  Connecticut", "▌ florida", "  Texas"];
    picker.wait_for("browse").send("d").wait_until("the sorted list", |picker| picker.rows()[2..7] == rows);
    assert_eq!(picker.send("\x15zz\r").end().result(), (0, "Texas\n"));
}

#[test]
fn the_line_is_kept_between_searching_and_browsing() {
    let sandbox = Sandbox::new();
    let mut picker = sandbox.pick("typick --reverse --sync", STATES);
    wait_on(picker.wait_for("5/5").send("ticut\x13").wait_for("browse").wait_for("Texas"), "Connecticut");
    wait_on(picker.send("\x0e"), "florida");
    assert_eq!(picker.send("\x13").wait_gone("browse").send("\r").end().result(), (0, "florida\n"));
}

#[test]
fn a_numeric_order_wants_a_number_and_puts_other_lines_last() {
    let (sandbox, input) = (Sandbox::new(), "none\n10\n9\n-1.5\n");
    sandbox.run("typick --order numeric --seek ge -f x", input).assert_refused("number");
    let mut picker = sandbox.pick("typick --browse --sync --order numeric", input);
    assert_eq!(picker.wait_for("4/4").send("x").wait_for("number").send("\x159.5\r").end().text(), "10\n");
    assert_prints(
        input,
        &[
            ("typick --order numeric --seek ge -f -9 --limit 9", "-1.5\n9\n10\nnone\n"),
            ("typick --order numeric --seek le -f 9 --limit 9", "9\n-1.5\n"),
        ],
    );
}

#[test]
fn seeking_gives_the_same_line_in_sorted_and_unsorted_input() {
    let sorted = [3, 4, 7, 11, 14, 14, 14, 26, 26, 26, 26, 34];
    let cases = [
        ("eq", [(1, None), (7, Some(2)), (14, Some(4)), (26, Some(7))].as_slice()),
        ("eq-last", &[(26, Some(10))]),
        ("lt", &[(3, None), (7, Some(1))]),
        ("le", &[(3, Some(0)), (15, Some(6))]),
        ("gt", &[(89, None), (4, Some(2))]),
        ("ge", &[(34, Some(11)), (20, Some(7))]),
    ];
    let sandbox = Sandbox::new();
    for order in [[0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11], [11, 7, 4, 2, 8, 0, 5, 9, 3, 6, 10, 1]] {
        let input: String = order.iter().map(|&at| format!("{at:02} {}\n", sorted[at])).collect();
        for (how, answers) in cases {
            for (key, answer) in answers {
                let ended =
                    sandbox.run(&format!("typick --order numeric -n2 --accept-nth 1 --seek {how} -f {key}"), &input);
                let expected = answer.map_or((1, String::new()), |at| (0, format!("{at:02}\n")));
                assert_eq!((ended.code, ended.text()), expected, "{how} {key}");
            }
        }
    }
}

#[test]
fn the_order_is_folded_unless_bytes_are_asked_for() {
    assert_prints(
        STATES,
        &[
            ("typick --seek ge -f D --limit 2", "florida\nTexas\n"),
            ("typick --seek ge -f D --limit 2 --order bytes", "Texas\nflorida\n"),
            ("typick --mode prefix -f c", "California\nColorado\nConnecticut\n"),
        ],
    );
    Sandbox::new().run("typick --seek ge", STATES).assert_refused("--filter");
}

#[test]
fn a_word_list_is_printed_as_utf8() {
    let sandbox = Sandbox::new();
    let listed = |flags: &str| sandbox.run(&format!("typick --words=pl.dic -f '' {flags}"), "");
    sandbox.write("pl.dic", b"1\n\xbf\xf3\xb3\xe6/A\n");
    let guessed = listed("");
    assert!(guessed.result() == (0, "¿ó³æ\n") && guessed.stderr.contains("--encoding"), "{guessed:?}");
    for (label, word) in [("ISO8859-2", "żółć\n"), ("microsoft-cp1251", "їуіж\n")] {
        sandbox.write("pl.aff", [b"# \xbf\r\nSET\t", label.as_bytes(), b"\r\nTRY a\r\n"].concat());
        assert_eq!((listed("").result(), &*listed("").stderr), ((0, word), ""));
    }
    sandbox.write("pl.aff", "SET ISCII-DEVANAGARI\n");
    listed("").assert_refused("pl.aff: unknown encoding 'ISCII-DEVANAGARI'");
    assert_eq!(listed("--encoding latin2").result(), (0, "żółć\n"));
}

#[test]
fn a_count_is_no_part_of_its_word() {
    assert_prints("", &[(r"printf 'then 5\nthe\t88328938\n' >list; typick --words=list -f ''", "the\nthen\n")]);
}

#[test]
fn a_word_list_past_its_limit_names_it_even_when_memory_is_short() {
    let limit = if cfg!(target_os = "linux") { "ulimit -v 400000;" } else { "" };
    Sandbox::new().run(&format!("{limit} yes | typick --words=- -f y"), "").assert_refused("limit of 256 MiB");
}

#[test]
fn seek_takes_gte_and_lte() {
    assert_prints("a\nb\nc\n", &[("typick --seek gte -f b", "b\n"), ("typick --seek lte -f b", "b\n")]);
}
