//! Everything that a run was told.

pub mod bindings;
pub mod look;
pub mod preview_window;
pub mod value;

use std::path::PathBuf;

use crate::app::command::Shell;
use crate::app::input::{Reading, Walker};
use crate::app::settings::bindings::{Bindings, Key};
use crate::app::settings::look::{ListLayout, Look};
use crate::app::settings::preview_window::PreviewWindow;
use crate::rules::Rules;
use crate::search::{Ambiguity, Fields, Options, Tiebreak};
use crate::sorted::Seek;
use crate::text::fields::FieldTemplate;

#[derive(Clone, Debug, Default)]
pub enum Task {
    #[default]
    Pick,
    Filter(String),
    Replace,
    AskRules(Question),
    Forget(String),
    Print(Document),
}

#[derive(Clone, Debug)]
pub enum Question {
    HasSource(String),
    HasTarget(String),
    Check,
}

#[derive(Clone, Debug)]
pub enum Document {
    Usage,
    Help,
    Man,
    Version,
    Completions(clap_complete::Shell),
    Bash,
    Zsh,
    Fish,
}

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

/// What the flags said, where the meaning depends on other flags.
#[derive(Clone, Debug, Default)]
pub struct Unresolved {
    pub ambiguity: Option<Ambiguity>,
    pub tiebreak: Option<Vec<Tiebreak>>,
    pub layout: Option<ListLayout>,
    pub rules: Vec<PathBuf>,
    pub normalize_apostrophes: bool,
    pub config: Option<PathBuf>,
    pub no_config: bool,
    pub profile: Option<String>,
}

#[derive(Default)]
pub struct Settings {
    pub task: Task,
    /// Started through a link named `fzf`.
    pub as_fzf: bool,
    pub unresolved: Unresolved,

    pub search: Options,
    pub fields: Fields,
    pub query: String,
    pub limit: Option<usize>,
    pub seek: Option<Seek>,
    pub remember: Option<String>,

    pub paths: Vec<PathBuf>,
    pub walker_roots: Vec<PathBuf>,
    pub command: Option<(String, Precedence)>,
    /// `--words`, and its file.
    pub words: Option<Option<PathBuf>>,
    pub reading: Reading,
    pub shell: Shell,

    pub print_query: bool,
    pub print0: bool,
    pub accept_nth: Option<FieldTemplate>,
    pub rules: Option<Rules>,
    /// Each key with its name as it was written.
    pub expect: Vec<(Key, String)>,

    pub select_one: bool,
    pub exit_zero: bool,
    pub sync: bool,
    /// How many lines can be marked.
    pub multi: usize,
    pub browse: bool,
    pub cycle: bool,
    pub track: bool,
    pub disabled: bool,
    pub no_mouse: bool,
    /// The terminal to try first, in place of /dev/tty. Empty for the one that stderr is on.
    pub tty: Option<PathBuf>,
    pub filepath_word: bool,
    pub history: Option<PathBuf>,
    pub history_size: Option<usize>,
    pub bindings: Bindings,
    pub look: Look,
    pub preview: String,
    pub preview_label: String,
    pub preview_window: PreviewWindow,
}

impl Settings {
    pub fn defaults(as_fzf: bool) -> Self {
        let mut settings = Self { as_fzf, ..Self::default() };
        if as_fzf {
            settings.reading.walker = Walker::like_fzf();
            settings.reading.format.keep_carriage_returns = true;
        }
        settings
    }

    pub fn terminator(&self) -> u8 {
        if self.print0 { 0 } else { b'\n' }
    }
}
