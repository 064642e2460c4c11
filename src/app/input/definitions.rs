//! Collects the names that a set of files define, such as hosts or make targets, each with its place.

use std::collections::HashSet;
use std::fs;
use std::path::{Component, Path, PathBuf};

use globset::Glob;

use super::feed::{Feed, PackedLines, ReadError};
use super::locations::Origins;
use crate::search::Cut;
use crate::store::{LineSpan, STRIDE};
use crate::text::decode::{lenient_text, read_bytes, settings_text};

const MAX_FILE_BYTES: u64 = 64 << 20;
/// Each include is read inside the file that names it, so this also limits the depth of that recursion.
const MAX_FILES: usize = 1000;

pub struct Definition {
    pub name: String,
    pub file: PathBuf,
    /// From 1.
    pub line: usize,
}

#[derive(Default)]
pub struct Definitions {
    list: Vec<Definition>,
    names: HashSet<String>,
    opened: HashSet<PathBuf>,
}

impl Definitions {
    /// The text of a regular file that has not been opened before. So files may include each other.
    pub fn open(&mut self, file: &Path) -> Option<String> {
        let is_new = self.opened.len() < MAX_FILES && file.is_file() && self.opened.insert(file.canonicalize().ok()?);
        let bytes = is_new.then(|| read_bytes(file, MAX_FILE_BYTES).ok()).flatten()?;
        Some(settings_text(&bytes).map_or_else(|_| lenient_text(&bytes), String::from))
    }

    /// Only the first definition of a name counts.
    pub fn add(&mut self, name: &str, file: &Path, line: usize) {
        if !name.is_empty() && self.names.insert(name.to_owned()) {
            self.list.push(Definition { name: name.to_owned(), file: file.to_owned(), line });
        }
    }

    pub fn into_list(self) -> Vec<Definition> {
        self.list
    }
}

pub fn add_definitions(definitions: &[Definition], feed: &Feed) -> Result<(), ReadError> {
    let (mut text, mut spans, mut origins) = (Vec::new(), vec![LineSpan::default()], Origins::default());
    for Definition { name, file, line } in definitions {
        spans.push(LineSpan { start: text.len() as u32, len: name.len() as u32 });
        text.extend(name.bytes());
        origins.lines.push((origins.files.len() as u32, *line as u32));
        origins.files.push(file.as_path().into());
    }
    text.extend([0; STRIDE]);
    feed.fill(|writer| writer.append_located(PackedLines::new(&text, Cut { spans, dropped: 0 }), origins))
}

/// The paths that a pattern such as `conf.d/*.conf` stands for, sorted.
pub fn expand_pattern(pattern: &Path) -> Vec<PathBuf> {
    pattern
        .components()
        .fold(vec![PathBuf::new()], |paths, part| paths.iter().flat_map(|path| step(path, part)).collect())
}

fn step(folder: &Path, part: Component) -> Vec<PathBuf> {
    let text = part.as_os_str().to_string_lossy();
    let plain = folder.join(part);
    let glob = (text.contains(['*', '?', '[']) && !plain.exists()).then(|| Glob::new(&text).ok()).flatten();
    let Some(matcher) = glob.map(|glob| glob.compile_matcher()) else { return vec![plain] };
    let names =
        fs::read_dir(Path::new(".").join(folder)).into_iter().flatten().flatten().map(|entry| entry.file_name());
    let names = names.filter(|name| text.starts_with('.') || !name.as_encoded_bytes().starts_with(b"."));
    let mut paths: Vec<_> = names.filter(|name| matcher.is_match(name)).map(|name| folder.join(name)).collect();
    paths.sort();
    paths
}
