//! Rules in TOML and JSON.
//!
//! The visitors are written out because derived ones can neither suggest the nearest key nor
//! report a bad rule while the parser still knows its line.

use std::fmt;

use serde::de::{self, Deserialize, DeserializeSeed, Deserializer, MapAccess, SeqAccess, Visitor};

use super::boundary::Boundary;
use super::regex_source::RegexSource;
use super::{Rule, RuleSet};
use crate::text::suggest::{nearest, unknown};

#[derive(Clone, Copy)]
enum RuleField {
    From,
    To,
    Regex,
    Match,
    Casing,
    Prefix,
    ClipStart,
    ClipEnd,
    WhenAny,
    /// A table that holds more fields of the same rule.
    Nested(Keywords<RuleField>),
}

const TOML_RULE: Keywords<RuleField> = Keywords::keys(&[
    ("from", RuleField::From),
    ("to", RuleField::To),
    ("regex", RuleField::Regex),
    ("match", RuleField::Match),
    ("casing", RuleField::Casing),
    ("prefix", RuleField::Prefix),
    ("clip-start", RuleField::ClipStart),
    ("clip-end", RuleField::ClipEnd),
    ("when-any", RuleField::WhenAny),
]);

const JSON_RULE: Keywords<RuleField> = Keywords::keys(&[
    ("from", RuleField::From),
    ("to", RuleField::To),
    ("regex", RuleField::Regex),
    ("options", RuleField::Nested(JSON_OPTIONS)),
]);

const JSON_OPTIONS: Keywords<RuleField> = Keywords::keys(&[
    ("match", RuleField::Match),
    ("casing", RuleField::Casing),
    ("prefix", RuleField::Prefix),
    ("clipStartPattern", RuleField::ClipStart),
    ("clipEndPattern", RuleField::ClipEnd),
    ("confirm", RuleField::Nested(Keywords::keys(&[("anyOf", RuleField::WhenAny)]))),
]);

const BOUNDARIES: Keywords<Boundary> = Keywords {
    kind: "match",
    known: &[("any", Boundary::Any), ("whole", Boundary::Whole), ("alone", Boundary::Alone)],
    short: &[("", Boundary::Any), ("w", Boundary::Whole), ("a", Boundary::Alone)],
};

const IGNORES_CASE: Keywords<bool> = Keywords {
    kind: "casing",
    known: &[("sensitive", false), ("insensitive", true)],
    short: &[("", false), ("i", true)],
};

#[derive(Clone, Copy)]
enum SetField {
    NormalizeApostrophes,
    Rule,
}

const SET: Keywords<SetField> =
    Keywords::keys(&[("normalize-apostrophes", SetField::NormalizeApostrophes), ("rule", SetField::Rule)]);

/// Reads a trie-rules list or an object of pairs into `rules`, which after an error holds those before the bad one.
pub fn json_rules(text: &str, rules: &mut Vec<Rule>) -> serde_json::Result<()> {
    let mut json = serde_json::Deserializer::from_str(text);
    if text.trim_start().starts_with('{') {
        json.deserialize_map(Pairs(rules))?;
    } else {
        json.deserialize_seq(RuleList { keys: JSON_RULE, rules, shape: "a list of rules or an object of pairs" })?;
    }
    json.end()
}

/// The keys of a rule in TOML.
pub fn rule_keys() -> impl Iterator<Item = &'static str> {
    TOML_RULE.known.iter().map(|&(key, _)| key)
}

/// The rule with these keys and values.
pub fn rule_of_fields<'a>(fields: impl Iterator<Item = (&'a str, &'a str)>) -> Result<Rule, String> {
    let table = de::value::MapDeserializer::<_, de::value::Error>::new(fields);
    RuleTable(TOML_RULE).visit_map(table).map_err(|error| error.to_string())
}

fn rule_of_pair<E: de::Error>(from: String, to: String) -> Result<Rule, E> {
    let rule = Rule::new([from], to);
    rule.validate().map(|()| rule).map_err(E::custom)
}

/// `{"brb": "be right back"}`
struct Pairs<'a>(&'a mut Vec<Rule>);

impl<'de> Visitor<'de> for Pairs<'_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object of pairs")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut pairs: A) -> Result<(), A::Error> {
        while let Some((from, to)) = pairs.next_entry()? {
            self.0.push(rule_of_pair(from, to)?);
        }
        if self.0.len() == 2 && ["from", "to"].iter().all(|key| self.0.iter().any(|rule| rule.from == [*key])) {
            return Err(de::Error::custom("a single rule needs brackets around it: [{...}]"));
        }
        Ok(())
    }
}

impl<'de> Deserialize<'de> for RuleSet {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(SetTable)
    }
}

/// Lets a visitor be passed where serde wants a seed. Both formats say what type a value has.
struct Seed<V>(V);

impl<'de, V: Visitor<'de>> DeserializeSeed<'de> for Seed<V> {
    type Value = V::Value;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<V::Value, D::Error> {
        deserializer.deserialize_any(self.0)
    }
}

struct SetTable;

impl<'de> Visitor<'de> for SetTable {
    type Value = RuleSet;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a table of rules")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut table: A) -> Result<RuleSet, A::Error> {
        let mut set = RuleSet::default();
        let mut normalize_apostrophes = false;
        while let Some(field) = table.next_key_seed(Seed(SET))? {
            match field {
                SetField::NormalizeApostrophes => normalize_apostrophes = table.next_value()?,
                SetField::Rule => table.next_value_seed(Seed(RuleList {
                    keys: TOML_RULE,
                    rules: &mut set.rules,
                    shape: "`[[rule]]` tables, with double brackets",
                }))?,
            }
        }
        for rule in &mut set.rules {
            rule.folding.apostrophes = normalize_apostrophes;
        }
        Ok(set)
    }
}

struct RuleList<'a> {
    keys: Keywords<RuleField>,
    rules: &'a mut Vec<Rule>,
    shape: &'static str,
}

impl<'de> Visitor<'de> for RuleList<'_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.shape)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<(), A::Error> {
        while let Some(rule) = list.next_element_seed(Seed(RuleTable(self.keys)))? {
            self.rules.push(rule);
        }
        Ok(())
    }
}

struct RuleTable(Keywords<RuleField>);

impl<'de> Visitor<'de> for RuleTable {
    type Value = Rule;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a rule with `from` and `to`")
    }

    /// `["brb", "be right back"]`
    fn visit_seq<A: SeqAccess<'de>>(self, pair: A) -> Result<Rule, A::Error> {
        let texts = Texts.visit_seq(pair)?;
        let [from, to] = texts.try_into().map_err(|_| de::Error::custom("a pair is two strings"))?;
        rule_of_pair(from, to)
    }

    fn visit_map<A: MapAccess<'de>>(self, table: A) -> Result<Rule, A::Error> {
        let mut partial = PartialRule { rule: Rule::new([""; 0], ""), has_from: false, has_to: false };
        RuleFields { keys: self.0, partial: &mut partial }.visit_map(table)?;
        match partial {
            PartialRule { has_from: false, .. } => Err("the rule has no `from`".to_owned()),
            PartialRule { has_to: false, .. } => Err("the rule has no `to`".to_owned()),
            PartialRule { rule, .. } => rule.validate().map(|()| rule),
        }
        .map_err(de::Error::custom)
    }
}

struct PartialRule {
    rule: Rule,
    has_from: bool,
    has_to: bool,
}

struct RuleFields<'a> {
    keys: Keywords<RuleField>,
    partial: &'a mut PartialRule,
}

impl<'de> Visitor<'de> for RuleFields<'_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "an object with {}", self.keys.listed())
    }

    /// JSON writers put `null` for options that are not there.
    fn visit_unit<E: de::Error>(self) -> Result<(), E> {
        Ok(())
    }

    fn visit_map<A: MapAccess<'de>>(self, mut table: A) -> Result<(), A::Error> {
        while let Some(field) = table.next_key_seed(Seed(self.keys))? {
            let PartialRule { rule, has_from, has_to } = self.partial;
            match field {
                RuleField::From => {
                    rule.from = table.next_value_seed(Seed(Texts))?;
                    *has_from = true;
                }
                RuleField::To => {
                    rule.to = table.next_value()?;
                    *has_to = true;
                }
                RuleField::Regex => {
                    let regex = RegexSource::new(&table.next_value::<String>()?).map_err(de::Error::custom)?;
                    rule.regex = Some(regex);
                    *has_from = true;
                }
                RuleField::Match => rule.boundary = table.next_value_seed(Seed(BOUNDARIES))?,
                RuleField::Casing => rule.folding.case = table.next_value_seed(Seed(IGNORES_CASE))?,
                RuleField::Prefix => rule.prefix = table.next_value()?,
                RuleField::ClipStart => rule.clip_start = table.next_value_seed(Seed(ClipCharacters))?,
                RuleField::ClipEnd => rule.clip_end = table.next_value_seed(Seed(ClipCharacters))?,
                RuleField::WhenAny => rule.when_any = Some(table.next_value_seed(Seed(Texts))?),
                RuleField::Nested(keys) => {
                    table.next_value_seed(Seed(RuleFields { keys, partial: self.partial }))?;
                }
            }
        }
        Ok(())
    }
}

struct Texts;

impl<'de> Visitor<'de> for Texts {
    type Value = Vec<String>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a string or a list of strings")
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Self::Value, E> {
        Ok(vec![text.to_owned()])
    }

    fn visit_seq<A: SeqAccess<'de>>(self, list: A) -> Result<Self::Value, A::Error> {
        Vec::deserialize(de::value::SeqAccessDeserializer::new(list))
    }
}

struct ClipCharacters;

impl Visitor<'_> for ClipCharacters {
    type Value = String;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("\"apostrophes\" or a string of characters")
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<String, E> {
        const NAME: &str = "apostrophes";
        match text {
            NAME => Ok(Rule::APOSTROPHES.to_owned()),
            // Taken as characters, a misspelling would quietly drop letters.
            _ if text.len() > NAME.len() / 2 && nearest(text, &[NAME]).is_some() => {
                Err(E::custom(unknown("value", text, [NAME])))
            }
            _ => Ok(text.to_owned()),
        }
    }
}

/// The words that are valid in one place, with their meanings.
#[derive(Clone, Copy)]
struct Keywords<T: 'static> {
    kind: &'static str,
    known: &'static [(&'static str, T)],
    /// Accepted, but never suggested.
    short: &'static [(&'static str, T)],
}

impl<T> Keywords<T> {
    const fn keys(known: &'static [(&'static str, T)]) -> Self {
        Self { kind: "key", known, short: &[] }
    }

    fn listed(&self) -> String {
        self.known.iter().map(|(word, _)| format!("`{word}`")).collect::<Vec<_>>().join(", ")
    }
}

impl<T: Copy> Visitor<'_> for Keywords<T> {
    type Value = T;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "one of {}", self.listed())
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<T, E> {
        let found = self.known.iter().chain(self.short).find(|(word, _)| *word == text);
        found
            .map(|&(_, meaning)| meaning)
            .ok_or_else(|| E::custom(unknown(self.kind, text, self.known.iter().map(|(word, _)| word))))
    }
}
