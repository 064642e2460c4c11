//! `--popup`: the picker in a floating pane of tmux or Zellij.
//!
//! The multiplexer starts a pane's command with an environment and streams of its own. So three processes take
//! part. The caller, in this file, opens the pane and stands in for the picker. The [`host`] runs in the pane, and
//! starts the picker with the caller's arguments, environment and directory. They meet in a directory that only
//! their user can enter, where a socket carries the input, the output and the exit status.

mod host;
mod launch;
mod multiplexer;
mod pane;

use std::ffi::{OsStr, OsString};
use std::fs::{self, File, Permissions};
use std::io::{self, Read, Write};
use std::net::Shutdown;
use std::os::unix::fs::PermissionsExt;
use std::os::unix::net::{UnixListener, UnixStream};
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::path::{Path, PathBuf};
use std::process::{Command, ExitStatus, Stdio};
use std::sync::mpsc;
use std::time::Duration;

use signal_hook::consts::SIGHUP;

pub use self::host::host_popup;
use self::launch::Launch;
pub use self::pane::show_label;
use crate::app::error::IoError;
use crate::app::exit::{Cleanup, ExitCode, Failure, clean_up, spawn, warn};
use crate::app::input::{Source, open};
use crate::app::output::stdout;
use crate::app::settings::{Multiplexer, PANE_VARIABLE, PopupRole, Settings};

/// The files in the shared directory.
const SOCKET: &str = "socket";
const PICKER: &str = "picker";
const BECOME: &str = "become";

/// The path of a socket holds about a hundred bytes.
const MAX_TEMP_DIR: usize = 64;

/// How long the host may take to start, where the command that opens its pane does not wait for it.
const HOST_PATIENCE: Duration = Duration::from_secs(10);

/// Runs the picker in a popup. None if none is wanted or none opens, and then no input has been read.
pub fn pick_in_popup(settings: &Settings) -> Result<Option<ExitCode>, Failure> {
    let Some(popup) = settings.popup else { return Ok(None) };
    let source = Source::from_settings(settings);
    source.check()?;
    let paths = if let Source::Paths(paths) = &source { paths.as_slice() } else { &[] };
    // Such a path, as from `<(command)`, means something else in another process.
    if paths.iter().any(|path| path.starts_with("/dev") || path.starts_with("/proc/self")) {
        return Ok(None);
    }
    let reads_stdin = paths.iter().any(|path| path.as_os_str() == "-")
        && !settings.force_tty_in
        && settings.bindings.reload_at_start().is_none();

    let failed = |error| IoError::new("cannot open the popup", error);
    let (directory, _remove) = private_directory().map_err(failed)?;
    let program = std::env::current_exe().map_err(failed)?;
    let mut words: Vec<_> = std::env::args_os().collect();
    words.insert(1.min(words.len()), argument(PopupRole::Picker, &directory));
    let mut picker = Launch {
        directory: std::env::current_dir().unwrap_or_default(),
        words,
        variables: std::env::vars_os().collect(),
    };
    // A floating pane always has a border of its own.
    let may_float = settings.multiplexer == Multiplexer::Tmux && (popup.has_native_border || !popup.has_own_border);
    let pane = may_float.then(|| pane::opener(popup)).flatten();
    let floats = pane.is_some();
    picker.variables.remove(OsStr::new(PANE_VARIABLE));
    picker.variables.extend(floats.then(|| (PANE_VARIABLE.into(), OsString::new())));
    picker.write(&directory.join(PICKER)).map_err(failed)?;

    let mut opener = pane.unwrap_or_else(|| multiplexer::opener(settings.multiplexer, popup, &settings.look));
    opener.arg(program).arg(argument(PopupRole::Host, &directory));
    let Some(ending) = run(opener, !floats, &directory.join(SOCKET), reads_stdin).map_err(failed)? else {
        return Ok(None);
    };

    // Only now, since a pager after the pipe gets no keys while the popup is open.
    let _ = io::stderr().write_all(&ending.stderr);
    stdout()?.write_all(&ending.stdout).map_err(Failure::of_output)?;
    if let Ok(command) = Launch::take(&directory.join(BECOME)) {
        return Err(replace_caller(&command));
    }
    // Closing the popup hangs up on the host, which then sends no status.
    let signal = ending.status.and_then(|status| status.signal()).unwrap_or(SIGHUP);
    match ending.status.and_then(|status| status.code()).unwrap_or(128 + signal) {
        0 => Ok(Some(ExitCode::Success)),
        code => Err(Failure::Status(code)),
    }
}

/// Leaves the command of `become` to the caller, so that it runs in the caller's pane and outlives the popup.
pub fn hand_to_caller(command: &Command, directory: &Path) -> Result<(), IoError> {
    Launch::of(command).write(&directory.join(BECOME)).map_err(|error| IoError::new("cannot leave the popup", error))
}

fn replace_caller(launch: &Launch) -> Failure {
    let program = launch.words.first().cloned().unwrap_or_default();
    let mut command = launch.command(&program);
    if let Ok(terminal) = File::options().read(true).write(true).open("/dev/tty") {
        command.stdin(terminal);
    }
    clean_up();
    IoError::new(format_args!("cannot run {}", program.display()), command.exec()).into()
}

fn argument(role: PopupRole, directory: &Path) -> OsString {
    let mut argument = OsString::from(role.prefix());
    argument.push(directory);
    argument
}

fn private_directory() -> io::Result<(PathBuf, Cleanup)> {
    let parent = Some(std::env::temp_dir()).filter(|path| path.is_absolute() && path.as_os_str().len() <= MAX_TEMP_DIR);
    let mut builder = tempfile::Builder::new();
    builder.prefix("typick-").permissions(Permissions::from_mode(0o700));
    let directory = builder.tempdir_in(parent.unwrap_or("/tmp".into()))?.keep();
    let path = directory.clone();
    Ok((directory, Cleanup::new(move || _ = fs::remove_dir_all(path))))
}

struct Ending {
    status: Option<ExitStatus>,
    stdout: Vec<u8>,
    stderr: Vec<u8>,
}

/// Opens the popup, and waits until it has closed. None if the host never ran.
///
/// An `opener` that `waits` ends when the popup closes, and any other once it is open.
fn run(mut opener: Command, waits: bool, socket: &Path, reads_stdin: bool) -> io::Result<Option<Ending>> {
    let listener = UnixListener::bind(socket)?;
    let socket = socket.to_owned();
    let closed = in_background(move || {
        let output = opener.stdin(Stdio::null()).stdout(Stdio::null()).output();
        if !waits && output.as_ref().is_ok_and(|output| output.status.success()) {
            std::thread::sleep(HOST_PATIENCE);
        }
        // A connection without a greeting ends the wait for a host that does not come.
        let _ = UnixStream::connect(socket);
        let program = opener.get_program().display();
        output.map_or_else(
            |error| IoError::new(program, error).into(),
            |output| String::from_utf8_lossy(&output.stderr).into_owned(),
        )
    })?;
    let accept = || listener.accept().map(|(stream, _)| stream);
    let mut control = accept()?;
    // The host greets once all four of its streams are connected.
    if control.read_exact(&mut [0]).is_err() {
        if let Some(reason) = closed.recv().ok().filter(|reason| !reason.is_empty()) {
            warn(&format!("no popup: {}", reason.trim_end()));
        }
        return Ok(None);
    }
    control.write_all(&[reads_stdin.into()])?;
    let (mut input, output, errors) = (accept()?, accept()?, accept()?);
    if reads_stdin {
        in_background(move || {
            let _ = open(Path::new("-")).and_then(|mut stdin| io::copy(&mut stdin, &mut input));
            input.shutdown(Shutdown::Write)
        })?;
    }
    let errors = in_background(move || read_all(errors))?;
    let stdout = read_all(output);
    let status = read_all(control).try_into().ok().map(|bytes| ExitStatus::from_raw(i32::from_ne_bytes(bytes)));
    if waits {
        let _ = closed.recv();
    }
    Ok(Some(Ending { status, stdout, stderr: errors.recv().unwrap_or_default() }))
}

fn read_all(mut stream: UnixStream) -> Vec<u8> {
    let mut bytes = Vec::new();
    // A host that dies ends the stream too, and then sends no status.
    let _ = stream.read_to_end(&mut bytes);
    bytes
}

fn in_background<T: Send + 'static>(work: impl FnOnce() -> T + Send + 'static) -> io::Result<mpsc::Receiver<T>> {
    let (sender, result) = mpsc::channel();
    spawn("popup", move || _ = sender.send(work())).map(|()| result).map_err(|error| error.source)
}
