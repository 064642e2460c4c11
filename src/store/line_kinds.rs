//! What kinds of line a block has, which tells a search what it need not look for there.

use super::block::Block;

#[derive(Clone, Copy)]
pub struct LineKinds {
    /// Whether some line has only ASCII letters and digits.
    pub has_single_words: bool,
    /// Whether each line's file name is known to be what follows its last slash: none ends in one, or is a command.
    pub has_plain_paths: bool,
}

impl LineKinds {
    pub(super) fn of(block: &Block) -> Self {
        let mut kinds = Self { has_single_words: false, has_plain_paths: true };
        // Where the line before has these. A line that shares as much need not be read.
        let (mut first_separator, mut first_slash) = (0, 0);
        for group in 0..block.group_count() {
            for (depth, edge) in block.edges_of(group) {
                let bytes = &block.edges[edge];
                if first_separator >= depth && !kinds.has_single_words {
                    let found = bytes.iter().position(|byte| !byte.is_ascii_alphanumeric());
                    kinds.has_single_words = found.is_none();
                    first_separator = depth + found.unwrap_or(0);
                }
                if first_slash >= depth && kinds.has_plain_paths {
                    let found = bytes.iter().position(|byte| matches!(byte, b'/' | b' '));
                    kinds.has_plain_paths = found.is_none_or(|at| bytes[at] == b'/');
                    first_slash = depth + found.unwrap_or(bytes.len());
                }
                // A line with an empty edge may end in anything.
                kinds.has_plain_paths &= bytes.last().is_some_and(|&byte| byte != b'/');
            }
        }
        kinds
    }
}
