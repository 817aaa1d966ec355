//! `lasker run`. Only here and at a prompt may a script write files.

use std::io::{self, Write};
use std::mem::ManuallyDrop;
use std::path::PathBuf;
use std::process;

use clap::{Args, ValueHint};
use lasker_interp::{Session, with_proofs};
use lasker_project::Source;

use super::{LimitOptions, console, fault, resolver_for};
use crate::compute::Fault;
use crate::compute::host::{ProjectHost, Terminal};
use crate::failure::{Failure, Status};
use crate::limits;

#[derive(Args)]
pub(super) struct Options {
    /// A script or a notebook; `-` is standard input
    #[arg(value_hint = ValueHint::FilePath)]
    file: PathBuf,
    /// Prove each standard basis and each decomposition that the script computes, or stop
    #[arg(long)]
    certify: bool,
    #[command(flatten)]
    limits: LimitOptions,
}

pub(super) struct StandardStreams;

impl Terminal for StandardStreams {
    fn print(&mut self, text: &str) {
        match io::stdout().write_all(text.as_bytes()) {
            Ok(()) => {}
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => {
                process::exit(Status::Done as i32)
            }
            Err(error) => {
                process::exit(console::fail(&Failure::io("write", "the output", &error)) as i32)
            }
        }
    }

    fn notice(&mut self, sentence: &str) {
        let _ = io::stdout().flush();
        console::note(&format!("// ** {}", console::inert(sentence)));
    }

    fn read_line(&mut self) -> Option<String> {
        // The prompt has no line end.
        let _ = io::stdout().flush();
        let mut line = String::new();
        io::stdin().read_line(&mut line).is_ok_and(|count| count > 0).then_some(line)
    }
}

pub(super) fn main(options: Options) -> Result<Status, Failure> {
    let source = Source::read(&options.file)?;
    let resolver = resolver_for(&options.file)?;
    let (text, files) = (source.script.text().clone(), resolver.clone());
    let work = move |send: &(dyn Fn(Fault) + Sync)| {
        let _span = tracing::info_span!("run").entered();
        let mut host = ProjectHost::at_terminal(files, StandardStreams);
        if let Err(fault) = host.prepare() {
            return send(fault);
        }
        // The process ends next, and freeing large values would only delay that.
        let mut run = || ManuallyDrop::new(Session::new(&mut host)).run(&text);
        if let Err(error) = if options.certify { with_proofs(run) } else { run() } {
            send(error.into());
        }
    };
    let mut fault = None;
    limits::supervise(options.limits.into(), work, |event| fault = event.or(fault.take()))?;
    console::print("")?;
    Ok(fault.map_or(Status::Done, |fault| fault::report(&source, &resolver, &fault, None)))
}
