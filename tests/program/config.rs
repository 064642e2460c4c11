//! Finding and reading the config file, walking, and what is printed for installing.

use std::os::unix::fs::{PermissionsExt, symlink};

use crate::shells::{Prompt, Shell, installed};
use crate::support::Sandbox;

const CONFIG: &str = "../home/.config/typick/config.toml";
const EXAMPLE: &str = include_str!("../../config.example.toml");

fn with_config(content: impl AsRef<[u8]>) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write(CONFIG, content);
    sandbox
}

#[test]
fn the_config_is_found_by_flag_then_xdg_then_home() {
    let sandbox = with_config("limit = 1");
    sandbox.write("../xdg/typick/config.toml", "limit = 2");
    sandbox.write("own.toml", "limit = 3");
    let count = |command: &str| sandbox.run(&format!("{command} -f ''"), "a\nb\nc\nd\n").text().lines().count();
    assert_eq!(count("typick"), 1);
    assert_eq!(count("XDG_CONFIG_HOME=$PWD/../xdg typick"), 2);
    assert_eq!(count("XDG_CONFIG_HOME=$PWD/../xdg typick --config own.toml"), 3);
    assert_eq!(count("typick --no-config"), 4);
    sandbox.run("typick --config absent.toml -f a", "").assert_refused("absent.toml");
}

#[test]
fn no_config_is_read_from_the_current_directory_and_no_home_is_needed() {
    let sandbox = Sandbox::new();
    for file in ["config.toml", "typick/config.toml", ".config/typick/config.toml", ".typick.toml"] {
        sandbox.write(file, "not a config");
    }
    for start in ["", "XDG_CONFIG_HOME=.", "XDG_CONFIG_HOME=", "HOME=.", "HOME=/no/such/home"] {
        let ended = sandbox.run(&format!("{start} typick -f a"), "a\n");
        assert_eq!((ended.result(), ended.stderr.as_str()), ((0, "a\n"), ""), "{start}");
    }
}

#[test]
fn a_config_is_read_however_it_was_saved() {
    let text = "\u{feff}# é\r\nlimit = 1\r\n[profile.p]\r\nsource = '''\r\necho é\r\necho b\r\n'''\r\n";
    let utf16 = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for content in [text.as_bytes().to_vec(), utf16] {
        assert_eq!(with_config(content).run("typick --profile p -f '' </dev/null", "").result(), (0, "é\n"));
    }
}

#[test]
fn a_mistake_gets_its_file_line_and_the_nearest_name() {
    let cases = [
        ("\n\nhieght = 3", "3: unknown option 'hieght'; did you mean 'height'?"),
        ("\r\nlayout = 'revrse'", "2: layout: unknown value 'revrse'; did you mean 'reverse'?"),
        ("[profile.unused]\ncylce = true", "2: unknown option 'cylce'; did you mean 'cycle'?"),
        ("[profiles.p]\ncycle = true", "1: unknown option 'profiles'; did you mean 'profile'?"),
        ("[colour]\nhl = 1", "1: unknown option 'colour'; did you mean 'color'?"),
        ("[bind]\nf5 = 'up'\nf6 = 'acept'", "3: bind: unknown action 'acept'; did you mean 'accept'?"),
        ("[color]\npromt = 'red'", "2: color: unknown"),
        ("[[rules.r.rule]]\nform = 'a'", "2: unknown key 'form'; did you mean 'from'?"),
        ("cycle = 'yes'", "1: cycle is true or false"),
        ("height = true", "1: height takes a string or a whole number"),
        ("filter = 'a'", "1: --filter belongs on the command line"),
        ("profile = 'p'", "1: --profile belongs on the command line"),
        ("rules = 'r'\n[[rules.r.rule]]", "2: a file cannot have both"),
        ("cycle = true\nprompt = 'open", "2: "),
        ("cycle = true\ncycle = false", "2: duplicate key"),
    ];
    for (config, message) in cases {
        with_config(config).run("typick -f a", "a\n").assert_refused(&format!("config.toml:{message}"));
    }
    for (config, cause) in [("cycle =\u{a0}true", "a no-break space"), ("prompt = “>”", "a curly quote")] {
        with_config(config).run("typick -f a", "a\n").assert_refused(cause);
    }
    with_config(EXAMPLE).run("typick --profile brnches", "").assert_refused("did you mean 'branches'?");
}

#[test]
fn a_broken_config_does_not_break_help_or_a_shells_start() {
    let sandbox = with_config("broken");
    for flag in ["-h", "--help", "--bash", "--zsh", "--fish"] {
        let ended = sandbox.run(&format!("typick {flag}"), "");
        assert!(ended.code == 0 && ended.text().contains("typick") && ended.stderr.is_empty(), "{ended:?}");
    }
}

#[test]
fn a_profile_is_a_ready_picker_with_keys_and_colours() {
    let sandbox = with_config(
        "[color]\nprompt = [200, 'bold']\n[profile.p]\nsource = 'seq 3'\nprompt = 'number> '\nreverse = true\n\
         [profile.p.bind]\nctrl-l = ['last', 'accept']",
    );
    let mut session = sandbox.script("typick --profile p");
    session.wait_for("number>").wait_for("3/3");
    assert_eq!(session.screen().cell(0, 0).unwrap().fgcolor(), vt100::Color::Idx(200));
    assert_eq!(session.send("\x0c").end().result(), (0, "3\n"));
    assert_eq!(sandbox.run("typick --profile p -f ''", "piped\n").result(), (0, "piped\n"));
}

#[test]
fn the_example_works_as_it_is() {
    let sandbox = with_config(EXAMPLE);
    assert_eq!(sandbox.pick("typick", "afaik\nother\n").wait_for("2/2").send("afiak\r").end().result(), (0, "afaik\n"));
    let remote = sandbox.run("typick --profile remotes -f ''", "git@github.com:me/tool.git\n");
    assert_eq!(remote.result(), (0, "https://github.com/me/tool\n"));
    assert_eq!(sandbox.run("typick --profile prose --replace", "Afaik...").result(), (0, "As far as I know…"));
}

/// A tree with a hidden file, an ignored one, a link to a directory outside and a link loop.
fn tree() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write(".ignore", "*.log\n");
    ["a", "b.log", "sub/c", ".git/HEAD", "../home/d"].iter().for_each(|file| sandbox.write(file, ""));
    symlink("../home", sandbox.path("link")).unwrap();
    symlink("..", sandbox.path("sub/loop")).unwrap();
    sandbox
}

#[test]
fn flags_choose_what_a_walk_lists() {
    let sandbox = tree();
    let cases = [
        ("", ".ignore a link sub/c sub/loop"),
        ("--walker dir", "link/ sub/ sub/loop/"),
        ("--walker file,dir", "a link sub/ sub/c sub/loop"),
        ("--no-hidden", "a link sub/c sub/loop"),
        ("--no-ignore", ".ignore a b.log link sub/c sub/loop"),
        ("--follow", ".ignore a link/d sub/c"),
        ("--walker file,follow", "a link/d sub/c"),
        ("--walker-skip sub", ".git/HEAD .ignore a link"),
        ("--walker-root sub ../home", "../home/d sub/c sub/loop"),
    ];
    for (flags, expected) in cases {
        let ended = sandbox.script(&format!("typick -f '' {flags} | LC_ALL=C sort | xargs")).end();
        assert_eq!((ended.text().trim_end(), ended.stderr.as_str()), (expected, ""), "{flags}");
    }
}

#[test]
fn an_unreadable_directory_does_not_stop_a_walk() {
    let sandbox = Sandbox::new();
    ["locked/secret", "open/file"].iter().for_each(|file| sandbox.write(file, ""));
    let set_mode = |mode| std::fs::set_permissions(sandbox.path("locked"), PermissionsExt::from_mode(mode)).unwrap();
    set_mode(0);
    // Root reads everything, unless it gives up that right.
    let is_root = sandbox.path("locked").read_dir().is_ok();
    let wrapper = if is_root { "setpriv --bounding-set=-dac_override,-dac_read_search" } else { "" };
    let can_run = !is_root || installed("sh", &["-c", &format!("{wrapper} true")]);
    let ended = can_run.then(|| sandbox.run(&format!("{wrapper} typick -f '' ."), ""));
    set_mode(0o700);
    if let Some(ended) = ended {
        assert_eq!(ended.result(), (0, "open/file\n"));
        assert!(ended.stderr.contains("1 of its directories could not be read"), "{ended:?}");
    }
}

#[test]
fn alt_i_shows_and_hides_ignored_files() {
    let sandbox = tree();
    let mut session = sandbox.script("typick");
    session.wait_for("5/5").send("\x1bi").wait_for("6/6").wait_for("b.log");
    session.send("\x1bi").wait_for("5/5").wait_gone("b.log");
    assert_eq!(session.send("\x1bi").wait_for("6/6").send("b.log\r").end().result(), (0, "b.log\n"));
}

#[test]
fn ctrl_o_previews_a_walk_with_no_outside_program() {
    let sandbox = Sandbox::new();
    sandbox.write("text", "the first line\n");
    sandbox.write("binary", b"\x7fELF\x02\x01\x01\0\0\0\0\0\xff");
    sandbox.write("folder/.inside", "");
    assert_eq!(sandbox.run("mkfifo fifo", "").code, 0);
    let mut session = sandbox.script("PATH=../bin SHELL=/none typick --walker file,dir");
    session.wait_for("4/4").send("\x0f");
    let previews =
        [("text", "the first line"), ("binary", "a binary file"), ("fifo", "a named pipe"), ("folder", ".inside")];
    for (query, shown) in previews {
        session.send(format!("\x15{query}")).wait_for(shown);
    }
    assert_eq!(session.send("\x0f").wait_gone(".inside").send("\r").end().result(), (0, "folder/\n"));
}

#[test]
fn the_manual_page_renders_without_warnings() {
    if installed("groff", &["--version"]) {
        let ended = Sandbox::new().run("typick --man | groff -man -ww -Tutf8 -P-cbou", "");
        assert_eq!((ended.code, ended.stderr.as_str()), (0, ""));
        for part in ["SYNOPSIS", "--walker-skip", "toggle-ignored", "EXIT STATUS"] {
            assert!(ended.text().contains(part), "{part}");
        }
    }
}

#[test]
fn each_shell_completes_typicks_flags() {
    for shell in Shell::each(&Shell::SOURCING) {
        let sandbox = Sandbox::new();
        let before = shell.choose([
            r#"eval "$(typick --completions bash)""#,
            "autoload -U compinit; compinit -u -D; source <(typick --completions zsh)",
            "typick --completions fish | source",
        ]);
        let mut prompt = Prompt::start(&sandbox, shell, before, "");
        prompt.send("typick --ambig\t").wait_for("typick --ambiguity");
        prompt.send("1 --mode wild\t").wait_for("--mode wildcard");
    }
}

#[test]
fn short_help_fits_a_screen() {
    let help = Sandbox::new().run("typick -h", "").text();
    let rows: usize = help.lines().map(|line| line.chars().count().div_ceil(80).max(1)).sum();
    assert!(rows <= 24 && help.contains("--help"), "{rows} rows:\n{help}");
}

#[test]
fn a_tilde_is_the_home_in_every_layer() {
    let sandbox = with_config("[profile.p]\nwords = '~/list'");
    sandbox.write("../home/list", "brb\n");
    sandbox.write("../home/pairs.tsv", "brb\tsoon\n");
    for command in ["typick '--words=~/list'", "typick --profile p", "TYPICK_DEFAULT_OPTS='--words=~/list' typick"] {
        assert_eq!(sandbox.run(&format!("{command} '--rules=~/pairs.tsv' -f ''"), "").result(), (0, "soon\n"));
    }
}

#[test]
fn no_far_name_is_suggested() {
    for flags in ["--foobar", "--encoding ansi", "--encoding cp850", "--seek neq", "--mode xyz", "--bind a:zap"] {
        let ended = Sandbox::new().run(&format!("typick {flags} -f a"), "");
        assert!(ended.code == 2 && !ended.stderr.contains("did you mean"), "{ended:?}");
    }
}

#[test]
fn text_that_is_not_utf8_gets_its_place_like_any_mistake() {
    with_config(b"cycle = true\rprompt = '\xe9'").run("typick -f a", "").assert_refused("config.toml:2: not UTF-8");
}
