//! Findings in each output format.

use std::fmt::Write;
use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use lasker_analysis::Severity;
use lasker_project::script::Span;
use lasker_project::{Source, files};
use serde::Serialize;

use super::console::inert;
use crate::findings::Finding;

/// Source longer than this is not quoted.
const MAX_QUOTE: usize = 20_000;

#[derive(Clone, Copy, Default, PartialEq, Eq, clap::ValueEnum)]
pub(super) enum Format {
    /// Each finding with its source and its help
    #[default]
    Full,
    /// One line a finding
    Concise,
    /// An array of objects
    Json,
    /// Annotations for GitHub Actions
    Github,
}

/// A finding with lines and columns from 1, which in a notebook count within the cell.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Placed<'a> {
    file: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    cell: Option<usize>,
    line: usize,
    column: usize,
    end_line: usize,
    end_column: usize,
    severity: &'static str,
    code: &'a str,
    message: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    help: Option<&'a str>,
    fixable: bool,
}

impl<'a> Placed<'a> {
    fn new(source: &Source, finding: &'a Finding) -> Self {
        let span = source.script.span(finding.range);
        let part = span.as_ref().map(|span| &source.script.parts()[span.part]);
        let at = |byte: fn(&Span) -> usize| {
            part.zip(span.as_ref()).map_or((1, 1), |(part, span)| part.line_and_column(byte(span)))
        };
        let ((line, column), (end_line, end_column)) =
            (at(|span| span.bytes.start), at(|span| span.bytes.end));
        Self {
            file: files::display(&source.path),
            cell: part.and_then(|part| part.cell),
            line,
            column,
            end_line,
            end_column,
            severity: finding.severity.name(),
            code: finding.code,
            message: &finding.message,
            help: finding.help.as_deref(),
            fixable: source.is_plain && finding.certain_fix().is_some(),
        }
    }
}

fn origin(source: &Source, cell: Option<usize>) -> String {
    inert(&files::display(&source.path))
        + &cell.map(|cell| format!(":cell {cell}")).unwrap_or_default()
}

impl Format {
    /// One finding, without a line end. `join` puts them together.
    pub(super) fn render(self, source: &Source, finding: &Finding) -> String {
        let placed = Placed::new(source, finding);
        let Placed { line, column, severity, code, message, .. } = placed;
        match self {
            Self::Full => full(source, finding, &placed),
            Self::Concise => format!(
                "{}:{line}:{column}: {severity}[{code}]: {}",
                origin(source, placed.cell),
                inert(message)
            ),
            Self::Json => serde_json::to_string(&placed).unwrap_or_default(),
            Self::Github => github(&placed),
        }
    }

    pub(super) fn join(self, rendered: &[String]) -> String {
        match self {
            Self::Json if rendered.is_empty() => "[]\n".into(),
            Self::Json => format!("[\n  {}\n]\n", rendered.join(",\n  ")),
            Self::Full => rendered.iter().flat_map(|finding| [finding, "\n\n"]).collect(),
            Self::Concise | Self::Github => {
                rendered.iter().flat_map(|finding| [finding, "\n"]).collect()
            }
        }
    }
}

fn github(placed: &Placed) -> String {
    let data =
        |text: &str| inert(&text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A"));
    let property = |text: &str| data(text).replace(':', "%3A").replace(',', "%2C");
    let Placed { line, column, end_line, end_column, .. } = placed;
    let command = if placed.severity == "hint" { "notice" } else { placed.severity };
    let mut text =
        format!("::{command} title={},file={}", property(placed.code), property(&placed.file));
    // A line of a cell is not a line of the file. GitHub shows ten annotations a step and the rest
    // only in its log, where the message must name the place.
    let file = data(&placed.file);
    let _ = match placed.cell {
        Some(cell) => write!(text, "::{file}, cell {cell}, line {line}: "),
        None if line == end_line => {
            write!(
                text,
                ",line={line},col={column},endColumn={end_column}::{file}:{line}:{column}: "
            )
        }
        None => write!(text, ",line={line},endLine={end_line}::{file}:{line}:{column}: "),
    };
    text + &data(placed.message)
        + &placed.help.map(|help| data(&format!("\nhelp: {help}"))).unwrap_or_default()
}

/// The whole lines around `bytes` of a part, the number of the first, and the byte where it starts.
fn quote(source: &Source, part: usize, bytes: Range<usize>) -> Option<(String, usize, usize)> {
    let text = &source.script.parts()[part].text;
    let first = text.byte_to_line(bytes.start);
    let lines = text.line_to_byte(first)..text.line_to_byte(text.byte_to_line(bytes.end) + 1);
    let quoted =
        (lines.len() <= MAX_QUOTE).then(|| String::from(text.byte_slice(lines.clone())))?;
    Some((
        if quoted.contains('\n') { quoted } else { quoted.replace('\r', "\n") },
        first + 1,
        lines.start,
    ))
}

fn full(source: &Source, finding: &Finding, placed: &Placed) -> String {
    let level = match finding.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
        Severity::Hint => Level::NOTE.with_name("hint"),
    };
    let mut group =
        Group::with_title(level.primary_title(inert(&finding.message)).id(finding.code));
    let related =
        finding.related.iter().map(|related| (related.range, Some(inert(&related.message))));
    let marks = [(finding.range, None)].into_iter().chain(related);
    let marks: Vec<_> =
        marks.filter_map(|(range, label)| Some((source.script.span(range)?, label))).collect();
    // Marks that are near each other share one quotation.
    let is_near = |(a, _): &(Span, _), (b, _): &(Span, _)| {
        a.part == b.part && a.bytes.start.abs_diff(b.bytes.start) < MAX_QUOTE / 4
    };
    for (index, marks) in marks.chunk_by(is_near).enumerate() {
        let part = marks[0].0.part;
        let around = marks
            .iter()
            .map(|(span, _)| span.bytes.clone())
            .reduce(|a, b| a.start.min(b.start)..a.end.max(b.end));
        let path = origin(source, source.script.parts()[part].cell);
        match around.and_then(|bytes| quote(source, part, bytes)) {
            Some((text, line, start)) => {
                let annotations = marks.iter().map(|(span, label)| {
                    let kind = if label.is_some() {
                        AnnotationKind::Context
                    } else {
                        AnnotationKind::Primary
                    };
                    kind.span(span.bytes.start - start..span.bytes.end - start).label(label.clone())
                });
                group = group.element(
                    Snippet::source(text).line_start(line).path(path).annotations(annotations),
                );
            }
            None if index == 0 => {
                group =
                    group.element(Origin::path(path).line(placed.line).char_column(placed.column))
            }
            None => {}
        }
    }
    let help =
        finding.help.iter().map(|help| Group::with_title(Level::HELP.primary_title(inert(help))));
    let notes = finding.notes.iter().map(|note| Level::NOTE.message(inert(note)));
    Renderer::styled().render(&[group.elements(notes)].into_iter().chain(help).collect::<Vec<_>>())
}
