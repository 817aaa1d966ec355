//! Measuring wall time, and printing what was measured.

use std::time::{Duration, Instant};

use crate::Outcome;

/// The seconds of several runs, rising.
pub(crate) struct Times(Vec<f64>);

impl From<Vec<Duration>> for Times {
    fn from(mut times: Vec<Duration>) -> Self {
        times.sort_unstable();
        Self(times.iter().map(Duration::as_secs_f64).collect())
    }
}

impl Times {
    /// Times `work`, which gets the number of the run.
    pub(crate) fn of(runs: usize, mut work: impl FnMut(usize) -> Outcome) -> Outcome<Self> {
        Self::in_turn(runs, [&mut work]).map(|[times]| times)
    }

    /// Times several things by turns, so that a change in the machine's speed touches them alike.
    pub(crate) fn in_turn<const N: usize>(
        runs: usize,
        mut works: [&mut dyn FnMut(usize) -> Outcome; N],
    ) -> Outcome<[Self; N]> {
        let mut all = [(); N].map(|()| Self(Vec::new()));
        for run in 0..runs {
            for (work, times) in works.iter_mut().zip(&mut all) {
                let start = Instant::now();
                work(run)?;
                times.0.push(start.elapsed().as_secs_f64());
            }
        }
        all.iter_mut().for_each(|times| times.0.sort_by(f64::total_cmp));
        Ok(all)
    }

    pub(crate) fn percentile(&self, percent: usize) -> f64 {
        self.0[(self.0.len() - 1) * percent / 100]
    }

    pub(crate) fn median(&self) -> f64 {
        self.percentile(50)
    }
}

pub(crate) fn print_time(what: &str, seconds: f64) {
    println!("{what:64} {:10.3} ms", seconds * 1000.0);
}

pub(crate) fn print_ratio(what: &str, ratio: f64) {
    println!("{what:64} {ratio:10.2} ×");
}
