//! The last stage: the parallel, cancellable pass over the list, and what is kept between keys.

pub mod boosts;
mod cache;
mod collector;
mod pass;
mod planner;
mod prefetch;
pub mod prefilter;
pub mod searcher;
mod worker;
