use super::Color::{Indexed, Rgb};
use super::*;
use crate::text::ansi::{needs_stripping, strip};
use proptest::prelude::*;

fn style_after(parameters: &str) -> Style {
    let mut style = Style::default();
    let line = format!("\x1b[{parameters}m");
    parse_styled(line.as_bytes(), &mut style, &mut Vec::new(), &mut Vec::new());
    style
}

#[test]
fn colours_come_in_every_notation() {
    for (parameters, fg, bg) in [
        ("31;42", Some(Indexed(1)), Some(Indexed(2))),
        ("91;107", Some(Indexed(9)), Some(Indexed(15))),
        ("38;5;200;48:5:1", Some(Indexed(200)), Some(Indexed(1))),
        ("38;2;1;2;3;48:2:4:5:6", Some(Rgb(1, 2, 3)), Some(Rgb(4, 5, 6))),
        ("38:2::1:2:3;41", Some(Rgb(1, 2, 3)), Some(Indexed(1))),
        ("31;41;39;49", None, None),
        ("31;38;2;999;1;1;48;5", Some(Indexed(1)), None),
    ] {
        assert_eq!(style_after(parameters), Style { fg, bg, ..Style::default() }, "{parameters}");
    }
}

#[test]
fn attributes_are_set_and_cleared() {
    let all = style_after("01;2;3;4:3;5;7;9");
    assert!(all.bold && all.dim && all.italic && all.underline == Some(style::Underline::Curly));
    assert!(all.blink && all.reverse && all.strikethrough);
    for parameters in ["1;2;3;4;5;7;9;22;23;24;25;27;29", "1;31;0", "1;", "4;4:0", ">4;2", "257"] {
        assert_eq!(style_after(parameters), Style::default(), "{parameters}");
    }
}

#[test]
fn an_underline_has_a_colour_of_its_own() {
    assert_eq!(style_after("58;2;1;31;41"), Style { underline_color: Some(Rgb(1, 31, 41)), ..Style::default() });
    assert_eq!(style_after("58:5:9;59"), Style::default());
}

#[test]
fn a_link_outlasts_a_reset_and_holds_no_control_character() {
    let link_after = |rest: &[u8]| {
        let mut style = Style::default();
        parse_styled(&[b"\x1b]8;id=1;a\x07", rest].concat(), &mut style, &mut Vec::new(), &mut Vec::new());
        style.link
    };
    assert_eq!(link_after(b"\x1b[m").as_deref(), Some("id=1;a"));
    assert_eq!(link_after("\x1b]8;;é\x1b\\".as_bytes()).as_deref(), Some(";é"));
    let long = [b'a'; 5000];
    for address in [&b""[..], b"a\x18b", b"a\xc2\x9cb", b"a\x9cb", &long] {
        assert_eq!(link_after(&[b"\x1b]8;;", address, b"\x07"].concat()), None);
    }
}

#[test]
fn a_style_carries_over_to_the_next_line() {
    let (plain, red) = (Style::default(), style_after("31"));
    let mut style = plain.clone();
    let mut out = Vec::new();
    let mut runs = Vec::new();
    parse_styled(b"a\x1b[31mb\x1b[Kc", &mut style, &mut out, &mut runs);
    parse_styled(b"d\x1b[me", &mut style, &mut out, &mut runs);
    assert_eq!(out, b"abcde");
    assert_eq!(runs, [(0..1, plain.clone()), (1..3, red.clone()), (3..4, red), (4..5, plain)]);
}

proptest! {
    #![proptest_config(crate::testing::seeded(4096))]

    #[test]
    fn the_styled_parse_covers_the_stripped_bytes(
        line in prop::string::bytes_regex(
            r"(\x1b\[[0-9;:]{0,6}m?|[\x1b\x07\x08\x0e\x0f\n\[\]()\\;8maé👌]|(?-u:[\x80\xff])){0,12}"
        ).unwrap(),
    ) {
        let mut stripped = Vec::new();
        let mut parsed = Vec::new();
        let mut runs = Vec::new();
        strip(&line, &mut stripped);
        parse_styled(&line, &mut Style::default(), &mut parsed, &mut runs);
        prop_assert_eq!(&parsed, &stripped);
        prop_assert!(runs.into_iter().flat_map(|(range, _)| range).eq(0..parsed.len()));
        prop_assert!(needs_stripping(&line) || stripped == line);
        prop_assert!(str::from_utf8(&line).is_err() || str::from_utf8(&stripped).is_ok());
    }
}
