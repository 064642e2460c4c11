//! A replacer that tries every source at every place, to compare the real one with.

use unicode_normalization::UnicodeNormalization;

use crate::rules::Rule;
use crate::rules::boundary::Boundary;
use crate::rules::casing::follow_case;

/// Composes all of `text` first, so its result equals the real one only once both are composed.
pub fn replace(rules: &[Rule], text: &str) -> String {
    let lines = text.split('\n').map(|line| replace_line(rules, &line.nfc().collect::<Vec<_>>()));
    lines.collect::<Vec<_>>().join("\n")
}

fn replace_line(rules: &[Rule], line: &[char]) -> String {
    let mut out = String::new();
    let mut at = 0;
    let mut replaced_to = 0;
    while at < line.len() {
        let sources = rules.iter().flat_map(|rule| rule.from.iter().map(move |from| (rule, from)));
        let winner = sources
            .map(|(rule, from)| (rule, from, at + from.nfc().count()))
            .filter(|&(rule, from, end)| end <= line.len() && passes(rule, from, line, at, end))
            .max_by_key(|&(_, _, end)| end);
        let Some((rule, from, end)) = winner else {
            out.push(line[at]);
            at += 1;
            continue;
        };
        let clips = |set: &str, c: char| fold(rule, set).contains(&fold(rule, &c.to_string()));
        if at > replaced_to && clips(&rule.clip_start, line[at - 1]) {
            out.pop();
        }
        if !fold(rule, &out).ends_with(&fold(rule, &rule.prefix)) {
            out += &rule.prefix;
        }
        let found = String::from_iter(&line[at..end]);
        out += &if rule.folding.case { follow_case(&found, from, &rule.to) } else { (&rule.to).into() };
        at = end + usize::from(line.get(end).is_some_and(|&c| clips(&rule.clip_end, c)));
        replaced_to = at;
    }
    out
}

fn passes(rule: &Rule, from: &str, line: &[char], start: usize, end: usize) -> bool {
    let folded = |part: &[char]| fold(rule, &String::from_iter(part));
    let is_held = |text: &String| folded(line).contains(&fold(rule, text));
    folded(&line[start..end]) == fold(rule, from)
        && stands_apart(rule, line, start, end)
        && rule.when_any.as_ref().is_none_or(|texts| texts.iter().any(is_held))
}

fn stands_apart(rule: &Rule, line: &[char], start: usize, end: usize) -> bool {
    // Positions are shifted by two, so that the ends of the line read as spaces.
    let padded = [&[' '; 2], line, &[' '; 3]].concat();
    let (before, after) = (start + 1, end + 2);
    let has_apostrophe = |text: &str| text.chars().any(|c| Rule::APOSTROPHES.contains(c));
    let knows_apostrophes =
        rule.folding.apostrophes || has_apostrophe(&rule.clip_start) || has_apostrophe(&rule.clip_end);
    let apostrophe = |at: usize| Rule::APOSTROPHES.contains(padded[at]);
    let letter = |at: usize| padded[at].is_alphabetic() && !(knows_apostrophes && apostrophe(at));
    let in_word = |at: usize| letter(at) || apostrophe(at) && letter(at - 1) && letter(at + 1);
    let possessive = apostrophe(after) && "sS".contains(padded[after + 1]) && !letter(after + 2);
    match rule.boundary {
        Boundary::Any => true,
        Boundary::Whole => !in_word(before) && (possessive || !in_word(after)),
        Boundary::Alone => padded[before].is_whitespace() && padded[after].is_whitespace(),
    }
}

fn fold(rule: &Rule, text: &str) -> String {
    let mut text: String = text.nfc().collect();
    if rule.folding.apostrophes {
        text = text.replace(|c| Rule::APOSTROPHES.contains(c), "'");
    }
    if rule.folding.case { text.to_lowercase() } else { text }
}
