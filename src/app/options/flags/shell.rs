//! The flags of the shell keys.

use crate::app::options::flag::{Flag, set, set_text};
use crate::app::settings::{Task, Widget};

pub const SHELL_KEYS: &[Flag] = &[
    Flag::switch("no-guess", "Let Ctrl-T and ** Tab offer paths after every command", |s, on| s.no_guess = on),
    Flag::text("widget", "SHELL:KEY", "For the shells' scripts: answer a key, for the line on stdin", |s, text| {
        let widget = Widget::parse(text)?;
        s.task = Task::Widget(widget);
        set_text(&mut s.profile, widget.kind.profile())
    })
    .not_in_config(),
    Flag::text("offer", "PROFILE", "For --widget: show this profile's list in place of the key's own", |s, name| {
        set(&mut s.offer, Ok(Some(name.to_owned())))
    })
    .not_in_config(),
    Flag::path("ages", "FILE", "For --widget: show the ages in FILE beside the lines", |s, file| {
        s.ages_file = Some(file.to_owned())
    })
    .not_in_config(),
];
