//! Names, rings, types, diagnostics and editor features for Singular scripts.

pub mod builtins;
pub mod library_index;
