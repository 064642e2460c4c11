//! A checked set of rules, and the places that one comes from.

use std::path::Path;

use super::{Rule, RuleError, parse};
use crate::text::decode::read_text;

const MAX_FILE_BYTES: u64 = 16 << 20;

const EMBEDDED: [(&str, &str); 2] = [
    ("git-url", include_str!("../../assets/rules/git-url.toml")),
    ("typography", include_str!("../../assets/rules/typography.toml")),
];

/// The rules of one file or table, every one of them valid.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct RuleSet {
    pub(super) name: String,
    pub(super) rules: Vec<Rule>,
}

impl RuleSet {
    /// Reads a file of TOML or of trie-rules JSON.
    pub fn from_file(path: &Path) -> Result<Self, RuleError> {
        let name = path.display().to_string();
        let named_json = path.extension().is_some_and(|it| it.eq_ignore_ascii_case("json"));
        let set = read_text(path, MAX_FILE_BYTES).map_err(RuleError::new).and_then(|text| {
            if named_json || starts_like_json(&text) { Self::from_json(&text) } else { Self::from_toml(&text) }
        });
        Ok(set.map_err(|error| error.at(&name))?.named(name))
    }

    /// One of the sets that are built into the program.
    pub fn embedded(name: &str) -> Result<Self, RuleError> {
        let Some((_, text)) = EMBEDDED.iter().find(|(known, _)| *known == name) else {
            let known = Self::embedded_names().collect::<Vec<_>>().join(", ");
            return Err(RuleError::new(format!("unknown rule set `{name}`; built in are {known}")));
        };
        Ok(Self::from_toml(text).map_err(|error| error.at(name))?.named(name))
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
        toml::from_str(text).map_err(|error| {
            let cause = RuleError::new(error.message().trim_end());
            let Some(span) = error.span() else {
                return cause;
            };
            let line_ends = text.bytes().take(span.start).filter(|&byte| byte == b'\n').count();
            cause.at(format!("line {}", line_ends + 1))
        })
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
        Err(cause.at(format!("line {}", error.line())))
    }
}

/// No TOML starts with `{`, `[{` or `[]`, so pipes and files of any name can be told apart.
fn starts_like_json(text: &str) -> bool {
    let mut signs = text.chars().filter(|c| !c.is_whitespace());
    matches!((signs.next(), signs.next()), (Some('{'), _) | (Some('['), Some('{' | ']')))
}
