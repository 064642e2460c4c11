//! Keys, actions, and the bindings between them.

mod action;
mod bindings;
mod key;

pub use action::{Action, CATALOGUE, Verb, WITHOUT_EFFECT};
pub use bindings::{Bindings, parse_actions};
pub use key::Key;
