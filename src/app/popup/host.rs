//! The process that the multiplexer starts in the popup.

use std::ffi::OsStr;
use std::io::{self, Read, Write};
use std::net::Shutdown;
use std::os::fd::OwnedFd;
use std::os::unix::net::UnixStream;
use std::os::unix::process::ExitStatusExt;
use std::path::Path;
use std::sync::atomic::Ordering::SeqCst;

use rustix::process::{Pid, Signal, kill_process};

use super::launch::Launch;
use super::{PICKER, SOCKET, in_background, pane};
use crate::app::error::IoError;
use crate::app::exit::{COMMAND_HAS_TERMINAL, ExitCode, Failure, install_signal_handlers};
use crate::app::settings::PANE_VARIABLE;

/// Runs the picker for the caller that waits in `directory`.
pub fn host_popup(directory: &Path) -> Result<ExitCode, Failure> {
    // Ctrl-C during `execute` reaches this process too.
    COMMAND_HAS_TERMINAL.store(true, SeqCst);
    install_signal_handlers();
    run(directory).map(|()| ExitCode::Success).map_err(|error| IoError::new("cannot reach the caller", error).into())
}

fn run(directory: &Path) -> io::Result<()> {
    let mut launch = Launch::take(&directory.join(PICKER))?;
    if let (Some(value), Ok(pane)) = (launch.variables.get_mut(OsStr::new(PANE_VARIABLE)), std::env::var("TMUX_PANE")) {
        pane::set_option(&pane, "remain-on-exit", "off");
        *value = pane.into();
    }
    let mut picker = launch.command(std::env::current_exe()?.as_os_str());
    let connect = || UnixStream::connect(directory.join(SOCKET));
    let (mut control, input, output, mut errors) = (connect()?, connect()?, connect()?, connect()?);
    let mut reads_stdin = [0];
    control.write_all(&[0])?;
    control.read_exact(&mut reads_stdin)?;
    if reads_stdin == [1] {
        picker.stdin(OwnedFd::from(input));
    }
    picker.stdout(OwnedFd::from(output.try_clone()?)).stderr(OwnedFd::from(errors.try_clone()?));
    let status = match picker.spawn() {
        Ok(mut child) => {
            let (pid, mut caller) = (Pid::from_child(&child), control.try_clone()?);
            // The caller says no more, so this returns when it has gone.
            in_background(move || {
                let _ = caller.read_to_end(&mut Vec::new());
                kill_process(pid, Signal::TERM)
            })?;
            child.wait()?.into_raw()
        }
        Err(error) => {
            writeln!(errors, "typick: {}", IoError::new("cannot start the picker in the popup", error))?;
            2 << 8
        }
    };
    // A command in the background may still hold these open.
    for stream in [output, errors] {
        let _ = stream.shutdown(Shutdown::Write);
    }
    control.write_all(&status.to_ne_bytes())
}
