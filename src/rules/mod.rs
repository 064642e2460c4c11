//! Rewrites text by rules such as `brb` → `be right back`, and reads the files that hold them.
//!
//! A file can have thousands of rules, so they are not tried one by one. Every source (the text that a rule replaces)
//! goes into one trie, folded as loosely as any rule asks for. The text is folded the same way and scanned once; each
//! source found then has to pass its own rule's conditions. Regular expressions are searched for line by line, and
//! compete with what the trie finds.
//!
//! A file becomes a [`RuleSet`] ([`parse`], [`csv`]), sets become [`Rules`] ([`compiled`]), and [`replace`] applies
//! them.

mod boundary;
mod casing;
mod check;
mod compiled;
mod csv;
mod error;
mod fold;
mod parse;
mod plain;
mod regex_source;
mod replace;
mod rule;
mod set;
mod stream;
#[cfg(test)]
mod tests;
mod trie;

pub use compiled::Rules;
pub use error::RuleError;
pub use rule::Rule;
pub use set::RuleSet;
pub use stream::StreamError;
