//! The scripts that typick prints for shells: their keys, and the completion of its own flags.

use clap::Command;
use clap_complete::Shell;

use super::flags;
use super::profiles::built_in_names;

pub fn bash(as_fzf: bool) -> String {
    if !as_fzf {
        return include_str!("../../../assets/shell/typick.bash").into();
    }
    let names: Vec<_> = flags::all().map(|flag| format!("--{}", flag.name)).collect();
    with_common(include_str!("../../../assets/shell/fzf.bash")).replacen("FLAG_NAMES", &names.join(" "), 1)
}

pub fn zsh(as_fzf: bool) -> String {
    match as_fzf {
        true => with_common(include_str!("../../../assets/shell/fzf.zsh")),
        false => include_str!("../../../assets/shell/typick.zsh").into(),
    }
}

pub fn fish(as_fzf: bool) -> String {
    match as_fzf {
        true => include_str!("../../../assets/shell/fzf.fish").into(),
        false => include_str!("../../../assets/shell/typick.fish").into(),
    }
}

pub fn nushell(as_fzf: bool) -> String {
    match as_fzf {
        true => include_str!("../../../assets/shell/fzf.nu").into(),
        false => include_str!("../../../assets/shell/typick.nu").into(),
    }
}

/// A script for bash or zsh, with the functions that the two share.
fn with_common(script: &str) -> String {
    script.replacen("# include fzf-common.sh\n", include_str!("../../../assets/shell/fzf-common.sh"), 1)
}

/// The user's profiles change, so the script asks for them where the shell lets it.
pub fn completions(shell: Shell, command: Command) -> String {
    const PLACEHOLDER: &str = "OWN-PROFILES";
    let names = built_in_names().chain([PLACEHOLDER]).collect::<Vec<_>>();
    let mut command = command.mut_arg("profile", |argument| argument.value_parser(names));
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut command, "typick", &mut script);
    let script = String::from_utf8_lossy(&script);
    match shell {
        Shell::Fish => script.replace(
            &format!("{PLACEHOLDER}\\t''"),
            r"(typick --list-profiles 2>/dev/null | string replace -r ' +' \t)",
        ),
        _ => script.replace(PLACEHOLDER, r#"$(typick --list-profiles 2>/dev/null | cut -d" " -f1)"#),
    }
}
