//! Bindings, the terminal's bytes, colours and the preview's window.

use super::{FuzzTarget, choices, lossy, parts};
use crate::app::picker::{InputParser, TerminalEvent};
use crate::app::settings::bindings::{ActionKind, Bindings, Key, parse_actions};
use crate::app::settings::look::{Element, Theme};
use crate::app::settings::preview_window::PreviewWindow;

pub const BIND: FuzzTarget = FuzzTarget {
    name: "bind",
    check: bind,
    seeds: &[
        "ctrl-a,alt-,:+up+execute(echo {})+change-query[a)b],f2:reload:ls, -l",
        "change-preview-window(up,40%|hidden)+unbind(ctrl-a,tab)+pos(-1)+put",
        "start:change-nth(1|2..),a:put,::change-mode~regex~",
        "ctrl-alt-shift-up",
        "alt-shift-a",
    ],
    words: "ctrl- alt- shift- enter btab space load , : + ( ) [ ] ~ | put accept delete-char/eof transform \
            change-ambiguity change-multi trigger left-click",
};

pub const TERMINAL: FuzzTarget = FuzzTarget {
    name: "terminal",
    check: terminal,
    seeds: &[
        "\0\x01aé\x1b[1;5A\x1bOP\x1b\x1b[B\x1bx\x7f\x1b[<0;3;4M\x1b[M !!\x1b[[A\x1b[5;1R",
        "\x02\0\x1b[200~a\x1b[A\x1b[201~b",
    ],
    words: "\x1b \x1b[ \x1bO \x1b[200~ \x1b[201~ \x1b[< \x1b[M ; ~ R M 1;5 24 \x1b] \x1bP \x1b_ \x1b\\ \x07 : u $ ? y 27;",
};

pub const COLORS: FuzzTarget = FuzzTarget {
    name: "colors",
    check: colors,
    seeds: &["dark,fg:#ff00aa:bold,bg+:-1\nhl:bright-red:regular:underline border:238", "bw\nlight,nth:dim"],
    words: ", : # fg bg+ hl+ typo border label 16 bw 255 256 -1 bright- grey regular dim #012345",
};

pub const PREVIEW_WINDOW: FuzzTarget = FuzzTarget {
    name: "preview-window",
    check: preview_window,
    seeds: &["\x50\x18right,40%,border-left,<30(up:3,hidden),+{2}-5/2,~3,nowrap", "\x7f\0default:down:99.5%:follow"],
    words: ", : < ( ) % ~ + - no up left hidden default border- rounded cycle 100 1e2",
};

fn bind(bytes: &[u8]) {
    let text = lossy(bytes);
    let mut bindings = Bindings::default();
    if bindings.bind(&text).is_ok() {
        assert!(bindings.describe().iter().all(|(keys, help)| !keys.is_empty() && !help.is_empty()));
    }
    for (key, written) in Key::parse_list(&text).unwrap_or_default() {
        assert_eq!(Key::parse(&written).as_ref(), Ok(&key));
        assert_eq!(Key::parse(&key.to_string()).as_ref(), Ok(&key), "the name of {written:?} is read back");
    }
    if let Some(actions) = parse_actions(&text).ok().filter(|_| !text.starts_with('+')) {
        let mut bindings = Bindings::default();
        bindings.bind(&format!("f1:{text}")).expect("what transform may print can be bound");
        assert_eq!(bindings.actions(Key::named("f1")), actions);
    }
    let actions = parse_actions(&format!("execute:{text}")).expect("a colon takes any argument");
    assert!(matches!(&actions[..], [action] if action.kind == ActionKind::Execute && action.argument == text));
}

fn terminal(bytes: &[u8]) {
    let ([step, questions], bytes) = choices(bytes);
    let decode = |bytes: &[u8], step: usize| {
        let mut decoder = InputParser::default();
        decoder.pending_cursor_queries = questions % 3;
        let mut inputs: Vec<_> = bytes.chunks(step).flat_map(|chunk| decoder.feed(chunk)).collect();
        inputs.extend(decoder.flush());
        assert!(decoder.timeout().is_none(), "nothing is held back for ever");
        inputs
    };
    let inputs = decode(bytes, usize::MAX);
    assert_eq!(decode(bytes, 1 + step % 8), inputs, "it does not matter how the bytes arrive");
    assert!(inputs.iter().filter(|input| matches!(input, TerminalEvent::CursorAt(_))).count() <= questions % 3);
    if memchr::memmem::find(bytes, b"\x1b[201~").is_none() {
        let pasted = decode(&[b"\x1b[200~", bytes, b"\x1b[201~"].concat(), 1 + step % 8);
        assert!(matches!(pasted[..], [TerminalEvent::Paste(_)]), "pasted text is never taken for keys");
    }
}

fn colors(bytes: &[u8]) {
    let [first, second] = parts(bytes).map(lossy);
    let styles = |texts: &[&str]| {
        let mut theme = Theme::default();
        texts.iter().try_for_each(|text| theme.apply(text)).ok()?;
        let palette = theme.palette(false);
        Some(
            [Element::Text, Element::Match, Element::Current, Element::Scrollbar, Element::Error]
                .map(|element| palette[element]),
        )
    };
    let joined = styles(&[&format!("{first},{second}")]);
    assert_eq!(joined, styles(&[&first, &second]), "two flags are one list");
    assert_eq!(joined, styles(&[&first.to_ascii_uppercase(), &second]), "case does not count");
    if joined.is_some() {
        assert_eq!(styles(&[&first, &second, "dark"]), styles(&["dark"]), "a base scheme starts afresh");
    }
}

fn preview_window(bytes: &[u8]) {
    let ([width, height], text) = choices(bytes);
    let (text, mut window) = (lossy(text), PreviewWindow::default());
    if window.apply(&text).is_err() {
        return;
    }
    let (width, height) = ((width * width) as u16, height as u16);
    assert!(window.fitted(width, height, true).size.of(width) <= width, "the window fits the screen");
    if let Some(alternative) = &window.alternative {
        assert_eq!(window.clone().apply(&alternative.options), Ok(()), "an alternative was checked");
    }
    let mut again = window.clone();
    assert_eq!((again.apply(&text), &again), (Ok(()), &window), "saying it twice changes nothing");
    assert_eq!((again.apply(&format!("{text},default")), again), (Ok(()), PreviewWindow::default()));
}
