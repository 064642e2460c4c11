//! The picker's state: events go in, effects come out, and nothing here does I/O.
//!
//! The runtime calls [`Picker::handle`] with each [`Event`], then [`Picker::next_effect`] until there is
//! none, and then draws. A key waits in the [`queue`] until the results that it needs are there, and
//! becomes [`actions`]. If those changed the query, [`search`] asks for new results. Tests can therefore
//! play any order of keys, lines and responses without threads or a terminal.

mod background;
mod commands;
mod drag;
mod editor;
mod event;
mod headers;
mod history;
mod list;
mod mouse;
mod preview;
mod prompt;
mod rotation;
mod scroll;
mod search;
mod status;
mod tracking;
mod variables;

mod actions;
mod queue;
mod report;
mod startup;

use crate::app::settings::bindings::{Bindings, Hook};
use std::collections::VecDeque;

use ratatui::layout::Size;

use self::actions::Jump;
use self::background::BackgroundCommands;
use self::editor::Editor;
pub use self::event::{Accepted, Effect, Event, Load, PickerOutcome, RunMode};
pub use self::history::History;
use self::list::List;
use self::queue::{EventQueue, QueueItem};
pub use self::report::Report;
use self::rotation::Rotations;
use self::search::SearchState;
use self::startup::Startup;
use self::status::InfoCommand;
pub use self::tracking::Tracking;
use self::tracking::{Carry, Sought};
use super::areas::{Areas, LayoutInputs};
use super::marks::Marks;
use super::preview::PreviewPane;
use crate::app::input::{InputState, Locations};
use crate::app::settings::Settings;
use crate::app::settings::look::Look;
use crate::search::Options;

pub struct Picker<'a> {
    pub settings: &'a Settings,
    pub editor: Editor,
    pub history: History,
    /// The settings' own, as actions have changed them.
    pub options: Options,
    pub bindings: Bindings,
    pub look: Look,
    pub list: List,
    pub marks: Marks,
    pub loaded: InputState,
    /// Those of the lines in `list`, which can be older than `loaded`.
    pub locations: Locations,
    pub preview: PreviewPane,
    /// How many characters of a long query are scrolled out of view.
    pub query_offset: usize,
    info_command: InfoCommand,
    /// fzf adapts its height to the first list alone.
    settled_height: Option<u16>,
    pub shows_prompt: bool,
    pub shows_header: bool,
    pub applies_rules: bool,
    pub is_browsing: bool,
    /// The query filters the list: no `--disabled` or `disable-search`.
    pub is_search_enabled: bool,
    /// How far the list of keys is scrolled, while it is shown.
    pub help: Option<usize>,
    pub spinner: usize,
    pub areas: Areas,
    /// Shown until the next key.
    notice: Option<String>,
    /// The list comes from a directory walk.
    is_walk: bool,
    /// The walk skips what ignore files name. A key can change it.
    uses_ignore_files: bool,
    /// The cursor stays on its line as the results change.
    pub tracking: Tracking,
    /// Set while a new list is on its way.
    carry: Option<Carry>,
    sought: Option<Sought>,
    jump: Option<Jump>,
    /// How many lines of the input are its header. An action can change it.
    pub header_lines: usize,
    rotations: Rotations,
    background: BackgroundCommands,
    clicks: mouse::TextClicks,
    /// What the last click took hold of.
    dragged: Option<drag::Dragged>,
    /// The texts of `print` actions, output on accepting.
    prints: Vec<String>,
    terminal: Size,
    startup: Startup,
    search: SearchState,
    queue: EventQueue,
    effects: VecDeque<Effect>,
}

impl<'a> Picker<'a> {
    pub fn new(settings: &'a Settings, history: History, is_walk: bool) -> Self {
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
            locations: Locations::default(),
            preview: PreviewPane::new(settings, is_walk),
            look: look.clone(),
            query_offset: 0,
            settled_height: None,
            info_command: InfoCommand::default(),
            shows_prompt: !look.hide_input,
            shows_header: true,
            applies_rules: settings.rules.is_some(),
            is_browsing: settings.browse,
            is_search_enabled: !settings.disabled,
            help: None,
            spinner: 0,
            areas: Areas::default(),
            notice: None,
            is_walk,
            uses_ignore_files: settings.reading.walker.use_ignore_files,
            tracking: if settings.track { Tracking::Always } else { Tracking::Off },
            carry: None,
            sought: None,
            jump: None,
            header_lines: settings.reading.header_lines,
            rotations: Rotations::default(),
            background: BackgroundCommands::default(),
            clicks: mouse::TextClicks::default(),
            dragged: None,
            prints: Vec::new(),
            terminal: Size::ZERO,
            startup: Startup::new(settings),
            search: SearchState::new(),
            queue: EventQueue::new(&settings.query),
            effects: VecDeque::new(),
        };
        picker.start();
        picker
    }

    pub fn handle(&mut self, event: Event) {
        match event {
            Event::Key(key) => self.enqueue(QueueItem::Key(key)),
            Event::Actions(actions) => self.enqueue(QueueItem::Actions(actions)),
            Event::Paste(text) => self.enqueue(QueueItem::Paste(text)),
            Event::Mouse(key, place) => self.enqueue(QueueItem::Mouse(key, place)),
            Event::Drag(place) => self.enqueue(QueueItem::Drag(place)),
            Event::Resized(size) => {
                let before = std::mem::replace(&mut self.terminal, size);
                if before != Size::ZERO && before != size {
                    self.fire(Hook::Resize);
                }
                self.arrange();
            }
            Event::InputChanged => self.search.has_new_lines = true,
            Event::Response(answer) => self.handle_response(*answer),
            Event::CommandEnded(output) => self.handle_command_output(output),
            Event::BackgroundEnded(id, output) => self.handle_background_output(id, output),
            Event::Interval(event) => self.fire(event),
            Event::InfoEnded(output) => self.handle_info_output(output),
            Event::Tick => {
                self.spinner += 1;
                self.preview.tick();
                self.queue.tick();
            }
            Event::InputTimeout => self.queue.has_timed_out = true,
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
            self.request_search();
            self.update_preview();
            self.update_info();
        }
        self.effects.pop_front()
    }

    /// What went wrong, for the status line.
    pub fn notice(&self) -> Option<&str> {
        let problems = || self.loaded.problems.iter().max_by_key(|problem| problem.is_error);
        // fzf's clients run commands such as grep, for which failing only means that nothing was found.
        let is_expected = self.look.like_fzf && self.loaded.failed_command.is_some();
        let problem = || {
            problems()
                .filter(|_| !is_expected)
                .filter(|problem| problem.is_error || self.loaded.lines.is_empty())
                .map(|problem| &problem.message)
        };
        self.notice.as_ref().or(self.search.error.as_ref()).or_else(problem).map(String::as_str)
    }

    /// What `{n}` is for a line.
    pub fn number_of(&self, index: u32) -> usize {
        self.options.fields.first_number + self.list.results.lines.number_of(index)
    }

    /// Whether a walk lists what ignore files hide, although it did not at first.
    pub fn shows_ignored(&self) -> bool {
        self.is_walk && !self.uses_ignore_files && self.settings.reading.walker.use_ignore_files
    }

    fn arrange(&mut self) {
        let list_rows = self.rows_needed();
        // fzf keeps rows free for the header lines that have not come.
        let header_lines = if self.look.like_fzf {
            self.header_lines.min(self.terminal.height.into())
        } else {
            self.loaded.header.len()
        };
        let contents = LayoutInputs {
            look: &self.look,
            has_prompt: self.shows_prompt,
            has_notice: self.notice().is_some(),
            has_rewrite: self.settings.rules.is_some(),
            header_rows: if self.shows_header { self.look.header.lines().count() } else { 0 },
            header_lines: if self.shows_header { header_lines } else { 0 },
            footer_rows: self.look.footer.lines().count(),
            list_rows,
            settled_height: self.settled_height,
            preview: self.preview.window(),
        };
        let areas = contents.areas(self.terminal);
        // In fzf a new pointer ends the gutter, which shows once the list is laid out anew.
        if self.look.like_fzf
            && areas.list != self.areas.list
            && self.look.signs.pointer != self.settings.look.signs.pointer
        {
            self.look.signs.gutter = Some(" ".into());
        }
        self.areas = areas;
        let adapts_once = self.look.like_fzf && self.look.height.is_some_and(|height| height.adapts);
        if adapts_once && self.loaded.done && self.settled_height.is_none() && self.areas.whole.height > 0 {
            self.settled_height = Some(self.areas.whole.height);
        }
        self.arrange_list(self.look.scroll_off);
        self.scroll_query();
        self.preview.arrange(self.areas.preview.as_ref());
    }

    fn set_query(&mut self, text: &str) {
        self.notice = self.editor.replace(text).err().or(self.notice.take());
    }

    fn finish(&mut self, outcome: PickerOutcome) {
        self.effects.push_back(Effect::Finish(outcome));
    }

    /// The marked lines, or else the current one.
    fn chosen(&self) -> Vec<u32> {
        if self.marks.is_empty() { self.list.current().into_iter().collect() } else { self.marks.in_order() }
    }

    fn accept(&mut self, key: &str, with_rules: bool) {
        let prints = std::mem::take(&mut self.prints);
        let lines = self.list.results.lines.clone();
        self.finish(PickerOutcome::Accepted(Accepted {
            key: key.to_owned(),
            prints,
            lines,
            indices: self.chosen(),
            with_rules,
        }));
    }
}
