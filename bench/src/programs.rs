//! The programs that are timed: `lasker` and Singular.

use std::env;
use std::io::{Seek, Write};
use std::path::PathBuf;
use std::process::Command;

use crate::Outcome;
use crate::timing::Times;

/// The binary, with no stored results.
pub(crate) fn lasker() -> Outcome<Command> {
    let beside = env::current_exe()?.with_file_name(format!("lasker{}", env::consts::EXE_SUFFIX));
    let program = env::var_os("LASKER").map_or(beside, PathBuf::from);
    if !program.is_file() {
        return Err(
            format!("there is no {}; run `cargo build --release`", program.display()).into()
        );
    }
    let mut command = Command::new(program);
    command.env("LASKER_NO_CACHE", "1");
    Ok(command)
}

pub(crate) struct Singular {
    program: PathBuf,
}

impl Singular {
    /// Says so if there is none.
    pub(crate) fn find() -> Option<Self> {
        let program = env::var_os("SINGULAR").map_or("Singular".into(), PathBuf::from);
        let singular = Self { program };
        if singular.run("").is_err() {
            println!("Singular was not found, so nothing is compared with it; set SINGULAR.");
            return None;
        }
        Some(singular)
    }

    /// The median seconds of `ours`, and of `theirs` without Singular's start-up.
    pub(crate) fn race(
        &self,
        runs: usize,
        mut ours: impl FnMut(usize) -> Outcome,
        theirs: impl Fn(&Self) -> Outcome,
    ) -> Outcome<(f64, f64)> {
        let [ours, theirs, start_up] =
            Times::in_turn(runs, [&mut ours, &mut |_| theirs(self), &mut |_| self.run_sound("")])?;
        Ok((ours.median(), theirs.median() - start_up.median()))
    }

    /// What a script prints. As at its prompt, Singular goes on after an error.
    pub(crate) fn run(&self, script: &str) -> Outcome<String> {
        let mut input = tempfile::tempfile()?;
        input.write_all(script.as_bytes())?;
        input.rewind()?;
        let output = Command::new(&self.program)
            .args(["-q", "--no-rc", "--no-warn"])
            .stdin(input)
            .output()?;
        if !output.status.success() {
            return Err(format!("Singular ended with {}", output.status).into());
        }
        Ok(String::from_utf8_lossy(&output.stdout).into())
    }

    /// Runs a script that must have no error.
    pub(crate) fn run_sound(&self, script: &str) -> Outcome {
        match self.run(script)?.lines().find(|line| line.trim_start().starts_with("? ")) {
            Some(error) => Err(format!("Singular stopped: {error}").into()),
            None => Ok(()),
        }
    }
}
