//! Runs the picker of a shell key as a child process, and reads what it printed.

use std::ffi::{OsStr, OsString};
use std::fs::File;
use std::io::{self, Write};
use std::os::unix::ffi::OsStrExt;
use std::os::unix::process::CommandExt;
use std::process::{Command, Stdio};
use std::sync::atomic::Ordering::SeqCst;

use rustix::process::{Pid, Signal, kill_process};

use crate::app::error::IoError;
use crate::app::exit::{COMMAND_HAS_TERMINAL, Cleanup, ExitCode, Failure, spawn};
use crate::app::options::OFFER_QUERY;
use crate::app::settings::{Settings, WidgetKind};
use crate::text::legacy_text;

const MAX_QUERY_CHARS: usize = 200;
/// Tells the commands of an offered profile which entry of its `completes` chose it.
const COMPLETES_VARIABLE: &str = "TYPICK_COMPLETES";

/// Writes the picker's list to its stdin, on a thread of its own.
pub type LineWriter = Box<dyn FnOnce(&mut dyn Write) -> io::Result<()> + Send>;

#[derive(Clone)]
pub struct ChildPicker {
    words: Vec<OsString>,
    /// The query of an offered list. As an argument, it would match the picker itself among the processes.
    hidden_query: Option<String>,
    completes: Option<String>,
}

pub enum ChildOutcome {
    /// Empty if nothing was picked.
    Picked(Vec<Vec<u8>>),
    /// The user asked for plain paths, with this query.
    WantsPaths(Vec<u8>),
}

impl ChildOutcome {
    pub fn picks(self) -> Vec<Vec<u8>> {
        if let Self::Picked(picks) = self { picks } else { Vec::new() }
    }
}

pub fn nul_ended(lines: impl Iterator<Item = impl AsRef<[u8]>>) -> Vec<u8> {
    let mut bytes = Vec::new();
    for line in lines {
        bytes.extend_from_slice(line.as_ref());
        bytes.push(0);
    }
    bytes
}

pub fn query_of(text: &[u8]) -> String {
    let text = std::str::from_utf8(text).map_or_else(|_| legacy_text(text), Into::into);
    text.chars().take(MAX_QUERY_CHARS).map(|letter| if letter.is_control() { ' ' } else { letter }).collect()
}

impl ChildPicker {
    /// With the key's profile, its `source` if that is not empty, and the flags that followed `--widget`.
    pub fn new(kind: WidgetKind, source: &[u8]) -> Result<Self, String> {
        let mut own = std::env::args_os().skip(1);
        match own.next().unwrap_or_default().as_bytes() {
            b"--widget" => drop(own.next()),
            word if word.starts_with(b"--widget=") => {}
            _ => return Err("--widget must be the first flag".into()),
        }
        let picker = Self {
            words: ["typick", "--profile", kind.profile()].map(Into::into).into(),
            hidden_query: None,
            completes: None,
        };
        let picker = match (source, kind) {
            ([], WidgetKind::CtrlR) => picker.flag("--read0"),
            ([], _) => picker,
            _ => picker.flag("--source").flag(OsStr::from_bytes(source)),
        };
        Ok(own.fold(picker, Self::flag).flag("--print0").flag("--no-print-query").flag("--no-expect"))
    }

    pub fn flag(mut self, word: impl AsRef<OsStr>) -> Self {
        self.words.push(word.as_ref().to_owned());
        self
    }

    /// An empty one leaves the query that the settings give.
    pub fn query(self, text: &[u8]) -> Self {
        match text {
            [] => self,
            _ if self.hidden_query.is_some() => Self { hidden_query: Some(query_of(text)), ..self },
            _ => self.flag("--query").flag(query_of(text)),
        }
    }

    /// Has it show the list of `profile` in place of the key's own, for that `entry` of its `completes`.
    pub fn offer(self, profile: &str, entry: &str) -> Self {
        Self {
            hidden_query: Some(String::new()),
            completes: Some(entry.to_owned()),
            ..self.flag("--offer").flag(profile)
        }
    }

    /// The settings that it would have. This fails where it would, such as outside a repository.
    pub fn settings(&self) -> Result<Settings, String> {
        Settings::from_words(self.words.iter().cloned())
    }

    /// It picks from `lines`, or else from what its flags say.
    pub fn run(self, lines: Option<LineWriter>) -> Result<ChildOutcome, Failure> {
        let failed = |error| IoError::new("cannot start the picker", error);
        let stdin = match lines {
            Some(_) => Stdio::piped(),
            None => File::open("/dev/tty").map_err(|error| IoError::new("cannot open the terminal", error))?.into(),
        };
        let mut command = Command::new(std::env::current_exe().map_err(failed)?);
        command.arg0(&self.words[0]).args(&self.words[1..]).stdin(stdin).stdout(Stdio::piped());
        command.envs(self.hidden_query.filter(|query| !query.is_empty()).map(|query| (OFFER_QUERY, query)));
        command.envs(self.completes.map(|entry| (COMPLETES_VARIABLE, entry)));
        let mut child = command.spawn().map_err(failed)?;
        COMMAND_HAS_TERMINAL.store(true, SeqCst);
        let pid = Pid::from_child(&child);
        let end_child = Cleanup::new(move || _ = kill_process(pid, Signal::TERM));
        if let Some((mut stdin, lines)) = child.stdin.take().zip(lines) {
            // The picker may end before it has read them all.
            spawn("lines", move || _ = lines(&mut stdin))?;
        }
        let output = child.wait_with_output().map_err(failed)?;
        end_child.cancel();
        // What `become` printed ends in a line feed.
        let text = output.stdout.strip_suffix(b"\n").unwrap_or(&output.stdout);
        let mut picks = text.split(|&byte| byte == 0).filter(|pick| !pick.is_empty()).map(<[u8]>::to_vec);
        match output.status.code() {
            Some(code) if code == ExitCode::WantsPaths as i32 => {
                Ok(ChildOutcome::WantsPaths(picks.next().unwrap_or_default()))
            }
            Some(2) if text.is_empty() => Err(Failure::Status(2)),
            _ => Ok(ChildOutcome::Picked(picks.collect())),
        }
    }
}
