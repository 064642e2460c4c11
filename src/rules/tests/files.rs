//! Loading sets from files, from the config and from the program itself.

use std::collections::BTreeMap;
use std::path::Path;

use crate::rules::{RuleSet, Rules};

const TOML: &str = "# Łódź\n[[rule]]\nfrom = 'Lodz'\nto = '''Łódź\ncity'''\n";
const JSON: &str = "[\n{\"from\": [\"Lodz\"], \"to\": \"Łódź\\ncity\"}\n]\n";

/// Errors come without the folder.
fn load(name: &str, bytes: &[u8]) -> Result<RuleSet, String> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(name);
    std::fs::write(&path, bytes).unwrap();
    RuleSet::from_file(&path).map_err(|error| error.to_string().replace(path.to_str().unwrap(), name))
}

fn replace(set: RuleSet, text: &str) -> String {
    Rules::from_sets([set], false).replace(text)
}

#[test]
fn windows_files_load_like_clean_ones() {
    for (name, text) in [("a.toml", TOML), ("a.json", JSON), ("toml", TOML), ("json", JSON)] {
        let marked = format!("\u{FEFF}{}", text.replace('\n', "\r\n"));
        let little: Vec<u8> = marked.encode_utf16().flat_map(u16::to_le_bytes).collect();
        let big: Vec<u8> = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
        for bytes in [text.as_bytes(), marked.as_bytes(), &little, &big] {
            assert_eq!(replace(load(name, bytes).unwrap(), "Lodz"), "Łódź\ncity");
        }
    }
}

#[test]
fn errors_start_with_the_file() {
    let error = |name, bytes| load(name, bytes).unwrap_err();
    assert_eq!(error("a.toml", b"\n[[rule]]\nfrom = 'a'"), "a.toml: line 2: the rule has no `to`");
    assert!(error("a.toml", b"\n# caf\xE9").starts_with("a.toml: line 2: not UTF-8"));
    assert!(error("a.json", b"").starts_with("a.json: line 1: "));
}

#[test]
fn paths_that_hold_no_rule_file_are_refused() {
    let error = |path: &Path| RuleSet::from_file(path).unwrap_err().to_string();
    let folder = tempfile::tempdir().unwrap();
    assert!(error(folder.path()).ends_with(": is a directory, not a file"));
    assert!(error(&folder.path().join("gone\n")).ends_with("gone\\n: no such file"));
    #[cfg(unix)]
    assert_eq!(error(Path::new("/dev/zero")), "/dev/zero: larger than the limit of 16 MiB");
}

#[test]
fn config_tables_load_and_their_errors_have_spans() {
    let parse = toml::from_str::<BTreeMap<String, BTreeMap<String, RuleSet>>>;
    let config = "[rules.mine]\nnormalize-apostrophes = true\n[[rules.mine.rule]]\nfrom = 'a`'\nto = 'b'";
    assert_eq!(replace(parse(config).unwrap()["rules"]["mine"].clone(), "a’"), "b");

    let broken = config.replace("from", "frm");
    let error = parse(&broken).unwrap_err();
    assert_eq!(&broken[error.span().unwrap()], "frm");
    assert_eq!(error.message(), "unknown key `frm`; did you mean `from`?");
}

#[test]
fn embedded_sets_have_no_dead_sources() {
    for name in RuleSet::embedded_names() {
        let report = Rules::from_sets([RuleSet::embedded(name).unwrap()], false).check();
        assert!(report.rules > 0 && report.dead.is_empty(), "{report}");
    }
    assert_eq!(
        RuleSet::embedded("git").unwrap_err().to_string(),
        "unknown rule set `git`; built in are git-url, typography"
    );
}

#[test]
fn git_url_gives_the_web_page() {
    for (remote, page) in [
        ("git@github.com:me/tool.git", "https://github.com/me/tool"),
        ("ssh://git@codeberg.org/git/git.git", "https://codeberg.org/git/git"),
        ("https://gitlab.com/me/tool.git", "https://gitlab.com/me/tool"),
        ("git@github.com:me/me.github.io.git", "https://github.com/me/me.github.io"),
        ("/srv/tool.git", "/srv/tool.git"),
    ] {
        assert_eq!(replace(RuleSet::embedded("git-url").unwrap(), remote), page);
    }
}

#[test]
fn typography_leaves_flags_and_dates() {
    let set = RuleSet::embedded("typography").unwrap();
    assert_eq!(replace(set, "a -> 1/2 -- b... --all 1/2/2020"), "a → ½ – b… --all 1/2/2020");
}
