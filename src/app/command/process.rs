//! Starts a script in the user's shell, in a process group that ends when typick does.

use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::path::PathBuf;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::Arc;
use std::sync::atomic::Ordering::SeqCst;

use rustix::fs::{Access, access};
use rustix::process::{Pid, Signal, kill_current_process_group, kill_process_group};

use super::prompt::{self, Activity, Prompt};
use crate::app::error::IoError;
use crate::app::exit::{Cleanup, Failure, exit_with, install_signal_handlers, spawn};
use crate::app::settings::Shell;

/// A command that is ready to run.
pub struct PreparedCommand {
    pub command: Box<Command>,
    /// Each removes a temporary file that the command names.
    pub files: Vec<Cleanup>,
    /// Called if the command asks on the terminal. Without it, the command gets the terminal at once.
    pub on_prompt: Option<Box<dyn Fn(Prompt) + Send>>,
    pub activity: Arc<Activity>,
}

/// Kills a command and all that it started when it is run or dropped, unless it was cancelled.
pub type ProcessGroup = Arc<Cleanup>;

impl PreparedCommand {
    pub fn new(shell: &Shell, script: &[u8]) -> Self {
        let shell = shell.for_script(script);
        let mut command = Box::new(Command::new(&shell.program));
        command.args(&shell.flags).arg(OsStr::from_bytes(script));
        Self { command, files: Vec::new(), on_prompt: None, activity: Arc::default() }
    }

    /// Starts the command without input, in a process group of its own.
    pub fn start(
        &mut self,
        stdout: impl Into<Stdio>,
        stderr: impl Into<Stdio>,
    ) -> Result<(Child, ProcessGroup), IoError> {
        // A signal that came before the handlers would end typick and leave the child running.
        install_signal_handlers();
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

/// The first program in `PATH` that has one of these names.
pub fn find_program(names: &[&str]) -> Option<PathBuf> {
    let folders = std::env::var_os("PATH")?;
    let mut files = std::env::split_paths(&folders).flat_map(|folder| names.iter().map(move |name| folder.join(name)));
    files.find(|file| file.is_file() && access(file, Access::EXEC_OK).is_ok())
}

pub fn describe_status(status: ExitStatus) -> String {
    match status.code() {
        Some(code) => format!("exit status {code}"),
        None => format!("signal {}", status.signal().unwrap_or_default()),
    }
}
