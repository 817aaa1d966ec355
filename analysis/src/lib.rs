//! Names, rings, types, diagnostics and editor features for Singular scripts.
