//! The library's threads. All are joined before Godot unloads it.

use std::sync::mpsc::{Receiver, channel};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread::{self, JoinHandle};

use rayon::{ThreadPool, ThreadPoolBuilder};

/// Rayon's global pool can never be stopped, so the library keeps its own.
static POOL: Mutex<Option<Arc<ThreadPool>>> = Mutex::new(None);
static THREADS: Mutex<Vec<JoinHandle<()>>> = Mutex::new(Vec::new());

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

fn start(work: impl FnOnce() + Send + 'static) -> std::io::Result<()> {
    // A browser starts a thread only after the frame ends, so waiting for a new one would hang.
    if cfg!(any(not(feature = "threads"), target_family = "wasm")) {
        return Err(std::io::ErrorKind::Unsupported.into());
    }
    let thread = thread::Builder::new()
        .name("Undercroft".to_owned())
        .spawn(work)?;
    let mut threads = lock(&THREADS);
    threads.retain(|thread| !thread.is_finished());
    threads.push(thread);
    Ok(())
}

fn pool() -> Option<Arc<ThreadPool>> {
    let mut pool = lock(&POOL);
    if pool.is_none() {
        let builder = ThreadPoolBuilder::new().spawn_handler(|thread| start(|| thread.run()));
        *pool = builder.build().ok().map(Arc::new);
    }
    pool.clone()
}

/// Runs `work`, which may use rayon, and waits for it.
pub fn in_parallel<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    alongside(work, || ()).0
}

/// Runs `work`, which may use rayon, while this thread does its `own`.
pub fn alongside<T: Send, U>(work: impl FnOnce() -> T + Send, own: impl FnOnce() -> U) -> (T, U) {
    let Some(pool) = pool() else {
        // No thread can start. Rayon would panic at its first use, unless this thread is a pool itself.
        let alone = ThreadPoolBuilder::new().num_threads(1).use_current_thread();
        std::mem::forget(alone.build());
        return (work(), own());
    };
    let mut result = None;
    let own = pool.in_place_scope(|scope| {
        scope.spawn(|_| result = Some(work()));
        own()
    });
    (result.expect("a scope waits for its work"), own)
}

/// Runs `work` on a thread of its own, or here and now if none can start. The receiver is cut off
/// if it cannot finish.
pub fn in_background<T: Send + 'static>(work: impl FnOnce() -> T + Send + 'static) -> Receiver<T> {
    let (sender, receiver) = channel();
    // Sending fails only if nobody listens any more.
    let task = Arc::new(Mutex::new(Some(move || drop(sender.send(work())))));
    let run = move || {
        let taken = lock(&task).take();
        taken.into_iter().for_each(|task| task());
    };
    if start(run.clone()).is_err() {
        run();
    }
    receiver
}

pub fn join_all() {
    // A background thread may start the pool again while it is waited for.
    loop {
        drop(lock(&POOL).take());
        let mut threads = lock(&THREADS);
        if threads.is_empty() {
            return;
        }
        for thread in threads.extract_if(.., |thread| thread.is_finished()) {
            let _ = thread.join();
        }
        drop(threads);
        thread::sleep(std::time::Duration::from_millis(1));
    }
}
