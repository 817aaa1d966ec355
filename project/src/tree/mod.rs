//! The files under a folder.

mod ignores;

mod visit;

pub(crate) mod listing;

pub mod walk;
