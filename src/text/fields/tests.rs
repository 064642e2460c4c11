//! The expected texts are those of fzf 0.74.

use super::*;
use proptest::prelude::*;

const AWK: Option<&str> = None;

fn cutter(delimiter: Option<&str>) -> FieldCutter {
    FieldCutter::new(delimiter.map(Delimiter::parse).unwrap_or_default())
}

/// What `write` appends to a buffer, whose earlier content must survive any trimming.
fn appended(write: impl FnOnce(&mut Vec<u8>)) -> String {
    let mut out = b" , ".to_vec();
    write(&mut out);
    String::from_utf8(out.strip_prefix(b" , ").unwrap().to_vec()).unwrap()
}

#[track_caller]
fn check_accepted(delimiter: Option<&str>, line: &str, cases: &[(&str, &str)]) {
    let mut cutter = cutter(delimiter);
    for (source, expected) in cases {
        let template = FieldTemplate::parse(source).unwrap();
        let text = appended(|out| cutter.write_accepted(line.as_bytes(), 105, &template, out));
        assert_eq!(text, *expected, "{source}");
    }
}

#[test]
fn awk_fields_skip_leading_blanks() {
    let line = "  a  b\tc  ";
    check_accepted(AWK, line, &[("1", "a"), ("-1", "c"), ("-2", "b"), ("..", "a  b\tc")]);
    check_accepted(AWK, line, &[("2,1", "b\ta"), ("..2", "a  b"), ("2..", "b\tc")]);
    check_accepted(AWK, line, &[("9", ""), ("-9", ""), ("3..1", ""), ("-9..-2", "a  b")]);
    check_accepted(AWK, "a\rb\u{a0}c d\ne", &[("2", "d"), ("3,1", "ea\rb\u{a0}c")]);
}

#[test]
fn only_a_literal_delimiter_leaves_an_empty_last_field() {
    check_accepted(Some(","), "a , b ,c,", &[("2", " b "), ("-1", ""), ("-2", "c")]);
    check_accepted(Some(","), "a,,b,,", &[("1,2", "a,"), ("2..", ",b,")]);
    check_accepted(Some("::"), "a::b::", &[("-1", ""), ("2,1", "b::a")]);
    check_accepted(Some(",+"), "a,,b,,", &[("-1", "b"), ("2,1", "b,,a")]);
}

#[test]
fn delimiters_are_literal_unless_they_are_a_regex() {
    for (delimiter, line) in [
        (".", "a.b.c"),
        ("|", "a|b|c"),
        ("→", "a→b→c"),
        ("((", "a((b((c"),
        (r"\t", "a\tb\tc"),
        (r"\x00", "a\0b\0c"),
        ("[:;]", "a:b;c"),
        ("", "ébc"),
    ] {
        check_accepted(Some(delimiter), line, &[("2", "b"), ("-1", "c")]);
    }
    check_accepted(Some("x*"), "ébxc", &[("1", ""), ("2", "é"), ("-2", "b")]);
}

#[test]
fn templates_drop_the_delimiter_of_each_placeholder() {
    check_accepted(AWK, "a  b c", &[("{n}:{1,2}x", "105:a  bx"), ("{1} ", "a")]);
    check_accepted(AWK, "a  b c", &[("{x}{1}", "{x}a"), ("{{1}}", "{a}")]);
    check_accepted(Some(","), "a , b ,c", &[("[{1}|{2}]", "[a | b ]"), ("{1},", "a ")]);
}

#[test]
fn shown_text_keeps_its_last_delimiter_but_no_trailing_space() {
    for (delimiter, line, source, expected) in [
        (Some(","), "a,b,c", "1", "a,"),
        (Some(","), "a,b,c", "3,1", "ca,"),
        (Some(","), "a ,b,c", "{1}", "a"),
        (Some(","), "a,b,c", "{n} {1},", "0 a,"),
        (Some(r"\t"), " a\tb", "1", " a"),
        (AWK, " a  b\u{3000} c", "..2", "a  b"),
    ] {
        let template = FieldTemplate::parse(source).unwrap();
        let text = appended(|out| cutter(delimiter).write_shown(line.as_bytes(), 0, &template, out));
        assert_eq!(text, expected, "{source}");
    }
}

#[test]
fn only_the_last_searched_span_loses_its_delimiter() {
    let searched = |delimiter, line: &'static str, list| -> Vec<&str> {
        let ranges = FieldRange::parse_list(list).unwrap();
        let spans = cutter(delimiter).search_spans(line.as_bytes(), &ranges).to_vec();
        spans.into_iter().map(|span| &line[span]).collect()
    };
    assert_eq!(searched(Some(","), "a ,b,c", "1"), ["a "]);
    assert_eq!(searched(Some(","), "a,b,c", "1,2"), ["a,", "b"]);
    assert_eq!(searched(Some(","), "a,b,c", "1,9"), ["a,", ""]);
    assert_eq!(searched(Some(",+"), "a,,b,,c", "2,1"), ["b,,", "a"]);
    assert_eq!(searched(Some(","), "a,b,", ".."), ["a,b,"]);
    assert_eq!(searched(AWK, " a  b c ", "1"), ["a  "]);
    assert_eq!(searched(AWK, " a  b c ", "2..,.."), ["b c ", "a  b c "]);
}

#[test]
fn placeholders_lose_outer_spaces_unless_asked() {
    let text = |delimiter, line: &str, keep_spaces| {
        let ranges = FieldRange::parse_list("2").unwrap();
        appended(|out| cutter(delimiter).write_placeholder(line.as_bytes(), &ranges, keep_spaces, out))
    };
    assert_eq!(text(Some(","), "a, b ,c", false), "b");
    assert_eq!(text(Some(","), "a, b ,c", true), " b ");
    assert_eq!(text(AWK, "a b  c", false), "b");
    assert_eq!(text(AWK, "a b  c", true), "b  ");
}

#[test]
fn bad_ranges_and_templates_are_refused() {
    for source in ["0", "1..0", "-1..2", "1,", "", "+1", "1...3", "1..2..3", "a", "{}", "{0}", "99999999999999999999"] {
        assert!(FieldRange::parse_list(source).is_err(), "{source}");
        assert!(FieldTemplate::parse(source).is_err(), "{source}");
    }
    assert_eq!(FieldRange::parse_list("1,0").unwrap_err(), r#"invalid field range "0": fields count from 1"#);
}

#[test]
fn a_template_knows_whether_it_adds_text() {
    let adds_text = |source| FieldTemplate::parse(source).unwrap().adds_text();
    assert_eq!(["2..,1", "{2}{1}", "{2} {1}", "{n}"].map(adds_text), [false, false, true, true]);
}

proptest! {
    #![proptest_config(crate::testing::seeded(1024))]

    #[test]
    fn stopping_early_selects_what_a_full_split_does(
        delimiter in prop::sample::select(vec![AWK, Some(","), Some(", "), Some(",*"), Some("")]),
        line in prop::collection::vec(prop::sample::select(b"a, \xc3\xa9".to_vec()), 0..12),
        source in r"-?[1-5]|([1-5])?\.\.(-?[1-5])?|-[1-5]\.\.(-[1-5])?",
    ) {
        let ranges = FieldRange::parse_list(&source).unwrap();
        let mut cutter = cutter(delimiter);
        let mut early = Vec::new();
        cutter.write_fields(&line, &ranges, &mut early);
        cutter.delimiter.split(&line, usize::MAX, &mut cutter.bounds);
        prop_assert_eq!(early, &line[ranges[0].span(&cutter.bounds, line.len())]);
    }
}
