//! A language server and command line for Singular scripts, with primary decomposition.

mod answer;
mod cache;
mod cli;
mod compute;
mod config;
mod failure;
mod files;
mod findings;
mod host;
mod json;
mod libraries;
mod limits;
mod lsp;
mod notebook;
mod platform;
mod script;
mod source;
mod stamps;
mod worker;

fn main() {
    // Threads that a limit has stopped are still there, and nothing is worth freeing.
    std::process::exit(cli::main() as i32)
}
