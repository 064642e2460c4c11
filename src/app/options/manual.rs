//! The texts that typick prints about itself, made from the tables of flags and actions.

use std::fmt::Write;

use clap::{Arg, ArgAction, Command, ValueHint};

use super::flag::{Arity, Flag, Setter};
use super::flags::{self, FZF_ONLY, GROUPS};
use super::profiles::built_in_names;
use super::scripts;
use crate::app::settings::bindings::ACTIONS;
use crate::app::settings::look::Theme;
use crate::app::settings::{Document, Settings};

const ABOUT: &str = "A fuzzy finder that finds what you meant even when you mistype it";
const USAGE: &str = "typick [FLAGS] [FILE|DIR]...";
const GUIDE: &str = include_str!("../../../assets/help.txt");

impl Document {
    pub fn render(&self, settings: &Settings) -> String {
        let mut bytes = Vec::new();
        match self {
            Self::Usage => return usage(),
            // clap would read the reference's `{n}` as a line break.
            Self::Help => return format!("{}\n{}", command(false).render_long_help(), reference()),
            // Clients of fzf read this number to choose their flags.
            Self::Version if settings.as_fzf => return "0.74.5 (typick)\n".into(),
            Self::Version => return format!("typick {}\n", env!("CARGO_PKG_VERSION")),
            Self::Bash => return scripts::bash(settings.as_fzf),
            Self::Zsh => return scripts::zsh(settings.as_fzf),
            Self::Fish => return scripts::fish(settings.as_fzf),
            Self::Nushell => return scripts::nushell(settings.as_fzf),
            Self::Completions(shell) => return scripts::completions(*shell, command(true)),
            Self::Man => {
                // Writing to memory does not fail.
                let _ = clap_mangen::Man::new(command(false)).render(&mut bytes);
                bytes.extend(reference_as_roff().bytes());
            }
        }
        String::from_utf8_lossy(&bytes).into_owned()
    }
}

fn usage() -> String {
    let mut text = format!(
        "{ABOUT}.\nIt picks from stdin, from FILEs, or from a walk of DIRs. F1 shows its keys.\n\nUsage: {USAGE}\n\n"
    );
    for flag in flags::own().filter(|flag| flag.is_common) {
        let short = flag.short.map_or_else(String::new, |letter| format!("-{letter},"));
        let long = match flag.arity {
            Arity::Optional(_) => format!("{}[={}]", flag.name, flag.value_name),
            _ => format!("{} {}", flag.name, flag.value_name),
        };
        let _ = writeln!(text, "{short:3} --{long:15} {}", flag.help);
    }
    text
}

fn command(with_opposites: bool) -> Command {
    let paths = Arg::new("paths").value_name("FILE|DIR").num_args(0..).value_hint(ValueHint::AnyPath);
    let mut command = Command::new("typick")
        .about(ABOUT)
        .version(env!("CARGO_PKG_VERSION"))
        .override_usage(USAGE)
        .disable_help_flag(true)
        .disable_version_flag(true)
        .max_term_width(100)
        .arg(paths.help("Files to read (- is stdin) and directories to walk. Without any: stdin, or if that is a terminal, the current directory"));
    for (heading, flags) in GROUPS {
        command = command.args(flags.iter().map(|flag| argument(flag).help_heading(heading)));
        let opposites = flags.iter().filter(|_| with_opposites).filter_map(Flag::opposite);
        command = command.args(opposites.map(|name| Arg::new(&name).long(name).action(ArgAction::SetTrue)));
    }
    command
}

fn argument(flag: &Flag) -> Arg {
    let argument = Arg::new(flag.name).long(flag.name).short(flag.short).help(flag.help);
    let argument = match flag.arity {
        Arity::None => return argument.action(ArgAction::SetTrue),
        Arity::One => argument.num_args(1),
        Arity::Optional(_) => argument.num_args(0..=1).require_equals(true),
        Arity::Many => argument.num_args(1..),
    };
    let hint = if matches!(flag.setter, Setter::Path(_)) { ValueHint::AnyPath } else { ValueHint::Other };
    match flag.choices {
        Some(choices) => argument.value_name(flag.value_name).value_parser(choices()),
        None => argument.value_name(flag.value_name).value_hint(hint),
    }
}

/// What the flags do not say: sections whose lines are indented below a heading.
fn reference() -> String {
    let mut text = format!("{GUIDE}\nActions, and their default keys:\n");
    for entry in ACTIONS {
        let name = entry
            .argument
            .map_or_else(|| entry.names[0].to_owned(), |argument| format!("{}({argument})", entry.names[0]));
        let keys = if entry.keys.is_empty() { String::new() } else { format!(" [{}]", entry.keys.join(" ")) };
        let _ = writeln!(text, "  {name:27} {}{keys}", entry.help);
    }
    let ignored = FZF_ONLY.iter().map(|flag| format!("--{}", flag.name));
    text + &word_list("Built-in profiles", built_in_names().map(str::to_owned))
        + &word_list("Names for --color", Theme::names().map(str::to_owned))
        + &word_list("Flags of fzf that have no effect", ignored)
}

fn word_list(heading: &str, words: impl Iterator<Item = String>) -> String {
    let words: Vec<String> = words.collect();
    words.chunks(5).fold(format!("\n{heading}:\n"), |text, row| format!("{text}  {}\n", row.join(" ")))
}

fn reference_as_roff() -> String {
    let line = |line: &str| match line.strip_suffix(':').filter(|_| !line.starts_with(' ')) {
        Some(heading) => format!(".fi\n.SH \"{}\"\n.nf\n", heading.to_uppercase()),
        None => format!(
            "\\&{}\n",
            line.strip_prefix("  ").unwrap_or(line).replace('\\', "\\e").replace('-', "\\-").replace('\'', "\\(aq")
        ),
    };
    reference().lines().map(line).collect()
}
