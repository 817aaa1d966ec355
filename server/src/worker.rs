//! Work in a child process of this binary: cancelling is killing, the memory cap is real, and a
//! crash costs one job.
//!
//! The parent writes one line of JSON and keeps the pipe open. The worker answers in lines of
//! JSON, and ends when that pipe closes, which it does however the parent ends.

use std::io::{self, Write};
use std::process::{self, Stdio};
use std::thread;
use std::time::Duration;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use tokio::io::{AsyncBufReadExt, AsyncWriteExt, BufReader, Lines};
use tokio::process::{Child, ChildStdin, ChildStdout, Command};
use tokio::time::{Instant, timeout_at};

use crate::cells::session;
use crate::failure::Status;
use crate::limits::{self, Limits, Stop};
use crate::{compute, log, platform, values};

/// The only argument of a worker process.
pub(crate) const ARGUMENT: &str = "--internal-worker";

/// How long after its time limit a worker is taken to hang.
const GRACE: Duration = Duration::from_secs(2);

/// A run of cheap statements has hundreds of events in this time, and a write for each would cost
/// more than the statements.
const BATCH: Duration = Duration::from_millis(1);

/// What a worker can be asked to do. Each kind has its own type of event.
#[derive(Serialize, Deserialize)]
pub(crate) enum Order {
    Compute(compute::Request),
    RunCells(session::Request),
    RunValues(values::run::Request),
    LookUp(values::lookup::Request),
}

#[derive(Serialize, Deserialize)]
enum Report<E> {
    Event(E),
    End(Result<(), Stop>),
}

/// The worker's side.
pub(crate) fn main() -> Status {
    platform::lower_priority();
    let _ = log::start(0, true);
    let mut line = String::new();
    let order =
        io::stdin().read_line(&mut line).ok().and_then(|_| serde_json::from_str(&line).ok());
    drop(line);
    let Some((order, limits)) = order else { return Status::WrongCall };
    thread::spawn(|| {
        let _ = io::copy(&mut io::stdin(), &mut io::sink());
        process::exit(Status::Done as i32);
    });
    match order {
        Order::Compute(request) => {
            obey(limits, Duration::ZERO, move |send| compute::run(&request, send))
        }
        Order::RunCells(request) => {
            obey(limits, Duration::ZERO, move |send| session::run(&request, send))
        }
        Order::RunValues(request) => {
            obey(limits, BATCH, move |send| values::run::run(request, send))
        }
        Order::LookUp(request) => {
            obey(limits, Duration::ZERO, move |send| values::lookup::run(request, send))
        }
    }
    Status::Done
}

/// An event is held back for the next if the last were written less than `batch` ago, but never
/// beyond a moment in which nothing happens.
fn obey<E: Serialize + Send + 'static>(
    limits: Limits,
    batch: Duration,
    work: impl FnOnce(&(dyn Fn(E) + Sync)) + Send + 'static,
) {
    let (mut lines, mut last_write) = (Vec::new(), Instant::now());
    let mut report = |report: Option<Report<E>>| {
        let may_wait = matches!(report, Some(Report::Event(_))) && last_write.elapsed() < batch;
        if let Some(line) = report.and_then(|report| serde_json::to_vec(&report).ok()) {
            lines.extend(line.into_iter().chain([b'\n']));
        }
        if !may_wait && !lines.is_empty() {
            let _ = io::stdout().write_all(&std::mem::take(&mut lines));
            last_write = Instant::now();
        }
    };
    let end = limits::supervise(limits, work, |event| report(event.map(Report::Event)));
    // The parent kills a worker that has ended.
    log::write_totals();
    report(Some(Report::End(end)));
}

/// The parent's side. Dropping it kills the process.
pub(crate) struct Worker {
    child: Child,
    lifeline: ChildStdin,
    /// The order, until it is sent.
    unsent: Option<Vec<u8>>,
    reports: Lines<BufReader<ChildStdout>>,
    time: Option<Duration>,
    started: Instant,
}

impl Worker {
    pub(crate) fn start(order: &Order, limits: Limits) -> Result<Self, Stop> {
        let spawn = || {
            let mut line = serde_json::to_vec(&(order, limits))?;
            line.push(b'\n');
            let mut command = Command::new(platform::own_program()?);
            command.arg(ARGUMENT).stdin(Stdio::piped()).stdout(Stdio::piped()).kill_on_drop(true);
            let mut child = command.envs([log::environment()]).spawn()?;
            tracing::info!("worker {} starts", child.id().unwrap_or_default());
            let pipes = child.stdin.take().zip(child.stdout.take());
            let (lifeline, output) = pipes.ok_or(io::ErrorKind::BrokenPipe)?;
            let reports = BufReader::new(output).lines();
            io::Result::Ok(Self {
                child,
                lifeline,
                unsent: Some(line),
                reports,
                time: limits.time,
                started: Instant::now(),
            })
        };
        spawn().map_err(|error| Stop::Died(format!("could not start: {error}")))
    }

    /// The next event, or `None` after the last.
    pub(crate) async fn next<E: DeserializeOwned>(&mut self) -> Result<Option<E>, Stop> {
        let deadline = self
            .time
            .and_then(|time| Some((time, self.started.checked_add(time.checked_add(GRACE)?)?)));
        match deadline {
            Some((time, at)) => {
                timeout_at(at, self.receive()).await.unwrap_or(Err(Stop::Time(time)))
            }
            None => self.receive().await,
        }
    }

    async fn receive<E: DeserializeOwned>(&mut self) -> Result<Option<E>, Stop> {
        if let Some(order) = self.unsent.take() {
            // A failure shows below, as the end of the reports.
            let _ = self.lifeline.write_all(&order).await;
        }
        match self.reports.next_line().await.ok().flatten().map(|line| serde_json::from_str(&line))
        {
            Some(Ok(Report::Event(event))) => Ok(Some(event)),
            Some(Ok(Report::End(end))) => end.map(|()| None),
            Some(Err(_)) => {
                Err(Stop::Died("gave an answer that cannot be read; restart the server".into()))
            }
            None => Err(Stop::Died(match self.child.wait().await {
                Ok(status) if platform::was_killed(status) => {
                    "was killed, perhaps for lack of memory".into()
                }
                Ok(status) => format!("ended with {status}"),
                Err(_) => "ended".into(),
            })),
        }
    }
}
