//! How tmux and Zellij are asked for a floating pane.

use std::process::Command;

use crate::app::settings::look::{Look, Section, Size};
use crate::app::settings::{Multiplexer, Popup, PopupPosition};

/// Both move a pane that would lie beyond the window back to its edge.
const FAR_EDGE: &str = "9999";

/// The command that opens the pane, and ends when that closes. The pane's own command is still to be appended.
pub fn opener(multiplexer: Multiplexer, popup: Popup, look: &Look) -> Command {
    let (width, height) = (spelled(popup.width), spelled(popup.height));
    match multiplexer {
        Multiplexer::Tmux => {
            let (x, y) = match popup.position {
                PopupPosition::Center => ("C", "C"),
                PopupPosition::Top => ("C", "0"),
                PopupPosition::Bottom => ("C", FAR_EDGE),
                PopupPosition::Left => ("0", "C"),
                PopupPosition::Right => ("R", "C"),
            };
            let mut command = Command::new("tmux");
            command.args(["display-popup", "-E"]).args((!popup.has_native_border).then_some("-B"));
            command.args([format!("-x{x}"), format!("-y{y}"), format!("-w{width}"), format!("-h{height}")]);
            command
        }
        Multiplexer::Zellij => {
            let mut command = Command::new("zellij");
            command.args(["run", "--floating", "--close-on-exit", "--block-until-exit"]);
            if popup.has_native_border {
                command.arg(format!("--name={}", look.sections[Section::Outer].label));
            } else {
                command.args(["--borderless", "true"]);
            }
            command.args::<&[&str], _>(match popup.position {
                PopupPosition::Center => &[],
                PopupPosition::Top => &["-y", "0"],
                PopupPosition::Bottom => &["-y", FAR_EDGE],
                PopupPosition::Left => &["-x", "0"],
                PopupPosition::Right => &["-x", FAR_EDGE],
            });
            command.args(["--width", &width, "--height", &height, "--"]);
            command
        }
    }
}

fn spelled(size: Size) -> String {
    match size {
        Size::Cells(cells) => cells.to_string(),
        Size::Percent(percent) => format!("{percent:.0}%"),
    }
}
