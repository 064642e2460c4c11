//! Works out which command the words before the cursor run, and whether a profile completes it.
//!
//! `A=1 sudo -u me git -C lib switch` is `git switch`, in the directory `lib`.

use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;
use std::path::PathBuf;

use super::line::{Definitions, is_name, last_command};
use crate::app::settings::Dialect;

/// What is known of a program's options. Each list has spaces between its items.
struct Syntax {
    names: &'static str,
    /// It runs the command that follows its options and so many operands.
    runs_after: Option<usize>,
    /// Options whose value is the directory to work in.
    directory: &'static str,
    /// Other options that take a value.
    valued: &'static str,
}

const fn wrapper(names: &'static str, directory: &'static str, valued: &'static str) -> Syntax {
    Syntax { names, runs_after: Some(0), directory, valued }
}

const fn program(names: &'static str, directory: &'static str, valued: &'static str) -> Syntax {
    Syntax { names, runs_after: None, directory, valued }
}

const SYNTAXES: &[Syntax] = &[
    wrapper("! { if then elif else while until do and or not begin", "", ""),
    wrapper("builtin command nocorrect noglob nohup setsid", "", ""),
    wrapper("exec", "", "-a"),
    wrapper("time", "", "-f -o --format --output"),
    wrapper(
        "sudo",
        "-D --chdir",
        "-C -g -h -p -R -r -T -t -U -u --close-from --group --host --prompt --chroot --role --command-timeout --type \
        --other-user --user",
    ),
    wrapper("doas", "", "-a -C -u"),
    wrapper("env", "-C --chdir", "-a -P -S -u --argv0 --split-string --unset"),
    wrapper("nice watch", "", "-n --adjustment --interval"),
    wrapper("xargs", "", "-a -d -E -I -L -n -P -s"),
    Syntax { runs_after: Some(1), ..wrapper("timeout", "", "-k -s --kill-after --signal") },
    program("git", "-C", "-c --git-dir --work-tree --namespace --config-env"),
    program("make gmake", "-C --directory", "-f -I -o -W --file --makefile --include-dir"),
    program("ssh", "", "-B -b -c -D -E -e -F -I -i -J -L -l -m -O -o -p -Q -R -S -W -w"),
    program("man", "", "-C -l -M --local-file"),
];

/// Programs whose options stand before their subcommand. After it the same letters mean other things.
const WITH_SUBCOMMANDS: &str = "git";

fn has(list: &str, word: &[u8]) -> bool {
    list.split_ascii_whitespace().any(|item| item.as_bytes() == word)
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct TypedCommand {
    /// Empty while the cursor is where the program belongs.
    pub program: Vec<u8>,
    /// Without the options that are known to take a value.
    pub arguments: Vec<Vec<u8>>,
    /// Where it will run, from the current directory.
    pub directory: PathBuf,
    /// What the word at the cursor is, if it is the value of an option.
    pub awaits: Option<OptionValue>,
    has_known_options: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OptionValue {
    Directory,
    Other,
}

impl Syntax {
    /// If `word` has an option that takes a value: its kind, and the value if that is in the word too.
    fn option<'w>(&self, word: &'w [u8]) -> Option<(OptionValue, Option<&'w [u8]>)> {
        let kind = |name: &[u8]| {
            let lists = [(self.directory, OptionValue::Directory), (self.valued, OptionValue::Other)];
            lists.into_iter().find(|(list, _)| has(list, name)).map(|(_, kind)| kind)
        };
        if word.starts_with(b"--") {
            let mut halves = word.splitn(2, |&byte| byte == b'=');
            return Some((kind(halves.next()?)?, halves.next()));
        }
        let letters = word.strip_prefix(b"-")?;
        let (at, kind) = letters.iter().enumerate().find_map(|(at, letter)| Some((at, kind(&[b'-', *letter])?)))?;
        Some((kind, Some(&letters[at + 1..]).filter(|value| !value.is_empty())))
    }
}

impl TypedCommand {
    pub fn of(dialect: Dialect, mut words: Vec<Vec<u8>>, aliases: &Definitions, variables: &Definitions) -> Self {
        let mut command = Self::default();
        let mut expanded = Vec::new();
        // The next word is at the end.
        words.reverse();
        while let Some(word) = words.pop() {
            if word.iter().position(|&byte| byte == b'=').is_some_and(|at| is_name(&word[..at])) {
                continue;
            }
            if let Some(text) = aliases.get(&word).filter(|_| !expanded.contains(&word)) {
                words.extend(last_command(dialect, text, variables).into_iter().rev());
                expanded.push(word);
                continue;
            }
            // Nushell marks an external program with a caret.
            let name = word.rsplit(|byte| b"/^".contains(byte)).next().unwrap_or_default();
            let syntax = SYNTAXES.iter().find(|syntax| has(syntax.names, name));
            let mut operands = 0;
            let mut arguments: Vec<Vec<u8>> = Vec::new();
            while let Some(word) = words.pop() {
                let has_options = !(operands > 0 && has(WITH_SUBCOMMANDS, name) || has_end_of_options(&arguments));
                if let Some((kind, value)) = syntax.filter(|_| has_options).and_then(|syntax| syntax.option(&word)) {
                    match value.map(<[u8]>::to_vec).or_else(|| words.pop()) {
                        None => command.awaits = Some(kind),
                        Some(value) if kind == OptionValue::Directory => {
                            command.directory.push(OsStr::from_bytes(&value))
                        }
                        Some(_) => {}
                    }
                } else if word.starts_with(b"-") {
                    arguments.push(word);
                } else if syntax.is_some_and(|syntax| syntax.runs_after == Some(operands)) {
                    words.push(word);
                    break;
                } else {
                    operands += 1;
                    arguments.push(word);
                }
            }
            if syntax.is_none_or(|syntax| syntax.runs_after.is_none()) {
                return Self { program: name.to_vec(), arguments, has_known_options: syntax.is_some(), ..command };
            }
        }
        command
    }

    pub fn named(program: &str) -> Self {
        Self { program: program.into(), ..Self::default() }
    }

    pub fn with(&self, argument: &[u8]) -> Self {
        Self { arguments: [&self.arguments[..], &[argument.to_vec()]].concat(), ..self.clone() }
    }

    /// Whether it has a `--`, after which a leading dash is text.
    pub fn has_end_of_options(&self) -> bool {
        has_end_of_options(&self.arguments)
    }

    /// How many words `pattern` has, if they are this command's program, its first operands, and any of its options.
    pub fn matches(&self, pattern: &str) -> Option<usize> {
        let words: Vec<&[u8]> = pattern.split_whitespace().map(str::as_bytes).collect();
        let (program, rest) = words.split_first()?;
        let mut operands = rest.iter().filter(|word| !word.starts_with(b"-")).peekable();
        let mut may_be_value = false;
        for argument in &self.arguments {
            let is_option = argument.starts_with(b"-");
            if !is_option && operands.next_if(|word| **word == argument).is_none() && !may_be_value {
                break;
            }
            may_be_value = is_option && !self.has_known_options && !argument.contains(&b'=');
        }
        let mut options = rest.iter().filter(|word| word.starts_with(b"-"));
        let has_options = options.all(|option| self.arguments.iter().any(|argument| argument == option));
        (*program == self.program && operands.peek().is_none() && has_options).then_some(words.len())
    }
}

fn has_end_of_options(arguments: &[Vec<u8>]) -> bool {
    arguments.iter().any(|argument| argument == b"--")
}
