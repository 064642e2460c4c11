//! Turns the config file, the environment and the command line into checked settings.
//!
//! Each of them is read as a list of flags (`config`, `arguments`). `layers` applies the lists in order to one
//! `RawFlags`, which `raw` resolves. A new flag is one entry in a table under `flags`.

mod arguments;
mod config;
mod flag;
mod flags;
mod layers;
mod manual;
mod offer;
mod popup;
mod profiles;
mod raw;
mod requirements;
mod scripts;
#[cfg(test)]
mod tests;

pub use offer::{ALIASES_PROFILE, OFFER_QUERY, VARIABLES_PROFILE};
pub use profiles::profile_list;
