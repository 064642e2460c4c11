//! How input is read: how a stream is cut into lines, and what a directory walk lists.

use std::num::NonZeroUsize;

use encoding_rs::Encoding;

use crate::text::suggest::unknown;

/// When a source command is run in place of reading stdin.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Precedence {
    /// `FZF_DEFAULT_COMMAND`
    OverTerminal,
    /// From the config or the environment: unless something is piped in.
    #[default]
    OverDevices,
    Always,
}

/// A list that typick makes without a command.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum ListKind {
    /// The paths that a walk finds
    Paths,
    /// The lines of the text files that a walk finds
    Text,
    /// The hosts in ssh's config and known hosts
    Hosts,
    /// The targets of the Makefile
    Targets,
    /// The names of the environment's variables
    Variables,
}

/// How sources are read.
#[derive(Clone, Debug, Default)]
pub struct ReadOptions {
    pub format: LineFormat,
    pub header_lines: usize,
    /// Only this many of the last lines are kept.
    pub tail: Option<NonZeroUsize>,
    /// A line that has come before is dropped.
    pub unique: bool,
    /// `--ansi`: colours are no part of a line.
    pub has_colours: bool,
    pub walker: WalkOptions,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct LineFormat {
    /// NUL ends a line, and nothing is guessed about the encoding or line ends.
    pub read0: bool,
    /// NUL may separate fields.
    pub nul_in_lines: bool,
    pub keep_carriage_returns: bool,
    pub encoding: Option<&'static Encoding>,
}

impl LineFormat {
    pub fn decoding(self) -> Decoding {
        Decoding { encoding: self.encoding, nul_in_lines: self.nul_in_lines, nul_ends_lines: self.read0 }
    }
}

#[derive(Clone, Debug)]
pub struct WalkOptions {
    pub files: bool,
    pub directories: bool,
    pub hidden: bool,
    pub follow_links: bool,
    pub use_ignore_files: bool,
    /// Names, or the ends of paths, of directories to leave out.
    pub skip: Vec<String>,
    /// As fzf does: `hidden` is only about directories, a named root is listed, and a link to a directory is no file.
    pub is_like_fzf: bool,
}

impl Default for WalkOptions {
    fn default() -> Self {
        Self {
            files: true,
            directories: false,
            hidden: true,
            follow_links: false,
            use_ignore_files: true,
            skip: vec![".git".into(), ".jj".into()],
            is_like_fzf: false,
        }
    }
}

impl WalkOptions {
    pub fn like_fzf() -> Self {
        Self {
            follow_links: true,
            use_ignore_files: false,
            skip: vec![".git".into(), "node_modules".into()],
            is_like_fzf: true,
            ..Self::default()
        }
    }

    /// Reads the value of `--walker`.
    pub fn apply(&mut self, list: &str) -> Result<(), String> {
        const WORDS: [&str; 4] = ["file", "dir", "hidden", "follow"];
        let chosen: Vec<&str> = list.split(',').filter(|word| !word.is_empty()).collect();
        if let Some(word) = chosen.iter().find(|word| !WORDS.contains(word)) {
            return Err(unknown("word", word, WORDS));
        }
        [self.files, self.directories, self.hidden, self.follow_links] = WORDS.map(|word| chosen.contains(&word));
        if self.files || self.directories { Ok(()) } else { Err("it needs file or dir".into()) }
    }
}

/// What is known of a stream before it is read.
#[derive(Clone, Copy, Debug, Default)]
pub struct Decoding {
    /// The encoding that the user named. A byte-order mark overrides it.
    pub encoding: Option<&'static Encoding>,
    /// NUL may separate fields, so it is no sign of UTF-16.
    pub nul_in_lines: bool,
    /// NUL ends a line, so not even a mark is a sign of UTF-16.
    pub nul_ends_lines: bool,
}
