//! The actions that change the query.

use crate::app::picker::state::Picker;
use crate::app::picker::state::editor::Place;
use crate::app::settings::bindings::Verb;

/// A query that is hidden can still be set by a binding, but not edited blindly.
fn edits_by_hand(verb: Verb) -> bool {
    use Verb::*;
    let deletes = matches!(verb, BackwardDeleteChar | BackwardDeleteCharOrAbort | DeleteChar | DeleteCharOrAbort);
    let cuts = matches!(verb, BackwardKillWord | KillWord | UnixWordRubout | UnixLineDiscard | KillLine);
    deletes || cuts || matches!(verb, Put | Yank | PreviousHistory | NextHistory | Complete)
}

impl Picker<'_> {
    pub(super) fn edit(&mut self, verb: Verb, argument: &str) -> bool {
        let (editor, mut refusal) = (&mut self.editor, None);
        match verb {
            _ if !self.shows_prompt && edits_by_hand(verb) => {}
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
                if let Some(query) = recalled {
                    self.set_query(&query);
                }
            }
            Verb::ReplaceQuery => {
                if let Some(text) = self.searched_text(self.list.cursor) {
                    self.set_query(&text);
                }
            }
            Verb::Complete => match self.completion() {
                Ok(Some(query)) => self.set_query(&query),
                Ok(None) => {}
                Err(message) => refusal = Some(message.into()),
            },
            _ => return false,
        }
        self.notice = refusal.or(self.notice.take());
        true
    }
}
