//! The flags for the sections of the screen: their borders, labels and texts.

use super::is_border;
use crate::app::options::flag::{Arity, Flag, set, set_text};
use crate::app::options::raw::RawFlags;
use crate::app::settings::look::{Border, InfoStyle, LabelPosition, Section};
use crate::text::suggest::unknown;

macro_rules! border {
    ($name:literal, $section:ident, $help:literal) => {
        Flag::text($name, "STYLE", $help, |s, style| {
            set(&mut s.look.sections[Section::$section].border, parse_border(Section::$section, style).map(Some))
        })
        .arity(Arity::Optional(is_border))
        .negation(|s| {
            // Header lines without a border of their own share the header's.
            s.look.sections[Section::$section].border =
                (Section::$section != Section::HeaderLines).then_some(Border::NONE)
        })
    };
}

macro_rules! label {
    ($name:literal, $section:ident, $help:literal) => {
        Flag::text($name, "TEXT", $help, |s, text| set_text(&mut s.look.sections[Section::$section].label, text))
            .negation(|s| s.look.sections[Section::$section].label.clear())
    };
}

macro_rules! label_position {
    ($name:literal, $section:ident, $help:literal) => {
        Flag::text($name, "N[:bottom]", $help, |s, text| {
            set(&mut s.look.sections[Section::$section].label_position, LabelPosition::parse(text))
        })
        .negation(|s| s.look.sections[Section::$section].label_position = LabelPosition::default())
    };
}

#[rustfmt::skip]
pub const SECTIONS: &[Flag] = &[
    Flag::text("style", "PRESET", "Set borders and signs at once: default, minimal or full[:STYLE]", apply_preset)
        .negation(|s| _ = apply_preset(s, "default")),
    border!("border", Outer, "rounded, sharp, bold, double, block, thinblock, dashed, horizontal, vertical, top, bottom, left, right, line or none"),
    label!("border-label", Outer, "A label on the border"),
    label_position!("border-label-pos", Outer, "The label's column: from the right if negative, and 0 for the middle"),
    border!("list-border", List, "A border around the list"),
    label!("list-label", List, "A label on the list's border"),
    label_position!("list-label-pos", List, "Where the list's label goes"),
    border!("input-border", Input, "A border around the prompt and the count"),
    label!("input-label", Input, "A label on the input's border"),
    label_position!("input-label-pos", Input, "Where the input's label goes"),
    Flag::text("header", "TEXT", "Lines shown between the prompt and the list", |s, text| {
        let text = at_least_one_row(s, text);
        set_text(&mut s.look.header, text)
    })
    .negation(|s| s.look.header.clear()),
    Flag::switch("header-first", "Put the header before the prompt", |s, on| s.look.header_first = on),
    border!("header-border", Header, "A border around the header; inline puts it within the list's"),
    label!("header-label", Header, "A label on the header's border"),
    label_position!("header-label-pos", Header, "Where the header's label goes"),
    border!("header-lines-border", HeaderLines, "Set the lines of --header-lines apart, in a border of their own"),
    Flag::text("footer", "TEXT", "Lines shown at the far end of the list", |s, text| {
        let text = at_least_one_row(s, text);
        set_text(&mut s.look.footer, text)
    })
    .negation(|s| s.look.footer.clear()),
    border!("footer-border", Footer, "A border around the footer (default: line); inline puts it within the list's"),
    label!("footer-label", Footer, "A label on the footer's border"),
    label_position!("footer-label-pos", Footer, "Where the footer's label goes"),
    label_position!("preview-label-pos", Preview, "Where the preview's label goes"),
];

/// In fzf an empty header or footer is an empty row.
fn at_least_one_row<'a>(raw: &RawFlags, text: &'a str) -> &'a str {
    if raw.as_fzf && text.is_empty() { "\n" } else { text }
}

fn parse_border(section: Section, style: &str) -> Result<Border, String> {
    match (section, style) {
        (_, "") => Ok(Border::ROUNDED),
        (Section::Header | Section::HeaderLines | Section::Footer, "inline") => Ok(Border::INLINE),
        (Section::List, "line") => Err("the list faces no one side, so its border cannot be a line".into()),
        _ => Border::parse(style),
    }
}

fn apply_preset(raw: &mut RawFlags, preset: &str) -> Result<(), String> {
    let preset = preset.to_lowercase();
    let (name, style) = preset.split_once(':').unwrap_or((&preset, ""));
    let (border, preview_border) = match (name, style) {
        ("default", "") => (None, Border::ROUNDED),
        ("minimal", "") => (None, Border::LINE),
        ("full", _) => parse_border(Section::Outer, style).map(|border| (Some(border), border))?,
        _ => return Err(unknown("preset", &preset, ["default", "minimal", "full"])),
    };
    raw.preview_window.border = preview_border;
    raw.preview_window.info = name != "minimal";
    let look = &mut raw.look;
    for section in [Section::Input, Section::Header, Section::Footer] {
        look.sections[section].border = border;
    }
    let around = if border == Some(Border::LINE) { Section::Outer } else { Section::List };
    look.sections[around].border = border;
    look.info = match &look.info {
        _ if name != "full" => InfoStyle::OwnLine,
        InfoStyle::Inline(prefix) | InfoStyle::InlineRight(prefix) => InfoStyle::InlineRight(prefix.clone()),
        _ => InfoStyle::InlineRight(String::new()),
    };
    look.highlight_line = name == "full";
    let minimal = |sign: &str| (name == "minimal").then(|| sign.to_owned());
    // As in fzf, no preset takes a gutter back.
    look.signs.gutter = minimal(" ").or(look.signs.gutter.take());
    look.signs.separator = minimal("");
    look.signs.scrollbar = minimal("");
    Ok(())
}
