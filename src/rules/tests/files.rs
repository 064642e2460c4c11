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
fn plain_pairs_load_as_people_and_spreadsheets_save_them() {
    let files = [
        ("a.csv", "brb,be right back\nq,\"a, \"\"b\"\"; c\"\n"),
        ("a.CSV", "\u{FEFF}From;To;;\r\nbrb;be right back;;\r\n;;;\r\nq;\"a, \"\"b\"\"; c\";;\r\n"),
        ("a.csv", "sep=|\nbrb|be right back\nq|a, \"b\"; c"),
        ("a.csv", "# mine\nbrb , be right back\n\nq, \"a, \"\"b\"\"; c\" "),
        ("a.csv", "My rules,,\n,,\nto,note,from\nbe right back,chat,brb\n\"a, \"\"b\"\"; c\",,q"),
        ("a.tsv", "brb\tbe right back\rq\ta, \"b\"; c\r"),
        ("a.txt", "abbreviation\texpansion\nbrb\tbe right back\nq\ta, \"b\"; c\n"),
        ("a.json", r#"{"brb": "be right back", "q": "a, \"b\"; c"}"#),
        ("a.json", r#"[["brb", "be right back"], ["q", "a, \"b\"; c"]]"#),
    ];
    for (name, text) in files {
        for bytes in [text.into(), text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>()] {
            let set = load(name, &bytes).unwrap_or_else(|error| panic!("{text}: {error}"));
            assert_eq!(set.rules.len(), 2, "{text}");
            assert_eq!(replace(set, "brb q"), "be right back a, \"b\"; c", "{text}");
        }
    }
    assert_eq!(replace(load("a.csv", b"from,to,match\nu,you,whole\nx,,\n").unwrap(), "u bux"), "you bu");
    assert_eq!(replace(load("a.csv", b"old,new\n").unwrap(), "old"), "new");
}

#[test]
fn a_table_in_a_code_page_loads_with_a_note() {
    let set = load("a.csv", b"a;b\ncafe;caf\xE9\n").unwrap();
    assert!(set.note().unwrap().contains("a.csv:2: not UTF-8"));
    assert_eq!(replace(set, "cafe"), "café");
}

#[test]
fn a_broken_table_gets_its_line() {
    let cases = [
        ("c,d, e", "'e' is one cell too many"),
        ("c", "a rule is two cells"),
        ("c,\"d\ne,f", "a quote"),
        (",d", "`from` is empty"),
    ];
    for (row, cause) in cases {
        let error = load("a.csv", format!("a,\"b\nb\"\n{row}\n").as_bytes()).unwrap_err();
        assert!(error.starts_with(&format!("a.csv:3: {cause}")), "{error}");
    }
}

#[test]
fn errors_start_with_the_file() {
    let error = |name, bytes| load(name, bytes).unwrap_err();
    assert_eq!(error("a.toml", b"\n[[rule]]\nfrom = 'a'"), "a.toml:2: the rule has no `to`");
    assert!(error("a.toml", b"\n# caf\xE9").starts_with("a.toml:2: not UTF-8"));
    assert!(error("a.json", b"").starts_with("a.json:1: "));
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
    assert_eq!(error.message(), "unknown key 'frm'; did you mean 'from'?");
}

#[test]
fn embedded_sets_have_no_dead_sources() {
    for name in RuleSet::embedded_names() {
        let report = Rules::from_sets([RuleSet::embedded(name).unwrap()], false).check();
        assert!(report.rules > 0 && report.dead.is_empty(), "{report}");
    }
    assert_eq!(RuleSet::embedded("git").unwrap_err().to_string(), "unknown rule set 'git'; did you mean 'git-url'?");
}

#[test]
fn git_url_gives_the_web_page() {
    for (remote, page) in [
        ("git@github.com:me/tool.git", "https://github.com/me/tool"),
        ("ssh://git@codeberg.org/git/git.git", "https://codeberg.org/git/git"),
        ("https://gitlab.com/me/tool.git", "https://gitlab.com/me/tool"),
        ("git@github.com:me/me.github.io.git", "https://github.com/me/me.github.io"),
        ("git@github.com:me/dot.git-hooks.git", "https://github.com/me/dot.git-hooks"),
        ("git@git.sr.ht:~me/.gitfoo", "https://git.sr.ht/~me/.gitfoo"),
        ("forgejo@git.example.org:group/sub/tool.git/", "https://git.example.org/group/sub/tool"),
        ("example.org:me/tool.git", "https://example.org/me/tool"),
        ("git@nas:/me/outil-é.git", "https://nas/me/outil-é"),
        ("ssh://git@example.org:2222/me/tool.git", "https://example.org/me/tool"),
        ("git://example.org/tool.git", "https://example.org/tool"),
        ("http://me:token@example.org:3000/me/tool.git", "http://example.org:3000/me/tool"),
        ("ssh://git@ssh.github.com:443/me/tool.git", "https://github.com/me/tool"),
        ("git@ssh.dev.azure.com:v3/org/project/tool", "https://dev.azure.com/org/project/_git/tool"),
        ("origin\tgit@example.org:me/tool.git (fetch)\r\n", "origin\thttps://example.org/me/tool (fetch)\r\n"),
        (
            "main.rs:12: ask me@example.org: file:///srv/tool.git",
            "main.rs:12: ask me@example.org: file:///srv/tool.git",
        ),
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
