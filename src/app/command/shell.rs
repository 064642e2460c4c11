//! The shell that runs commands, and the process groups that they run in.

use std::ffi::{OsStr, OsString};
use std::os::unix::ffi::OsStrExt;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::path::Path;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::Arc;
use std::sync::atomic::Ordering::SeqCst;

use rustix::process::{Pid, Signal, kill_current_process_group, kill_process_group};

use super::prompt::{self, Activity, Prompt};
use crate::app::error::IoError;
use crate::app::exit::{Cleanup, Failure, exit_with, spawn};

#[derive(Clone, Debug)]
pub struct Shell {
    program: OsString,
    flags: Vec<String>,
}

impl Default for Shell {
    fn default() -> Self {
        let program = std::env::var_os("SHELL").filter(|shell| !shell.is_empty()).unwrap_or_else(|| "sh".into());
        Self { program, flags: vec!["-c".into()] }
    }
}

impl Shell {
    /// A program and its flags, such as `bash -c`.
    pub fn parse(words: &str) -> Result<Self, String> {
        let words = shlex::split(words).ok_or("a quote is not closed")?;
        Ok(words
            .split_first()
            .map_or_else(Self::default, |(program, flags)| Self { program: program.into(), flags: flags.to_vec() }))
    }

    /// Appends `text` as one word that this shell takes literally.
    pub fn quote(&self, text: &[u8], out: &mut Vec<u8>) {
        let is_fish = Path::new(&self.program).file_name().is_some_and(|name| name.as_bytes().starts_with(b"fish"));
        out.push(b'\'');
        for &byte in text {
            match byte {
                b'\'' | b'\\' if is_fish => out.extend([b'\\', byte]),
                b'\'' => out.extend(br"'\''"),
                _ => out.push(byte),
            }
        }
        out.push(b'\'');
    }

    pub fn prepare(&self, script: &[u8]) -> PreparedCommand {
        let mut command = Box::new(Command::new(&self.program));
        command.args(&self.flags).arg(OsStr::from_bytes(script));
        PreparedCommand { command, files: Vec::new(), on_prompt: None, activity: Arc::default() }
    }
}

/// A command that is ready to run.
pub struct PreparedCommand {
    pub command: Box<Command>,
    /// Each removes a temporary file that the command names.
    pub files: Vec<Cleanup>,
    /// Called if the command asks on the terminal. Without it, the command gets the terminal at once.
    pub on_prompt: Option<Box<dyn Fn(Prompt) + Send>>,
    pub activity: Arc<Activity>,
}

/// Kills a command with all that it started, unless it is cancelled.
pub type ProcessGroup = Arc<Cleanup>;

impl PreparedCommand {
    /// Starts the command without input, in a process group of its own.
    pub fn start(
        &mut self,
        stdout: impl Into<Stdio>,
        stderr: impl Into<Stdio>,
    ) -> Result<(Child, ProcessGroup), IoError> {
        // Signals are watched from the first cleanup on, which must be before there is a child to lose.
        drop(Cleanup::new(|| ()));
        let started = self.command.stdin(Stdio::null()).stdout(stdout).stderr(stderr).process_group(0).spawn();
        // The command keeps its ends of the pipes, and a reader would wait for them to close.
        self.command.stdout(Stdio::null()).stderr(Stdio::null());
        let child = started.map_err(|error| self.spawn_error(error))?;
        let group = Pid::from_child(&child);
        let kill = Arc::new(Cleanup::new(move || _ = kill_process_group(group, Signal::KILL)));
        let on_prompt = self.on_prompt.take().unwrap_or_else(|| Box::new(|prompt| prompt.allow("")));
        let activity = self.activity.clone();
        spawn("prompts", move || prompt::watch(group, &activity, on_prompt))?;
        Ok((child, kill))
    }

    /// If Ctrl-C or Ctrl-\ ended the command while it had the terminal, the whole job gets that signal.
    pub fn pass_on_interrupt(&self, status: ExitStatus) {
        let signal = [Signal::INT, Signal::QUIT].into_iter().find(|signal| status.signal() == Some(signal.as_raw()));
        if let Some(signal) = signal.filter(|_| self.activity.is_in_foreground.load(SeqCst)) {
            let _ = kill_current_process_group(signal);
            exit_with(Err(Failure::Signal(signal.as_raw())));
        }
    }

    pub fn spawn_error(&self, error: std::io::Error) -> IoError {
        IoError::new(format_args!("cannot run {}", self.command.get_program().display()), error)
    }
}

pub fn describe_status(status: ExitStatus) -> String {
    match status.code() {
        Some(code) => format!("exit status {code}"),
        None => format!("signal {}", status.signal().unwrap_or_default()),
    }
}
