//! The program that writes to typick's stdin may ask for a password on the same terminal.
//!
//! In `sudo ls | typick`, both would read the keys. The producer is no child of typick, so its prompt is
//! recognised by signs: it has switched the echo off, or is reading the terminal. The picker then waits.

use std::io;
use std::os::fd::{AsFd, AsRawFd};
use std::time::{Duration, Instant};

use nix::poll::{PollFd, PollFlags, PollTimeout, poll};
use rustix::fs::{FileType, fstat};
use rustix::termios::{LocalModes, Termios};

use super::device::is_readable;
use crate::app::command::tty::{Tty, hides_line, picker_modes, same_modes};

const POLL: Duration = Duration::from_millis(10);
/// A prompt pauses between switching the echo off and reading, and between its reads.
const QUIET: Duration = Duration::from_millis(150);

fn stdin_events() -> PollFlags {
    let stdin = io::stdin();
    let mut polled = [PollFd::new(stdin.as_fd(), PollFlags::POLLIN)];
    let _ = poll(&mut polled, PollTimeout::ZERO);
    polled[0].revents().unwrap_or(PollFlags::empty())
}

pub fn exists() -> bool {
    let kind = fstat(io::stdin()).map(|stat| FileType::from_raw_mode(stat.st_mode));
    matches!(kind, Ok(FileType::Fifo | FileType::Socket))
}

fn is_running() -> bool {
    exists() && !stdin_events().contains(PollFlags::POLLHUP)
}

/// Waits for a prompt that was there before the picker.
pub fn wait_at_start(tty: &Tty) {
    let is_hidden = || tty.modes().is_ok_and(|modes| hides_line(&modes));
    if is_running() && (is_hidden() || tty.has_other_reader()) {
        // Some terminals never echo, so lines that wait to be read count for more.
        wait_while(tty, || is_hidden() && !stdin_events().contains(PollFlags::POLLIN));
    }
}

/// Whether it has taken the terminal from the picker, which found it in `saved_modes`.
pub fn is_asking(tty: &Tty, saved_modes: &Termios) -> bool {
    let has_hidden = |modes: Termios| {
        !same_modes(&modes, &picker_modes(saved_modes)) && !modes.local_modes.contains(LocalModes::ECHO)
    };
    is_running() && (tty.modes().is_ok_and(has_hidden) || tty.has_other_reader())
}

/// Waits until it has its answer, and puts `saved_modes` back.
pub fn wait_for_answer(tty: &Tty, saved_modes: &Termios) {
    // `stty -echo` changes nothing in the picker's modes, and neither will its undoing.
    let will_restore = tty.modes().is_ok_and(|modes| !same_modes(&modes, &picker_modes(saved_modes)));
    tty.hide_line_if_raw(saved_modes);
    let Ok(asking) = tty.modes() else { return };
    let is_hidden = will_restore && !asking.local_modes.contains(LocalModes::ECHO);
    wait_while(tty, || is_hidden && tty.modes().is_ok_and(|modes| same_modes(&modes, &asking)));
    let _ = tty.set_modes(saved_modes);
}

/// Waits while it reads the terminal, or `seems_to_ask` and leaves nothing that was typed unread.
fn wait_while(tty: &Tty, seems_to_ask: impl Fn() -> bool) {
    let mut last_sign = Instant::now();
    while is_running() && last_sign.elapsed() < QUIET {
        let has_unread = is_readable(&[tty.file.as_raw_fd()], Some(Duration::ZERO))[0];
        if tty.has_other_reader() || seems_to_ask() && !has_unread {
            last_sign = Instant::now();
        }
        std::thread::sleep(POLL);
    }
}
