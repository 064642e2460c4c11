//! The actions that change the query.

use crate::app::picker::state::Picker;
use crate::app::picker::state::editor::Place;
use crate::app::settings::bindings::{ActionKind, Hook};

/// A query that is hidden can still be set by a binding, but not edited blindly.
fn edits_by_hand(kind: ActionKind) -> bool {
    use ActionKind::*;
    let deletes = matches!(kind, BackwardDeleteChar | BackwardDeleteCharOrAbort | DeleteChar | DeleteCharOrAbort);
    let cuts = matches!(kind, BackwardKillWord | KillWord | UnixWordRubout | UnixLineDiscard | KillLine);
    deletes || cuts || matches!(kind, Put | Yank | PreviousHistory | NextHistory | Complete)
}

impl Picker<'_> {
    pub(super) fn edit(&mut self, kind: ActionKind, argument: &str) -> bool {
        let (editor, mut refusal) = (&mut self.editor, None);
        match kind {
            _ if !self.shows_prompt && edits_by_hand(kind) => {}
            ActionKind::Put => refusal = editor.insert(argument).err(),
            ActionKind::Yank => refusal = editor.yank().err(),
            ActionKind::BackwardChar => editor.go(Place::Left),
            ActionKind::ForwardChar => editor.go(Place::Right),
            ActionKind::BackwardWord => editor.go(Place::WordLeft),
            ActionKind::ForwardWord => editor.go(Place::WordRight),
            ActionKind::BeginningOfLine => editor.go(Place::Start),
            ActionKind::EndOfLine => editor.go(Place::End),
            ActionKind::BackwardDeleteChar if editor.text().is_empty() => self.fire(Hook::BackwardEof),
            ActionKind::BackwardDeleteChar | ActionKind::BackwardDeleteCharOrAbort => editor.delete(Place::Left),
            ActionKind::DeleteChar | ActionKind::DeleteCharOrAbort => editor.delete(Place::Right),
            ActionKind::BackwardKillWord => editor.cut(Place::WordLeft),
            ActionKind::KillWord => editor.cut(Place::WordRight),
            ActionKind::UnixWordRubout => editor.cut(Place::BlankLeft),
            ActionKind::UnixLineDiscard => editor.cut(Place::Start),
            ActionKind::KillLine => editor.cut(Place::End),
            ActionKind::ClearQuery | ActionKind::Cancel | ActionKind::ChangeQuery => self.set_query(argument),
            ActionKind::PreviousHistory | ActionKind::NextHistory => {
                let recalled = self.history.recall(editor.text(), if kind == ActionKind::NextHistory { 1 } else { -1 });
                if let Some(query) = recalled {
                    self.set_query(&query);
                }
            }
            ActionKind::ReplaceQuery => {
                if let Some(text) = self.searched_text(self.list.cursor) {
                    self.set_query(&text);
                }
            }
            ActionKind::Complete => match self.completion() {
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
