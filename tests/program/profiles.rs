//! The built-in profiles, and how a user's tables replace or extend them.

use std::os::unix::fs::PermissionsExt;

use crate::support::{Ended, Sandbox};

const CONFIG: &str = "../home/.config/typick/config.toml";
const BUILT_IN: &str = "files dirs text git-branch git-log git-status git-stash processes env ssh man make";
const GIT: &str = "git init -q -b main . && git config user.name a && git config user.email a@example.org";
/// Run as a command, any of these would leave a file named `ran`, or fail.
pub const HOSTILE: [&str; 9] =
    ["it's", "a \"b\" c", "$(touch ran)", "`touch ran`", "-rf", "x:1:y", "new\nline", "100%s\\n é\t", "a -> b"];

pub fn install(sandbox: &Sandbox, name: &str, script: &str) {
    let path = format!("../bin/{name}");
    sandbox.write(&path, format!("#!/bin/sh\n{script}\n"));
    std::fs::set_permissions(sandbox.path(path), PermissionsExt::from_mode(0o755)).unwrap();
}

fn run(sandbox: &Sandbox, script: &str) -> Ended {
    sandbox.command(script).stdin(std::process::Stdio::null()).output().unwrap().into()
}

/// All that a profile can print, sorted.
pub fn listed(sandbox: &Sandbox, profile_and_flags: &str) -> Vec<String> {
    // No command of a built-in profile goes through the user's shell.
    let ended = run(sandbox, &format!("SHELL=/none typick --filter '' --print0 --profile {profile_and_flags}"));
    assert_eq!(ended.stderr, "");
    sorted(ended.text().split_terminator('\0'))
}

pub fn sorted(lines: impl IntoIterator<Item = impl Into<String>>) -> Vec<String> {
    let mut lines: Vec<String> = lines.into_iter().map(Into::into).collect();
    lines.sort();
    lines
}

fn repository(script: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    let ended = run(&sandbox, &format!("set -e; {GIT}; echo one >file; git add file; git commit -qm first; {script}"));
    assert_eq!(ended.code, 0, "{ended:?}");
    sandbox
}

#[test]
fn every_profile_is_listed_with_a_description_and_completed() {
    let sandbox = Sandbox::new();
    sandbox.write(CONFIG, "[profile.mine]\ndescription = 'My own'\nsource = 'echo x'");
    let list = run(&sandbox, "typick --list-profiles").text();
    let (names, descriptions): (Vec<_>, Vec<_>) = list.lines().map(|line| line.split_once("  ").unwrap()).unzip();
    assert_eq!((names.join(" "), descriptions[0].trim()), (format!("mine {BUILT_IN}"), "My own"));
    let bash = r#"eval "$(typick --completions bash)"; COMP_WORDS=(typick --profile m); COMP_CWORD=2
                  _typick typick m --profile; printf '%s\n' "${COMPREPLY[@]}" | sort -u"#;
    assert_eq!(sandbox.run("bash", bash).text(), "make\nman\nmine\n");
    let fish = "fish -c \"typick --completions fish | source; complete -C 'typick --profile mi'\"";
    assert!(run(&sandbox, fish).text().starts_with("mine\tMy own\n"));
}

#[test]
fn what_a_profile_lacks_is_said_in_one_line() {
    let sandbox = Sandbox::new();
    for typed in ["git-brnch", "git-brunsh", "branch"] {
        run(&sandbox, &format!("typick --profile {typed}")).assert_refused("did you mean 'git-branch'?");
    }
    run(&sandbox, "typick --profile make").assert_refused("there is no Makefile");
    for profile in ["git-branch", "git-log", "git-status", "git-stash"] {
        run(&sandbox, &format!("typick --profile {profile}")).assert_refused("not a git repository");
    }
    for (profile, program) in [("git-log", "git"), ("processes", "ps"), ("man", "man")] {
        run(&sandbox, &format!("PATH=../bin typick --profile {profile}")).assert_refused(&format!("needs {program},"));
    }
}

#[test]
fn a_users_table_replaces_a_built_in_profile_unless_it_extends_it() {
    let sandbox = Sandbox::new();
    ["a", "b/c"].iter().for_each(|name| sandbox.write(name, ""));
    let tables = "[profile.git-log]\nsource = 'echo one two'\n[profile.more]\nextends = 'git-log'\naccept-nth = 2\n\
                  [profile.files]\nextends = 'files'\nwalker-skip = 'b'\n[profile.folders]\nextends = 'dirs'";
    sandbox.write(CONFIG, tables);
    for (profile, expected) in [("git-log", "one two\n"), ("more", "two\n"), ("files", "a\n"), ("folders", "b/\n")] {
        assert_eq!(run(&sandbox, &format!("typick --profile {profile} -f ''")).result(), (0, expected));
    }
    sandbox.write(CONFIG, "[profile.a]\nextends = 'b'\n[profile.b]\nextends = 'a'");
    run(&sandbox, "typick --profile a").assert_refused("in a circle: a, b, a");
    sandbox.write(CONFIG, "[profile.c]\nextends = 'fiels'");
    run(&sandbox, "typick -f x").assert_refused("config.toml:2: unknown profile 'fiels'; did you mean 'files'?");
}

#[test]
fn flags_for_other_lists_do_not_reach_a_built_in_profile() {
    let sandbox = repository("");
    sandbox.write(CONFIG, "source = 'echo no'\ndelimiter = 'a'\nwith-nth = 2\nheader-lines = 1");
    assert_eq!((listed(&sandbox, "git-branch"), listed(&sandbox, "files")), (sorted(["main"]), sorted(["file"])));
    assert_eq!(sandbox.run("typick --profile git-branch -f ''", "piped\n").text(), "main\n");
    assert_eq!(sandbox.run("typick --profile files -f ''", "piped\n").text(), "piped\n");
    sandbox.script("TYPICK_DEFAULT_OPTS='--preview=false' typick --profile git-branch").wait_for("first");
}

#[test]
fn branches_commits_and_stashes_are_previewed_and_printed() {
    let branches = ["it's", "$(touch${IFS}ran)", "-x", "\"q\""];
    let sandbox = repository("echo stashed >file; git stash -q; git tag main");
    for name in branches {
        let mut git = sandbox.command("git update-ref \"refs/heads/$NAME\" HEAD");
        assert!(git.env("NAME", name).status().unwrap().success());
    }
    assert_eq!(listed(&sandbox, "git-branch"), sorted(branches.into_iter().chain(["main"])));
    for (name, query) in branches.into_iter().zip(["it", "touch", "-x", "q"]) {
        let mut picker = sandbox.script(&format!("typick --profile git-branch --query={query} --preview-window up"));
        assert_eq!(picker.wait_for("first").send("\r").end().text(), format!("{name}\n"));
    }
    let hash = run(&sandbox, "git rev-parse --short HEAD").text();
    assert_eq!(sandbox.script("typick --profile git-log").wait_for("+one").send("\r").end().text(), hash);
    let stash = sandbox.script("typick --profile git-stash").wait_for("+stashed").send("\r").end();
    assert_eq!(stash.text(), "stash@{0}\n");
    assert!(!sandbox.path("ran").exists());
}

#[test]
fn changed_files_are_printed_as_paths_from_here() {
    let sandbox = repository("mkdir sub; echo kept >'old name'; git add .; git commit -qm 2; git mv old* sub/moved");
    HOSTILE.iter().for_each(|name| sandbox.write(format!("sub/{name}"), "untracked text\n"));
    sandbox.write("file", "changed\n");
    let printed = run(&sandbox, "cd sub && typick --profile git-status --print0 -f ''").text();
    assert_eq!(sorted(printed.split_terminator('\0')), sorted(HOSTILE.into_iter().chain(["../file", "moved"])));
    for (query, shown) in [("file", "+changed"), ("-rf", "+untracked"), ("touch", "+untracked"), ("line", "+untracked")]
    {
        sandbox.script(&format!("cd sub && typick --profile git-status --query={query}")).wait_for(shown);
    }
    assert!(!sandbox.path("sub/ran").exists());
}

#[test]
fn processes_and_variables_print_their_id_and_name() {
    let sandbox = Sandbox::new();
    assert!(listed(&sandbox, "processes").contains(&std::process::id().to_string()));
    let mut picker = sandbox.script("env 'ODD=$(touch ran)\nsecond' typick --profile env -q ODD");
    assert_eq!(picker.wait_for("$(touch ran)").wait_for("second").send("\r").end().text(), "ODD\n");
}

#[test]
fn hosts_and_targets_are_previewed_where_they_are_defined_and_nothing_is_run() {
    let sandbox = Sandbox::new();
    ["ssh", "make"].iter().for_each(|name| install(&sandbox, name, "touch ran"));
    sandbox.write("../home/.ssh/config", "Match exec \"touch ran\"\nHost *\nInclude more\n");
    sandbox.write("../home/.ssh/more", "Host -oProxy\n  User someone\n");
    let mut picker = sandbox.script("typick --profile ssh -q Proxy");
    assert_eq!(picker.wait_for("2   User someone").send("\r").end().text(), "-oProxy\n");
    sandbox.write("Makefile", "X := $(shell touch ran)\nit's:\n\techo recipe\n");
    assert_eq!(sandbox.script("typick --profile make").wait_for("echo recipe").send("\r").end().text(), "it's\n");
    assert!(!sandbox.path("ran").exists());
}

#[test]
fn manual_pages_are_read_from_either_kind_of_index_or_from_their_files() {
    let sandbox = Sandbox::new();
    let index = "ls (1)   - list (all) - files\nprintf (1) - a\nprintf(3), it's(3) - b\n";
    sandbox.write("../index", index);
    install(&sandbox, "man", r#"if [ "$1" = -k ]; then cat ../index; else echo "page $2 $3"; fi"#);
    assert_eq!(listed(&sandbox, "man"), ["it's", "ls", "printf", "printf.3"]);
    assert_eq!(
        sandbox.script("typick --profile man -q \"it's\"").wait_for("page 3 it's").send("\r").end().text(),
        "it's\n"
    );
    sandbox.write("../index", "printf.h (3head) - a\nprintf (3) - longer\nprintf (1) - the longest\n");
    assert_eq!(run(&sandbox, "typick --profile man -f printf").text(), "printf\nprintf.3\nprintf.h\n");
    sandbox.write("../index", "");
    sandbox.write("../pages/man5/a.conf.5.gz", "");
    install(&sandbox, "manpath", "echo ../pages:/none");
    assert_eq!(listed(&sandbox, "man"), ["a.conf"]);
}

#[test]
fn the_footer_and_f1_show_a_profiles_keys() {
    let sandbox = Sandbox::new();
    sandbox.write("file", "inside\n");
    sandbox.write(CONFIG, "[profile.mine]\nextends = 'files'\nbind = 'alt-p:execute(wc {}),start:first'");
    let mut picker = sandbox.script("typick --profile mine");
    picker.wait_for("ctrl-e: edit").wait_for("alt-p: wc {}").wait_for("1 inside");
    picker.send("\x1bOP").wait_for("Open the current file in $EDITOR");
}
