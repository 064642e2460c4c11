//! Which line comes first, and which lines with typos are listed, in lists that are crowded with others.

use super::*;

fn history() -> Options {
    Options { scheme: Scheme::History, tiebreak: Vec::new(), ..Options::default() }
}

fn fuzzy(lines: &[&str], query: &str) -> Vec<String> {
    found(lines, query, Options::default())
}

/// `better` is first in either order, and also among thousands of other lines.
#[track_caller]
pub fn assert_first(options: Options, query: &str, better: &str, worse: &[&str]) {
    let crowd: Vec<String> = (0..3000).map(|number| format!("#{number}#")).collect();
    let crowd: Vec<&str> = crowd.iter().map(String::as_str).collect();
    for lines in [[&[better], worse].concat(), [worse, &[better]].concat(), [worse, &crowd, &[better]].concat()] {
        let first = found(&lines, query, options.clone()).into_iter().next();
        assert_eq!(first.as_deref(), Some(better), "{query:?} against {worse:?}");
    }
}

#[track_caller]
pub fn assert_beats(query: &str, better: &str, worse: &[&str]) {
    assert_first(Options::default(), query, better, worse);
}

#[test]
fn a_chance_match_does_not_switch_typos_off() {
    assert_beats("gti push", "git push", &["git push origin main"]);
    assert_first(history(), "gti status", "git status", &["git commit -m \"fix status bar\""]);
    assert_first(history(), "tra xf", "tar --extract xf", &["contract xf"]);
    assert_beats("thier", "their", &["pithier", "frothier", "healthier"]);
    assert_beats("serach", "search", &["myserachtool"]);
    assert_beats("form there", "from there", &["form here and now", "platform there"]);
}

#[test]
fn three_letters_can_hold_a_likely_typo() {
    assert_beats("teh", "the", &["teach", "other", "Tehran"]);
    assert_beats("wrd", "word", &["wrongdoer"]);
    assert_eq!(fuzzy(&["npm install", "git stash"], "nmp ins"), ["npm install"]);
    assert!(fuzzy(&["baz", "barely"], "abr").is_empty());
    assert!(fuzzy(&["baz"], "bar").is_empty() && fuzzy(&["ls"], "sl").is_empty());
}

#[test]
fn a_good_match_leaves_out_the_lines_that_need_typos() {
    assert_eq!(fuzzy(&["best.rs", "tset.rs", "test.rs"], "test"), ["test.rs"]);
    assert_eq!(fuzzy(&["got status", "git status"], "got status"), ["got status"]);
    assert_eq!(fuzzy(&["model", "modelled"], "modelled"), ["modelled"]);
    assert_eq!(fuzzy(&["deceiver", "relieve", "receive"], "recieve"), ["receive", "relieve"]);
}

#[test]
fn every_typo_free_match_is_listed_however_poor() {
    let far = "s/x/e/x/r/x/a/x/c/x/h";
    assert_eq!(fuzzy(&[far, "search"], "serach"), ["search", far]);
}

#[test]
fn a_word_that_is_begun_beats_a_typo() {
    assert_beats("sta", "star.c", &["sata.c", "sat.c"]);
    assert_beats("fro", "from", &["for"]);
    assert_beats("providen", "providence", &["provide"]);
}

#[test]
fn a_word_may_be_spelled_by_sound() {
    assert_beats("silibus", "syllabus", &["filibuster"]);
    assert_beats("replys", "replies", &["reply's"]);
}

#[test]
fn terms_in_order_and_side_by_side_come_first() {
    for options in [Options::default(), history()] {
        assert_first(options.clone(), "git push", "git push origin main", &["git stash push"]);
        assert_first(options.clone(), "water salt", "water salt", &["salt water"]);
        assert_first(options.clone(), "IV IV", "IV IV", &["IV I"]);
        assert_first(options.clone(), "cat src", "cat src/main.rs", &["echo cat src"]);
        assert_first(options, "ls -la", "ls -la /srv/www", &["find . | xargs ls -la"]);
    }
}

#[test]
fn in_a_history_the_start_of_a_line_beats_a_mention() {
    assert_first(history(), "git st", "git status", &["git commit -m \"add std flag\"", "git-stats", "gitk stash"]);
    assert_first(history(), "ssh", "ssh deploy@example.org", &["git remote add origin ssh://example.org/x"]);
    assert_first(history(), "ssh", "man ssh", &["shs"]);
}

#[test]
fn in_a_history_the_newest_of_the_lines_that_start_alike_wins() {
    let mut lines = ["git stash pop", "git status", "git st"];
    for _ in 0..lines.len() {
        for query in ["git st", "gti st", "gir st", "gitt st"] {
            assert_eq!(found(&lines, query, history()), lines, "{query}");
        }
        lines.rotate_left(1);
    }
    // One line is a swap away and the other a wrong letter.
    for lines in [["docker start x", "docker stray y"], ["docker stray y", "docker start x"]] {
        assert_eq!(found(&lines, "docker strat", history()), lines);
    }
}

#[test]
fn a_slash_parts_the_names_of_folders() {
    assert_beats("ps/app.h", "ps/src/app.h", &["pp/src/app.h", "apps/app.h"]);
    assert_beats("net/main", "drivers/net/a/b/c/main.c", &["x_net/main.c", "net/main_loop.c"]);
    assert_beats("net/main", "net/main.c", &["net/a/main.c"]);
    assert_beats("drivres/intel.c", "drivers/net/intel.c", &["drivers/net/amd.c"]);
}

#[test]
fn initials_beat_letters_inside_a_word() {
    assert_beats("itc", "app/scripts/InvoiceTableCtrl.js", &["app/switch.js", "app/pitch.css"]);
    assert_beats("itc", "app/invoice_table_ctrl.js", &["app/switch.js", "app/pitch.css"]);
    assert_beats("log", "logger.rs", &["list_of_games.rs"]);
}

#[test]
fn a_wrong_capital_is_a_small_cost() {
    assert_beats("Reid", "RecordId", &["record_id"]);
    assert_beats("Kconfg", "a/Kconfig", &["a/kconfig"]);
    let lines = ["README.md", "Cargo.toml", "cargo/x"];
    assert_eq!(fuzzy(&lines, "Readme"), ["README.md"]);
    assert_eq!(fuzzy(&lines, "CARGO"), ["Cargo.toml", "cargo/x"]);
    assert_eq!(fuzzy(&lines, "Cargo"), ["Cargo.toml"]);
    assert!(found(&lines, "Readme", Options { case: Case::Respect, ..Options::default() }).is_empty());
}

#[test]
fn a_pasted_location_finds_its_path() {
    for query in ["src/main.rs:120:7", "src/main.rs:120", "./src/main.rs:120:7:"] {
        assert_eq!(fuzzy(&["src/lib.rs", "src/main.rs", "src/main.rs.bak"], query), ["src/main.rs"], "{query}");
    }
    assert_eq!(fuzzy(&["src/main.rs", "src/main.rs:120:7: error"], "src/main.rs:120"), ["src/main.rs:120:7: error"]);
    assert!(fuzzy(&["localhost:3000"], "localhost:8080").is_empty() && fuzzy(&["12"], "12:30").is_empty());
}

#[test]
fn digits_are_taken_as_typed() {
    let cases = [
        ("4313", "  4312 nginx"),
        ("status=500", "GET /a status=200"),
        ("10.0.9.17", "10.0.0.17 gateway"),
        ("release-21", "release-12"),
        ("release-1.23", "release-12.3"),
        ("relaese-13", "release-123"),
        ("release-123", "release-13"),
    ];
    for (query, line) in cases {
        assert!(fuzzy(&[line], query).is_empty(), "{query} in {line}");
        assert_eq!(found(&[line], query, in_mode(Mode::Fuzzy, Ambiguity::Fixed(2))), [line], "{query}");
    }
    assert_eq!(fuzzy(&["release/1.2.0", "release/1.3.0"], "relaese/1.3.0"), ["release/1.3.0"]);
    for mode in [Mode::Substring, Mode::Whole, Mode::Prefix, Mode::Wildcard] {
        let auto = |query| found(&["4312", "status=200"], query, in_mode(mode, Ambiguity::Auto));
        assert!(auto("4313").is_empty() && auto("status=500").is_empty(), "{mode:?}");
        assert_eq!(auto("stauts=200"), ["status=200"]);
    }
}

#[test]
fn typing_on_in_a_word_keeps_the_order_of_its_lines() {
    let lines = ["media/delta/a.c", "hwmon/pmbus/delta-ahe50dc-fan.c", "x/delta.c", "x/io_delta.c", "delta/y/z.c"];
    let order = fuzzy(&lines, "delta");
    assert_eq!(order[..3], ["x/delta.c", "x/io_delta.c", "hwmon/pmbus/delta-ahe50dc-fan.c"]);
    for query in ["de", "del", "delt"] {
        assert_eq!(fuzzy(&lines, query), order, "{query}");
    }
}

#[test]
fn the_counts_of_a_word_list_replace_the_english_ones() {
    let lines: Snapshot = ["faxed", "faxing", "fax", "fixed"].iter().collect();
    let mut searcher = Searcher::new(Options::default());
    assert_eq!(search(&mut searcher, &lines, "fxed", 2).best, [3, 0]);
    searcher.set_counts(Some([90_000, 80_000, 3, 2].into()));
    assert_eq!(search(&mut searcher, &lines, "fxed", 2).best, [0, 3]);
    assert_eq!(search(&mut searcher, &lines, "fax", 3).best, [2, 0, 1]);
}

#[test]
fn the_number_of_typos_is_that_of_the_best_line_with_any() {
    let typos =
        |lines: &[&str], query| search(&mut Searcher::new(Options::default()), &lines.iter().collect(), query, 9).typos;
    assert_eq!(typos(&["git push"], "git push"), 0);
    assert_eq!(typos(&["git push"], "gti push"), 1);
    assert_eq!(typos(&["git push"], "gti psuh"), 2);
    assert_eq!(typos(&["README.md"], "Readme"), 1);
    assert_eq!(typos(&["snd_soc"], "sndsoc"), 0);
    assert_eq!(typos(&["other"], "zzzz"), 0);
}
