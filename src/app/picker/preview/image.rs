//! Takes images out of a preview command's output: sixel, kitty's graphics protocol and iTerm2's.
//!
//! These are the only escape sequences that reach the terminal as a command wrote them. So each must be whole, and
//! hold nothing but printable ASCII: it cannot end early and go on with a sequence of another kind.

use std::borrow::Cow;
use std::sync::Arc;

use crate::text::ansi::ESCAPE;

/// The most that the images of one preview may take.
pub const MAX_IMAGE_BYTES: usize = 64 << 20;
const BELL: u8 = 0x07;
const END: &str = "\x1b\\";
/// tmux hands what follows this to its own terminal, with each escape doubled.
const TMUX: &str = "\x1bPtmux;";
/// A band of a sixel image is this many pixels high.
const BAND: usize = 6;
const KEPT_START: usize = 256;
/// Sixel's parameters before its `q` are never longer.
const MAX_SIXEL_PARAMETERS: usize = 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Protocol {
    Sixel,
    Kitty,
    Iterm,
}

/// One or more escape sequences that together draw an image at the cursor.
#[derive(Clone, Debug)]
pub struct Image {
    pub protocol: Protocol,
    pub sequences: Arc<str>,
    /// The rows that it covers, if that can be known.
    pub rows: Option<usize>,
    cell_height: Option<usize>,
}

impl Image {
    /// What draws as much of it as fits into `rows`. Only sixel can be cut.
    pub fn within(&self, rows: usize) -> Option<Cow<'_, str>> {
        if self.rows.is_none_or(|own| own <= rows) {
            return Some(Cow::Borrowed(&self.sequences));
        }
        let cell_height = self.cell_height.filter(|_| self.protocol == Protocol::Sixel)?;
        let bands = rows * cell_height / BAND;
        let cut = self.sequences.match_indices('-').nth(bands.checked_sub(1)?).map(|(at, _)| at);
        let mut kept = self.sequences[..cut.or_else(|| self.sequences.rfind(END))?].to_owned();
        if let Some(height) = declared_height(&kept) {
            kept.replace_range(height, &(bands * BAND).to_string());
        }
        Some(Cow::Owned(kept + if self.sequences.starts_with(TMUX) { "\x1b\x1b\\\x1b\\" } else { END }))
    }

    /// What removes it, if writing over its cells does not.
    pub fn eraser(&self) -> &'static str {
        match self.protocol {
            Protocol::Kitty if self.sequences.starts_with(TMUX) => "\x1bPtmux;\x1b\x1b_Ga=d,d=A,q=2\x1b\x1b\\\x1b\\",
            Protocol::Kitty => "\x1b_Ga=d,d=A,q=2\x1b\\",
            Protocol::Sixel | Protocol::Iterm => "",
        }
    }
}

pub enum Piece<'a> {
    Text(&'a [u8]),
    Image(Image),
    /// An image past the limit, which is left out.
    TooLarge,
}

/// Splits a stream into text and images, however it is cut into reads.
#[derive(Default)]
pub struct ImageScanner {
    cell_height: Option<usize>,
    /// From the escape on that may start an image.
    open: Vec<u8>,
    /// The sequences so far of an image that comes in parts.
    parts: String,
    is_too_large: bool,
}

impl ImageScanner {
    pub fn new(cell_height: Option<usize>) -> Self {
        Self { cell_height, ..Self::default() }
    }

    pub fn scan(&mut self, mut bytes: &[u8], take: &mut impl FnMut(Piece)) {
        while !bytes.is_empty() {
            bytes = match starts_image(&self.open) {
                _ if self.open.is_empty() => {
                    let may_start = |&at: &usize| starts_image(&bytes[at..]) != Some(false);
                    let start = memchr::memchr_iter(ESCAPE, bytes).find(may_start).unwrap_or(bytes.len());
                    take(Piece::Text(&bytes[..start]));
                    self.open.extend(bytes.get(start));
                    bytes.get(start + 1..).unwrap_or_default()
                }
                Some(true) => self.read_body(bytes, take),
                _ => {
                    self.open.push(bytes[0]);
                    if starts_image(&self.open) == Some(false) {
                        // The byte that rules an image out may start the next.
                        self.open.pop();
                        take(Piece::Text(&std::mem::take(&mut self.open)));
                        continue;
                    }
                    &bytes[1..]
                }
            }
        }
    }

    /// Returns the bytes that are left.
    fn read_body<'a>(&mut self, bytes: &'a [u8], take: &mut impl FnMut(Piece)) -> &'a [u8] {
        let is_wrapped = self.open.starts_with(TMUX.as_bytes());
        let escapes = self.open.iter().rev().take_while(|&&byte| byte == ESCAPE).take(4).count();
        let is_escaped = escapes % 2 == 1;
        let plain = if is_escaped { 0 } else { bytes.iter().take_while(|&&byte| is_payload(byte)).count() };
        if plain > 0 {
            self.is_too_large |= self.parts.len() + self.open.len() + plain > MAX_IMAGE_BYTES;
            // The start of a sequence is kept even so, since it tells whether more parts follow.
            let room = if self.is_too_large { KEPT_START.saturating_sub(self.open.len()) } else { plain };
            self.open.extend(&bytes[..plain.min(room)]);
            return &bytes[plain..];
        }
        match (bytes[0], is_escaped) {
            (b'\\', true) => self.end_sequence(b'\\', take),
            (BELL, false) if !is_wrapped => self.end_sequence(BELL, take),
            (ESCAPE | BELL, false) if self.open.len() <= MAX_IMAGE_BYTES + END.len() => self.open.push(bytes[0]),
            (ESCAPE, true) if is_wrapped => self.open.push(ESCAPE),
            _ => {
                // It was cut short. An escape in it starts whatever comes next.
                self.open = if is_escaped { vec![ESCAPE] } else { Vec::new() };
                self.parts.clear();
                self.is_too_large = false;
                return bytes;
            }
        }
        &bytes[1..]
    }

    fn end_sequence(&mut self, last: u8, take: &mut impl FnMut(Piece)) {
        self.open.push(last);
        let sequence = String::from_utf8(std::mem::take(&mut self.open)).unwrap_or_default();
        let kind = classify(&unwrapped(&sequence));
        if !self.is_too_large {
            self.parts += &sequence;
        }
        if kind.is_some_and(|(_, has_more)| has_more) {
            return;
        }
        let sequences = std::mem::take(&mut self.parts);
        if std::mem::take(&mut self.is_too_large) {
            take(Piece::TooLarge);
        } else if let Some((protocol, _)) = kind {
            let rows = rows(protocol, &sequences, self.cell_height);
            take(Piece::Image(Image { protocol, sequences: sequences.into(), rows, cell_height: self.cell_height }));
        }
    }
}

fn is_payload(byte: u8) -> bool {
    matches!(byte, b' '..=b'~' | b'\r' | b'\n')
}

/// Whether `bytes` start with an image's sequence. None if they end before that is known.
fn starts_image(bytes: &[u8]) -> Option<bool> {
    let mut is_undecided = false;
    for start in ["\x1b_G", "\x1b]1337;", TMUX].map(str::as_bytes) {
        if bytes.starts_with(start) {
            return Some(true);
        }
        is_undecided |= start.starts_with(bytes);
    }
    let Some(parameters) = bytes.strip_prefix(b"\x1bP").filter(|_| !is_undecided) else {
        return (!is_undecided).then_some(false);
    };
    match parameters.iter().take(MAX_SIXEL_PARAMETERS).find(|byte| !matches!(byte, b'0'..=b'9' | b';')) {
        None if parameters.len() < MAX_SIXEL_PARAMETERS => None,
        end => Some(end == Some(&b'q')),
    }
}

/// The sequence that the outer terminal gets, if tmux is to pass it on.
fn unwrapped(sequence: &str) -> Cow<'_, str> {
    match sequence.strip_prefix(TMUX).and_then(|inner| inner.strip_suffix(END)) {
        Some(inner) => inner.replace("\x1b\x1b", "\x1b").into(),
        None => sequence.into(),
    }
}

/// The protocol of a whole sequence, and whether more parts of its image follow. None if it is not one for an image.
fn classify(sequence: &str) -> Option<(Protocol, bool)> {
    let ends_with_bell = || sequence.strip_suffix(char::from(BELL)).filter(|_| sequence.starts_with("\x1b]"));
    let body = sequence.strip_suffix(END).or_else(ends_with_bell)?.strip_prefix(char::from(ESCAPE))?;
    if starts_image(sequence.as_bytes()) != Some(true) || sequence.starts_with(TMUX) || !body.bytes().all(is_payload) {
        return None;
    }
    if let Some(command) = body.strip_prefix("]1337;") {
        // iTerm2 has many more commands of this form, and without `inline` it saves the file.
        let is_inline = value(command, "inline") == Some("1");
        let has_more = match command.split('=').next()? {
            "File" if is_inline => false,
            "MultipartFile" if is_inline => true,
            "FilePart" => true,
            "FileEnd" => false,
            _ => return None,
        };
        return Some((Protocol::Iterm, has_more));
    }
    Some(if body.starts_with('_') {
        (Protocol::Kitty, value(body, "m") == Some("1"))
    } else {
        (Protocol::Sixel, false)
    })
}

/// The value of `key` among the options that start a kitty or iTerm2 sequence.
fn value<'a>(sequence: &'a str, key: &str) -> Option<&'a str> {
    let (options, separator) = match sequence.split_once("_G") {
        Some((before, rest)) if !before.contains('=') => (rest.split([';', '\x1b']).next()?, ','),
        _ => (sequence.split_once('=')?.1.split([':', '\x1b', '\x07']).next()?, ';'),
    };
    options.split(separator).find_map(|option| option.strip_prefix(key)?.strip_prefix('='))
}

/// Where a sixel image states its height in pixels.
fn declared_height(sixel: &str) -> Option<std::ops::Range<usize>> {
    let start = sixel.find('q').filter(|&at| sixel[at..].starts_with("q\""))? + 2;
    let length = sixel[start..].find(|letter: char| !letter.is_ascii_digit() && letter != ';').unwrap_or(0);
    let (at, _) = sixel[start..start + length].match_indices(';').nth(2)?;
    Some(start + at + 1..start + length)
}

fn rows(protocol: Protocol, sequences: &str, cell_height: Option<usize>) -> Option<usize> {
    let number = |key| value(sequences, key)?.parse::<usize>().ok();
    match protocol {
        Protocol::Sixel => {
            let declared = declared_height(sequences).and_then(|range| sequences[range].parse::<usize>().ok());
            let drawn = sequences.trim_end_matches(['\x1b', '\\']).trim_end_matches('-').matches('-').count() + 1;
            // The last band may be filled only in part.
            let pixels = declared.filter(|&height| height > (drawn - 1) * BAND).unwrap_or(drawn * BAND);
            Some(pixels.div_ceil(cell_height?))
        }
        // An image that leaves the cursor where it is, or is shown by the text that follows, takes no rows of its own.
        Protocol::Kitty => number("r").filter(|_| number("C") != Some(1) && number("U") != Some(1)).or(Some(1)),
        Protocol::Iterm => number("height"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const SIXEL: &str = "\x1bP0;1;0q\"1;1;2;24#0~~-~~-~~-~~\x1b\\";

    /// The text, with each image in brackets. It must not depend on how the bytes arrive.
    fn scanned(stream: &str) -> String {
        let scan = |step| {
            let (mut scanner, mut out) = (ImageScanner::new(Some(12)), Vec::new());
            for chunk in stream.as_bytes().chunks(step) {
                scanner.scan(chunk, &mut |piece| match piece {
                    Piece::Text(text) => out.extend(text),
                    Piece::Image(image) => out.extend(format!("[{:?} {:?}]", image.protocol, image.rows).bytes()),
                    Piece::TooLarge => out.push(b'!'),
                });
            }
            String::from_utf8(out).unwrap()
        };
        (1..9).for_each(|step| assert_eq!(scan(step), scan(1000), "in steps of {step}"));
        scan(1000)
    }

    #[test]
    fn images_are_taken_out_whole_and_measured() {
        assert_eq!(scanned(&format!("a\x1b[1m\x1b{SIXEL}b")), "a\x1b[1m\x1b[Sixel Some(2)]b");
        assert_eq!(scanned("\x1b_Ga=T,r=3,m=1;AA\x1b\\\x1b_Gm=0;AA\x1b\\\n"), "[Kitty Some(3)]\n");
        assert_eq!(scanned("\x1bPtmux;\x1b\x1b_Ga=T,U=1,r=3;AA\x1b\x1b\\\x1b\\x"), "[Kitty Some(1)]x");
        assert_eq!(scanned("\x1b]1337;File=inline=1;height=4:AA\x07"), "[Iterm Some(4)]");
        assert_eq!(scanned("\x1bPtmux;\x1b\x1b]1337;File=inline=1:AA\x07\x1b\\"), "[Iterm None]");
    }

    #[test]
    fn no_other_sequence_passes_as_an_image() {
        assert_eq!(scanned("\x1b]1337;File=name=eA==:AA\x07\x1b]1337;Copy=:AA\x07a"), "a");
        assert_eq!(scanned("\x1bPtmux;\x1b\x1b]52;c;AA\x07\x1b\\a"), "a");
        assert_eq!(scanned("\x1bPtmux;\x1b\x1b_Ga=T\x1b\x1b\\\x1b\x1b[2J\x1b\x1b\\\x1b\\a"), "a");
        assert_eq!(scanned("\x1bPq~\x1b[31ma"), "\x1b[31ma");
        assert_eq!(scanned("\x1bP$qm\x1b\\a"), "\x1bP$qm\x1b\\a");
    }

    #[test]
    fn a_sixel_image_is_cut_to_its_rows() {
        let image = Image { protocol: Protocol::Sixel, sequences: SIXEL.into(), rows: Some(2), cell_height: Some(12) };
        assert_eq!(image.within(2).unwrap(), SIXEL);
        assert_eq!(image.within(1).unwrap(), "\x1bP0;1;0q\"1;1;2;12#0~~-~~\x1b\\");
        assert_eq!(image.within(0), None);
    }
}
