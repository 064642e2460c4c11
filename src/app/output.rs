//! Prints lines to stdout, for the picker and for `--filter` alike.
//!
//! A stored line loses its colours, is cut down to `--accept-nth`, and goes through the rules. A long output is
//! formatted in chunks on all threads, and written in order.

use std::io::{self, Write};

use rayon::prelude::*;

use crate::app::blocking::BlockingFile;
use crate::app::exit::{ExitCode, Failure};
use crate::app::input::Locations;
use crate::app::settings::Settings;
use crate::rules::Rules;
use crate::simd::InstructionSet;
use crate::store::{Gatherer, Snapshot};
use crate::text::ansi;
use crate::text::fields::FieldCutter;

/// Lines are fetched from the store in chunks of this many, on all threads.
const CHUNK_LINES: usize = 1 << 15;
/// A chunk that grows past this is tried again with fewer lines, so that the output is never a second copy of the list.
const CHUNK_BYTES: usize = 4 << 20;

/// Turns stored lines into printed ones, in memory that is reused.
pub struct LineFormatter<'a> {
    settings: &'a Settings,
    cutter: FieldCutter,
    stripped: Vec<u8>,
    fields: Vec<u8>,
    labels: Option<&'a Locations>,
    labelled: Vec<u8>,
}

impl<'a> LineFormatter<'a> {
    pub fn new(settings: &'a Settings, locations: &'a Locations) -> Self {
        let cutter = FieldCutter::new(settings.fields.delimiter.clone());
        Self {
            settings,
            cutter,
            stripped: Vec::new(),
            fields: Vec::new(),
            labels: locations.as_labels(),
            labelled: Vec::new(),
        }
    }

    /// What is printed for a line, before any rule.
    pub fn accepted<'s>(&'s mut self, mut line: &'s [u8], number: usize) -> &'s [u8] {
        if self.settings.fields.ansi && ansi::needs_stripping(line) {
            self.stripped.clear();
            ansi::strip(line, &mut self.stripped);
            line = &self.stripped;
        }
        if let Some(location) = self.labels.and_then(|labels| labels.of(number)) {
            self.labelled = location.label();
            // Fields are picked from `path:line:text`.
            if self.settings.accept_nth.is_some() {
                self.labelled.extend([&b":"[..], line].into_iter().flatten());
            }
            line = &self.labelled;
        }
        let Some(template) = &self.settings.accept_nth else { return line };
        self.fields.clear();
        self.cutter.write_accepted(line, number, template, &mut self.fields);
        &self.fields
    }
}

/// Prints `preamble`, and then the lines at `indices`.
pub fn print_lines(
    settings: &Settings,
    preamble: &[&str],
    (lines, locations): (&Snapshot, &Locations),
    indices: &[u32],
    rules: Option<&Rules>,
) -> Result<(), Failure> {
    print_numbered_lines(
        settings,
        preamble,
        (lines, locations),
        indices,
        |index| settings.fields.first_number + lines.number_of(index),
        rules,
    )
}

/// The same for a store that no longer has every line. `number` tells where a line was in the input.
pub fn print_numbered_lines(
    settings: &Settings,
    preamble: &[&str],
    (lines, locations): (&Snapshot, &Locations),
    indices: &[u32],
    number: impl Fn(u32) -> usize + Sync,
    rules: Option<&Rules>,
) -> Result<(), Failure> {
    let terminator = settings.terminator();
    // Returns whether the lines fitted. One always does.
    let format = |(gatherer, out): &mut (Gatherer, Vec<u8>), indices: &[u32]| {
        let mut formatter = LineFormatter::new(settings, locations);
        out.clear();
        gatherer.gather(lines, indices, CHUNK_BYTES, out, |index, line, out| {
            let line = formatter.accepted(line, number(index));
            match rules {
                Some(rules) => rules.replace_line(line, out),
                None => out.extend_from_slice(line),
            }
            out.push(terminator);
        })
    };
    let mut stdout = stdout()?;
    let mut write = |bytes: &[u8]| stdout.write_all(bytes).map_err(Failure::of_output);
    write(&preamble.iter().flat_map(|text| text.bytes().chain([terminator])).collect::<Vec<_>>())?;
    // A short output is not worth starting the threads.
    let threads = if indices.len() <= CHUNK_LINES { 1 } else { rayon::current_num_threads() };
    let mut buffers: Vec<_> = (0..threads).map(|_| (Gatherer::new(InstructionSet::chosen()), Vec::new())).collect();
    let mut rest = indices;
    let mut chunk_lines = CHUNK_LINES;
    while !rest.is_empty() {
        let round = &rest[..rest.len().min(chunk_lines * buffers.len())];
        let fitted = match &mut buffers[..] {
            [out] => format(out, round),
            buffers => {
                buffers.par_iter_mut().zip(round.par_chunks(chunk_lines)).all(|(out, indices)| format(out, indices))
            }
        };
        if !fitted {
            chunk_lines = chunk_lines.div_ceil(4);
            continue;
        }
        let buffers = &buffers[..round.len().div_ceil(chunk_lines)];
        buffers.iter().try_for_each(|(_, out)| write(out))?;
        if buffers.iter().all(|(_, out)| out.len() < CHUNK_BYTES / 4) {
            chunk_lines = CHUNK_LINES.min(2 * chunk_lines);
        }
        rest = &rest[round.len()..];
    }
    Ok(())
}

pub fn print_text(text: &str) -> Result<ExitCode, Failure> {
    stdout()?.write_all(text.as_bytes()).map(|()| ExitCode::Success).map_err(Failure::of_output)
}

pub fn stdout() -> Result<BlockingFile, Failure> {
    BlockingFile::duplicate(io::stdout()).map_err(Failure::of_output)
}
