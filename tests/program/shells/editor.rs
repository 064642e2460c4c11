//! The line editor is left as it was found, whatever its options.

use super::driver::{ALT_C, CTRL_R, CTRL_T, ESC, Prompt, Shell, sandbox_with};

#[test]
fn a_paste_after_a_widget_is_not_run() {
    for shell in Shell::each(&Shell::SOURCING) {
        let sandbox = sandbox_with(&["folder/file"]);
        let mut prompt =
            Prompt::start(&sandbox, shell, shell.choose(["bind 'set enable-bracketed-paste on'", "", ""]), "");
        for (key, count) in [(CTRL_T, "2/2"), (CTRL_R, "0/0"), (ALT_C, "1/1")] {
            prompt.open(key, count).close(ESC).line();
            assert!(prompt.session.screen().bracketed_paste());
        }
    }
}

#[test]
fn an_error_gets_a_row_of_its_own() {
    for shell in Shell::each(&Shell::ALL) {
        let sandbox = sandbox_with(&[]);
        let fish = "functions -c fish_prompt last_row; function fish_prompt; echo top; last_row; end";
        let mut prompt =
            Prompt::start(&sandbox, shell, shell.choose(["PS1=$'top\\n'$PS1", "PS1=$'top\\n'$PS1", fish, ""]), "");
        sandbox.write("../home/.config/typick/config.toml", "nonsense = 1");
        prompt.send("args typed").send(CTRL_T).session.wait_until("the error above the line", |session| {
            let mut rows = session.rows().into_iter().skip_while(|row| !row.starts_with("typick: "));
            rows.any(|row| row == "[work 0]$ args typed")
        });
        assert_eq!(prompt.line(), "args typed|");
        assert!(prompt.session.rows().iter().any(|row| row.starts_with("typick: ")));
    }
}

#[test]
fn ctrl_r_lists_what_other_shells_have_just_shared() {
    for shell in Shell::each(&[Shell::Zsh]) {
        let sandbox = sandbox_with(&[]);
        let sharing = "HISTFILE=~/history SAVEHIST=100; setopt share_history";
        let (mut one, mut other) =
            (Prompt::start(&sandbox, shell, sharing, ""), Prompt::start(&sandbox, shell, sharing, ""));
        one.run("args own");
        other.run("args before the prompt");
        assert_eq!(one.open(CTRL_R, "2/2").close("\r").line(), "args before the prompt|");
        one.send("\x15\r").line();
        other.run("args newest");
        assert_eq!(one.open(CTRL_R, "3/3").close("\r").line(), "args newest|");
    }
}

#[test]
fn unusual_options_break_no_widget() {
    let zsh = [
        "setopt sh_glob ignore_braces ignore_close_braces",
        "setopt ksh_arrays sh_word_split glob_subst rc_quotes rc_expand_param no_clobber no_multios no_short_loops",
        "setopt warn_create_global warn_nested_var err_return csh_junkie_quotes no_glob posix_builtins no_function_argzero",
        "alias local=false command=false zle=false; alias -g picks=x",
        "emulate sh; setopt prompt_percent",
    ];
    let bash = [
        "set -o posix -o noclobber -o noglob -o pipefail; IFS=:",
        "shopt -s nocasematch extglob failglob nullglob lastpipe; HISTTIMEFORMAT='%F '",
        "alias local=false command=false eval='builtin eval' set=false return=false",
        "set -e -a +B",
    ];
    let fish = [
        "set -g IFS ''; set -g fish_history other",
        "function cd; builtin cd $argv; end; set -g picks x; set -g message y",
    ];
    for shell in Shell::each(&Shell::SOURCING) {
        for options in shell.choose([&bash[..], &zsh, &fish]) {
            println!("with {options}");
            let sandbox = sandbox_with(&["a folder/file"]);
            let mut prompt = Prompt::start(&sandbox, shell, options, "");
            assert_eq!(prompt.send("args ").open(CTRL_T, "2/2").close("file\r").run(""), ["a folder/file"]);
            assert_eq!(
                prompt.send("args a\\ folder/f**").open("\t", "1/1").close("\r").run("x"),
                ["a folder/file", "x"]
            );
            assert_eq!(prompt.open(CTRL_R, "▌").close("\r").run("")[0], "a folder/file");
            prompt.open(ALT_C, "1/1").close("\r").wait_for("[a folder ");
            let rows = prompt.session.rows();
            assert!(rows.iter().all(|row| row.is_empty() || row.starts_with('[')), "{rows:#?}");
        }
    }
}
