//! The preview's state: what it shows, for which line, and how far it is scrolled.
//!
//! A new job fills a buffer of its own. The old text stays up until that has something to show, so that
//! moving through the list does not flicker.

use std::sync::{Arc, Mutex, MutexGuard};

use ratatui::layout::Size;

use super::content::PreviewContent;
use super::job::{JobOptions, PreviewJob, PreviewSource};
use super::rows::Wrapping;
use crate::app::command::Template;
use crate::app::picker::areas::{PreviewArea, count_fitting};
use crate::app::picker::marks::MarksVersion;
use crate::app::picker::results::LineId;
use crate::app::picker::scrollbar;
use crate::app::picker::styled::StyledLine;
use crate::app::settings::Settings;
use crate::app::settings::bindings::ActionKind;
use crate::app::settings::preview_window::PreviewWindow;
use crate::app::text::safe;
use crate::mutex::lock;

/// After this many ticks a job is slow: the old text goes, and the window says that it is loading.
const SLOW_TICKS: usize = 5;

/// All that a preview may depend on.
#[derive(Clone, PartialEq, Eq)]
pub struct PreviewInputs {
    pub focus: Option<LineId>,
    pub query: String,
    pub marks: MarksVersion,
    pub matches: usize,
    /// None while it is hidden.
    pub size: Option<Size>,
}

struct PendingContent {
    content: Arc<Mutex<PreviewContent>>,
    scroll: usize,
}

pub struct PreviewPane {
    pub label: String,
    /// The first line shown below the fixed ones.
    pub scroll: usize,
    command: Option<Template>,
    /// Shown in place of `command` until the cursor moves.
    temporary_command: Option<Template>,
    /// `command` was written for every list.
    is_command_general: bool,
    /// The built-in preview stands in for a command: in a walk, and in any other list once it is asked for.
    has_built_in: bool,
    initial_window: PreviewWindow,
    window: PreviewWindow,
    /// Starts each further row of a wrapped line.
    pub wrap_sign: StyledLine,
    tabstop: usize,
    as_fzf: bool,
    /// Since the last job started.
    ticks: usize,
    follows: bool,
    /// The number of lines at the last look.
    length: usize,
    /// What the last job was for.
    inputs: Option<PreviewInputs>,
    is_outdated: bool,
    shown: Arc<Mutex<PreviewContent>>,
    pending: Option<PendingContent>,
}

impl PreviewPane {
    pub fn new(settings: &Settings, is_walk: bool) -> Self {
        let command = (!settings.preview.is_empty()).then(|| Template::parse(&settings.preview));
        let initial_window = settings.preview_window.clone();
        let mut window = initial_window.clone();
        let is_asked_for = window.is_asked_for && !settings.as_fzf;
        if command.is_none() && is_walk && !is_asked_for {
            window.set_both("hidden");
        }
        let wrap_sign = settings.preview_wrap_sign.as_deref().unwrap_or(settings.look.wrap_sign());
        Self {
            label: settings.preview_label.clone(),
            scroll: 0,
            command,
            temporary_command: None,
            is_command_general: settings.is_preview_general,
            has_built_in: is_walk || is_asked_for && settings.preview.is_empty(),
            initial_window,
            window,
            wrap_sign: StyledLine::of(wrap_sign),
            tabstop: settings.look.tabstop,
            as_fzf: settings.as_fzf,
            ticks: 0,
            follows: false,
            length: 0,
            inputs: None,
            is_outdated: false,
            shown: nothing(),
            pending: None,
        }
    }

    /// None if there is nothing to preview with.
    pub fn window(&self) -> Option<&PreviewWindow> {
        (self.command.is_some() || self.temporary_command.is_some() || self.has_built_in).then_some(&self.window)
    }

    pub fn content(&self) -> MutexGuard<'_, PreviewContent> {
        lock(&self.shown)
    }

    /// Whether its command is to run, given where it is drawn.
    pub fn is_active(&self, area: Option<&PreviewArea>) -> bool {
        area.is_some() || self.window().is_some_and(PreviewWindow::runs_unseen)
    }

    pub fn needs_ticks(&self) -> bool {
        self.pending.is_some() || !self.content().is_done && !self.window.runs_unseen()
    }

    /// Whether the command has run for long, and has not ended.
    pub fn is_slow(&self) -> bool {
        self.ticks >= SLOW_TICKS && self.needs_ticks()
    }

    /// Whether what is shown is still the text of the job before.
    pub fn is_pending(&self) -> bool {
        self.pending.is_some()
    }

    /// Whether no text has been asked for yet, by the cursor or by an action.
    pub fn is_unused(&self) -> bool {
        self.inputs.is_none() && !self.is_outdated
    }

    pub fn tick(&mut self) {
        self.ticks += 1;
    }

    pub fn refresh(&mut self) {
        self.is_outdated = true;
    }

    /// None for the built-in preview.
    pub fn command(&self) -> Option<&Template> {
        self.temporary_command.as_ref().or(self.command.as_ref())
    }

    /// Whether the command expects the current line to be a file.
    pub fn is_for_files(&self) -> bool {
        self.is_command_general && self.temporary_command.is_none() && self.command().is_some_and(Template::uses_lines)
    }

    /// Whether what is shown no longer fits `inputs`.
    pub fn needs_job(&mut self, inputs: PreviewInputs) -> bool {
        let before = self.inputs.replace(inputs.clone());
        let is_outdated = std::mem::take(&mut self.is_outdated);
        let has_moved = before.as_ref().is_none_or(|before| before.focus != inputs.focus);
        // With nothing else to show, the output of the `preview` action stays.
        let stays = self.as_fzf && self.command.is_none() && self.temporary_command.is_some();
        let has_moved = has_moved && !stays;
        self.temporary_command.take_if(|_| has_moved && !is_outdated);
        let uses = |part: fn(&Template) -> bool| self.command().is_some_and(part) && !stays;
        let differs = before.as_ref().is_some_and(|before| {
            let is_resized = before.size != inputs.size && !self.as_fzf;
            is_resized
                || before.size.is_some() != inputs.size.is_some()
                || uses(Template::uses_query) && before.query != inputs.query
                || uses(Template::uses_marks) && before.marks != inputs.marks
                || uses(Template::uses_matches) && (&before.query, before.matches) != (&inputs.query, inputs.matches)
        });
        let is_or_was_shown = inputs.size.or(before.and_then(|before| before.size)).is_some();
        is_or_was_shown && (is_outdated || has_moved || differs)
    }

    /// `scroll` is the first line to show.
    pub fn start(
        &mut self,
        source: Option<PreviewSource>,
        scroll: usize,
        area: Option<&PreviewArea>,
    ) -> Option<PreviewJob> {
        let Some(source) = source else {
            self.shown = nothing();
            self.pending = None;
            return None;
        };
        let content = Arc::<Mutex<PreviewContent>>::default();
        self.pending = Some(PendingContent { content: content.clone(), scroll });
        self.ticks = 0;
        self.follows = area.is_some_and(|area| area.window.follow);
        let window_rows = area.map_or(0, |area| area.text.height.into());
        let options = JobOptions {
            keeps_tail: self.follows || area.is_none(),
            tells_failure: !self.as_fzf,
            window_rows,
            window_columns: area.map_or(0, |area| area.text.width.into()),
            tabstop: self.tabstop,
        };
        Some(PreviewJob { source, content, options })
    }

    pub fn arrange(&mut self, area: Option<&PreviewArea>) {
        let is_ready = |pending: &mut PendingContent| {
            let content = lock(&pending.content);
            let has_waited = self.ticks >= SLOW_TICKS && !self.as_fzf;
            content.is_done || content.len() > pending.scroll || has_waited || area.is_none()
        };
        if let Some(PendingContent { content, scroll }) = self.pending.take_if(is_ready) {
            self.shown = content;
            self.scroll = scroll;
        }
        let focus = self.content().focus.take();
        if let Some((focus, area)) = focus.zip(area) {
            // Wrapped lines above it could push it out of view.
            self.scroll = focus.saturating_sub(if area.window.wrap { 0 } else { usize::from(area.text.height) / 2 });
        }
        let Some(area) = area.filter(|_| self.pending.is_none()) else { return };
        let last = self.last_scroll(area);
        let (is_done, length) = {
            let content = self.content();
            (content.is_done, content.len())
        };
        if self.follows {
            let last_page = self.last_page(area);
            // The user may have scrolled on past the last page, but a text that was cleared starts anew.
            self.scroll = if (last_page..=last).contains(&self.scroll) && length >= self.length {
                self.scroll
            } else {
                last_page
            };
        } else if is_done {
            self.scroll = self.scroll.min(last);
        }
        self.scroll = self.scroll.max(area.window.header_lines);
        self.length = length;
    }

    pub fn wrapping<'a>(&self, area: &'a PreviewArea) -> Wrapping<'a> {
        let width = area.text.width.into();
        let sign_width = safe::width(&String::from_utf8_lossy(&self.wrap_sign.text));
        let sign_width = if sign_width < width { sign_width } else { 0 };
        Wrapping { window: &area.window, width, sign_width, tabstop: self.tabstop, shows_controls: !self.as_fzf }
    }

    /// The scroll at which the last line is on the last row.
    fn last_page(&self, area: &PreviewArea) -> usize {
        let content = self.content();
        let room = usize::from(area.text.height) - area.fixed_rows();
        let wrapping = self.wrapping(area);
        let rows = |number| match content.line(number).filter(|_| area.window.wrap) {
            Some(line) => wrapping.rows(&line.styled.text, room + 1).len(),
            None => 1,
        };
        let fitting = count_fitting((area.fixed_rows()..content.len()).rev().map(rows), room);
        content.len().saturating_sub(fitting.max(1))
    }

    /// How far the text scrolls. In fzf, and for a line that `+SCROLL` asks for, that is past the last page.
    fn last_scroll(&self, area: &PreviewArea) -> usize {
        if self.as_fzf || !area.window.scroll.is_empty() {
            self.content().len().saturating_sub(1)
        } else {
            self.last_page(area)
        }
    }

    /// Whether some of the text is out of view. In fzf it is enough that it fills the window.
    pub fn is_scrollable(&self, area: &PreviewArea) -> bool {
        let content = self.content();
        let room = usize::from(area.text.height) - usize::from(self.as_fzf && area.text.height > 0);
        let wrapping = self.wrapping(area);
        let rows = (0..).map_while(|number| Some(wrapping.rows(&content.line(number)?.styled.text, room + 1).len()));
        content.len() > room
            || content.len() > 0 && self.scroll > area.window.header_lines
            || count_fitting(rows, room) < content.len()
    }

    fn scroll_to(&mut self, line: isize, area: &PreviewArea) {
        if !self.is_scrollable(area) {
            return;
        }
        let first = area.window.header_lines as isize;
        let count = (self.last_scroll(area) as isize + 1 - first).max(1);
        // Under typick's own name, a page stops at the end before it goes around.
        let cycles = area.window.cycle && (self.as_fzf || line.abs_diff(self.scroll as isize) == 1);
        let line = line.saturating_sub(first);
        self.scroll = (first + if cycles { line.rem_euclid(count) } else { line.clamp(0, count - 1) }) as usize;
        self.follows = area.window.follow && self.scroll >= self.last_page(area);
    }

    pub fn scroll_by(&mut self, lines: isize, area: &PreviewArea) {
        if lines != 0 {
            self.scroll_to((self.scroll as isize).saturating_add(lines), area);
        }
    }

    /// Scrolls so that the scrollbar's thumb is in row `y` of the screen.
    pub fn drag_scrollbar(&mut self, y: u16, area: &PreviewArea) {
        let (track, fixed) = (area.scrollbar(), area.fixed_rows());
        let total = self.content().len().saturating_sub(fixed);
        if let Some(offset) = scrollbar::offset_at(y.saturating_sub(track.y).into(), track.height.into(), total, 1) {
            self.scroll_to((fixed + offset) as isize, area);
        }
    }

    /// Gives the window that is in use in a `space` of this size so many `cells` of text.
    pub fn resize(&mut self, cells: u16, space: Size) {
        self.window.resize(cells, space.width, space.height);
    }

    /// The line that a scrolling action goes to. None for any other action.
    fn scroll_target(&self, kind: ActionKind, area: Option<&PreviewArea>) -> Option<isize> {
        let page = area.map_or(1, |area| area.text.height) as isize;
        let scroll = self.scroll as isize;
        let top = area.map_or(0, |area| area.window.header_lines) as isize;
        Some(match kind {
            ActionKind::PreviewUp => scroll.saturating_sub(1),
            ActionKind::PreviewDown => scroll.saturating_add(1),
            ActionKind::PreviewPageUp => scroll.saturating_sub(page),
            ActionKind::PreviewPageDown => scroll.saturating_add(page),
            ActionKind::PreviewHalfPageUp => scroll.saturating_sub(page / 2),
            ActionKind::PreviewHalfPageDown => scroll.saturating_add(page / 2),
            ActionKind::PreviewTop => top,
            ActionKind::PreviewBottom if self.as_fzf => (self.content().len() as isize - page).max(top),
            ActionKind::PreviewBottom => area.map_or(0, |area| self.last_scroll(area)) as isize,
            _ => return None,
        })
    }

    /// Returns whether the action is the preview's. That of `change-preview-window` gets one of its choices.
    pub fn perform(&mut self, kind: ActionKind, argument: &str, area: Option<&PreviewArea>) -> bool {
        if let Some(line) = self.scroll_target(kind, area) {
            area.iter().for_each(|area| self.scroll_to(line, area));
            return true;
        }
        let &PreviewWindow { wrap, wrap_word, .. } = area.map_or(&self.window, |area| &area.window);
        match kind {
            ActionKind::TogglePreview | ActionKind::ShowPreview if self.window().is_none() && !self.as_fzf => {
                self.has_built_in = true;
                self.set_hidden(false);
            }
            ActionKind::TogglePreview => self.set_hidden(self.is_active(area)),
            ActionKind::ShowPreview => self.set_hidden(false),
            ActionKind::HidePreview | ActionKind::Close => self.set_hidden(true),
            ActionKind::TogglePreviewWrap => self.window.set_both(if wrap { "nowrap" } else { "wrap" }),
            ActionKind::TogglePreviewWrapWord => self.window.set_both(if wrap_word { "nowrap" } else { "wrap-word" }),
            ActionKind::RefreshPreview => self.refresh(),
            ActionKind::ChangePreviewLabel => self.label = argument.to_owned(),
            ActionKind::PreviewOnce => {
                self.temporary_command = Some(Template::parse(argument));
                self.is_outdated = true;
                self.set_hidden(false);
            }
            ActionKind::ChangePreview => {
                // The built-in preview starts hidden, though no flag asked for that.
                if self.command.is_none() && self.has_built_in && !self.initial_window.hidden {
                    self.set_hidden(false);
                }
                self.is_command_general = false;
                self.temporary_command = None;
                self.command = (!argument.is_empty()).then(|| Template::parse(argument));
                self.is_outdated = true;
            }
            ActionKind::ChangePreviewWindow => {
                self.window = PreviewWindow {
                    hidden: self.initial_window.hidden && argument.is_empty(),
                    ..self.initial_window.clone()
                };
                // They were checked when they were bound.
                let _ = self.window.apply(argument);
                self.follows = self.window.follow;
                self.is_outdated |= !self.as_fzf;
            }
            _ => return false,
        }
        true
    }

    fn set_hidden(&mut self, hidden: bool) {
        self.temporary_command.take_if(|_| hidden && self.as_fzf);
        self.window.set_both(if hidden { "hidden" } else { "nohidden" });
    }
}

fn nothing() -> Arc<Mutex<PreviewContent>> {
    let mut content = PreviewContent::default();
    content.is_done = true;
    Arc::new(Mutex::new(content))
}
