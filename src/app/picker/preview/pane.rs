//! The preview's state: what it shows, for which line, and how far it is scrolled.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, MutexGuard};

use ratatui::layout::Rect;

use super::content::Content;
use super::job::{Job, Subject};
use crate::app::command::Template;
use crate::app::picker::areas::{PreviewArea, count_fitting};
use crate::app::settings::Settings;
use crate::app::settings::bindings::ActionKind;
use crate::app::settings::preview_window::{PreviewWindow, first_line};
use crate::mutex::lock;

/// The old text stays up this many ticks while the new is silent, so that moving does not flicker.
const PATIENCE: usize = 2;

/// All that a preview may depend on.
#[derive(Clone, PartialEq, Eq)]
pub struct Wanted {
    pub focus: Option<(u64, u32)>,
    pub query: String,
    pub marks: (usize, u64),
    pub area: Option<Rect>,
}

struct Incoming {
    content: Arc<Mutex<Content>>,
    scroll: usize,
    ticks: usize,
}

pub struct Pane {
    pub label: String,
    /// The first line shown below the fixed ones.
    pub scroll: usize,
    command: Option<Template>,
    /// Shown in place of `command` until the cursor moves.
    passing_command: Option<Template>,
    /// Without a command, lines are paths to preview.
    has_files: bool,
    given_window: PreviewWindow,
    window: PreviewWindow,
    /// For each argument of `change-preview-window`, the choice that comes next.
    next_choices: HashMap<String, usize>,
    follows: bool,
    /// What the last job was for.
    wanted: Option<Wanted>,
    is_outdated: bool,
    shown: Arc<Mutex<Content>>,
    incoming: Option<Incoming>,
}

impl Pane {
    pub fn new(settings: &Settings, has_files: bool) -> Self {
        let command = (!settings.preview.is_empty()).then(|| Template::parse(&settings.preview));
        let given_window = settings.preview_window.clone();
        let window =
            PreviewWindow { hidden: given_window.hidden || command.is_none() && has_files, ..given_window.clone() };
        Self {
            label: settings.preview_label.clone(),
            scroll: 0,
            command,
            passing_command: None,
            has_files,
            given_window,
            window,
            next_choices: HashMap::new(),
            follows: false,
            wanted: None,
            is_outdated: false,
            shown: Arc::default(),
            incoming: None,
        }
    }

    /// None if there is nothing to preview with.
    pub fn window(&self) -> Option<&PreviewWindow> {
        (self.command.is_some() || self.passing_command.is_some() || self.has_files).then_some(&self.window)
    }

    pub fn content(&self) -> MutexGuard<'_, Content> {
        lock(&self.shown)
    }

    pub fn is_awaited(&self) -> bool {
        self.incoming.is_some()
    }

    pub fn tick(&mut self) {
        self.incoming.iter_mut().for_each(|incoming| incoming.ticks += 1);
    }

    pub fn refresh(&mut self) {
        self.is_outdated = true;
    }

    /// If what is shown no longer fits `wanted`: the command to run, or none for the built-in preview.
    pub fn needs_job(&mut self, wanted: Wanted) -> Option<Option<Template>> {
        let before = self.wanted.replace(wanted.clone());
        let is_outdated = std::mem::take(&mut self.is_outdated);
        let has_moved = before.as_ref().is_none_or(|before| before.focus != wanted.focus);
        self.passing_command.take_if(|_| has_moved && !is_outdated);
        let command = self.passing_command.as_ref().or(self.command.as_ref());
        let differs = before.as_ref().is_some_and(|before| {
            before.area.map(Rect::as_size) != wanted.area.map(Rect::as_size)
                || command.is_some_and(Template::uses_query) && before.query != wanted.query
                || command.is_some_and(Template::uses_marks) && before.marks != wanted.marks
        });
        let is_or_was_shown = wanted.area.or(before.and_then(|before| before.area)).is_some();
        (is_or_was_shown && (is_outdated || has_moved || differs)).then(|| command.cloned())
    }

    /// `scroll` is the window's, with its placeholders filled.
    pub fn start(&mut self, subject: Option<Subject>, scroll: &str, area: Option<&PreviewArea>) -> Option<Job> {
        let Some((subject, area)) = subject.zip(area) else {
            (self.shown, self.incoming) = (Arc::default(), None);
            return None;
        };
        let content = Arc::<Mutex<Content>>::default();
        let fixed = area.window.header_lines.min(area.text.height.into());
        let scroll = first_line(scroll, usize::from(area.text.height) - fixed);
        (self.incoming, self.follows) =
            (Some(Incoming { content: content.clone(), scroll, ticks: 0 }), area.window.follow);
        Some(Job { subject, content, keeps_tail: area.window.follow })
    }

    pub fn arrange(&mut self, area: Option<&PreviewArea>) {
        let is_ready = |incoming: &mut Incoming| {
            let content = lock(&incoming.content);
            content.is_done || content.len() > incoming.scroll || incoming.ticks >= PATIENCE
        };
        if let Some(Incoming { content, scroll, .. }) = self.incoming.take_if(is_ready) {
            (self.shown, self.scroll) = (content, scroll);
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
        let (content, width) = (self.content(), usize::from(area.text.width).max(1));
        let fixed = area.window.header_lines.min(area.text.height.into());
        let room = usize::from(area.text.height) - fixed;
        let rows = |number| match content.line(number).filter(|_| area.window.wrap) {
            Some(line) => crate::text::safe::glyphs(&line.text, false, 8)
                .take(width * 256)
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
                (self.passing_command, self.is_outdated) = (Some(Template::parse(argument)), true);
                self.set_hidden(false);
            }
            ActionKind::ChangePreview => {
                self.window.hidden &= self.command.is_some() || self.given_window.hidden;
                (self.command, self.is_outdated) = ((!argument.is_empty()).then(|| Template::parse(argument)), true);
            }
            ActionKind::ChangePreviewWindow => {
                let choices: Vec<&str> = argument.split('|').collect();
                let next = self.next_choices.entry(argument.to_owned()).or_default();
                let options = choices[*next];
                *next = (*next + 1) % choices.len();
                self.window = PreviewWindow {
                    hidden: self.given_window.hidden && options.is_empty(),
                    ..self.given_window.clone()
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
        if let Some((_, options)) = &mut self.window.alternative {
            let kept: Vec<&str> = options.split([',', ':']).filter(|word| !word.ends_with("hidden")).collect();
            *options = kept.join(",");
        }
    }
}
