use std::collections::BTreeMap;

use typick::{Asearch, Trie, rank};

fn states() -> Trie {
    ["Colorado", "Texas", "California", "Florida"].into_iter().collect()
}

#[test]
fn asearch_matches_from_the_edit_distance_on() {
    let examples = [
        (Asearch::whole("hello"), "helo", 1),
        (Asearch::whole("asearch"), "search", 1),
        (Asearch::whole("hello"), "hlelo", 2),
        (Asearch::whole("hello").swaps(true), "hlelo", 1),
        (Asearch::whole("👌✨"), "👌", 1),
        (Asearch::whole("ab de"), "abXYZde", 3),
        (Asearch::whole("Hello"), "hELLO", 0),
        (Asearch::whole("Hello").ignore_case(false), "hello", 1),
        (Asearch::whole(&"ab".repeat(100)), &"ab".repeat(99), 2),
        (Asearch::substring("cat"), "I am a cat", 0),
        (Asearch::wildcard("ab de"), "abXYZde", 0),
        (Asearch::wildcard("ab de"), "abde", 0),
        (Asearch::wildcard("ab de"), "abXYZdX", 1),
    ];
    for (pattern, text, distance) in examples {
        assert_eq!(pattern.is_match(text), distance == 0, "{text}");
        assert_eq!((0..9).find(|&edits| pattern.clone().ambiguity(edits).is_match(text)), Some(distance), "{text}");
    }
}

#[test]
fn a_trie_answers_for_keys_and_prefixes() {
    let states = states();
    assert!(states.keys().eq(["Colorado", "Texas", "California", "Florida"]));
    assert_eq!(
        ["California", "Cal", "california", ""].map(|key| states.contains_key(key)),
        [true, false, false, false]
    );
    assert_eq!(["California", "Cal", "cal", ""].map(|prefix| states.has_prefix(prefix)), [true, true, false, true]);
    assert!(states.keys_with_prefix("").take(3).eq(["California", "Colorado", "Florida"]));
    let under = |prefix| states.keys_with_prefix(prefix).collect::<Vec<_>>().join(" ");
    assert_eq!(["C", "Co", "Coa"].map(under), ["California Colorado", "Colorado", ""]);
}

#[test]
fn a_trie_holds_values() {
    let names = ["Joseph", "Jones", "Joneson", "Jacobs", "Jackson"];
    let mut people: Trie<usize> = names.iter().enumerate().map(|(id, name)| (format!("Michael {name}"), id)).collect();
    let counts = ["M", "Michael", "Michael Jones", "foo"].map(|prefix| people.values_with_prefix(prefix).count());
    assert_eq!((counts, people.get("Michael")), ([5, 5, 2, 0], None));
    assert_eq!(people.insert("Michael Jones", 9), Some(1));
    assert_eq!([people.remove("Michael Jones"), people.remove("Michael Jones")], [Some(9), None]);
    assert!(people.values_with_prefix("Michael Jones").eq(&[2]));
}

#[test]
fn a_trie_agrees_with_a_sorted_map_as_it_grows_and_shrinks() {
    let mut trie = Trie::new();
    let mut map = BTreeMap::new();
    for step in 0..30_000_u64 {
        let key = (step.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 52).to_string();
        // First it mostly grows, then it mostly shrinks.
        if (step % 8 == 0) == (step < 15_000) {
            assert_eq!(trie.remove(&key), map.remove(&key));
        } else {
            assert_eq!(trie.insert(&key, step), map.insert(key, step));
        }
    }
    assert_eq!(trie.len(), map.len());
    assert!(trie.keys_with_prefix("").eq(map.keys().cloned()) && trie.values_with_prefix("").eq(map.values()));
}

#[test]
fn ranking_takes_text_or_bytes() {
    assert_eq!(rank(["close all", "open firefox"], "fierfox"), [1]);
    assert_eq!(rank([&b"caf\xe9"[..], b"tea"], "café"), [0]);
    assert_eq!(rank(["b", "a"], ""), [0, 1]);
}
