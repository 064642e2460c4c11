//! The flags that scripts use.

use crate::support::Sandbox;

/// Each case is the flags, and the lines printed, joined by commas. No lines means exit 1.
#[track_caller]
fn assert_filters(list: &str, cases: &[(&str, &str)]) {
    let sandbox = Sandbox::new();
    for &(flags, lines) in cases {
        let ended = sandbox.run(&format!("typick {flags}"), list.replace(',', "\n"));
        let printed = ended.text().lines().collect::<Vec<_>>().join(",");
        assert_eq!((ended.code, &*printed, &*ended.stderr), (lines.is_empty().into(), lines, ""), "{flags}");
    }
}

#[test]
fn the_best_line_comes_first_unless_asked_otherwise() {
    assert_filters(
        "m-a-x-i-n,other,main,the main one",
        &[
            ("-f main", "main,the main one,m-a-x-i-n"),
            ("--filter=main --limit 2", "main,the main one"),
            ("-f main +s", "m-a-x-i-n,main,the main one"),
            ("-f main +s --tac", "the main one,main,m-a-x-i-n"),
            ("-f '' --tac --limit 1", "the main one"),
            ("-f ''", "m-a-x-i-n,other,main,the main one"),
            ("-f main -e", "main,the main one"),
            ("-f zzz", ""),
        ],
    );
}

#[test]
fn the_ambiguity_bounds_the_typos() {
    assert_filters(
        "monkey,donkey,donker",
        &[
            ("-f monkey", "monkey"),
            ("-f monkey --ambiguity 1", "monkey,donkey"),
            ("-f monkey --ambiguity 2", "monkey,donkey,donker"),
            ("-f monkiy --limit 1", "monkey"),
            ("-f monkiy --ambiguity 0", ""),
            ("-f monkiy -e", ""),
        ],
    );
    let swapped = "-f fierfox --ambiguity 1 --mode whole";
    assert_filters("firefox", &[(swapped, "firefox"), (&format!("{swapped} --no-swaps"), "")]);
}

#[test]
fn case_counts_only_with_a_capital_or_when_asked() {
    let cases =
        [("-e -f abc", "abc,Abc"), ("-e -f Abc", "Abc"), ("-e -f Abc -i +s", "abc,Abc"), ("-e -f abc +i", "abc")];
    assert_filters("abc,Abc", &cases);
}

#[test]
fn every_script_is_folded_and_counts_typos_in_characters() {
    assert_filters(
        "ΟΔΥΣΣΕΥΣ,МОСКВА,Łódź,Phạm,u\u{308}ber,café,東京都庁舎前",
        &[
            ("-e -f οδυσσευς", "ΟΔΥΣΣΕΥΣ"),
            ("-e -f москва", "МОСКВА"),
            ("-e -f lodz", "Łódź"),
            ("-e -f pham", "Phạm"),
            ("-e -f über", "u\u{308}ber"),
            ("-e -f cafe\u{301}", "café"),
            ("--ambiguity 1 -f масква", "МОСКВА"),
            ("--ambiguity 1 -f 東京府庁舎前", "東京都庁舎前"),
        ],
    );
}

#[test]
fn literal_terms_match_wherever_their_letters_are() {
    assert_filters(
        "Foobar,üfoo,git push --force",
        &[("-f ^Foo", "Foobar"), ("+s -f \"'foo\"", "Foobar,üfoo"), ("-f \"'--force\"", "git push --force")],
    );
}

#[test]
fn a_long_query_equal_to_a_line_puts_it_first() {
    for len in [40, 70, 200, 2000] {
        let line: String =
            (0..).flat_map(|number| format!("w{number}/").into_bytes()).take(len).map(char::from).collect();
        let list = format!("{line}x,x{line},{},{line}", &line[1..]);
        assert_filters(&list, &[(&format!("--limit 1 -f {line}"), &line)]);
    }
}

#[test]
fn the_query_and_nul_bytes_frame_the_output() {
    let sandbox = Sandbox::new();
    for (flags, input, result) in [
        ("-f a --print-query", "a\nb\n", (0, "a\na\n")),
        ("-f z --print-query", "a\nb\n", (1, "z\n")),
        ("-f a --print-query --print0", "a\nab\n", (0, "a\0a\0ab\0")),
        ("-f b --read0", "a\nb\0c\0", (0, "a\nb\n")),
        ("-f '' --read0 --print0", "a\r\n\0\0c", (0, "a\r\n\0\0c\0")),
    ] {
        assert_eq!(sandbox.run(&format!("typick {flags}"), input).result(), result, "{flags}");
    }
}

#[test]
fn a_large_output_keeps_every_line_in_order() {
    let sandbox = Sandbox::new();
    for (count, width) in [(100_000, 1), (20_000, 300), (40, 100_000)] {
        let list: String = (0..count).map(|number| format!("{number}{}\n", "-".repeat(width))).collect();
        assert!(sandbox.run("typick -f ''", &list).result() == (0, &list), "{count} lines");
    }
}

#[test]
fn a_bad_flag_gets_one_line() {
    let sandbox = Sandbox::new();
    for (flags, cause) in [("--bogus", "--bogus"), ("--limit many -f a", "--limit"), ("--filter", "--filter")] {
        sandbox.run(&format!("typick {flags}"), "a\n").assert_refused(cause);
    }
}

#[test]
fn matches_in_input_order_are_printed_as_they_arrive() {
    use std::io::{BufRead, BufReader, Write};
    use std::process::Stdio;
    let sandbox = Sandbox::new();
    let scripts = [
        "typick +s --ambiguity 0 -f error",
        "fzf +s -f error",
        "typick +s -e -f error --with-nth 1..",
        "typick +s -f er",
        "typick +s --mode regex -f 'err+or'",
        "typick +s -f '!fine'",
    ];
    for script in scripts {
        let mut child = sandbox.command(script).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let mut input = child.stdin.take().unwrap();
        let mut output = BufReader::new(child.stdout.take().unwrap()).lines();
        for number in 0..3 {
            write!(input, "fine\nerror {number}\n").unwrap();
            assert_eq!(output.next().unwrap().unwrap(), format!("error {number}"), "{script}");
        }
        drop(input);
        assert!(output.next().is_none() && child.wait().unwrap().success(), "{script}");
    }
}

#[test]
fn printing_as_lines_arrive_ends_at_the_limit_and_counts_every_line() {
    let sandbox = Sandbox::new();
    let ended = sandbox.run("yes x | typick +s -f x --limit 2 --print-query", "");
    assert_eq!(ended.result(), (0, "x\nx\nx\n"));
    let ended = sandbox.run("seq 0 300000 | typick +s -e -f 99999 --accept-nth '{n}={1}'", "");
    assert_eq!(ended.result(), (0, "99999=99999\n199999=199999\n299999=299999\n"));
}

/// Other systems do not enforce the limit.
#[cfg(target_os = "linux")]
#[test]
fn a_limit_keeps_only_the_lines_that_can_be_printed() {
    let sandbox = Sandbox::new();
    // Without the limit, these lines need several times the memory that is allowed.
    let list = "{ seq -f 'search %.0f' 1500000; echo search; seq -f 'search %.0f' 1500000; }";
    for query in ["search", "serach"] {
        let script = format!("{list} | (ulimit -v 150000; typick -f {query} --limit 2 --accept-nth '{{n}} {{..}}')");
        assert_eq!(sandbox.run(&script, "").result(), (0, "1500000 search\n0 search 1\n"), "{query}");
    }
}
