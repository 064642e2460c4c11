//! A widget's own key, options and source, and the general settings that must not reach it.

use super::driver::{ALT_C, CTRL_R, CTRL_T, Prompt, Shell, sandbox_with};

const SHOUT: &str = "[[rules.shout.rule]]\nfrom = 'file'\nto = 'FILE'\n";

#[test]
fn a_widget_can_be_rebound_or_switched_off() {
    for shell in Shell::each(&Shell::SOURCING) {
        let sandbox = sandbox_with(&["folder/file"]);
        let keys = [("TYPICK_CTRL_T_KEY", "alt-p"), ("TYPICK_ALT_C_KEY", "ctrl-o"), ("TYPICK_CTRL_R_KEY", "")];
        let own_ctrl_r =
            shell.choose([r#"bind '"\C-r": "mine"'"#, "bindkey -s '^R' mine", r"bind \cr 'commandline -i mine'"]);
        let mut prompt =
            Prompt::start(&sandbox, shell, &(keys.map(|(name, key)| shell.set(name, key)).concat() + own_ctrl_r), "");
        // Ctrl-T swaps two letters again.
        assert_eq!(prompt.send("ab").send(CTRL_T).send(CTRL_R).send(" ").line(), "bamine |");
        assert_eq!(prompt.open("\x1bp", "2/2").close("file\r").line(), "bamine folder/file |");
        prompt.open("\x0f", "1/1").close("\r").wait_for("[folder 0]$");
    }
}

#[test]
fn variables_give_a_widget_its_source_options_and_rules() {
    for shell in Shell::each(&Shell::ALL) {
        let sandbox = sandbox_with(&["../home/far away/file"]);
        let variables = [
            ("TYPICK_CTRL_T_COMMAND", "echo 'M:my file'"),
            ("TYPICK_CTRL_T_OPTS", "--header 'two $words'\n-d: --accept-nth 2 --preview '' --rules shout"),
            ("TYPICK_CTRL_R_COMMAND", "echo one; echo two"),
            ("TYPICK_ALT_C_COMMAND", "echo ~/far*"),
        ];
        let before = variables.map(|(name, value)| shell.set(name, value)).concat();
        let mut prompt = Prompt::start(&sandbox, shell, &before, SHOUT);
        assert_eq!(prompt.send("args ").open(CTRL_T, "1/1").wait_for("two $words").close("\r").run(""), ["my FILE"]);
        assert_eq!(prompt.open(CTRL_R, "2/2").close("two\r").line(), "two|");
        prompt.open(ALT_C, "1/1").close("\r").wait_for("[far away 1]$");
    }
}

#[test]
fn a_profile_gives_a_widget_its_source_options_and_rules() {
    let profile = "[profile.ctrl-t]\nsource = 'printf \"M file\\0\"'\nread0 = true\naccept-nth = 2\nrules = 'shout'\n";
    for shell in Shell::each(&Shell::ALL) {
        let sandbox = sandbox_with(&[]);
        let general = shell.set("TYPICK_DEFAULT_OPTS", "--cycle");
        let mut prompt = Prompt::start(&sandbox, shell, &general, &format!("{profile}{SHOUT}"));
        assert_eq!(prompt.open(CTRL_T, "1/1").close("\r").line(), "FILE |");
    }
}

#[test]
fn general_settings_do_not_change_what_a_widget_inserts() {
    let config = "print-query = true\nexpect = 'f5'\naccept-nth = 2\nheader-lines = 1\nselect-1 = true\nread0 = true\n\
        ansi = true\nwith-nth = 9\nnth = 9\ntac = true\nrules = 'git-url'\nsource = 'echo no'\nwords = true\nmulti = true\n\
        walker = 'file'\nencoding = 'latin1'\n";
    let flags = "--print-query --expect f5 --accept-nth 2 --header-lines 1 -1 --read0 --ansi --with-nth 9 -n9 --tac \
        --rules git-url --source 'echo no' --words -m --walker file --encoding latin1";
    let name = "a dir/é \x1b[1mfile.git";
    for shell in Shell::each(&Shell::ALL) {
        for (config, flags) in [(config, ""), ("", flags)] {
            let sandbox = sandbox_with(&[name]);
            let general = shell.set("TYPICK_DEFAULT_OPTS", flags);
            let mut prompt = Prompt::start(&sandbox, shell, &general, config);
            assert_eq!(prompt.send("args ").open(CTRL_T, "file.git").close("file\r").run(""), [name]);
            prompt.run("args new file");
            prompt.open(ALT_C, "1/1").close("\r").wait_for("[a dir 2]$");
            assert_eq!(prompt.open(CTRL_R, "2/2").close("\r").line(), "args new file|");
        }
    }
}
