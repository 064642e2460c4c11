//! Fields, escape sequences, loose patterns and the decoding of input.

use std::io::Read;

use super::{FuzzTarget, Trickle, choices, lossy, parts};
use crate::LoosePattern;
use crate::app::input::collect_lines;
use crate::app::settings::LineFormat;
use crate::app::text::styled::{Style, parse_styled};
use crate::text::ansi::{needs_stripping, strip};
use crate::text::decode::sniff;
use crate::text::fields::{Delimiter, FieldCutter, FieldRange, FieldTemplate};

pub const FIELDS: FuzzTarget = FuzzTarget {
    name: "fields",
    check: fields,
    seeds: &["1,3..,-2..-1\n:\na:b::c:", "{n} {..2}: {-1}\n[,;]+\na,b;;é", "2\nawk\n  a b\tc ", "..3\n\naé漢"],
    words: ".. , - { } {n} \\t \\b * :: 9223372036854775807 -9223372036854775808",
};

pub const ANSI: FuzzTarget = FuzzTarget {
    name: "ansi",
    check: ansi,
    seeds: &["\x1b[1;38;5;200ma\x1b[48:2::1:2:3mé\x1b[m\n\x1b]8;;x\x1b\\b\x1b]8;;\x07_\x08c\x0e\x1b(B"],
    words: "\x1b \x1b[ \x1b] \x1b\\ \x07 \x08 \x0f m ; : 38;2; 48;5; 8;;",
};

pub const LOOSE: FuzzTarget = FuzzTarget {
    name: "loose",
    check: loose,
    seeds: &["\x14{\"a\":\"b c\" ...\n{ \"a\": \"b c\",\n 'd\\'': 1 }", "\x02\" a\\\"\"\n a\"", "\x40[1,2]\n[1, 2]..."],
    words: "\" ' \\ ... . \\\" \\\\",
};

pub const INPUT: FuzzTarget = FuzzTarget {
    name: "input",
    check: input,
    seeds: &["\0\0a\r\nb\n\nc", "\x01\x01\u{feff}a\0b\n\0", "\0\x02a\rb\r", "\0\0a\0\n\0b\0\n\0", "\x04\x03é漢\n👌"],
    words: "\r\n \n\0 \0\n \r\0",
};

fn fields(bytes: &[u8]) {
    let [list, delimiter, line] = parts(bytes);
    let list = lossy(list);
    let delimiter = lossy(delimiter);
    let is_awk = delimiter == "awk";
    let mut cutter = FieldCutter::new(if is_awk { Delimiter::Awk } else { Delimiter::parse(&delimiter) });
    let ranges = FieldRange::parse_list(&list);
    if let Ok(ranges) = &ranges {
        let spans = cutter.search_spans(line, ranges).to_vec();
        assert_eq!(spans.len(), ranges.len());
        assert!(spans.iter().all(|span| line.get(span.clone()).is_some()), "spans are inside the line");
        // A range from the end makes the cutter find every field, where it would have stopped early.
        let with_last = [ranges.clone(), FieldRange::parse_list("-1").expect("a range")].concat();
        let but_last = ranges.len() - 1;
        assert_eq!(cutter.search_spans(line, &with_last)[..but_last], spans[..but_last]);
    }
    let Ok(template) = FieldTemplate::parse(&list) else {
        return assert!(ranges.is_err(), "a list of ranges is a template");
    };
    for write in [FieldCutter::write_shown, FieldCutter::write_accepted] {
        let mut alone = Vec::new();
        let mut appended = b"a: ".to_vec();
        write(&mut cutter, line, 10, &template, &mut alone);
        write(&mut cutter, line, 10, &template, &mut appended);
        assert_eq!(appended, [b"a: ", &alone[..]].concat(), "earlier output is left alone");
        assert!(template.adds_text() || alone.iter().all(|byte| line.contains(byte)));
        // A regex with flags may ask for single bytes.
        if str::from_utf8(line).is_ok() && !delimiter.contains("(?") {
            assert!(str::from_utf8(&alone).is_ok(), "no character is cut in two");
        }
    }
}

fn ansi(bytes: &[u8]) {
    let stripped = |bytes: &[u8]| {
        let mut out = Vec::new();
        strip(bytes, &mut out);
        out
    };
    let plain = stripped(bytes);
    let mut text = Vec::new();
    let mut runs = Vec::new();
    parse_styled(bytes, &mut Style::default(), &mut text, &mut runs);
    assert_eq!(text, plain, "what is shown is what is searched");
    let end = runs.iter().try_fold(0, |end, (run, _)| (run.start == end && !run.is_empty()).then_some(run.end));
    assert_eq!(end, Some(text.len()), "the runs cover the text");
    let mut links = runs.iter().filter_map(|(_, style)| style.link.as_ref());
    assert!(links.all(|link| !link.contains(char::is_control)), "a link cannot end its sequence");
    assert!(needs_stripping(bytes) || plain == bytes);
    assert!(str::from_utf8(bytes).is_err() || str::from_utf8(&plain).is_ok(), "no character is cut in two");
    let mut rest = bytes.iter();
    assert!(plain.iter().all(|kept| rest.any(|byte| byte == kept)), "bytes are only removed");
    let by_line: Vec<_> = bytes.split(|&byte| byte == b'\n').map(stripped).collect();
    assert_eq!(by_line.join(&b'\n'), plain, "no sequence reaches into the next line");
}

fn loose(bytes: &[u8]) {
    let ([limit], rest) = choices(bytes);
    let [pattern, text] = parts(rest);
    let pattern = LoosePattern::parse(&lossy(pattern));
    let covered: Vec<u8> = pattern.covered_ranges(text).into_iter().flat_map(|range| text[range].to_vec()).collect();
    let solid = |text: &[u8]| text.iter().copied().filter(|byte| !b" \t\r\n".contains(byte)).collect::<Vec<_>>();
    let wanted = if pattern.matches(text) { pattern.stripped() } else { String::new() };
    assert_eq!(solid(&covered), solid(wanted.as_bytes()), "a match covers the pattern's characters");
    assert!(pattern.matches(pattern.body()), "a pattern matches its own body");

    let text = lossy(text);
    let made = LoosePattern::from_text_with_limit(&text, limit);
    assert!(made.matches(&text), "{made:?} matches the text that it was made from");
    assert!(!made.to_string().contains(['\n', '\r']));
    assert_eq!(LoosePattern::parse(&made.to_string()), made);
}

fn input(bytes: &[u8]) {
    let ([switches, step], bytes) = choices(bytes);
    let format =
        LineFormat { read0: switches & 1 != 0, keep_carriage_returns: switches & 2 != 0, ..LineFormat::default() };
    let read = |reader: &mut dyn Read, format: LineFormat| {
        let (lines, is_read) = collect_lines(reader, format);
        assert!(is_read, "any short input can be read");
        lines
    };
    if switches & 4 != 0 {
        let text = format!("\u{feff}a{}", lossy(bytes));
        let format = LineFormat { read0: false, ..format };
        let unit = if switches & 8 != 0 { u16::to_be_bytes } else { u16::to_le_bytes };
        let saved: Vec<u8> = text.encode_utf16().flat_map(unit).collect();
        let lines = read(&mut Trickle(&saved, 1 + step), format);
        return assert_eq!(lines, plain_lines(&text.as_bytes()[3..], format), "UTF-16 reads as UTF-8 does");
    }
    let text = match sniff(bytes).filter(|&(encoding, _)| !format.read0 || encoding == encoding_rs::UTF_8) {
        Some((encoding, mark)) if encoding == encoding_rs::UTF_8 => bytes[mark..].to_vec(),
        Some((encoding, mark)) => encoding.decode_without_bom_handling(&bytes[mark..]).0.as_bytes().to_vec(),
        None => bytes.to_vec(),
    };
    // UTF-16 without a mark is known by what the first read gives.
    let step = if bytes.contains(&0) && !format.read0 || !bytes.is_ascii() && step > 0 { usize::MAX } else { 1 + step };
    assert_eq!(read(&mut Trickle(bytes, step), format), plain_lines(&text, format));
}

fn plain_lines(text: &[u8], format: LineFormat) -> Vec<Vec<u8>> {
    let drops_carriage_return = !format.read0 && !format.keep_carriage_returns;
    let end = match format.read0 {
        true => 0,
        false if drops_carriage_return && !text.contains(&b'\n') => b'\r',
        false => b'\n',
    };
    let lines = text.split_inclusive(|&byte| byte == end).map(|line| line.strip_suffix(&[end]).unwrap_or(line));
    lines.map(|line| line.strip_suffix(b"\r").filter(|_| drops_carriage_return).unwrap_or(line).to_vec()).collect()
}
