//! Rules, from the flags to what is shown and printed.

use crate::bindings::{UP, picked};
use crate::fzf::assert_prints;
use crate::support::Sandbox;

const DEMO: &str = "[[rule]]\nfrom = ['example', 'sample']\nto = 'demo'\n";

fn with_demo() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("demo.toml", DEMO);
    sandbox
}

#[test]
fn every_printed_line_is_rewritten_after_its_fields_are_cut() {
    assert_prints(
        "a... b...\n",
        &[
            ("typick -f a", "a... b...\n"),
            ("typick --rules typography -f ... --print-query", "...\na… b…\n"),
            ("typick --rules typography -1 -d '\\. ' --accept-nth '{1} {2}'", "a.. b…\n"),
            ("typick --rules typography --no-rules -f a", "a... b...\n"),
            ("echo git@github.com:me/tool.git | typick --rules git-url -1", "https://github.com/me/tool\n"),
        ],
    );
    let ended = picked("-m --rules typography", b"a...\n\xff...\n", &format!("{UP}\t\t\r"));
    assert_eq!(ended.stdout, [b"\xff", "…\na…\n".as_bytes()].concat());
}

#[test]
fn sets_come_from_files_the_config_and_profiles_and_later_ones_win() {
    let sandbox = with_demo();
    sandbox.write("later.json", r#"[{"from": ["sample"], "to": "json", "options": {"match": "w"}}]"#);
    let config = "[profile.own]\nrules = ['own']\n[[rules.own.rule]]\nfrom = 'sample'\nto = 'own'\n";
    sandbox.write("../home/.config/typick/config.toml", config);
    let cases = [
        ("", "example sample\n"),
        ("--rules demo.toml --rules later.json", "demo json\n"),
        ("--rules later.json --rules demo.toml", "demo demo\n"),
        ("--rules own", "example own\n"),
        ("--profile own", "example own\n"),
        ("--profile own --no-rules", "example sample\n"),
    ];
    for (flags, output) in cases {
        assert_eq!(sandbox.run(&format!("typick {flags} -f ''"), "example sample\n").result(), (0, output), "{flags}");
    }
}

#[test]
fn apostrophes_are_one_only_on_request() {
    let sandbox = Sandbox::new();
    sandbox.write("names.toml", "[[rule]]\nfrom = \"Qur'an\"\nto = 'Qurʾān'\n");
    let printed = |flags: &str| sandbox.run(&format!("typick --rules names.toml --replace {flags}"), "Qur`an").text();
    assert_eq!(["", "--normalize-apostrophes"].map(printed), ["Qur`an", "Qurʾān"]);
}

#[test]
fn the_picker_shows_the_rewrite_with_its_changes_marked() {
    let sandbox = with_demo();
    let mut picker = sandbox.pick("typick --reverse --rules demo.toml --color rewritten:200", "a sample\nother\n");
    let screen = picker.wait_for("→ a demo").screen();
    let is_marked = |column| screen.cell(2, column).unwrap().fgcolor() == vt100::Color::Idx(200);
    assert_eq!([2, 4, 7].map(is_marked), [false, true, true]);
    picker.wait_for("2/2").send("\x0e").wait_for("→ unchanged").send("\x1bw").wait_for("→ rules are off");
}

#[test]
fn keys_switch_the_rules_or_pass_them_by() {
    let printed = |keys| picked("--rules typography", "a...\n", keys).text();
    assert_eq!(["\r", "\x1bw\r", "\x1bw\x1bw\r", "\x1b\r"].map(printed), ["a…\n", "a...\n", "a…\n", "a...\n"]);
}

#[test]
fn replacing_keeps_line_ends_and_other_bytes() {
    let sandbox = with_demo();
    sandbox.write("text", "sample\r\n");
    let ended = sandbox.run("typick --rules demo.toml --replace text -", b"\xff example\n\nsample");
    assert_eq!((ended.code, &ended.stdout[..]), (0, &b"demo\r\n\xff demo\n\ndemo"[..]));
    sandbox.run("typick --rules demo.toml --replace missing", "").assert_refused("missing");
    sandbox.run("typick --replace", "").assert_refused("needs rules");
}

#[test]
fn questions_are_answered_by_the_exit_code() {
    let sandbox = with_demo();
    let code = |question: &str| sandbox.run(&format!("typick --rules demo.toml --has-{question}"), "").code;
    assert_eq!(["source example", "source demo", "target demo", "target notfound"].map(code), [0, 1, 0, 1]);
}

#[test]
fn checking_reports_sources_that_never_win_and_still_succeeds() {
    let sandbox = with_demo();
    sandbox.write("later.toml", "[[rule]]\nfrom = 'sample'\nto = 'x'\n");
    let report = "demo.toml: rule 1: \"sample\" can never win: later.toml: rule 1 always does\n\
        2 rules, 3 sources, 1 that can never win\n";
    assert_eq!(sandbox.run("typick --rules demo.toml --rules later.toml --check-rules", "").result(), (0, report));
}

#[test]
fn a_broken_file_is_refused_before_the_screen_opens() {
    let cases = [
        ("[[rule]]\nform = 'a'\nto = 'b'\n", "broken.toml:2: unknown key 'form'; did you mean 'from'?"),
        ("[[rule]]\nfrom = ''\nto = 'b'\n", "empty"),
        ("[[rule]]\nfrom = 'a'\nto = 5\n", "broken.toml:3: "),
    ];
    let sandbox = Sandbox::new();
    for (content, cause) in cases {
        sandbox.write("broken.toml", content);
        let mut picker = sandbox.pick("typick --rules broken.toml", "a\n");
        picker.end().assert_refused(cause);
        assert_eq!(picker.bytes(), b"");
        sandbox.run("typick --rules broken.toml --check-rules", "").assert_refused("broken.toml");
    }
    sandbox.run("typick --rules typograpy -f a", "").assert_refused("'typography'");
}

#[test]
fn files_from_other_systems_load_like_clean_ones() {
    let windows = format!("\u{feff}{}", DEMO.replace('\n', "\r\n"));
    let sandbox = Sandbox::new();
    for content in [windows.encode_utf16().flat_map(u16::to_le_bytes).collect(), windows.into_bytes()] {
        sandbox.write("demo.toml", content);
        assert_eq!(sandbox.run("typick --rules demo.toml -1", "sample\n").result(), (0, "demo\n"));
    }
}

#[test]
fn rule_files_of_version_0_1_open_whole() {
    let sandbox = Sandbox::new();
    sandbox.write("old.toml", include_str!("../fixtures/rules-0.1.toml"));
    sandbox.write("old.json", include_str!("../fixtures/rules-0.1.json"));
    for file in ["old.toml", "old.json"] {
        let ended =
            sandbox.run(&format!("typick --rules {file} --replace"), "‘Bukhaari! said -- Qur’an\nBukharis -- a\n");
        assert_eq!(ended.result(), (0, "al-Bukhārī said – Qurʾān\nBukharis -- a\n"), "{file}");
    }
}

#[test]
fn replacing_decodes_its_input() {
    let sandbox = Sandbox::new();
    sandbox.write("pairs.csv", "café,thé\n\\,/\n");
    let utf16 = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>();
    let cases: [(&str, &[u8], &str); 5] = [
        ("", &utf16("\u{feff}café\r\n"), "thé\r\n"),
        ("", &utf16("café\n"), "thé\n"),
        ("", "\u{feff}café".as_bytes(), "thé"),
        ("--encoding latin1", b"caf\xe9 \xe0\n", "thé à\n"),
        ("--encoding cp932", b"\x95\\ \\\n", "表 /\n"),
    ];
    for (flags, bytes, text) in cases {
        sandbox.write("text", bytes);
        let ended = sandbox.run(&format!("typick --rules pairs.csv --replace {flags} text -"), bytes);
        assert_eq!((ended.result(), &*ended.stderr), ((0, &*text.repeat(2)), ""), "{bytes:?}");
    }
    for (flags, note) in [("", "stdin is not all UTF-8"), ("--encoding sjis", "not valid Shift_JIS")] {
        let ended = sandbox.run(&format!("typick --rules pairs.csv --replace {flags}"), b"\xff\n");
        assert!(ended.code == 0 && ended.stderr.contains(note), "{ended:?}");
    }
}
