//! Starts Singular, and makes sure that it ends with the job.
//!
//! A job ends by being killed, which leaves it no time to kill a child. So a small process of this
//! binary stands between them. It gets one line of JSON, and starts Singular. When that pipe closes,
//! which it does however the job ends, it kills Singular with all that Singular has started.

use std::io::{self, BufRead, BufReader, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdout, Command, ExitStatus, Stdio};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;
use std::{env, thread};

use serde::{Deserialize, Serialize};

use crate::compute::{Cause, Fault};
use crate::failure::Status;
use crate::limits::Limits;
use crate::platform;

/// The only argument of a keeper.
pub(crate) const ARGUMENT: &str = "--internal-singular";

/// Bytes that Singular takes before it has read a script. They come on top of the memory limit.
const OWN_MEMORY: u64 = 32 << 20;
const POLL: Duration = Duration::from_millis(5);

#[derive(Serialize, Deserialize)]
pub(super) struct Launch {
    pub(super) script: String,
    pub(super) startup: Option<PathBuf>,
    pub(super) folder: PathBuf,
    pub(super) search_path: Vec<PathBuf>,
    /// The time is not watched here: the job ends, and Singular with it.
    pub(super) limits: Limits,
    /// Begins each line that is meant for Lasker.
    pub(super) mark: String,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Ending {
    pub(super) status: Option<i32>,
    /// Completes "Singular ".
    pub(super) how: String,
}

/// The job's side. Singular has ended when this is dropped.
pub(super) struct Running {
    keeper: Child,
    output: BufReader<ChildStdout>,
    ending_mark: String,
}

fn ending_mark(launch: &Launch) -> String {
    format!("{} ended ", launch.mark)
}

/// A relative folder of the `PATH` would let a project supply the program.
fn installed_singular() -> Option<PathBuf> {
    env::split_paths(&env::var_os("PATH")?)
        .filter(|folder| folder.is_absolute())
        .map(|folder| folder.join(format!("Singular{}", env::consts::EXE_SUFFIX)))
        .find(|program| program.is_file())
}

impl Running {
    pub(super) fn start(launch: &Launch) -> Result<Self, Fault> {
        let Some(program) = installed_singular() else {
            let message =
                "there is no program `Singular` on the PATH; install it, or add its folder";
            return Err(Fault::new(Cause::Singular, message));
        };
        let start = || {
            let order = serde_json::to_string(&(program, launch))?;
            let mut command = Command::new(platform::own_program()?);
            command.arg(ARGUMENT).stdin(Stdio::piped()).stdout(Stdio::piped());
            platform::give_own_group(&mut command);
            let mut keeper = command.spawn()?;
            let pipes = keeper.stdin.as_mut().zip(keeper.stdout.take());
            let (lifeline, output) = pipes.ok_or(io::ErrorKind::BrokenPipe)?;
            writeln!(lifeline, "{order}")?;
            let output = BufReader::new(output);
            io::Result::Ok(Self { keeper, output, ending_mark: ending_mark(launch) })
        };
        start().map_err(|error| {
            Fault::new(Cause::Singular, format!("Singular could not start: {error}"))
        })
    }

    /// What Singular prints next, on either of its outputs.
    pub(super) fn next_line(&mut self) -> Result<String, Ending> {
        let lost = || Ending { status: None, how: "was killed".into() };
        let mut bytes = Vec::new();
        if self.output.read_until(b'\n', &mut bytes).is_ok_and(|count| count > 0) {
            let line = String::from_utf8_lossy(&bytes);
            return match line.strip_prefix(&self.ending_mark) {
                Some(json) => Err(serde_json::from_str(json).unwrap_or_else(|_| lost())),
                None => Ok(line.trim_end_matches(['\r', '\n']).into()),
            };
        }
        Err(lost())
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        drop(self.keeper.stdin.take());
        // The keeper may have a last line to write, behind output that nobody wants.
        let _ = io::copy(&mut self.output, &mut io::sink());
        let _ = self.keeper.wait();
    }
}

/// The keeper's side.
pub(crate) fn main() -> Status {
    let order = io::stdin().lines().next().and_then(|line| serde_json::from_str(&line.ok()?).ok());
    let Some((program, launch)): Option<(PathBuf, Launch)> = order else {
        return Status::WrongCall;
    };
    let ending = match keep(&program, &launch) {
        Ok(None) => None,
        Ok(Some(status)) => {
            Some(Ending { status: status.code(), how: format!("ended with {status}") })
        }
        Err(error) => Some(Ending { status: None, how: format!("could not start: {error}") }),
    };
    if let Some(json) = ending.and_then(|ending| serde_json::to_string(&ending).ok()) {
        let _ = writeln!(io::stdout(), "\n{}{json}", ending_mark(&launch));
    }
    platform::kill_own_group();
    Status::Done
}

/// `None` if the job ended first.
fn keep(program: &Path, launch: &Launch) -> io::Result<Option<ExitStatus>> {
    let mut script = tempfile::Builder::new().prefix("lasker").suffix(".sing").tempfile()?;
    script.write_all(launch.script.as_bytes())?;
    let mut command = Command::new(program);
    // The seed is fixed, so that the same input gives the same answer.
    command.args(["-q", "--no-rc", "--no-shell", "--no-tty", "--no-warn", "--random=1"]);
    command.args(launch.limits.threads.map(|threads| format!("--cpus={threads}")));
    command.args(&launch.startup).arg(script.path()).current_dir(&launch.folder);
    // The working folder is searched anyway, whatever its name.
    let elsewhere = launch.search_path.iter().filter(|folder| **folder != launch.folder);
    command.env("SINGULARPATH", env::join_paths(elsewhere).map_err(io::Error::other)?);
    command.stdin(Stdio::null()).stderr(io::stdout());
    if let Some(memory) = launch.limits.memory {
        platform::limit_memory(&mut command, memory.0.saturating_add(OWN_MEMORY));
    }
    let (job, has_ended) = mpsc::channel::<()>();
    thread::Builder::new().spawn(move || {
        let _ = io::copy(&mut io::stdin(), &mut io::sink());
        drop(job);
    })?;
    let mut singular = command.spawn()?;
    while has_ended.recv_timeout(POLL) == Err(RecvTimeoutError::Timeout) {
        if let Some(status) = singular.try_wait()? {
            return Ok(Some(status));
        }
    }
    singular.kill().and_then(|()| singular.wait())?;
    Ok(None)
}
