//! The two formats of a rule file.
//!
//! The visitors are written out because derived ones can neither suggest the nearest key nor
//! report a bad rule while the parser still knows its line.

use std::fmt;

use serde::de::{self, Deserialize, DeserializeSeed, Deserializer, MapAccess, SeqAccess, Visitor};

use super::boundary::Boundary;
use super::{Rule, RuleSet};

#[derive(Clone, Copy)]
enum Field {
    From,
    To,
    Match,
    Casing,
    Prefix,
    ClipStart,
    ClipEnd,
    WhenAny,
    /// A table that holds more fields of the same rule.
    Nested(Words<Field>),
}

const TOML_RULE: Words<Field> = Words::keys(&[
    ("from", Field::From),
    ("to", Field::To),
    ("match", Field::Match),
    ("casing", Field::Casing),
    ("prefix", Field::Prefix),
    ("clip-start", Field::ClipStart),
    ("clip-end", Field::ClipEnd),
    ("when-any", Field::WhenAny),
]);

const JSON_RULE: Words<Field> =
    Words::keys(&[("from", Field::From), ("to", Field::To), ("options", Field::Nested(JSON_OPTIONS))]);

const JSON_OPTIONS: Words<Field> = Words::keys(&[
    ("match", Field::Match),
    ("casing", Field::Casing),
    ("prefix", Field::Prefix),
    ("clipStartPattern", Field::ClipStart),
    ("clipEndPattern", Field::ClipEnd),
    ("confirm", Field::Nested(Words::keys(&[("anyOf", Field::WhenAny)]))),
]);

const BOUNDARIES: Words<Boundary> = Words {
    kind: "match",
    known: &[("any", Boundary::Any), ("whole", Boundary::Whole), ("alone", Boundary::Alone)],
    short: &[("", Boundary::Any), ("w", Boundary::Whole), ("a", Boundary::Alone)],
};

const IGNORES_CASE: Words<bool> =
    Words { kind: "casing", known: &[("sensitive", false), ("insensitive", true)], short: &[("", false), ("i", true)] };

#[derive(Clone, Copy)]
enum SetField {
    NormalizeApostrophes,
    Rule,
}

const SET: Words<SetField> =
    Words::keys(&[("normalize-apostrophes", SetField::NormalizeApostrophes), ("rule", SetField::Rule)]);

/// Reads a trie-rules list into `rules`, which after an error holds those before the bad one.
pub fn json_rules(text: &str, rules: &mut Vec<Rule>) -> serde_json::Result<()> {
    let mut json = serde_json::Deserializer::from_str(text);
    json.deserialize_seq(RuleList { keys: JSON_RULE, rules, shape: "a list of rules" })?;
    json.end()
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
        let (mut set, mut normalize_apostrophes) = (RuleSet::default(), false);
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
    keys: Words<Field>,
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

struct RuleTable(Words<Field>);

impl<'de> Visitor<'de> for RuleTable {
    type Value = Rule;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a rule with `from` and `to`")
    }

    fn visit_map<A: MapAccess<'de>>(self, table: A) -> Result<Rule, A::Error> {
        let mut draft = Draft { rule: Rule::new([""; 0], ""), has_from: false, has_to: false };
        Fields { keys: self.0, draft: &mut draft }.visit_map(table)?;
        match draft {
            Draft { has_from: false, .. } => Err("the rule has no `from`".to_owned()),
            Draft { has_to: false, .. } => Err("the rule has no `to`".to_owned()),
            Draft { rule, .. } => rule.validate().map(|()| rule),
        }
        .map_err(de::Error::custom)
    }
}

struct Draft {
    rule: Rule,
    has_from: bool,
    has_to: bool,
}

struct Fields<'a> {
    keys: Words<Field>,
    draft: &'a mut Draft,
}

impl<'de> Visitor<'de> for Fields<'_> {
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
            let Draft { rule, has_from, has_to } = self.draft;
            match field {
                Field::From => (rule.from, *has_from) = (table.next_value_seed(Seed(Texts))?, true),
                Field::To => (rule.to, *has_to) = (table.next_value()?, true),
                Field::Match => rule.boundary = table.next_value_seed(Seed(BOUNDARIES))?,
                Field::Casing => rule.folding.case = table.next_value_seed(Seed(IGNORES_CASE))?,
                Field::Prefix => rule.prefix = table.next_value()?,
                Field::ClipStart => rule.clip_start = table.next_value_seed(Seed(Clip))?,
                Field::ClipEnd => rule.clip_end = table.next_value_seed(Seed(Clip))?,
                Field::WhenAny => rule.when_any = Some(table.next_value_seed(Seed(Texts))?),
                Field::Nested(keys) => {
                    table.next_value_seed(Seed(Fields { keys, draft: self.draft }))?;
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

struct Clip;

impl Visitor<'_> for Clip {
    type Value = String;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("\"apostrophes\" or a string of characters")
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<String, E> {
        match strsim::osa_distance(text, "apostrophes") {
            0 => Ok(Rule::APOSTROPHES.to_owned()),
            // Taken as characters, a misspelling would quietly drop letters.
            1 | 2 => Err(E::custom(format!("unknown value `{text}`; did you mean `apostrophes`?"))),
            _ => Ok(text.to_owned()),
        }
    }
}

/// The words that are valid in one place, with their meanings.
#[derive(Clone, Copy)]
struct Words<T: 'static> {
    kind: &'static str,
    known: &'static [(&'static str, T)],
    /// Accepted, but never suggested.
    short: &'static [(&'static str, T)],
}

impl<T> Words<T> {
    const fn keys(known: &'static [(&'static str, T)]) -> Self {
        Self { kind: "key", known, short: &[] }
    }

    fn listed(&self) -> String {
        self.known.iter().map(|(word, _)| format!("`{word}`")).collect::<Vec<_>>().join(", ")
    }

    fn advice(&self, unknown: &str) -> String {
        let unknown = unknown.to_lowercase();
        let distances = self.known.iter().map(|(word, _)| (strsim::osa_distance(&unknown, &word.to_lowercase()), word));
        match distances.min() {
            Some((distance, word)) if distance <= word.len() / 2 => {
                format!("did you mean `{word}`?")
            }
            _ => format!("expected one of {}", self.listed()),
        }
    }
}

impl<T: Copy> Visitor<'_> for Words<T> {
    type Value = T;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "one of {}", self.listed())
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<T, E> {
        let found = self.known.iter().chain(self.short).find(|(word, _)| *word == text);
        found
            .map(|&(_, meaning)| meaning)
            .ok_or_else(|| E::custom(format!("unknown {} `{text}`; {}", self.kind, self.advice(text))))
    }
}
