//! Random flags, lines, and things that can happen to a picker.

use proptest::prelude::*;
use proptest::sample::select;

use crate::app::picker::search_service::LONG_LINE;
use crate::app::settings::bindings::{ACTIONS, ArgumentKind};

pub const FLAGS: &[&str] = &[
    "-m",
    "-m2",
    "--tac",
    "+s",
    "--cycle",
    "--track",
    "--id-nth=1",
    "--browse",
    "--disabled",
    "--sync",
    "-1",
    "-0",
    "--ansi",
    "--read0",
    "--columns",
    "--query=ab",
    "--mode=regex",
    "--mode=prefix",
    "--order=numeric",
    "--nth=2..",
    "--with-nth=2,1",
    "--header-lines=2",
    "--header=one\ntwo",
    "--header-first",
    "--reverse",
    "--layout=reverse-list",
    "--height=1",
    "--height=~60%",
    "--height=-3",
    "--border",
    "--border=left",
    "--border-label=漢字 label",
    "--margin=1,10%",
    "--padding=2",
    "--info=inline",
    "--info=inline-right:漢",
    "--info=right",
    "--info=hidden",
    "--no-input",
    "--no-unicode",
    "--prompt=a very long prompt 漢字> ",
    "--pointer=👉",
    "--marker=",
    "--ellipsis=漢漢",
    "--separator=漢-",
    "--keep-right",
    "--wrap",
    "--wrap=word",
    "--wrap-sign=漢漢漢",
    "--gap=2",
    "--raw",
    "--freeze-left=1",
    "--freeze-right=2",
    "--style=full",
    "--style=full:line",
    "--list-border",
    "--header-border=inline",
    "--header-lines-border",
    "--footer=one\n漢",
    "--footer-border=inline",
    "--footer-label=漢字 label",
    "--border-label-pos=-99:bottom",
    "--preview-window=next,2",
    "--highlight-line",
    "--scroll-off=99",
    "--tabstop=64",
    "--rules=typography",
    "--remember=picks",
    "--preview=cat {} {q}",
    "--preview=cat {+}",
    "--preview-label=漢字",
    "--preview-window=up,2,wrap,follow",
    "--preview-window=left,99,~3,+{2}/2",
    "--preview-window=<20(down,border-line)",
    "--bind=change:first",
    "--bind=focus:transform-header(echo {})",
    "--bind=zero:clear-query",
    "--bind=load:last",
    "--bind=start:reload(ls)",
    "--bind=result:toggle",
    "--bind=resize:toggle-preview",
];

const KEYS: &[&str] =
    &["a", "b", "c", "a", "b", "1", "space", "(", "!", "^", "é", "漢", "backspace", "up", "down", "tab"];
const CLICKS: &[&str] = &["left-click", "right-click", "double-click", "scroll-up", "scroll-down"];
const TEXTS: &[&str] = &["", "1", "ab", "abdc", "up+toggle", "transform(again)", "a\nb\t漢\x1b[31m"];

/// Every action of the catalogue, with each of a few arguments.
fn actions() -> Vec<String> {
    let arguments = |kind| match kind {
        ArgumentKind::Number | ArgumentKind::Ambiguity | ArgumentKind::Limit => &["0", "2"][..],
        ArgumentKind::Mode => &["fuzzy", "whole", "loose"],
        ArgumentKind::Keys => &["a,up", "change"],
        ArgumentKind::Fields | ArgumentKind::FieldTemplates => &["1|2..|"],
        ArgumentKind::WindowOptions => &["down,1|hidden|"],
        ArgumentKind::Command => &["ls", "cat {+} {q}"],
        ArgumentKind::Text => &["", "ab", "漢\n"],
    };
    let spellings = ACTIONS.iter().flat_map(|entry| match entry.argument {
        Some(kind) => arguments(kind).iter().map(|argument| format!("{}({argument})", entry.names[0])).collect(),
        None => vec![entry.names[0].to_owned()],
    });
    spellings.collect()
}

#[derive(Clone, Debug)]
pub enum TestStep {
    Press(&'static str),
    Do(String),
    Paste(&'static str),
    Click(&'static str, u16, u16),
    Drag(u16, u16),
    Resize(u16, u16),
    Lines(Vec<Vec<u8>>),
    EndInput,
    /// The search service handles one message.
    HandleMessage,
    /// The picker gets one answer.
    DeliverResponse,
    EndCommand(&'static str),
    Wait,
    /// All that is under way comes to its end, and the screen is checked.
    Settle,
}

pub fn line() -> impl Strategy<Value = Vec<u8>> {
    let long = [b"ab ".repeat(60), b"a".repeat(LONG_LINE + 1)];
    let odd = ["", "é\t漢👌e\u{301}", "a\nb\n\nc\n", "\x1b[31mab\x1b[m c", "a -- b...", "\u{202e}\r"];
    prop_oneof![
        60 => "[abcdB1]{1,5}( [abc1]{1,3})?".prop_map(String::into_bytes),
        10 => select(odd.to_vec()).prop_map(Vec::from),
        2 => Just(b"a\xff b".to_vec()),
        1 => select(long.to_vec()),
    ]
}

pub fn step() -> impl Strategy<Value = TestStep> {
    prop_oneof![
        8 => select(KEYS).prop_map(TestStep::Press),
        14 => select(actions()).prop_map(TestStep::Do),
        1 => select(TEXTS).prop_map(TestStep::Paste),
        2 => (select(CLICKS), 0..60_u16, 0..12_u16).prop_map(|(name, x, y)| TestStep::Click(name, x, y)),
        1 => (0..70_u16, 0..14_u16).prop_map(|(x, y)| TestStep::Drag(x, y)),
        1 => (1..9_u16, 1..6_u16).prop_map(|(width, height)| TestStep::Resize(width, height)),
        2 => (1..100_u16, 1..30_u16).prop_map(|(width, height)| TestStep::Resize(width, height)),
        3 => prop::collection::vec(line(), 0..40).prop_map(TestStep::Lines),
        1 => Just(TestStep::EndInput),
        5 => Just(TestStep::HandleMessage),
        5 => Just(TestStep::DeliverResponse),
        1 => select(TEXTS).prop_map(TestStep::EndCommand),
        1 => Just(TestStep::Wait),
        4 => Just(TestStep::Settle),
    ]
}
