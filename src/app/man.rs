//! Shows the manual page through `man`.

use std::io::{self, IsTerminal, Write};
use std::process::Command;
use std::sync::atomic::Ordering::SeqCst;

use super::exit::{COMMAND_HAS_TERMINAL, ExitCode, Failure, install_signal_handlers};
use super::output::print_text;
use super::settings::Settings;

/// Prints `roff` as it is where there is no `man`. Under typick's own name, so it does into a file or a pipe.
pub fn show_manual(settings: &Settings, roff: &str) -> Result<ExitCode, Failure> {
    let is_shown = (settings.as_fzf || io::stdout().is_terminal()) && run_man(roff).unwrap_or(false);
    if is_shown { Ok(ExitCode::Success) } else { print_text(roff) }
}

fn run_man(roff: &str) -> io::Result<bool> {
    // Ctrl-C is the pager's.
    COMMAND_HAS_TERMINAL.store(true, SeqCst);
    install_signal_handlers();
    // Every `man` takes a path, but not every one reads stdin.
    let mut page = tempfile::Builder::new().prefix("typick-").suffix(".1").tempfile()?;
    page.write_all(roff.as_bytes())?;
    Ok(Command::new("man").arg(page.path()).status()?.success())
}
