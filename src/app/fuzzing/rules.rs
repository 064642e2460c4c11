//! Rule files, and replacement by them.

use super::{FuzzTarget, Trickle, choices, lossy, parts};
use crate::{Rule, Rules};

pub const RULES: FuzzTarget = FuzzTarget {
    name: "rules",
    check: rules,
    seeds: &[
        "\0ab\nx\nAb's 'ab’ e\u{301}\nnormalize-apostrophes = true\n[[rule]]\nfrom = ['ab', 'é']\nto = 'c'\n\
         match = 'whole'\ncasing = 'insensitive'\nprefix = 'al-'\nclip-start = \"'\"\nclip-end = '’'\nwhen-any = ['s']",
        "\x02a\n\naa a İ\n[{\"from\":[\"a\",\"aa\"],\"to\":\"b\",\"options\":{\"match\":\"alone\",\"casing\":\"i\",\
         \"clipStartPattern\":\" \",\"confirm\":{\"anyOf\":[\"a\"]}}}]",
    ],
    words: "[[rule]] from to match any whole alone ' \" ’ ʿ \\n \\u0301 , [ ] { } Ⱥ",
};

fn rules(bytes: &[u8]) {
    let ([step], rest) = choices(bytes);
    let [from, to, text, file] = parts(rest);
    let from = lossy(from);
    let to = lossy(to);
    let file = lossy(file);
    match if file.starts_with("[{") { Rules::from_json(&file) } else { Rules::from_toml(&file) } {
        Ok(rules) => rewrites_alike(&rules, text, 1 + step),
        Err(error) => assert!(!error.to_string().contains(char::is_control), "an error is one harmless line"),
    }

    let json = serde_json::json!([{ "from": [from], "to": to }]).to_string();
    let built = Rules::new([Rule::new([&from], &to)]);
    let read = Rules::from_json(&json);
    assert_eq!(built.is_ok(), read.is_ok(), "a file is checked as a built rule is");
    if let (Ok(built), Ok(read)) = (built, read) {
        let text = lossy(text);
        assert!(built.has_source(&from) && built.has_target(&to));
        assert_eq!(built.replace(&text), read.replace(&text));
        if text.is_ascii() && from.is_ascii() {
            assert_eq!(built.replace(&text), text.replace(&from, &to));
        }
    }
}

fn rewrites_alike(rules: &Rules, text: &[u8], step: usize) {
    let mut whole = Vec::new();
    let mut streamed = Vec::new();
    rules.replace_line(text, &mut whole);
    rules.replace_stream(Trickle(text, step), &mut streamed).expect("memory does not fail");
    assert_eq!(streamed, whole, "it does not matter how the text arrives");
    if let Ok(text) = str::from_utf8(text) {
        assert_eq!(rules.replace(text).as_bytes(), whole);
    }
}
