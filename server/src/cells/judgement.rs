//! Runs one cell, and says what its stored output is worth.

use lasker_interp::{Error, ErrorKind, Freshness, Output, Session};
use lasker_project::notebook::Stored;
use lasker_syntax::ast::AstNode;

use super::outcome::{Cause, Outcome};

/// The outcome, and the error that stopped the cell, placed in `code`.
pub(super) fn judge(
    session: &mut Session,
    code: &str,
    stored: &Stored,
) -> (Outcome, Option<Error>) {
    let split = if matches!(stored, Stored::OfLastLine(_)) { start_of_last_line(code) } else { 0 };
    let head = session.capture(&code[..split]);
    if let Some(error) = head.error.clone() {
        return (stopped(&error, &head, stored), Some(error));
    }
    let tail = session.capture(&code[split..]);
    if let Some(mut error) = tail.error.clone() {
        error.span = split + error.span.start..split + error.span.end;
        return (stopped(&error, &tail, stored), Some(error));
    }
    let outcome = match stored {
        Stored::Error => Outcome::Stale("it shows an error, but the cell runs without one".into()),
        Stored::Text(text) => compared(&tail, text),
        Stored::OfLastLine(text) => compared_with_either(&head, &tail, text),
        _ => Outcome::Passed,
    };
    (outcome, None)
}

/// Where the first of the statements that end on the last line of code begins.
fn start_of_last_line(code: &str) -> usize {
    let parse = lasker_syntax::parse(code);
    let ranges: Vec<_> = parse.tree().statements().map(|it| it.syntax().text_range()).collect();
    let end = ranges.last().map_or(0, |last| last.end().into());
    let line = code[..end].rfind('\n').map_or(0, |newline| newline + 1);
    ranges.iter().find(|range| usize::from(range.end()) > line).map_or(0, |it| it.start().into())
}

pub(super) fn cause(error: &Error) -> Cause {
    match error.kind {
        ErrorKind::Syntax | ErrorKind::Script | ErrorKind::NoTarget => Cause::Script,
        ErrorKind::Assumption => Cause::Assumption,
        ErrorKind::Unsupported => Cause::Unsupported,
    }
}

fn stopped(error: &Error, output: &Output, stored: &Stored) -> Outcome {
    match (cause(error), output.arbitrary()) {
        (Cause::Script | Cause::Assumption, _) if *stored == Stored::MayFail => Outcome::Passed,
        (Cause::Assumption, Some(choice)) => may_rightly_differ(choice),
        (cause, _) => Outcome::Stopped {
            cause,
            message: error.message.clone(),
            bytes: error.span.clone(),
            calls: error.calls.iter().map(ToString::to_string).collect(),
        },
    }
}

fn may_rightly_differ(choice: &str) -> Outcome {
    Outcome::Incomparable(format!("Lasker gets another result, but that depends on {choice}"))
}

fn compared(output: &Output, stored: &str) -> Outcome {
    match (output.compare(stored), output.arbitrary()) {
        (Freshness::Current, _) => Outcome::Passed,
        (Freshness::Stale(_), Some(choice)) => may_rightly_differ(choice),
        (Freshness::Stale(why), None) => Outcome::Stale(why),
        (Freshness::Unknown(why), _) => Outcome::Incomparable(why),
    }
}

/// `stored` is what the cell's last line printed, which is `tail`, or else what all of it printed.
fn compared_with_either(head: &Output, tail: &Output, stored: &str) -> Outcome {
    let [before, last, kept] = [&head.text, &tail.text, stored].map(|text| {
        let counts = |line: &&str| !line.trim().is_empty() && !line.starts_with("// **");
        text.lines().filter(counts).collect::<Vec<_>>()
    });
    match compared(tail, stored) {
        Outcome::Passed => Outcome::Passed,
        outcome if before.is_empty() || kept.len() <= last.len() => outcome,
        _ if kept.len() == before.len() + last.len() => {
            let (start, end) = kept.split_at(before.len());
            match compared(head, &start.join("\n")) {
                Outcome::Passed => compared(tail, &end.join("\n")),
                outcome => outcome,
            }
        }
        _ => Outcome::Incomparable(
            "the stored output has the length of neither the last line's nor the whole cell's"
                .into(),
        ),
    }
}
