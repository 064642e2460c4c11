//! What the other flags mean for `--popup`.

use super::arguments::Arguments;
use super::flag::ParsedFlag;
use super::layers::Variables;
use super::raw::RawFlags;
use crate::app::settings::{Multiplexer, PANE_VARIABLE};

/// `all` are the flags of every layer in order, and `upper` those of the environment and the command line.
pub fn resolve(
    raw: &mut RawFlags,
    all: &[&ParsedFlag],
    upper: &[&ParsedFlag],
    variable: Variables,
) -> Result<(), String> {
    let Some(mut popup) = raw.popup.take() else { return Ok(()) };
    // The later of the two wins. A profile's height is only what the picker has outside a popup.
    let size = upper.iter().rfind(|given| given.on && ["height", "popup"].contains(&given.flag.name));
    let multiplexer = variable("TMUX").map(|_| Multiplexer::Tmux).or(variable("ZELLIJ").map(|_| Multiplexer::Zellij));
    let Some(multiplexer) = multiplexer.filter(|_| size.is_none_or(|given| given.flag.name == "popup")) else {
        return Ok(());
    };
    let last = |name| all.iter().rfind(|given| given.flag.name == name);
    let border = last("border").filter(|given| given.value != "line");
    popup.has_own_border = border.is_some_and(|given| given.on && given.value != "none");
    // Zellij's border is the handle for moving the pane.
    popup.has_native_border |= multiplexer == Multiplexer::Zellij && !popup.has_own_border;
    if raw.popup_directory.is_none() {
        raw.multiplexer = multiplexer;
        raw.popup = Some(popup);
        return Ok(());
    }
    raw.floating_pane = variable(PANE_VARIABLE);
    let frame = match popup.has_native_border || raw.floating_pane.is_some() {
        true if last("margin").is_none() => "--margin 0,1",
        false if border.is_none() => "--border",
        _ => "",
    };
    let inside = Arguments::split(&format!("--no-height --tty-default /dev/tty --bind ctrl-z:ignore {frame}"))?;
    inside.flags.iter().try_for_each(|given| given.apply(raw))
}
