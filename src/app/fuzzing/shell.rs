//! What the shell keys read: a command line, and a history.

use super::{FuzzTarget, choices};
use crate::app::settings::Dialect;
use crate::app::shell::{ShellSession, TypedCommand, quote, read_history, word_at};

pub const COMMAND_LINE: FuzzTarget = FuzzTarget {
    name: "command-line",
    check: command_line,
    seeds: &[
        "\0\x28A=1 sudo -u me git -C ~/a switch \"$(cat 'b c' `d`)\" --e=$'f\\n' 2>&1 | g",
        "\x03\x10ls | each { ^cat \"\\u{e9}\" $env.A o> `b c`",
    ],
    words: "' \" ` \\ $ $( ${ $' ( ) { } ; | & < > # ~ = - -- -C A sudo git \\x \\u{",
};

pub const HISTORY: FuzzTarget = FuzzTarget {
    name: "history",
    check: history,
    seeds: &["\0a\n#1500000000\nb\nc\n#1500000001\na\n", "\x01: 10:0;a\\\nb\\ \n: 20:0;c\n", "\x0220 a\0 b\0"],
    words: ": ; \\ # 1 1500000000",
};

fn command_line(bytes: &[u8]) {
    let ([dialect, cursor], line) = choices(bytes);
    let (_, dialect) = Dialect::ALL[dialect % Dialect::ALL.len()];
    let cursor = cursor.min(line.len());
    let definitions = [(b"A".to_vec(), line.to_vec()), (b"HOME".to_vec(), b"/me".to_vec())].into();
    let word = word_at(dialect, line, cursor, &definitions);
    assert!(word.span.end >= cursor && line.get(word.span).is_some(), "the word is a part of the line");
    TypedCommand::of(dialect, word.before, &definitions, &definitions).matches("git switch --");

    if let Ok(quoted) = quote(dialect, line) {
        assert!(!quoted.contains(char::is_control), "a word is safe to show");
        let word = word_at(dialect, quoted.as_bytes(), quoted.len(), &definitions);
        assert_eq!((word.span, word.text), (0..quoted.len(), line.to_vec()), "quoted text is one literal word");
    }
}

fn history(bytes: &[u8]) {
    let ([dialect], text) = choices(bytes);
    let (_, dialect) = Dialect::ALL[dialect % Dialect::ALL.len()];
    let entries = read_history(dialect, text, ShellSession { started: 15, typed: 1 }, 20);
    for entry in entries {
        assert!(!entry.command.is_empty() && !entry.command.contains(&0), "each entry is one line of the list");
    }
}
