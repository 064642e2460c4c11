//! A checked set of rules, and the places that one comes from.

use std::path::Path;

use serde::Deserialize;

use super::{Rule, RuleError, csv, parse};
use crate::text::decode::{
    ReadTextError, lenient_text, line_at, look_alike_hint, place, read_bytes, settings_text, sniff, with_line_feeds,
};
use crate::text::suggest::look_up;

const MAX_FILE_BYTES: u64 = 16 * 1024 * 1024;

const EMBEDDED: [(&str, &str); 2] = [
    ("git-url", include_str!("../../assets/rules/git-url.toml")),
    ("typography", include_str!("../../assets/rules/typography.toml")),
];

/// The rules of one file or table, every one of them valid.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct RuleSet {
    pub(super) name: String,
    pub(super) rules: Vec<Rule>,
    note: Option<String>,
}

impl RuleSet {
    /// Reads a file of TOML, JSON, CSV or TSV.
    pub fn from_file(path: &Path) -> Result<Self, RuleError> {
        let name = path.display().to_string();
        Ok(Self::read(path).map_err(|error| error.in_file(&name))?.named(name))
    }

    fn read(path: &Path) -> Result<Self, RuleError> {
        let unreadable = |error: ReadTextError| RuleError::new(&error).on_line(error.line());
        let from_table = |text: &str| csv::rules(text).map(|rules| Self { rules, ..Self::default() });
        let bytes = read_bytes(path, MAX_FILE_BYTES).map_err(unreadable)?;
        match settings_text(&bytes) {
            Ok(text) => match Syntax::of(path, &text) {
                Syntax::Toml => Self::from_toml(&text),
                Syntax::Json => Self::from_json(&text),
                Syntax::Table => from_table(&text),
            },
            Err(error) => {
                // Excel saves CSV in the system's code page, unless it is told otherwise.
                let text = with_line_feeds(lenient_text(&bytes).into());
                if Syntax::of(path, &text) != Syntax::Table || bytes.contains(&0) || sniff(&bytes).is_some() {
                    return Err(unreadable(error));
                }
                let advice =
                    "not UTF-8, so such lines were read as Windows-1252; if they are not that, save the file as UTF-8";
                let note = format!("{}: {advice}", place(path.display(), error.line()));
                Ok(Self { note: Some(note), ..from_table(&text)? })
            }
        }
    }

    /// What had to be guessed to read the set.
    pub fn note(&self) -> Option<&str> {
        self.note.as_deref()
    }

    /// One of the sets that are built into the program.
    pub fn embedded(name: &str) -> Result<Self, RuleError> {
        let text = look_up("rule set", name, &EMBEDDED).map_err(RuleError::new)?;
        Ok(Self::from_toml(text).map_err(|error| error.in_file(name))?.named(name))
    }

    pub fn embedded_names() -> impl Iterator<Item = &'static str> {
        EMBEDDED.iter().map(|(name, _)| *name)
    }

    /// Sets the name by which a check refers to the set. A deserialized set has none.
    pub fn named(self, name: impl Into<String>) -> Self {
        Self { name: name.into(), ..self }
    }

    pub(super) fn from_rules(rules: Vec<Rule>) -> Result<Self, RuleError> {
        for (rule, number) in rules.iter().zip(1..) {
            rule.validate().map_err(|cause| RuleError::new(cause).at(format!("rule {number}")))?;
        }
        Ok(Self { rules, ..Self::default() })
    }

    pub(super) fn from_toml(text: &str) -> Result<Self, RuleError> {
        let explained = |error: toml::de::Error, hint: &str| {
            let line = error.span().map(|span| line_at(text, span.start));
            RuleError::new(format!("{}{hint}", error.message().trim_end())).on_line(line)
        };
        let parsed = toml::Deserializer::parse(text).map_err(|error| {
            let hint = error.span().map_or("", |span| look_alike_hint(text, span.start));
            explained(error, hint)
        })?;
        Self::deserialize(parsed).map_err(|error| explained(error, ""))
    }

    pub(super) fn from_json(text: &str) -> Result<Self, RuleError> {
        let text = text.trim_start_matches('\u{FEFF}');
        let mut rules = Vec::new();
        let Err(error) = parse::json_rules(text, &mut rules) else {
            return Ok(Self { rules, ..Self::default() });
        };
        let message = error.to_string();
        let position = format!(" at line {} column {}", error.line(), error.column());
        let mut cause = RuleError::new(message.strip_suffix(&position).unwrap_or(&message));
        // JSON is often all on one line, where only the rule's number helps.
        if error.is_syntax() {
            cause = cause.at(format!("column {}", error.column()));
        } else if text.trim_start().starts_with('[') {
            cause = cause.at(format!("rule {}", rules.len() + 1));
        }
        Err(cause.on_line(error.line()))
    }
}

#[derive(PartialEq)]
enum Syntax {
    Toml,
    Json,
    Table,
}

impl Syntax {
    /// Goes by the name's ending, or for pipes and other names by how the text starts.
    fn of(path: &Path, text: &str) -> Self {
        let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        let mut signs = text.chars().filter(|c| !c.is_whitespace());
        let starts_like_json = matches!((signs.next(), signs.next()), (Some('{'), _) | (Some('['), Some('{' | ']')));
        let first = text.lines().map(str::trim).find(|line| !line.is_empty() && !line.starts_with('#'));
        let is_key = |key: &str| key != "sep" && !key.trim().contains([',', ';', '\t']);
        let is_toml = |line: &str| line.starts_with('[') || line.split_once('=').is_some_and(|(key, _)| is_key(key));
        match extension.as_str() {
            "csv" | "tsv" => Self::Table,
            "json" => Self::Json,
            _ if starts_like_json => Self::Json,
            "toml" => Self::Toml,
            _ if first.is_none_or(is_toml) => Self::Toml,
            _ => Self::Table,
        }
    }
}
