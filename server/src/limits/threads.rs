//! The pool of threads, as large as the system allows.

use std::sync::mpsc;
use std::{env, io, panic, thread};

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

/// Makes the calling thread the first of a pool of this many, so that small work never changes
/// threads. There are fewer if they would take over a third of the address space, or do not start.
pub(super) fn start_thread_pool(wanted: usize) {
    let fitting = platform::address_space().map_or(u64::MAX, |bytes| bytes / 3 / FOOTPRINT);
    // A thread cannot join a second pool, so the others are there before this one is built.
    let others: Vec<_> =
        (1..fitting.min(wanted as u64)).map_while(|_| spare_thread().ok()).collect();
    let pool = ThreadPoolBuilder::new()
        .num_threads(others.len() + 1)
        .use_current_thread()
        .spawn_handler(|it| {
            others[it.index() - 1].send(it).map_err(|_| io::ErrorKind::Other.into())
        })
        .build();
    // It serves the thread until the process ends.
    std::mem::forget(pool);
}

/// Does work in a pool of this many threads, each with a stack of [`STACK_SIZE`].
pub(crate) fn in_thread_pool<T: Send>(wanted: usize, work: impl FnOnce() -> T + Send) -> T {
    let mut work = Some(work);
    let mut run = |wanted| {
        start_thread_pool(wanted);
        work.take().expect("it runs once")()
    };
    let on_large_stack = thread::scope(|scope| {
        let first =
            thread::Builder::new().stack_size(STACK_SIZE).spawn_scoped(scope, || run(wanted));
        first.ok().map(|first| first.join().unwrap_or_else(|bug| panic::resume_unwind(bug)))
    });
    on_large_stack.unwrap_or_else(|| run(1))
}

/// A thread that joins the pool when it is sent its place there.
fn spare_thread() -> io::Result<mpsc::Sender<ThreadBuilder>> {
    let (sender, receiver) = mpsc::channel();
    let body = move || receiver.recv().map(ThreadBuilder::run);
    thread::Builder::new().stack_size(STACK_SIZE).spawn(body).map(|_| sender)
}
