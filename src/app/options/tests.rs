use std::collections::BTreeSet;
use std::ffi::OsString;
use std::path::Path;

use super::arguments::Arguments;
use super::config::Config;
use super::flags;
use crate::app::settings::Settings;

const EXAMPLE: &str = include_str!("../../../config.example.toml");

/// The example with its `#key = value` lines in force. Its prose has a space after the `#`.
fn uncommented_example() -> String {
    let lines =
        EXAMPLE.lines().map(|line| line.strip_prefix('#').filter(|rest| !rest.starts_with(' ')).unwrap_or(line));
    lines.collect::<Vec<_>>().join("\n")
}

fn load(config: &str, environment: &str, words: &[&str]) -> Result<Settings, String> {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, config).unwrap();
    let start = ["typick".into(), "--config".into(), OsString::from(file.path())];
    let variable = |name: &str| (name == "TYPICK_DEFAULT_OPTS").then(|| environment.to_owned());
    Settings::from_layers(start.into_iter().chain(words.iter().map(OsString::from)), &variable, || None)
}

fn parse(config: &str) -> Result<Config, String> {
    Config::parse(config, Path::new("/etc/c.toml"))
}

/// The flags that `words` are read as, each in its long form.
fn spelled(words: &[&str]) -> Vec<String> {
    let parsed = Arguments::parse(words.iter().map(OsString::from)).unwrap();
    let flags = parsed.flags.iter().map(|given| match given.on {
        true => format!("{}={}", given.flag.name, given.value.display()),
        false => given.flag.opposite().unwrap(),
    });
    flags.chain(parsed.paths.iter().map(|path| format!("path {}", path.display()))).collect()
}

#[test]
fn the_example_loads_with_each_of_its_profiles() {
    for text in [EXAMPLE.to_owned(), uncommented_example()] {
        assert!(load(&text, "", &[]).unwrap().cycle);
        for profile in parse(&text).unwrap().profiles.keys() {
            assert_eq!(load(&text, "", &["--profile", profile]).err(), None);
        }
    }
}

#[test]
fn the_example_names_every_flag_that_a_config_may_hold() {
    let config = parse(&uncommented_example()).unwrap();
    let given = config.flags.iter().chain(config.profiles.values().flat_map(|profile| &profile.flags));
    let named: BTreeSet<_> = given.map(|given| given.flag.name).collect();
    let allowed: BTreeSet<_> = flags::own().filter(|flag| flag.allowed_in_config).map(|flag| flag.name).collect();
    assert_eq!(allowed.symmetric_difference(&named).collect::<Vec<_>>(), [&""; 0]);
}

#[test]
fn no_two_flags_share_a_spelling() {
    let mut seen = BTreeSet::new();
    for flag in flags::all() {
        let names = flag.aliases.iter().chain([&flag.name]).map(|name| name.to_string()).chain(flag.opposite());
        let letters = [flag.short.map(|letter| format!("-{letter}")), flag.plus.map(|letter| format!("+{letter}"))];
        for spelling in names.chain(letters.into_iter().flatten()) {
            assert!(seen.insert(spelling.clone()), "{spelling}");
        }
    }
}

#[test]
fn arguments_are_read_in_the_forms_of_fzfs_clients() {
    let cases: [(&[&str], &[&str]); 12] = [
        (&["-d:"], &["delimiter=:"]),
        (&["-d="], &["delimiter=="]),
        (&["-n2..,.."], &["nth=2..,.."]),
        (&["+1", "+m", "+s"], &["no-select-1", "no-multi", "no-sort"]),
        (&["--query", "-x"], &["query=-x"]),
        (&["--query=a=b"], &["query=a=b"]),
        (&["--preview", "", "-e"], &["preview=", "exact="]),
        (&["-m3"], &["multi=3"]),
        (&["-m", "3", "-m", "list"], &["multi=3", "multi=", "path list"]),
        (&["-1m0", "-01"], &["select-1=", "multi=0", "exit-0=", "select-1="]),
        (&["--border", "--color", "bw", ""], &["border=", "color=bw"]),
        (&["--", "-x"], &["path -x"]),
    ];
    for (words, expected) in cases {
        assert_eq!(spelled(words), expected, "{words:?}");
    }
}

#[test]
fn each_layer_beats_the_ones_before() {
    let config = "query = 'file'\n[profile.p]\nquery = 'profile'";
    let query = |environment, words| load(config, environment, words).unwrap().query;
    assert_eq!(query("", &[]), "file");
    assert_eq!(query("", &["--profile", "p"]), "profile");
    assert_eq!(query("--profile p", &[]), "profile");
    assert_eq!(query("-q variable", &["--profile", "p"]), "variable");
    assert_eq!(query("-q variable", &["-q", "flag", "--profile", "p"]), "flag");
    assert_eq!(query("", &["--no-config"]), "");
}

#[test]
fn a_users_widget_profile_goes_on_top_of_the_built_in_one() {
    let settings = load("tac = true\n[profile.ctrl-t]\ncycle = true", "", &["--profile", "ctrl-t"]).unwrap();
    assert_eq!((settings.search.tac, settings.cycle, settings.multi), (false, true, usize::MAX));
}

#[test]
fn a_switch_can_be_written_from_either_side() {
    for (config, expected) in
        [("no-mouse = true", true), ("mouse = false", true), ("no-mouse = false", false), ("mouse = true", false)]
    {
        assert_eq!(load(config, "", &[]).unwrap().no_mouse, expected, "{config}");
    }
}

#[test]
fn a_path_starts_at_the_configs_directory() {
    let config = parse("history = 'queries'\nrules = ['git-url', 'mine.toml', '/all.toml']").unwrap();
    let values: Vec<_> = config.flags.iter().map(|given| given.value.to_str().unwrap()).collect();
    assert_eq!(values, ["/etc/queries", "git-url", "/etc/mine.toml", "/all.toml"]);
}

#[test]
fn a_config_of_version_0_1_opens_whole() {
    let text = include_str!("../../../tests/fixtures/config-0.1.toml");
    let config = parse(text).unwrap();
    let given = config.flags.iter().chain(config.profiles.values().flat_map(|profile| &profile.flags));
    let named: BTreeSet<_> =
        given.flat_map(|given| [Some(given.flag.name.into()), given.flag.opposite()]).flatten().collect();
    let keys = text.split("\n[").next().unwrap().lines().filter_map(|line| Some(line.split_once(" = ")?.0));
    assert!(keys.clone().count() > 50);
    keys.for_each(|key| assert!(named.contains(key), "{key}"));
    assert_eq!(
        config.profiles.len(),
        text.lines().filter(|line| line.starts_with("[profile.") && line.matches('.').count() == 1).count()
    );
    for profile in config.profiles.keys() {
        assert!(load(text, "", &["--profile", profile]).unwrap().cycle);
    }
    assert_eq!(
        load(text, "", &["--profile", "prose"]).unwrap().rules.unwrap().replace("Afaik..."),
        "As far as I know…"
    );
}

#[test]
fn the_flags_that_version_0_1_ignored_keep_their_opposites() {
    let names = "256 algo ambidouble async black border-label-pos clear footer footer-border footer-label footer-label-pos \
        force-tty-in freeze-left freeze-right gap gap-line gutter gutter-raw header-border header-label header-label-pos \
        header-lines-border hscroll-off id-nth info-command input-border input-label input-label-pos jump-labels \
        list-border list-label list-label-pos marker-multi-line popup preview-label-pos preview-wrap-sign raw style \
        threads tmux tty-default winpty wrap wrap-sign wrap-word";
    for name in names.split(' ') {
        assert_eq!(load(&format!("{name} = false"), "", &[&format!("--no-{name}")]).err(), None);
    }
    assert_eq!(load("freeze-left = 2", "", &["--no-freeze-left"]).unwrap().look.freeze_left, 0);
}
