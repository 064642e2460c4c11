//! The flags for scripts, for rules, and for the tasks other than picking.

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
    Flag::text("profile", "NAME", "Use a profile of the config file", |s, name| set_text(&mut s.profile, name))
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
    Flag::switch("bash", "Print the key bindings for bash; also --zsh and --fish", |s, _| {
        s.task = Task::Print(Document::Bash)
    })
    .not_in_config()
    .common(),
    Flag::switch("zsh", "Print the key bindings for zsh", |s, _| s.task = Task::Print(Document::Zsh)).not_in_config(),
    Flag::switch("fish", "Print the key bindings for fish", |s, _| s.task = Task::Print(Document::Fish))
        .not_in_config(),
    Flag::text("completions", "SHELL", "Print the completion of typick's own flags", |s, shell| {
        set(&mut s.task, choose(shell).map(|shell| Task::Print(Document::Completions(shell))))
    })
    .choices::<clap_complete::Shell>()
    .not_in_config(),
    Flag::switch("man", "Print the manual page", |s, _| s.task = Task::Print(Document::Man)).not_in_config(),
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
