//! Lines of bytes, several sets at once, and the check.

use crate::rules::{Rule, RuleSet, Rules};

fn set(name: &str, rules: impl IntoIterator<Item = Rule>) -> RuleSet {
    RuleSet::from_rules(rules.into_iter().collect()).unwrap().named(name)
}

#[test]
fn invalid_bytes_pass_through() {
    let rules = Rules::new([Rule::new(["é"], "E").whole().ignore_case()]).unwrap();
    let mut out = Vec::new();
    rules.replace_line(b"\xFFe\xCC\x81\xC3 \xC3\xA9\x80", &mut out);
    assert_eq!(out, b"\xFFE\xC3 E\x80");
}

#[test]
fn a_prefix_is_not_looked_for_in_earlier_lines() {
    let rules = Rules::new([Rule::new(["x"], "y").prefix("al-")]).unwrap();
    let mut out = b"al-".to_vec();
    rules.replace_line(b"x", &mut out);
    assert_eq!(out, b"al-al-y");
}

#[test]
fn marks_cover_just_what_changed() {
    let rules = [Rule::new(["a"], "ā").prefix("-"), Rule::new(["b"], "b"), Rule::new(["c"], "")];
    let (result, changed) = Rules::new(rules).unwrap().replace_marked(b"xa b c!");
    assert_eq!(result, "x-ā b !".as_bytes());
    assert_eq!(changed, [1..4, 7..7]);
}

#[test]
fn later_sets_win_and_keep_their_own_apostrophes() {
    let sets = [
        set("first", [Rule::new(["a", "b'"], "1").normalize_apostrophes()]),
        set("second", [Rule::new(["a", "c'"], "2")]),
    ];
    assert_eq!(Rules::from_sets(sets.clone(), false).replace("a b’ c’ c'"), "2 1 c’ 2");
    assert_eq!(Rules::from_sets(sets, true).replace("a b’ c’ c'"), "2 1 2 2");
}

#[test]
fn the_report_names_both_rules() {
    let sets = [
        set("first", [Rule::new(["x"], "1"), Rule::new(["a", "b"], "1")]),
        set("second", [Rule::new(["a", "c", "c"], "2")]),
    ];
    assert_eq!(
        Rules::from_sets(sets, false).check().to_string(),
        "first: rule 2: \"a\" can never win: second: rule 1 always does\n\
         second: rule 1: \"c\" can never win: the rule lists it again\n\
         3 rules, 6 sources, 2 that can never win"
    );
}

#[test]
fn a_source_is_dead_only_if_the_later_rule_always_passes() {
    let rule = |source: &str| Rule::new([source], "to");
    let a = || rule("a");
    for (earlier, later, dead) in [
        (a().whole(), a(), true),
        (a().alone(), a().whole(), true),
        (a(), a().whole(), false),
        (a().whole().normalize_apostrophes(), a().whole(), false),
        (rule("A"), a().ignore_case(), true),
        (a().ignore_case(), a(), false),
        (rule("--").ignore_case(), rule("--"), true),
        (rule("é"), rule("e\u{301}"), true),
        (rule("a’"), rule("a'").normalize_apostrophes(), true),
        (rule("a’").normalize_apostrophes(), rule("a’"), false),
        (a().when_any(["x"]), a(), true),
        (a(), a().when_any(["x"]), false),
        (a().when_any(["xy"]), a().when_any(["x", "z"]), true),
        (a().when_any(["x", "y"]), a().when_any(["x"]), false),
        (a(), rule("ab"), false),
    ] {
        let rules = Rules::new([earlier, later]).unwrap();
        assert_eq!(rules.check().dead.len(), usize::from(dead), "{rules:?}");
    }
}
