//! The rules, as a user of the library sees them.

use typick::{Rule, Rules};

#[track_caller]
fn assert_rewrites(rules: impl IntoIterator<Item = Rule>, cases: &[(&str, &str)]) {
    let rules = Rules::new(rules).unwrap();
    for (text, expected) in cases {
        assert_eq!(rules.replace(text), *expected, "from {text:?}");
    }
}

#[test]
fn several_sources_share_a_replacement() {
    let rules = Rules::new([Rule::new(["example", "sample"], "demo")]).unwrap();
    assert_eq!(rules.replace("This is an example of a sample sentence."), "This is an demo of a demo sentence.");
    assert!(rules.has_source("example") && rules.has_target("demo"));
    for other in ["notfound", "", "exam", "examples", "Example", "Demo"] {
        assert!(!rules.has_source(other) && !rules.has_target(other), "{other}");
    }
}

#[test]
fn apostrophes_are_equal_only_on_request() {
    assert_rewrites(
        [Rule::new(["Ka'bah"], "Kaʿbah")],
        &[("We visited the Ka'bah yesterday.", "We visited the Kaʿbah yesterday."), ("Ka’bah", "Ka’bah")],
    );
    assert_rewrites(
        [Rule::new(["al-Qur'an"], "al-Qurʾān").normalize_apostrophes()],
        &[
            ("We study the al-Qur`an daily.", "We study the al-Qurʾān daily."),
            ("‘al-Qurʼan’ isn`t", "‘al-Qurʾān’ isn`t"),
        ],
    );
}

#[test]
fn whole_words() {
    assert_rewrites(
        [Rule::new(["Ali"], "ʿAlī").whole()],
        &[
            ("Ali met Alison at Ali's", "ʿAlī met Alison at ʿAlī's"),
            ("'Ali' Ali’S Ali2 ❤\u{FE0F}Ali", "'ʿAlī' ʿAlī’S ʿAlī2 ❤\u{FE0F}ʿAlī"),
            ("Ali'a Ali'sa d'Ali Aliب 字Ali ʿAli", "Ali'a Ali'sa d'Ali Aliب 字Ali ʿAli"),
            ("e\u{301}Ali Ali\u{304}", "e\u{301}Ali Ali\u{304}"),
        ],
    );
}

#[test]
fn words_alone() {
    assert_rewrites([Rule::new(["a"], "b").alone()], &[("a a. (a)\u{A0}a\ta", "b a. (a)\u{A0}b\tb")]);
}

#[test]
fn replaced_text_is_not_read_again() {
    assert_rewrites([Rule::new(["a"], "b"), Rule::new(["b"], "a")], &[("ab", "ba")]);
}

#[test]
fn the_longest_then_the_latest_source_that_passes_wins() {
    assert_rewrites(
        [Rule::new(["ab"], "1").whole(), Rule::new(["a"], "2"), Rule::new(["a"], "3").alone()],
        &[("ab abc a", "1 2bc 3")],
    );
}

#[test]
fn the_replacement_follows_the_case() {
    let rules = [("sample", "demo"), ("'Ali", "ʿAlī"), ("nyc", "New York"), ("οδος", "way")];
    assert_rewrites(
        rules.map(|(from, to)| Rule::new([from], to).ignore_case()),
        &[
            ("sample Sample SAMPLE sAmPlE", "demo Demo DEMO demo"),
            ("'ali 'Ali 'ALI", "ʿalī ʿAlī ʿALĪ"),
            ("nyc ΟΔΟΣ", "New York WAY"),
        ],
    );
}

#[test]
fn a_prefix_is_never_doubled() {
    assert_rewrites(
        [Rule::new(["x"], "y").prefix("al-").clip_start("'"), Rule::new(["El "], "al-")],
        &[("x al-x al-'x El x", "al-y al-y al-y al-y")],
    );
}

#[test]
fn clipping_drops_one_character_of_the_text() {
    let clipping = Rule::new(["x"], "y").whole().clip_start(Rule::APOSTROPHES).clip_end(".,");
    assert_rewrites([clipping, Rule::new(["#"], "'")], &[("‘‘x.. ʿx #x!", "‘y. y 'y!")]);
}

#[test]
fn when_any_looks_at_one_line() {
    assert_rewrites([Rule::new(["a"], "b").when_any(["1", "2"])], &[("a 1\na\n2 a a", "b 1\na\n2 b b")]);
}

#[test]
fn decomposed_accents_match_composed_ones() {
    let rules = [Rule::new(["café"], "1"), Rule::new(["Pha\u{323}m", "ệ", "한"], "ā"), Rule::new(["o", "k"], "3")];
    assert_rewrites(
        rules.clone(),
        &[
            ("cafe\u{301} Phạm e\u{302}\u{323} \u{1112}\u{1161}\u{11AB}", "1 ā ā ā"),
            ("o\u{308} ö o k\u{2126}", "o\u{308} ö 3 3\u{2126}"),
        ],
    );
    let rules = Rules::new(rules).unwrap();
    assert!(rules.has_source("cafe\u{301}") && rules.has_target("a\u{304}"));
}

#[test]
fn both_formats_take_every_option() {
    let toml = r#"
        normalize-apostrophes = true

        [[rule]]
        from = ["example", "sample"]
        to = "demo"
        match = "whole"
        casing = "insensitive"
        prefix = "al-"
        clip-start = "apostrophes"
        clip-end = "apostrophes"
        when-any = ["sentence"]"#;
    let json = r#"[{"from": "z", "to": "", "options": null},
        {"from": ["example", "sample"], "to": "demo", "options": {
            "match": "w", "casing": "i", "prefix": "al-", "confirm": {"anyOf": ["sentence"]},
            "clipStartPattern": "apostrophes", "clipEndPattern": "apostrophes"}}]"#;
    for mark in ["", "\u{FEFF}"] {
        let toml = Rules::from_toml(&format!("{mark}{toml}"));
        for rules in [toml, Rules::from_json(&format!("{mark}{json}"))] {
            assert_eq!(
                rules.unwrap().replace("‘Sample’ samples al-EXAMPLE sentence\nsample"),
                "al-Demo samples al-DEMO sentence\nsample"
            );
        }
    }
}

#[test]
fn a_regex_matches_within_a_line_and_can_hold_to_its_ends() {
    let rules =
        Rules::from_toml("[[rule]]\nregex = '^a(\\d+)'\nto = '<$1>'\n[[rule]]\nregex = 'z$'\nto = '$$'").unwrap();
    assert_eq!(rules.replace("a12 a3 z z\r\na4z\n"), "<12> a3 z $\r\n<4>$\n");
    assert!(rules.has_source("a1") && !rules.has_source("a1b"));
}

#[track_caller]
fn assert_refused(result: Result<Rules, typick::RuleError>, start: &str) {
    let error = result.unwrap_err().to_string();
    assert!(error.starts_with(start) && !error.contains('\n'), "{error}");
}

#[test]
fn broken_toml_gets_its_line_and_cause() {
    for (lines, error) in [
        ("form = 'a'", "line 5: unknown key 'form'; did you mean 'from'?"),
        ("clip_end = 'a'", "line 5: unknown key 'clip_end'; did you mean 'clip-end'?"),
        ("\"x\\ny\" = 1", "line 5: unknown key 'x\\ny'; expected one of from, to, "),
        ("from = 'a'\nto = 'b'\n[[rules]]", "line 7: unknown key 'rules'; did you mean 'rule'?"),
        ("to = 'b'", "line 4: the rule has no `from`"),
        ("from = 'a'", "line 4: the rule has no `to`"),
        ("from = []\nto = 'b'", "line 4: `from` is empty"),
        ("from = ''\nto = 'b'", "line 4: `from` is empty"),
        ("from = ['a', '']\nto = 'b'", "line 4: `from` holds an empty string"),
        ("from = \"a\\n\"\nto = 'b'", "line 4: `from` holds a line end"),
        ("from = 'a'\nto = 'b'\nwhen-any = []", "line 4: `when-any` is empty"),
        ("from = 1", "line 5: invalid type: integer `1`, expected a string or a list"),
        ("from = [1]", "line 5: invalid type: integer `1`, expected a string"),
        ("to = ['b']", "line 5: invalid type: sequence, expected a string"),
        ("match = 'hole'", "line 5: unknown match 'hole'; did you mean 'whole'?"),
        ("casing = true", "line 5: invalid type: boolean `true`, expected one of `sensitive`"),
        ("clip-end = 'apostrophe'", "line 5: unknown value 'apostrophe'; did you mean"),
        ("regex = '('", "line 4: `regex` is not valid: unclosed group"),
        ("regex = 'a*'", "line 4: `regex` matches the empty text"),
        ("regex = '(a)'\nto = '$1b'", "line 4: `regex` has no group '1b'"),
        ("regex = 'a'\nfrom = 'a'\nto = ''", "line 4: `regex` goes only with"),
        ("to = 'b'\nto = 'c'", "line 6: duplicate key"),
        ("from = 'a", "line 5: "),
    ] {
        let text = format!("[[rule]]\nfrom = 'x'\nto = 'y'\n[[rule]]\n{lines}\n");
        assert_refused(Rules::from_toml(&text), error);
    }
    assert!(Rules::from_toml("[[rule]]\nfrom = “a”").unwrap_err().to_string().ends_with("holds a curly quote"));
    assert_refused(Rules::from_toml("[rule]"), "line 1: invalid type: map, expected `[[rule]]`");
    assert_refused(Rules::from_toml("normalize-apostrophes = 1"), "line 1: invalid type");
}

#[test]
fn broken_json_gets_its_rule_and_cause() {
    for (rule, error) in [
        (r#"{"from": [], "to": "b"}"#, "rule 2: `from` is empty"),
        (r#"{"from": ["a"]}"#, "rule 2: the rule has no `to`"),
        (r#"{"option": {}}"#, "rule 2: unknown key 'option'; did you mean 'options'?"),
        (r#"{"options": {"confirm": {"anyof": []}}}"#, "rule 2: unknown key 'anyof'; did you"),
        (r#"{"options": {"clipEndPattern": {}}}"#, "rule 2: invalid type: map"),
        ("3", "rule 2: invalid type: integer `3`, expected a rule"),
        ("", "column 1: trailing comma"),
    ] {
        let text = format!("[{{\"from\": \"x\", \"to\": \"y\"}},\n{rule}]");
        assert_refused(Rules::from_json(&text), &format!("line 2: {error}"));
    }
    assert_refused(Rules::from_json(r#"{"from": "a", "to": "b"}"#), "line 1: a single rule needs brackets");
    assert_refused(Rules::from_json(r#"{"a": 1}"#), "line 1: invalid type: integer `1`, expected a string");
}

#[test]
fn broken_rules_in_code_get_their_number() {
    let with = |rule| Rules::new([Rule::new(["a"], "b"), rule]);
    assert_refused(with(Rule::new([""], "b")), "rule 2: `from` is empty");
    assert_refused(with(Rule::new(["a".repeat(1025)], "b")), "rule 2: `from` holds a string longer");
    assert_refused(with(Rule::new(["a"], "b").clip_end("\r")), "rule 2: `clip-end` holds a line end");
}
