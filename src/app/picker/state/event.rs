//! What the runtime tells the state, and what the state asks of the runtime.

use ratatui::layout::{Position, Size};

use crate::app::command::Invocation;
use crate::app::picker::preview::{PreviewJob, Subject};
use crate::app::picker::search_service::{SearchMessage, SearchResponse};
use crate::app::settings::bindings::{Action, Key};
use crate::store::Snapshot;

pub enum Event {
    Key(Key),
    Paste(String),
    /// From a client of `--listen`.
    Actions(Vec<Action>),
    /// A click or the wheel, at a place in the picker.
    Mouse(Key, Position),
    /// The mouse has moved there with its left button held.
    Drag(Position),
    Resized(Size),
    /// More lines have been read, or the input has ended.
    InputChanged,
    Response(Box<SearchResponse>),
    /// The output of the command that the picker waits for.
    CommandEnded(Result<Vec<u8>, String>),
    /// The same for the background command with this id.
    BackgroundEnded(u64, Result<Vec<u8>, String>),
    /// An `every(N)` event is due.
    Interval(Key),
    /// The same for `--info-command`.
    InfoEnded(Result<Vec<u8>, String>),
    /// Time to move the spinner on.
    Tick,
    /// Keys have waited long enough for the input to end.
    InputTimeout,
    Notice(String),
}

pub enum Effect {
    Search(SearchMessage),
    Load(Load),
    Run(Invocation, RunMode),
    /// Runs the editor on the terminal, and ends like a command.
    Edit(Subject),
    /// Kills the commands that run as [`RunMode::Background`].
    CancelBackground,
    /// Ends the running preview, and starts this one.
    Preview(Option<PreviewJob>),
    /// Removes a line from the remembered picks.
    Forget(Vec<u8>),
    Repaint,
    Bell,
    Suspend,
    Finish(PickerOutcome),
}

/// Where a new list comes from.
pub enum Load {
    /// What the flags name.
    Source { use_ignore_files: bool },
    /// With `wait_for_end`, the old list stays until the command has ended.
    Command { invocation: Invocation, wait_for_end: bool },
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum RunMode {
    /// `execute`: the command gets the terminal.
    Interactive,
    /// `execute-silent`: its output is dropped.
    Silent,
    /// `transform`: its output comes back in [`Event::CommandEnded`].
    Capture,
    /// `bg-transform`: its output comes back in [`Event::BackgroundEnded`], with this id.
    Background(u64),
    /// `--info-command`: its output comes back in [`Event::InfoEnded`].
    Info,
}

pub enum PickerOutcome {
    Aborted,
    Accepted(Accepted),
    QueryOnly,
    /// The shell key that ran the picker is to list plain paths.
    WantsPaths,
    Become(Invocation),
}

pub struct Accepted {
    /// The name of the `--expect` key that was used.
    pub key: String,
    pub prints: Vec<String>,
    pub lines: Snapshot,
    pub indices: Vec<u32>,
    pub with_rules: bool,
}
