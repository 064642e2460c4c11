//! Rule files, and rewriting text by them.
//!
//! Every source goes into one trie, folded as loosely as any rule asks for. The text is folded
//! the same way and scanned once; each source found then has to pass its own rule's conditions.
//! Regular expressions are searched for line by line, and compete with what the trie finds.

mod boundary;
mod casing;
mod check;
mod compiled;
mod error;
mod fold;
mod pairs;
mod parse;
mod pattern;
mod replace;
mod rule;
mod set;
mod shortcut;
mod stream;
#[cfg(test)]
mod tests;
mod trie;

pub use compiled::Rules;
pub use error::RuleError;
pub use rule::Rule;
pub use set::RuleSet;
pub use stream::StreamError;
