//! The file and the line that each line of a list was read from.
//!
//! They are kept beside the store and not in it. So a query meets only a line's own text, and neither paths nor
//! numbers cost the search any time. Neighbours come from one file and count up, so a line takes about one bit.

use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use crate::mutex::lock;

/// A file or a directory, and perhaps a line of it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Location {
    pub path: PathBuf,
    /// From 1.
    pub line: Option<usize>,
}

/// No path is longer.
const MAX_PATH: usize = 4096;

impl Location {
    /// What exists and is named by `text`: all of it, or a start such as `path:12:` that grep and compilers print.
    pub fn named_by(text: &[u8]) -> Option<Self> {
        let path = |end: usize| Path::new(OsStr::from_bytes(&text[..end]));
        if path(text.len()).symlink_metadata().is_ok() {
            return Some(Self { path: path(text.len()).to_owned(), line: None });
        }
        // The path may have colons too.
        memchr::memchr_iter(b':', &text[..text.len().min(MAX_PATH)]).find_map(|colon| {
            let digits = text[colon + 1..].split(|&byte| byte == b':').next()?;
            let line = str::from_utf8(digits).ok().filter(|_| digits.iter().all(u8::is_ascii_digit))?.parse().ok()?;
            path(colon).is_file().then(|| Self { path: path(colon).to_owned(), line: Some(line) })
        })
    }

    /// `path:line`
    pub fn label(&self) -> Vec<u8> {
        let line = self.line.map(|line| format!(":{line}")).unwrap_or_default();
        [self.path.as_os_str().as_bytes(), line.as_bytes()].concat()
    }
}

/// Where each line of a batch is from.
#[derive(Default)]
pub struct Origins {
    pub files: Vec<Arc<Path>>,
    /// A position in `files`, and the number of a line in that file.
    pub lines: Vec<(u32, u32)>,
}

/// A handle to the locations of one list, which grow with it.
#[derive(Clone, Default)]
pub struct Locations(Arc<Mutex<LocationTable>>);

#[derive(Default)]
struct LocationTable {
    batches: Vec<LocatedBatch>,
    len: usize,
    size: usize,
    header_lines: usize,
    /// A line is shown and printed with its location.
    are_labels: bool,
}

struct LocatedBatch {
    /// How many lines came before it.
    start: usize,
    files: Vec<Arc<Path>>,
    runs: Box<[LineRun]>,
    /// For each run, a bit for each line of its file from the first on, set if that line is listed.
    listed: Box<[u64]>,
}

/// Lines of one file that are near each other, in their order.
struct LineRun {
    /// The position of the first in its batch.
    start: u32,
    file: u32,
    line: u32,
    /// Where its bits start in `listed`.
    word: u32,
}

/// A new run takes as much memory as this many bits.
const MAX_GAP: u32 = 128;

impl LocatedBatch {
    fn new(start: usize, Origins { files, lines }: Origins) -> Self {
        let (mut runs, mut listed) = (Vec::<LineRun>::new(), Vec::new());
        let mut last = None;
        for (&(file, line), start) in lines.iter().zip(0..) {
            let follows = |(last_file, last): (u32, u32)| last_file == file && line > last && line - last <= MAX_GAP;
            if !last.replace((file, line)).is_some_and(follows) {
                runs.push(LineRun { start, file, line, word: listed.len() as u32 });
            }
            let run = &runs[runs.len() - 1];
            let word = (run.word + (line - run.line) / u64::BITS) as usize;
            listed.resize(word + 1, 0);
            listed[word] |= 1 << ((line - run.line) % u64::BITS);
        }
        Self { start, files, runs: runs.into(), listed: listed.into() }
    }

    fn location(&self, position: u32) -> Option<Location> {
        let run = &self.runs[self.runs.partition_point(|run| run.start <= position) - 1];
        let mut before = position - run.start;
        for (&word, first) in self.listed[run.word as usize..].iter().zip((run.line as usize..).step_by(64)) {
            if before < word.count_ones() {
                let bit = (0..before).fold(word, |word, _| word & (word - 1)).trailing_zeros();
                return Some(Location {
                    path: self.files[run.file as usize].to_path_buf(),
                    line: Some(first + bit as usize),
                });
            }
            before -= word.count_ones();
        }
        None
    }

    fn size(&self) -> usize {
        let paths = self.files.iter().map(|file| 32 + file.as_os_str().len());
        size_of_val(&*self.runs) + size_of_val(&*self.listed) + paths.sum::<usize>()
    }
}

impl Locations {
    /// The location of the line at `number` in the input.
    pub fn of(&self, number: usize) -> Option<Location> {
        let table = lock(&self.0);
        let number = number.checked_add(table.header_lines).filter(|&number| number < table.len)?;
        let batch = &table.batches[table.batches.partition_point(|batch| batch.start <= number) - 1];
        batch.location((number - batch.start) as u32)
    }

    /// These locations, if they are a part of what is shown and printed of a line.
    pub fn as_labels(&self) -> Option<&Self> {
        lock(&self.0).are_labels.then_some(self)
    }

    /// `line` as grep would print it, if locations are labels.
    pub fn labelled(&self, number: usize, line: Vec<u8>) -> Vec<u8> {
        match self.as_labels().and_then(|labels| labels.of(number)) {
            Some(location) => [&location.label(), &b":"[..], &line].concat(),
            None => line,
        }
    }

    pub(super) fn use_as_labels(&self) {
        lock(&self.0).are_labels = true;
    }

    pub(super) fn set_header_lines(&self, count: usize) {
        lock(&self.0).header_lines = count;
    }

    pub(super) fn size(&self) -> usize {
        lock(&self.0).size
    }

    pub(super) fn append(&self, origins: Origins) {
        let table = &mut *lock(&self.0);
        if let count @ 1.. = origins.lines.len() {
            let batch = LocatedBatch::new(table.len, origins);
            table.size += batch.size();
            table.len += count;
            table.batches.push(batch);
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::seeded;

    proptest! {
        #![proptest_config(seeded(200))]

        #[test]
        fn runs_give_back_every_location(
            mut batches in prop::collection::vec(prop::collection::vec((0..2_u32, 1..400_u32), 0..40), 0..4),
            is_sorted: bool,
        ) {
            let files: Vec<Arc<Path>> = vec![Path::new("a").into(), Path::new("b").into()];
            batches.iter_mut().filter(|_| is_sorted).for_each(|lines| lines.sort());
            let locations = Locations::default();
            batches.iter().for_each(|lines| locations.append(Origins { files: files.clone(), lines: lines.clone() }));
            let all = batches.concat();
            for (number, &(file, line)) in all.iter().enumerate() {
                let expected = Location { path: files[file as usize].to_path_buf(), line: Some(line as usize) };
                prop_assert_eq!(locations.of(number), Some(expected));
            }
            prop_assert_eq!(locations.of(all.len()), None);
        }
    }

    #[test]
    fn a_line_names_a_file_whole_or_before_a_number() {
        let folder = tempfile::tempdir().unwrap();
        let file = folder.path().join("a:1:b");
        std::fs::write(&file, "").unwrap();
        let named = |rest: &str| Location::named_by(&[file.as_os_str().as_bytes(), rest.as_bytes()].concat());
        for (rest, line) in [("", None), (":7", Some(7)), (":7:", Some(7)), (":7:3: x:9:", Some(7))] {
            assert_eq!(named(rest), Some(Location { path: file.clone(), line }), "{rest}");
        }
        assert_eq!([":", ":x:", ":+7:", "c:7:", "\0:7:"].map(named), [const { None }; 5]);
    }
}
