//! The flags for the picker's size, layout and colours.

use super::{is_no_flag_or_file, is_number};
use crate::app::options::flag::{Arity, Flag, set, set_text};
use crate::app::options::raw::RawFlags;
use crate::app::settings::look::{Height, InfoStyle, Insets, ListLayout, MinHeight, WIDEST_SIGN};
use crate::app::settings::value::{choose, number};
use crate::app::text::safe;
use crate::text::suggest::look_up;

const MAX_TABSTOP: usize = 256;
/// Tells a sign that is left out from an empty one. No argument can hold NUL.
const DEFAULT_SIGN: &str = "\0";

pub const LOOK: &[Flag] = &[
    Flag::text("height", "[~-]N[%]", "Draw below the prompt, N rows high; ~ at most, - all but N", |s, height| {
        set(&mut s.look.height, Height::parse(height))
    })
    .negation(|s| s.look.height = None)
    .common(),
    Flag::text(
        "min-height",
        "N[+]",
        "The least height for a percentage; + adds borders and such (default: 10+)",
        |s, rows| {
            set(
                &mut s.look.min_height,
                number(rows.trim_end_matches('+'))
                    .map(|least| MinHeight { rows: least, is_list_only: rows.ends_with('+') }),
            )
        },
    ),
    Flag::text("layout", "LAYOUT", "Where the prompt and the best line are", |s, layout| {
        set(&mut s.layout, choose(layout).map(Some))
    })
    .choices::<ListLayout>(),
    Flag::switch("reverse", "The same as --layout reverse", |s, on| {
        s.layout = Some(if on { ListLayout::Reverse } else { ListLayout::Default })
    }),
    Flag::text("margin", "SIZES", "Space outside the border: one to four sizes, from the top clockwise", |s, sizes| {
        set(&mut s.look.margin, Insets::parse(sizes))
    })
    .negation(|s| s.look.margin = Insets::default()),
    Flag::text("padding", "SIZES", "Space inside the border", |s, sizes| {
        set(&mut s.look.padding, Insets::parse(sizes))
    })
    .negation(|s| s.look.padding = Insets::default()),
    Flag::text("prompt", "TEXT", "What stands before the query", |s, text| set_text(&mut s.look.prompt, text)),
    Flag::text("ghost", "TEXT", "What stands in place of an empty query", |s, text| set_text(&mut s.look.ghost, text)),
    Flag::switch("no-input", "Hide the prompt, and ignore typing", |s, on| s.look.hide_input = on),
    Flag::text(
        "info",
        "STYLE",
        "Where the count goes: default, right, hidden, inline[:PREFIX] or inline-right[:PREFIX]",
        |s, style| set(&mut s.look.info, InfoStyle::parse(style)),
    )
    .negation(|s| s.look.info = InfoStyle::Hidden),
    Flag::text("inline-info", "", "The same as --info inline", |s, _| {
        set(&mut s.look.info, InfoStyle::parse("inline"))
    })
    .negation(|s| s.look.info = InfoStyle::OwnLine),
    Flag::text(
        "info-command",
        "COMMAND",
        "Show this command's output in place of the count, which it finds in $FZF_INFO",
        |s, command| set_text(&mut s.look.info_command, command),
    )
    .negation(|s| s.look.info_command.clear()),
    Flag::text("separator", "TEXT", "What fills the status line", |s, text| {
        set_text(&mut s.look.signs.separator, text)
    })
    .negation(|s| s.look.signs.separator = Some(String::new())),
    Flag::text("scrollbar", "CHARS", "What the list's scrollbar is drawn with, and then the preview's", |s, text| {
        set(&mut s.look.signs.scrollbar, Ok((text != DEFAULT_SIGN).then(|| text.chars().take(2).collect())))
    })
    .arity(Arity::Optional(is_no_flag_or_file))
    .omitted_value(DEFAULT_SIGN)
    .negation(|s| s.look.signs.scrollbar = Some(String::new())),
    Flag::text("pointer", "TEXT", "What stands before the current line", |s, text| {
        check_sign(s, text).and_then(|()| set_text(&mut s.look.signs.pointer, text))
    }),
    Flag::text("gutter", "CHAR", "What stands before the other lines", |s, text| {
        set(&mut s.look.signs.gutter, one_cell(text))
    })
    .negation(|s| s.look.signs.gutter = None),
    Flag::text("gutter-raw", "CHAR", "The same with --raw", |s, text| {
        set(&mut s.look.signs.raw_gutter, one_cell(text))
    })
    .negation(|s| s.look.signs.raw_gutter = None),
    Flag::text("marker", "TEXT", "What stands before a marked line", |s, text| {
        check_sign(s, text).and_then(|()| set_text(&mut s.look.signs.marker, text))
    }),
    Flag::text(
        "marker-multi-line",
        "TEXT",
        "Three markers, for the top, middle and bottom rows of an item",
        |s, text| set(&mut s.look.signs.multi_line_markers, parse_markers(text).map(Some)),
    )
    .negation(|s| s.look.signs.multi_line_markers = None),
    Flag::text("ellipsis", "TEXT", "What stands where a line is cut", |s, text| {
        set_text(&mut s.look.signs.ellipsis, text)
    }),
    Flag::text(
        "color",
        "COLORS",
        "A scheme (16, dark, light, bw), then NAME:COLOR[:ATTRIBUTE] with commas; +c for none",
        |s, colors| s.look.theme.apply(colors),
    )
    .arity(Arity::Optional(is_no_flag_or_file))
    .negation(|s| _ = s.look.theme.apply("bw"))
    .plus('c')
    .repeats(),
    Flag::switch("black", "Use a black background", |s, on| _ = s.look.theme.apply(if on { "bg:black" } else { "" })),
    Flag::switch("256", "As --no-256 or +2, the same as --color 16", |s, on| {
        // Unlike `--color 16`, this leaves fzf's lines and labels their greys.
        let sixteen = if s.as_fzf { "16,border:59,label:145" } else { "16" };
        _ = s.look.theme.apply(if on { "" } else { sixteen })
    })
    .plus('2'),
    Flag::switch("no-bold", "Use no bold text", |s, on| s.look.theme.no_bold = on),
    Flag::switch("no-unicode", "Draw with ASCII only", |s, on| s.look.unicode = !on),
    Flag::switch(
        "ambidouble",
        "The terminal draws characters of ambiguous width, such as borders, two cells wide",
        |s, on| s.look.ambidouble = on,
    ),
    Flag::switch("highlight-line", "Colour the current line across the whole width", |s, on| {
        s.look.highlight_line = on
    }),
    Flag::switch("columns", "List in columns where there is room (the default with --words)", |s, on| {
        s.look.columns = Some(on)
    }),
    Flag::switch("no-multi-line", "With --read0, show each item on one row", |s, on| s.look.multi_line = !on),
    Flag::switch("no-hscroll", "Do not scroll a long line sideways to its match", |s, on| s.look.hscroll = !on),
    Flag::switch("keep-right", "Show the end of a long line that has no match", |s, on| s.look.keep_right = on),
    Flag::text("hscroll-off", "N", "Cells kept in view after the match of a long line (default: 10)", |s, cells| {
        set(&mut s.look.hscroll_off, number(cells))
    })
    .negation(|s| s.look.hscroll_off = 0),
    Flag::text("freeze-left", "N", "Keep the first N fields of a long line in view", |s, fields| {
        set(&mut s.look.freeze_left, number(fields))
    })
    .negation(|s| s.look.freeze_left = 0),
    Flag::text("freeze-right", "N", "Keep the last N fields of a long line in view", |s, fields| {
        set(&mut s.look.freeze_right, number(fields))
    })
    .negation(|s| s.look.freeze_right = 0),
    Flag::text("wrap", "MODE", "Wrap long lines, at any char or at a word", |s, mode| {
        s.look.wrap = true;
        let modes = [("char", false), ("word", true)];
        if mode.is_empty() { Ok(()) } else { set(&mut s.look.wraps_at_words, look_up("mode", mode, &modes)) }
    })
    .arity(Arity::Optional(|word| matches!(word, "char" | "word")))
    .negation(|s| s.look.wrap = false),
    Flag::switch("wrap-word", "The same as --wrap word", |s, on| {
        s.look.wrap |= on;
        s.look.wraps_at_words = on;
    }),
    Flag::text("wrap-sign", "TEXT", "What starts a row that continues a line", |s, text| {
        set_text(&mut s.look.signs.wrap, text)
    })
    .negation(|s| s.look.signs.wrap = None),
    Flag::text("gap", "N", "Leave N rows after each item (default: 1)", |s, rows| {
        set(&mut s.look.gap, if rows.is_empty() { Ok(1) } else { number(rows) })
    })
    .arity(Arity::Optional(is_number))
    .negation(|s| s.look.gap = 0),
    Flag::text("gap-line", "TEXT", "What fills the last row of a gap", |s, text| {
        set(&mut s.look.signs.gap_line, Ok((text != DEFAULT_SIGN).then(|| text.to_owned())))
    })
    .arity(Arity::Optional(is_no_flag_or_file))
    .omitted_value(DEFAULT_SIGN)
    .negation(|s| s.look.signs.gap_line = Some(String::new())),
    Flag::switch("raw", "List the lines that do not match too, dimmed, and all in input order", |s, on| {
        s.look.raw = on
    }),
    Flag::text("scroll-off", "N", "Rows kept in view beyond the cursor (default: 2)", |s, rows| {
        set(&mut s.look.scroll_off, number(rows))
    }),
    Flag::text("tabstop", "N", "The width of a tab (default: 8)", |s, width| {
        let width = number(width).ok().filter(|width| (1..=MAX_TABSTOP).contains(width));
        set(&mut s.look.tabstop, width.ok_or_else(|| format!("give a number from 1 to {MAX_TABSTOP}")))
    }),
];

fn check_sign(raw: &RawFlags, text: &str) -> Result<(), String> {
    let fits = !raw.as_fzf || safe::width(text) <= WIDEST_SIGN;
    if fits { Ok(()) } else { Err(format!("'{text}' is over {WIDEST_SIGN} cells wide")) }
}

fn one_cell(text: &str) -> Result<Option<String>, String> {
    if safe::width(text) == 1 { Ok(Some(text.to_owned())) } else { Err(format!("'{text}' is not one cell wide")) }
}

/// Cuts the value of `--marker-multi-line` into three parts of the same width.
fn parse_markers(text: &str) -> Result<[String; 3], String> {
    let width = safe::width(text);
    if ![0, 3, 6].contains(&width) {
        return Err(format!("give three signs of one or two cells each, not {width} cells"));
    }
    let mut markers = <[String; 3]>::default();
    let mut column = 0;
    for glyph in safe::glyphs(text.as_bytes(), false, 1) {
        markers[column * 3 / width].push_str(&glyph.symbol);
        column += glyph.width;
    }
    Ok(markers)
}
