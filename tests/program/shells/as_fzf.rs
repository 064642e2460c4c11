//! The scripts that the name `fzf` prints, with the variables and hooks of people's dotfiles.

use super::driver::{ALT_C, CTRL_R, CTRL_T, ESC, Prompt, Shell, sandbox_with};

const POSIX: [Shell; 2] = [Shell::Bash, Shell::Zsh];

#[test]
fn the_three_keys_work() {
    for shell in Shell::each(&Shell::SOURCING) {
        let sandbox = sandbox_with(&["a dir/it's $x"]);
        let mut prompt = Prompt::start_as_fzf(&sandbox, shell, "");
        assert_eq!(prompt.send("args ").open(CTRL_T, "2/2").close("it\r").run(""), ["a dir/it's $x"]);
        prompt.run("args second");
        assert_eq!(prompt.send("seco").open(CTRL_R, "1/2").close("\r").line(), "args second|");
        assert_eq!(prompt.send(" ").open(CTRL_T, "2/2").close(ESC).line(), "args second |");
        prompt.open(ALT_C, "1/1").close("\r").wait_for("[a dir 2]$ args second");
        assert_eq!(prompt.line(), "args second |");
    }
}

#[test]
fn variables_give_sources_and_options_and_a_widget_can_be_bound_by_name() {
    for shell in Shell::each(&Shell::SOURCING) {
        let sandbox = sandbox_with(&[]);
        let variables = [
            ("FZF_DEFAULT_COMMAND", "echo no"),
            ("FZF_DEFAULT_OPTS", "--header general"),
            ("FZF_CTRL_T_COMMAND", "echo M:mine"),
            ("FZF_CTRL_T_OPTS", "-d: --accept-nth 2"),
            ("FZF_CTRL_R_OPTS", "--header 'two $words'"),
            ("FZF_ALT_C_COMMAND", ""),
        ];
        let bind = shell.choose([
            r#"bind -x '"\C-o": fzf-file-widget'; bind '"\ec": "own"'"#,
            "bindkey '^O' fzf-file-widget; bindkey -s '^[c' own",
            r"bind \co fzf-file-widget; bind \ec 'commandline -i own'",
        ]);
        let mut prompt = Prompt::start_as_fzf(
            &sandbox,
            shell,
            &(variables.map(|(name, value)| shell.set(name, value)).concat() + bind),
        );
        assert_eq!(
            prompt.send("args ").open("\x0f", "1/1").wait_for("general").close("\r").send(ALT_C).run(""),
            ["mine", "own"]
        );
        prompt.open(CTRL_R, "1/1").wait_for("two $words").close(ESC);
    }
}

#[test]
fn the_trigger_completes_paths_and_tab_is_otherwise_as_before() {
    for shell in Shell::each(&POSIX) {
        let sandbox = sandbox_with(&["a dir/inner/file", "unique"]);
        let mut prompt = Prompt::start_as_fzf(&sandbox, shell, &shell.set("FZF_COMPLETION_TRIGGER", ",,"));
        assert_eq!(prompt.open("args a\\ dir/fil,,\t", "1/").close("\r").run("uniq\t"), ["a dir/inner/file", "unique"]);
        assert_eq!(prompt.open("cd inn,,\t", "1/2").close(ESC).line(), "cd inn,,|");
        assert_eq!(prompt.open("\t", "1/2").close("\r").line(), "cd a\\ dir/inner/|");
    }
}

#[test]
fn completion_calls_the_users_hooks() {
    let hooks = r#"_fzf_compgen_path() { echo "below $1"; }
_fzf_comprun() { local name=$1; shift; fzf --header "for $name" "$@"; }
_fzf_complete_own() { _fzf_complete --multi -- "$@" < <(printf '1 one\n2 two\n'); }
_fzf_complete_own_post() { cut -c1; }
[ -z "${BASH-}" ] || complete -F _fzf_complete_own -o default own"#;
    for shell in Shell::each(&POSIX) {
        let sandbox = sandbox_with(&[]);
        let mut prompt = Prompt::start_as_fzf(&sandbox, shell, hooks);
        assert_eq!(prompt.open("args **\t", "1/1").wait_for("for args").close("\r").run(""), ["below ."]);
        assert_eq!(prompt.open("own tw**\t", "1/2").wait_for("for own").close("\r").line(), "own 2 |");
    }
}

#[test]
fn bash_keeps_completions_that_exist_or_are_loaded_later() {
    let before = "mine() { COMPREPLY=(mine); }; complete -F mine git; complete -W listed cat
        load() { complete -F mine \"$1\"; return 124; }; complete -D -F load";
    for shell in Shell::each(&[Shell::Bash]) {
        let sandbox = sandbox_with(&["file"]);
        let mut prompt = Prompt::start_as_fzf(&sandbox, shell, before);
        for (command, word) in [("git", "mine"), ("cat", "listed"), ("late", "mine"), ("vim", "mine")] {
            let line = prompt.open(&format!("\x15{command} \t**\t"), "1/1").close("\r").line();
            assert_eq!(line, format!("{command} {word} file |"));
        }
    }
}

#[test]
fn fish_completes_on_shift_tab() {
    let hook =
        "complete -c args -f -a 'alpha beta'; function _fzf_complete_own; seq 3 | _fzf_complete -q 2 -- $argv; end";
    for shell in Shell::each(&[Shell::Fish]) {
        let sandbox = sandbox_with(&[]);
        let mut prompt = Prompt::start_as_fzf(&sandbox, shell, hook);
        assert_eq!(prompt.open("args \x1b[Z", "2/2").close("bet\r").run(""), ["beta"]);
        assert_eq!(prompt.open("own \x1b[Z", "1/3").close("\r").line(), "own 2 |");
    }
}

#[test]
fn a_command_of_several_lines_comes_back_whole() {
    for shell in Shell::each(&Shell::SOURCING) {
        let sandbox = sandbox_with(&[]);
        let mut prompt = Prompt::start_as_fzf(&sandbox, shell, "");
        prompt.run("args 'first\r  é $(touch x)\rlast'");
        assert_eq!(prompt.open(CTRL_R, "1/1").close("\r").line(), "args 'first\n  é $(touch x)\nlast'|");
    }
}

#[test]
fn shift_delete_deletes_from_the_history() {
    for shell in Shell::each(&[Shell::Bash, Shell::Fish]) {
        let sandbox = sandbox_with(&[]);
        let mut prompt = Prompt::start_as_fzf(&sandbox, shell, "");
        for command in ["args kept", "args 'secret $(touch x)\rone'", "args middle", "args secret two"] {
            prompt.run(command);
        }
        prompt.open(CTRL_R, "4/4").send("secret").wait_for("2/4").send("\x1b[Z\x1b[Z").wait_for("(2)");
        prompt.send("\x1b[3;2~").wait_for("0/").close(ESC);
        let rows = prompt.open(CTRL_R, "2/2").wait_for("▌").session.rows();
        let listed = rows.iter().filter(|row| row.starts_with('▌')).filter_map(|row| Some(row.split_once("args ")?.1));
        assert_eq!(listed.collect::<Vec<_>>(), ["kept", "middle"]);
        assert!(!sandbox.path("x").exists());
    }
}

#[test]
fn fish_previews_a_command_that_its_row_does_not_show_well() {
    for shell in Shell::each(&[Shell::Fish]) {
        let sandbox = sandbox_with(&[]);
        let mut prompt = Prompt::start_as_fzf(&sandbox, shell, "");
        prompt.run("args short");
        prompt.run("for word in a; args $word; end");
        prompt.open(CTRL_R, "2/2").wait_for("│     args $word").send("short").session.wait_gone("│");
    }
}

#[test]
fn fish_expands_a_wildcard_on_shift_tab() {
    for shell in Shell::each(&[Shell::Fish]) {
        let sandbox = sandbox_with(&["-it's $(touch x).txt", "deep/a.txt", "other"]);
        let before = shell.set("FZF_EXPANSION_OPTS", "--header expanding") + &shell.set("FZF_COMPLETION_OPTS", "-q no");
        let mut prompt = Prompt::start_as_fzf(&sandbox, shell, &before);
        prompt.open("args **.txt\x1b[Z", "2/2").wait_for("expanding").close("touch\r");
        assert_eq!(prompt.open("d*\x1b[Z", "1/1").close("\r").run("a"), ["./-it's $(touch x).txt", "deep/a"]);
    }
}

#[test]
fn bash_puts_a_space_after_a_host_and_none_after_a_variable() {
    for shell in Shell::each(&[Shell::Bash]) {
        let sandbox = sandbox_with(&[]);
        sandbox.write("../home/.ssh/config", "Host zebra zebra$(touch${IFS}x)\n");
        let mut prompt = Prompt::start_as_fzf(&sandbox, shell, &shell.set("ZEBRA", "1"));
        assert_eq!(prompt.open("export ZEBR**\t", " 1/").close("\r").line(), "export ZEBRA|");
        assert_eq!(prompt.open("\x15ssh zebr**\t", " 1/").close("\r").line(), "ssh zebra |");
    }
}

#[test]
fn bash_completes_the_flags_of_fzf() {
    for shell in Shell::each(&[Shell::Bash]) {
        let sandbox = sandbox_with(&[]);
        let mut prompt = Prompt::start_as_fzf(&sandbox, shell, "");
        assert_eq!(prompt.send("fzf --highl\t").line(), "fzf --highlight-line |");
    }
}

#[test]
fn nushell_has_the_keys_too() {
    for shell in Shell::each(&[Shell::Nushell]) {
        let sandbox = sandbox_with(&["a dir/it's $x"]);
        let mut prompt = Prompt::start_as_fzf(&sandbox, shell, &shell.set("FZF_CTRL_T_OPTS", "--header mine"));
        assert_eq!(prompt.send("args ").open(CTRL_T, "2/2").wait_for("mine").close("it\r").run(""), ["a dir/it's $x"]);
        assert_eq!(prompt.open(CTRL_R, "1/1").close("\r").run(""), ["a dir/it's $x"]);
        prompt.open(ALT_C, "1/1").close("\r").wait_for("[a dir 2]$");
    }
}
