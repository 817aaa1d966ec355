//! Measurements as lines of a Markdown table.

use super::Row;
use super::measure::Measurement;
use super::systems::System;

pub(super) fn header(peers: &[System]) -> String {
    let names: String = peers.iter().map(|peer| format!(" {} |", peer.name())).collect();
    format!("| Case | Lasker | Growth |{names} Ratio |\n|---|{}", "--:|".repeat(peers.len() + 3))
}

pub(super) fn legend(threads: usize) -> String {
    format!(
        "Time and peak memory, with {threads} threads for those that use several. Growth is Lasker's \
         time over that on the row above. Ratio is the fastest peer's time over Lasker's. A peer \
         that was stopped is not run on larger cases (–)."
    )
}

/// `smaller` is the row before, if that is of the same family.
pub(super) fn line(row: &Row, smaller: Option<&Row>) -> String {
    let growth = match (row.lasker, smaller.map(|smaller| smaller.lasker)) {
        (Measurement::Done { seconds, .. }, Some(Measurement::Done { seconds: before, .. })) => {
            format!("×{}", figure(seconds / before))
        }
        _ => String::new(),
    };
    let peers: String =
        row.peers.iter().map(|&(_, m)| format!(" {} |", cell(m, row.lasker))).collect();
    let ratio = row.ratio().map(ratio).unwrap_or_default();
    format!("| {} | {} | {growth} |{peers} {ratio} |", row.name(), cell(row.lasker, row.lasker))
}

pub(super) fn ratio((ratio, is_lower_bound): (f64, bool)) -> String {
    format!("{}{}", if is_lower_bound { "> " } else { "" }, figure(ratio))
}

fn cell(measurement: Measurement, lasker: Measurement) -> String {
    match (measurement, lasker) {
        (Measurement::Done { count, .. }, Measurement::Done { count: own, .. }) if count != own => {
            format!("counts {count}, Lasker {own}")
        }
        (Measurement::Done { seconds, megabytes, .. }, _) => {
            format!("{}, {megabytes:.0} MB", time(seconds))
        }
        (Measurement::Stopped { seconds }, _) => format!("> {}", time(seconds)),
        (Measurement::Skipped, _) => "–".into(),
        (Measurement::Unsupported, _) => String::new(),
        (Measurement::Failed, _) => "failed".into(),
    }
}

fn time(seconds: f64) -> String {
    if seconds < 1.0 {
        format!("{} ms", figure(seconds * 1e3))
    } else {
        format!("{} s", figure(seconds))
    }
}

/// At least two significant digits.
fn figure(value: f64) -> String {
    format!("{value:.*}", usize::from(value < 10.0) + usize::from(value < 1.0))
}
