//! A language server and command line for Singular scripts, with primary decomposition.
fn main() {}
