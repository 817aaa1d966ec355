//! Runs work under limits of time and memory.
//!
//! The work gets a thread of its own, and the calling thread watches it. When a limit is reached
//! the work is not unwound: the caller says what it has, and ends the process.

mod memory;
mod size;
mod threads;

use std::any::Any;
use std::panic::{self, AssertUnwindSafe};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

pub(crate) use memory::memory_in_use;
use serde::{Deserialize, Serialize};
pub(crate) use size::Size;
pub(crate) use threads::{MAX_THREADS, STACK_SIZE, default_threads, in_thread_pool};

use crate::failure::Status;

const POLL: Duration = Duration::from_millis(25);

static IS_CANCELLED: AtomicBool = AtomicBool::new(false);

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Limits {
    pub(crate) time: Option<Duration>,
    pub(crate) memory: Option<Size>,
    pub(crate) threads: Option<usize>,
}

/// Why work did not run to its end.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) enum Stop {
    Time(Duration),
    /// Without a size, it was the system that had no more to give.
    Memory(Option<Size>),
    /// The user has pressed Ctrl-C.
    Cancelled,
    Panic(String),
    /// What became of a worker process.
    Died(String),
}

impl Limits {
    /// A limit of zero is no limit.
    pub(crate) fn new(seconds: f64, memory: Size, threads: usize) -> Self {
        Self {
            time: Duration::try_from_secs_f64(seconds).ok().filter(|time| !time.is_zero()),
            memory: Some(memory).filter(|size| size.0 > 0),
            threads: Some(threads).filter(|threads| *threads > 0),
        }
    }
}

impl Stop {
    /// One sentence that names the limit and the flag or setting that raises it.
    pub(crate) fn explain(&self, [time_option, memory_option]: [&str; 2]) -> String {
        match self {
            Self::Time(time) => {
                format!(
                    "the time limit of {} s was reached; raise it with {time_option}",
                    time.as_secs_f64()
                )
            }
            Self::Memory(Some(size)) => {
                format!("the memory limit of {size} was reached; raise it with {memory_option}")
            }
            Self::Memory(None) => "the system has no more memory to give".into(),
            Self::Cancelled => "cancelled".into(),
            Self::Died(how) => format!("the worker process {how}"),
            Self::Panic(message) => message.clone(),
        }
    }
}

/// Runs `work`, and hands each event that it sends to `watch`, on the calling thread. While
/// nothing happens `watch` gets `None` several times a second.
///
/// After an error the work may still be running, so the caller must end the process. Until then
/// it must not wait for a lock that the work may hold.
pub(crate) fn supervise<E: Send + 'static>(
    limits: Limits,
    work: impl FnOnce(&(dyn Fn(E) + Sync)) + Send + 'static,
    mut watch: impl FnMut(Option<E>),
) -> Result<(), Stop> {
    let start = Instant::now();
    memory::cap(limits.memory.map(|size| size.0));
    let (sender, receiver) = mpsc::channel();
    let body = move || {
        threads::start_thread_pool(limits.threads.unwrap_or_else(default_threads));
        let send = |event| drop(sender.send(Ok(event)));
        let outcome = catch_panic(|| work(&send));
        let _ = sender.send(Err(outcome.map_err(Stop::Panic)));
    };
    thread::Builder::new()
        .stack_size(lasker_interp::STACK_SIZE)
        .spawn(body)
        .map_err(|_| Stop::Memory(None))?;
    loop {
        match receiver.recv_timeout(POLL) {
            Ok(Ok(event)) => watch(Some(event)),
            Ok(Err(outcome)) => return outcome,
            Err(RecvTimeoutError::Timeout) if memory::is_exhausted() => {
                return Err(Stop::Memory(limits.memory));
            }
            Err(RecvTimeoutError::Timeout) => watch(None),
            Err(RecvTimeoutError::Disconnected) => return Ok(()),
        }
        if let Some(time) = limits.time.filter(|time| start.elapsed() >= *time) {
            return Err(Stop::Time(time));
        }
        if IS_CANCELLED.load(Ordering::Relaxed) {
            return Err(Stop::Cancelled);
        }
    }
}

/// Lets Ctrl-C end `supervise`, so that the caller can say what it has. A second one ends the process.
pub(crate) fn stop_at_ctrl_c() {
    let _ = ctrlc::set_handler(|| {
        if IS_CANCELLED.swap(true, Ordering::Relaxed) {
            std::process::exit(Status::Cancelled as i32);
        }
    });
}

/// The error is a sentence for the user.
pub(crate) fn catch_panic<T>(work: impl FnOnce() -> T) -> Result<T, String> {
    panic::catch_unwind(AssertUnwindSafe(work)).map_err(|payload| panic_message(&*payload))
}

pub(crate) fn panic_message(payload: &(dyn Any + Send)) -> String {
    let text = payload.downcast_ref::<String>().map(String::as_str);
    let text = text.or_else(|| payload.downcast_ref::<&str>().copied()).unwrap_or("no details");
    format!("Lasker met a bug of its own: {text}")
}
