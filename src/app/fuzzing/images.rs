//! The images in a preview command's output.

use regex::Regex;

use super::{FuzzTarget, choices};
use crate::app::picker::{ImageScanner, Piece};

pub const IMAGES: FuzzTarget = FuzzTarget {
    name: "images",
    check: images,
    seeds: &[
        "\x01\x06a\x1b[31m\x1bP0;1q\"1;1;4;18#0~-~-~\x1b\\b",
        "\x02\0\x1b_Ga=T,r=2,m=1;AAAA\x1b\\\x1b_Gm=0;AA\x1b\\\x1b]1337;File=inline=1;height=2:AA\x07",
        "\0\x06\x1bPtmux;\x1b\x1bPq~-~\x1b\x1b\\\x1b\\\x1b]52;c;AA\x07",
    ],
    words: "\x1b \x1b\\ \x1bP \x1bPq \x1b_G \x1b]1337; \x1bPtmux; \x07 \x18 \x1b[2J m=1 r= height= inline=1 FilePart= FileEnd ; : - \"",
};

/// Sequences of the three protocols, plain or wrapped for tmux, with nothing but printable ASCII and line ends in them.
const ONLY_IMAGES: &str = r"^(?:\x1b(?:P[0-9;]*q|_G|\]1337;)[ -~\r\n]*(?:\x1b\\|\x07)|\x1bPtmux;\x1b\x1b(?:P[0-9;]*q|_G|\]1337;)[ -~\r\n]*(?:\x1b\x1b\\|\x07)\x1b\\)+$";

fn images(bytes: &[u8]) {
    static ALLOWED: std::sync::LazyLock<Regex> = std::sync::LazyLock::new(|| Regex::new(ONLY_IMAGES).unwrap());
    let ([step, cell_height], bytes) = choices(bytes);
    let scan = |step| {
        let mut scanner = ImageScanner::new(Some(cell_height).filter(|&height| height > 0));
        let (mut text, mut images) = (Vec::<u8>::new(), Vec::new());
        for chunk in bytes.chunks(step) {
            scanner.scan(chunk, &mut |piece| match piece {
                Piece::Text(bytes) => text.extend(bytes),
                Piece::Image(image) => images.extend([1, 2, 999].map(|rows| image.within(rows).map(String::from))),
                Piece::TooLarge => images.push(None),
            });
        }
        (text, images)
    };
    let whole = scan(usize::MAX);
    assert_eq!(scan(1 + step % 8), whole, "it does not matter how the bytes arrive");
    for sent in whole.1.iter().flatten() {
        assert!(ALLOWED.is_match(sent), "{sent:?} holds more than images");
    }
}
