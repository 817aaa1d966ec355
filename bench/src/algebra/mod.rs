//! Algebra beside Singular, Macaulay2, msolve and FLINT, as Markdown tables and a plot.
//!
//! Lasker and msolve are timed as whole processes, with the same number of threads. The others read
//! their own clocks, which leaves out their start and the loading of libraries. Every system prints
//! a count, such as the size of the basis, and a time counts only if that agrees with Lasker's.

mod families;
mod measure;
mod plot;
mod systems;
mod table;
pub(crate) mod topics;

use self::measure::{Measurement, Settings};
pub(crate) use self::plot::write_plot;
use self::systems::{System, Task};
use crate::Outcome;

/// The cases of one table, and whom Lasker is compared with there.
pub(crate) struct Topic {
    peers: &'static [System],
    cases: Vec<Case>,
}

struct Case {
    /// Successive cases of one family grow in size.
    family: &'static str,
    size: usize,
    task: Task,
}

/// What each system did on a case.
pub(crate) struct Row {
    case: Case,
    lasker: Measurement,
    peers: Vec<(System, Measurement)>,
}

impl Row {
    fn name(&self) -> String {
        self.case.family.replace('#', &self.case.size.to_string())
    }

    /// The least time of a peer over Lasker's, and whether that peer was stopped, so that the true
    /// ratio is larger.
    fn ratio(&self) -> Option<(f64, bool)> {
        let Measurement::Done { seconds: own, count: expected, .. } = self.lasker else {
            return None;
        };
        let ratios = self.peers.iter().filter_map(|(_, measurement)| match *measurement {
            Measurement::Done { seconds, count, .. } if count == expected => {
                Some((seconds / own, false))
            }
            Measurement::Stopped { seconds } => Some((seconds / own, true)),
            _ => None,
        });
        ratios.min_by(|a, b| a.0.total_cmp(&b.0))
    }
}

/// Runs the cases, and prints each row as soon as it is known.
pub(crate) fn compare(topic: Topic) -> Outcome<Vec<Row>> {
    let settings = Settings::from_environment()?;
    let (peers, missing): (Vec<System>, Vec<_>) =
        topic.peers.iter().partition(|p| p.is_installed());
    for peer in missing {
        println!("{} was not found; set {}.", peer.name(), peer.program().0);
    }
    println!("\n{}", table::header(&peers));
    let mut rows: Vec<Row> = Vec::new();
    for case in topic.cases {
        let smaller = rows.last().filter(|row| row.case.family == case.family);
        let mut measured = Vec::new();
        for (index, &peer) in peers.iter().enumerate() {
            let measurement = match smaller.map(|row| &row.peers[index].1) {
                Some(Measurement::Stopped { .. } | Measurement::Skipped) => Measurement::Skipped,
                _ => settings.measure(peer, &case.task)?,
            };
            measured.push((peer, measurement));
        }
        let row =
            Row { lasker: settings.measure(System::Lasker, &case.task)?, peers: measured, case };
        println!("{}", table::line(&row, smaller));
        rows.push(row);
    }
    println!("\n{}", table::legend(settings.threads));
    match rows.iter().find(|row| matches!(row.lasker, Measurement::Failed)) {
        Some(row) => Err(format!("Lasker failed on {}", row.name()).into()),
        None => Ok(rows),
    }
}
