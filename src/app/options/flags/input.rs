//! The flags that say where lines come from.

use crate::app::options::flag::{Arity, Flag, set};
use crate::app::settings::value::{choose, number};
use crate::app::settings::{ListKind, Precedence};
use crate::app::text::encoding::encoding_named;

pub const INPUT: &[Flag] = &[
    Flag::path("words", "FILE", "Pick from the built-in English words, or from a word list", |s, file| {
        s.words = Some((!file.as_os_str().is_empty()).then(|| file.to_owned()));
    })
    .arity(Arity::Optional(|_| false))
    .negation(|s| s.words = None)
    .common(),
    Flag::text("source", "COMMAND", "Pick from a command's output", |s, command| {
        s.list = None;
        set(&mut s.command, Ok((!command.is_empty()).then(|| (command.to_owned(), Precedence::default()))))
    })
    .negation(|s| s.command = None),
    Flag::text("list", "KIND", "Pick from a list that typick makes itself", |s, kind| {
        s.command = None;
        set(&mut s.list, choose(kind).map(|kind| Some((kind, Precedence::default()))))
    })
    .choices::<ListKind>()
    .negation(|s| s.list = None),
    Flag::switch("read0", "Read lines that end with NUL", |s, on| s.reading.format.read0 = on),
    Flag::text("encoding", "LABEL", "Convert the input from this encoding, such as latin1 or shift_jis", |s, label| {
        set(&mut s.reading.format.encoding, encoding_named(label).map(Some))
    })
    .negation(|s| s.reading.format.encoding = None),
    Flag::text("header-lines", "N", "Show the first N lines as a header", |s, count| {
        set(&mut s.reading.header_lines, number(count))
    })
    .negation(|s| s.reading.header_lines = 0),
    Flag::switch("unique", "Drop repeated lines, and keep the first", |s, on| s.reading.unique = on),
    Flag::text("tail", "N", "Keep only the last N lines, so that an endless input fits", |s, count| {
        set(&mut s.reading.tail, number(count).map(Some))
    })
    .negation(|s| s.reading.tail = None),
];

pub const WALKING: &[Flag] = &[
    Flag::text(
        "walker",
        "LIST",
        "What a walk lists and does: file, dir, hidden, follow (default: file,hidden)",
        |s, list| s.reading.walker.apply(list),
    ),
    Flag::path("walker-root", "DIR", "Walk these in place of the current directory", |s, root| {
        s.walker_roots.push(root.to_owned())
    })
    .arity(Arity::Many)
    .negation(|s| s.walker_roots.clear())
    .repeats(),
    Flag::text("walker-skip", "NAMES", "Directories that a walk leaves out (default: .git,.jj)", |s, names| {
        let names = names.split(',').map(|name| name.trim_matches('/')).filter(|name| !name.is_empty());
        set(&mut s.reading.walker.skip, Ok(names.map(str::to_owned).collect()))
    }),
    Flag::switch("no-hidden", "Leave hidden files out of a walk", |s, on| s.reading.walker.hidden = !on),
    Flag::switch("follow", "Follow symbolic links in a walk", |s, on| s.reading.walker.follow_links = on),
    Flag::switch("no-ignore", "Also list what .gitignore and .ignore files hide", |s, on| {
        s.reading.walker.use_ignore_files = !on
    }),
];
