//! Ends the program, and undoes what it must not leave behind.
//!
//! A normal end, an error, a panic and a signal all go through [`exit_with`]. Code that changes something outside
//! the process, such as the terminal's modes or a temporary file, holds a [`Cleanup`] for as long as it lasts.

mod signals;

use std::io::{self, Write};
use std::sync::{Arc, Mutex, OnceLock};
use std::thread::{self, ThreadId};

use signal_hook::consts::SIGPIPE;

pub use self::signals::{COMMAND_HAS_TERMINAL, SIGNALS_ABORT, before_stop, install_signal_handlers, suspend};
use crate::app::error::{IoError, cause};
use crate::app::text::safe::one_line;
use crate::mutex::lock;

/// How a run without an error ends. The numbers are fzf's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ExitCode {
    Success = 0,
    NoMatch = 1,
    /// Tells `--widget` to list plain paths. No other caller sees it.
    WantsPaths = 3,
    /// The shell of `become` could not be run, or was not found.
    CannotRun = 126,
    NotFound = 127,
    Aborted = 130,
}

impl ExitCode {
    pub fn found(found: bool) -> Self {
        if found { Self::Success } else { Self::NoMatch }
    }
}

#[derive(Debug)]
pub enum Failure {
    /// Printed on stderr, with exit 2.
    Message(String),
    /// The program dies by this signal, without a message.
    Signal(i32),
    /// The exit code of a process that has given its own reason.
    Status(i32),
}

impl Failure {
    pub fn of_output(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::Signal(SIGPIPE),
            _ => Self::Message(format!("cannot write the output: {}", cause(&error))),
        }
    }
}

impl From<IoError> for Failure {
    fn from(error: IoError) -> Self {
        Self::Message(error.into())
    }
}

impl From<String> for Failure {
    fn from(message: String) -> Self {
        Self::Message(message)
    }
}

/// Prints one line on stderr.
pub fn warn(message: &str) {
    // With stderr gone there is nobody to tell.
    let _ = writeln!(io::stderr(), "typick: {}", one_line(message));
}

type Undo = Mutex<Option<Box<dyn FnOnce() + Send>>>;

static PENDING: Mutex<Vec<Arc<Undo>>> = Mutex::new(Vec::new());

/// Something to undo, at most once: when this is dropped, or else when the program ends in any way.
pub struct Cleanup(Arc<Undo>);

impl Cleanup {
    pub fn new(undo: impl FnOnce() + Send + 'static) -> Self {
        install_signal_handlers();
        let undo: Arc<Undo> = Arc::new(Mutex::new(Some(Box::new(undo))));
        lock(&PENDING).push(undo.clone());
        Self(undo)
    }

    pub fn run(&self) {
        run(&self.0);
    }

    pub fn cancel(&self) {
        lock(&self.0).take();
    }
}

impl Drop for Cleanup {
    fn drop(&mut self) {
        self.run();
        lock(&PENDING).retain(|other| !Arc::ptr_eq(other, &self.0));
    }
}

fn run(undo: &Undo) {
    // The lock is held throughout, so that no other thread exits half way.
    let mut undo = lock(undo);
    if let Some(undo) = undo.take() {
        undo();
    }
}

/// Runs every pending [`Cleanup`], the latest first.
pub fn clean_up() {
    let pending = lock(&PENDING).clone();
    pending.iter().rev().for_each(|undo| run(undo));
}

/// Starts a thread that ends with the program, if not before.
pub fn spawn(name: &str, work: impl FnOnce() + Send + 'static) -> Result<(), IoError> {
    let started = thread::Builder::new().name(name.to_owned()).spawn(work);
    started.map(drop).map_err(|error| IoError::new("cannot start a thread", error))
}

/// Makes a panic on any thread end the program like any other failure, with the terminal restored.
pub fn install_panic_hook() {
    std::panic::set_hook(Box::new(|panic| {
        let place = panic.location().map_or_else(String::new, |place| format!(" at {place}"));
        exit_with(Err(format!("internal error{place}: {}", panic.payload_as_str().unwrap_or("no message")).into()));
    }));
}

/// Cleans up and ends the program. Any thread may call it.
pub fn exit_with(result: Result<ExitCode, Failure>) -> ! {
    // Cleaning up can make other threads fail. They wait here, so that the first reason is the one reported.
    static FIRST: OnceLock<ThreadId> = OnceLock::new();
    let this = thread::current().id();
    while *FIRST.get_or_init(|| this) != this {
        thread::park();
    }
    clean_up();
    std::process::exit(match result {
        Ok(code) => code as i32,
        Err(Failure::Status(code)) => code,
        Err(Failure::Signal(signal)) => signals::die_by(signal),
        Err(Failure::Message(message)) => {
            warn(&message);
            2
        }
    })
}
