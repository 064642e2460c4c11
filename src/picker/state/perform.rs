//! What each action does.

use std::sync::Arc;

use super::editor::Place;
use super::inquiry::Aim;
use super::{Effect, Load, Outcome, Picker};
use crate::LoosePattern;
use crate::picker::controls::{Action, Key, Verb};
use crate::picker::engine::Order;
use crate::search::{Ambiguity, Fields, MAX_AMBIGUITY, Mode, Projector};
use crate::text::fields::FieldRange;
use crate::text::{Folding, composed_text};

/// Whether an action needs all the matches ranked, and not just the first pages.
pub fn needs_every_match(verb: Verb) -> bool {
    use Verb::*;
    matches!(verb, MarkAll | UnmarkAll | ToggleAll | NextMarked | PreviousMarked | Complete)
}

impl Picker<'_> {
    pub(super) fn perform(&mut self, action: &Action) {
        let (verb, argument) = (action.verb, action.argument.as_str());
        let cursor = self.list.cursor;
        let handled = self
            .leave(verb)
            .or_else(|| self.edit(verb, argument))
            .or_else(|| self.move_cursor(verb, argument))
            .or_else(|| self.mark(verb, argument))
            .or_else(|| self.steer_search(verb, argument))
            .or_else(|| self.preview.perform(verb, argument, self.areas.preview.as_ref()))
            .or_else(|| self.run_command(verb, argument))
            .or_else(|| self.adjust(verb, argument));
        debug_assert!(handled.is_some(), "{verb:?} is in the catalogue and does nothing");
        if self.list.cursor != cursor {
            self.cursor_was_moved();
        }
        if verb.entry().argument.is_some() || !verb.entry().needs_results {
            // What follows may depend on the size of the list or the preview.
            self.arrange();
        }
    }

    fn leave(&mut self, verb: Verb) -> Option<()> {
        let is_empty = self.editor.text().is_empty();
        let has_choice = !self.marks.is_empty() || self.list.current().is_some();
        match verb {
            Verb::Accept => self.accept("", self.applies_rules),
            Verb::AcceptUnchanged => self.accept("", false),
            Verb::AcceptNonEmpty if !has_choice && !self.loaded.lines.is_empty() => {}
            Verb::AcceptOrPrintQuery if !has_choice => self.finish(Outcome::QueryOnly),
            Verb::AcceptNonEmpty | Verb::AcceptOrPrintQuery => self.accept("", self.applies_rules),
            Verb::PrintQuery => self.finish(Outcome::QueryOnly),
            Verb::Abort => self.finish(Outcome::Aborted),
            Verb::Close if self.areas.preview.is_none() => self.finish(Outcome::Aborted),
            Verb::Cancel | Verb::DeleteCharOrAbort | Verb::BackwardDeleteCharOrAbort if is_empty => {
                self.finish(Outcome::Aborted)
            }
            _ => return None,
        }
        Some(())
    }

    pub(super) fn set_query(&mut self, text: &str) {
        self.notice = self.editor.replace(text).err().or(self.notice.take());
    }

    fn edit(&mut self, verb: Verb, argument: &str) -> Option<()> {
        let (editor, mut refusal) = (&mut self.editor, None);
        match verb {
            Verb::Put | Verb::Yank | Verb::BackwardDeleteChar if !self.shows_prompt => {}
            Verb::Put => refusal = editor.insert(argument).err(),
            Verb::Yank => refusal = editor.yank().err(),
            Verb::BackwardChar => editor.go(Place::Left),
            Verb::ForwardChar => editor.go(Place::Right),
            Verb::BackwardWord => editor.go(Place::WordLeft),
            Verb::ForwardWord => editor.go(Place::WordRight),
            Verb::BeginningOfLine => editor.go(Place::Start),
            Verb::EndOfLine => editor.go(Place::End),
            Verb::BackwardDeleteChar if editor.text().is_empty() => self.fire("backward-eof"),
            Verb::BackwardDeleteChar | Verb::BackwardDeleteCharOrAbort => editor.delete(Place::Left),
            Verb::DeleteChar | Verb::DeleteCharOrAbort => editor.delete(Place::Right),
            Verb::BackwardKillWord => editor.cut(Place::WordLeft),
            Verb::KillWord => editor.cut(Place::WordRight),
            Verb::UnixWordRubout => editor.cut(Place::BlankLeft),
            Verb::UnixLineDiscard => editor.cut(Place::Start),
            Verb::KillLine => editor.cut(Place::End),
            Verb::ClearQuery | Verb::Cancel | Verb::ChangeQuery => self.set_query(argument),
            Verb::PreviousHistory | Verb::NextHistory => {
                let recalled = self.history.recall(editor.text(), if verb == Verb::NextHistory { 1 } else { -1 });
                recalled.into_iter().for_each(|query| self.set_query(&query));
            }
            Verb::ReplaceQuery => {
                self.searched_text(self.list.cursor).into_iter().for_each(|text| self.set_query(&text))
            }
            Verb::Complete => match self.completion() {
                Ok(completed) => completed.into_iter().for_each(|query| self.set_query(&query)),
                Err(message) => refusal = Some(message.into()),
            },
            _ => return None,
        }
        self.notice = refusal.or(self.notice.take());
        Some(())
    }

    /// The part of the line at `position` that a query is compared with.
    fn searched_text(&self, position: usize) -> Option<String> {
        let (index, mut projector) = (self.list.get(position)?, Projector::new(&self.options.fields));
        let line = self.list.listing.lines.to_vec(index);
        let (text, parts) = projector.searched(&line, index);
        Some(composed_text(&text[parts.first()?.clone()]).into_owned())
    }

    fn completion(&self) -> Result<Option<String>, &'static str> {
        let current = self.searched_text(self.list.cursor);
        match self.options.mode {
            _ if self.browses => Ok(current),
            Mode::Loose => Ok(current.map(|text| LoosePattern::from_text(&text).to_string())),
            Mode::Prefix => Ok(current.and_then(|text| self.common_start(&text))),
            _ => Err("completing works in the prefix and loose modes"),
        }
    }

    /// The start of `text` that all matches share, if it adds to the query.
    fn common_start(&self, text: &str) -> Option<String> {
        let crate::search::Plan::Near(near) = self.list.listing.plan.as_ref() else {
            return self.agreed(text, Folding::NONE, 0);
        };
        self.agreed(text, near.needle.folding, near.needle.len() - near.edits.min(near.needle.len()))
    }

    fn agreed(&self, text: &str, folding: Folding, least: usize) -> Option<String> {
        let mut letters: Vec<char> = text.chars().collect();
        for other in (0..self.list.count()).filter_map(|position| self.searched_text(position)) {
            let agreeing = letters
                .iter_mut()
                .zip(other.chars())
                .take_while(|(letter, other)| folding.apply(**letter) == folding.apply(*other));
            let len = agreeing
                .map(|(letter, other)| {
                    if *letter != other {
                        *letter = folding.apply(other)
                    }
                })
                .count();
            letters.truncate(len);
            if len < least.max(1) {
                return None;
            }
        }
        // One capital would make case count for every letter, and so would one accent.
        Some(
            letters
                .into_iter()
                .map(|letter| if self.list.count() > 1 { folding.apply(letter) } else { letter })
                .collect(),
        )
    }

    fn move_cursor(&mut self, verb: Verb, argument: &str) -> Option<()> {
        let (list, cycle) = (&mut self.list, self.settings.cycle);
        let page = (list.page() - usize::from(list.columns <= 1)).max(1) as isize;
        match verb {
            Verb::Up => list.move_down(-1, cycle),
            Verb::Down => list.move_down(1, cycle),
            Verb::PageUp => list.move_down(-page, false),
            Verb::PageDown => list.move_down(page, false),
            Verb::HalfPageUp => list.move_down(-(page + 1) / 2, false),
            Verb::HalfPageDown => list.move_down((page + 1) / 2, false),
            Verb::PreviousColumn | Verb::NextColumn if list.columns <= 1 => {}
            Verb::PreviousColumn => list.go(list.cursor.saturating_sub(list.rows)),
            Verb::NextColumn => list.go(list.cursor + list.rows),
            Verb::First => list.go(0),
            Verb::Last => list.go(usize::MAX),
            Verb::Position => match argument.parse::<isize>().unwrap_or(0) {
                from_end @ ..0 => list.go(list.count().saturating_add_signed(from_end)),
                number => list.go(number.unsigned_abs().saturating_sub(1)),
            },
            Verb::NextMarked | Verb::PreviousMarked => {
                let (count, forwards) = (list.count(), (verb == Verb::NextMarked) == list.downwards);
                let mut positions =
                    (1..count).map(|step| (list.cursor + if forwards { step } else { count - step }) % count);
                let marked =
                    positions.find(|&position| list.get(position).is_some_and(|index| self.marks.contains(index)));
                list.go(marked.unwrap_or(list.cursor));
            }
            _ => return None,
        }
        Some(())
    }

    fn mark(&mut self, verb: Verb, argument: &str) -> Option<()> {
        let (list, marks) = (&mut self.list, &mut self.marks);
        let wanted = match verb {
            Verb::Mark | Verb::MarkAll => Some(true),
            Verb::Unmark | Verb::UnmarkAll => Some(false),
            _ => None,
        };
        match verb {
            Verb::Toggle | Verb::Mark | Verb::Unmark => _ = list.current().map(|index| marks.set(index, wanted)),
            Verb::ToggleDown | Verb::ToggleUp | Verb::ToggleIn | Verb::ToggleOut => {
                let goes_down =
                    verb == Verb::ToggleDown || verb != Verb::ToggleUp && (verb == Verb::ToggleOut) == list.downwards;
                list.current().map(|index| marks.set(index, None));
                list.move_down(if goes_down { 1 } else { -1 }, self.settings.cycle);
            }
            Verb::MarkAll | Verb::UnmarkAll | Verb::ToggleAll => {
                (0..list.count())
                    .filter_map(|position| list.get(position))
                    .for_each(|index| _ = marks.set(index, wanted));
            }
            Verb::ClearMarks => marks.clear(),
            Verb::ChangeMulti => {
                marks.limit = argument.parse().unwrap_or(if argument.is_empty() { usize::MAX } else { 0 });
                if marks.len() > marks.limit {
                    marks.clear();
                }
            }
            Verb::ReviewMarks if list.is_review() => list.review(Vec::new()),
            Verb::ReviewMarks if marks.is_empty() => self.notice = Some("no line is marked".into()),
            Verb::ReviewMarks => list.review(marks.in_order()),
            _ => return None,
        }
        Some(())
    }

    fn steer_search(&mut self, verb: Verb, argument: &str) -> Option<()> {
        let in_use = match self.options.ambiguity {
            Ambiguity::Fixed(edits) => edits,
            Ambiguity::Auto => self.list.listing.plan.ambiguity(),
        };
        match verb {
            Verb::MoreAmbiguity => {
                self.change_options(|options| options.ambiguity = Ambiguity::Fixed(MAX_AMBIGUITY.min(in_use + 1)))
            }
            Verb::LessAmbiguity => {
                self.change_options(|options| options.ambiguity = Ambiguity::Fixed(in_use.saturating_sub(1)))
            }
            Verb::AutoAmbiguity | Verb::ChangeAmbiguity => {
                self.change_options(|options| options.ambiguity = argument.parse().unwrap_or_default())
            }
            Verb::NextMode => self.change_options(|options| options.mode = options.mode.next()),
            Verb::ChangeMode => {
                self.change_options(|options| options.mode = crate::options::choose(argument).unwrap_or(options.mode))
            }
            Verb::ToggleSort => self.change_options(|options| options.sort = !options.sort),
            Verb::ChangeNth => self.change_nth(argument),
            Verb::ToggleTrack => self.tracks = !self.tracks,
            Verb::ToggleBrowse => self.toggle_browsing(),
            Verb::Search => self.inquiry.other_text = Some(argument.to_owned()),
            Verb::EnableSearch | Verb::DisableSearch => self.filters = verb == Verb::EnableSearch,
            Verb::ToggleSearch => self.filters = !self.filters,
            Verb::Exclude | Verb::ExcludeMarked if self.browses => {
                self.notice = Some("lines cannot be excluded while browsing".into())
            }
            Verb::Exclude | Verb::ExcludeMarked => {
                let indices =
                    if verb == Verb::Exclude { self.list.current().into_iter().collect() } else { self.chosen() };
                indices.iter().for_each(|&index| _ = self.marks.set(index, Some(false)));
                self.effects.push_back(Effect::Order(Order::Exclude { list: self.list.listing.list, indices }));
                self.search_again(Aim::Stay);
            }
            Verb::Forget if self.settings.remember.is_none() => {
                self.notice = Some("nothing is remembered without --remember NAME".into())
            }
            Verb::Forget => {
                self.effects
                    .extend(self.list.current().map(|index| Effect::Forget(self.list.listing.lines.to_vec(index))));
                self.search_again(Aim::Stay);
            }
            Verb::ToggleIgnored => match &mut self.walk {
                Some(obeys) if self.settings.paths.iter().all(|path| path.as_os_str() != "-") => {
                    *obeys = !*obeys;
                    let obey_ignore_files = *obeys;
                    self.load(Load::Source { obey_ignore_files });
                }
                _ => self.notice = Some("only a directory walk has ignored files".into()),
            },
            _ => return None,
        }
        Some(())
    }

    /// Goes on to the choice after the one in use. An empty choice is what `--nth` said.
    pub(super) fn change_nth(&mut self, choices: &str) {
        let parse = |choice: &str| FieldRange::parse_list(choice).unwrap_or_else(|_| self.settings.fields.nth.clone());
        let mut choices: Vec<_> = choices.split('|').map(parse).collect();
        let next =
            choices.iter().position(|nth| *nth == self.options.fields.nth).map_or(0, |at| (at + 1) % choices.len());
        let fields = Fields { nth: choices.swap_remove(next), ..self.settings.fields.clone() };
        self.change_options(|options| options.fields = Arc::new(fields));
    }

    fn adjust(&mut self, verb: Verb, argument: &str) -> Option<()> {
        let keys = || Key::parse_list(argument).into_iter().flatten().map(|(key, _)| key);
        match verb {
            Verb::Help => self.help = self.help.xor(Some(0)),
            Verb::ToggleRules if self.settings.rules.is_none() => {
                self.notice = Some("there are no rules without --rules".into())
            }
            Verb::ToggleRules => self.applies_rules = !self.applies_rules,
            Verb::ChangePrompt => self.prompt = argument.to_owned(),
            Verb::ChangeHeader => self.header = argument.to_owned(),
            Verb::ChangeBorderLabel => self.border_label = argument.to_owned(),
            Verb::ToggleHeader => self.shows_header = !self.shows_header,
            Verb::ToggleInput => self.shows_prompt = !self.shows_prompt,
            Verb::ShowInput | Verb::HideInput => self.shows_prompt = verb == Verb::ShowInput,
            Verb::Print => self.prints.push(argument.to_owned()),
            Verb::Unbind | Verb::Rebind => keys().for_each(|key| self.bindings.switch(key, Some(verb == Verb::Rebind))),
            Verb::ToggleBind => keys().for_each(|key| self.bindings.switch(key, None)),
            Verb::Trigger => {
                self.queue.do_next(keys().flat_map(|key| self.bindings.actions(&key)).collect(), self.queue.depth + 1)
            }
            Verb::Repaint => self.effects.push_back(Effect::Repaint),
            Verb::Suspend => self.effects.push_back(Effect::Suspend),
            Verb::Ignore => {}
            _ => return None,
        }
        Some(())
    }
}
