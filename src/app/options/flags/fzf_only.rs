//! fzf's flags that typick does not implement. docs/fzf.md lists them, and a test keeps it in step.

use super::{is_border, is_no_flag_or_file, is_number};
use crate::app::options::flag::{Arity, Flag, Setter};

const fn switch(name: &'static str) -> Flag {
    Flag::fzf_only(name, Arity::None, Setter::Ignored)
}

const fn valued(name: &'static str) -> Flag {
    Flag::fzf_only(name, Arity::One, Setter::Ignored)
}

const fn optional(name: &'static str, is_value: fn(&str) -> bool) -> Flag {
    Flag::fzf_only(name, Arity::Optional(is_value), Setter::Ignored)
}

const fn refused(name: &'static str) -> Flag {
    Flag::fzf_only(name, Arity::Optional(is_no_flag_or_file), Setter::Refused)
}

pub const FZF_ONLY: &[Flag] = &[
    switch("256").plus('2'),
    valued("algo"),
    switch("ambidouble"),
    switch("black"),
    valued("border-label-pos"),
    valued("footer"),
    optional("footer-border", is_border),
    valued("footer-label"),
    valued("footer-label-pos"),
    valued("freeze-left"),
    valued("freeze-right"),
    optional("gap", is_number),
    optional("gap-line", is_no_flag_or_file),
    valued("gutter"),
    valued("gutter-raw"),
    optional("header-border", is_border),
    valued("header-label"),
    valued("header-label-pos"),
    optional("header-lines-border", is_border),
    valued("hscroll-off"),
    valued("info-command"),
    optional("input-border", is_border),
    valued("input-label"),
    valued("input-label-pos"),
    optional("list-border", is_border),
    valued("list-label"),
    valued("list-label-pos"),
    valued("marker-multi-line"),
    valued("preview-label-pos"),
    switch("raw"),
    valued("style"),
    switch("winpty"),
    optional("wrap", |word| matches!(word, "char" | "word")),
    valued("wrap-sign"),
    switch("wrap-word"),
    refused("nushell"),
];

#[cfg(test)]
mod tests {
    use super::*;
    use crate::app::settings::bindings::{ActionKind, WITHOUT_EFFECT};
    use crate::app::settings::look::Theme;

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
        assert_eq!(listed("Actions"), WITHOUT_EFFECT);
        assert_eq!(listed("Parts"), ActionKind::PARTS_WITHOUT_EFFECT);
        assert_eq!(listed("Colour names"), Theme::WITHOUT_EFFECT);
        assert_eq!(listed("Refused flags"), flags(true));
    }
}
