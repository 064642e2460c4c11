//! `--widget`: all that a shell key does, so that a shell's script only passes its line and takes the answer.
//!
//! The script sends a [`request`]. For Ctrl-T and `**` Tab, [`complete`] reads its [`line`], finds the [`command`] and
//! the profile for that, and [`quote`]s the picks. For Ctrl-R, [`history_search`] lists the shell's [`history`]. The picker
//! itself is a [`child`] process, so that popups, `become` and exit codes work as they do anywhere else.

mod child;
mod command;
mod complete;
mod history;
mod history_search;
mod line;
mod quote;
mod request;
#[cfg(test)]
mod tests;

use std::io::Write;

use self::child::ChildPicker;
use self::request::Request;
#[cfg(any(test, fuzzing))]
pub use self::{command::TypedCommand, history::ShellSession, history::read_history, line::word_at, quote::quote};
use crate::app::exit::{ExitCode, Failure};
use crate::app::output::stdout;
use crate::app::settings::{Settings, Widget, WidgetKind};

/// Prints the new line, as the parts before and after the cursor, or for Alt-C the directory. A NUL follows each.
pub fn run_widget(settings: &Settings, widget: Widget) -> Result<ExitCode, Failure> {
    let request = Request::from_stdin(widget.dialect)?;
    let picker = ChildPicker::new(widget.kind, &request.source)?;
    let has_source = !request.source.is_empty() || settings.command.is_some() || settings.list.is_some();
    let answer = match widget.kind {
        WidgetKind::CtrlT | WidgetKind::Completion => {
            complete::complete(settings, widget, request, picker, has_source)?
        }
        WidgetKind::CtrlR => history_search::pick_command(widget.dialect, request, picker, has_source)?,
        WidgetKind::AltC => pick_directory(picker)?,
    };
    let text: Vec<u8> = answer.iter().flat_map(|part| part.iter().copied().chain([0])).collect();
    stdout()?.write_all(&text).map_err(Failure::of_output)?;
    Ok(ExitCode::found(!answer.is_empty()))
}

fn pick_directory(picker: ChildPicker) -> Result<Vec<Vec<u8>>, Failure> {
    let picks = picker.flag("--no-multi").run(None)?.picks();
    // With ./ neither CDPATH nor a leading dash has a say.
    let located = |pick: Vec<u8>| if pick.starts_with(b"/") { pick } else { [b"./", &pick[..]].concat() };
    Ok(picks.into_iter().take(1).map(located).collect())
}
