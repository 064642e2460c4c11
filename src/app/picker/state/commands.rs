//! The actions that run commands, and the preview's command.
//!
//! The state only describes a command, as an `Invocation`: its template, the lines and query for its
//! placeholders, and its `FZF_*` variables. The runtime starts it, and reports its end as an event.

use super::queue::RunningCommand;
use super::{Effect, Load, Picker, PickerOutcome, RunMode};
use crate::app::command::{Context, Invocation, Item, Template};
use crate::app::picker::preview::{PreviewInputs, PreviewSource};
use crate::app::settings::bindings::{Action, ActionKind, ArgumentKind, parse_actions};
use crate::text::{ansi, composed_text};

impl Picker<'_> {
    pub(super) fn perform_command(&mut self, kind: ActionKind, command: &str) -> bool {
        if kind.info().argument != Some(ArgumentKind::Command) {
            return false;
        }
        let template = Template::parse(command);
        let lacks_line =
            template.uses_lines() && self.list.current().is_none() && (self.marks.is_empty() || !template.uses_marks());
        let is_needed_anyway = match kind {
            ActionKind::Execute | ActionKind::ExecuteSilent | ActionKind::Become => false,
            // A new list may be just what an empty one calls for.
            ActionKind::Reload | ActionKind::ReloadSync => template.uses_query(),
            _ => true,
        };
        if lacks_line && !is_needed_anyway {
            return true;
        }
        let invocation = self.invocation(template);
        match kind {
            ActionKind::Reload | ActionKind::ReloadSync => {
                self.is_walk = false;
                self.load(Load::Command { invocation, wait_for_end: kind == ActionKind::ReloadSync });
            }
            ActionKind::Become => self.finish(PickerOutcome::Become(invocation)),
            _ => {
                let mode = match kind {
                    ActionKind::Execute => RunMode::Interactive,
                    ActionKind::ExecuteSilent => RunMode::Silent,
                    _ => RunMode::Capture,
                };
                self.queue.command = Some(RunningCommand { kind, depth: self.queue.depth });
                self.effects.push_back(Effect::Run(invocation, mode));
            }
        }
        true
    }

    pub(super) fn handle_command_output(&mut self, output: Result<Vec<u8>, String>) {
        let Some(RunningCommand { kind, depth }) = self.queue.command.take() else { return };
        let actions = output.and_then(|output| {
            let text = composed_text(&output);
            let text = text.trim_end_matches(['\r', '\n']);
            match kind.info().output_to {
                Some(ActionKind::ChangeHeader) => {
                    Ok(vec![Action { kind: ActionKind::ChangeHeader, argument: text.to_owned() }])
                }
                Some(kind) => Ok(vec![Action { kind, argument: text.lines().next().unwrap_or("").to_owned() }]),
                None if kind == ActionKind::Transform => {
                    parse_actions(text).map_err(|message| format!("transform: {message}"))
                }
                None => {
                    // The command may have changed what the preview shows.
                    self.preview.refresh();
                    Ok(Vec::new())
                }
            }
        });
        match actions {
            Ok(actions) => self.queue.do_next(actions, depth + 1),
            Err(message) => self.notice = Some(message),
        }
    }

    pub(super) fn update_preview(&mut self) {
        if !self.is_current() || !self.wants_screen() {
            return;
        }

        let wanted = PreviewInputs {
            focus: self.list.current_id(),
            query: self.editor.text().to_owned(),
            marks: self.marks.version(),
            area: self.areas.preview.as_ref().map(|area| area.text),
        };
        if !self.preview.needs_job(wanted) {
            return;
        }
        let current = self.list.current().map(|index| self.item(index));
        let source = match self.preview.command().cloned() {
            _ if self.areas.preview.is_none() => None,
            Some(template)
                if current.is_none()
                    && template.uses_lines()
                    && (!template.uses_query() || self.editor.text().is_empty()) =>
            {
                None
            }
            Some(template) => Some(PreviewSource::Command(self.invocation(template))),
            None => current.clone().map(|(_, path)| PreviewSource::File(path)),
        };
        let scroll = self.areas.preview.as_ref().map_or("", |area| area.window.scroll.as_str());
        let context = Context { current, ..Context::default() };
        let unquoted = |text: &[u8], out: &mut Vec<u8>| out.extend(text);
        let scroll =
            Template::parse(scroll).expand(&context, &self.settings.fields.delimiter, unquoted, |_| Ok(Vec::new()));
        let job = self.preview.start(
            source,
            &String::from_utf8_lossy(&scroll.unwrap_or_default()),
            self.areas.preview.as_ref(),
        );
        self.effects.push_back(Effect::Preview(job));
    }

    fn item(&self, index: u32) -> Item {
        let line = self.list.results.lines.to_vec(index);
        if !self.settings.fields.ansi {
            return (index, line);
        }
        let mut stripped = Vec::new();
        ansi::strip(&line, &mut stripped);
        (index, stripped)
    }

    fn invocation(&self, template: Template) -> Invocation {
        let marked = if template.uses_marks() { self.marks.in_order() } else { Vec::new() };
        let context = Context {
            query: self.editor.text().to_owned(),
            prompt: self.prompt.clone(),
            current: self.list.current().map(|index| self.item(index)),
            marked: marked.into_iter().map(|index| self.item(index)).collect(),
        };
        let input_state = if !self.shows_prompt {
            "hidden"
        } else if self.is_search_enabled {
            "enabled"
        } else {
            "disabled"
        };
        let texts = [
            ("FZF_QUERY", self.editor.text()),
            ("FZF_PROMPT", &self.prompt),
            ("FZF_KEY", &self.queue.last_key),
            ("FZF_INPUT_STATE", input_state),
            ("FZF_BORDER_LABEL", &self.border_label),
            ("FZF_PREVIEW_LABEL", &self.preview.label),
        ];
        let mut numbers = vec![
            ("FZF_MATCH_COUNT", self.list.results.count),
            ("FZF_TOTAL_COUNT", self.loaded.lines.len()),
            ("FZF_SELECT_COUNT", self.marks.len()),
            ("FZF_POS", (self.list.cursor + 1).min(self.list.count())),
            ("FZF_LINES", self.areas.inside.height.into()),
            ("FZF_COLUMNS", self.areas.inside.width.into()),
        ];
        if let Some(area) = self.areas.preview.as_ref().map(|preview| preview.text) {
            let sizes = [
                ("FZF_PREVIEW_LINES", area.height),
                ("FZF_PREVIEW_COLUMNS", area.width),
                ("FZF_PREVIEW_TOP", area.y),
                ("FZF_PREVIEW_LEFT", area.x),
            ];
            numbers.extend(sizes.map(|(name, size)| (name, size.into())));
        }
        let numbers = numbers.into_iter().map(|(name, number)| (name, number.to_string().into()));
        Invocation {
            template,
            context,
            environment: texts.into_iter().map(|(name, text)| (name, text.into())).chain(numbers).collect(),
        }
    }
}
