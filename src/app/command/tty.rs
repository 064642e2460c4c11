//! The terminal device, which the picker shares with commands and with the rest of its pipeline.

use std::ffi::OsStr;
use std::fs::File;
use std::io::{self, IsTerminal, Read, Write};
use std::os::fd::AsFd;
use std::os::unix::ffi::OsStrExt;
use std::path::Path;
use std::time::Duration;

use nix::sys::signal::{SigSet, SigmaskHow, Signal::SIGTTOU};
use rustix::fs::{Mode, OFlags};
use rustix::process::{Pid, Signal, getpgrp};
use rustix::termios::{self, LocalModes, OptionalActions, Termios};

use crate::app::exit::suspend;

pub struct Tty {
    pub file: File,
    /// The same terminal, opened so that reading never waits.
    non_blocking: Option<File>,
}

impl Tty {
    /// Opens `path`, or else the terminal of a standard stream by its real name, or else /dev/tty.
    pub fn find(path: Option<&Path>) -> io::Result<Self> {
        let by_name = |stream: &dyn AsFd| {
            let name = termios::ttyname(stream, Vec::new()).ok()?;
            Self::open(OsStr::from_bytes(name.as_bytes()).as_ref()).ok()
        };
        let streams: [&dyn AsFd; 3] = [&io::stderr(), &io::stdout(), &io::stdin()];
        Self::open(path.unwrap_or("/dev/tty".as_ref()))
            .or_else(|error| streams.into_iter().find_map(by_name).ok_or(error))
            .or_else(|_| Self::controlling())
            .or_else(|error| {
                // After `su`, the device may be another user's to open.
                let file = io::stderr().as_fd().try_clone_to_owned().ok().filter(IsTerminal::is_terminal);
                file.map(|file| Self { file: file.into(), non_blocking: None }).ok_or(error)
            })
    }

    pub fn controlling() -> io::Result<Self> {
        Self::open("/dev/tty".as_ref())
    }

    fn open(path: &Path) -> io::Result<Self> {
        let file = open_device(path, OFlags::empty())?;
        termios::tcgetattr(&file)?;
        Ok(Self { file, non_blocking: open_device(path, OFlags::NONBLOCK).ok() })
    }

    /// Fails with `WouldBlock` if another program has taken what there was.
    pub fn read(&self, buffer: &mut [u8]) -> io::Result<usize> {
        self.non_blocking.as_ref().unwrap_or(&self.file).read(buffer)
    }

    pub fn write(&self, bytes: impl AsRef<[u8]>) -> io::Result<()> {
        (&self.file).write_all(bytes.as_ref())
    }

    pub fn modes(&self) -> rustix::io::Result<Termios> {
        termios::tcgetattr(&self.file)
    }

    pub fn set_modes(&self, modes: &Termios) -> rustix::io::Result<()> {
        without_stopping(|| termios::tcsetattr(&self.file, OptionalActions::Now, modes))
    }

    /// A program that saved the picker's modes and switched the echo off meant to read a hidden line.
    /// Gives it the modes for that, which are `usual` without the echo.
    pub fn hide_line_if_raw(&self, usual: &Termios) {
        let mut as_saved = picker_modes(usual);
        let Ok(modes) = self.modes() else { return };
        as_saved.local_modes &= modes.local_modes | !(LocalModes::ECHONL | LocalModes::ECHOK | LocalModes::ECHOE);
        if same_modes(&modes, &as_saved) {
            let mut hidden = usual.clone();
            hidden.local_modes -= LocalModes::ECHO;
            let _ = self.set_modes(&hidden);
        }
    }

    /// Whether another program is waiting in a read. Only Linux tells: it then refuses even an empty one.
    pub fn has_other_reader(&self) -> bool {
        let is_refused =
            |mut file: &File| file.read(&mut []).is_err_and(|error| error.kind() == io::ErrorKind::WouldBlock);
        cfg!(target_os = "linux")
            && !self.is_in_background()
            && self.non_blocking.as_ref().is_some_and(is_refused)
            // Some systems that imitate Linux refuse it on any terminal.
            && open_device("/dev/ptmx".as_ref(), OFlags::NONBLOCK).is_ok_and(|unused| !is_refused(&unused))
    }

    pub fn is_in_background(&self) -> bool {
        termios::tcgetpgrp(&self.file).is_ok_and(|group| group != getpgrp())
    }

    /// Stops a background job until `fg`. Returns false if no shell can do that.
    pub fn wait_for_foreground(&self) -> bool {
        while self.is_in_background() {
            // `kill %1` continues a stopped job so that it can end, which another thread needs a moment for.
            std::thread::sleep(Duration::from_millis(100));
            if self.is_in_background() && !suspend(Signal::TTOU) {
                return false;
            }
        }
        true
    }

    /// Makes `to` the foreground process group, if `from` is.
    pub fn pass_foreground(&self, from: Pid, to: Pid) -> bool {
        termios::tcgetpgrp(&self.file) == Ok(from) && without_stopping(|| termios::tcsetpgrp(&self.file, to)).is_ok()
    }
}

fn open_device(path: &Path, flags: OFlags) -> io::Result<File> {
    Ok(rustix::fs::open(path, OFlags::RDWR | OFlags::NOCTTY | OFlags::CLOEXEC | flags, Mode::empty())?.into())
}

/// The system stops a background job that changes the terminal, unless SIGTTOU is blocked.
fn without_stopping<T>(change: impl FnOnce() -> T) -> T {
    let before = SigSet::from_iter([SIGTTOU]).thread_swap_mask(SigmaskHow::SIG_BLOCK);
    let result = change();
    let _ = before.and_then(|mask| mask.thread_set_mask());
    result
}

pub fn picker_modes(usual: &Termios) -> Termios {
    let mut modes = usual.clone();
    modes.make_raw();
    // On Linux this does nothing in raw mode. Password prompts switch it off, which gives them away.
    modes.local_modes.set(LocalModes::ECHONL, cfg!(target_os = "linux"));
    modes
}

pub fn same_modes(one: &Termios, other: &Termios) -> bool {
    // BSD systems set `pendin` by themselves.
    let flags = |modes: &Termios| (modes.input_modes, modes.output_modes, modes.local_modes - LocalModes::PENDIN);
    flags(one) == flags(other)
}

/// Whether these are the modes of a password prompt.
pub fn hides_line(modes: &Termios) -> bool {
    modes.local_modes & (LocalModes::ICANON | LocalModes::ECHO) == LocalModes::ICANON
}
