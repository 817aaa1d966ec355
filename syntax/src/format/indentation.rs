//! How far a line is indented. A block indents by one step. A statement that goes on lines up
//! with its first value or argument, or indents by one step if that has a line of its own.

use super::lines::Lines;
use crate::SyntaxKind::*;
use crate::ast::{AstNode, Stmt};
use crate::{SyntaxNode, SyntaxToken};

const STEP: usize = 2;
/// Lining up further to the right would leave no room for the code.
const LAST_ALIGNED_COLUMN: usize = 40;

/// An open statement, block or bracket.
#[derive(Clone, Copy, Default)]
struct Frame {
    /// For its closing bracket, or for a statement's braces.
    outer: usize,
    /// For what it holds.
    inner: usize,
}

#[derive(Default)]
pub(super) struct Indentation {
    frames: Vec<Frame>,
    /// Whether the next token starts a statement.
    at_statement: bool,
    /// Whether the next token is the one that later lines line up with.
    at_first_value: bool,
    /// Whether the current line holds nothing but a `{`.
    after_leading_brace: bool,
}

impl Indentation {
    pub(super) fn is_top_level(&self) -> bool {
        self.frames.is_empty()
    }

    pub(super) fn enter(&mut self, node: &SyntaxNode) {
        self.at_statement |= is_statement(node);
    }

    pub(super) fn leave(&mut self, node: &SyntaxNode) {
        if is_statement(node) {
            self.frames.pop();
        }
    }

    /// The indentation of a line that starts with `token`.
    pub(super) fn of(&self, token: &SyntaxToken) -> usize {
        let is_of_header = || {
            let parent = token.parent().map(|parent| parent.kind());
            matches!(parent, Some(ProcDef | ExampleBlock | IfStmt | ElseStmt | WhileStmt | ForStmt))
        };
        let frame = self.top();
        match token.kind() {
            LBrace | RBrace | RParen | RBracket => frame.outer,
            String | LooseHelp | LineComment | BlockComment if is_of_header() => frame.outer,
            _ => frame.inner,
        }
    }

    /// Notes that something is written next, with which later lines may line up.
    pub(super) fn align(&mut self, lines: &Lines, may_lead: bool) {
        let after_leading_brace = std::mem::take(&mut self.after_leading_brace);
        if std::mem::take(&mut self.at_first_value)
            && may_lead
            && lines.column() <= LAST_ALIGNED_COLUMN
            && let Some(frame) = self.frames.last_mut()
        {
            frame.inner = lines.column();
        }
        if std::mem::take(&mut self.at_statement) {
            let block = self.top().inner;
            self.open(if after_leading_brace { block } else { block.min(lines.indent()) });
        }
    }

    /// Notes that `token` is written next.
    pub(super) fn place(&mut self, token: &SyntaxToken, lines: &Lines, starts_line: bool) {
        self.align(lines, !starts_line && !token.kind().is_trivia());
        match token.kind() {
            LBrace => {
                self.open(self.top().outer);
                self.after_leading_brace = starts_line;
            }
            LParen | LBracket => {
                self.open(lines.indent().max(self.top().outer));
                self.at_first_value = true;
            }
            RBrace | RParen | RBracket => {
                self.frames.pop();
            }
            Eq => self.at_first_value = token.parent().is_some_and(|parent| is_statement(&parent)),
            _ => {}
        }
    }

    fn open(&mut self, outer: usize) {
        self.frames.push(Frame { outer, inner: outer + STEP });
    }

    fn top(&self) -> Frame {
        self.frames.last().copied().unwrap_or_default()
    }
}

/// The clauses of a `for` are no statements here: its parentheses lay them out.
fn is_statement(node: &SyntaxNode) -> bool {
    Stmt::can_cast(node.kind()) && node.parent().is_some_and(|parent| parent.kind() != ForStmt)
}
