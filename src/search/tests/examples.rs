//! What each mode answers, by example.

use super::*;

fn fuzzy(lines: &[&str], query: &str) -> Vec<String> {
    found(lines, query, Options::default())
}

#[track_caller]
fn assert_beats(query: &str, better: &str, worse: &str) {
    for lines in [[better, worse], [worse, better]] {
        assert_eq!(fuzzy(&lines, query).first().map(String::as_str), Some(better), "{query:?} against {worse:?}");
    }
}

/// `line` with its matches in brackets and its typos in braces.
fn marked(line: &str, query: &str, options: Options) -> String {
    let ranking = search(&mut Searcher::new(options.clone()), &[line].iter().collect(), query, 1);
    let mut marked = line.to_owned();
    for found in
        highlight(&ranking.plan, &options, line.as_bytes(), std::slice::from_ref(&(0..line.len()))).iter().rev()
    {
        marked.insert(found.bytes.end, if found.typo { '}' } else { ']' });
        marked.insert(found.bytes.start, if found.typo { '{' } else { '[' });
    }
    marked
}

#[test]
fn each_kind_of_typo_is_forgiven() {
    for query in ["fierfox", "firdfox", "fiefox", "firefoox"] {
        assert_eq!(fuzzy(&["open firefox", "close all"], query), ["open firefox"], "{query}");
    }
    assert_eq!(fuzzy(&["snd_soc_dapm", "other"], "sndsocdpam"), ["snd_soc_dapm"]);
    assert_eq!(fuzzy(&["drivers/net/intel.c", "other"], "drvnetintle"), ["drivers/net/intel.c"]);
}

#[test]
fn the_likelier_line_comes_first() {
    assert_beats("recieve", "receive", "relieve");
    assert_beats("recieve", "receive", "receiver");
    assert_beats("madisen", "apt-cache madison vim", "make dist && send-mail --now");
    assert_beats("porjects", "~/projects", "~/src/projector/projector");
    assert_beats("myfile", "mysuperproject/myfile.c", "tests/test_myfile.c");
    assert_beats("ser", "serde/ser.rs", "serde/lib.rs");
    assert_beats(".vimrc", ".vimrc", ".config/vimrc.d/vimrcs/a");
    assert_beats("cat", "catalogue", "bobcat");
    assert_beats("ser", "serde", "user");
    assert_beats("fxed", "fixed", "faxed");
    assert_beats("dont", "don't", "donut");
    assert_beats("gerenal", "general", "germinal");
    assert_beats("documne", "documentation", "dome");
    assert_beats("log", "src/logger.rs", "src/blog.rs");
    assert_beats("makefile", "Makefile", "tools/gen/makefile.py");
    assert_beats("mkaefile", "Makefile", "docs/old-makefile.txt");
    assert_beats("raedme", "README.md", "docs/old-readme.txt");
    assert_beats("net main", "drivers/net/main.c", "net/usb/main.c");
    assert_beats("intidl", "drivers/idle/intel_idle.c", "printidle");
}

#[test]
fn scattered_letters_rank_by_how_they_hang_together() {
    assert_beats("ctl", "src/control_panel.rs", "c/x/metal.rs");
    assert_beats("drvmain", "drivers/x/main.c", "drivers/x/mount/a.in");
    assert_beats("drvmain", "drivers/x/main.c", "drivers/a/long/way/to/main.c");
    assert_eq!(marked("drivers/media/x/main.c", "drvmain", Options::default()), "[dr]i[v]ers/media/x/[main].c");
}

#[test]
fn history_prefers_the_start_of_a_line_and_then_whole_arguments() {
    let history = Options { scheme: Scheme::History, tiebreak: Vec::new(), ..Options::default() };
    let lines = ["git diff --name-status", "sudo git status src/x", "git status"];
    assert_eq!(found(&lines, "git status", history), [lines[2], lines[1], lines[0]]);
}

#[test]
fn short_terms_and_operators_get_no_typos() {
    for query in ["ta", "'catlaog", "^catlaog", "catlaog$"] {
        assert!(fuzzy(&["cat", "catlog"], query).is_empty(), "{query}");
    }
}

#[test]
fn a_fixed_ambiguity_is_for_every_plain_term_and_below_its_length() {
    let within =
        |edits, query| found(&["best.rs", "test.rs", "zzz"], query, in_mode(Mode::Fuzzy, Ambiguity::Fixed(edits)));
    assert_eq!(within(1, "test"), ["test.rs", "best.rs"]);
    assert!(within(0, "tset").is_empty());
    assert_eq!(within(9, "z"), ["zzz"]);
}

#[test]
fn case_is_smart_and_plain_letters_match_accented_ones() {
    let lines = ["Łódź", "Phạm", "u\u{308}ber", "Foobar", "üfoo", "git push --force", "ΟΔΟΣ"];
    let strictly = |query| found(&lines, query, in_mode(Mode::Fuzzy, Ambiguity::Fixed(0)));
    for (query, line) in
        [("lodz", 0), ("pham", 1), ("über", 2), ("^uber", 2), ("^Foo", 3), ("'--force", 5), ("οδος", 6)]
    {
        assert_eq!(strictly(query), [lines[line]], "{query}");
    }
    assert_eq!(strictly("'foo"), ["Foobar", "üfoo"]);
    assert!(strictly("FOO").is_empty() && strictly("phám").is_empty());
}

#[test]
fn typos_are_counted_in_characters() {
    assert_eq!(fuzzy(&["Москва", "Минск"], "мосвка"), ["Москва"]);
    assert_eq!(fuzzy(&["東京都渋谷区", "大阪府"], "東京都谷渋区"), ["東京都渋谷区"]);
}

#[test]
fn a_long_query_finds_its_line_first() {
    for len in [40, 70, 200, query::MAX_QUERY] {
        let line: String = (0..len).map(|at| char::from(b'a' + (at * at % 23) as u8)).collect();
        let (longer, typo) = (format!("{line}x"), format!("{}#{}", &line[..20], &line[21..]));
        for query in [&line, &typo] {
            assert_eq!(fuzzy(&[&longer, &line], query)[0], line);
        }
    }
}

#[test]
fn asearch_modes_match_from_their_distance_on() {
    let examples = [
        (Mode::Whole, "hello", "helo", 1),
        (Mode::Whole, "asearch", "search", 1),
        (Mode::Whole, "hello", "hlelo", 1),
        (Mode::Whole, "👌✨", "👌", 1),
        (Mode::Whole, "ab de", "abXYZde", 3),
        (Mode::Substring, "cat", "I am a cat", 0),
        (Mode::Wildcard, "ab de", "abXYZde", 0),
        (Mode::Wildcard, "ab de", "abde", 0),
        (Mode::Wildcard, "ab de", "abXYZdX", 1),
        (Mode::Prefix, "clao", "Colorado", 2),
    ];
    for (mode, pattern, text, distance) in examples {
        let matches = |edits| !found(&[text], pattern, in_mode(mode, Ambiguity::Fixed(edits))).is_empty();
        assert_eq!((0..9).find(|&edits| matches(edits)), Some(distance), "{pattern} in {text}");
    }
    let levenshtein = Options { swaps: false, ..in_mode(Mode::Whole, Ambiguity::Fixed(1)) };
    assert!(found(&["hello"], "hlelo", levenshtein).is_empty());
}

#[test]
fn prefix_mode_lists_nearest_first_and_then_in_sorted_order() {
    let states = ["Colorado", "Texas", "California", "Florida"];
    let prefix = |query, ambiguity| found(&states, query, in_mode(Mode::Prefix, ambiguity));
    assert_eq!(prefix("", Ambiguity::Auto), ["California", "Colorado", "Florida", "Texas"]);
    assert_eq!(prefix("c", Ambiguity::Auto), ["California", "Colorado"]);
    assert_eq!(prefix("col", Ambiguity::Fixed(1)), ["Colorado", "California"]);
    assert_eq!(prefix("tezas", Ambiguity::Auto), ["Texas"]);
}

#[test]
fn a_regex_has_smart_case_and_says_what_is_wrong() {
    let regex = in_mode(Mode::Regex, Ambiguity::Auto);
    assert_eq!(found(&["Abc", "a c", "x"], r"^a\Sc$", regex.clone()), ["Abc"]);
    let error = Searcher::new(regex).search(&Snapshot::default(), "a(", 1, &AtomicBool::new(false)).err();
    assert_eq!(error, Some(SearchError::BadQuery("bad regex: unclosed group".into())));
}

#[test]
fn highlights_show_matches_and_typos_apart() {
    assert_eq!(marked("open firefox", "fierfox", Options::default()), "open [fi]{re}[fox]");
    assert_eq!(marked("README.md", "Readme", Options::default()), "[README].md");
    assert_eq!(marked("git push origin", "gti push", Options::default()), "[g]{it} [push] origin");
    assert_eq!(marked("IV IV", "IV IV", Options::default()), "[IV] [IV]");
    assert_eq!(marked("ps/src/app.h", "ps/app", Options::default()), "[ps]/src/[app].h");
    assert_eq!(marked("no replies", "replys", Options::default()), "no [repl]{ie}[s]");
    assert_eq!(marked("x/intel_idle.c", "intidl", Options::default()), "x/[int]el_[idl]e.c");
    assert_eq!(marked("un e\u{301}te\u{301}", "ete", Options::default()), "un [e\u{301}te\u{301}]");
    assert_eq!(marked("I am a cat!", "cut", in_mode(Mode::Substring, Ambiguity::Fixed(1))), "I am a [c]{a}[t]!");
    assert_eq!(marked("abXYZde", "ab de", in_mode(Mode::Wildcard, Ambiguity::Auto)), "[ab]XYZ[de]");
    assert_eq!(marked("é1 b22", r"\d+", in_mode(Mode::Regex, Ambiguity::Auto)), "é[1] b[22]");
}

#[test]
fn remembered_lines_win_among_comparable_matches_only() {
    let lines = ["src/main.rs", "tests/main.rs", "domain.rs", "other"];
    let mut searcher = Searcher::new(Options::default());
    let weights = [("tests/main.rs", 1.0), ("domain.rs", 50.0), ("other", 2.0)];
    *searcher.boosts() = Boosts::new(weights.map(|(line, weight)| (line.into(), weight)));
    let lines = lines.iter().collect();
    assert_eq!(search(&mut searcher, &lines, "", 9).best, [2, 3, 1, 0]);
    assert_eq!(search(&mut searcher, &lines, "main", 9).best, [1, 0, 2]);
}
