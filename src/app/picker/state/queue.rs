//! Keeps keys and events in order, so that each acts on the results of what came before it.
//!
//! Someone who types `foo` and Enter quickly means the best match of `foo`, though that search has not
//! ended yet. So keys are queued, a key at the front is replaced by its actions, and an action that
//! needs results blocks the queue until they are there. A running `execute` or `transform` blocks it too.

use std::collections::{HashSet, VecDeque};
use std::time::Instant;

use ratatui::layout::Position;

use super::Picker;
use super::search::CursorTarget;
use crate::app::command::Template;
use crate::app::picker::marks::MarksVersion;
use crate::app::picker::results::LineId;
use crate::app::settings::bindings::{Action, ActionKind, ArgumentKind, Hook, Key};

/// How many actions may have led to another: through `transform`, `trigger` or events.
pub const MAX_DEPTH: usize = 64;
/// A `wait` that ends within this many ticks is not shown, so that it does not flicker.
const UNSHOWN_WAIT_TICKS: usize = 2;
/// A command that names one of these needs the results, as one with `{}` does.
const RESULT_VARIABLES: [&str; 4] = ["_COUNT", "FZF_POS", "FZF_CURRENT_ITEM", "FZF_RAW"];

pub enum QueueItem {
    Key(Key),
    Paste(String),
    /// Sent by another program. They take their turn like a key.
    Actions(Vec<Action>),
    Mouse(Key, Position),
    Drag(Position),
    /// An `--expect` key, by the name it was given.
    Expect(String),
    Event(Key),
    /// With its depth: the number of actions that led to it.
    Action(Action, usize),
    /// Follows the actions of `change`, so that their own edits do not fire it again.
    Changed,
    /// Holds up what follows until the results are there.
    AwaitResults,
    /// Unmarks the lines that no longer match.
    UnmarkUnmatched,
    /// Follows what a `transform-` action has led to, which does not count as the last action.
    LastAction(&'static str),
}

impl QueueItem {
    /// Whether it is a step of what a key or an event has started.
    fn is_step(&self) -> bool {
        matches!(
            self,
            Self::Action(..) | Self::Changed | Self::AwaitResults | Self::UnmarkUnmatched | Self::LastAction(_)
        )
    }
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
    /// As `FZF_ACTION` names it.
    pub last_action: &'static str,
    /// When the user last typed or clicked.
    pub last_activity: Instant,
    /// For how long the `wait` at the front has lasted.
    wait_ticks: usize,
    /// A list has been asked for since the last key.
    pub has_loaded: bool,
    /// An item has had to wait, so it was typed ahead of its results.
    has_waited: bool,
    /// Items no longer wait for more input.
    pub has_timed_out: bool,
    /// The values at the last `change`, `focus` and `multi` events.
    query: String,
    focus: Option<LineId>,
    focus_key: Option<Vec<u8>>,
    marks: MarksVersion,
}

impl EventQueue {
    pub fn new(query: &str) -> Self {
        Self {
            items: VecDeque::new(),
            command: None,
            depth: 0,
            last_key: String::new(),
            last_action: "start",
            last_activity: Instant::now(),
            wait_ticks: 0,
            has_loaded: false,
            has_waited: false,
            has_timed_out: false,
            query: query.to_owned(),
            focus: None,
            focus_key: None,
            marks: MarksVersion::default(),
        }
    }

    pub fn push_front(&mut self, item: QueueItem) {
        self.items.push_front(item);
    }

    /// An action that runs a command leaves the name of the one before it, which is what the command asks for.
    pub fn note_action(&mut self, Action { kind, argument, .. }: &Action) {
        self.last_action = match kind {
            ActionKind::Put if *argument == self.last_key || argument == " " && self.last_key == "space" => "char",
            ActionKind::RefreshPreview | ActionKind::Trigger => return,
            _ if kind.info().argument == Some(ArgumentKind::Command) => return,
            _ => kind.info().names[0],
        };
    }

    /// Whether the `wait` action holds up the queue.
    pub fn is_waiting(&self) -> bool {
        self.command.is_none()
            && matches!(self.items.front(), Some(QueueItem::Action(Action { kind: ActionKind::Wait, .. }, _)))
    }

    pub fn tick(&mut self) {
        self.wait_ticks += usize::from(self.is_waiting());
    }

    /// Puts `actions` first in line.
    pub fn do_next(&mut self, actions: Vec<Action>, depth: usize) {
        actions.into_iter().rev().for_each(|action| self.items.push_front(QueueItem::Action(action, depth)));
    }
}

impl Picker<'_> {
    pub(super) fn enqueue(&mut self, item: QueueItem) {
        if !item.is_step() {
            self.queue.last_activity = Instant::now();
            if self.ignores_keys() {
                return self.interrupt(item);
            }
        }
        // Abort skips a blocked queue, so that the user can always leave.
        let is_stuck = self.queue.has_waited || self.queue.command.is_some();
        match item {
            QueueItem::Key(key)
                if is_stuck
                    && self.jump.is_none()
                    && self.expected(key).is_none()
                    && self.bindings.actions(key) == [ActionKind::Abort.into()] =>
            {
                self.perform(&ActionKind::Abort.into());
            }
            item => self.queue.items.push_back(item),
        }
    }

    /// Whether `wait` has lasted long enough to be shown.
    pub fn shows_wait(&self) -> bool {
        self.queue.is_waiting() && self.queue.wait_ticks >= UNSHOWN_WAIT_TICKS
    }

    /// Whether the screen is to show that keys are ignored.
    pub fn is_blocked(&self) -> bool {
        self.seeks_tracked_line() || self.shows_wait()
    }

    /// Whether something depends on [`super::Event::Tick`], besides the input's spinner.
    pub fn needs_ticks(&self) -> bool {
        self.preview.needs_ticks() || self.queue.is_waiting() && !self.shows_wait()
    }

    /// A wait for a short search only delays keys.
    fn ignores_keys(&self) -> bool {
        self.is_blocked() || self.queue.is_waiting() && self.wait_lacks_input()
    }

    /// Under typick's own name, an input that was already being read at the last key does not hold up `wait`.
    fn wait_lacks_input(&self) -> bool {
        !self.loaded.done && (self.settings.as_fzf || self.queue.has_loaded)
    }

    /// A key for `abort` or `cancel` ends the waiting in place of its usual work, and drops the actions that waited.
    fn interrupt(&mut self, item: QueueItem) {
        let mut actions = match &item {
            QueueItem::Key(key) => self.bindings.actions(*key),
            QueueItem::Actions(actions) => actions.clone(),
            _ => return,
        };
        let Some(at) = actions.iter().position(|action| matches!(action.kind, ActionKind::Abort | ActionKind::Cancel))
        else {
            // Their sender has been told that they will be done.
            return self.queue.items.extend(matches!(item, QueueItem::Actions(_)).then_some(item));
        };
        self.sought = None;
        self.queue.wait_ticks = 0;
        self.queue.items.retain(|item| matches!(item, QueueItem::Changed | QueueItem::Event(_)));
        self.queue.do_next(actions.split_off(at + 1), 0);
    }

    /// Does what is bound to `hook`, after the actions under way and before any key that waits.
    pub(super) fn fire(&mut self, hook: impl Into<Key>) {
        let key = hook.into();
        let items = &mut self.queue.items;
        let is_due = items.iter().any(|item| matches!(item, QueueItem::Event(other) if *other == key));
        if !is_due && !self.bindings.actions(key).is_empty() {
            let under_way =
                items.iter().take_while(|item| item.is_step() || matches!(item, QueueItem::Event(_))).count();
            items.insert(under_way, QueueItem::Event(key));
        }
    }

    /// Whether a key waits for more input, and would go ahead on [`super::Event::InputTimeout`].
    pub fn awaits_input(&self) -> bool {
        self.queue.has_waited && !self.queue.has_timed_out && !self.loaded.done && !self.queue.is_waiting()
    }

    /// Takes items until one has an effect or has to wait.
    pub(super) fn run_queue(&mut self) {
        while self.effects.is_empty() && self.queue.command.is_none() {
            if !self.queue.items.front().is_some_and(QueueItem::is_step) {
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
            self.check_tracked_line();
        }
    }

    fn is_ready_for(&mut self, item: &QueueItem) -> bool {
        let (needs_results, needs_all) = match item {
            QueueItem::Expect(_) | QueueItem::AwaitResults => (true, false),
            QueueItem::UnmarkUnmatched => (true, true),
            // Before the first list is asked for there are no results to wait for.
            QueueItem::Action(Action { kind: ActionKind::Wait, .. }, _) => {
                let is_over =
                    !self.search.has_input || !self.wait_lacks_input() && self.is_current() && self.sought.is_none();
                self.queue.wait_ticks *= usize::from(!is_over);
                return is_over;
            }
            QueueItem::Action(Action { kind, argument, .. }, _)
                if kind.info().argument == Some(ArgumentKind::Command) =>
            {
                let template = Template::parse(argument);
                let reads_results =
                    template.uses_lines() || RESULT_VARIABLES.iter().any(|name| argument.contains(name));
                (self.search.has_input && reads_results, template.uses_matches())
            }
            QueueItem::Action(Action { kind, .. }, _) => {
                (kind.info().needs_results && self.help.is_none(), super::actions::needs_every_match(*kind))
            }
            _ => (false, false),
        };
        if !needs_results {
            return true;
        }
        self.search.wants_all |= needs_all;
        let list = &self.list;
        let queue = &self.queue;
        let is_ranked = list.is_marked_only()
            || list.results.ranked() >= list.results.count.min(if needs_all { usize::MAX } else { list.cursor + 1 });
        // Lines that are just arriving may hold the one that was meant.
        let means_a_line = !matches!(item, QueueItem::AwaitResults);
        let is_early =
            means_a_line && !self.loaded.done && !queue.has_timed_out && (queue.has_waited || list.count() == 0);
        self.is_current() && self.sought.is_none() && (is_ranked || self.search.error.is_some()) && !is_early
    }

    fn run_item(&mut self, item: QueueItem) {
        match item {
            QueueItem::Key(key) => self.press(key),
            QueueItem::Actions(actions) => self.queue.do_next(actions, 0),
            QueueItem::Paste(text) => {
                let text = text.trim_end_matches(['\r', '\n']).replace("\r\n", " ").replace(['\r', '\n', '\t'], " ");
                self.queue.do_next(vec![Action::new(ActionKind::Put, text)], 0);
            }
            QueueItem::Mouse(key, place) => self.click(key, place),
            QueueItem::Drag(place) => self.drag(place),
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
            QueueItem::AwaitResults => {}
            QueueItem::LastAction(name) => self.queue.last_action = name,
            QueueItem::UnmarkUnmatched => {
                let matches: HashSet<u32> = self.matches().collect();
                self.marks.renumber(|index| matches.contains(&index).then_some(index));
            }
        }
    }

    fn expected(&self, key: Key) -> Option<&String> {
        self.settings.expect.iter().rfind(|(expected, _)| *expected == key).map(|(_, name)| name)
    }

    pub(super) fn press(&mut self, key: Key) {
        self.notice = None;
        self.queue.last_key = key.to_string();
        self.queue.has_loaded = false;
        if self.jump.is_some() && self.expected(key).is_none() {
            return self.end_jump(key);
        }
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

    /// Fires the events for what the last actions changed.
    fn fire_change_hooks(&mut self) {
        if self.queue.query != self.editor.text() {
            self.search.text_override = None;
            // In fzf `result` follows every change, even with the search disabled.
            if self.settings.as_fzf && !self.is_search_enabled {
                self.search_again(CursorTarget::Stay);
            }
            self.queue.items.push_front(QueueItem::Changed);
            return self.queue.do_next(self.bindings.actions(Hook::Change.into()), self.queue.depth + 1);
        }
        if std::mem::replace(&mut self.queue.marks, self.marks.version()) != self.marks.version() {
            if self.list.is_marked_only() {
                self.list.show_only(self.marks.in_order());
            }
            self.fire(Hook::Multi);
        }
        self.check_tracked_line();
        let focus = self.list.current_id();
        if self.is_current() && self.wants_screen() && self.sought.is_none() && self.queue.focus != focus {
            let before = std::mem::replace(&mut self.queue.focus, focus);
            let key = self.current_key();
            let is_reloaded = before.zip(focus).is_some_and(|(before, now)| before.generation != now.generation);
            let is_same_line = is_reloaded && key.is_some() && key == self.queue.focus_key;
            self.queue.focus_key = key;
            if !is_same_line {
                self.fire(Hook::Focus);
            }
        }
    }
}
