//! The shared pool of threads, as large as the system allows.

use std::sync::{Once, mpsc};
use std::{env, io, thread};

use rayon::{ThreadBuilder, ThreadPoolBuilder};

use crate::platform;

/// The stack of a thread that analyses or does algebra. Only the pages that are used take memory.
pub(crate) const STACK_SIZE: usize = 64 << 20;

pub(crate) const MAX_THREADS: u16 = 1024;

/// The addresses that one thread of the pool takes: a stack, as much for the C library's heap, and
/// both again while two methods of the engine race on threads of their own.
const FOOTPRINT: u64 = 4 * STACK_SIZE as u64;

/// One a core, unless the environment says otherwise.
pub(crate) fn default_threads() -> usize {
    let chosen = env::var("RAYON_NUM_THREADS").ok().and_then(|count| count.parse().ok());
    let cores = || thread::available_parallelism().map_or(1, usize::from);
    chosen.filter(|count| *count > 0).unwrap_or_else(cores)
}

/// Starts the pool with this many threads, or with fewer if those would take more than a third of
/// the address space, or do not start. Left alone, the pool starts when it is first used.
pub(crate) fn start_thread_pool(wanted: usize) {
    static STARTED: Once = Once::new();
    STARTED.call_once(|| {
        let fitting = platform::address_space().map_or(u64::MAX, |bytes| bytes / 3 / FOOTPRINT);
        // The pool cannot be built a second time, so its threads are there before it is.
        let waiting: Vec<_> = (0..fitting.clamp(1, wanted.max(1) as u64))
            .map_while(|_| spare_thread().ok())
            .collect();
        let builder = ThreadPoolBuilder::new().num_threads(waiting.len().max(1));
        let _ = match waiting.is_empty() {
            true => builder.use_current_thread().build_global(),
            false => builder
                .spawn_handler(|it| {
                    waiting[it.index()].send(it).map_err(|_| io::ErrorKind::Other.into())
                })
                .build_global(),
        };
    });
}

/// A thread that joins the pool when it is sent its place there.
fn spare_thread() -> io::Result<mpsc::Sender<ThreadBuilder>> {
    let (sender, receiver) = mpsc::channel();
    let body = move || receiver.recv().map(ThreadBuilder::run);
    thread::Builder::new().stack_size(STACK_SIZE).spawn(body).map(|_| sender)
}
