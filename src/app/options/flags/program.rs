//! The flags for scripts, for rules, and for the tasks other than picking.

use std::num::NonZeroUsize;
use std::time::Duration;

use crate::app::options::flag::{Flag, set, set_text};
use crate::app::settings::value::{choose, number};
use crate::app::settings::{Document, RulesQuestion, Task};
use crate::sorted::Seek;
use crate::text::suggest::look_up;

const SEEKS: [(&str, Seek); 8] = [
    ("eq", Seek::Eq),
    ("eq-last", Seek::EqLast),
    ("gt", Seek::Gt),
    ("ge", Seek::Ge),
    ("gte", Seek::Ge),
    ("lt", Seek::Lt),
    ("le", Seek::Le),
    ("lte", Seek::Le),
];

pub const SCRIPTING: &[Flag] = &[
    Flag::text("query", "TEXT", "Start with this query", |s, text| set_text(&mut s.query, text)).short('q').common(),
    Flag::text("filter", "QUERY", "Print the matches, best first, with no screen", |s, query| {
        set(&mut s.task, Ok(Task::Filter(query.into())))
    })
    .short('f')
    .not_in_config()
    .common(),
    Flag::text("limit", "N", "With --filter, print at most N lines", |s, count| {
        set(&mut s.limit, number(count).map(Some))
    })
    .negation(|s| s.limit = None),
    Flag::text(
        "seek",
        "HOW",
        "With --filter, find the query in sorted order: eq, eq-last, gt, ge, lt or le",
        |s, how| set(&mut s.seek, look_up("value", how, &SEEKS).map(Some)),
    )
    .not_in_config(),
    Flag::switch("select-1", "Print the only match at once, unless it needed a typo", |s, on| s.select_one = on)
        .short('1')
        .plus('1')
        .common(),
    Flag::switch("exit-0", "Exit at once if nothing matches", |s, on| s.exit_zero = on).short('0').plus('0'),
    Flag::switch("print-query", "Print the query first", |s, on| s.print_query = on),
    Flag::switch("print0", "End each printed line with NUL", |s, on| s.print0 = on),
    Flag::switch("no-clear", "Leave the picker on the screen when it ends", |s, on| s.no_clear = on),
    Flag::switch("async", "The opposite of --sync", |s, on| s.sync = !on),
    Flag::text("threads", "N", "Search with at most N threads (default: one for each core)", |s, count| {
        set(&mut s.threads, number(count).map(NonZeroUsize::new))
    })
    .negation(|s| s.threads = None),
    Flag::text(
        "bench",
        "DURATION",
        "With --filter, search again and again for 2s or 500ms, and print the times",
        |s, time| set(&mut s.bench, duration(time).map(Some)),
    )
    .not_in_config(),
];

pub const RULES: &[Flag] = &[
    Flag::path("rules", "FILE|NAME", "Rewrite what is printed; later sets win", |s, set| {
        s.rule_sets.push(set.to_owned())
    })
    .negation(|s| s.rule_sets.clear())
    .repeats()
    .common(),
    Flag::switch("normalize-apostrophes", "Let rules take all kinds of apostrophe as one", |s, on| {
        s.normalize_apostrophes = on
    }),
    Flag::switch("replace", "Apply the rules to all of stdin or the FILEs", |s, _| s.task = Task::Replace)
        .not_in_config(),
    Flag::text("has-source", "TEXT", "Exit 0 if a rule replaces TEXT, else 1", |s, text| {
        set(&mut s.task, Ok(Task::AskRules(RulesQuestion::HasSource(text.into()))))
    })
    .not_in_config(),
    Flag::text("has-target", "TEXT", "Exit 0 if a rule writes TEXT, else 1", |s, text| {
        set(&mut s.task, Ok(Task::AskRules(RulesQuestion::HasTarget(text.into()))))
    })
    .not_in_config(),
    Flag::switch("check-rules", "Count the rules, and list sources that can never win", |s, _| {
        s.task = Task::AskRules(RulesQuestion::Check)
    })
    .not_in_config(),
];

pub const SETUP: &[Flag] = &[
    Flag::text("profile", "NAME", "Use a ready picker: a built-in one, or one of the config file", |s, name| {
        set_text(&mut s.profile, name)
    })
    .not_in_config()
    .common(),
    Flag::switch("list-profiles", "List the built-in profiles and your own", |s, _| s.task = Task::ListProfiles)
        .not_in_config()
        .common(),
    Flag::path("config", "FILE", "Read this config file; --no-config reads none", |s, file| {
        s.config = Some(file.to_owned());
        s.no_config = false;
    })
    .negation(|s| s.no_config = true)
    .not_in_config(),
    Flag::text("forget", "NAME", "Forget all picks remembered under NAME", |s, name| {
        set(&mut s.task, Ok(Task::Forget(name.into())))
    })
    .not_in_config(),
    Flag::switch("bash", "Print the key bindings for bash; also --zsh, --fish, --nushell", |s, _| {
        s.task = Task::Print(Document::Bash)
    })
    .not_in_config()
    .common(),
    Flag::switch("zsh", "Print the key bindings for zsh", |s, _| s.task = Task::Print(Document::Zsh)).not_in_config(),
    Flag::switch("fish", "Print the key bindings for fish", |s, _| s.task = Task::Print(Document::Fish))
        .not_in_config(),
    Flag::switch("nushell", "Print the key bindings for Nushell", |s, _| s.task = Task::Print(Document::Nushell))
        .not_in_config(),
    Flag::text("completions", "SHELL", "Print the completion of typick's own flags", |s, shell| {
        set(&mut s.task, choose(shell).map(|shell| Task::Print(Document::Completions(shell))))
    })
    .choices::<clap_complete::Shell>()
    .not_in_config(),
    Flag::switch("man", "Show the manual page, or print its source into a file", |s, _| {
        s.task = Task::Print(Document::Man)
    })
    .not_in_config(),
    Flag::switch("version", "Print the version", |s, _| s.task = Task::Print(Document::Version))
        .short('V')
        .not_in_config(),
    Flag::switch("usage", "Print the most used flags", |s, _| s.task = Task::Print(Document::Usage))
        .short('h')
        .not_in_config(),
    Flag::switch("help", "Print every flag, key and action", |s, _| s.task = Task::Print(Document::Help))
        .not_in_config()
        .common(),
];

/// Reads numbers with units, such as `1.5s` or `1m30s`.
fn duration(text: &str) -> Result<Duration, String> {
    const UNITS: [(&str, f64); 7] =
        [("ns", 1e-9), ("us", 1e-6), ("µs", 1e-6), ("ms", 1e-3), ("s", 1.0), ("m", 60.0), ("h", 3600.0)];
    let mistake = || format!("'{text}' is no duration, such as 2s or 500ms");
    let mut rest = text;
    let mut seconds = 0.0;
    while let Some(at) = rest.find(char::is_alphabetic) {
        let (unit, factor) = UNITS.iter().find(|(unit, _)| rest[at..].starts_with(unit)).ok_or_else(mistake)?;
        seconds += factor * rest[..at].parse::<f64>().map_err(|_| mistake())?;
        rest = &rest[at + unit.len()..];
    }
    Duration::try_from_secs_f64(seconds).ok().filter(|time| rest.is_empty() && !time.is_zero()).ok_or_else(mistake)
}
