//! The config file, the environment and the command line become one checked `Settings`.

mod arguments;
mod config;
mod flag;
mod flags;
mod layers;
mod manual;
#[cfg(test)]
mod tests;
