//! `**` and Tab, beside the shell's ordinary completion.

use super::driver::{ESC, Prompt, Shell, installed, sandbox_with};

const BASH_COMPLETION: &str = "/usr/share/bash-completion/bash_completion";

/// Each shell bare, with vi keys, and with their completion systems.
fn setups() -> impl Iterator<Item = (Shell, String)> {
    Shell::each(&Shell::ALL).flat_map(|shell| {
        let vi = shell.choose(["set -o vi", "bindkey -v", "fish_vi_key_bindings", "$env.config.edit_mode = 'vi'"]);
        let system = match shell {
            Shell::Bash => installed("test", &["-r", BASH_COMPLETION]).then(|| format!("set +u; . {BASH_COMPLETION}")),
            Shell::Zsh => Some("autoload -U compinit; compinit -u -D".to_owned()),
            Shell::Fish | Shell::Nushell => None,
        };
        [String::new(), vi.to_owned()].into_iter().chain(system).map(move |before| (shell, before))
    })
}

#[test]
fn two_stars_complete_paths() {
    for (shell, before) in setups() {
        let sandbox = sandbox_with(&["-it's $(touch x)", "my dir/report", "my dir/other", "../home/at home/letter"]);
        let mut prompt = Prompt::start(&sandbox, shell, &before, "");
        assert_eq!(prompt.open("args **\t", "4/4").close(ESC).line(), "args **|");
        assert_eq!(prompt.open("\t", "4/4").close("touch\r").run(""), ["./-it's $(touch x)"]);
        let (space, home) = if shell == Shell::Nushell { ("' '", "$env.HOME") } else { ("\\ ", "$HOME") };
        assert_eq!(
            prompt.open(&format!("args a my{space}dir/reprot**\t"), "1/2").close("\r").run(""),
            ["a", "my dir/report"]
        );
        for home in ["~", home] {
            let given = prompt.open(&format!("args {home}/at{space}home/**\t"), "1/1").close("\r").run("");
            assert!(given[0].starts_with('/') && given[0].ends_with("/home/at home/letter"), "{given:?}");
        }
        assert!(!sandbox.path("x").exists());
    }
}

#[test]
fn two_stars_complete_directories_after_cd() {
    for (shell, before) in setups() {
        let sandbox = sandbox_with(&["folder/file"]);
        let mut prompt = Prompt::start(&sandbox, shell, &before, "[profile.completion]\nsource = 'echo a; echo b'");
        assert_eq!(prompt.open("true && cd **\t", "1/1").close("\r").line(), "true && cd folder/ |");
        assert_eq!(prompt.open("; args **\t", "2/2").close("b\r").line(), "true && cd folder/ ; args b |");
    }
}

#[test]
fn two_stars_complete_processes_after_kill() {
    for (shell, before) in setups().filter(|_| installed("ps", &["-A"])) {
        let sandbox = sandbox_with(&[]);
        let mut prompt = Prompt::start(&sandbox, shell, &before, "[profile.completion]\nsource = 'echo no'");
        let id = prompt.session.child.process_id().unwrap();
        let line = prompt.open("kill -0 **\t", "PID").close(&format!("^{id}\\ \r")).line();
        assert_eq!(line, format!("kill -0 {id} |"));
    }
}

#[test]
fn ordinary_completion_goes_on_working() {
    for (shell, before) in setups() {
        let sandbox = sandbox_with(&["unique", "pair-one", "pair-two"]);
        // Loaded twice, as when the startup file is read again.
        let mut prompt = Prompt::start(&sandbox, shell, &format!("{before}\n{}", shell.load()), "");
        assert_eq!(prompt.send("cat un\t").wait_for("unique").line().replace(" |", "|"), "cat unique|");
        assert!(prompt.send(" ** un\t").wait_for("** unique").line().contains("** unique"));
        prompt.send(" pair-\t\t").wait_for("pair-one").wait_for("pair-two");
    }
}

#[test]
fn a_tab_that_cycles_still_does() {
    for shell in Shell::each(&[Shell::Bash, Shell::Zsh]) {
        let sandbox = sandbox_with(&["pair-one", "pair-two"]);
        let before = shell.choose(["bind 'TAB: menu-complete'", "bindkey '^I' menu-complete", ""]);
        let mut prompt = Prompt::start(&sandbox, shell, before, "");
        assert_eq!(prompt.send("args '**' pair\t\t").run(""), ["**", "pair-two"]);
    }
}

#[test]
fn typing_a_star_keeps_the_last_argument_and_status() {
    for shell in Shell::each(&[Shell::Bash]) {
        let sandbox = sandbox_with(&[]);
        let mut prompt = Prompt::start(&sandbox, shell, "", "");
        prompt.run("args; false last");
        assert_eq!(prompt.run("args '**' $_ $?"), ["**", "last", "1"]);
    }
}

#[test]
fn completion_can_be_rebound_or_switched_off() {
    for shell in Shell::each(&Shell::ALL) {
        let sandbox = sandbox_with(&["report"]);
        let mut prompt = Prompt::start(&sandbox, shell, &shell.set("TYPICK_COMPLETION_KEY", "ctrl-o"), "");
        assert_eq!(prompt.open("args rpeort\x0f", "1/1").close("\r").line(), "args report |");
        let mut prompt = Prompt::start(&sandbox, shell, &shell.set("TYPICK_COMPLETION_KEY", ""), "");
        assert_eq!(prompt.send("args none**\t").line(), "args none**|");
    }
}

#[test]
fn nushell_keeps_a_tab_of_the_users_own() {
    let tab = |event: &str| {
        format!("$env.config.keybindings ++= [{{modifier: none, keycode: tab, mode: emacs, event: {event}}}]")
    };
    let menu = "$env.config.menus ++= [{name: mine, marker: '', only_buffer_difference: false, type: {layout: columnar}, \
        style: {}, source: {|_, at| [{value: own, span: {start: $at, end: $at}}] }}]\n";
    for shell in Shell::each(&[Shell::Nushell]) {
        let sandbox = sandbox_with(&["report"]);
        let before = menu.to_owned() + &tab("{until: [{send: menu, name: mine} {send: menunext}]}");
        let mut prompt = Prompt::start(&sandbox, shell, &before, "");
        assert_eq!(prompt.open("args **\t", "1/1").close("\r").send("\t").line(), "args report own|");
        let mut prompt = Prompt::start(&sandbox, shell, &tab("{edit: insertstring, value: own}"), "");
        assert_eq!(prompt.send("args \t").line(), "args own|");
        let mut prompt = Prompt::start(&sandbox, shell, "$env.config.completions.quick = false", "");
        prompt.send("cat \t").wait_for("report");
    }
}

#[test]
fn fish_keeps_a_tab_of_the_users_own() {
    for shell in Shell::each(&[Shell::Fish]) {
        let sandbox = sandbox_with(&["report"]);
        let mut prompt = Prompt::start(&sandbox, shell, r"bind \t 'commandline -i my\ own' backward-char", "");
        assert_eq!(prompt.open("args **\t", "1/1").close("\r").send("\t").line(), "args report my ow|n");
    }
}
