//! The actions that change the look: its texts, which sections are shown, and how lines are laid out.

use crate::app::picker::search_service::SearchMessage;
use crate::app::picker::state::search::CursorTarget;
use crate::app::picker::state::{Effect, Picker};
use crate::app::settings::bindings::ActionKind;
use crate::app::settings::look::{Section, WIDEST_SIGN};
use crate::app::text::safe;

impl Picker<'_> {
    pub(super) fn perform_look(&mut self, kind: ActionKind, argument: &str) -> bool {
        let look = &mut self.look;
        let text = argument.to_owned();
        match kind {
            ActionKind::ChangePrompt => look.prompt = text,
            ActionKind::ChangeGhost => look.ghost = text,
            ActionKind::ChangeHeader => look.header = text,
            ActionKind::ChangeFooter => look.footer = text,
            ActionKind::ChangePointer if safe::width(argument) > WIDEST_SIGN => {}
            ActionKind::ChangePointer => {
                if look.like_fzf && safe::width(argument) != safe::width(look.pointer()) {
                    look.signs.gutter = Some(" ".into());
                }
                look.signs.pointer = Some(text);
            }
            ActionKind::ChangeBorderLabel => look.sections[Section::Outer].label = text,
            ActionKind::ChangeListLabel => look.sections[Section::List].label = text,
            ActionKind::ChangeInputLabel => look.sections[Section::Input].label = text,
            ActionKind::ChangeHeaderLabel => look.sections[Section::Header].label = text,
            ActionKind::ChangeFooterLabel => look.sections[Section::Footer].label = text,
            ActionKind::ToggleHeader => self.shows_header = !self.shows_header,
            ActionKind::ShowHeader | ActionKind::HideHeader => self.shows_header = kind == ActionKind::ShowHeader,
            ActionKind::ToggleInput => self.shows_prompt = !self.shows_prompt,
            ActionKind::ShowInput | ActionKind::HideInput => self.shows_prompt = kind == ActionKind::ShowInput,
            ActionKind::ToggleWrap => look.wrap = !look.wrap,
            ActionKind::ToggleWrapWord => {
                look.wraps_at_words = !look.wraps_at_words;
                look.wrap = look.wraps_at_words;
            }
            ActionKind::ToggleHscroll => look.hscroll = !look.hscroll,
            ActionKind::ToggleMultiLine => look.multi_line = !look.multi_line,
            ActionKind::ToggleRaw => self.set_raw(!self.look.raw),
            ActionKind::EnableRaw | ActionKind::DisableRaw => self.set_raw(kind == ActionKind::EnableRaw),
            _ => return false,
        }
        true
    }

    /// The cursor stays on its line, or else goes to the nearest that is still listed. In fzf the others lose their marks.
    fn set_raw(&mut self, is_raw: bool) {
        if std::mem::replace(&mut self.look.raw, is_raw) == is_raw {
            return;
        }
        let list = &mut self.list;
        if !is_raw && self.look.like_fzf && !list.is_marked_only() {
            for index in self.marks.in_order().into_iter().filter(|&index| !list.results.is_match(index)) {
                self.marks.remove(index);
            }
        }
        let cursor = list.cursor;
        let mut around = (0..list.count()).flat_map(|step| [cursor.checked_add(step), cursor.checked_sub(step)]);
        let nearest =
            (!is_raw).then(|| around.find_map(|position| position.filter(|&position| list.is_match(position))));
        if let Some(nearest) = nearest.flatten() {
            list.offset = nearest.saturating_sub(cursor.saturating_sub(list.offset));
            list.go(nearest);
        }
        self.effects.push_back(Effect::Search(SearchMessage::SetRaw(is_raw)));
        self.search_again(CursorTarget::Tracked);
    }
}
