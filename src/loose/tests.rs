use super::*;
use proptest::prelude::*;

#[track_caller]
fn check(pattern: &str, matching: &[&str], others: &[&str]) {
    let parsed = LoosePattern::parse(pattern);
    for text in matching {
        assert!(parsed.matches(text), "{pattern:?} misses {text:?}");
    }
    for text in others {
        assert!(!parsed.matches(text), "{pattern:?} matches {text:?}");
    }
}

#[test]
fn spacing_is_ignored_but_case_counts() {
    check("[a,b, c ]", &["[a, b,c]"], &["[A, b,c]", "[a,b,c]d", "[a,b,c"]);
    check(" a bc d ", &[" ab  cd", "a\tb\r\ncd\n"], &[]);
    check("", &["", " "], &["a"]);
}

#[test]
fn dots_match_the_start() {
    check("[a,b,c ...", &["[a, b, c, d, e, f]"], &[]);
    check("[a,b,d ...", &[], &["[a, b, c, d, e, f]"]);
    check(" sea ...", &["search text "], &[]);
    check(r#" [ "a", " b ", .... "#, &[r#"["a"," b ","c "]"#], &[]);
    check("a..", &["a.."], &["abc"]);
}

#[test]
fn a_quoted_pattern_is_exact() {
    check(r#""0042""#, &["0042"], &[" 0042"]);
    check(r#"" 0042""#, &[" 0042"], &[]);
    check("' 0042'", &[" 0042"], &[]);
    check(r#""abc d""#, &["abc d"], &["abcd"]);
    check(r#""search text""#, &[], &["search text "]);
    check(r#""search text" ..."#, &["search text "], &[]);
    check(r#""abc" ..."#, &["abcd"], &["ab"]);
    check(r#""a\"b\c""#, &[r#"a"b\c"#], &[]);
    check(r#""a" "b""#, &[r#""a""b""#], &[r#"a" "b"#]);
}

#[test]
fn spacing_counts_inside_a_pair_of_quotes() {
    check(r#"["a b","cd" ..."#, &[r#"["a b", "cd", " ef"]"#], &[r#"["ab", "cd", " ef"]"#]);
    check(r#"{"name":"circle 1"..."#, &[r#"{ "name": "circle 1", "radius": 5 }"#], &[]);
    check(r#"{"name":"R. Quack" ..."#, &["{\n  \"name\": \"R. Quack\",\n  \"age\": 3\n}"], &[]);
    check(r#"["a\" b"]"#, &[r#"[ "a\" b" ]"#], &[r#"["a\"b"]"#]);
    check(r#"["a\\", b]"#, &[r#"["a\\",b]"#], &[]);
    check("it's a b", &["it's  ab"], &[]);
    check(r#"["a b ..."#, &[r#"[ "a bc" ]"#], &[r#"["abc"]"#]);
}

#[test]
fn parsing_tells_the_parts() {
    let exact = LoosePattern::parse(r#""abc""#);
    assert_eq!((exact.body(), &*exact.stripped()), ("abc", "abc"));
    assert!(exact.is_exact() && !exact.is_start());

    let start = LoosePattern::parse(r#"["a", "b c", "d" ..."#);
    assert_eq!(start.body(), r#"["a", "b c", "d""#);
    assert_eq!(start.stripped(), r#"["a","b c","d""#);
    assert!(!start.is_exact() && start.is_start());
}

#[test]
fn patterns_are_made_from_texts() {
    for (text, limit, pattern) in [
        ("[1, 2, 3,\n    4, 5, 6]", 20, "[1, 2, 3, 4, 5, 6]"),
        ("[1, 2, 3,\n    4, 5, 6]", 5, "[1, 2 ..."),
        (" Hello World!", 20, r#"" Hello World!""#),
        ("Hello World! ", 20, r#""Hello World! ""#),
        (" Hello World!", 2, r#"" He" ..."#),
        ("", 20, r#""""#),
        ("wait...", 20, r#""wait...""#),
        (r#""a""#, 20, r#"'"a"'"#),
        ("['a\nb']", 20, "['a ..."),
    ] {
        assert_eq!(LoosePattern::from_text_with_limit(text, limit).to_string(), pattern);
    }
    assert_eq!(LoosePattern::from_text(&"é".repeat(21)).body(), "é".repeat(20));
}

#[test]
fn covered_ranges_leave_out_ignored_spacing() {
    let covered = |pattern, text: &str| LoosePattern::parse(pattern).covered_ranges(text.as_bytes());
    assert_eq!(covered("[é,'b c ...", " [é, 'b cd']"), [1..5, 6..10]);
    assert_eq!(covered("' a' ...", " ab").as_slice(), std::slice::from_ref(&(0..2)));
    assert!(covered("ab", "a c").is_empty());
}

const NASTY: &str = r#"(["'\\ \t\n\ra.é]|\.\.\.){0,10}"#;

proptest! {
    #![proptest_config(crate::testing::seeded(8192))]

    #[test]
    fn a_created_pattern_is_one_line_and_matches_its_text(text in NASTY, limit in 0..16_usize) {
        let typed = LoosePattern::from_text_with_limit(&text, limit).to_string();
        let pattern = LoosePattern::parse(&typed);
        prop_assert!(pattern.matches(&text), "{typed:?}");
        prop_assert!(!typed.contains(LINE_ENDS));
        prop_assert!(pattern.body().trim_start().chars().count() <= limit);
    }

    #[test]
    fn covered_ranges_are_whole_characters(pattern in r#"["'\\ aé]{0,3}(\.\.\.)?"#, text in NASTY) {
        for range in LoosePattern::parse(&pattern).covered_ranges(text.as_bytes()) {
            prop_assert!(text.get(range).is_some_and(|covered| !covered.is_empty()));
        }
    }
}
