//! What a terminal can send.

use ratatui::layout::Position;

use crate::app::settings::bindings::Key;

#[derive(Debug, PartialEq, Eq)]
pub enum TerminalEvent {
    Key(Key),
    Paste(String),
    /// At a place on the whole screen.
    Mouse(Key, Position),
    /// A move with the left button held.
    Drag(Position),
    /// The reply to a query for the cursor's position.
    CursorAt(Position),
    /// The reply to whether a private mode is on.
    Mode(u16, bool),
}
