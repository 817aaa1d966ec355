//! `lasker repl`: one session that takes its statements from a terminal, a pipe or Jupyter's kernel.

mod advice;
mod completeness;
mod conversation;
mod kernel;
mod pipe;
mod terminal;
mod typeset;

use std::io::{self, IsTerminal};
use std::path::Path;

use clap::Args;
use lasker_interp::Session;
use lasker_project::Resolver;

use self::conversation::Conversation;
use super::resolver_for;
use super::run::StandardStreams;
use crate::compute::host::{ProjectHost, Terminal};
use crate::failure::{Failure, Status};
use crate::limits::{self, Limits};

#[derive(Args)]
pub(super) struct Options {
    /// Read requests and write replies as lines of JSON, as the Jupyter kernel does
    #[arg(long, hide = true)]
    json: bool,
}

pub(super) fn main(options: &Options) -> Result<Status, Failure> {
    let resolver = resolver_for(Path::new("-"))?;
    if options.json {
        kernel::main(resolver)
    } else if io::stdin().is_terminal() {
        converse(resolver, StandardStreams, terminal::talk, || {})
    } else {
        converse(resolver, StandardStreams, pipe::read, || {})
    }
}

/// Holds a conversation on a thread with the interpreter's stack, and calls `tick` meanwhile.
fn converse(
    resolver: Resolver,
    terminal: impl Terminal + Send + 'static,
    talk: impl FnOnce(&mut Conversation) -> Result<Status, Failure> + Send + 'static,
    mut tick: impl FnMut(),
) -> Result<Status, Failure> {
    let work = move |send: &(dyn Fn(Result<Status, Failure>) + Sync)| {
        let mut host = ProjectHost::at_terminal(resolver.clone(), terminal);
        send(match host.prepare() {
            Ok(()) => talk(&mut Conversation::new(Session::new(&mut host), resolver)),
            Err(fault) => Err(Failure::faulty(fault.message)),
        });
    };
    let mut ending = Ok(Status::Done);
    limits::supervise(Limits::default(), work, |event| match event {
        Some(outcome) => ending = outcome,
        None => tick(),
    })?;
    ending
}
