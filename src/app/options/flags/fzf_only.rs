//! fzf's flags that are accepted without effect. docs/fzf.md lists them, and a test keeps it in step.

use crate::app::options::flag::{Arity, Flag};

pub const FZF_ONLY: &[Flag] = &[Flag::ignored("algo", Arity::One), Flag::ignored("winpty", Arity::None)];

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_docs_list_them() {
        let row = include_str!("../../../../docs/fzf.md").lines().find_map(|line| line.strip_prefix("| Flags |"));
        let listed: Vec<_> = row.unwrap().split('`').skip(1).step_by(2).collect();
        assert_eq!(listed, Vec::from_iter(FZF_ONLY.iter().map(|flag| format!("--{}", flag.name))));
    }
}
