//! Ends the picker: restores the terminal, prints the selection, and then saves the history.
//!
//! Printing comes before saving, so that a failure to save cannot lose what was picked.

use std::os::unix::process::CommandExt;

use super::effects::attach;
use super::{Runtime, history_file};
use crate::app::command::Invocation;
use crate::app::exit::{ExitCode, Failure, clean_up, exit_with, warn};
use crate::app::output::{print_lines, print_numbered_lines};
use crate::app::picker::state::{Accepted, PickerOutcome};
use crate::app::picker::terminal::Terminal;
use crate::app::picker::view;
use crate::app::popup::hand_to_caller;
use crate::store::Snapshot;

impl Runtime<'_> {
    pub(super) fn finish(mut self, outcome: PickerOutcome) -> Result<ExitCode, Failure> {
        if let Some(terminal) = self.terminal.as_mut().filter(|_| self.settings.no_clear) {
            terminal.show(view::draw(&self.picker, &self.palette))?;
            terminal.keep_frame();
        }
        self.terminal.iter_mut().for_each(Terminal::restore);
        let query = self.picker.editor.text();
        let ending = match &outcome {
            PickerOutcome::Aborted => Ok(ExitCode::Aborted),
            PickerOutcome::Accepted(accepted) => self.print(accepted),
            PickerOutcome::QueryOnly => {
                print_lines(self.settings, &[query], (&Snapshot::default(), &self.picker.locations), &[], None)
                    .map(|()| ExitCode::Success)
            }
            PickerOutcome::WantsPaths => {
                return print_lines(self.settings, &[query], (&Snapshot::default(), &self.picker.locations), &[], None)
                    .map(|()| ExitCode::WantsPaths);
            }
            PickerOutcome::Become(_) => Ok(ExitCode::Success),
        };
        // The selection is out by now, so nothing that fails here can lose it.
        if let Some(file) = self.settings.history.as_ref().filter(|_| !matches!(outcome, PickerOutcome::Aborted)) {
            history_file::append(file, query, self.settings.history_size).unwrap_or_else(|message| warn(&message));
        }
        if let PickerOutcome::Become(invocation) = &outcome {
            return self.become_command(invocation);
        }
        // Input that failed is why nothing matched, but takes nothing from a line that was picked.
        match (self.picker.loaded.report(!matches!(ending, Ok(ExitCode::NoMatch))), ending?) {
            (Err(failure), ExitCode::NoMatch) => Err(failure),
            (Err(Failure::Message(message)), ending) => {
                warn(&message);
                Ok(ending)
            }
            (_, ending) => Ok(ending),
        }
    }

    fn print(&self, accepted: &Accepted) -> Result<ExitCode, Failure> {
        let Accepted { key, prints, lines, indices, with_rules } = accepted;
        let settings = self.settings;
        let query = settings.print_query.then_some(self.picker.editor.text());
        let key = (!settings.expect.is_empty()).then_some(key.as_str());
        let preamble: Vec<&str> = query.into_iter().chain(key).chain(prints.iter().map(String::as_str)).collect();
        let first_number = self.picker.options.fields.first_number;
        print_numbered_lines(
            settings,
            &preamble,
            (lines, &self.picker.locations),
            indices,
            |index| first_number + lines.number_of(index),
            settings.rules.as_ref().filter(|_| *with_rules),
        )?;
        if let Some(remembered) = &self.remembered {
            remembered.record(indices.iter().map(|&index| lines.to_vec(index))).unwrap_or_else(|note| warn(&note));
        }
        Ok(ExitCode::found(!indices.is_empty()))
    }

    /// Returns only if it fails.
    fn become_command(&self, invocation: &Invocation) -> Result<ExitCode, Failure> {
        let mut prepared = self.prepare(invocation)?;
        // The command reads them after typick is gone.
        prepared.files.iter().for_each(|file| file.cancel());
        if let Some(directory) = &self.settings.popup_directory {
            exit_with(hand_to_caller(&prepared.command, directory).map(|()| ExitCode::Success).map_err(Failure::from));
        }
        clean_up();
        let attached =
            self.terminal.as_ref().map_or(Ok(()), |terminal| attach(&mut prepared.command, terminal.file(), false));
        let error = attached.err().unwrap_or_else(|| prepared.command.exec());
        let code = if error.kind() == std::io::ErrorKind::NotFound { ExitCode::NotFound } else { ExitCode::CannotRun };
        let message = String::from(prepared.spawn_error(error));
        if !self.settings.as_fzf {
            return Err(message.into());
        }
        warn(&message);
        Ok(code)
    }
}
