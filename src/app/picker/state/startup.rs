//! Starts the picker, and decides when its screen opens.
//!
//! `-1` and `-0` may end the picker without a screen, so it stays closed until the number of matches
//! rules that out. A line that needs a typo is never accepted unseen, so matches are counted twice:
//! without typos, and then with them. `--sync` keeps the screen closed until the input has ended.

use super::search::CursorTarget;
use super::{Effect, Load, Picker};
use crate::app::picker::search_service::SearchMessage;
use crate::app::settings::Settings;
use crate::app::settings::bindings::Hook;
use crate::search::{Ambiguity, Options};

/// What the screen is waiting for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Startup {
    /// Counting the matches that need no typo.
    CountingExact,
    /// The input has ended with this many of those; counting the matches with typos.
    CountingWithTypos(usize),
    /// Waiting for the end of the input alone.
    AwaitingInputEnd,
    Done,
}

impl Startup {
    pub fn new(settings: &Settings) -> Self {
        if settings.select_one || settings.exit_zero {
            Startup::CountingExact
        } else if settings.sync {
            Startup::AwaitingInputEnd
        } else {
            Startup::Done
        }
    }
}

impl Picker<'_> {
    pub(super) fn start(&mut self) {
        if self.startup == Startup::CountingExact {
            self.effects.push_back(Effect::Search(SearchMessage::SetOptions(Options {
                ambiguity: Ambiguity::Fixed(0),
                ..self.options.clone()
            })));
        }
        if self.look.raw {
            self.effects.push_back(Effect::Search(SearchMessage::SetRaw(true)));
        }
        // Stdin may never close, and is not wanted if the first thing done is to replace it.
        let reloads = self.bindings.reload_at_start().is_some();
        if !reloads {
            self.load(Load::Source { use_ignore_files: self.settings.reading.walker.use_ignore_files });
        }
        if reloads || self.wants_screen() {
            self.fire(Hook::Start);
        }
    }

    pub fn wants_screen(&self) -> bool {
        self.startup == Startup::Done
    }

    /// Called after each response. Opens the screen, counts again with typos, or accepts.
    pub(super) fn advance_startup(&mut self) {
        let settings = self.settings;
        let count = self.list.results.count;
        let done = self.loaded.done;
        // A script written for fzf gets fzf's answer, which knows no typos.
        let allows_no_typos = self.options.ambiguity == Ambiguity::Fixed(0)
            || settings.as_fzf && self.options.ambiguity == Ambiguity::Auto;
        let exact_count = match self.startup {
            Startup::Done => return,
            Startup::AwaitingInputEnd if done => return self.finish_startup(),
            Startup::CountingExact if count > usize::from(settings.select_one) && (done || !settings.sync) => {
                return self.finish_startup();
            }
            Startup::CountingExact if done && allows_no_typos => count,
            Startup::CountingExact if done => {
                self.startup = Startup::CountingWithTypos(count);
                return self.send_options();
            }
            Startup::CountingWithTypos(exact_count) if done => exact_count,
            Startup::AwaitingInputEnd | Startup::CountingExact | Startup::CountingWithTypos(_) => return,
        };
        let is_settled = settings.exit_zero && count == 0 || settings.select_one && (count, exact_count) == (1, 1);
        if is_settled && self.search.error.is_none() {
            self.accept("", self.applies_rules)
        } else {
            self.finish_startup()
        }
    }

    fn finish_startup(&mut self) {
        if std::mem::replace(&mut self.startup, Startup::Done) == Startup::CountingExact || self.is_browsing {
            self.send_options();
            self.search.target = CursorTarget::Query;
        }
    }
}
