//! What fails, and what is too large.

use std::io::Write;
use std::os::fd::OwnedFd;
use std::os::unix::net::UnixStream;
use std::process::Stdio;

use crate::support::Sandbox;

#[test]
fn an_unreadable_file_is_refused_before_any_screen() {
    let sandbox = Sandbox::new();
    sandbox.write("list", "a\n");
    for flags in ["", "-f a"] {
        let mut picker = sandbox.script(&format!("typick {flags} list missing"));
        picker.end().assert_refused("missing: No such file");
        assert_eq!(picker.bytes(), b"");
    }
}

#[test]
fn without_a_terminal_only_the_screen_is_refused() {
    let sandbox = Sandbox::new();
    sandbox.run_detached("echo a | typick").assert_refused("no terminal");
    assert_eq!(sandbox.run_detached("echo a | typick -1; echo b | typick -f b").result(), (0, "a\nb\n"));
}

#[test]
fn lines_before_a_read_error_stay_pickable() {
    let sandbox = Sandbox::new();
    sandbox.write("list", "apple\n");
    // A directory opens, but cannot be read.
    let filtered = sandbox.run("typick -f a list - <.", "");
    filtered.assert_refused("stdin: Is a directory");
    assert_eq!(filtered.text(), "apple\n");
    let picked = sandbox.script("typick list - <.").wait_for("Is a directory").wait_for("1/1").send("\r").end();
    assert!(picked.result() == (0, "apple\n") && picked.stderr.contains("Is a directory"), "{picked:?}");
}

#[test]
#[cfg(target_os = "linux")]
fn a_read_error_within_a_stream_drops_only_the_unfinished_line() {
    use crate::support::Ended;

    let sandbox = Sandbox::new();
    let (mut ours, mut theirs) = UnixStream::pair().unwrap();
    ours.write_all(b"whole\ncut sho").unwrap();
    // Closing a socket that has unread bytes resets its peer.
    theirs.write_all(b"unread").unwrap();
    drop(ours);
    let ended = Ended::from(sandbox.command("typick -f ''").stdin(OwnedFd::from(theirs)).output().unwrap());
    ended.assert_refused("stdin: Connection reset");
    assert_eq!(ended.text(), "whole\n");
}

#[test]
fn non_blocking_streams_lose_nothing() {
    let sandbox = Sandbox::new();
    let list: String = (0..300_000).map(|number| format!("{number}\n")).collect();
    let (ours, theirs) = UnixStream::pair().unwrap();
    theirs.set_nonblocking(true).unwrap();
    let stream = || Stdio::from(OwnedFd::from(theirs.try_clone().unwrap()));
    let mut child = sandbox.command("typick -f ''").stdin(stream()).stdout(stream()).spawn().unwrap();
    drop(theirs);
    (&ours).write_all(list.as_bytes()).unwrap();
    ours.shutdown(std::net::Shutdown::Write).unwrap();
    let printed = std::io::read_to_string(&ours).unwrap();
    assert!(child.wait().unwrap().success() && printed == list);
}

#[test]
fn a_write_that_failed_never_exits_0() {
    let sandbox = Sandbox::new();
    sandbox.write("list", "a\n");
    let full = cfg!(target_os = "linux").then_some(">/dev/full");
    for output in full.into_iter().chain(["1<list"]) {
        for flags in ["-f a", "-1", "--version", "--help", "--replace --rules typography"] {
            sandbox.run(&format!("typick {flags} {output}"), "a\n").assert_refused("cannot write the output");
        }
    }
}

#[test]
fn a_closed_pipe_ends_the_output_in_silence() {
    let sandbox = Sandbox::new();
    let ended = sandbox.run("seq 300000 | { typick -f ''; echo $? >code; } | head -1", "");
    assert_eq!((ended.result(), &*ended.stderr, &*sandbox.read("code")), ((0, "1\n"), "", &b"141\n"[..]));
}

#[test]
fn a_failing_source_shows_its_status_and_message() {
    let sandbox = Sandbox::new();
    let command = "typick --source 'echo apple; echo broken >&2; exit 3'";
    let filtered = sandbox.script(&format!("{command} -f a")).end();
    filtered.assert_refused("exit status 3: broken");
    assert_eq!(filtered.text(), "apple\n");
    for (keys, result) in [("\r", (0, "apple\n")), ("zzz\r", (2, "")), ("\x03", (130, ""))] {
        let ended = sandbox.script(command).wait_for("exit status 3: broken").send(keys).end();
        assert!(ended.result() == result && ended.stderr.contains("exit status 3: broken"), "{ended:?}");
    }
    sandbox.script("typick -0 --source no-such-command").end().assert_refused("exit status 127");
    sandbox.script("typick -f a --source 'kill -9 $$'").end().assert_refused("signal 9");
    sandbox.script("SHELL=/missing typick -f a --source ls").end().assert_refused("cannot run /missing");
}

#[test]
fn directories_removed_during_a_walk_are_left_out() {
    let sandbox = Sandbox::new();
    sandbox.write("kept", "");
    (0..400).for_each(|number| sandbox.write(format!("tree/{}/{number}/file", number % 20), ""));
    let script = "{ rm -r tree; : >../removed; } & until [ -e ../removed ]; do typick -f kept . || exit; done";
    let ended = sandbox.run(&format!("{script}; typick -f '' ."), "");
    assert!(ended.code == 0 && ended.stderr.is_empty() && ended.text().lines().all(|line| line == "kept"), "{ended:?}");
}

#[test]
fn a_directory_that_cannot_be_read_is_reported() {
    let sandbox = Sandbox::new();
    sandbox.write("kept", "");
    // A path that is too long stops even root.
    let nest = format!("mkdir deep; for i in $(seq 22); do mkdir up; mv deep up/{}; mv up deep; done", "d".repeat(200));
    let ended = sandbox.run(&format!("{nest}; typick -f '' ."), "");
    assert!(ended.result() == (0, "kept\n") && ended.stderr.contains("could not be read"), "{ended:?}");
    assert!(ended.stderr.len() < 200, "{ended:?}");
}

#[test]
fn a_line_past_the_limit_is_refused_and_earlier_ones_stay() {
    let sandbox = Sandbox::new();
    sandbox.run("typick -f x </dev/zero", "").assert_refused("longer than the limit of 64 MiB");
    let mut picker = sandbox.script("{ echo apple; cat /dev/zero 2>/dev/null; } | typick");
    assert_eq!(picker.wait_for("limit of 64 MiB").send("\r").end().result(), (0, "apple\n"));
}

#[test]
fn a_query_past_the_limit_is_refused() {
    let sandbox = Sandbox::new();
    let query = "é".repeat(2001);
    for flag in ["-f", "-q"] {
        sandbox.script(&format!("echo a | typick {flag} {query}")).end().assert_refused("limit of 2000 characters");
    }
    let mut picker = sandbox.pick("typick -q app", "apple\n");
    picker.wait_for("1/1").send(format!("\x1b[200~{}\x1b[201~", query.repeat(40)));
    assert_eq!(picker.wait_for("limit of 2000").wait_row("> app").send("\r").end().result(), (0, "apple\n"));
}

#[test]
fn settings_past_their_limits_are_refused() {
    let sandbox = Sandbox::new();
    for (flags, cause) in [
        ("-f a --ambiguity 33", "from 0 to 32"),
        (r"--mode regex -f '(\pL{1000}){1000}'", "more than 32 MiB"),
        ("-f a --config /dev/zero", "limit of 16 MiB"),
        ("-f a --rules /dev/zero", "limit of 16 MiB"),
        ("--history /dev/zero", "limit of 16 MiB"),
    ] {
        sandbox.run(&format!("typick {flags}"), "a\n").assert_refused(cause);
    }
}

#[test]
fn a_transform_without_end_is_stopped() {
    let sandbox = Sandbox::new();
    for (command, notice) in [(r#"echo "trigger(f5)""#, "more than 64 times"), ("yes", "limit of 1 MiB")] {
        let mut picker = sandbox.pick(&format!("typick --bind 'f5:transform:{command}'"), "a\n");
        assert_eq!(picker.wait_for("1/1").send("\x1b[15~").wait_for(notice).send("\r").end().result(), (0, "a\n"));
    }
}

#[test]
fn endless_input_leaves_the_picker_answering() {
    let sandbox = Sandbox::new();
    let mut picker = sandbox.script("yes | typick");
    assert_eq!(picker.wait_for("▌ y").send("y").wait_row("> y").send("\r").end().result(), (0, "y\n"));
}

#[test]
fn a_word_list_past_its_limit_is_refused_by_name() {
    let ended = Sandbox::new().run("yes $(seq -s - 300) | typick --words=/dev/stdin -f 1", "");
    assert_eq!((ended.code, ended.stdout.len()), (2, 0));
    assert_eq!(ended.stderr, "typick: /dev/stdin: larger than the limit of 256 MiB for a word list\n");
}

/// Other systems do not enforce these limits.
#[cfg(target_os = "linux")]
mod under_ulimit {
    use super::*;

    fn scripts(flags: &str) -> Vec<String> {
        let sources = ["</dev/zero", "yes |", "yes $(seq -s - 3000) |", "yes '' |"];
        let script = |limit, source| format!("ulimit {limit}; {source} typick {flags}");
        let limits = ["-v 60000", "-v 150000", "-v 250000", "-d 60000"];
        limits.iter().flat_map(|limit| sources.map(|source| script(limit, source))).collect()
    }

    #[test]
    fn endless_input_ends_a_filter_cleanly() {
        let sandbox = Sandbox::new();
        for script in [scripts("-f 'y | !y' >/dev/null"), scripts("-f '' >/dev/null")].concat() {
            let ended = sandbox.run(&script, "");
            assert!(ended.code == 2 && ended.stderr.starts_with("typick: stdin: out of memory"), "{script}: {ended:?}");
        }
    }

    #[test]
    fn lines_that_a_filter_drops_take_no_memory() {
        let ended = Sandbox::new().run("ulimit -v 60000; { echo y; yes '' | head -n 20000000; } | typick -f y", "");
        assert_eq!(ended.result(), (0, "y\n"));
    }

    #[test]
    fn endless_input_leaves_the_picker_answering() {
        let sandbox = Sandbox::new();
        for script in [scripts("-q y"), scripts("-q y --browse")].concat() {
            let mut picker = sandbox.script(&script);
            let has_stopped = |picker: &mut crate::support::Session| {
                picker.rows().concat().contains("out of memory") || !sandbox.read("../stderr").is_empty()
            };
            picker.wait_until(&script, has_stopped);
            assert_eq!(String::from_utf8_lossy(&sandbox.read("../stderr")), "", "{script}");
            assert_eq!(picker.send("\x7f1").wait_row("> 1").send("\x03").end().code, 130, "{script}");
        }
    }
}
