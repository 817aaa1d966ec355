//! Runs a system on a task, for its time and its peak memory. It needs `timeout` and GNU `time`.

use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;
use std::{env, fs, thread};

use super::systems::{System, Task};
use crate::Outcome;

/// Lasker and msolve, whose ratio is wanted even on the largest cases, get this many limits.
const PATIENCE: f64 = 12.0;
/// What a peer may take to start, beyond its limit.
const START_UP: f64 = 1.5;
/// A run is repeated until this many seconds are spent. The fastest counts.
const REPEAT_SECONDS: f64 = 3.0;
/// Five runs of some milliseconds can all fall into one slow moment of a shared machine.
const MOST_RUNS: usize = 20;
/// The status with which `timeout` reports that it had to kill.
const KILLED: i32 = 137;

#[derive(Clone, Copy)]
pub(super) enum Measurement {
    Done {
        seconds: f64,
        megabytes: f64,
        count: u64,
    },
    /// Still running after this long.
    Stopped {
        seconds: f64,
    },
    /// Stopped on a smaller case of the family.
    Skipped,
    Unsupported,
    Failed,
}

pub(super) struct Settings {
    pub(super) threads: usize,
    limit: f64,
}

impl Settings {
    pub(super) fn from_environment() -> Outcome<Self> {
        let number = |name: &str, default: usize| match env::var(name) {
            Ok(text) => text
                .parse()
                .ok()
                .filter(|&n| n > 0)
                .ok_or(format!("{name} is not a positive integer")),
            Err(_) => Ok(default),
        };
        let threads = number("BENCH_THREADS", thread::available_parallelism()?.get())?;
        Ok(Self { threads, limit: number("BENCH_LIMIT", 4)? as f64 })
    }

    pub(super) fn measure(&self, system: System, task: &Task) -> Outcome<Measurement> {
        let start = Instant::now();
        let Some(input) = system.input(task) else { return Ok(Measurement::Unsupported) };
        let folder = tempfile::tempdir()?;
        let script = folder.path().join("input");
        fs::write(&script, input)?;
        let mut best = self.run_watched(system, task, &script)?;
        for _ in 1..MOST_RUNS {
            let Measurement::Done { seconds: fastest, .. } = &mut best else { break };
            if start.elapsed().as_secs_f64() > REPEAT_SECONDS {
                break;
            }
            *fastest = fastest.min(self.run_alone(system, task, &script)?);
        }
        Ok(best)
    }

    /// The time of a run that is known to end. The start of `time` and `timeout` would count
    /// against only those systems that have no clock.
    fn run_alone(&self, system: System, task: &Task, script: &Path) -> Outcome<f64> {
        let mut command = system.command(task, self.threads)?;
        let start = Instant::now();
        let output = command.arg(script).stdin(Stdio::null()).output()?;
        let elapsed = start.elapsed().as_secs_f64();
        match system.answer(task, &String::from_utf8_lossy(&output.stdout)) {
            Some((_, seconds)) if output.status.success() => Ok(seconds.unwrap_or(elapsed)),
            _ => Err(format!("{} failed on a second run", system.name()).into()),
        }
    }

    fn run_watched(&self, system: System, task: &Task, script: &Path) -> Outcome<Measurement> {
        let memory = script.with_file_name("memory");
        let limit = self.limit * if system.has_clock() { 1.0 } else { PATIENCE };
        let inner = system.command(task, self.threads)?;
        let mut command = Command::new("time");
        command.args(["-f", "%M", "-o"]).arg(&memory);
        command.args(["timeout", "--foreground", "-s", "KILL", &(limit + START_UP).to_string()]);
        command.arg(inner.get_program()).args(inner.get_args()).arg(script);
        command.envs(inner.get_envs().filter_map(|(name, value)| Some((name, value?))));
        let start = Instant::now();
        let output = command.stdin(Stdio::null()).output();
        let elapsed = start.elapsed().as_secs_f64();
        let output = output.map_err(|error| format!("GNU `time` could not be started: {error}"))?;
        if output.status.code() == Some(KILLED) && elapsed > limit {
            return Ok(Measurement::Stopped { seconds: limit });
        }
        let answer = system.answer(task, &String::from_utf8_lossy(&output.stdout));
        let (true, Some((count, seconds))) = (output.status.success(), answer) else {
            eprint!("{}", String::from_utf8_lossy(&output.stderr));
            return Ok(Measurement::Failed);
        };
        let megabytes = fs::read_to_string(memory)?.trim().parse::<f64>()? / 1024.0;
        Ok(Measurement::Done { seconds: seconds.unwrap_or(elapsed), megabytes, count })
    }
}
