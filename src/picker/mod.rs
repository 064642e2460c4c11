//! The interactive picker.
//!
//! [`state`] turns events into effects and does no I/O. [`view`] draws a state. [`runtime`] feeds
//! the one with events, carries out its effects, and puts the other on the [`terminal`].

mod areas;
mod controls;
mod engine;
mod look;
mod preview;
mod runtime;
mod state;
mod terminal;
#[cfg(test)]
mod tests;
mod view;

pub use controls::{Bindings, CATALOGUE, Key, Verb, WITHOUT_EFFECT};
pub use look::{Border, Height, Info, Layout, Look, Sides, Theme};
pub use preview::PreviewWindow;
pub use runtime::pick;
#[cfg(any(test, fuzzing))]
pub use {
    controls::parse_actions,
    look::Slot,
    terminal::{Decoder, Input},
};
