//! Under the name `fzf`, and with the flags that fzf's clients pass.

use crate::bindings::{UP, picked};
use crate::support::Sandbox;

/// Each case is a script, and what it prints for `input`.
#[track_caller]
pub fn assert_prints(input: &str, cases: &[(&str, &str)]) {
    let sandbox = Sandbox::new();
    for (script, output) in cases {
        let ended = sandbox.run(script, input);
        assert_eq!((ended.text().as_str(), ended.stderr.as_str()), (*output, ""), "{script}");
    }
}

#[test]
fn the_version_is_one_that_clients_can_parse() {
    assert_prints("", &[("fzf --version", "0.74.5 (typick)\n")]);
}

#[test]
fn scripts_get_no_typos_but_the_picker_forgives_them() {
    let sandbox = Sandbox::new();
    for flags in ["-f fierfox", "-0 -q fierfox", "-0 -1 -q fierfox"] {
        assert_eq!(sandbox.run(&format!("fzf {flags}"), "firefox\n").result(), (1, ""), "{flags}");
    }
    assert_eq!(sandbox.run("fzf --ambiguity auto -f fierfox", "firefox\n").result(), (0, "firefox\n"));
    let mut picker = sandbox.pick("fzf", "firefox\nchrome\n");
    assert_eq!(picker.wait_for("2/2").send("fierfox\r").end().result(), (0, "firefox\n"));
}

#[test]
fn only_the_name_fzf_reads_its_variables_and_keeps_carriage_returns() {
    assert_prints(
        "a\r\nb\r\n",
        &[
            ("FZF_DEFAULT_OPTS=--tac fzf -f ''", "b\r\na\r\n"),
            ("FZF_DEFAULT_OPTS=--tac typick -f ''", "a\nb\n"),
            ("echo '--tac # --print0' >opts; FZF_DEFAULT_OPTS_FILE=opts fzf -f ''", "b\r\na\r\n"),
            ("FZF_DEFAULT_OPTS_FILE=opts FZF_DEFAULT_OPTS=--no-tac fzf -f ''", "a\r\nb\r\n"),
            (r#"FZF_DEFAULT_OPTS='-q "$HOME *"' fzf -0 --print-query"#, "$HOME *\n"),
            ("FZF_DEFAULT_COMMAND='echo other' fzf -f a", "a\r\n"),
        ],
    );
}

#[test]
fn on_a_terminal_it_runs_the_default_command_or_walks() {
    let sandbox = Sandbox::new();
    for name in [".hidden", "ignored", "node_modules/x", "src/a"] {
        sandbox.write(name, "");
    }
    sandbox.write(".ignore", "ignored\n");
    let listed = |command: &str| sandbox.script(&format!("{command} -f '' | LC_ALL=C sort")).end().text();
    assert_eq!(listed("fzf"), ".hidden\n.ignore\nignored\nsrc/a\n");
    assert_eq!(listed("fzf --walker dir --walker-skip src"), "node_modules/\n");
    assert_eq!(listed("fzf --walker file,dir --walker-root src"), "src/\nsrc/a\n");
    sandbox.write(".cache/b", "");
    assert_eq!(listed("ln -s src link; fzf --walker file"), ".hidden\n.ignore\nignored\nsrc/a\n");
    assert_eq!(listed("fzf --walker-root src"), "src/a\n");
    assert_eq!(listed("FZF_DEFAULT_COMMAND='echo own' fzf"), "own\n");
}

#[test]
fn rules_apply_only_if_a_flag_asks() {
    let sandbox = Sandbox::new();
    sandbox.write("../home/.config/typick/config.toml", "rules = ['typography']");
    let printed = |program: &str| sandbox.run(&format!("{program} -f a"), "a...\n").text();
    assert_eq!(["typick", "fzf", "fzf --rules typography"].map(printed), ["a…\n", "a...\n", "a…\n"]);
}

#[test]
fn search_flags() {
    assert_prints(
        "a-b\nAB\nab c\náb\n",
        &[
            ("fzf +s -f ab", "a-b\nAB\nab c\náb\n"),
            ("fzf +s -e +i --literal -f ab", "ab c\n"),
            ("fzf +s -i --smart-case -f AB", "AB\n"),
            ("fzf +x -f 'b c'", "ab c\n"),
            ("fzf +x -x -f '!b'", ""),
            ("fzf --extended-exact --tiebreak index -f B", "AB\n"),
            ("fzf -1 --query -b --print-query --expect ctrl-v,F1,", "-b\n\na-b\n"),
            ("fzf -f c --print-query --expect ctrl-v --print0", "c\0ab c\0"),
            ("fzf -0 -1 +1 -q zz --preview '' --print-query --expect F1", "zz\n\n"),
        ],
    );
}

#[test]
fn fields() {
    assert_prints(
        "  x:left:one\ny:\x1b[1mright\x1b[m:left\n",
        &[
            ("fzf -d: -n2 -f left", "  x:left:one\n"),
            ("fzf --ansi -d: -n2..,.. -f ^right", "y:right:left\n"),
            ("fzf -d: --with-nth 2.. -n2 -f one", "  x:left:one\n"),
            ("fzf -d: --with-nth 2.. -f x", ""),
            ("fzf -d: --with-nth 2.. --search-nth 1 -f x", "  x:left:one\n"),
            ("fzf -d '[:t]+' --accept-nth '{n} {-2}' -1 -q x", "0 lef\n"),
            ("fzf --ansi --header-lines 1 -d: --accept-nth 2.. -1", "right:left\n"),
            (r"tr : '\0' | fzf -d '\x00' --accept-nth 3 -1 -q x", "one\n"),
            (r"tr '\n:' '\0\n' | fzf --read0 --print0 -f x", "  x\nleft\none\0"),
        ],
    );
    assert_eq!(picked("-d: -n2", "firefox:a\nb:firefox\n", "fierfox\r").result(), (0, "b:firefox\n"));
}

#[test]
fn mistakes_are_named_with_the_nearest_valid_name() {
    let cases = [
        ("--revrese", "'--reverse'"),
        ("--bind crtl-a:up", "'ctrl-a'"),
        ("--expect entr", "'enter'"),
        ("--bind a:relaod:ls", "'reload'"),
        ("--color promt:1", "'prompt'"),
        ("--color hl:gren", "'green'"),
        ("--preview-window rigth", "'right'"),
    ];
    let sandbox = Sandbox::new();
    for (flags, cause) in cases {
        sandbox.run(&format!("fzf -f a {flags}"), "").assert_refused(cause);
    }
}

#[test]
fn flags_for_the_look_and_opposites_leave_the_result_alone() {
    let without_effect = "--tmux center,50% --algo=v1 --force-tty-in --style full --gap --list-border rounded \
        --color nth:regular,list-label:3 --bind 'x:toggle-raw+change-list-label(a)'";
    let opposites = "ansi border border-label color cycle exact exit-0 expect header header-first header-lines height \
        highlight-line history info inline-info keep-right listen literal margin mouse multi padding preview \
        preview-label print-query print0 read0 reverse scrollbar select-1 separator sort sync tac tail tmux track";
    let opposites: Vec<_> = opposites.split_whitespace().map(|name| format!("--no-{name}")).collect();
    assert_prints("a\n", &[(&format!("fzf {without_effect} {} -f a", opposites.join(" ")), "a\n")]);
}

#[test]
fn a_directory_jumper_gets_its_record_back() {
    let sandbox = Sandbox::new();
    let flags = "--delimiter='\t' --nth=2 --read0 --exact --no-sort --bind=ctrl-z:ignore,btab:up,tab:down --cycle \
        --keep-right --border=sharp --height=45% --info=inline --layout=reverse --tabstop=1 --exit-0 \
        --preview='echo in {2..}' --preview-window=down,30%,sharp";
    let mut picker = sandbox.pick(&format!("fzf {flags}"), "  12.0\t/src/one\0   4.0\t/src/it's two\0");
    picker.wait_for("in /src/one").send("\t").wait_for("in /src/it's two");
    assert_eq!(picker.send("\r").end().result(), (0, "   4.0\t/src/it's two\n"));
}

#[test]
fn grep_as_you_type() {
    let sandbox = Sandbox::new();
    sandbox.write("a.txt", "hay\nneedle one\n");
    sandbox.write("it's b.txt", "hay\nhay\nneedle two\n");
    let reload = "reload:grep -n -e {q} *.txt || true";
    let mut picker = sandbox.script(&format!(
        r#"fzf --ansi --disabled -d: --bind 'start:{reload}' --bind 'change:{reload}' \
        --preview 'echo file {{1}}' --bind 'enter:become:printf "<%s>" {{1}} +{{2}}'"#
    ));
    picker.wait_for("5/5").send("needle").wait_for("> needle").wait_for("2/2").send(UP).wait_for("file it's b.txt");
    assert_eq!(picker.send("\r").end().result(), (0, "<it's b.txt><+3>"));
}

#[test]
fn hyperlinks_pass_only_under_the_name_fzf_and_underline_colours_under_both() {
    const END: &str = "\x1b]8;;\x1b\\";
    let opened = |place: &str| format!("\x1b]8;;file:///{place}\x1b\\{place}");
    let link = |place: &str| opened(place) + END;
    for name in ["fzf", "typick"] {
        let sandbox = Sandbox::new();
        sandbox.write("header", link("head"));
        sandbox.write("preview", link("shown"));
        let command = format!("{name} --ansi --header \"$(cat header)\" --preview 'cat preview'");
        let mut picker = sandbox.pick(&command, format!("{} \x1b[4;58;5;9mred\n", link("line")));
        let bytes = String::from_utf8(picker.wait_for("line red").wait_for("shown").bytes()).unwrap();
        assert_eq!(["line", "head", "shown"].map(|place| bytes.contains(&opened(place))), [name == "fzf"; 3]);
        assert!(bytes.split("\x1b]8;;file").skip(1).all(|rest| rest.split('\r').next().unwrap().contains(END)));
        assert_eq!(bytes.contains("\x1b]"), name == "fzf");
        assert!(bytes.contains("\x1b[58:5:9mred"), "{bytes:?}");
        assert_eq!(picker.send("\r").end().result(), (0, "line red\n"));
    }
}
