//! Shares the work on a stream's pieces between its reader and one more thread, keeping their order.

use std::collections::BTreeMap;
use std::sync::Mutex;
use std::sync::mpsc::{TrySendError, sync_channel};
use std::thread;

use super::feed::Halt;
use crate::app::error::cause;
use crate::mutex::lock;

const MAX_WAITING: usize = 8;

/// Results that came out of turn wait here for those before them.
struct Queue<T, F> {
    next: usize,
    early: BTreeMap<usize, T>,
    take: F,
    halt: Option<Halt>,
}

/// `produce` hands pieces to the function that it is given, which fails once no more are wanted.
/// Each goes through `prepare` on either thread, and then in its turn to `take`.
pub fn relay<P: Send, T: Send>(
    produce: impl FnOnce(&mut dyn FnMut(P) -> Result<(), Halt>) -> Result<(), Halt>,
    prepare: impl Fn(P) -> T + Sync,
    take: impl FnMut(T) -> Result<(), Halt> + Send,
) -> Result<(), Halt> {
    let queue = Mutex::new(Queue { next: 0, early: BTreeMap::new(), take, halt: None });
    let work = |(turn, piece): (usize, P)| {
        let prepared = prepare(piece);
        let queue = &mut *lock(&queue);
        queue.early.insert(turn, prepared);
        while let Some(prepared) = queue.early.remove(&queue.next) {
            queue.next += 1;
            queue.halt = queue.halt.take().or_else(|| (queue.take)(prepared).err());
        }
    };
    let produced = thread::scope(|scope| {
        let (sender, pieces) = sync_channel(2);
        let helper =
            thread::Builder::new().name("store".into()).spawn_scoped(scope, || pieces.into_iter().for_each(work));
        helper.map_err(|error| Halt::Failed(format!("cannot start a thread: {}", cause(&error))))?;
        let mut turns = 0..;
        produce(&mut |piece| {
            let (is_halted, waiting) = {
                let queue = lock(&queue);
                (queue.halt.is_some(), queue.early.len())
            };
            let piece = (turns.next().unwrap_or_default(), piece);
            // A reader that is ahead does the work itself, unless the other thread is held up.
            match sender.try_send(piece) {
                Err(TrySendError::Full(piece)) if waiting < MAX_WAITING => work(piece),
                Err(TrySendError::Full(piece)) => _ = sender.send(piece),
                _ => {}
            }
            if is_halted { Err(Halt::Unwanted) } else { Ok(()) }
        })
    });
    lock(&queue).halt.take().map_or(produced, Err)
}
