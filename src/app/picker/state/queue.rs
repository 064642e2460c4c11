//! Keys and events wait in line, so that each acts on the finished search of what came before it.

use std::collections::VecDeque;

use ratatui::layout::Position;

use super::Picker;
use crate::app::command::Template;
use crate::app::settings::bindings::{Action, ActionKind, ArgumentKind, Hook, Key, KeyCode, Mouse};

/// How many actions may have led to another: through `transform`, `trigger` or events.
pub const MAX_DEPTH: usize = 64;

pub enum Step {
    Key(Key),
    Paste(String),
    Mouse(Key, Position),
    /// An `--expect` key, by the name it was given.
    Expect(String),
    Event(Key),
    Action(Action, usize),
    /// The end of what `change` does, whose own edits are no further change.
    Changed,
}

pub struct Queue {
    steps: VecDeque<Step>,
    /// The command that everything waits for, as its action and that action's depth.
    pub command: Option<(ActionKind, usize)>,
    /// The depth of the action done last.
    pub depth: usize,
    pub last_key: String,
    /// A step has had to wait, so it was meant for results that the person had not seen.
    has_waited: bool,
    pub is_out_of_patience: bool,
    /// As events last told of them.
    query: String,
    focus: Option<(u64, u32)>,
    marks: (usize, u64),
}

impl Queue {
    pub fn new(query: &str) -> Self {
        Self {
            steps: VecDeque::new(),
            command: None,
            depth: 0,
            last_key: String::new(),
            has_waited: false,
            is_out_of_patience: false,
            query: query.to_owned(),
            focus: None,
            marks: (0, 0),
        }
    }

    /// Puts `actions` first in line.
    pub fn do_next(&mut self, actions: Vec<Action>, depth: usize) {
        actions.into_iter().rev().for_each(|action| self.steps.push_front(Step::Action(action, depth)));
    }
}

impl Picker<'_> {
    pub(super) fn enqueue(&mut self, step: Step) {
        // However long the wait, one can always leave.
        let is_stuck = self.queue.has_waited || self.queue.command.is_some();
        match step {
            Step::Key(key)
                if is_stuck
                    && self.expected(key).is_none()
                    && self.bindings.actions(key) == [ActionKind::Abort.into()] =>
            {
                self.perform(&ActionKind::Abort.into());
            }
            step => self.queue.steps.push_back(step),
        }
    }

    /// Does what is bound to `hook`, after the actions under way and before any key that waits.
    pub(super) fn fire(&mut self, hook: Hook) {
        let key = Key::from(hook);
        let steps = &mut self.queue.steps;
        let is_due = steps.iter().any(|step| matches!(step, Step::Event(other) if *other == key));
        if !is_due && !self.bindings.actions(key).is_empty() {
            let under_way = steps
                .iter()
                .take_while(|step| matches!(step, Step::Action(..) | Step::Event(_) | Step::Changed))
                .count();
            steps.insert(under_way, Step::Event(key));
        }
    }

    /// Whether a key waits for more input, and would go ahead on [`super::Event::OutOfPatience`].
    pub fn awaits_input(&self) -> bool {
        self.queue.has_waited && !self.queue.is_out_of_patience && !self.loaded.done
    }

    /// Takes steps until one has an effect or has to wait.
    pub(super) fn run_queue(&mut self) {
        while self.effects.is_empty() && self.queue.command.is_none() {
            if !matches!(self.queue.steps.front(), Some(Step::Action(..) | Step::Changed)) {
                self.announce_changes();
                self.note_search_text();
            }
            let Some(step) = self.queue.steps.pop_front() else {
                (self.queue.has_waited, self.queue.is_out_of_patience, self.queue.depth) = (false, false, 0);
                self.inquiry.wants_all = false;
                return;
            };
            if !self.is_ready_for(&step) {
                self.queue.has_waited = true;
                return self.queue.steps.push_front(step);
            }
            self.take(step);
        }
    }

    fn is_ready_for(&mut self, step: &Step) -> bool {
        let needs_results = match step {
            Step::Expect(_) => true,
            Step::Action(Action { kind, argument }, _) if kind.info().argument == Some(ArgumentKind::Command) => {
                // There may be no lines to wait for until such a command has run.
                self.inquiry.has_input && (Template::parse(argument).uses_lines() || argument.contains("_COUNT"))
            }
            Step::Action(action, _) => action.kind.info().needs_results && self.help.is_none(),
            _ => false,
        };
        if !needs_results {
            return true;
        }
        let needs_all =
            matches!(step, Step::Action(Action { kind, .. }, _) if super::perform::needs_every_match(*kind));
        self.inquiry.wants_all |= needs_all;
        let (list, queue) = (&self.list, &self.queue);
        let is_ranked = list.is_review()
            || list.listing.ranked() >= list.listing.count.min(if needs_all { usize::MAX } else { list.cursor + 1 });
        // Lines that are just arriving may hold the one that was meant.
        let means_a_line = !matches!(step, Step::Action(Action { kind: ActionKind::Wait, .. }, _));
        let is_early =
            means_a_line && !self.loaded.done && !queue.is_out_of_patience && (queue.has_waited || list.count() == 0);
        self.is_current() && (is_ranked || self.inquiry.error.is_some()) && !is_early
    }

    fn take(&mut self, step: Step) {
        match step {
            Step::Key(key) => self.press(key),
            Step::Paste(text) => {
                let text = text.trim_end_matches(['\r', '\n']).replace("\r\n", " ").replace(['\r', '\n', '\t'], " ");
                self.queue.do_next(vec![Action { kind: ActionKind::Put, argument: text }], 0);
            }
            Step::Mouse(key, place) => self.click(key, place),
            Step::Expect(name) => self.accept(&name, self.applies_rules),
            Step::Event(event) => self.queue.do_next(self.bindings.actions(event), self.queue.depth + 1),
            Step::Action(_, depth) if depth > MAX_DEPTH => {
                self.queue.steps.retain(|step| !matches!(step, Step::Action(..) | Step::Event(_)));
                self.notice =
                    Some(format!("actions led to further actions more than {MAX_DEPTH} times, and were stopped"));
            }
            Step::Action(action, depth) => {
                self.queue.depth = depth;
                self.perform(&action);
            }
            Step::Changed => self.queue.query = self.editor.text().to_owned(),
        }
    }

    fn expected(&self, key: Key) -> Option<&String> {
        self.settings.expect.iter().rfind(|(expected, _)| *expected == key).map(|(_, name)| name)
    }

    fn press(&mut self, key: Key) {
        self.notice = None;
        self.queue.last_key = key.to_string();
        if self.help.is_some() && key != Key::ctrl('c') {
            return self.press_in_help(key);
        }
        match self.expected(key) {
            Some(name) => self.queue.steps.push_front(Step::Expect(name.clone())),
            None => self.queue.do_next(self.bindings.actions(key), 0),
        }
    }

    /// The keys that move scroll the help, and any other closes it.
    fn press_in_help(&mut self, key: Key) {
        let rows = usize::from(self.areas.inside.height).saturating_sub(1).max(1);
        let step = match self.bindings.actions(key).first().map(|action| action.kind) {
            Some(ActionKind::Up) => -1,
            Some(ActionKind::Down) => 1,
            Some(ActionKind::PageUp) => -(rows as isize),
            Some(ActionKind::PageDown) => rows as isize,
            _ => return self.help = None,
        };
        let last = self.bindings.describe().len().saturating_sub(rows);
        self.help = self.help.map(|scroll| scroll.saturating_add_signed(step).min(last));
    }

    fn click(&mut self, key: Key, place: Position) {
        let in_preview =
            self.help.is_none() && self.areas.preview.as_ref().is_some_and(|preview| preview.frame.contains(place));
        let is_wheel = matches!(key.code(), KeyCode::Mouse(Mouse::ScrollUp | Mouse::ScrollDown));
        match self.list.position_at(place) {
            _ if in_preview && key == Mouse::ScrollUp.into() => self.press(Mouse::PreviewScrollUp.into()),
            _ if in_preview && key == Mouse::ScrollDown.into() => self.press(Mouse::PreviewScrollDown.into()),
            _ if is_wheel || self.help.is_some() => self.press(key),
            Some(position) => {
                self.list.go(position);
                self.cursor_was_moved();
                self.press(key);
            }
            None => {}
        }
    }

    /// Fires the events for what the last actions changed.
    fn announce_changes(&mut self) {
        if self.queue.query != self.editor.text() {
            self.inquiry.other_text = None;
            self.queue.steps.push_front(Step::Changed);
            return self.queue.do_next(self.bindings.actions(Hook::Change.into()), self.queue.depth + 1);
        }
        if std::mem::replace(&mut self.queue.marks, self.marks.edition()) != self.marks.edition() {
            if self.list.is_review() {
                self.list.review(self.marks.in_order());
            }
            self.fire(Hook::Multi);
        }
        let focus = self.list.current().map(|index| (self.list.listing.list, index));
        if self.is_current() && self.wants_screen() && std::mem::replace(&mut self.queue.focus, focus) != focus {
            self.fire(Hook::Focus);
        }
    }
}
