//! Ctrl-T and `**` Tab offer what the command takes, and replace the word under the cursor.

use super::driver::{CTRL_T, ESC, Prompt, Shell, installed, sandbox_with};
use crate::support::Sandbox;

const CLEAR: &str = "\x05\x15";

/// With the branches `main` and `branch`, an unchanged file and a new one.
fn repository(branch: &str) -> Sandbox {
    let sandbox = sandbox_with(&["lib/kept"]);
    let script = "git init -qb main && git add . && git -c user.name=a -c user.email=a@example.com commit -qm first \
        && git update-ref \"refs/heads/$(cat)\" HEAD && : >fresh";
    assert_eq!(sandbox.run(script, branch).code, 0);
    sandbox
}

#[test]
fn git_gets_branches_and_changed_files_and_one_key_goes_back_to_paths() {
    for shell in Shell::each(&Shell::ALL).filter(|_| installed("git", &["--version"])) {
        let sandbox = repository("feature/login");
        let alias = shell.choose(["alias g=git", "alias g=git", "alias g=git", "alias g = git"]);
        let mut prompt = Prompt::start(&sandbox, shell, alias, "");
        for line in ["git switch ", "ls | cat; sudo -u me env A=1 git -C lib switch ", "g switch "] {
            prompt.send(line).open(CTRL_T, "2/2").wait_for("Ctrl-T paths");
            assert_eq!(prompt.close("lgoin\r").line(), format!("{line}feature/login |"));
            prompt.send(CLEAR);
        }
        assert_eq!(prompt.open("git add **\t", "1/1").close("\r").line(), "git add fresh |");
        prompt.send(CLEAR).send("git add ").open(CTRL_T, "1/1").send("kept").wait_for("0/1");
        assert_eq!(prompt.open(CTRL_T, "1/3").close("\r").line(), "git add lib/kept |");
        assert_eq!(prompt.send(CLEAR).send("git add > ").open(CTRL_T, "3/3").close(ESC).line(), "git add > |");
    }
}

#[test]
fn a_remote_branch_is_named_as_the_command_takes_it() {
    for shell in Shell::each(&[Shell::Bash]).filter(|_| installed("git", &["--version"])) {
        let sandbox = repository("near");
        let fetch = "git update-ref refs/remotes/origin/near HEAD && git update-ref refs/remotes/origin/fix/far HEAD";
        assert_eq!(sandbox.run(fetch, "").code, 0);
        let mut prompt = Prompt::start(&sandbox, shell, "", "");
        for (line, count, name) in [
            ("git switch ", "3/3", "fix/far"),
            ("git switch -c new ", "4/4", "origin/fix/far"),
            ("git merge ", "4/4", "origin/fix/far"),
        ] {
            assert_eq!(
                prompt.send(CLEAR).send(line).open(CTRL_T, count).close("far\r").line(),
                format!("{line}{name} |")
            );
        }
    }
}

#[test]
fn the_word_under_the_cursor_is_the_directory_and_the_query() {
    for shell in Shell::each(&Shell::ALL) {
        let sandbox = sandbox_with(&["src/main.rs", "src/lib.rs", "run"]);
        let mut prompt = Prompt::start(&sandbox, shell, "", "");
        for (keys, count, line) in [
            ("cat src/", "2/2", "cat src/main.rs |"),
            ("cat src/mian end\x02\x02\x02\x02\x02\x02", "1/2", "cat src/main.rs |end"),
            ("cat --file=\"src/ma", "1/2", "cat --file=src/main.rs |"),
            ("./src/ma", "1/2", "./src/main.rs |"),
        ] {
            assert_eq!(prompt.send(CLEAR).send(keys).open(CTRL_T, count).close("\x15main\r").line(), line);
        }
    }
}

#[test]
fn the_shells_own_variables_and_aliases_are_offered() {
    for shell in Shell::each(&Shell::ALL) {
        let sandbox = sandbox_with(&["far/file"]);
        let posix = "unexported_place=far; alias lolly='echo sweet'";
        let nushell = "$env.unexported_place = 'far'; alias lolly = echo sweet";
        let before = shell.choose([posix, posix, "set -g unexported_place far; alias lolly='echo sweet'", nushell]);
        let mut prompt = Prompt::start(&sandbox, shell, before, "");
        let variable = if shell == Shell::Nushell { "cat $env.unexported_place/" } else { "cat $unexported_place/" };
        for (keys, shown, line) in [
            ("unset unexported_pl", "far", "unset unexported_place |"),
            ("export unexported_pl", "far", "export unexported_place |"),
            ("unalias loly", "echo sweet", "unalias lolly |"),
            (variable, "1/1", "cat far/file |"),
        ] {
            assert_eq!(prompt.send(CLEAR).send(keys).open(CTRL_T, shown).close("\r").line(), line);
        }
    }
}

#[test]
fn hostile_names_stay_text() {
    const NAME: &str = "-it's\"$(touch${IFS}x)`touch${IFS}x`;(y)";
    let names = ["-o", "a b", "new\nline", "1kb", "true", "007", "a..b", "...", "%self", "$nu", "{a}", "é\u{202e}\x1b"];
    let config = "bind = 'ctrl-a:select-all'\n\
        [profile.branches]\nextends = 'git-branch'\ncompletes = ['args branch']\n\
        [profile.hosts]\nextends = 'ssh'\ncompletes = ['args host']\n\
        [profile.targets]\nextends = 'make'\ncompletes = ['args target']\n\
        [profile.names]\nsource = 'cat ../names'\nread0 = true\ncompletes = ['args name']";
    for shell in Shell::each(&Shell::ALL).filter(|_| installed("git", &["--version"])) {
        let sandbox = repository(NAME);
        sandbox.write("../names", names.join("\0"));
        sandbox.write("../home/.ssh/known_hosts", "it's$(touch${IFS}x) ssh-ed25519 AAAA\n");
        sandbox.write("Makefile", "it's\"`quoted`:\n");
        let mut prompt = Prompt::start(&sandbox, shell, "", config);
        assert_eq!(prompt.send("args branch ").open(CTRL_T, "2/2").close("touch\r").run(""), ["branch", "--", NAME]);
        let host = prompt.send("args host me@touch").open(CTRL_T, "it's").close("\r").run("");
        assert_eq!(host, ["host", "me@it's$(touch${IFS}x)"]);
        assert_eq!(prompt.open("args target **\t", "1/1").close("\r").run(""), ["target", "it's\"`quoted`"]);
        assert_eq!(prompt.send("args name -- ").open(CTRL_T, "12/12").close("\x01\r").run("")[2..], names);
        assert!(!sandbox.path("x").exists());
    }
}

#[test]
fn a_name_that_is_not_utf8_keeps_its_bytes() {
    for shell in Shell::each(&Shell::SOURCING) {
        let sandbox = sandbox_with(&[]);
        let mut prompt = Prompt::start(&sandbox, shell, &shell.set("TYPICK_CTRL_T_COMMAND", r#"printf "caf\351""#), "");
        prompt.send("args ").open(CTRL_T, "1/1").close("\r").send("\r").wait_for(" 1]$");
        assert_eq!(sandbox.read("../home/args"), b"caf\xe9\0");
    }
}

#[test]
fn guessing_can_be_switched_off_and_gives_way_to_paths_where_it_cannot_work() {
    for shell in Shell::each(&[Shell::Bash]) {
        let sandbox = sandbox_with(&["folder/file"]);
        Prompt::start(&sandbox, shell, "", "guess = false").send("cd ").open(CTRL_T, "2/2").close(ESC);
        let mut prompt = Prompt::start(&sandbox, shell, "", "");
        prompt.send("git switch ").open(CTRL_T, "2/2").wait_for("profile 'git-branch'").close(ESC);
    }
}

#[test]
fn settings_for_paths_keep_their_meaning_and_leave_other_lists_alone() {
    let config = "[profile.ctrl-t]\nheader = 'mine'\n[profile.dirs]\nsource = 'echo unrelated'";
    for shell in Shell::each(&[Shell::Bash]) {
        let sandbox = sandbox_with(&["src/file", "../home/letter"]);
        let before = shell.set("TYPICK_CTRL_T_COMMAND", "echo M:src/listed; echo M:other")
            + &shell.set("TYPICK_CTRL_T_OPTS", "-d: --accept-nth -1 --preview 'echo for paths'");
        let mut prompt = Prompt::start(&sandbox, shell, &before, config);
        assert_eq!(
            prompt.send("cat src/").open(CTRL_T, "1/2").wait_for("for paths").close("\r").line(),
            "cat src/listed |"
        );
        assert!(prompt.send("~/lett").open(CTRL_T, "letter").close("\r").line().ends_with("/home/letter |"));
        prompt.send(CLEAR).send("cd ").open(CTRL_T, "1/1").wait_for("mine");
        assert_eq!(prompt.close("\r").line(), "cd src/ |");
    }
}
