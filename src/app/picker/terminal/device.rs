//! What the system tells of the terminal: its size, its kind, and whether it has input.

use std::os::fd::RawFd;
use std::time::Duration;

use ratatui::layout::Size;

use crate::app::command::tty::Tty;

/// A terminal that does not know its size gets the classic one.
pub fn size(tty: &Tty) -> Size {
    let size = rustix::termios::tcgetwinsize(&tty.file).ok().filter(|size| size.ws_col > 0 && size.ws_row > 0);
    size.map_or(Size::new(80, 24), |size| Size::new(size.ws_col, size.ws_row))
}

/// Whether the terminal wraps its rows anew when it gets narrower. No escape sequence asks this.
/// A wrong yes would erase the user's rows, so an unknown terminal gets a no.
pub fn is_known_to_rewrap() -> bool {
    const TERMS: [&str; 8] =
        ["tmux", "screen", "xterm-kitty", "xterm-ghostty", "alacritty", "foot", "wezterm", "rxvt-unicode"];
    const VARIABLES: [&str; 7] =
        ["TMUX", "ZELLIJ", "TERM_PROGRAM", "VTE_VERSION", "KONSOLE_VERSION", "WT_SESSION", "ALACRITTY_WINDOW_ID"];
    let is_set = |name| std::env::var_os(name).is_some();
    std::env::var("TERM").is_ok_and(|term| TERMS.iter().any(|name| term.starts_with(name)))
        // xterm does not, and inherits the variables of the terminal that started it.
        || VARIABLES.into_iter().any(is_set) && !is_set("XTERM_VERSION")
}

/// Waits until one of `descriptors` can be read, or has hung up, and tells which.
pub fn is_readable(descriptors: &[RawFd], timeout: Option<Duration>) -> Vec<bool> {
    // This poll uses select on macOS, whose own cannot watch /dev/tty.
    use filedescriptor::{POLLIN, poll, pollfd};
    let mut polled: Vec<_> = descriptors.iter().map(|&fd| pollfd { fd, events: POLLIN, revents: 0 }).collect();
    // Rounded up, since a wait that ends early would be tried again and again.
    let timeout = timeout.map(|timeout| Duration::from_millis(timeout.as_micros().div_ceil(1000) as u64));
    let was_interrupted = poll(&mut polled, timeout).is_err();
    polled.iter().map(|polled| !was_interrupted && polled.revents != 0).collect()
}
