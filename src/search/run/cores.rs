//! Runs a pass on every core at once.

/// The calling thread takes part, so the work is under way while the others wake.
pub fn on_all_cores<T: Send>(work: impl Fn() -> T + Sync) -> Vec<T> {
    let mut others: Vec<Option<T>> = (1..rayon::current_num_threads()).map(|_| None).collect();
    let own = rayon::in_place_scope(|scope| {
        let taken = Core::current();
        let work = &work;
        for result in &mut others {
            scope.spawn(move |_| {
                taken.leave();
                *result = Some(work());
            });
        }
        taken.offer();
        work()
    });
    others.into_iter().flatten().chain([own]).collect()
}

/// In a virtual machine, Linux often wakes a thread on the core of the one that woke it, though another is idle. The
/// two then share that core for milliseconds, which is most of a pass.
#[cfg(target_os = "linux")]
#[derive(Clone, Copy)]
struct Core(usize);

#[cfg(target_os = "linux")]
impl Core {
    fn current() -> Self {
        Self(rustix::thread::sched_getcpu())
    }

    /// Lets a thread that waits for this core run, so that it can leave.
    fn offer(self) {
        std::thread::yield_now();
    }

    /// Moves the calling thread off this core. It is free to return.
    fn leave(self) {
        use rustix::thread::{CpuSet, sched_getaffinity, sched_setaffinity};
        if Self::current().0 == self.0
            && self.0 < CpuSet::MAX_CPU
            && let Ok(allowed) = sched_getaffinity(None)
        {
            let mut others = allowed;
            others.unset(self.0);
            let _ = sched_setaffinity(None, &others).and_then(|()| sched_setaffinity(None, &allowed));
        }
    }
}

#[cfg(not(target_os = "linux"))]
#[derive(Clone, Copy)]
struct Core;

#[cfg(not(target_os = "linux"))]
impl Core {
    fn current() -> Self {
        Self
    }

    fn offer(self) {}

    fn leave(self) {}
}
