//! Decides what the preview shows, and asks for its command to be run.

use super::{Effect, Picker};
use crate::app::command::{Context, Template};
use crate::app::picker::preview::{PreviewInputs, PreviewSource};
use crate::app::settings::bindings::ActionKind;
use crate::app::settings::preview_window::first_line;

impl Picker<'_> {
    pub(super) fn perform_preview(&mut self, kind: ActionKind, mut argument: &str) -> bool {
        if kind == ActionKind::ChangePreviewWindow {
            argument = self.rotations.next(kind, argument).1;
        }
        let scroll = self.preview_scroll_option();
        let is_handled = self.preview.perform(kind, argument, self.areas.preview.as_ref());
        if is_handled && self.preview_scroll_option() != scroll {
            self.arrange();
            self.preview.scroll = self.first_preview_line();
        }
        is_handled
    }

    /// The `+SCROLL` of the window, or of its alternative if that is in use.
    fn preview_scroll_option(&self) -> Option<String> {
        let space = self.areas.inside;
        Some(self.preview.window()?.fitted(space.width, space.height, self.look.like_fzf).scroll)
    }

    /// Whether the preview's command has `{*}`.
    pub(super) fn preview_needs_every_match(&self) -> bool {
        self.preview.is_active(self.areas.preview.as_ref())
            && self.preview.command().is_some_and(Template::uses_matches)
    }

    pub(super) fn update_preview(&mut self) {
        let results = &self.list.results;
        let lacks_matches = self.preview_needs_every_match() && results.ranked() < results.count;
        let is_early = self.settings.as_fzf
            && !self.loaded.done
            && self.loaded.lines.is_empty()
            && self.editor.text().is_empty()
            && self.preview.is_unused();
        if !self.is_current() || !self.wants_screen() || self.sought.is_some() || lacks_matches || is_early {
            return;
        }
        let area = self.areas.preview.as_ref();
        let is_active = self.preview.is_active(area);
        let wanted = PreviewInputs {
            focus: self.list.current_id(),
            query: self.editor.text().to_owned(),
            marks: self.marks.version(),
            matches: results.count,
            size: is_active.then(|| area.map(|area| area.text.as_size()).unwrap_or_default()),
        };
        if !self.preview.needs_job(wanted) {
            return;
        }
        let source = match self.preview.command().cloned() {
            _ if !is_active => None,
            Some(template) if self.lacks_line_for(&template) && !self.previews_query(&template) => None,
            Some(template) if self.preview.is_for_files() => {
                Some(PreviewSource::FileCommand(self.invocation(template)))
            }
            Some(template) => Some(PreviewSource::Command(self.invocation(template))),
            None => self.subject().map(PreviewSource::BuiltIn),
        };
        let job = self.preview.start(source, self.first_preview_line(), self.areas.preview.as_ref());
        self.effects.push_back(Effect::Preview(job));
    }

    fn previews_query(&self, template: &Template) -> bool {
        template.uses_query() && (self.settings.as_fzf || !self.editor.text().is_empty())
    }

    /// Where the window's `+SCROLL` puts the preview of the current line.
    fn first_preview_line(&self) -> usize {
        let Some(area) = &self.areas.preview else { return 0 };
        let context = Context { current: self.list.current().map(|index| self.item(index)), ..Context::default() };
        let unquoted = |text: &[u8], out: &mut Vec<u8>| out.extend(text);
        let template = Template::parse(&area.window.scroll);
        let scroll = template.expand(&context, &self.settings.fields.delimiter, unquoted, |_| Ok(Vec::new()));
        let rows = usize::from(area.text.height).saturating_sub(area.window.header_lines);
        first_line(&String::from_utf8_lossy(&scroll.unwrap_or_default()), rows)
    }
}
