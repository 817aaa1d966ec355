//! Divides a text into the statements that run one by one, each with its syntax errors.
//!
//! Singular keeps what stands between braces as text, and parses a statement of it only when its
//! turn comes. So an error there stops a script only if it is reached.

use std::ops::Range;

use lasker_syntax::ast::{self, AstNode, Stmt};
use lasker_syntax::{Parse, SyntaxError, SyntaxErrorKind};

/// A statement at the top level of a script or of a block; an `if` includes its `else`.
pub(crate) struct TopLevel<'a> {
    pub range: Range<usize>,
    /// `None` for stray text.
    pub node: Option<Stmt<'a>>,
    /// The first error that stops the statement from starting.
    pub error: Option<SyntaxError>,
    /// The errors in its blocks, and in the header of a procedure.
    pub(super) deferred: Vec<SyntaxError>,
}

pub(crate) fn top_level(parse: &Parse) -> Vec<TopLevel<'_>> {
    let nodes: Vec<Stmt> = parse.tree().statements().collect();
    let end = nodes.last().map(|last| last.range().end());
    let is_excused = |error: &SyntaxError| {
        // Singular may take the `;` after a block for the one that its last statement lacks.
        let after_block = parse.text()[error.range.end().into()..].trim_start().strip_prefix('}');
        error.kind == SyntaxErrorKind::MissingSemicolon
            && (Some(error.range.start()) == end
                || after_block.is_some_and(|text| text.trim_start().starts_with(';')))
    };
    with_errors(nodes, parse.errors().iter().filter(|error| !is_excused(error)))
}

/// Gives each error to the statement that it lies in, or else makes stray text of it.
pub(super) fn with_errors<'a, 'e>(
    nodes: impl IntoIterator<Item = Stmt<'a>>,
    errors: impl IntoIterator<Item = &'e SyntaxError>,
) -> Vec<TopLevel<'a>> {
    let mut statements: Vec<TopLevel> = Vec::new();
    for node in nodes {
        let range: Range<usize> = node.range().into();
        match (&node, statements.last_mut()) {
            (Stmt::Else(branch), Some(last)) if branch.if_statement().is_some() => {
                last.range.end = range.end
            }
            _ => statements.push(TopLevel {
                range,
                node: Some(node),
                error: None,
                deferred: Vec::new(),
            }),
        }
    }
    let mut stray = Vec::new();
    for error in errors {
        let range: Range<usize> = error.range.into();
        // What is missing belongs to the statement that it should have ended.
        let index = statements
            .partition_point(|s| s.range.end + usize::from(range.is_empty()) <= range.start);
        match statements.get_mut(index).filter(|statement| statement.range.start <= range.start) {
            Some(statement) if statement.defers(error) => statement.deferred.push(error.clone()),
            Some(statement) => _ = statement.error.get_or_insert_with(|| error.clone()),
            None => stray.push(TopLevel {
                range,
                node: None,
                error: Some(error.clone()),
                deferred: Vec::new(),
            }),
        }
    }
    statements.append(&mut stray);
    statements.sort_by_key(|statement| statement.range.start);
    statements
}

impl TopLevel<'_> {
    fn defers(&self, error: &SyntaxError) -> bool {
        // After these, it is only a guess where a block ends.
        if matches!(
            error.kind,
            SyntaxErrorKind::UnclosedBlock | SyntaxErrorKind::UnterminatedString
        ) {
            return false;
        }
        let is_inside = |block: Option<ast::Block>| block.is_some_and(|it| encloses(&it, error));
        match &self.node {
            None => false,
            Some(Stmt::If(branch)) => {
                is_inside(branch.body()) || is_inside(branch.else_branch().and_then(|it| it.body()))
            }
            Some(Stmt::While(repeat)) => is_inside(repeat.body()),
            Some(Stmt::For(repeat)) => is_inside(repeat.body()),
            Some(Stmt::Proc(definition)) => {
                definition.name().is_some_and(|name| name.range().end() <= error.range.start())
                    && definition.body().is_some_and(|body| {
                        has_braces(&body) && error.range.start() < body.range().end()
                    })
            }
            // An example, or a statement with a lambda.
            Some(other) => {
                other.syntax().descendants().any(|node| is_inside(ast::Block::cast(node)))
            }
        }
    }
}

fn has_braces(block: &ast::Block) -> bool {
    block.syntax().tokens().any(|token| token.kind() == lasker_syntax::SyntaxKind::RBrace)
}

/// Whether an error lies between the braces of a block.
pub(super) fn encloses(block: &ast::Block, error: &SyntaxError) -> bool {
    let (range, start) = (block.range(), error.range.start());
    range.start() < start && start < range.end() && has_braces(block)
}
