//! Ctrl-T, Ctrl-R and Alt-C as they come.

use super::driver::{ALT_C, CTRL_R, CTRL_T, ESC, Prompt, Shell, sandbox_with};

#[test]
fn ctrl_t_inserts_each_path_as_one_word() {
    let names =
        ["it's $(touch x)", "two  spaces ", "new\nline\n", "-rf", "~", "=ls", "*", "a\\b\"!!{c,d}", "#é`touch x`&"];
    let mut expected = names.map(|name| if name == "-rf" { "./-rf" } else { name });
    expected.sort();
    for shell in Shell::each(&Shell::ALL) {
        let sandbox = sandbox_with(&names);
        let mut prompt = Prompt::start(&sandbox, shell, "", "bind = 'ctrl-a:select-all'");
        let mut given = prompt.send("args ").open(CTRL_T, "9/9").close("\x01\r").run("");
        given.sort();
        assert_eq!(given, expected);
        assert!(!sandbox.path("x").exists());
    }
}

#[test]
fn ctrl_t_draws_inline_and_inserts_at_the_cursor() {
    for shell in Shell::each(&Shell::ALL) {
        let sandbox = sandbox_with(&["notes/today"]);
        let mut prompt = Prompt::start(&sandbox, shell, "", "");
        prompt.run("args earlier");
        prompt.send("args é end\x02\x02\x02").open(CTRL_T, "2/2");
        assert!(!prompt.session.screen().alternate_screen());
        assert!(prompt.session.rows().contains(&"[work 0]$ args earlier".to_owned()));
        assert_eq!(prompt.close("tdoay\r").line(), "args é notes/today |end");
        prompt.wait_for("[work 1]$ args é notes/today end");
    }
}

#[test]
fn esc_leaves_the_line_and_ctrl_z_does_nothing() {
    for shell in Shell::each(&Shell::ALL) {
        let sandbox = sandbox_with(&["folder/file"]);
        let mut prompt = Prompt::start(&sandbox, shell, "", "");
        prompt.run("args one");
        prompt.send("args on\x02");
        for (key, count) in [(CTRL_T, "/2"), (CTRL_R, "1/1"), (ALT_C, "1/1")] {
            prompt.open(key, count).send("\x1a\x15still").wait_for("pick> still");
            assert_eq!(prompt.close(ESC).line(), "args o|n");
        }
        assert_eq!(prompt.run(""), ["on"]);
    }
}

#[test]
fn ctrl_r_lists_the_newest_first_and_each_command_once() {
    for shell in Shell::each(&Shell::ALL) {
        let sandbox = sandbox_with(&[]);
        let mut prompt = Prompt::start(&sandbox, shell, "", "");
        for command in ["args a", "args twice", "args b", "args twice", "args the newest"] {
            prompt.run(command);
        }
        // With a query too, recency decides and not length.
        for query in ["", "args"] {
            prompt.send(query).open(CTRL_R, "4/4").wait_for(format!("pick> {query}").trim_end());
            prompt.session.wait_until("the list in order", |session| {
                let rows = session.rows().into_iter().skip_while(|row| !row.contains("4/4"));
                let listed = rows.filter_map(|row| Some(row.split_once("args ")?.1.to_owned()));
                listed.eq(["the newest", "twice", "b", "a"])
            });
            prompt.close(ESC);
        }
        assert_eq!(prompt.open(CTRL_R, "4/4").close(" twcie\r").line(), "args twice|");
        assert_eq!(sandbox.read("../home/args"), b"the\0newest\0", "the pick is not run");
    }
}

#[test]
fn ctrl_r_keeps_a_command_of_several_lines_whole() {
    for shell in Shell::each(&Shell::ALL) {
        let sandbox = sandbox_with(&[]);
        let mut prompt = Prompt::start(&sandbox, shell, "", "");
        prompt.run("args 'first\r\r  2  é $(touch x)\rlast'");
        prompt.run("args other");
        let line = prompt.open(CTRL_R, "2/2").close("first\r").line();
        assert_eq!(line, "args 'first\n\n  2  é $(touch x)\nlast'|");
        assert_eq!(prompt.run(""), ["first\n\n  2  é $(touch x)\nlast"]);
    }
}

#[test]
fn ctrl_r_opens_on_no_history_and_on_a_very_long_line() {
    for shell in Shell::each(&Shell::ALL) {
        let sandbox = sandbox_with(&[]);
        let mut prompt = Prompt::start(&sandbox, shell, "", "");
        let line = format!("args --{}", "x".repeat(1500));
        assert_eq!(prompt.send(&line).open(CTRL_R, "0/0").close("\r").line(), format!("{line}|"));
    }
}

#[test]
fn alt_c_changes_directory_and_keeps_the_line() {
    for shell in Shell::each(&Shell::SOURCING) {
        let sandbox = sandbox_with(&["-it's $(touch x)/inside", "file", "../home/-it's $(touch x)/decoy"]);
        let cdpath = shell.set("CDPATH", sandbox.path("../home").to_str().unwrap());
        let mut prompt = Prompt::start(&sandbox, shell, &cdpath, "");
        prompt.send("args *e\x02").open(ALT_C, "1/1").close("\r").wait_for("[-it's $(touch x) 0]$ args *e");
        assert_eq!(prompt.line(), "args *|e");
        assert_eq!(prompt.run(""), ["inside"]);
        assert!(!sandbox.path("x").exists());
    }
}

#[test]
fn a_prompt_of_two_rows_is_redrawn_in_its_place() {
    for shell in Shell::each(&Shell::SOURCING) {
        let sandbox = sandbox_with(&["folder/file"]);
        let fish = "functions -c fish_prompt last_row; function fish_prompt; echo top; last_row; end";
        let mut prompt =
            Prompt::start(&sandbox, shell, shell.choose(["PS1=$'top\\n'$PS1", "PS1=$'top\\n'$PS1", fish]), "");
        prompt.run("args earlier");
        prompt.open(CTRL_T, "2/2").close(ESC).open(ALT_C, "1/1").close("\r").wait_for("[folder 1]$");
        prompt.wait_for("top\n[work 0]$ args earlier\n").wait_for("top\n[folder 1]$");
    }
}

#[test]
fn the_keys_work_in_both_vi_keymaps() {
    for shell in Shell::each(&Shell::ALL) {
        // Esc and then 0 leave the insert keymap without a wait for more of a key.
        for to_keymap in ["", "\x1b0"] {
            let sandbox = sandbox_with(&["folder/file"]);
            let vi = shell.choose(["set -o vi", "bindkey -v", "fish_vi_key_bindings", "$env.config.edit_mode = 'vi'"]);
            let mut prompt = Prompt::start(&sandbox, shell, vi, "");
            prompt.run("args old");
            let line = prompt.send(to_keymap).open(CTRL_T, "2/2").close("file\r").line();
            assert_eq!(line.replace('|', ""), "folder/file ");
            let line = prompt.open(CTRL_R, "/1").close("\x15\r").line();
            assert_eq!(line.replace('|', ""), "args old");
            prompt.open(ALT_C, "1/1").close("\r").wait_for("[folder 1]$ args old");
        }
    }
}

#[test]
fn a_shell_that_is_not_interactive_loads_it_silently() {
    for shell in Shell::each(&Shell::SOURCING) {
        let strict = shell.choose(["set -eu", "set -eu", ""]);
        let ended = sandbox_with(&[]).run(shell.name(), format!("{strict}\n{}\necho went on\n", shell.load()));
        assert_eq!((ended.result(), ended.stderr.as_str()), ((0, "went on\n"), ""));
    }
}

#[test]
fn ctrl_r_shows_ages_that_are_no_part_of_the_commands() {
    let now = std::time::UNIX_EPOCH.elapsed().unwrap().as_secs();
    let entries = [(now - 3 * 86_400 - 60, "args old"), (now - 5 * 3600 - 60, "args new ü\\\\")];
    for shell in Shell::each(&Shell::SOURCING) {
        let sandbox = sandbox_with(&[]);
        let entry = |(time, command): (u64, &str)| {
            let fish = format!("- cmd: {}\n  when: {time}\n", command.replace('\\', "\\\\"));
            shell.choose([
                format!("#{time}\n{command}\n"),
                format!(": {time}:0;{command} \n").replace("d \n", "d\n"),
                fish,
            ])
        };
        let file = shell.choose(["history", "history", ".local/share/fish/fish_history"]);
        sandbox.write(format!("../home/{file}"), entries.map(entry).concat());
        let before = shell.choose(["HISTFILE=~/history", "HISTFILE=~/history", ""]);
        let mut prompt = Prompt::start(&sandbox, shell, before, "[profile.ctrl-r]\npreview = 'echo \"<\"{}\">\"'");
        prompt.open(CTRL_R, "2/2").wait_for("5h args new").wait_for("3d args old");
        prompt.send("'3d").wait_for("0/2").send("\x15^args\\ old$").wait_for("1/2").wait_for("<args old>");
        assert_eq!(prompt.close("\x15\r").line(), format!("{}|", entries[1].1));
    }
}

#[test]
fn ctrl_r_shows_no_age_where_the_history_file_has_none() {
    for shell in Shell::each(&[Shell::Bash, Shell::Zsh]) {
        let sandbox = sandbox_with(&[]);
        sandbox.write("../home/history", "args first\nargs second\n");
        let mut prompt = Prompt::start(&sandbox, shell, "HISTFILE=~/history", "");
        prompt.run("args typed");
        let rows = prompt.open(CTRL_R, "3/3").wait_for("s args typed").wait_for("args first").session.rows();
        assert_eq!(
            rows.iter().filter(|row| ["args first", "args second"].contains(&row.trim())).count(),
            2,
            "{rows:#?}"
        );
    }
}

#[test]
fn nushell_has_ages_with_a_history_in_sqlite_and_changes_directory() {
    for shell in Shell::each(&[Shell::Nushell]) {
        let sandbox = sandbox_with(&["-it's $(touch x)/inside"]);
        let mut prompt = Prompt::start(&sandbox, shell, "$env.config.history.file_format = 'sqlite'", "");
        prompt.run("args typed");
        assert_eq!(prompt.open(CTRL_R, "1/1").wait_for("s args typed").close("\r").line(), "args typed|");
        prompt.open(ALT_C, "1/1").close("\r").wait_for("[-it's $(touch x) 1]$ args typed");
        prompt.send("\x15cat ins\t").wait_for("cat inside");
    }
}

#[test]
fn a_script_saved_from_version_0_1_still_works() {
    let scripts = [
        include_str!("../../fixtures/keys-0.1.bash"),
        include_str!("../../fixtures/keys-0.1.zsh"),
        include_str!("../../fixtures/keys-0.1.fish"),
    ];
    for shell in Shell::each(&Shell::SOURCING) {
        let sandbox = sandbox_with(&["a folder/file"]);
        let mut prompt = Prompt::start_with(&sandbox, shell, shell.choose(scripts), "");
        assert_eq!(prompt.send("args ").open(CTRL_T, "2/2").close("file\r").run(""), ["a folder/file"]);
        if shell != Shell::Fish {
            assert_eq!(prompt.open("cd **\t", "1/1").close("\r").line(), "cd a\\ folder/ |");
        }
        assert_eq!(prompt.send("\x15").open(CTRL_R, "1/1").close("\r").run(""), ["a folder/file"]);
        prompt.open(ALT_C, "1/1").close("\r").wait_for("[a folder 2]$");
    }
}

#[test]
fn ctrl_r_keeps_ages_with_their_commands_through_a_long_history() {
    let now = std::time::UNIX_EPOCH.elapsed().unwrap().as_secs();
    let entry = |days: u64| format!("- cmd: args {days:040}\n  when: {}\n", now - days * 86_400 - 60);
    for shell in Shell::each(&[Shell::Fish]) {
        let sandbox = sandbox_with(&[]);
        sandbox.write("../home/.local/share/fish/fish_history", (1..=3000).rev().map(entry).collect::<String>());
        let mut prompt = Prompt::start(&sandbox, shell, "", "");
        prompt.open(CTRL_R, "3000/3000").send("02920$").wait_for(&format!("8y args {:040}", 2920));
    }
}
