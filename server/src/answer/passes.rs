//! The passes through a loop or a procedure, and the table that sets their answers side by side.

use serde::{Deserialize, Serialize};

use super::{Answer, Content, ShownPrime, Subject, summary};
use crate::wording::{clipped, counted};

/// One time that a statement runs.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Pass {
    /// From 1.
    pub(crate) number: u64,
    /// Of the loops that are running, and the `int` parameters of the procedures.
    pub(crate) variables: Vec<(String, i64)>,
    /// In a procedure, the statement of the top level that led there.
    pub(crate) call: Option<String>,
}

/// How the primes of a pass differ from those of the one before.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct PrimeChange {
    pub(crate) new: Vec<Vec<String>>,
    pub(crate) lost: Vec<Vec<String>>,
}

pub(crate) struct Row<'a> {
    pub(crate) pass: &'a Pass,
    pub(crate) summary: String,
    pub(crate) change: Option<&'a PrimeChange>,
}

impl Pass {
    /// `k = 3`, or else `pass 2`.
    pub(crate) fn label(&self) -> String {
        let variables: Vec<_> =
            self.variables.iter().map(|(name, value)| format!("{name} = {value}")).collect();
        if variables.is_empty() { format!("pass {}", self.number) } else { variables.join(", ") }
    }

    /// What stands before its value in a hint. A single pass without variables needs nothing.
    pub(crate) fn prefix(&self, count: u64) -> Option<String> {
        (count > 1 || !self.variables.is_empty()).then(|| format!("{}: ", self.label()))
    }

    /// `[{"name": "k", "value": "3"}]`
    pub(crate) fn variables_json(&self) -> serde_json::Value {
        let variable = |(name, value): &(String, i64)| serde_json::json!({"name": name, "value": value.to_string()});
        self.variables.iter().map(variable).collect()
    }
}

impl Content {
    /// `None` for an answer that is not about primes.
    pub(crate) fn listed_primes(&self) -> Option<Vec<ShownPrime>> {
        match self {
            Self::Primes { primes, .. } => Some(primes.clone()),
            other => other.primes()?.listed_primes(),
        }
    }
}

/// `k = 3: (x) ∩ (y)` from the two halves.
pub(crate) fn labelled(prefix: Option<String>, hint: &str) -> String {
    match prefix {
        Some(prefix) => prefix + hint.strip_prefix("= ").unwrap_or(hint),
        None => hint.to_owned(),
    }
}

pub(crate) fn cell(subject: &Subject, answer: &Answer) -> String {
    summary::line(subject, answer).trim_start_matches("= ").to_owned()
}

/// In columns of plain text. A list of primes takes about `width` characters at most.
pub(crate) fn table(rows: &[Row], width: usize) -> String {
    let has_primes = rows.iter().any(|row| row.change.is_some());
    let has_lost = rows.iter().filter_map(|row| row.change).any(|change| !change.lost.is_empty());
    let head = ["result", "new primes", "lost primes"].map(String::from);
    let columns = if has_lost { 3 } else { 1 + usize::from(has_primes) };
    let cells = |row: &Row| {
        let [new, lost] = match row.change {
            Some(change) => [&change.new, &change.lost].map(|primes| listed(primes, width)),
            None => Default::default(),
        };
        [row.summary.clone(), new, lost][..columns].to_vec()
    };
    let rows: Vec<_> = rows.iter().map(|row| (row.pass, cells(row))).collect();
    table_of(&head[..columns], &rows)
}

/// A row for each pass, which begins with what tells it from the others.
pub(crate) fn table_of(head: &[String], rows: &[(&Pass, Vec<String>)]) -> String {
    let has_calls = rows.iter().any(|(pass, _)| pass.call.is_some());
    let line = |label: String, call: &str, cells: &[String]| -> Vec<String> {
        let call = has_calls.then(|| call.to_owned());
        [label].into_iter().chain(call).chain(cells.iter().cloned()).collect()
    };
    let mut lines = vec![line("pass".into(), "called by", head)];
    let mut next = 1;
    for (pass, cells) in rows {
        if pass.number > next {
            lines.push(vec!["…".into()]);
        }
        next = pass.number + 1;
        let label = if pass.variables.is_empty() { pass.number.to_string() } else { pass.label() };
        lines.push(line(label, pass.call.as_deref().unwrap_or_default(), cells));
    }
    let width = |column: usize| {
        let cells = lines.iter().filter_map(|line| line.get(column));
        cells.map(|cell| cell.chars().count()).max().unwrap_or(0)
    };
    let widths: Vec<_> = (0..lines[0].len()).map(width).collect();
    let padded = |line: &Vec<String>| {
        let cells = line.iter().zip(&widths).map(|(cell, width)| format!("{cell:width$}   "));
        cells.collect::<String>().trim_end().to_owned()
    };
    lines.iter().map(padded).collect::<Vec<_>>().join("\n")
}

/// As many as fit, and the number of the rest.
fn listed(primes: &[Vec<String>], width: usize) -> String {
    let mut text = String::new();
    for (index, prime) in primes.iter().enumerate() {
        let prime = clipped(&summary::generated_by(prime), width);
        if index > 0 && text.chars().count() + prime.chars().count() > width {
            return format!("{text} and {}", counted(primes.len() - index, "other"));
        }
        text.extend([if index > 0 { ", " } else { "" }, &prime]);
    }
    if text.is_empty() { "none".into() } else { text }
}
