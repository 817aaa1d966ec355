//! End-to-end tests: the real binary, over its command line and over LSP.

mod check;
pub mod client;
pub mod features;
mod folder;
mod format;
mod protocol;
