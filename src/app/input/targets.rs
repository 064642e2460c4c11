//! Lists the targets of a Makefile by reading it.
//!
//! Asking `make` would run the file: even `make -n` and `make -p` expand `$(shell ...)` and rebuild included files. So
//! only plain variables are expanded here, and a target whose name needs a function is left out.

use std::collections::HashMap;
use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};

use super::definitions::{Definition, Definitions, expand_pattern};
use crate::app::error::IoError;

/// In the order in which make looks for them.
const MAKEFILES: [&str; 3] = ["GNUmakefile", "makefile", "Makefile"];
/// Stands for text that only make could work out.
const UNKNOWN: char = '\0';
/// Variables may refer to each other in circles, or double at each step.
const MAX_DEPTH: usize = 16;
const MAX_EXPANDED_BYTES: usize = 1 << 16;

/// `place` is the file, or its directory.
pub fn find_makefile(place: &Path) -> Result<PathBuf, IoError> {
    let file = MAKEFILES.iter().map(|name| place.join(name)).chain([place.to_owned()]).find(|file| file.is_file());
    let shown = std::path::absolute(place).unwrap_or_else(|_| place.to_owned());
    let file = file.ok_or_else(|| IoError::new(shown.display(), io::Error::other("there is no Makefile")))?;
    File::open(&file).map_err(|error| IoError::new(file.display(), error)).map(|_| file)
}

pub fn targets(place: &Path) -> Result<Vec<Definition>, IoError> {
    let file = find_makefile(place)?;
    let folder = file.parent().unwrap_or(place);
    let mut reader = MakefileReader { folder, found: Definitions::default(), variables: HashMap::new() };
    reader.read(&file);
    Ok(reader.found.into_list())
}

struct MakefileReader<'a> {
    folder: &'a Path,
    found: Definitions,
    variables: HashMap<String, String>,
}

impl MakefileReader<'_> {
    fn read(&mut self, file: &Path) {
        let Some(text) = self.found.open(file) else { return };
        let mut open_defines = 0_usize;
        for (number, line) in logical_lines(&text) {
            let statement = without_modifiers(without_comment(&line).trim());
            let (first, rest) = statement.split_once([' ', '\t']).unwrap_or((statement, ""));
            let is_directive = !rest.trim_start().starts_with([':', '=']);
            match first {
                _ if line.starts_with('\t') => {}
                "define" if is_directive => open_defines += 1,
                "endef" => open_defines = open_defines.saturating_sub(1),
                _ if open_defines > 0 => {}
                "ifeq" | "ifneq" | "ifdef" | "ifndef" | "else" | "vpath" if is_directive => {}
                "include" | "-include" | "sinclude" if is_directive => {
                    for name in self.words(rest) {
                        expand_pattern(&self.folder.join(name)).iter().for_each(|file| self.read(file));
                    }
                }
                _ => self.read_statement(statement, file, number),
            }
        }
    }

    /// An assignment or a rule.
    fn read_statement(&mut self, statement: &str, file: &Path, number: usize) {
        let Some(at) = find_outside_references(statement, &[':', '=']) else { return };
        let (left, right) = statement.split_at(at);
        if let Some(value) = right.trim_start_matches(':').strip_prefix('=') {
            let value = if right.starts_with(':') { self.expanded(value.trim()) } else { value.trim().to_owned() };
            let name = left.trim_end_matches(['+', '?', '!']).trim().to_owned();
            match left.chars().last() {
                Some('+') => *self.variables.entry(name).or_default() += &format!(" {value}"),
                Some('?') => _ = self.variables.entry(name).or_insert(value),
                Some('!') => _ = self.variables.insert(name, UNKNOWN.into()),
                _ => _ = self.variables.insert(name, value),
            }
            return;
        }
        // `target: NAME = value` only sets a variable.
        if find_outside_references(right, &['=', ';']).is_some_and(|at| right[at..].starts_with('=')) {
            return;
        }
        for name in self.words(left.trim_end_matches('&')).iter().filter(|name| !is_special(name)) {
            self.found.add(name, file, number);
        }
    }

    /// The words of `text` that are known. A backslash keeps a blank, `:` or `#` in a word.
    fn words(&self, text: &str) -> Vec<String> {
        let expanded = self.expanded(text);
        let mut letters = expanded.chars().peekable();
        let (mut words, mut word) = (Vec::new(), String::new());
        while let Some(letter) = letters.next() {
            match letter {
                '\\' => word.push(letters.next_if(|next| " :#".contains(*next)).unwrap_or('\\')),
                ' ' | '\t' => words.push(std::mem::take(&mut word)),
                _ => word.push(letter),
            }
        }
        words.push(word);
        words.retain(|word| !word.is_empty() && !word.contains(UNKNOWN));
        words
    }

    fn expanded(&self, text: &str) -> String {
        let mut out = String::new();
        self.expand(text, 0, &mut { MAX_EXPANDED_BYTES }, &mut out);
        out
    }

    /// `room` is how many bytes of variables may still be read.
    fn expand(&self, mut text: &str, depth: usize, room: &mut usize, out: &mut String) {
        while let Some(at) = text.find('$') {
            out.push_str(&text[..at]);
            let (reference, rest) = text[at..].split_at(reference_length(&text[at..]));
            let name = reference[1..].trim_matches(['(', ')', '{', '}']);
            match self.variables.get(name).filter(|value| depth < MAX_DEPTH && value.len() < *room) {
                _ if reference == "$$" => out.push('$'),
                Some(value) => {
                    *room -= value.len() + 1;
                    self.expand(value, depth + 1, room, out);
                }
                None => out.push(UNKNOWN),
            }
            text = rest;
        }
        out.push_str(text);
    }
}

/// Patterns, suffix rules such as `.c.o`, and make's own such as `.PHONY`.
fn is_special(name: &str) -> bool {
    let is_suffix_rule = |rest: &str| rest.split('.').count() == 2 && rest.split('.').all(|suffix| suffix.len() <= 3);
    let is_makes_own = |rest: &str| rest.bytes().all(|byte| byte.is_ascii_uppercase() || byte == b'_');
    name.contains('%')
        || name
            .strip_prefix('.')
            .is_some_and(|rest| !rest.contains('/') && (is_makes_own(rest) || is_suffix_rule(rest)))
}

/// The lines with their continuations, each with the number of its first.
fn logical_lines(text: &str) -> Vec<(usize, String)> {
    let mut lines: Vec<(usize, String)> = Vec::new();
    let mut continues = false;
    for (line, number) in text.lines().zip(1..) {
        let is_continued = (line.len() - line.trim_end_matches('\\').len()) % 2 == 1;
        let line = &line[..line.len() - usize::from(is_continued)];
        match lines.last_mut().filter(|_| continues) {
            Some((_, joined)) => joined.extend([" ", line.trim_start()]),
            None => lines.push((number, line.to_owned())),
        }
        continues = is_continued;
    }
    lines
}

fn without_comment(line: &str) -> &str {
    &line[..find_outside_references(line, &['#']).unwrap_or(line.len())]
}

fn without_modifiers(mut statement: &str) -> &str {
    while let Some(("export" | "override" | "private", rest)) = statement.split_once([' ', '\t'])
        && !rest.trim_start().starts_with([':', '='])
    {
        statement = rest.trim_start();
    }
    statement
}

/// Where the first of `signs` is that has no backslash before it, and is in no `$(...)`.
fn find_outside_references(text: &str, signs: &[char]) -> Option<usize> {
    let mut at = 0;
    while let Some(letter) = text[at..].chars().next() {
        at += match letter {
            '$' => reference_length(&text[at..]),
            '\\' if text[at + 1..].starts_with([':', '#']) => 2,
            _ if signs.contains(&letter) => return Some(at),
            _ => letter.len_utf8(),
        };
    }
    None
}

/// The length of the `$x`, `$(...)` or `${...}` that `text` starts with.
fn reference_length(text: &str) -> usize {
    let (open, close) = match text[1..].chars().next() {
        Some('(') => ('(', ')'),
        Some('{') => ('{', '}'),
        other => return 1 + other.map_or(0, char::len_utf8),
    };
    let mut depth = 0;
    let end = text.char_indices().skip(1).find(|&(_, letter)| {
        depth += i32::from(letter == open) - i32::from(letter == close);
        depth == 0
    });
    end.map_or(text.len(), |(at, _)| at + 1)
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;

    fn names(makefile: &str) -> Vec<String> {
        let folder = tempfile::tempdir().unwrap();
        fs::write(folder.path().join("Makefile"), makefile).unwrap();
        fs::write(folder.path().join("more.mk"), "included:\ninclude Makefile\n").unwrap();
        targets(folder.path()).unwrap().into_iter().map(|target| target.name).collect()
    }

    #[test]
    fn rules_give_targets_and_nothing_else_does() {
        let makefile = "A := b:c\nB = d:e\nexport C ::= f\n.PHONY: all\nall test: x # no: no\n\techo no: \\\nno: no\n\
                        %.o: %.c\n.c.o:\ndefine D\nno:\nendef\nifeq (a:b,c)\ntwice::\nendif\ntwice::\nno: X = 1\n\
                        long \\\n  er: ; a=b\n-include *.mk\n$(info no: no)\nexport: \n.venv:\nvpath %.c a:b\n";
        assert_eq!(names(makefile), ["all", "test", "twice", "long", "er", "included", "export", ".venv"]);
    }

    #[test]
    fn plain_variables_are_expanded_and_functions_are_not() {
        let makefile = "BIN = app\nBIN += $(LATE)\nLATE ?= cli\nRUN != date\nLOOP = $(LOOP)$(LOOP)\n\
                        $(BIN) ${LATE}.1 $(shell touch x) $(RUN) $(LOOP) $(UNSET)/x:\n";
        assert_eq!(names(makefile), ["app", "cli", "cli.1"]);
    }

    #[test]
    fn odd_names_are_kept() {
        assert_eq!(names("it's a\\ b -n x\\:y $$(id) \"q\":\n"), ["it's", "a b", "-n", "x:y", "$(id)", "\"q\""]);
    }
}
