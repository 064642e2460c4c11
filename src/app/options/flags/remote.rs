//! The flags for popups and for remote control.

use super::is_no_flag_or_file;
use crate::app::options::flag::{Arity, Flag, expand_home, set};
use crate::app::settings::{Listen, ListenAddress, Popup};

pub const REMOTE: &[Flag] = &[
    Flag::text(
        "popup",
        "PLACE",
        "In tmux or Zellij, open in a popup (also --tmux): center, top, bottom, left or right, one or two sizes, and border-native, with commas",
        |s, place| set(&mut s.popup, Popup::parse(place).map(Some)),
    )
    .aliases(&["tmux"])
    .arity(Arity::Optional(|word| is_no_flag_or_file(word) || Popup::parse(word).is_ok()))
    .negation(|s| s.popup = None),
    Flag::switch("force-tty-in", "In a popup, leave stdin unread, as if it were a terminal", |s, on| {
        s.force_tty_in = on
    }),
    Flag::text(
        "listen",
        "ADDRESS",
        "Take actions and tell the state over HTTP, on [HOST:]PORT or PATH.sock",
        |s, address| set(&mut s.listen, listen(address, false)),
    )
    .arity(Arity::Optional(is_address))
    .negation(|s| s.listen = None),
    Flag::text("listen-unsafe", "ADDRESS", "The same, and let other machines run commands", |s, address| {
        set(&mut s.listen, listen(address, true))
    })
    .arity(Arity::Optional(is_address))
    .negation(|s| s.listen = None),
];

fn is_address(word: &str) -> bool {
    is_no_flag_or_file(word) || ListenAddress::parse(word).is_ok()
}

fn listen(address: &str, is_unsafe: bool) -> Result<Option<Listen>, String> {
    let address = match ListenAddress::parse(address)? {
        ListenAddress::Socket(path) => ListenAddress::Socket(expand_home(&path)),
        address => address,
    };
    Ok(Some(Listen { address, is_unsafe }))
}
