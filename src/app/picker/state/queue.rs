//! Keeps keys and events in order, so that each acts on the results of what came before it.
//!
//! Someone who types `foo` and Enter quickly means the best match of `foo`, though that search has not
//! ended yet. So keys are queued, a key at the front is replaced by its actions, and an action that
//! needs results blocks the queue until they are there. A running `execute` or `transform` blocks it too.

use std::collections::VecDeque;

use ratatui::layout::Position;

use super::Picker;
use crate::app::command::Template;
use crate::app::picker::marks::MarksVersion;
use crate::app::picker::search_service::LineId;
use crate::app::settings::bindings::{Action, ActionKind, ArgumentKind, Hook, Key, KeyCode, Mouse};

/// How many actions may have led to another: through `transform`, `trigger` or events.
pub const MAX_DEPTH: usize = 64;

pub enum QueueItem {
    Key(Key),
    Paste(String),
    Mouse(Key, Position),
    /// An `--expect` key, by the name it was given.
    Expect(String),
    Event(Key),
    /// With its depth: the number of actions that led to it.
    Action(Action, usize),
    /// Follows the actions of `change`, so that their own edits do not fire it again.
    Changed,
}

/// The action whose command is running.
pub struct RunningCommand {
    pub kind: ActionKind,
    pub depth: usize,
}

pub struct EventQueue {
    items: VecDeque<QueueItem>,
    /// Every item waits for it.
    pub command: Option<RunningCommand>,
    /// The depth of the action done last.
    pub depth: usize,
    pub last_key: String,
    /// An item has had to wait, so it was typed ahead of its results.
    has_waited: bool,
    /// Items no longer wait for more input.
    pub has_timed_out: bool,
    /// The values at the last `change`, `focus` and `multi` events.
    query: String,
    focus: Option<LineId>,
    marks: MarksVersion,
}

impl EventQueue {
    pub fn new(query: &str) -> Self {
        Self {
            items: VecDeque::new(),
            command: None,
            depth: 0,
            last_key: String::new(),
            has_waited: false,
            has_timed_out: false,
            query: query.to_owned(),
            focus: None,
            marks: MarksVersion::default(),
        }
    }

    /// Puts `actions` first in line.
    pub fn do_next(&mut self, actions: Vec<Action>, depth: usize) {
        actions.into_iter().rev().for_each(|action| self.items.push_front(QueueItem::Action(action, depth)));
    }
}

impl Picker<'_> {
    pub(super) fn enqueue(&mut self, item: QueueItem) {
        // Abort skips a blocked queue, so that the user can always leave.
        let is_stuck = self.queue.has_waited || self.queue.command.is_some();
        match item {
            QueueItem::Key(key)
                if is_stuck
                    && self.expected(key).is_none()
                    && self.bindings.actions(key) == [ActionKind::Abort.into()] =>
            {
                self.perform(&ActionKind::Abort.into());
            }
            item => self.queue.items.push_back(item),
        }
    }

    /// Does what is bound to `hook`, after the actions under way and before any key that waits.
    pub(super) fn fire(&mut self, hook: Hook) {
        let key = Key::from(hook);
        let items = &mut self.queue.items;
        let is_due = items.iter().any(|item| matches!(item, QueueItem::Event(other) if *other == key));
        if !is_due && !self.bindings.actions(key).is_empty() {
            let under_way = items
                .iter()
                .take_while(|item| matches!(item, QueueItem::Action(..) | QueueItem::Event(_) | QueueItem::Changed))
                .count();
            items.insert(under_way, QueueItem::Event(key));
        }
    }

    /// Whether a key waits for more input, and would go ahead on [`super::Event::InputTimeout`].
    pub fn awaits_input(&self) -> bool {
        self.queue.has_waited && !self.queue.has_timed_out && !self.loaded.done
    }

    /// Takes items until one has an effect or has to wait.
    pub(super) fn run_queue(&mut self) {
        while self.effects.is_empty() && self.queue.command.is_none() {
            if !matches!(self.queue.items.front(), Some(QueueItem::Action(..) | QueueItem::Changed)) {
                self.fire_change_hooks();
                self.sync_search_text();
            }
            let Some(item) = self.queue.items.pop_front() else {
                self.queue.has_waited = false;
                self.queue.has_timed_out = false;
                self.queue.depth = 0;
                self.search.wants_all = false;
                return;
            };
            if !self.is_ready_for(&item) {
                self.queue.has_waited = true;
                return self.queue.items.push_front(item);
            }
            self.run_item(item);
        }
    }

    fn is_ready_for(&mut self, item: &QueueItem) -> bool {
        let needs_results = match item {
            QueueItem::Expect(_) => true,
            QueueItem::Action(Action { kind, argument }, _) if kind.info().argument == Some(ArgumentKind::Command) => {
                // Before the first list is loaded there are no results to wait for.
                self.search.has_input && (Template::parse(argument).uses_lines() || argument.contains("_COUNT"))
            }
            QueueItem::Action(action, _) => action.kind.info().needs_results && self.help.is_none(),
            _ => false,
        };
        if !needs_results {
            return true;
        }
        let needs_all =
            matches!(item, QueueItem::Action(Action { kind, .. }, _) if super::actions::needs_every_match(*kind));
        self.search.wants_all |= needs_all;
        let list = &self.list;
        let queue = &self.queue;
        let is_ranked = list.is_marked_only()
            || list.results.ranked() >= list.results.count.min(if needs_all { usize::MAX } else { list.cursor + 1 });
        // Lines that are just arriving may hold the one that was meant.
        let means_a_line = !matches!(item, QueueItem::Action(Action { kind: ActionKind::Wait, .. }, _));
        let is_early =
            means_a_line && !self.loaded.done && !queue.has_timed_out && (queue.has_waited || list.count() == 0);
        self.is_current() && (is_ranked || self.search.error.is_some()) && !is_early
    }

    fn run_item(&mut self, item: QueueItem) {
        match item {
            QueueItem::Key(key) => self.press(key),
            QueueItem::Paste(text) => {
                let text = text.trim_end_matches(['\r', '\n']).replace("\r\n", " ").replace(['\r', '\n', '\t'], " ");
                self.queue.do_next(vec![Action { kind: ActionKind::Put, argument: text }], 0);
            }
            QueueItem::Mouse(key, place) => self.click(key, place),
            QueueItem::Expect(name) => self.accept(&name, self.applies_rules),
            QueueItem::Event(event) => self.queue.do_next(self.bindings.actions(event), self.queue.depth + 1),
            QueueItem::Action(_, depth) if depth > MAX_DEPTH => {
                self.queue.items.retain(|item| !matches!(item, QueueItem::Action(..) | QueueItem::Event(_)));
                self.notice =
                    Some(format!("actions led to further actions more than {MAX_DEPTH} times, and were stopped"));
            }
            QueueItem::Action(action, depth) => {
                self.queue.depth = depth;
                self.perform(&action);
            }
            QueueItem::Changed => self.queue.query = self.editor.text().to_owned(),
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
            Some(name) => self.queue.items.push_front(QueueItem::Expect(name.clone())),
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
    fn fire_change_hooks(&mut self) {
        if self.queue.query != self.editor.text() {
            self.search.text_override = None;
            self.queue.items.push_front(QueueItem::Changed);
            return self.queue.do_next(self.bindings.actions(Hook::Change.into()), self.queue.depth + 1);
        }
        if std::mem::replace(&mut self.queue.marks, self.marks.version()) != self.marks.version() {
            if self.list.is_marked_only() {
                self.list.show_only(self.marks.in_order());
            }
            self.fire(Hook::Multi);
        }
        let focus = self.list.current_id();
        if self.is_current() && self.wants_screen() && std::mem::replace(&mut self.queue.focus, focus) != focus {
            self.fire(Hook::Focus);
        }
    }
}
