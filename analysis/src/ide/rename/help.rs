//! A procedure's name in the help texts of its file.

use lasker_syntax::ast::{AstNode, CommandStmt, Expr, Stmt};
use lasker_syntax::{SyntaxKind, TextRange, TextSize};

use crate::ide::Document;

/// Where help strings and the library's `info` mean the procedure `name`.
pub(super) fn mentions_in_help(document: Document, name: &str) -> Vec<TextRange> {
    let mut found = Vec::new();
    for statement in document.parse.tree().statements() {
        let texts = match statement {
            Stmt::Proc(procedure) => {
                let unquoted =
                    statement.syntax().children().find(|it| it.kind() == SyntaxKind::HeaderText);
                [procedure.help().map(|it| it.text_range()), unquoted.map(|it| it.text_range())]
            }
            Stmt::Assignment(field) => match field.targets().next() {
                Some(Expr::Name(it)) if it.text() == "info" => {
                    [field.values().next().map(|it| it.range()), None]
                }
                _ => continue,
            },
            _ => continue,
        };
        for range in texts.into_iter().flatten() {
            let text = &document.text[range];
            let places = text.match_indices(name).map(|(at, _)| at);
            let meant =
                places.filter(|&at| means_procedure(&text[..at], name, &text[at + name.len()..]));
            found.extend(meant.map(|at| {
                TextRange::at(range.start() + TextSize::new(at as u32), TextSize::of(name))
            }));
        }
    }
    found
}

/// The name in each `example name;` and `help name;`.
pub(super) fn topics(document: Document, name: &str) -> Vec<TextRange> {
    let commands = document.parse.tree().syntax().descendants().filter_map(CommandStmt::cast);
    let topics = commands.filter_map(|it| it.topic()).filter(|it| it.text().trim_end() == name);
    topics.map(|it| TextRange::at(it.text_range().start(), TextSize::of(name))).collect()
}

/// Tells the procedure `area` from the word in "the area of a square".
fn means_procedure(before: &str, name: &str, after: &str) -> bool {
    let is_in_name = |it: char| it.is_alphanumeric() || "_@".contains(it);
    if before.ends_with(is_in_name) || after.starts_with(is_in_name) || after.starts_with(".lib") {
        return false;
    }
    let is_no_word = !name.chars().skip(1).all(|it| it.is_ascii_lowercase());
    let line = before.rsplit(['\n', '"']).next().unwrap_or_default().trim();
    let is_announced = line.starts_with("SEE ALSO")
        || ["example", "USAGE:", "@ref{", "@code{"].iter().any(|it| line.ends_with(it))
        || line.is_empty() && after.starts_with(';');
    is_no_word || is_announced || after.starts_with('(')
}
