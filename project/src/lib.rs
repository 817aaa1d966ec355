//! The outside world of a Singular script: files and their encodings, notebooks, `lasker.toml`, the
//! search for libraries, and who includes or loads whom.

#![warn(unreachable_pub)]

// Each module uses only those listed before it.
mod error;

mod platform;

pub mod json;

pub mod script;

pub mod files;

pub mod notebook;

mod source;

pub mod config;

mod recognize;

mod tree;

mod folders;

mod stamps;

mod resolver;

mod graph;

mod shelf;

pub use config::Config;
pub use error::Error;
pub use files::buffers::Buffers;
pub use resolver::{Miss, Opened, Purpose, Resolver};
pub use shelf::{Along, Shelf, Used};
pub use source::Source;
pub use stamps::Stamps;
pub use tree::walk;

/// What a lock guards here is whole after any panic, so poison means nothing.
fn lock<T>(mutex: &std::sync::Mutex<T>) -> std::sync::MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(std::sync::PoisonError::into_inner)
}
