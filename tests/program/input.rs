//! Where lines come from, and lists as they are saved.

use crate::support::Sandbox;

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

/// What `script` prints, sorted and joined by spaces.
#[track_caller]
fn listed(sandbox: &Sandbox, script: &str) -> String {
    let ended = sandbox.run(script, "");
    assert_eq!((ended.code, &*ended.stderr), (0, ""), "{script}");
    let mut lines: Vec<_> = ended.result().1.lines().collect();
    lines.sort_unstable();
    lines.join(" ")
}

#[test]
fn files_and_stdin_are_read_in_the_order_given() {
    let sandbox = Sandbox::new();
    sandbox.write("unended", "a\n\nb");
    sandbox.write("marked", "\u{feff}d\r\n");
    assert_eq!(sandbox.run("typick -f '' unended - marked", "c\n").result(), (0, "a\n\nb\nc\nd\n"));
    assert_eq!(sandbox.run("typick -f '' marked", "unread\n").result(), (0, "d\n"));
    assert_eq!(sandbox.run("typick -f ''", "").result(), (1, ""));
}

#[test]
fn a_named_pipe_is_read_like_a_file() {
    assert_eq!(Sandbox::new().run("mkfifo pipe; echo a >pipe & typick -f '' pipe", "").result(), (0, "a\n"));
}

#[test]
fn a_list_reads_the_same_however_it_was_saved() {
    let sandbox = Sandbox::new();
    let list = "café 👌\nпривет\nlast line\n";
    for line_end in ["\n", "\r\n", "\r"] {
        let text = list.replace('\n', line_end);
        for text in [text.clone(), format!("\u{feff}{}", text.trim_end())] {
            for bytes in [utf16(&text, u16::to_le_bytes), utf16(&text, u16::to_be_bytes), text.into()] {
                sandbox.write("list", &bytes);
                let ended = sandbox.run("typick -f '' - list; typick -f 'привет$' list", &bytes);
                assert_eq!((ended.result(), &*ended.stderr), ((0, &*format!("{list}{list}привет\n")), ""), "{bytes:?}");
            }
        }
    }
}

#[test]
fn read0_keeps_what_looks_like_utf16_or_crlf() {
    let input = b"a\0\n\0b\r\0";
    assert_eq!(Sandbox::new().run("typick --read0 --print0 -f ''", input).stdout, input);
}

#[test]
fn a_line_that_is_not_utf8_is_shown_as_windows_1252_and_printed_unchanged() {
    let sandbox = Sandbox::new();
    let mut picker = sandbox.pick("typick", b"other\na\xffb\n");
    let ended = picker.wait_for("aÿb").send("ÿ\r").end();
    assert_eq!((ended.code, &*ended.stdout, &*ended.stderr), (0, &b"a\xffb\n"[..], ""));
}

#[test]
fn a_file_that_is_not_utf8_gets_one_note() {
    let sandbox = Sandbox::new();
    sandbox.write("list", b"caf\xe9\ncr\xe8me\n");
    let picked = sandbox.script("typick list").wait_for("2/2").send("café\r").end();
    for ended in [picked, sandbox.run("typick -f café list", "")] {
        assert_eq!((ended.code, &*ended.stdout, ended.stderr.lines().count()), (0, &b"caf\xe9\n"[..], 1));
        assert!(ended.stderr.contains("list") && ended.stderr.contains("--encoding LABEL"));
    }
}

#[test]
fn encoding_converts_to_utf8() {
    let sandbox = Sandbox::new();
    let cases: [(&str, &[u8], &str); 5] = [
        ("latin1", b"caf\xe9\r\n", "café\n"),
        ("shift_jis", b"\x93\xfa\x96\x7b\n", "日本\n"),
        ("utf-16le", b"a\0", "a\n"),
        ("utf-16le --read0", b"\xff\xfea\0\0\0b\0", "a\nb\n"),
        ("latin1", "\u{feff}café\n".as_bytes(), "café\n"),
    ];
    for (flags, bytes, text) in cases {
        sandbox.write("list", bytes);
        let ended = sandbox.run(&format!("typick -f '' --encoding {flags} - list"), bytes);
        assert_eq!((ended.result(), &*ended.stderr), ((0, &*text.repeat(2)), ""), "{flags}");
    }
    let mangled = sandbox.run("typick -f '' --encoding shift_jis", b"a\xff\n");
    assert!(mangled.result() == (0, "a\u{fffd}\n") && mangled.stderr.contains("not valid Shift_JIS"), "{mangled:?}");
    sandbox.run("typick -f '' --encoding klingon", "").assert_refused("klingon");
}

#[test]
fn a_200_kb_line_is_searched_to_its_end() {
    let sandbox = Sandbox::new();
    let line = format!("{} needle\n", "ab".repeat(100_000));
    let list = format!("{line}x\n");
    for (query, printed) in [("''", &*list), ("needle", &line), ("neadle", &line), ("'needle$'", &line), ("x", "x\n")] {
        assert!(sandbox.run(&format!("typick -f {query}"), &list).result() == (0, printed), "{query}");
    }
}

#[test]
fn a_walk_shows_hidden_files_but_not_git_or_what_is_ignored() {
    let sandbox = Sandbox::new();
    sandbox.write(".gitignore", "*.log\nbuild/\n");
    for name in [".git/HEAD", "a", "b.log", "build/c", "src/.d", "src/e.log", "src/module/.git"] {
        sandbox.write(name, "");
    }
    assert_eq!(listed(&sandbox, "typick -f '' ."), ".gitignore a src/.d");
    assert_eq!(listed(&sandbox, "typick -f '' src"), "src/.d");
    assert_eq!(listed(&sandbox, "typick -f '' --no-hidden ."), "a");
    assert_eq!(listed(&sandbox, "typick -f '' --no-ignore ."), ".gitignore a b.log build/c src/.d src/e.log");
    assert_eq!(listed(&sandbox, "typick -f '' --walker dir ."), "src/ src/module/");
}

#[test]
fn the_current_directory_is_walked_when_stdin_is_a_terminal() {
    let sandbox = Sandbox::new();
    sandbox.write("docs/manual.md", "");
    sandbox.write("other", "");
    assert_eq!(sandbox.script("typick").wait_for("2/2").send("manaul\r").end().result(), (0, "docs/manual.md\n"));
}

#[test]
fn a_star_in_the_homes_gitignore_hides_nothing_in_silence() {
    let sandbox = Sandbox::new();
    sandbox.write("../home/.gitignore", "*\n");
    sandbox.write("../home/notes/a", "");
    assert_eq!(listed(&sandbox, "cd ~/notes; typick -f '' ."), "a");
    sandbox.write("../home/.git/HEAD", "");
    let ended = sandbox.run("cd ~/notes; typick -f '' .", "");
    assert!(ended.result() == (1, "") && ended.stderr.contains("--no-ignore"), "{ended:?}");
    sandbox.script("cd ~/notes; typick").wait_for("ignore rules hide everything").send("\x1bi").wait_for("1/1");
}

#[test]
fn links_that_loop_or_dangle_do_not_disturb_a_walk() {
    let sandbox = Sandbox::new();
    sandbox.write("dir/a", "");
    let links = "ln -s .. dir/up; ln -s nowhere dangling; ln -s self self; ln -s dir alias";
    assert_eq!(listed(&sandbox, &format!("{links}; typick -f '' --follow .")), "alias/a dir/a");
}

/// macOS allows no such names.
#[test]
#[cfg(target_os = "linux")]
fn a_walk_prints_file_names_byte_for_byte() {
    use std::os::unix::ffi::OsStrExt;
    let sandbox = Sandbox::new();
    sandbox.write(std::ffi::OsStr::from_bytes(b"caf\xe9\nb\r"), "");
    assert_eq!(sandbox.run("typick -f café --print0 .", "").stdout, b"caf\xe9\nb\r\0");
}

#[test]
fn fields_that_nul_separates_are_not_taken_for_utf16() {
    let sandbox = Sandbox::new();
    assert_eq!(sandbox.run("typick -f def", "\0abc\0\n\0def\0\n").result(), (0, "\0def\0\n"));
    let ambiguous = "\0a\0\n\0b\0\n";
    assert_eq!(sandbox.run("typick -f b", ambiguous).result(), (0, "b\n"));
    for command in ["fzf", r"typick -d '\x00' -n2", r"typick -d '\0' -n2", r"typick -d '[\t\x00]'"] {
        assert_eq!(sandbox.run(&format!("{command} -f b"), ambiguous).result(), (0, "\0b\0\n"), "{command}");
    }
}

#[test]
fn a_pipe_that_is_not_utf8_gets_the_note_if_nothing_is_found() {
    let sandbox = Sandbox::new();
    let list = ["plain\n".repeat(100_000).as_bytes(), b"\xd0\xd2\xc9\xd7\xc5\xd4\n"].concat();
    sandbox.write("list", &list);
    let commands = ["typick -f привет", "typick -e +s -f привет", "typick --source 'cat list' -f привет"];
    let picked = sandbox.pick("typick -0 -q привет", &list).end();
    for ended in commands.map(|command| sandbox.run(command, &list)).into_iter().chain([picked]) {
        assert!(ended.result() == (1, "") && ended.stderr.matches("--encoding LABEL").count() == 1, "{ended:?}");
    }
    assert_eq!(sandbox.run("typick -f plain --limit 1", &list).stderr, "");
    assert_eq!(sandbox.run("typick -f привет", "café\n").stderr, "");
}

#[test]
fn a_history_file_is_recalled_and_added_to_however_it_was_saved() {
    let sandbox = Sandbox::new();
    let stored = include_str!("../fixtures/history-0.1.txt");
    let (marked, (first, rest)) =
        (format!("\u{feff}{}", stored.replace('\n', "\r\n")), stored.split_once('\n').unwrap());
    let mixed = [utf16(&format!("\u{feff}{first}\n"), u16::to_le_bytes), format!("\n{rest}").into()].concat();
    let (little, big) = (utf16(&marked, u16::to_le_bytes), utf16(stored, u16::to_be_bytes));
    for bytes in [stored.into(), stored.replace('\n', "\r").into(), marked.into(), little, big, mixed] {
        sandbox.write("history", &bytes);
        let mut picker = sandbox.pick("typick --history history --print-query", "a\n");
        picker.wait_for("1/1");
        stored.lines().rev().for_each(|query| _ = picker.send("\x10").wait_for(query.trim_end()));
        assert_eq!(picker.send("!\r").end().text(), "git status!\n", "{bytes:?}");
        assert_eq!(sandbox.read("history"), format!("{stored}git status!\n").as_bytes());
    }
}

#[test]
fn a_gitignore_counts_within_its_own_repository_as_for_ripgrep() {
    let sandbox = Sandbox::new();
    sandbox.write("../home/.config/git/ignore", "*.bak\n");
    sandbox.write("../.ignore", "*.tmp\n");
    sandbox.write(".rgignore", "*.old\n");
    sandbox.write(".gitignore", "*.rs\n");
    sandbox.write("jj/.gitignore", "*.log\n");
    let git = ["git/.git/HEAD", "git/a.rs", "git/a.bak", "jj/.jj/repo", "jj/src/a.rs", "jj/src/a.log"];
    let others = ["jj/nested/.git/HEAD", "jj/nested/a.log", "a.rs", "a.bak", "a.tmp", "a.old"];
    git.iter().chain(&others).for_each(|name| sandbox.write(name, ""));
    let expected = ".gitignore .rgignore a.bak a.rs git/a.rs jj/.gitignore jj/nested/a.log jj/src/a.rs";
    assert_eq!(listed(&sandbox, "typick -f '' ."), expected);
    assert_eq!(listed(&sandbox, "cd jj/src; typick -f '' ."), "a.rs");
}

#[test]
fn a_link_to_a_directory_is_listed_among_directories_but_not_entered() {
    let sandbox = Sandbox::new();
    sandbox.write("../out/inner/a", "");
    let links = "ln -s ../out link; ln -s ../out skipped; ln -s ../out/inner/a file; ln -s nowhere dangling";
    assert_eq!(listed(&sandbox, &format!("{links}; typick -f '' --profile alt-c --walker-skip skipped .")), "link/");
}

#[test]
fn unique_keeps_the_first_of_each_line() {
    let sandbox = Sandbox::new();
    let listed = |flags: &str, input: &str| sandbox.run(&format!("typick --unique -f '' {flags}"), input).text();
    assert_eq!(listed("", "b\na\nb\n\nB\na\r\n\n"), "b\na\n\nB\n");
    assert_eq!(listed("--tac", "b\na\nb\n"), "a\nb\n");
    assert_eq!(listed("--header-lines 1", "a\na\na\n"), "a\n");
    assert_eq!(listed("--ansi", "\x1b[1ma\x1b[m\na\n"), "a\n");
    let many: String = (0..100_000).map(|number| format!("{number}\n")).collect();
    assert!(listed("+s", &many.repeat(2)) == many);
    sandbox.pick("typick --unique", "a\nb\na\n").wait_for("2/2");
}
