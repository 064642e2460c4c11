//! Finds a profile by its name: the user's, a built-in one, or that of a shell key.
//!
//! Each built-in profile is a file in `assets/profiles`, which is parsed only when it is asked for.

use std::collections::BTreeMap;
use std::path::Path;

use super::config::{Config, ProfileTable};
use super::flag::ParsedFlag;
use super::raw::RawFlags;
use crate::app::settings::bindings::Bindings;
use crate::text::suggest::nearest;

macro_rules! built_in {
    ($($name:literal),*) => {
        [$(($name, include_str!(concat!("../../../assets/profiles/", $name, ".toml")))),*]
    };
}

const BUILT_IN: &[(&str, &str)] = &built_in![
    "files",
    "dirs",
    "text",
    "git-branch",
    "git-log",
    "git-status",
    "git-stash",
    "processes",
    "env",
    "ssh",
    "man",
    "make"
];

/// The profiles of the shell widgets. The user's of the same names go on top.
const WIDGET_PROFILES: &str = include_str!("../../../assets/shell/profiles.toml");

/// A profile together with all that it extends.
#[derive(Default)]
pub struct Profile {
    pub name: String,
    pub description: String,
    /// The starts of the commands whose arguments it picks, such as `git switch`.
    pub completes: Vec<String>,
    /// The programs that it needs.
    pub requires: Vec<String>,
    /// A command that fails where the profile is of no use.
    pub check: Option<String>,
    pub flags: Vec<ParsedFlag>,
    /// It is a built-in profile, or extends one.
    pub is_built_in: bool,
    pub is_widget: bool,
}

impl Profile {
    pub fn named(name: &str, config: &Config) -> Result<Self, String> {
        Catalogue::new(config)?.resolve(name)
    }

    /// The user's profiles, and then the built-in ones that those do not replace. The shell keys' are among them only
    /// if the user has a table for them.
    pub fn all(config: &Config) -> Result<Vec<Self>, String> {
        let catalogue = Catalogue::new(config)?;
        let built_in = built_in_names().filter(|name| !config.profiles.contains_key(*name));
        let names = config.profiles.keys().map(String::as_str).chain(built_in);
        names.map(|name| catalogue.resolve(name)).collect()
    }

    /// The keys that it binds, and what `bindings` make them do in the end, as one line for the footer.
    pub fn key_hints(&self, bindings: &Bindings) -> String {
        let mut own = RawFlags::default();
        // They were checked when they were read.
        self.flags.iter().filter(|given| given.flag.name == "bind").for_each(|given| _ = given.apply(&mut own));
        bindings.hints(&own.bindings).join("  ")
    }

    fn add(&mut self, table: &ProfileTable) {
        if let Some(description) = &table.description {
            self.description.clone_from(description);
        }
        if let Some(completes) = &table.completes {
            self.completes.clone_from(completes);
        }
        if let Some(requires) = &table.requires {
            self.requires.clone_from(requires);
        }
        if let Some(check) = &table.check {
            self.check = Some(check.clone()).filter(|check| !check.is_empty());
        }
        self.flags.extend(table.flags.iter().cloned());
    }
}

pub fn built_in_names<'a>() -> impl Iterator<Item = &'a str> {
    BUILT_IN.iter().map(|(name, _)| *name)
}

/// A line for each profile, from its name and its description.
pub fn profile_list(profiles: &[(String, String)]) -> String {
    let width = profiles.iter().map(|(name, _)| name.chars().count()).max().unwrap_or(0);
    let line = |(name, description): &(String, String)| {
        format!("{name:width$}  {description}").replace(char::is_control, " ").trim_end().to_owned() + "\n"
    };
    profiles.iter().map(line).collect()
}

struct Catalogue<'a> {
    own: &'a BTreeMap<String, ProfileTable>,
    widgets: BTreeMap<String, ProfileTable>,
}

impl<'a> Catalogue<'a> {
    fn new(config: &'a Config) -> Result<Self, String> {
        Ok(Self {
            own: &config.profiles,
            widgets: Config::parse(WIDGET_PROFILES, Path::new("profiles.toml"))?.profiles,
        })
    }

    /// The config has been through [`check_bases`], so this ends.
    fn resolve(&self, name: &str) -> Result<Profile, String> {
        let Some(own) = self.own.get(name) else { return self.shipped(name) };
        let is_widget = self.widgets.contains_key(name);
        let mut profile = if is_widget { self.shipped(name)? } else { Profile::default() };
        match own.base() {
            // A table that extends its own name changes the built-in profile, where otherwise it would replace it.
            Some(base) if base == name => {
                profile = self.shipped(name)?;
            }
            Some(base) => {
                let base = self.resolve(base)?;
                // Commands stay with the profile that named them.
                profile = Profile {
                    flags: [profile.flags, base.flags].concat(),
                    completes: profile.completes,
                    is_widget,
                    ..base
                };
            }
            None => {}
        }
        profile.name = name.to_owned();
        profile.add(own);
        Ok(profile)
    }

    /// A built-in profile or a widget's, whatever tables the user has.
    fn shipped(&self, name: &str) -> Result<Profile, String> {
        let mut profile = Profile { name: name.to_owned(), ..Profile::default() };
        if let Some(table) = self.widgets.get(name) {
            profile.is_widget = true;
            profile.add(table);
        } else if let Some((_, text)) = BUILT_IN.iter().find(|(known, _)| *known == name) {
            profile.is_built_in = true;
            profile.add(&ProfileTable::parse(text).map_err(|message| format!("profile '{name}': {message}"))?);
        } else {
            return Err(self.not_found(name));
        }
        Ok(profile)
    }

    fn is_shipped(&self, name: &str) -> bool {
        self.widgets.contains_key(name) || built_in_names().any(|known| known == name)
    }

    /// There are few profiles, so even a name that is half right, such as `branch`, points to one.
    fn not_found(&self, name: &str) -> String {
        let own = self.own.keys().map(String::as_str).filter(|own| *own != name);
        let names: Vec<_> = own.chain(built_in_names()).chain(self.widgets.keys().map(String::as_str)).collect();
        let typed: String = name.chars().take(64).collect();
        let distances = names.iter().map(|&known| (strsim::osa_distance(&typed, known), known));
        let half_right = || distances.filter(|(edits, known)| 2 * edits <= known.len()).min().map(|(_, known)| known);
        match nearest(name, &names).or_else(half_right) {
            Some(meant) => format!("unknown profile '{name}'; did you mean '{meant}'?"),
            None => format!("unknown profile '{name}'; --list-profiles lists them"),
        }
    }
}

/// Checks the chain of profiles that the user's profile `name` extends, without parsing a built-in one.
pub fn check_bases(name: &str, config: &Config) -> Result<(), String> {
    const MAX_CHAIN: usize = 32;
    let mut chain = vec![name];
    let mut last = name;
    while let Some(base) = config.profiles.get(last).and_then(ProfileTable::base) {
        if base == last || !config.profiles.contains_key(base) {
            let catalogue = Catalogue::new(config)?;
            // An unknown name further on is reported on the line that has it.
            return if last != name || catalogue.is_shipped(base) { Ok(()) } else { Err(catalogue.not_found(base)) };
        }
        if chain.contains(&base) {
            return Err(format!("profiles extend each other in a circle: {}, {base}", chain.join(", ")));
        }
        if chain.len() == MAX_CHAIN {
            return Err(format!("more than {MAX_CHAIN} profiles extend each other"));
        }
        chain.push(base);
        last = base;
    }
    Ok(())
}
