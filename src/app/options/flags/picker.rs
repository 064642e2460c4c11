//! The flags for the picker's behaviour and its preview.

use super::{is_border, is_number};
use crate::app::options::flag::{Arity, Flag, set, set_text};
use crate::app::settings::Shell;
use crate::app::settings::bindings::Key;
use crate::app::settings::look::Border;
use crate::app::settings::value::number;
use crate::text::fields::FieldRange;

pub const PICKER: &[Flag] = &[
    Flag::text("multi", "MAX", "Mark several lines with Tab", |s, max| {
        set(&mut s.multi, if max.is_empty() { Ok(usize::MAX) } else { number(max) })
    })
    .arity(Arity::Optional(is_number))
    .negation(|s| s.multi = 0)
    .short('m')
    .plus('m')
    .common(),
    Flag::switch("browse", "Show the whole list sorted; typing moves the cursor", |s, on| s.browse = on).common(),
    Flag::text("bind", "KEY:ACTION", "Bind keys and events to actions", |s, bindings| s.bindings.bind(bindings))
        .repeats(),
    Flag::text("toggle-sort", "KEY", "The same as --bind KEY:toggle-sort", |s, key| {
        s.bindings.bind(&format!("{key}:toggle-sort"))
    }),
    Flag::text("expect", "KEYS", "Also accept with these keys, and print the one used first", |s, list| {
        Key::parse_list(list).map(|keys| s.expect.extend(keys))
    })
    .negation(|s| s.expect.clear()),
    Flag::switch("cycle", "Move from one end of the list to the other", |s, on| s.cycle = on),
    Flag::switch("track", "Keep the cursor on its line as the results change", |s, on| s.track = on),
    Flag::text("id-nth", "FIELDS", "The fields by which --track, marks and --remember know a line again", |s, list| {
        set(&mut s.id_nth, FieldRange::parse_list(list))
    })
    .negation(|s| s.id_nth.clear()),
    Flag::text("jump-labels", "LETTERS", "The labels that the jump action gives to lines", |s, labels| {
        let is_valid = !labels.is_empty() && labels.bytes().all(|byte| matches!(byte, b' '..=b'~'));
        let labels = is_valid.then(|| Some(labels.to_owned()));
        set(&mut s.jump_labels, labels.ok_or_else(|| "it needs printable ASCII characters".to_owned()))
    })
    .negation(|s| s.jump_labels = None),
    Flag::switch("disabled", "Do not filter by the query, which is left for bindings to use", |s, on| s.disabled = on)
        .aliases(&["phony"]),
    Flag::switch("enabled", "The opposite of --disabled", |s, on| s.disabled = !on),
    Flag::switch("sync", "Wait for all input before the screen opens or --filter prints", |s, on| s.sync = on),
    Flag::switch("no-mouse", "Leave the mouse to the terminal", |s, on| s.no_mouse = on),
    Flag::path(
        "tty-default",
        "DEVICE",
        "The terminal to use (default: /dev/tty); with --no-, that of stderr",
        |s, device| s.tty = Some(device.to_owned()),
    )
    .negation(|s| s.tty = Some("".into())),
    Flag::switch("filepath-word", "Let only slashes end words when editing the query", |s, on| s.filepath_word = on),
    Flag::path("history", "FILE", "Keep accepted queries in FILE, for Ctrl-P and Ctrl-N", |s, file| {
        s.history = Some(file.to_owned())
    })
    .negation(|s| s.history = None),
    Flag::text("history-size", "N", "How many queries --history keeps (default: 1000)", |s, size| {
        set(&mut s.history_size, number::<std::num::NonZeroUsize>(size).map(|size| Some(size.get())))
    }),
    Flag::text("with-shell", "COMMAND", "What runs commands (default: $SHELL -c)", |s, words| {
        set(&mut s.shell, Shell::parse(words))
    }),
];

pub const PREVIEW: &[Flag] = &[
    Flag::text("preview", "COMMAND", "Show a command's output; {} is the current line", |s, command| set_text(&mut s.preview, command))
        .negation(|s| s.preview.clear())
        .common(),
    Flag::text(
        "preview-window",
        "OPTIONS",
        "up, down, left, right or next; SIZE[%]; wrap; wrap-word; hidden; nohidden; follow; cycle; noinfo; border-STYLE; +SCROLL[/N]; ~HEADER_LINES; <SIZE(OPTIONS)",
        |s, options| s.preview_window.apply(options),
    )
    .repeats(),
    Flag::text("preview-border", "STYLE", "The preview's border", |s, style| s.preview_window.apply(&format!("border{}{style}", if style.is_empty() { "" } else { "-" })))
        .arity(Arity::Optional(is_border))
        .negation(|s| s.preview_window.border = Border::NONE),
    Flag::text("preview-wrap-sign", "TEXT", "What starts each further row of a wrapped line in the preview", |s, sign| {
        set(&mut s.preview_wrap_sign, Ok(Some(sign.to_owned())))
    })
    .negation(|s| s.preview_wrap_sign = None),
    Flag::text("preview-label", "TEXT", "A label on the preview's border", |s, text| set_text(&mut s.preview_label, text)).negation(|s| s.preview_label.clear()),
];
