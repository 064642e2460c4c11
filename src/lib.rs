//! Typo-tolerant matching and ranking: the engine of the `typick` fuzzy finder.
