//! Everything that a run was told, as plain data.
//!
//! `options` fills a [`Settings`] once, and the rest of the program only reads it. Nothing here imports either side.

mod ages;
pub mod bindings;
mod input;
mod listen;
pub mod look;
mod popup;
pub mod preview_window;
mod shell;
pub mod value;
mod widget;

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Duration;

pub use ages::Ages;
pub use input::{Decoding, LineFormat, ListKind, Precedence, ReadOptions, WalkOptions};
pub use listen::{Listen, ListenAddress};
pub use popup::{Multiplexer, PANE_VARIABLE, Popup, PopupPosition, PopupRole};
pub use shell::Shell;
pub use widget::{Dialect, Widget, WidgetKind};

use crate::app::settings::bindings::{Bindings, Key};
use crate::app::settings::look::Look;
use crate::app::settings::preview_window::PreviewWindow;
use crate::rules::Rules;
use crate::search::{Fields, Options};
use crate::sorted::Seek;
use crate::text::fields::{FieldRange, FieldTemplate};

/// What the program does in this run.
#[derive(Clone, Debug, Default)]
pub enum Task {
    #[default]
    Pick,
    Filter(String),
    Replace,
    AskRules(RulesQuestion),
    Forget(String),
    ListProfiles,
    Print(Document),
    /// Answer a shell's key.
    Widget(Widget),
    /// Run the picker in a popup, for the caller that waits in this directory.
    HostPopup(PathBuf),
}

#[derive(Clone, Debug)]
pub enum RulesQuestion {
    HasSource(String),
    HasTarget(String),
    Check,
}

/// A text that typick prints about itself.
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
    Nushell,
}

#[derive(Default)]
pub struct Settings {
    pub task: Task,
    /// Started through a link named `fzf`.
    pub as_fzf: bool,
    /// For `--list-profiles`: the name and the description of each.
    pub profiles: Vec<(String, String)>,

    pub search: Options,
    pub fields: Fields,
    pub query: String,
    pub limit: Option<usize>,
    pub seek: Option<Seek>,
    pub remember: Option<String>,
    pub threads: Option<NonZeroUsize>,
    /// For how long `--filter` is timed.
    pub bench: Option<Duration>,

    pub paths: Vec<PathBuf>,
    pub walker_roots: Vec<PathBuf>,
    /// The source command, and when it runs in place of reading stdin.
    pub command: Option<(String, Precedence)>,
    /// The list that typick makes itself, in place of a command.
    pub list: Option<(ListKind, Precedence)>,
    /// `--words`, and its file.
    pub words: Option<Option<PathBuf>>,
    pub reading: ReadOptions,
    pub shell: Shell,

    /// The popup to open. None outside a multiplexer, and in the popup itself.
    pub popup: Option<Popup>,
    pub multiplexer: Multiplexer,
    /// In a popup, the directory shared with its caller.
    pub popup_directory: Option<PathBuf>,
    /// The floating pane of tmux that this picker is in.
    pub floating_pane: Option<String>,
    pub force_tty_in: bool,
    pub listen: Option<Listen>,
    /// The last frame stays on the screen.
    pub no_clear: bool,

    pub no_guess: bool,
    /// For a shell key: each start of a command, with the profile that completes it.
    pub completers: Vec<(String, String)>,
    /// The profile that a shell key has chosen for the command.
    pub offer: Option<String>,
    pub ages: Option<Ages>,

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
    /// The fields by which a line is known again after a reload.
    pub id_nth: Vec<FieldRange>,
    /// None for the usual ones.
    pub jump_labels: Option<String>,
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
    /// The command was written for every list, and so with files in mind. A directory does not get it.
    pub is_preview_general: bool,
    pub preview_label: String,
    /// None for the list's.
    pub preview_wrap_sign: Option<String>,
    pub preview_window: PreviewWindow,
}

impl Settings {
    /// What ends each printed line.
    pub fn terminator(&self) -> u8 {
        if self.print0 { 0 } else { b'\n' }
    }
}
