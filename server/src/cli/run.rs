//! `lasker run`: the only place where a script may write files.

use std::fs::File;
use std::io::{self, Write};
use std::mem::ManuallyDrop;
use std::path::{Path, PathBuf};
use std::process;

use clap::{Args, ValueHint};
use lasker_interp::{Host, Library, Session};
use lasker_project::{Source, files};

use super::{LimitOptions, console, fault, resolver_for};
use crate::compute::Fault;
use crate::compute::host::ReadOnly;
use crate::failure::{Failure, Status};
use crate::limits;

#[derive(Args)]
pub(super) struct Options {
    /// A script or a notebook; `-` is standard input
    #[arg(value_hint = ValueHint::FilePath)]
    file: PathBuf,
    #[command(flatten)]
    limits: LimitOptions,
}

struct Trusting(ReadOnly);

impl Host for Trusting {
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

    fn library(&mut self, name: &str) -> Option<Library> {
        self.0.library(name)
    }

    fn memory_in_use(&self) -> Option<usize> {
        self.0.memory_in_use()
    }

    fn read_file(&mut self, name: &str) -> Result<String, String> {
        // The working folder comes first, since that is where `write` puts a file.
        match Path::new(name).exists() {
            true => files::read_named(Path::new(name)).map_err(|error| error.to_string()),
            false => self.0.read_file(name),
        }
    }

    fn write_file(&mut self, name: &str, text: &str, append: bool) -> Result<(), String> {
        let file =
            File::options().create(true).write(true).append(append).truncate(!append).open(name);
        file.and_then(|mut file| file.write_all(text.as_bytes()))
            .map_err(|error| Failure::io("write", name, &error).message)
    }
}

pub(super) fn main(options: Options) -> Result<Status, Failure> {
    let source = Source::read(&options.file)?;
    let resolver = resolver_for(&options.file)?;
    let (text, mut host) =
        (source.script.text().clone(), Trusting(ReadOnly::new(resolver.clone())));
    let work = move |send: &(dyn Fn(Fault) + Sync)| {
        // The process ends next, and freeing large values would only delay that.
        let mut session = ManuallyDrop::new(Session::new(&mut host));
        if let Err(error) = session.run(&text) {
            send(error.into());
        }
    };
    let mut fault = None;
    limits::supervise(options.limits.into(), work, |event| fault = event.or(fault.take()))?;
    console::print("")?;
    Ok(fault.map_or(Status::Done, |fault| fault::report(&source, &resolver, &fault)))
}
