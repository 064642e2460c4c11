//! What a search can be told.

use std::sync::Arc;

use super::fields::Fields;
use crate::store::Order;
use crate::text::composed_text;
pub use crate::text::keyboard::Keyboard;

/// The most edits that can be asked for.
pub const MAX_AMBIGUITY: usize = 32;

/// The longest query, in characters. nucleo's 16-bit scores hold a match of this length.
pub const MAX_QUERY: usize = 2000;

pub fn check_length(query: &str) -> Result<(), String> {
    // Composing can turn one character into three.
    match query.chars().nth(MAX_QUERY).or_else(|| composed_text(query.as_bytes()).chars().nth(MAX_QUERY)) {
        Some(_) => Err(format!("the query is longer than the limit of {MAX_QUERY} characters")),
        None => Ok(()),
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Mode {
    /// Terms whose letters occur in order, or nearly
    #[default]
    Fuzzy,
    /// The query, anywhere in the line
    Substring,
    /// The query, as the whole line
    Whole,
    /// The whole line; a space stands for any text
    Wildcard,
    /// The start of the line, listed in sorted order
    Prefix,
    /// Spacing is ignored outside quotes; `...` ends a start
    Loose,
    /// A regular expression
    Regex,
}

impl Mode {
    const CYCLE: [(Self, &str); 7] = [
        (Self::Fuzzy, "fuzzy"),
        (Self::Substring, "substring"),
        (Self::Whole, "whole"),
        (Self::Wildcard, "wildcard"),
        (Self::Prefix, "prefix"),
        (Self::Loose, "loose"),
        (Self::Regex, "regex"),
    ];

    pub fn name(self) -> &'static str {
        Self::CYCLE[self as usize].1
    }

    pub fn next(self) -> Self {
        Self::CYCLE[(self as usize + 1) % Self::CYCLE.len()].0
    }

    pub fn forgives_typos(self) -> bool {
        !matches!(self, Self::Loose | Self::Regex)
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Ambiguity {
    /// Typos are forgiven where they give a line about as good as any other.
    #[default]
    Auto,
    Fixed(usize),
}

impl std::str::FromStr for Ambiguity {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        match text.parse() {
            Ok(edits) if edits <= MAX_AMBIGUITY => Ok(Self::Fixed(edits)),
            _ if text == "auto" => Ok(Self::Auto),
            _ => Err(format!("the ambiguity is auto or a number from 0 to {MAX_AMBIGUITY}")),
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Case {
    /// Case counts in a term that has a capital.
    #[default]
    Smart,
    Ignore,
    Respect,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Scheme {
    /// Matches in a file's name count most
    #[default]
    Default,
    /// The same as default
    Path,
    /// Lines that start with the query come first, in input order
    History,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tiebreak {
    /// The shorter line
    Length,
    /// The shorter run of non-blank text around the match
    Chunk,
    /// A match in the file name
    Pathname,
    /// The match nearer the start
    Begin,
    /// The match nearer the end
    End,
    /// Input order
    Index,
}

/// The ways in which the `fuzzy` mode finds a word that is written otherwise than it was typed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Languages {
    /// `oeuf` finds `œuf` and the other way round, `елка` finds `ёлка`, and all kana are one.
    pub folding: bool,
    /// `ьфшт` finds `main`, and `jnxtn` finds `отчет`.
    pub wrong_layout: bool,
    /// `moskva` finds `Москва`.
    pub transliterate: bool,
}

#[derive(Clone, Debug)]
pub struct Options {
    pub mode: Mode,
    pub ambiguity: Ambiguity,
    pub swaps: bool,
    pub case: Case,
    pub fold_accents: bool,
    pub languages: Languages,
    pub keyboard: Keyboard,
    /// Plain terms must occur side by side.
    pub exact: bool,
    /// The query has terms and operators; otherwise it is one term.
    pub extended: bool,
    pub sort: bool,
    /// Later lines come first.
    pub tac: bool,
    pub scheme: Scheme,
    /// At most three count.
    pub tiebreak: Vec<Tiebreak>,
    pub order: Order,
    pub fields: Arc<Fields>,
}

impl Options {
    /// Whether more is folded than case and Latin accents. Ambiguity 0 gives fzf's lines, so there it is not.
    pub fn folds_letters(&self) -> bool {
        self.languages.folding && self.fold_accents && self.mode == Mode::Fuzzy && self.ambiguity != Ambiguity::Fixed(0)
    }
}

impl Default for Options {
    fn default() -> Self {
        Self {
            mode: Mode::Fuzzy,
            ambiguity: Ambiguity::Auto,
            swaps: true,
            case: Case::Smart,
            fold_accents: true,
            languages: Languages { folding: true, wrong_layout: true, transliterate: true },
            keyboard: Keyboard::Qwerty,
            exact: false,
            extended: true,
            sort: true,
            tac: false,
            scheme: Scheme::Default,
            tiebreak: vec![Tiebreak::Length],
            order: Order::Folded,
            fields: Arc::default(),
        }
    }
}
