//! The outside world of a Singular script: files and their encodings, notebooks, `lasker.toml`, the
//! search for libraries, and who includes or loads whom.

#![warn(unreachable_pub)]

// Each module uses only those listed before it.
mod error;

mod platform;

pub mod json;

pub mod files;

pub mod script;

pub mod notebook;

mod source;

pub mod config;

pub mod walk;

mod search;

pub use config::Config;
pub use error::Error;
pub use files::buffers::Buffers;
pub use files::stamps::Stamps;
pub use search::resolver::{Miss, Opened, Purpose, Resolver};
pub use search::shelf::Shelf;
pub use source::Source;
