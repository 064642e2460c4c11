//! fzf's flags that typick does not implement. docs/fzf.md lists them, and a test keeps it in step.

use super::is_no_flag_or_file;
use crate::app::options::flag::{Arity, Flag, Setter};

const fn switch(name: &'static str) -> Flag {
    Flag::fzf_only(name, Arity::None, Setter::Ignored)
}

const fn valued(name: &'static str) -> Flag {
    Flag::fzf_only(name, Arity::One, Setter::Ignored)
}

const fn refused(name: &'static str) -> Flag {
    Flag::fzf_only(name, Arity::Optional(is_no_flag_or_file), Setter::Refused)
}

pub const FZF_ONLY: &[Flag] =
    &[switch("256").plus('2'), valued("algo"), switch("ambidouble"), switch("winpty"), refused("nushell")];

#[cfg(test)]
mod tests {
    use super::*;

    /// The names in backticks in the row of docs/fzf.md that is called `title`.
    fn listed(title: &str) -> Vec<&'static str> {
        let start = format!("| {title} |");
        let row = include_str!("../../../../docs/fzf.md").lines().find_map(|line| line.strip_prefix(&start));
        row.unwrap().split('`').skip(1).step_by(2).collect()
    }

    #[test]
    fn the_docs_list_what_is_not_implemented() {
        let flags = |refused| {
            let flags = FZF_ONLY.iter().filter(|flag| matches!(flag.setter, Setter::Refused) == refused);
            flags.map(|flag| format!("--{}", flag.name)).collect::<Vec<_>>()
        };
        assert_eq!(listed("Flags"), flags(false));
        assert_eq!(listed("Refused flags"), flags(true));
    }
}
