//! The config file, the environment and the command line become one checked [`Settings`].

mod arguments;
mod config;
mod flag;
mod flags;
mod layers;
mod manual;
mod settings;
#[cfg(test)]
mod tests;

pub use flag::{choose, number};
pub use settings::{Question, Settings, Task};
