//! Benchmarks on inputs that they generate. Singular, if it is found, is timed in the same run.
//!
//!     cargo build --release && cargo run --release -p lasker-bench -- [NAME…]
//!
//! `SINGULAR` names Singular's program if it is not on the `PATH`, and `LASKER` another binary than
//! the one that was built beside this program.

mod checker;
#[path = "../../tests/client.rs"]
#[allow(dead_code, reason = "the tests use the rest")]
mod client;
mod editor;
mod programs;
mod script;
mod timing;

use std::process::ExitCode;

type Outcome<T = ()> = Result<T, Box<dyn std::error::Error>>;
type Benchmark = fn() -> Outcome;

const BENCHMARKS: &[(&str, Benchmark)] = &[("checker", checker::run), ("editor", editor::run)];

fn main() -> ExitCode {
    let chosen: Vec<_> = std::env::args().skip(1).collect();
    let names: Vec<_> = BENCHMARKS.iter().map(|(name, _)| *name).collect();
    if let Some(unknown) = chosen.iter().find(|name| !names.contains(&name.as_str())) {
        eprintln!("there is no benchmark `{unknown}`; there are: {}", names.join(", "));
        return ExitCode::from(2);
    }
    for (name, run) in BENCHMARKS {
        if chosen.is_empty() || chosen.iter().any(|wanted| wanted == name) {
            println!("\n== {name}");
            if let Err(error) = run() {
                eprintln!("error: {error}");
                return ExitCode::FAILURE;
            }
        }
    }
    ExitCode::SUCCESS
}
