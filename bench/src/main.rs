//! Benchmarks on inputs that they generate. Singular, if it is found, is timed in the same run.
//!
//!     cargo build --release && cargo run --release -p lasker-bench -- [NAME…]
//!
//! `SINGULAR` names Singular's program if it is not on the `PATH`, and `LASKER` another binary than
//! the one that was built beside this program. `M2`, `MSOLVE` and `PYTHON` (with python-flint) name
//! the other peers. `BENCH_LIMIT` is a peer's limit in seconds, `BENCH_THREADS` the number of
//! threads, and `BENCH_PLOT` the file for the plot of ratios.

mod algebra;
mod checker;
#[path = "../../tests/client.rs"]
#[allow(dead_code, reason = "the tests use the rest")]
mod client;
mod editor;
mod growth;
mod programs;
mod script;
mod timing;
mod values;

use std::process::ExitCode;

use algebra::{Topic, topics};

type Outcome<T = ()> = Result<T, Box<dyn std::error::Error>>;
type Benchmark = fn() -> Outcome;
type Comparison = fn() -> Topic;

const BENCHMARKS: &[(&str, Benchmark)] = &[
    ("checker", checker::run),
    ("editor", editor::run),
    ("growth", growth::run),
    ("values", values::run),
];

const COMPARISONS: &[(&str, Comparison)] = &[
    ("groebner", topics::groebner),
    ("decomposition", topics::decomposition),
    ("factoring", topics::factoring),
    ("interpreter", topics::interpreter),
];

fn main() -> ExitCode {
    let chosen: Vec<_> = std::env::args().skip(1).collect();
    let comparisons = COMPARISONS.iter().map(|(name, _)| *name);
    let names: Vec<_> = comparisons.chain(BENCHMARKS.iter().map(|(name, _)| *name)).collect();
    if let Some(unknown) = chosen.iter().find(|name| !names.contains(&name.as_str())) {
        eprintln!("there is no benchmark `{unknown}`; there are: {}", names.join(", "));
        return ExitCode::from(2);
    }
    if let Err(error) = run(|name| chosen.is_empty() || chosen.iter().any(|wanted| wanted == name))
    {
        eprintln!("error: {error}");
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}

fn run(is_chosen: impl Fn(&str) -> bool) -> Outcome {
    let mut compared = Vec::new();
    for (name, topic) in COMPARISONS.iter().filter(|(name, _)| is_chosen(name)) {
        println!("\n== {name}");
        compared.push((*name, algebra::compare(topic())?));
    }
    if !compared.is_empty() {
        println!("\nThe plot of these ratios is {}.", algebra::write_plot(&compared)?.display());
    }
    for (name, run) in BENCHMARKS.iter().filter(|(name, _)| is_chosen(name)) {
        println!("\n== {name}");
        run()?;
    }
    Ok(())
}
