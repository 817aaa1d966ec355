//! What there is to say about a name. Hover, completion and signature help all show it.

use lasker_syntax::ast::{self, AstNode};
use lasker_syntax::{Parse, SyntaxKind, SyntaxNode, TextSize, tokenize};

use super::names::Meaning;
use super::{Document, rings};
use crate::builtins::{Builtin, Kind, Overload, Type};
use crate::{Library, Procedure, Symbol, SymbolKind};

/// The description of a name.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Documentation {
    /// Its declaration or its signatures, as code.
    pub code: String,
    /// Sentences. Whatever they quote from a script stands between backticks.
    pub notes: Vec<String>,
    /// The author's help text, to be shown as it is.
    pub help: Option<String>,
}

/// The description of what `name` would mean at `offset`.
pub fn documentation(document: Document, offset: TextSize, name: &str) -> Option<Documentation> {
    Some(describe(document, document.meaning_of_text(name, offset)?))
}

pub(super) fn describe(document: Document, meaning: Meaning) -> Documentation {
    match meaning {
        Meaning::Symbol(symbol) => {
            let mut documentation = of_symbol(document, symbol);
            let file = symbol.file.as_ref().and_then(|it| it.path().file_name());
            documentation
                .notes
                .extend(file.map(|it| format!("From {}.", quoted(&it.to_string_lossy()))));
            documentation
        }
        Meaning::Procedure(library, procedure) => {
            let mut documentation = read_definition(library, procedure, of_procedure)
                .unwrap_or_else(|| Documentation {
                    code: header(&procedure.name, &indexed_parameters(procedure)),
                    ..Default::default()
                });
            documentation.code.extend(procedure.result.map(arrow));
            documentation.notes.push(format!("From {}.", quoted(&library.name)));
            documentation
        }
        Meaning::Package(library) => of_library(library),
        Meaning::Builtin(builtin) => of_builtin(builtin),
        Meaning::Monomial(ring) => {
            let ring = rings::named(document, ring)
                .map_or("the current ring".into(), |ring| quoted(&ring));
            Documentation { notes: vec![format!("A monomial of {ring}.")], ..Default::default() }
        }
    }
}

fn of_symbol(document: Document, symbol: &Symbol) -> Documentation {
    let parse = document.parse_of(&symbol.file);
    if symbol.kind == SymbolKind::Procedure
        && let Some(definition) = own_definition(document, symbol)
    {
        return of_procedure(parse, &definition);
    }
    let home = symbol.ring.and_then(|ring| rings::named(document, ring)).map(|ring| quoted(&ring));
    let mut notes = Vec::from_iter(match symbol.kind {
        SymbolKind::RingVariable => home.map(|ring| format!("A variable of {ring}.")),
        SymbolKind::RingParameter => {
            home.map(|ring| format!("A parameter of the coefficients of {ring}."))
        }
        SymbolKind::Parameter => Some("A parameter of this procedure.".into()),
        _ => home.map(|ring| format!("In {ring}.")),
    });
    if let Some(ring) = symbol.names_ring
        && let Some(notation) = rings::notation(document, ring)
    {
        let ordering = rings::ordering(document, ring)
            .map(|ordering| format!(", ordered by {}", quoted(&ordering)));
        notes.push(format!("{}{}.", quoted(&notation), ordering.unwrap_or_default()));
    }
    let source = &parse.text()[symbol.declaration];
    if source.starts_with("def") && symbol.ty != Type::Def && symbol.kind == SymbolKind::Variable {
        notes.push(format!("Of type `{}`.", symbol.ty));
    }
    let statement =
        document.declaration::<ast::Stmt>(symbol).filter(|_| symbol.kind == SymbolKind::Variable);
    Documentation {
        code: excerpt(source),
        notes,
        help: statement.and_then(|it| comment_above(&parse.locate(it.syntax())?)),
    }
}

/// The `proc` statement of a procedure that a script declares.
pub(super) fn own_definition<'a>(
    document: Document<'a>,
    symbol: &'a Symbol,
) -> Option<ast::ProcDef<'a>> {
    let definition = document.declaration::<ast::ProcDef>(symbol)?;
    (definition.name()?.range() == symbol.name_range).then_some(definition)
}

/// Reads the `proc` statement of a library's procedure, if the library's text is there.
pub(super) fn read_definition<T>(
    library: &Library,
    procedure: &Procedure,
    read: impl FnOnce(&Parse, &ast::ProcDef) -> T,
) -> Option<T> {
    let (_, text) = library.source.as_ref()?;
    let parse = lasker_syntax::parse(&text[procedure.range]);
    let definition = parse.tree().syntax().children().find_map(ast::ProcDef::cast)?;
    Some(read(&parse, &definition))
}

fn of_procedure(parse: &Parse, definition: &ast::ProcDef) -> Documentation {
    let name = definition.name().map(|name| name.text().to_string()).unwrap_or_default();
    let marker = if definition.is_static() { "static " } else { "" };
    let help = definition.help().map(|help| help_text(help.text()));
    Documentation {
        code: format!("{marker}{}", header(&name, &parameters(definition))),
        notes: Vec::new(),
        help: help.or_else(|| comment_above(&parse.locate(definition.syntax())?)),
    }
}

fn header(name: &str, parameters: &[String]) -> String {
    format!("proc {name}({})", parameters.join(", "))
}

pub(super) fn parameters(definition: &ast::ProcDef) -> Vec<String> {
    if definition.parameter_list().is_none() {
        return vec!["list #".into()];
    }
    definition.parameters().map(|parameter| one_line(&parameter.syntax().to_string(), 60)).collect()
}

/// The types alone, for a procedure that is not parsed.
pub(super) fn indexed_parameters(procedure: &Procedure) -> Vec<String> {
    procedure
        .parameter_types
        .iter()
        .cloned()
        .chain(procedure.takes_more.then(|| "list #".into()))
        .collect()
}

pub(super) fn of_library(library: &Library) -> Documentation {
    let count = library.procedures.iter().filter(|procedure| !procedure.is_static).count();
    let place = match &library.source {
        Some((path, _)) => format!("in {}", quoted(&path.to_string_lossy())),
        None => "known from Lasker's index. With Singular installed, their help shows too".into(),
    };
    let info = library.source.as_ref().and_then(|(_, text)| {
        let tokens = tokenize(text).filter(|token| !token.kind.is_trivia());
        let mut preamble = tokens.take_while(|token| token.kind != SyntaxKind::ProcKw);
        preamble.find(|token| &text[token.range] == "info")?;
        preamble
            .nth(1)
            .filter(|token| token.kind == SyntaxKind::String)
            .map(|token| help_text(&text[token.range]))
    });
    Documentation {
        code: format!("package {}", library.package()),
        notes: vec![format!(
            "{count} {}, {place}.",
            if count == 1 { "procedure" } else { "procedures" }
        )],
        help: info,
    }
}

fn of_builtin(builtin: &Builtin) -> Documentation {
    let code = match builtin.kind {
        Kind::Variable(held) | Kind::Predefined(held) => format!("{held} {}", builtin.name),
        Kind::Function | Kind::Procedure | Kind::Extra => {
            let lines = builtin
                .overloads
                .iter()
                .map(|overload| format!("{}{overload}{}", builtin.name, result(overload)));
            lines.collect::<Vec<_>>().join("\n")
        }
        _ => builtin.name.into(),
    };
    let origin =
        (builtin.kind == Kind::Extra).then_some("Lasker has this procedure; Singular does not.");
    Documentation {
        code,
        notes: [builtin.help].into_iter().chain(origin).map(Into::into).collect(),
        help: None,
    }
}

/// What follows an overload's parameters, such as ` -> ideal`.
pub(super) fn result(overload: &Overload) -> String {
    arrow(overload.result)
}

fn arrow(result: Type) -> String {
    match result {
        Type::None | Type::Def => String::new(),
        result => format!(" -> {result}"),
    }
}

/// A help string without its quotes and the commonest of the manual's Texinfo marks.
fn help_text(token: &str) -> String {
    const LONGEST: usize = 8000;
    let inside = token.strip_prefix('"').unwrap_or(token);
    let text = inside
        .strip_suffix('"')
        .unwrap_or(inside)
        .replace("\\\"", "\"")
        .replace("\\\\", "\\")
        .replace("@*", "  ");
    let is_mark = |line: &&str| {
        ["@format", "@end ", "@example", "@table", "@texinfo"]
            .iter()
            .any(|it| line.trim_start().starts_with(it))
    };
    let lines: Vec<_> = text.lines().filter(|line| !is_mark(line)).map(str::trim_end).collect();
    clipped(lines.join("\n").trim(), LONGEST)
}

/// The comment lines directly above a statement, without their slashes.
fn comment_above(statement: &SyntaxNode) -> Option<String> {
    let before =
        std::iter::successors(statement.prev_sibling_or_token(), |it| it.prev_sibling_or_token());
    let mut lines = Vec::new();
    for token in before.map_while(|element| element.into_token()) {
        let starts_line = || token.prev_token().is_none_or(|space| space.text().contains('\n'));
        match token.kind() {
            SyntaxKind::Whitespace if token.text().matches('\n').count() == 1 => {}
            SyntaxKind::LineComment if starts_line() => {
                lines.push(token.text().trim_matches('/').trim().to_owned())
            }
            _ => break,
        }
    }
    lines.retain(|line| line.contains(char::is_alphanumeric));
    lines.reverse();
    (!lines.is_empty()).then(|| clipped(&lines.join("\n"), 2000))
}

/// The start of a statement that may be of any length.
pub(super) fn excerpt(source: &str) -> String {
    const LINES: usize = 12;
    let end = source.match_indices('\n').nth(LINES - 1).map_or(source.len(), |(at, _)| at);
    let rest = if end < source.len() { "\n…" } else { "" };
    clipped(&source[..end], 600) + rest
}

/// Source text with single spaces, cut after `limit` characters.
pub(super) fn one_line(source: &str, limit: usize) -> String {
    clipped(&source.split_whitespace().take(limit).collect::<Vec<_>>().join(" "), limit)
}

fn clipped(text: &str, limit: usize) -> String {
    text.char_indices().nth(limit).map_or(text.into(), |(end, _)| format!("{}…", &text[..end]))
}

/// Script text for a note. A backtick of its own would end the quotation.
pub(super) fn quoted(text: &str) -> String {
    format!("`{}`", text.replace('`', "'"))
}
