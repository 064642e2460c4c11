use super::command::TypedCommand;
use super::complete::offer_for;
use super::history::{ShellSession, age, read_history};
use super::line::{CursorWord, Definitions, word_at};
use crate::app::settings::Dialect::{self, *};
use crate::app::settings::Settings;

fn definitions(pairs: &[(&str, &str)]) -> Definitions {
    pairs.iter().map(|&(name, value)| (name.into(), value.into())).collect()
}

/// The cursor is at `‸`, or else at the end.
fn word(dialect: Dialect, line: &str) -> CursorWord {
    let cursor = line.find('‸').unwrap_or(line.len());
    word_at(dialect, line.replace('‸', "").as_bytes(), cursor, &definitions(&[("HOME", "/me"), ("A", "a b")]))
}

fn command(dialect: Dialect, line: &str) -> TypedCommand {
    let aliases = definitions(&[("g", "git"), ("gco", "g checkout"), ("git", "git -c a=b"), ("sudo", "sudo ")]);
    TypedCommand::of(dialect, word(dialect, line).before, &aliases, &Definitions::new())
}

fn assert_profiles(config: &str, cases: &[(Dialect, &str, &str)]) {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, config).unwrap();
    let words = ["typick".as_ref(), "--widget=bash:ctrl-t".as_ref(), "--config".as_ref(), file.path().as_os_str()];
    let settings = Settings::from_layers(words.into_iter().map(Into::into), &|_| None, || None).unwrap();
    for &(dialect, line, expected) in cases {
        let found = offer_for(&settings, &command(dialect, line), &word(dialect, line));
        assert_eq!(found.map_or("paths", |offer| offer.profile), expected, "{line:?} in {dialect:?}");
    }
}

#[test]
fn the_word_at_the_cursor_is_found_and_unquoted() {
    for (dialect, line, typed, text) in [
        (Bash, "cat ", "", ""),
        (Bash, "cat ‸end", "", ""),
        (Bash, "cat sr‸c/a|wc", "src/a", "src/a"),
        (Bash, r"cat my\ dir/'it s'", r"my\ dir/'it s'", "my dir/it s"),
        (Bash, "cat \"my d‸ other", "\"my d", "my d"),
        (Bash, "cat 'a ‸b' c", "'a b'", "a b"),
        (Bash, "cat ~/${A}/$A/'$A'/$UNSET", "~/${A}/$A/'$A'/$UNSET", "/me/a b/a b/$A/$UNSET"),
        (Bash, "cat ~", "~", "/me/"),
        (Bash, "cat '~'/a~", "'~'/a~", "~/a~"),
        (Bash, r"cat $'a\n\x41'", r"$'a\n\x41'", "a\nA"),
        (Bash, "dd if=~/a=b", "~/a=b", "/me/a=b"),
        (Bash, "cat a/b=c", "a/b=c", "a/b=c"),
        (Bash, "cat <in 2>lo", "lo", "lo"),
        (Bash, "cat $(touch x)/a", "$(touch x)/a", "$(touch x)/a"),
        (Zsh, "echo \"$(cat sr‸c)\"", "src", "src"),
        (Fish, r"cat 'it\'s'\n", r"'it\'s'\n", "it's\n"),
        (Nushell, r"cat `a b`\c", r"`a b`\c", r"a b\c"),
        (Nushell, r#"cat "\u{e9}\"$A"#, r#""\u{e9}\"$A"#, "é\"$A"),
        (Nushell, "cat $env.A/", "$env.A/", "a b/"),
    ] {
        let word = word(dialect, line);
        let found = (&line.replace('‸', "")[word.span], std::str::from_utf8(&word.text).unwrap());
        assert_eq!(found, (typed, text), "{line:?}");
    }
}

#[test]
fn a_command_gets_its_profile() {
    let cases = [
        ("git switch ", "git-branch"),
        ("git checkout -q fea", "git-branch"),
        ("git checkout -- ", "git-status"),
        ("git add a b ", "git-status"),
        ("git commit -C HEAD --fixup=", "git-log"),
        ("git stash pop ", "git-stash"),
        ("cd ", "dirs"),
        ("ssh -p 22 ", "ssh"),
        ("kill -9 ", "processes"),
        ("export ", "shell-variables"),
        ("unset ", "shell-variables"),
        ("unalias ", "shell-aliases"),
        ("git -C ", "dirs"),
        ("", "paths"),
        ("cd", "paths"),
        ("git switch", "paths"),
        ("git switcheroo ", "paths"),
        ("git mv add ", "paths"),
        ("echo git switch ", "paths"),
        ("echo 'a; cd ' ", "paths"),
        ("ssh -vi ", "paths"),
        ("make -f ", "paths"),
        ("export A=", "paths"),
        ("git log > ", "paths"),
        ("git switch main; ", "paths"),
        ("sudo -u kill ", "paths"),
    ];
    for (_, dialect) in Dialect::ALL {
        assert_profiles("", &cases.map(|(line, profile)| (dialect, line, profile)));
    }
}

#[test]
fn what_precedes_the_command_is_seen_through() {
    let lines = [
        "sudo git switch ",
        "sudo -E -u root --group=wheel -- /usr/bin/git switch ",
        "sudo -Hu root env -i -u B A='x y' git switch ",
        "A=1 B=$(echo a b) command \\git 'switch' ",
        "cd lib && git switch ",
        "a|b||git switch ",
        "kill 1 &\n# it's a comment\ngit \\\n switch ",
        "if true; then ! timeout 5 nice -n 3 git switch ",
        "echo \"$(git switch ",
        "echo `git switch ",
        "git -C add -c a=b --no-pager switch 2>&1 ",
        "gco ",
        "sudo g switch ",
    ];
    assert_profiles("", &lines.map(|line| (Bash, line, "git-branch")));
    let others = [(Fish, "true; and not git switch "), (Fish, "echo (git switch "), (Nushell, "do { ^git switch ")];
    assert_profiles("", &others.map(|(dialect, line)| (dialect, line, "git-branch")));
    assert_eq!(command(Bash, "env -C ~ git -C a -C b switch -C c ").directory.to_str(), Some("/me/a/b"));
}

#[test]
fn the_longest_pattern_wins_and_then_the_users() {
    let config =
        "[profile.mine]\ncompletes = ['git switch', 'git', 'docker container rm']\n[profile.ssh]\nsource = 'a'";
    let cases = [
        (Bash, "git switch ", "mine"),
        (Bash, "git add ", "git-status"),
        (Bash, "git mv ", "mine"),
        (Bash, "docker --context far container rm -f a ", "mine"),
        (Bash, "docker image container rm ", "paths"),
        (Bash, "ssh ", "paths"),
    ];
    assert_profiles(config, &cases);
}

#[test]
fn a_history_is_read_whole() {
    let read = |dialect, text: &[u8]| {
        let entries = read_history(dialect, text, ShellSession { started: 9000, typed: 0 }, 9000);
        entries.iter().map(|entry| (entry.time, String::from_utf8(entry.command.to_vec()).unwrap())).collect::<Vec<_>>()
    };
    let expected =
        [(Some(30), "twice"), (None, "ă\n    9  7 b\\"), (Some(10), "twice")].map(|(time, text)| (time, text.into()));
    let bash =
        [(Some(1_500_000_000), "ă\n#12\n"), (None, "untimed"), (None, "older")].map(|(time, text)| (time, text.into()));
    assert_eq!(read(Bash, "older\nuntimed\n#1500000000\nă\n#12\n\n".as_bytes()), bash);
    assert_eq!(read(Zsh, b": 10:0;twice\n: 0:0;\xc4\x83\xa3\\\n    9  7 b\\ \n: 30:2;twice\n"), expected);
    assert_eq!(read(Fish, "30 twice\0 ă\n    9  7 b\\\x0010 twice\0".as_bytes()), expected);
}

#[test]
fn an_age_has_one_unit() {
    let ages = [0, 59, 60, 3599, 3600, 86_400, 59 * 86_400, 364 * 86_400, 800 * 86_400].map(age);
    assert_eq!(ages, ["0s", "59s", "1m", "59m", "1h", "1d", "59d", "12mo", "2y"]);
}
