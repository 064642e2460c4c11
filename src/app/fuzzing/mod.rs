//! A check for each parser and for the scan. Each takes any bytes, and panics if a promise is broken.
//!
//! `cargo test` runs them on seeded input, and `tests/fuzz` under libFuzzer.

mod commands;
mod controls;
mod images;
mod lists;
mod options;
mod remote;
mod rules;
mod search;
mod shell;
#[cfg(test)]
mod tests;
mod text;

use std::io::{self, Read};

pub struct FuzzTarget {
    pub name: &'static str,
    pub check: fn(&[u8]),
    /// Well-formed inputs to start from.
    pub seeds: &'static [&'static str],
    /// Pieces of the syntax, with spaces between them.
    words: &'static str,
}

pub const TARGETS: [FuzzTarget; 20] = [
    search::SCAN,
    search::QUERY,
    controls::BIND,
    controls::TERMINAL,
    controls::COLORS,
    controls::PREVIEW_WINDOW,
    images::IMAGES,
    remote::HTTP,
    remote::PLACES,
    commands::PLACEHOLDERS,
    text::FIELDS,
    text::ANSI,
    text::LOOSE,
    text::INPUT,
    rules::RULES,
    options::ARGUMENTS,
    options::CONFIG,
    shell::COMMAND_LINE,
    shell::HISTORY,
    lists::DEFINITIONS,
];

impl FuzzTarget {
    /// Its own words, and text that is hard for any parser.
    pub fn dictionary(&self) -> Vec<&'static [u8]> {
        let hard = "é e\u{301} \u{301} İ ß \u{212a} 漢 👌 \u{a0} \u{feff} \n \r \t \0 65536 18446744073709551615";
        let words = self.words.split(' ').chain(hard.split(' ')).chain([" "]);
        words.map(str::as_bytes).chain([&b"\xff"[..], b"\xe2\x80"]).collect()
    }
}

/// The first lines of `bytes`, and then all the rest.
fn parts<const N: usize>(bytes: &[u8]) -> [&[u8]; N] {
    let mut parts = bytes.splitn(N, |&byte| byte == b'\n');
    std::array::from_fn(|_| parts.next().unwrap_or_default())
}

fn lossy(bytes: &[u8]) -> String {
    String::from_utf8_lossy(bytes).into_owned()
}

/// The first bytes as numbers that make choices, and the rest.
fn choices<const N: usize>(bytes: &[u8]) -> ([usize; N], &[u8]) {
    (std::array::from_fn(|at| bytes.get(at).copied().unwrap_or(0).into()), bytes.get(N..).unwrap_or_default())
}

/// Gives its bytes at most so many at a time.
pub(super) struct Trickle<'a>(pub &'a [u8], pub usize);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let room = buffer.len().min(self.1);
        self.0.read(&mut buffer[..room])
    }
}
