//! The picker's state: events go in, effects come out, and nothing here does I/O.

mod commands;
mod editor;
mod history;
mod inquiry;
mod list;
mod marks;
mod perform;
mod queue;

use crate::app::settings::bindings::{Bindings, Hook, Key};
use std::collections::VecDeque;

use ratatui::layout::{Position, Size};

use self::editor::Editor;
pub use self::history::History;
use self::inquiry::Inquiry;
use self::list::List;
pub use self::list::has_tall_items;
use self::marks::Marks;
use self::queue::{Queue, Step};
use super::areas::{Areas, Contents};
use super::engine::{Answer, Order};
use super::preview::{Job, Pane};
use crate::app::command::Invocation;
use crate::app::input::InputState;
use crate::app::settings::Settings;
use crate::search::Options;
use crate::store::Snapshot;

pub enum Event {
    Key(Key),
    Paste(String),
    /// A click or the wheel, at a place in the picker.
    Mouse(Key, Position),
    Resized(Size),
    InputNews,
    Answer(Box<Answer>),
    /// The output of the command that the picker waits for.
    CommandEnded(Result<Vec<u8>, String>),
    /// Time to move the spinner on.
    Tick,
    /// Keys have waited long enough for the input to end.
    OutOfPatience,
    Notice(String),
}

pub enum Effect {
    Order(Order),
    Load(Load),
    Run(Invocation, Manner),
    /// Ends the running preview, and starts this one.
    Preview(Option<Job>),
    Forget(Vec<u8>),
    Repaint,
    Suspend,
    Finish(Outcome),
}

pub enum Load {
    /// What the flags name.
    Source { use_ignore_files: bool },
    /// With `whole`, the old list stays until the command has ended.
    Command { invocation: Invocation, whole: bool },
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Manner {
    OnTerminal,
    Silently,
    ForOutput,
}

pub enum Outcome {
    Aborted,
    Accepted(Accepted),
    QueryOnly,
    Become(Invocation),
}

pub struct Accepted {
    /// The name of the `--expect` key that was used.
    pub key: String,
    pub prints: Vec<String>,
    pub lines: Snapshot,
    pub indices: Vec<u32>,
    pub with_rules: bool,
}

pub struct Picker<'a> {
    pub settings: &'a Settings,
    pub editor: Editor,
    pub history: History,
    /// The settings' own, as actions have changed them.
    pub options: Options,
    pub bindings: Bindings,
    pub list: List,
    pub marks: Marks,
    pub loaded: InputState,
    pub preview: Pane,
    pub prompt: String,
    pub header: String,
    pub border_label: String,
    pub shows_prompt: bool,
    pub shows_header: bool,
    pub applies_rules: bool,
    pub browses: bool,
    pub filters: bool,
    /// How far the list of keys is scrolled, while it is shown.
    pub help: Option<usize>,
    pub spinner: usize,
    pub areas: Areas,
    /// Shown until the next key.
    notice: Option<String>,
    /// Whether the list comes from a directory walk, and if so whether that obeys ignore files.
    walk: Option<bool>,
    tracks: bool,
    prints: Vec<String>,
    terminal: Size,
    inquiry: Inquiry,
    queue: Queue,
    effects: VecDeque<Effect>,
}

impl<'a> Picker<'a> {
    pub fn new(settings: &'a Settings, history: History, walks: bool) -> Self {
        let look = &settings.look;
        let mut picker = Self {
            settings,
            editor: Editor::new(&settings.query, settings.filepath_word),
            history,
            options: settings.search.clone(),
            bindings: settings.bindings.clone(),
            list: List::default(),
            marks: Marks::new(settings.multi),
            loaded: InputState::default(),
            preview: Pane::new(settings, walks),
            prompt: look.prompt.clone(),
            header: look.header.clone(),
            border_label: look.border_label.clone(),
            shows_prompt: !look.hide_input,
            shows_header: true,
            applies_rules: settings.rules.is_some(),
            browses: settings.browse,
            filters: !settings.disabled,
            help: None,
            spinner: 0,
            areas: Areas::default(),
            notice: None,
            walk: walks.then_some(settings.reading.walker.use_ignore_files),
            tracks: settings.track,
            prints: Vec::new(),
            terminal: Size::ZERO,
            inquiry: Inquiry::new(settings),
            queue: Queue::new(&settings.query),
            effects: VecDeque::new(),
        };
        picker.begin();
        picker
    }

    pub fn handle(&mut self, event: Event) {
        match event {
            Event::Key(key) => self.enqueue(Step::Key(key)),
            Event::Paste(text) => self.enqueue(Step::Paste(text)),
            Event::Mouse(key, place) => self.enqueue(Step::Mouse(key, place)),
            Event::Resized(size) => {
                if ![Size::ZERO, size].contains(&std::mem::replace(&mut self.terminal, size)) {
                    self.fire(Hook::Resize);
                }
                self.arrange();
            }
            Event::InputNews => self.inquiry.has_news = true,
            Event::Answer(answer) => self.take_answer(*answer),
            Event::CommandEnded(output) => self.take_output(output),
            Event::Tick => {
                self.spinner += 1;
                self.preview.tick();
            }
            Event::OutOfPatience => self.queue.is_out_of_patience = true,
            Event::Notice(message) => self.notice = Some(message),
        }
    }

    /// The next thing to be done. Once there is none, the state is ready to be drawn.
    pub fn next_effect(&mut self) -> Option<Effect> {
        if self.effects.is_empty() {
            self.run_queue();
        }
        if self.effects.is_empty() {
            self.arrange();
            self.ask();
            self.update_preview();
        }
        self.effects.pop_front()
    }

    /// What went wrong, for the status line.
    pub fn notice(&self) -> Option<&str> {
        let problems = || self.loaded.problems.iter().max_by_key(|problem| problem.is_error);
        let problem = || {
            problems()
                .filter(|problem| problem.is_error || self.loaded.lines.is_empty())
                .map(|problem| &problem.message)
        };
        self.notice.as_ref().or(self.inquiry.error.as_ref()).or_else(problem).map(String::as_str)
    }

    /// Whether a walk lists what ignore files hide, although it did not at first.
    pub fn shows_ignored(&self) -> bool {
        self.walk == Some(false) && self.settings.reading.walker.use_ignore_files
    }

    fn arrange(&mut self) {
        let contents = Contents {
            look: &self.settings.look,
            has_prompt: self.shows_prompt,
            has_notice: self.notice().is_some(),
            has_rewrite: self.settings.rules.is_some(),
            header_rows: if self.shows_header { self.header.lines().count() } else { 0 },
            header_lines: if self.shows_header { self.loaded.header.len() } else { 0 },
            list_rows: list::rows_needed(self.settings, &self.loaded, self.terminal.height),
            preview: self.preview.window(),
        };
        self.areas = contents.areas(self.terminal);
        self.list.arrange(self.areas.list, self.settings, self.browses, self.loaded.longest);
        self.preview.arrange(self.areas.preview.as_ref());
    }

    fn set_query(&mut self, text: &str) {
        self.notice = self.editor.replace(text).err().or(self.notice.take());
    }

    fn finish(&mut self, outcome: Outcome) {
        self.effects.push_back(Effect::Finish(outcome));
    }

    /// The marked lines, or else the current one.
    fn chosen(&self) -> Vec<u32> {
        if self.marks.is_empty() { self.list.current().into_iter().collect() } else { self.marks.in_order() }
    }

    fn accept(&mut self, key: &str, with_rules: bool) {
        let (prints, lines) = (std::mem::take(&mut self.prints), self.list.listing.lines.clone());
        self.finish(Outcome::Accepted(Accepted {
            key: key.to_owned(),
            prints,
            lines,
            indices: self.chosen(),
            with_rules,
        }));
    }
}
