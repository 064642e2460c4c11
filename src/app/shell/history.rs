//! Reads a shell's history, in the form that the shell writes fastest, and lists it newest first.

use std::borrow::Cow;

use crate::app::settings::Dialect;

#[derive(Debug, PartialEq, Eq)]
pub struct HistoryEntry<'a> {
    pub command: Cow<'a, [u8]>,
    /// When it ran, in seconds since 1970.
    pub time: Option<u64>,
}

/// What bash and zsh say of their own run.
#[derive(Clone, Copy, Default)]
pub struct ShellSession {
    pub started: u64,
    /// At most this many of the entries were typed in it.
    pub typed: usize,
}

pub fn read_history(dialect: Dialect, text: &[u8], session: ShellSession, now: u64) -> Vec<HistoryEntry<'_>> {
    let mut entries = match dialect {
        Dialect::Bash => of_bash(text),
        Dialect::Zsh => of_zsh(text),
        Dialect::Fish | Dialect::Nushell => text.split(|&byte| byte == 0).map(timed).collect(),
    };
    if dialect.is_posix() {
        entries.reverse();
        forget_loading_times(&mut entries, session, now);
    }
    entries.retain(|entry| !entry.command.is_empty() && !entry.command.contains(&0));
    entries
}

/// The number that `text` starts with, and the rest.
fn split_number(text: &[u8]) -> (Option<u64>, &[u8]) {
    let (digits, rest) = text.split_at(text.iter().take_while(|byte| byte.is_ascii_digit()).count());
    (std::str::from_utf8(digits).ok().and_then(|digits| digits.parse().ok()), rest)
}

/// `TIME COMMAND`, where the time may be empty.
fn timed(text: &[u8]) -> HistoryEntry<'_> {
    let (time, rest) = split_number(text);
    HistoryEntry { command: rest.strip_prefix(b" ").unwrap_or(rest).into(), time: time.filter(|&time| time > 0) }
}

/// What `history -w` writes: a line `#TIME`, and then the lines of the command. Before the first time, each line is one.
fn of_bash(text: &[u8]) -> Vec<HistoryEntry<'_>> {
    /// In 1973. A smaller number is a comment within a command.
    const EARLIEST: u64 = 100_000_000;
    let mut entries: Vec<HistoryEntry> = Vec::new();
    let mut time = None;
    for line in text.strip_suffix(b"\n").unwrap_or(text).split(|&byte| byte == b'\n') {
        match (line.strip_prefix(b"#").map(split_number), entries.last_mut()) {
            (Some((Some(number @ EARLIEST..), [])), _) if time.is_none() => time = Some(number),
            (_, Some(last)) if time.is_none() && last.time.is_some() => {
                last.command.to_mut().extend([b"\n", line].concat())
            }
            _ => entries.push(HistoryEntry { command: line.into(), time: time.take() }),
        }
    }
    entries
}

/// What `fc -W` writes: `: TIME:DURATION;COMMAND`, with a backslash before each further line.
fn of_zsh(text: &[u8]) -> Vec<HistoryEntry<'_>> {
    let mut entries = Vec::new();
    let mut start = 0;
    for end in memchr::memchr_iter(b'\n', text).filter(|&end| !text[..end].ends_with(b"\\")) {
        let (time, rest) = split_number(text[start..end].strip_prefix(b": ").unwrap_or_default());
        start = end + 1;
        if let Some(command) = rest.splitn(2, |&byte| byte == b';').nth(1) {
            entries.push(HistoryEntry { command: decode_zsh(command), time: time.filter(|&time| time > 0) });
        }
    }
    entries
}

fn decode_zsh(mut text: &[u8]) -> Cow<'_, [u8]> {
    /// Stands before a byte that zsh uses itself, which then has its sixth bit flipped.
    const META: u8 = 0x83;
    // A space keeps a final backslash from continuing the line.
    if text.trim_ascii_end().ends_with(b"\\") {
        text = text.strip_suffix(b" ").unwrap_or(text);
    }
    if memchr::memchr2(META, b'\n', text).is_none() {
        return text.into();
    }
    let mut bytes = text.iter().copied().peekable();
    let next = || match bytes.next()? {
        META => bytes.next().map(|byte| byte ^ 0x20),
        b'\\' => Some(bytes.next_if_eq(&b'\n').unwrap_or(b'\\')),
        byte => Some(byte),
    };
    std::iter::from_fn(next).collect()
}

/// bash and zsh give the entries of a history file without times the time at which they loaded it.
fn forget_loading_times(newest_first: &mut [HistoryEntry], session: ShellSession, now: u64) {
    const STARTUP_SECONDS: u64 = 10;
    let startup = session.started..=session.started.saturating_add(STARTUP_SECONDS);
    let Some(loaded) =
        newest_first.iter().skip(session.typed).find_map(|entry| entry.time.filter(|time| startup.contains(time)))
    else {
        return;
    };
    // `typed` is too high if bash left repeated commands out, so it is trusted only in a new shell.
    let typed = if now.saturating_sub(loaded) > STARTUP_SECONDS { 0 } else { session.typed };
    for entry in newest_first.iter_mut().skip(typed) {
        entry.time.take_if(|time| (session.started..=loaded).contains(time));
    }
}

/// A duration in its largest unit, such as `5m`.
pub fn age(seconds: u64) -> String {
    const DAY: u64 = 24 * 3600;
    // From how long on each unit is used, and its length.
    const UNITS: [(u64, u64, &str); 5] =
        [(365 * DAY, 365 * DAY, "y"), (60 * DAY, 30 * DAY, "mo"), (DAY, DAY, "d"), (3600, 3600, "h"), (60, 60, "m")];
    let (_, length, unit) = UNITS.into_iter().find(|(from, ..)| seconds >= *from).unwrap_or((0, 1, "s"));
    format!("{}{unit}", seconds / length)
}
