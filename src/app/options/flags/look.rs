//! The flags for the picker's size, layout and colours.

use super::{is_border, is_no_flag_or_file};
use crate::app::options::flag::{Arity, Flag, set, set_text};
use crate::app::settings::look::{Border, Height, InfoStyle, Insets, ListLayout, MinHeight};
use crate::app::settings::value::{choose, number};

const MAX_TABSTOP: usize = 64;

pub const LOOK: &[Flag] = &[
    Flag::text("height", "[~-]N[%]", "Draw below the prompt, N rows high; ~ at most, - all but N", |s, height| set(&mut s.look.height, Height::parse(height)))
        .negation(|s| s.look.height = None)
        .common(),
    Flag::text("min-height", "N[+]", "The least height for a percentage; + adds borders and such (default: 10+)", |s, rows| {
        set(&mut s.look.min_height, number(rows.trim_end_matches('+')).map(|least| MinHeight { rows: least, is_list_only: rows.ends_with('+') }))
    }),
    Flag::text("layout", "LAYOUT", "Where the prompt and the best line are", |s, layout| set(&mut s.layout, choose(layout).map(Some))).choices::<ListLayout>(),
    Flag::switch("reverse", "The same as --layout reverse", |s, on| s.layout = Some(if on { ListLayout::Reverse } else { ListLayout::Default })),
    Flag::text(
        "border",
        "STYLE",
        "rounded, sharp, bold, double, block, thinblock, dashed, horizontal, vertical, top, bottom, left, right, line or none",
        |s, style| set(&mut s.look.border, if style.is_empty() { Ok(Border::ROUNDED) } else { Border::parse(style) }),
    )
    .arity(Arity::Optional(is_border))
    .negation(|s| s.look.border = Border::NONE),
    Flag::text("border-label", "TEXT", "A label on the border", |s, text| set_text(&mut s.look.border_label, text)).negation(|s| s.look.border_label.clear()),
    Flag::text("margin", "SIZES", "Space outside the border: one to four sizes, from the top clockwise", |s, sizes| set(&mut s.look.margin, Insets::parse(sizes)))
        .negation(|s| s.look.margin = Insets::default()),
    Flag::text("padding", "SIZES", "Space inside the border", |s, sizes| set(&mut s.look.padding, Insets::parse(sizes)))
        .negation(|s| s.look.padding = Insets::default()),
    Flag::text("prompt", "TEXT", "What stands before the query", |s, text| set_text(&mut s.look.prompt, text)),
    Flag::text("ghost", "TEXT", "What stands in place of an empty query", |s, text| set_text(&mut s.look.ghost, text)),
    Flag::switch("no-input", "Hide the prompt, and ignore typing", |s, on| s.look.hide_input = on),
    Flag::text("header", "TEXT", "Lines shown between the prompt and the list", |s, text| set_text(&mut s.look.header, text)).negation(|s| s.look.header.clear()),
    Flag::switch("header-first", "Put the header before the prompt", |s, on| s.look.header_first = on),
    Flag::text("info", "STYLE", "Where the count goes: default, right, hidden, inline[:PREFIX] or inline-right[:PREFIX]", |s, style| {
        set(&mut s.look.info, InfoStyle::parse(style))
    })
    .negation(|s| s.look.info = InfoStyle::Hidden),
    Flag::text("inline-info", "", "The same as --info inline", |s, _| set(&mut s.look.info, InfoStyle::parse("inline"))).negation(|s| s.look.info = InfoStyle::OwnLine),
    Flag::text("separator", "TEXT", "What fills the status line", |s, text| set_text(&mut s.look.separator, text)).negation(|s| s.look.separator = Some(String::new())),
    Flag::text("scrollbar", "CHAR", "What the scrollbar is drawn with", |s, text| set(&mut s.look.scrollbar, Ok(text.chars().next().map(String::from))))
        .arity(Arity::Optional(is_no_flag_or_file))
        .negation(|s| s.look.scrollbar = Some(String::new())),
    Flag::text("pointer", "TEXT", "What stands before the current line", |s, text| set_text(&mut s.look.pointer, text)),
    Flag::text("marker", "TEXT", "What stands before a marked line", |s, text| set_text(&mut s.look.marker, text)),
    Flag::text("ellipsis", "TEXT", "What stands where a line is cut", |s, text| set_text(&mut s.look.ellipsis, text)),
    Flag::text("color", "COLORS", "A scheme (16, dark, light, bw), then NAME:COLOR[:ATTRIBUTE] with commas; +c for none", |s, colors| s.look.theme.apply(colors))
        .arity(Arity::Optional(is_no_flag_or_file))
        .negation(|s| _ = s.look.theme.apply("bw"))
        .plus('c')
        .repeats(),
    Flag::switch("no-bold", "Use no bold text", |s, on| s.look.theme.no_bold = on),
    Flag::switch("no-unicode", "Draw with ASCII only", |s, on| s.look.unicode = !on),
    Flag::switch("highlight-line", "Colour the current line across the whole width", |s, on| s.look.highlight_line = on),
    Flag::switch("columns", "List in columns where there is room (the default with --words)", |s, on| s.look.columns = Some(on)),
    Flag::switch("no-multi-line", "With --read0, show each item on one row", |s, on| s.look.multi_line = !on),
    Flag::switch("no-hscroll", "Do not scroll a long line sideways to its match", |s, on| s.look.hscroll = !on),
    Flag::switch("keep-right", "Show the end of a long line that has no match", |s, on| s.look.keep_right = on),
    Flag::text("scroll-off", "N", "Rows kept in view beyond the cursor (default: 2)", |s, rows| set(&mut s.look.scroll_off, number(rows))),
    Flag::text("tabstop", "N", "The width of a tab (default: 8)", |s, width| {
        let width = number(width).ok().filter(|width| (1..=MAX_TABSTOP).contains(width));
        set(&mut s.look.tabstop, width.ok_or_else(|| format!("give a number from 1 to {MAX_TABSTOP}")))
    }),
];
