//! The real binary, in scripts and on a pseudo-terminal.
#![cfg(feature = "cli")]

mod support;

mod config;
mod profiles;
mod scripting;
mod shells;

mod faults;
mod filter;
mod images;
mod input;
mod mouse;
mod picking;
mod tail;
mod terminal;
mod text;

mod bindings;
mod fzf;
mod languages;
mod lines;
mod listen;
mod look;
mod popup;
mod preview;
mod sections;

mod remember;
mod rules;
mod words;
