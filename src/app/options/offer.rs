//! Which profiles the shell keys choose among, and how the chosen one takes the place of a key's own list.

use super::arguments::Arguments;
use super::config::Config;
use super::flag::ParsedFlag;
use super::layers::NOT_FOR_WIDGETS;
use super::profiles::Profile;

/// The profiles whose lines the shell sends.
pub const VARIABLES_PROFILE: &str = "shell-variables";
pub const ALIASES_PROFILE: &str = "shell-aliases";
/// The variable in which `--offer` finds its query.
pub const OFFER_QUERY: &str = "TYPICK_OFFER_QUERY";

/// Each pattern of `completes` with the name of its profile, the user's first.
pub fn completers(config: &Config) -> Result<Vec<(String, String)>, String> {
    let mut profiles = Profile::all(config)?;
    for name in [VARIABLES_PROFILE, ALIASES_PROFILE] {
        profiles.push(Profile::named(name, config)?);
    }
    for name in config.profiles.keys().filter(|name| keeps_built_in(name, config)) {
        profiles.push(Profile::named(name, &Config::default())?);
    }
    let pairs = |Profile { name, completes, .. }| completes.into_iter().map(move |pattern| (pattern, name.clone()));
    Ok(profiles.into_iter().flat_map(pairs).collect())
}

/// `cd **` and `kill **` are older than these profiles, so a table that only shares the name leaves them working.
fn keeps_built_in(name: &str, config: &Config) -> bool {
    let is_unrelated =
        config.profiles.get(name).is_some_and(|table| table.completes.is_none() && table.base() != Some(name));
    ["dirs", "processes"].contains(&name) && is_unrelated
}

/// Whether a flag of the key's profile or `…_OPTS` holds for any list. The others were written with paths in mind.
fn suits_any_list(given: &ParsedFlag) -> bool {
    match given.flag.name {
        "select-1" | "exit-0" => true,
        "delimiter" | "id-nth" | "preview" | "preview-label" => false,
        name => !NOT_FOR_WIDGETS.contains(&name),
    }
}

/// The profile `name` on top of `widget`. The flags before `--offer` are cut down in the same way as the widget's.
pub fn offer(name: &str, widget: Profile, config: &Config, command_line: &mut Arguments) -> Result<Profile, String> {
    let mut is_before = true;
    command_line.flags.retain(|given| {
        is_before &= given.flag.name != "offer";
        !is_before || suits_any_list(given)
    });
    let no_config = Config::default();
    let source = if keeps_built_in(name, config) { &no_config } else { config };
    let mut offered = Profile::named(name, source)?;
    // A prompt that the user has chosen beats a built-in one.
    let is_prompt = |given: &ParsedFlag| given.flag.name == "prompt";
    let has_own_prompt = source.profiles.get(name).is_some_and(|table| table.flags.iter().any(is_prompt));
    if !has_own_prompt && config.flags.iter().chain(&widget.flags).any(is_prompt) {
        offered.flags.retain(|given| !is_prompt(given));
    }
    let flags = widget.flags.into_iter().filter(suits_any_list).chain(offered.flags).collect();
    Ok(Profile { flags, is_widget: true, is_built_in: offered.is_built_in || offered.is_widget, ..offered })
}
