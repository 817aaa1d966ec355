//! An answer for a person at a terminal. Generators stay in Singular's syntax, ready to paste.

use std::fmt::Write;

use anstyle::{AnsiColor, Style};

use super::{Answer, Content, Subject, each, notation, reading, source, summary};

const WIDTH: usize = 100;
const BOLD: Style = Style::new().bold();
const FAINT: Style = Style::new().dimmed();

/// Generators from column `indent` on: on one line if they fit, and otherwise one a line.
pub(super) fn listed(generators: &[String], indent: usize) -> String {
    let generators = each(generators, notation::spaced);
    let length: usize = generators.iter().map(|generator| generator.len() + 2).sum();
    generators.join(&if indent + length <= WIDTH {
        ", ".into()
    } else {
        format!(",\n{:indent$}", "")
    })
}

/// The same in full lines, which keeps a large answer short.
fn filled(generators: &[String], indent: usize) -> String {
    source::filled(generators, indent, &" ".repeat(indent))
}

/// The text has no times in it, so it is the same on every run.
pub(crate) fn render(subject: &Subject, answer: &Answer) -> String {
    let title =
        format!("{} {BOLD}{}{BOLD:#} over {}", subject.kind(), subject.name, subject.short_ring());
    let mut text = match &answer.content {
        Content::Hull(generators) => {
            format!("Equidimensional hull of the {title}\n\n  {}\n", listed(generators, 2))
        }
        Content::Localization { at, generators } => {
            format!(
                "Localization at {} of the {title}\n\n  {}\n",
                summary::place(at),
                listed(generators, 2)
            )
        }
        Content::Primes { primes, are_all } => {
            let kind = if *are_all { "Associated" } else { "Minimal" };
            let mut text = format!("{kind} primes of the {title}\n{}\n", reading::census(primes));
            let margin = primes.len().to_string().len() + 2;
            for (number, prime) in (1..).zip(primes) {
                let (number, embedded) =
                    (format!("{number}."), if prime.embedded { " · embedded" } else { "" });
                let facts =
                    format!("dim {}{embedded}{}", prime.dim, reading::conjugates(prime.conjugates));
                let _ = writeln!(text, "\n{BOLD}{number:margin$}{BOLD:#}{facts}");
                let _ = writeln!(text, "{:margin$}{}", "", listed(&prime.prime, margin));
            }
            text
        }
        Content::Decomposition(components) => {
            let overview = summary::overview(subject, components);
            let mut text = format!("Primary decomposition of the {title}\n{overview}\n");
            let table = reading::table(components);
            if !table.is_empty() {
                let _ = writeln!(text, "\n  {}", table.join("\n  "));
            }
            let listed = if reading::is_large(components) { filled } else { listed };
            let margin = components.len().to_string().len() + 2;
            for (number, component) in (1..).zip(components) {
                let color = if component.embedded { AnsiColor::Yellow } else { AnsiColor::Cyan }
                    .on_default();
                let _ = writeln!(
                    text,
                    "\n{BOLD}{:margin$}{BOLD:#}{color}{}{color:#}",
                    format!("{number}."),
                    component.invariants()
                );
                let mut row = |label: &str, value: String| {
                    let _ = writeln!(text, "{:margin$}{FAINT}{label:9}{FAINT:#}{value}", "");
                };
                row("prime", listed(&component.prime, margin + 9));
                let free_module = if subject.is_module { ", times the free module" } else { "" };
                let primary = match component.shown_power() {
                    _ if component.is_prime() => "the prime itself".into(),
                    Some(power) => format!("the prime to the power {power}{free_module}"),
                    None => listed(&component.primary, margin + 9),
                };
                row("primary", primary);
                if !component.contains.is_empty() {
                    let numbers: Vec<_> =
                        component.contains.iter().map(|index| (index + 1).to_string()).collect();
                    row("lies on", numbers.join(", "));
                }
            }
            text
        }
    };
    let remarks = reading::remarks(subject, &answer.content);
    if !remarks.is_empty() {
        let _ = writeln!(text, "\n{FAINT}{}{FAINT:#}", remarks.join("\n"));
    }
    if let Some(note) = answer.certificate.note() {
        let color =
            if answer.is_certified() { AnsiColor::Green } else { AnsiColor::Yellow }.on_default();
        let _ = writeln!(text, "\n{color}{note}{color:#}");
    }
    for note in subject.notes() {
        let _ = writeln!(text, "\n{note}");
    }
    text
}
