//! The actions that change the query.

use crate::app::picker::state::Picker;
use crate::app::picker::state::editor::Motion;
use crate::app::settings::bindings::{ActionKind, Hook};

/// A query that is hidden can still be set by a binding, but not edited blindly.
fn is_manual_edit(kind: ActionKind) -> bool {
    use ActionKind::*;
    let deletes = matches!(kind, BackwardDeleteChar | BackwardDeleteCharOrAbort | DeleteChar | DeleteCharOrAbort);
    let cuts = matches!(kind, BackwardKillWord | KillWord | UnixWordRubout | UnixLineDiscard | KillLine);
    deletes
        || cuts
        || matches!(kind, BackwardKillSubword | KillSubword | Put | Yank | PreviousHistory | NextHistory | Complete)
}

impl Picker<'_> {
    /// Whether `kind` fires `backward-eof` on an empty query.
    fn deletes_backwards(&self, kind: ActionKind) -> bool {
        use ActionKind::*;
        let cuts = matches!(kind, BackwardKillWord | BackwardKillSubword | UnixWordRubout | UnixLineDiscard);
        kind == BackwardDeleteChar || cuts && self.settings.as_fzf
    }

    pub(super) fn perform_query(&mut self, kind: ActionKind, argument: &str) -> bool {
        if self.shows_prompt && self.editor.text().is_empty() && self.deletes_backwards(kind) {
            self.fire(Hook::BackwardEof);
        }
        let editor = &mut self.editor;
        let mut error = None;
        match kind {
            _ if !self.shows_prompt && is_manual_edit(kind) => {}
            ActionKind::ClearQuery | ActionKind::Cancel | ActionKind::ChangeQuery | ActionKind::ReplaceQuery
                if !self.shows_prompt && self.settings.as_fzf => {}
            ActionKind::Put => error = editor.insert(argument).err(),
            ActionKind::Yank => error = editor.yank().err(),
            ActionKind::BackwardChar => editor.go(Motion::Left),
            ActionKind::ForwardChar => editor.go(Motion::Right),
            ActionKind::BackwardWord => editor.go(Motion::WordLeft),
            ActionKind::ForwardWord => editor.go(Motion::WordRight),
            ActionKind::BackwardSubword => editor.go(Motion::SubwordLeft),
            ActionKind::ForwardSubword => editor.go(Motion::SubwordRight),
            ActionKind::BackwardKillSubword => editor.cut(Motion::SubwordLeft),
            ActionKind::KillSubword => editor.cut(Motion::SubwordRight),
            ActionKind::BeginningOfLine => editor.go(Motion::Start),
            ActionKind::EndOfLine => editor.go(Motion::End),
            ActionKind::BackwardDeleteChar | ActionKind::BackwardDeleteCharOrAbort => editor.delete(Motion::Left),
            ActionKind::DeleteChar | ActionKind::DeleteCharOrAbort => editor.delete(Motion::Right),
            ActionKind::BackwardKillWord => editor.cut(Motion::WordLeft),
            ActionKind::KillWord => editor.cut(Motion::WordRight),
            ActionKind::UnixWordRubout => editor.cut(Motion::BlankLeft),
            ActionKind::UnixLineDiscard => editor.cut(Motion::Start),
            ActionKind::KillLine => editor.cut(Motion::End),
            ActionKind::ClearQuery | ActionKind::Cancel | ActionKind::ChangeQuery => self.set_query(argument),
            ActionKind::PreviousHistory | ActionKind::NextHistory => {
                let recalled = self.history.recall(editor.text(), if kind == ActionKind::NextHistory { 1 } else { -1 });
                if let Some(query) = recalled {
                    self.set_query(&query);
                }
            }
            ActionKind::ReplaceQuery => {
                let text = if self.settings.as_fzf { self.shown_text() } else { self.searched_text(self.list.cursor) };
                if let Some(text) = text {
                    self.set_query(&text);
                }
            }
            ActionKind::Complete => match self.completion() {
                Ok(Some(query)) => self.set_query(&query),
                Ok(None) => {}
                Err(message) => error = Some(message.into()),
            },
            _ => return false,
        }
        self.notice = error.or(self.notice.take());
        true
    }
}
