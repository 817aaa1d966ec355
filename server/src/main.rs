//! A language server and command line for Singular scripts, with primary decomposition.

// Each module uses only those listed before it.
mod failure;

mod platform;

mod wording;

mod log;

mod limits;

mod findings;

mod answer;

mod compute;

mod values;

mod cells;

mod worker;

mod rerun;

mod lsp;

mod cli;

fn main() {
    platform::survive_file_size_limit();
    // Threads that a limit has stopped are still there, and nothing is worth freeing.
    std::process::exit(cli::main() as i32)
}
