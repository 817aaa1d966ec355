//! The command line: its grammar, and which module serves each command.

mod check;
mod compute;
mod console;
mod each_file;
mod fault;
mod fix;
mod fmt;
mod passes;
mod repl;
mod report;
mod run;
mod runs;
mod watch;

use std::path::Path;

use clap::{Args, CommandFactory, Parser, Subcommand};
use lasker_project::{Config, Resolver, config};

use crate::compute::Operation;
use crate::compute::singular::keeper;
use crate::failure::{Failure, Status};
use crate::limits::{self, Limits, Size, Stop};
use crate::{log, lsp, worker};

const STATUSES: &str = "Exit status: 0 done; 1 the script has errors, or uses something unsupported; \
                        2 a wrong call or an unreadable file; 3 a limit of time or memory was reached.";

/// How a message names what raises the limits of time and of memory.
const LIMIT_FLAGS: [&str; 2] = ["--timeout", "--memory"];

/// Checks, runs and decomposes scripts in Singular's language
#[derive(Parser)]
#[command(name = "lasker", version, after_help = STATUSES)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    /// Log each stage and its time on standard error; repeat it for more
    #[arg(short, long, global = true, action = clap::ArgAction::Count, display_order = 900)]
    verbose: u8,
}

#[derive(Subcommand)]
#[command(defer = true)]
enum Command {
    /// Report errors and warnings in scripts, libraries, notebooks and folders
    Check(check::Options),
    /// Compute a minimal primary decomposition of an ideal or module
    Decompose(compute::Options),
    /// Compute the minimal associated primes of an ideal or module
    Primes {
        /// Give the embedded primes too
        #[arg(long)]
        associated: bool,
        #[command(flatten)]
        options: compute::Options,
    },
    /// Compute the equidimensional hull of an ideal or module
    Hull(compute::Options),
    /// Compute the localization of an ideal or module at an ideal
    Localize {
        /// The ideal to localize at: generators such as "x,y-1", or a name in the script
        #[arg(long, value_name = "IDEAL", allow_hyphen_values = true)]
        at: String,
        #[command(flatten)]
        options: compute::Options,
    },
    /// Run a script, and print what Singular prints
    Run(run::Options),
    /// Enter statements at a prompt, or through a pipe
    Repl(repl::Options),
    /// Format scripts and libraries in place
    Fmt(fmt::Options),
    /// Start the language server on standard input and output
    Lsp {
        /// Accepted for clients that pass it; there is no other transport
        #[arg(long)]
        stdio: bool,
        /// Passed by some clients; `initialize` carries the same number
        #[arg(long = "clientProcessId", hide = true)]
        client_process: Option<u32>,
    },
    /// Print a completion script for a shell
    Completions { shell: clap_complete::Shell },
}

#[derive(Args, Clone, Copy)]
#[command(next_help_heading = "Limits")]
struct LimitOptions {
    /// Stop after this many seconds
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    timeout: Option<f64>,
    /// Stop at this much memory, such as 500M or 4G
    #[arg(long, value_name = "SIZE")]
    memory: Option<Size>,
    /// Use this many threads [default: one a core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(0..=i64::from(limits::MAX_THREADS)))]
    threads: Option<u16>,
}

fn seconds(text: &str) -> Result<f64, &'static str> {
    text.parse()
        .ok()
        .filter(|seconds| *seconds >= 0.0)
        .ok_or("expected a number of seconds, such as 30 or 0.5")
}

impl From<LimitOptions> for Limits {
    fn from(options: LimitOptions) -> Self {
        Self::new(
            options.timeout.unwrap_or(0.0),
            options.memory.unwrap_or_default(),
            options.threads.unwrap_or(0).into(),
        )
    }
}

impl From<Stop> for Failure {
    fn from(stop: Stop) -> Self {
        let message = stop.explain(LIMIT_FLAGS);
        match stop {
            Stop::Time(_) | Stop::Memory(_) => Self::limit(message),
            Stop::Cancelled => Self { status: Status::Cancelled, message },
            Stop::Panic(_) | Stop::Died(_) => Self::faulty(message),
        }
    }
}

/// Where a script that is run finds libraries and files.
fn resolver_for(script: &Path) -> Result<Resolver, Failure> {
    Ok(Resolver::for_command(script, &Config::find(&config::folder_of(script))?))
}

pub(crate) fn main() -> Status {
    // These are no commands of the grammar, since shell completions would offer even a hidden one.
    if std::env::args_os().skip(1).eq([worker::ARGUMENT]) {
        return worker::main();
    }
    if std::env::args_os().skip(1).eq([keeper::ARGUMENT]) {
        return keeper::main();
    }
    let Cli { command, verbose } = Cli::parse();
    let outcome = log::start(verbose, false).and_then(|()| obey(command));
    log::write_totals();
    outcome.unwrap_or_else(|failure| console::fail(&failure))
}

fn obey(command: Command) -> Result<Status, Failure> {
    match command {
        Command::Check(options) => check::main(&options),
        Command::Decompose(options) => compute::main(options, Operation::Decompose),
        Command::Primes { associated, options } => {
            compute::main(options, Operation::Primes { are_all: associated })
        }
        Command::Hull(options) => compute::main(options, Operation::Hull),
        Command::Localize { at, options } => compute::main(options, Operation::Localize(at)),
        Command::Run(options) => run::main(options),
        Command::Repl(options) => repl::main(&options),
        Command::Fmt(options) => fmt::main(&options),
        Command::Lsp { .. } => lsp::main(),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "lasker", &mut script);
            console::print(script).map(|()| Status::Done)
        }
    }
}
