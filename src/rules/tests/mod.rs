//! Tests of what the program uses beyond the public API.

mod files;
mod lines;
mod naive;
mod properties;
mod streams;
