//! Random rules and texts, over so few letters that they meet all the time.

use proptest::collection::vec;
use proptest::option::weighted;
use proptest::prelude::*;
use proptest::sample::select;

use crate::testing::seeded;
use unicode_normalization::UnicodeNormalization;

use super::naive;
use crate::rules::boundary::Boundary;
use crate::rules::fold::RuleFolding;
use crate::rules::regex_source::RegexSource;
use crate::rules::{Rule, Rules};

/// Among them, letters whose length changes with composing (U+212A) or with case (Ⱥ).
const PIECES: &[&str] =
    &["a", "a", "a", "A", "s", " ", " ", "-", "'", "’", "ʿ", "é", "e\u{301}", "E\u{301}", "Ⱥ", "\u{212A}", "k"];

fn word(longest: usize) -> impl Strategy<Value = String> {
    vec(select(PIECES), 1..=longest).prop_map(|pieces| pieces.concat())
}

fn rule() -> impl Strategy<Value = Rule> {
    let sometimes = |longest| weighted(0.3, word(longest)).prop_map(Option::unwrap_or_default);
    let texts = (vec(prop_oneof![word(2), word(5)], 1..4), weighted(0.9, word(3)));
    let boundary = select(&[Boundary::Any, Boundary::Whole, Boundary::Alone][..]);
    let extras = (sometimes(2), sometimes(3), sometimes(3), weighted(0.1, vec(word(2), 1..3)));
    (texts, boundary, any::<(bool, bool)>(), extras).prop_map(
        |((from, to), boundary, (case, apostrophes), (prefix, clip_start, clip_end, when_any))| {
            let to = to.unwrap_or_default();
            let folding = RuleFolding { case, apostrophes };
            Rule { from, regex: None, to, boundary, folding, prefix, clip_start, clip_end, when_any }
        },
    )
}

/// Lists of plain rules come up on their own, since they take a faster path.
fn rules() -> impl Strategy<Value = Vec<Rule>> {
    let plain = rule().prop_map(|rule| Rule { boundary: rule.boundary, ..Rule::new(rule.from, rule.to) });
    prop_oneof![3 => vec(rule(), 0..8), 1 => vec(plain, 0..8)]
}

/// Long lines that also hold invalid bytes, loose accents and piles of them.
fn rough_bytes() -> impl Strategy<Value = Vec<u8>> {
    let piece = prop_oneof![
        400 => word(4).prop_map(String::into_bytes),
        20 => select(vec![&b"\xFF"[..], b"\xE2\x80", b"\x81", b"\r"]).prop_map(Vec::from),
        8 => (1..40_usize).prop_map(|count| "\u{301}".repeat(count).into_bytes()),
        1 => Just(b"\n".to_vec()),
    ];
    vec(piece, 0..700).prop_map(|pieces| pieces.concat())
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn replace_agrees_with_the_naive_replacer(rules in rules(), lines in vec(word(25), 0..3)) {
        let text = lines.join("\n");
        let expected: String = naive::replace(&rules, &text).nfc().collect();
        let result: String = Rules::new(rules).unwrap().replace(&text).nfc().collect();
        prop_assert_eq!(result, expected);
    }

    #[test]
    fn a_regex_competes_as_the_same_literal_source_does(
        sources in vec(("[ab ]{1,3}", any::<bool>(), any::<bool>()), 0..6),
        text in "[abé \n]{0,30}",
    ) {
        let rule = |(number, (from, whole, _)): (usize, &(String, bool, bool))| {
            let rule = Rule::new([from], number.to_string());
            if *whole { rule.whole() } else { rule }
        };
        let literal: Vec<_> = sources.iter().enumerate().map(rule).collect();
        let mixed = literal.iter().cloned().zip(&sources).map(|(rule, (from, _, as_regex))| match as_regex {
            true => Rule { from: Vec::new(), regex: RegexSource::new(from).ok(), ..rule },
            false => rule,
        });
        prop_assert_eq!(Rules::new(mixed).unwrap().replace(&text), naive::replace(&literal, &text));
    }

    #[test]
    fn a_regex_of_any_width_leaves_the_rest_of_the_text_whole(rules in rules(), text in word(20), regex in "\\^?(a|e|\\.|\\.\\.)") {
        let copy = Rule { regex: RegexSource::new(&regex).ok(), ..Rule::new([""; 0], "$0") };
        let copies = rules.iter().flat_map(|rule| &rule.from).filter(|from| from.is_ascii()).map(|from| Rule::new([from], from));
        let result = Rules::new(copies.chain([copy])).unwrap().replace(&text);
        prop_assert_eq!(result.nfc().collect::<String>(), text.nfc().collect::<String>());
    }
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn any_chunking_gives_the_one_shot_result(
        rules in rules(),
        text in rough_bytes(),
        chunk_bytes in prop_oneof![1..20_usize, 1..2000_usize],
    ) {
        let rules = Rules::new(rules).unwrap();
        let mut streamed = Vec::new();
        let mut whole = Vec::new();
        rules.replace_in_chunks(&text[..], &mut streamed, chunk_bytes).unwrap();
        rules.replace_line(&text, &mut whole);
        prop_assert_eq!(streamed, whole);
    }

    #[test]
    fn every_source_of_a_large_set_is_found(sources in vec("[\\x00-\\x09 -~à-ÿа-я]{1,6}", 1..400)) {
        let rules = Rules::new(sources.iter().map(|it| Rule::new([it], format!("<{it}>")))).unwrap();
        for source in &sources {
            prop_assert!(rules.has_source(source));
            prop_assert_eq!(rules.replace(&format!("{source}\n\n\n")), format!("<{source}>\n\n\n"));
        }
    }
}
