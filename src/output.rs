//! What is printed for a line, and printing it.

use std::io::{self, Write};

use rayon::prelude::*;

use crate::exit::{Ending, Failure};
use crate::options::Settings;
use crate::rules::Rules;
use crate::store::Snapshot;
use crate::text::ansi;
use crate::text::fields::FieldCutter;

/// Lines are fetched from the store in pieces of this many, on all threads.
const PIECE: usize = 1 << 15;

/// Turns stored lines into printed ones, in memory that is reused.
pub struct Renderer<'a> {
    settings: &'a Settings,
    cutter: FieldCutter,
    stripped: Vec<u8>,
    fields: Vec<u8>,
}

impl<'a> Renderer<'a> {
    pub fn new(settings: &'a Settings) -> Self {
        let cutter = FieldCutter::new(settings.fields.delimiter.clone());
        Self { settings, cutter, stripped: Vec::new(), fields: Vec::new() }
    }

    /// What is printed for a line, before any rule.
    pub fn accepted<'s>(&'s mut self, mut line: &'s [u8], index: u32) -> &'s [u8] {
        if self.settings.fields.ansi && ansi::needs_stripping(line) {
            self.stripped.clear();
            ansi::strip(line, &mut self.stripped);
            line = &self.stripped;
        }
        let Some(template) = &self.settings.accept_nth else { return line };
        self.fields.clear();
        self.cutter.write_accepted(line, index as usize, template, &mut self.fields);
        &self.fields
    }
}

/// Prints `preamble`, and then the lines at `indices`.
pub fn print_lines(
    settings: &Settings,
    preamble: &[&str],
    lines: &Snapshot,
    indices: &[u32],
    rules: Option<&Rules>,
) -> Result<(), Failure> {
    let terminator = settings.terminator();
    let render = |(out, indices): (&mut Vec<u8>, &[u32])| {
        let mut renderer = Renderer::new(settings);
        out.clear();
        lines.gather(indices, out, |index, line, out| {
            let line = renderer.accepted(line, index);
            match rules {
                Some(rules) => rules.replace_line(line, out),
                None => out.extend_from_slice(line),
            }
            out.push(terminator);
        });
    };
    write(&preamble.iter().flat_map(|text| text.bytes().chain([terminator])).collect::<Vec<_>>())?;
    if indices.len() <= PIECE {
        let mut out = Vec::new();
        render((&mut out, indices));
        return write(&out);
    }
    let mut outs = vec![Vec::new(); rayon::current_num_threads()];
    for round in indices.chunks(PIECE * outs.len()) {
        outs.par_iter_mut().zip(round.par_chunks(PIECE)).for_each(render);
        outs[..round.len().div_ceil(PIECE)].iter().try_for_each(|out| write(out))?;
    }
    Ok(())
}

pub fn print_text(text: &str) -> Result<Ending, Failure> {
    write(text.as_bytes()).map(|()| Ending::Success)
}

fn write(bytes: &[u8]) -> Result<(), Failure> {
    let mut stdout = io::stdout().lock();
    stdout.write_all(bytes).and_then(|()| stdout.flush()).map_err(Failure::of_output)
}
