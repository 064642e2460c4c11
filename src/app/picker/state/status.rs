//! What the status line shows: the counts, or the output of `--info-command`.

use std::ffi::OsString;

use super::{Effect, Picker, RunMode, Tracking};
use crate::app::command::Template;
use crate::app::picker::results::LineId;
use crate::app::picker::styled::StyledLine;
use crate::app::settings::bindings::ActionKind;
use crate::app::settings::look::InfoStyle;
use crate::text::composed_text;

/// Nothing waits for the command, and only one runs at a time.
#[derive(Default)]
pub struct InfoCommand {
    /// The line and the variables of its last run. It runs again when they have changed.
    inputs: (Option<LineId>, Vec<(&'static str, OsString)>),
    is_running: bool,
    output: String,
}

impl Picker<'_> {
    /// What stands in the place of the counts.
    pub fn info(&self) -> StyledLine {
        match self.look.info_command.is_empty() {
            true => StyledLine { text: self.counts().into_bytes(), ..StyledLine::default() },
            false => StyledLine::of(&self.info_command.output),
        }
    }

    fn counts(&self) -> String {
        let list = &self.list;
        let matches = if list.is_marked_only() { list.count() } else { list.results.count };
        let mut text = format!("{matches}/{}", self.loaded.lines.len());
        match self.marks.limit {
            0 => {}
            usize::MAX => text += &format!(" ({})", self.marks.len()),
            limit => text += &format!(" ({}/{limit})", self.marks.len()),
        }
        if !self.look.like_fzf {
            return text + if self.is_blocked() { " (..)" } else { "" };
        }
        if let Some(command) =
            self.loaded.failed_command.as_ref().filter(|_| self.loaded.done && self.loaded.lines.is_empty())
        {
            return format!("[Command failed: {command}]");
        }
        if self.settings.bindings.has_custom(ActionKind::ToggleSort) {
            text += if self.options.sort { " +S" } else { " -S" };
        }
        text += match self.tracking {
            Tracking::Off => "",
            Tracking::Always => " +T",
            Tracking::Line(_) => " +t",
        };
        text += if self.seeks_tracked_line() { "*" } else { "" };
        text + if self.shows_wait() { " (..)" } else { "" }
    }

    pub(super) fn update_info(&mut self) {
        let is_shown = self.shows_prompt && self.look.info != InfoStyle::Hidden && self.wants_screen();
        if self.look.info_command.is_empty() || self.info_command.is_running || !is_shown {
            return;
        }
        let mut variables = self.variables();
        variables.retain(|(name, _)| !name.starts_with("FZF_IDLE_TIME"));
        let info = ("FZF_INFO", OsString::from(self.counts()));
        variables.push(info.clone());
        let inputs = (self.list.current_id(), variables);
        if self.info_command.inputs != inputs {
            let mut invocation = self.invocation(Template::parse(&self.look.info_command));
            invocation.environment.push(info);
            self.info_command.inputs = inputs;
            self.info_command.is_running = true;
            self.effects.push_back(Effect::Run(invocation, RunMode::Info));
        }
    }

    pub(super) fn handle_info_output(&mut self, output: Result<Vec<u8>, String>) {
        self.info_command.is_running = false;
        match output {
            Ok(output) => self.info_command.output = composed_text(&output).lines().next().unwrap_or("").to_owned(),
            Err(message) => self.notice = Some(format!("--info-command: {message}")),
        }
    }
}
