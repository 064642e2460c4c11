//! The floating panes of tmux 3.7, which unlike a popup can be moved, resized and left.

use std::process::{Command, Stdio};

use crate::app::settings::{Popup, PopupPosition};

/// The border on both sides, and one cell within it.
const LEAST_SIZE: u16 = 3;

/// The command that opens a pane over the caller's, and ends at once. None if this tmux has no such panes.
pub fn opener(popup: Popup) -> Option<Command> {
    let caller = std::env::var("TMUX_PANE").ok()?;
    let mut question = Command::new("tmux");
    question.args(["display-message", "-p", "-t", &caller, "#{window_width} #{window_height} #{window_zoomed_flag}"]);
    let answer = question.args([";", "list-commands", "new-pane"]).stdin(Stdio::null()).output().ok()?.stdout;
    let (window, usage) = str::from_utf8(&answer).ok()?.split_once("\nnew-pane ")?;
    let numbers: Vec<u16> = window.split(' ').map_while(|number| number.parse().ok()).collect();
    let [columns, rows, is_zoomed] = numbers[..] else { return None };

    let width = popup.width.of(columns).max(LEAST_SIZE);
    let height = popup.height.of(rows).max(LEAST_SIZE);
    let (right, bottom) = (columns.saturating_sub(width), rows.saturating_sub(height));
    let (x, y) = match popup.position {
        PopupPosition::Center => (right / 2, bottom / 2),
        PopupPosition::Top => (right / 2, 0),
        PopupPosition::Bottom => (right / 2, bottom),
        PopupPosition::Left => (0, bottom / 2),
        PopupPosition::Right => (right, bottom / 2),
    };
    // Only with `-A` can a pane float over one that is zoomed.
    let keeps_zoom = usage.split_once("[-").is_some_and(|(_, switches)| switches.starts_with('A'));
    let mut command = Command::new("tmux");
    if is_zoomed == 1 && !keeps_zoom {
        command.args(["resize-pane", "-Z", "-t", &caller, ";"]);
    }
    command.arg("new-pane").args(keeps_zoom.then_some("-A")).args(["-t", &caller]);
    // These leave out the border.
    for (flag, cells) in [("-x", width - 2), ("-y", height - 2), ("-X", x + 1), ("-Y", y + 1)] {
        command.arg(flag).arg(cells.to_string());
    }
    Some(command)
}

/// Sets an option of `pane`. A pane that keeps its own still works, so a failure is not told.
pub fn set_option(pane: &str, name: &str, value: &str) {
    let mut command = Command::new("tmux");
    command.args(["set-option", "-p", "-t", pane, name, value]);
    let _ = command.stdin(Stdio::null()).output();
}

/// Writes `label` on the border of `pane`.
pub fn show_label(pane: &str, label: &str) {
    // In a format, `#` can start a command. And an argument that ends in `;` ends tmux's command.
    set_option(pane, "pane-border-format", &format!("{}#[default]", label.replace('#', "##").replace('%', "%%")));
}
