//! A parallel map that keeps its order: the reader of a stream and one more thread share the work on its pieces.

use std::collections::BTreeMap;
use std::sync::Mutex;
use std::sync::mpsc::{TrySendError, sync_channel};
use std::thread;

use super::feed::ReadError;
use crate::app::error::IoError;
use crate::mutex::lock;

/// With this many results waiting for an earlier one, the reader waits too.
const MAX_WAITING: usize = 8;

/// Results that came out of turn wait here for those before them.
struct ReorderBuffer<T, F> {
    next: usize,
    early: BTreeMap<usize, T>,
    take: F,
    error: Option<ReadError>,
}

/// `produce` hands pieces to the function that it is given, which fails once no more are wanted.
/// Each goes through `prepare` on either thread, and then in its turn to `take`.
pub fn map_in_order<P: Send, T: Send>(
    produce: impl FnOnce(&mut dyn FnMut(P) -> Result<(), ReadError>) -> Result<(), ReadError>,
    prepare: impl Fn(P) -> T + Sync,
    take: impl FnMut(T) -> Result<(), ReadError> + Send,
) -> Result<(), ReadError> {
    let queue = Mutex::new(ReorderBuffer { next: 0, early: BTreeMap::new(), take, error: None });
    let work = |(turn, piece): (usize, P)| {
        let prepared = prepare(piece);
        let queue = &mut *lock(&queue);
        queue.early.insert(turn, prepared);
        while let Some(prepared) = queue.early.remove(&queue.next) {
            queue.next += 1;
            queue.error = queue.error.take().or_else(|| (queue.take)(prepared).err());
        }
    };
    let produced = thread::scope(|scope| {
        let (sender, pieces) = sync_channel(2);
        let worker =
            thread::Builder::new().name("store".into()).spawn_scoped(scope, || pieces.into_iter().for_each(work));
        worker.map_err(|error| IoError::new("cannot start a thread", error))?;
        let mut turns = 0..;
        produce(&mut |piece| {
            let (has_failed, waiting) = {
                let queue = lock(&queue);
                (queue.error.is_some(), queue.early.len())
            };
            let piece = (turns.next().unwrap_or_default(), piece);
            // A reader that is ahead does the work itself, unless the other thread is held up.
            match sender.try_send(piece) {
                Err(TrySendError::Full(piece)) if waiting < MAX_WAITING => work(piece),
                Err(TrySendError::Full(piece)) => _ = sender.send(piece),
                _ => {}
            }
            if has_failed { Err(ReadError::Cancelled) } else { Ok(()) }
        })
    });
    lock(&queue).error.take().map_or(produced, Err)
}
