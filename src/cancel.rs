//! A flag that tells long work to stop early. What such work returns is incomplete, and must be thrown away.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

#[derive(Clone, Copy)]
pub struct Cancel<'a>(pub &'a AtomicBool);

impl Cancel<'_> {
    pub fn never() -> Self {
        static UNSET: AtomicBool = AtomicBool::new(false);
        Self(&UNSET)
    }

    #[inline]
    pub fn is_set(self) -> bool {
        self.0.load(Relaxed)
    }
}
