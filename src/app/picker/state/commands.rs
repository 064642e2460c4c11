//! The actions that run commands.
//!
//! The state only describes a command, as an `Invocation`: its template, the lines and query for its
//! placeholders, and its `FZF_*` variables. The runtime starts it, and reports its end as an event.

use super::queue::{QueueItem, RunningCommand};
use super::{Effect, Load, Picker, PickerOutcome, RunMode};
use crate::app::command::{Context, Invocation, Item, Template};
use crate::app::picker::preview::Subject;
use crate::app::settings::bindings::{Action, ActionKind, ArgumentKind, parse_actions};
use crate::text::{ansi, composed_text};

impl Picker<'_> {
    pub(super) fn perform_command(&mut self, action: &Action) -> bool {
        match action.kind {
            ActionKind::CancelBackground => self.cancel_background(),
            ActionKind::Edit => {
                if let Some(subject) = self.subject() {
                    self.queue.command = Some(RunningCommand { kind: action.kind, depth: self.queue.depth });
                    self.effects.push_back(Effect::Edit(subject));
                }
            }
            ActionKind::Bell => self.effects.push_back(Effect::Bell),
            kind if kind.info().argument == Some(ArgumentKind::Command) => self.run_command(action),
            _ => return false,
        }
        true
    }

    fn run_command(&mut self, &Action { kind, ref argument, in_background }: &Action) {
        use ActionKind::{Become, Execute, ExecuteMulti, ExecuteSilent, Reload, ReloadSync};
        let template = Template::parse(argument);
        let template = if kind == ExecuteMulti { template.for_marked_lines() } else { template };
        let runs_without_line = match kind {
            Execute | ExecuteMulti | ExecuteSilent | Become => self.settings.as_fzf && template.uses_query(),
            // A new list may be just what an empty one calls for.
            Reload | ReloadSync => template.uses_query(),
            _ => true,
        };
        if self.lacks_line_for(&template) && !runs_without_line {
            return;
        }
        let invocation = self.invocation(template);
        let mode = match kind {
            Reload | ReloadSync => {
                self.is_walk = false;
                return self.load(Load::Command { invocation, wait_for_end: kind == ReloadSync });
            }
            Become => return self.finish(PickerOutcome::Become(invocation)),
            _ if in_background => return self.run_in_background(kind, invocation),
            Execute | ExecuteMulti => RunMode::Interactive,
            ExecuteSilent => RunMode::Silent,
            _ => RunMode::Capture,
        };
        self.queue.command = Some(RunningCommand { kind, depth: self.queue.depth });
        self.effects.push_back(Effect::Run(invocation, mode));
    }

    /// Whether `template` names a line, and there is none.
    pub(super) fn lacks_line_for(&self, template: &Template) -> bool {
        let has_marks = template.uses_marks() && !self.marks.is_empty();
        template.uses_lines() && !template.uses_matches() && self.list.current().is_none() && !has_marks
    }

    pub(super) fn handle_command_output(&mut self, output: Result<Vec<u8>, String>) {
        if let Some(RunningCommand { kind, depth }) = self.queue.command.take() {
            self.apply_output(kind, output, depth + 1);
        }
    }

    /// Queues what the output of the command of `kind` asks for.
    pub(super) fn apply_output(&mut self, kind: ActionKind, output: Result<Vec<u8>, String>, depth: usize) {
        let output = match output {
            Ok(output) => output,
            Err(message) => return self.notice = Some(message),
        };
        let whole = composed_text(&output);
        let text = whole.trim_end_matches(['\r', '\n']);
        if kind.info().output_to.is_some() {
            self.queue.push_front(QueueItem::LastAction(self.queue.last_action));
        }
        match kind.info().output_to {
            Some(kind @ (ActionKind::ChangeHeader | ActionKind::ChangeFooter)) => {
                self.queue.do_next(vec![Action::new(kind, if self.settings.as_fzf { &whole } else { text })], depth)
            }
            Some(kind) => self.queue.do_next(vec![Action::new(kind, text.lines().next().unwrap_or(""))], depth),
            None if kind == ActionKind::Transform => match parse_actions(text) {
                Ok(actions) => self.queue.do_next(actions, depth),
                Err(_) if self.settings.as_fzf => {}
                Err(message) => self.notice = Some(format!("transform: {message}")),
            },
            None if self.settings.as_fzf => {}
            // The command may have changed what the preview shows.
            None => self.preview.refresh(),
        }
    }

    /// The indices of the matches that have been ranked, the best first.
    pub(super) fn matches(&self) -> impl Iterator<Item = u32> {
        (0..self.list.results.count).map_while(|rank| self.list.results.match_at(rank))
    }

    pub(super) fn item(&self, index: u32) -> Item {
        let number = self.number_of(index);
        let lines = &self.list.results.lines;
        let line = self.locations.labelled(lines.number_of(index), lines.to_vec(index));
        if !self.settings.fields.ansi {
            return (number, line);
        }
        let mut stripped = Vec::new();
        ansi::strip(&line, &mut stripped);
        (number, stripped)
    }

    /// The current line, for the built-in preview or the editor.
    pub(super) fn subject(&self) -> Option<Subject> {
        let index = self.list.current()?;
        Some(match self.locations.of(self.list.results.lines.number_of(index)) {
            Some(location) => Subject::Located(location),
            None if self.is_walk => Subject::Path(self.item(index).1),
            None => Subject::Line(self.item(index).1),
        })
    }

    pub(super) fn invocation(&self, template: Template) -> Invocation {
        let marked = if template.uses_marks() { self.marks.in_order() } else { Vec::new() };
        let matches = match template.uses_matches() {
            // In raw mode, fzf takes all that is listed.
            true if self.settings.as_fzf => (0..).map_while(|position| self.list.results.get(position)).collect(),
            true => self.matches().collect(),
            false => Vec::new(),
        };
        let items = |indices: Vec<u32>| indices.into_iter().map(|index| self.item(index)).collect();
        let context = Context {
            query: self.editor.text().to_owned(),
            prompt: self.look.prompt.clone(),
            action: self.queue.last_action,
            current: self.list.current().map(|index| self.item(index)),
            marked: items(marked),
            matches: items(matches),
        };
        Invocation { template, context, environment: self.variables() }
    }
}
