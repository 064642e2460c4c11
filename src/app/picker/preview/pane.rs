//! The preview's state: what it shows, for which line, and how far it is scrolled.
//!
//! A new job fills a buffer of its own. The old text stays up until that has something to show, so that
//! moving through the list does not flicker.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, MutexGuard};

use ratatui::layout::Rect;

use super::content::PreviewContent;
use super::job::{PreviewJob, PreviewSource};
use crate::app::command::Template;
use crate::app::picker::areas::{PreviewArea, count_fitting};
use crate::app::picker::marks::MarksVersion;
use crate::app::picker::search_service::LineId;
use crate::app::settings::Settings;
use crate::app::settings::bindings::ActionKind;
use crate::app::settings::preview_window::{Alternative, PreviewWindow, first_line};
use crate::mutex::lock;

/// The old text stays up for at most this many ticks while the new job has printed nothing.
const MAX_PENDING_TICKS: usize = 2;
/// A wrapped line is measured up to about this many rows, which is more than any window has.
const MAX_WRAPPED_ROWS: usize = 256;
const DEFAULT_TABSTOP: usize = 8;

/// All that a preview may depend on.
#[derive(Clone, PartialEq, Eq)]
pub struct PreviewInputs {
    pub focus: Option<LineId>,
    pub query: String,
    pub marks: MarksVersion,
    pub area: Option<Rect>,
}

struct PendingContent {
    content: Arc<Mutex<PreviewContent>>,
    scroll: usize,
    ticks: usize,
}

pub struct PreviewPane {
    pub label: String,
    /// The first line shown below the fixed ones.
    pub scroll: usize,
    command: Option<Template>,
    /// Shown in place of `command` until the cursor moves.
    temporary_command: Option<Template>,
    /// Without a command, lines are paths to preview.
    has_files: bool,
    initial_window: PreviewWindow,
    window: PreviewWindow,
    /// For each argument of `change-preview-window`, the choice that comes next.
    next_choices: HashMap<String, usize>,
    follows: bool,
    /// What the last job was for.
    inputs: Option<PreviewInputs>,
    is_outdated: bool,
    shown: Arc<Mutex<PreviewContent>>,
    pending: Option<PendingContent>,
}

impl PreviewPane {
    pub fn new(settings: &Settings, has_files: bool) -> Self {
        let command = (!settings.preview.is_empty()).then(|| Template::parse(&settings.preview));
        let initial_window = settings.preview_window.clone();
        let window =
            PreviewWindow { hidden: initial_window.hidden || command.is_none() && has_files, ..initial_window.clone() };
        Self {
            label: settings.preview_label.clone(),
            scroll: 0,
            command,
            temporary_command: None,
            has_files,
            initial_window,
            window,
            next_choices: HashMap::new(),
            follows: false,
            inputs: None,
            is_outdated: false,
            shown: Arc::default(),
            pending: None,
        }
    }

    /// None if there is nothing to preview with.
    pub fn window(&self) -> Option<&PreviewWindow> {
        (self.command.is_some() || self.temporary_command.is_some() || self.has_files).then_some(&self.window)
    }

    pub fn content(&self) -> MutexGuard<'_, PreviewContent> {
        lock(&self.shown)
    }

    pub fn is_pending(&self) -> bool {
        self.pending.is_some()
    }

    pub fn tick(&mut self) {
        self.pending.iter_mut().for_each(|pending| pending.ticks += 1);
    }

    pub fn refresh(&mut self) {
        self.is_outdated = true;
    }

    /// None for the built-in preview.
    pub fn command(&self) -> Option<&Template> {
        self.temporary_command.as_ref().or(self.command.as_ref())
    }

    /// Whether what is shown no longer fits `inputs`.
    pub fn needs_job(&mut self, inputs: PreviewInputs) -> bool {
        let before = self.inputs.replace(inputs.clone());
        let is_outdated = std::mem::take(&mut self.is_outdated);
        let has_moved = before.as_ref().is_none_or(|before| before.focus != inputs.focus);
        self.temporary_command.take_if(|_| has_moved && !is_outdated);
        let command = self.command();
        let differs = before.as_ref().is_some_and(|before| {
            before.area.map(Rect::as_size) != inputs.area.map(Rect::as_size)
                || command.is_some_and(Template::uses_query) && before.query != inputs.query
                || command.is_some_and(Template::uses_marks) && before.marks != inputs.marks
        });
        let is_or_was_shown = inputs.area.or(before.and_then(|before| before.area)).is_some();
        is_or_was_shown && (is_outdated || has_moved || differs)
    }

    /// `scroll` is the window's, with its placeholders filled.
    pub fn start(
        &mut self,
        source: Option<PreviewSource>,
        scroll: &str,
        area: Option<&PreviewArea>,
    ) -> Option<PreviewJob> {
        let Some((source, area)) = source.zip(area) else {
            self.shown = Arc::default();
            self.pending = None;
            return None;
        };
        let content = Arc::<Mutex<PreviewContent>>::default();
        let fixed = area.window.header_lines.min(area.text.height.into());
        let scroll = first_line(scroll, usize::from(area.text.height) - fixed);
        self.pending = Some(PendingContent { content: content.clone(), scroll, ticks: 0 });
        self.follows = area.window.follow;
        Some(PreviewJob { source, content, keeps_tail: area.window.follow })
    }

    pub fn arrange(&mut self, area: Option<&PreviewArea>) {
        let is_ready = |pending: &mut PendingContent| {
            let content = lock(&pending.content);
            content.is_done || content.len() > pending.scroll || pending.ticks >= MAX_PENDING_TICKS
        };
        if let Some(PendingContent { content, scroll, .. }) = self.pending.take_if(is_ready) {
            self.shown = content;
            self.scroll = scroll;
        }
        let Some(area) = area else { return };
        let is_done = self.content().is_done;
        if self.follows {
            self.scroll = self.last_page(area);
        } else if is_done {
            self.scroll = self.scroll.min(self.last_scroll(area));
        }
    }

    /// The scroll at which the last line is on the last row.
    fn last_page(&self, area: &PreviewArea) -> usize {
        let content = self.content();
        let width = usize::from(area.text.width).max(1);
        let fixed = area.window.header_lines.min(area.text.height.into());
        let room = usize::from(area.text.height) - fixed;
        let rows = |number| match content.line(number).filter(|_| area.window.wrap) {
            Some(line) => crate::app::text::safe::glyphs(&line.text, false, DEFAULT_TABSTOP)
                .take(width * MAX_WRAPPED_ROWS)
                .map(|glyph| glyph.width)
                .sum::<usize>()
                .div_ceil(width)
                .max(1),
            None => 1,
        };
        let fitting = count_fitting((fixed..content.len()).rev().map(rows), room);
        content.len().saturating_sub(fitting.max(1))
    }

    fn last_scroll(&self, area: &PreviewArea) -> usize {
        // A line that `+SCROLL` asked for goes where it was asked to, even near the end.
        if area.window.scroll.is_empty() { self.last_page(area) } else { self.content().len().saturating_sub(1) }
    }

    fn scroll_by(&mut self, lines: isize, area: Option<&PreviewArea>) {
        let Some(area) = area else { return };
        let last = self.last_scroll(area);
        let first = area.window.header_lines.min(last);
        self.scroll = match lines {
            1 if area.window.cycle && self.scroll >= last => first,
            -1 if area.window.cycle && self.scroll <= first => last,
            _ => self.scroll.max(first).saturating_add_signed(lines).clamp(first, last),
        };
        self.follows = area.window.follow && self.scroll >= self.last_page(area);
    }

    /// Returns whether the action is the preview's.
    pub fn perform(&mut self, kind: ActionKind, argument: &str, area: Option<&PreviewArea>) -> bool {
        let page = area.map_or(1, |area| area.text.height.max(2)) as isize;
        match kind {
            ActionKind::TogglePreview => self.set_hidden(area.is_some()),
            ActionKind::ShowPreview => self.set_hidden(false),
            ActionKind::HidePreview | ActionKind::Close => self.set_hidden(true),
            ActionKind::TogglePreviewWrap => self.window.wrap = !self.window.wrap,
            ActionKind::PreviewUp => self.scroll_by(-1, area),
            ActionKind::PreviewDown => self.scroll_by(1, area),
            ActionKind::PreviewPageUp => self.scroll_by(-page, area),
            ActionKind::PreviewPageDown => self.scroll_by(page, area),
            ActionKind::PreviewHalfPageUp => self.scroll_by(-page / 2, area),
            ActionKind::PreviewHalfPageDown => self.scroll_by(page / 2, area),
            ActionKind::PreviewTop => self.scroll_by(isize::MIN, area),
            ActionKind::PreviewBottom => self.scroll_by(isize::MAX, area),
            ActionKind::RefreshPreview => self.refresh(),
            ActionKind::ChangePreviewLabel => self.label = argument.to_owned(),
            ActionKind::PreviewOnce => {
                self.temporary_command = Some(Template::parse(argument));
                self.is_outdated = true;
                self.set_hidden(false);
            }
            ActionKind::ChangePreview => {
                self.window.hidden &= self.command.is_some() || self.initial_window.hidden;
                self.command = (!argument.is_empty()).then(|| Template::parse(argument));
                self.is_outdated = true;
            }
            ActionKind::ChangePreviewWindow => {
                let choices: Vec<&str> = argument.split('|').collect();
                let next = self.next_choices.entry(argument.to_owned()).or_default();
                let options = choices[*next];
                *next = (*next + 1) % choices.len();
                self.window = PreviewWindow {
                    hidden: self.initial_window.hidden && options.is_empty(),
                    ..self.initial_window.clone()
                };
                // They were checked when they were bound.
                let _ = self.window.apply(options);
                self.refresh();
            }
            _ => return false,
        }
        true
    }

    /// Also overrides what the options for a small window say.
    fn set_hidden(&mut self, hidden: bool) {
        self.window.hidden = hidden;
        if let Some(Alternative { options, .. }) = &mut self.window.alternative {
            let kept: Vec<&str> = options.split([',', ':']).filter(|word| !word.ends_with("hidden")).collect();
            *options = kept.join(",");
        }
    }
}
