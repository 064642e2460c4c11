//! The actions that change what is searched, and how.

use crate::app::picker::search_service::SearchMessage;
use crate::app::picker::state::search::CursorTarget;
use crate::app::picker::state::{Effect, Load, Picker};
use crate::app::settings::bindings::ActionKind;
use crate::search::{Ambiguity, MAX_AMBIGUITY};

impl Picker<'_> {
    pub(super) fn perform_search(&mut self, kind: ActionKind, argument: &str) -> bool {
        let in_use = match self.options.ambiguity {
            Ambiguity::Fixed(edits) => edits,
            Ambiguity::Auto => self.list.results.typos,
        };
        match kind {
            ActionKind::MoreAmbiguity => {
                self.change_options(|options| options.ambiguity = Ambiguity::Fixed(MAX_AMBIGUITY.min(in_use + 1)))
            }
            ActionKind::LessAmbiguity => {
                self.change_options(|options| options.ambiguity = Ambiguity::Fixed(in_use.saturating_sub(1)))
            }
            ActionKind::AutoAmbiguity | ActionKind::ChangeAmbiguity => {
                self.change_options(|options| options.ambiguity = argument.parse().unwrap_or_default())
            }
            ActionKind::NextMode => self.change_options(|options| options.mode = options.mode.next()),
            ActionKind::ChangeMode => self.change_options(|options| {
                options.mode = crate::app::settings::value::choose(argument).unwrap_or(options.mode)
            }),
            ActionKind::ToggleSort => self.change_options(|options| options.sort = !options.sort),
            ActionKind::ToggleBrowse => self.toggle_browsing(),
            ActionKind::Search => self.search.text_override = Some(argument.to_owned()),
            ActionKind::EnableSearch | ActionKind::DisableSearch => {
                self.is_search_enabled = kind == ActionKind::EnableSearch
            }
            ActionKind::ToggleSearch => self.is_search_enabled = !self.is_search_enabled,
            ActionKind::Exclude | ActionKind::ExcludeMarked if self.is_browsing => {
                self.notice = Some("lines cannot be excluded while browsing".into())
            }
            ActionKind::Exclude | ActionKind::ExcludeMarked => {
                let indices =
                    if kind == ActionKind::Exclude { self.list.current().into_iter().collect() } else { self.chosen() };
                for &index in &indices {
                    self.marks.remove(index);
                }
                self.effects.push_back(Effect::Search(SearchMessage::Exclude {
                    generation: self.list.results.generation,
                    numbers: indices.iter().map(|&index| self.list.results.lines.number_of(index)).collect(),
                }));
                self.search_again(CursorTarget::Stay);
            }
            ActionKind::Forget if self.settings.remember.is_none() => {
                self.notice = Some("nothing is remembered without --remember NAME".into())
            }
            ActionKind::Forget => {
                self.effects
                    .extend(self.list.current().map(|index| Effect::Forget(self.list.results.lines.to_vec(index))));
                self.search_again(CursorTarget::Stay);
            }
            ActionKind::ToggleIgnored
                if self.is_walk && self.settings.paths.iter().all(|path| path.as_os_str() != "-") =>
            {
                self.uses_ignore_files = !self.uses_ignore_files;
                self.load(Load::Source { use_ignore_files: self.uses_ignore_files });
            }
            ActionKind::ToggleIgnored => self.notice = Some("only a directory walk has ignored files".into()),
            _ => return false,
        }
        true
    }
}
