//! The second stage: does this line match?

pub mod batch;
pub mod long_line;
pub mod mask_filter;
pub mod plain;
pub mod trie_walk;
