//! The parser's errors, with the way out and a fix.

use lasker_syntax::ast::{AstNode, Declaration, Expr, Stmt};
use lasker_syntax::{
    Parse, SyntaxError, SyntaxErrorKind as Fault, SyntaxKind, SyntaxNode, TextRange,
};

use crate::check::Checker;
use crate::{Code, Diagnostic, Edit, FileKind, Severity};

impl Checker<'_> {
    pub(super) fn syntax_errors(&mut self) {
        let (parse, root) = (self.parse, self.parse.syntax());
        let mut explained_to = None;
        for error in parse.errors() {
            let at = error.range.start();
            let diagnostic = if error.kind == Fault::StrayText {
                if explained_to.is_some_and(|end| at < end) {
                    continue;
                }
                let diagnostic = self.stray_text(error.range);
                explained_to = Some(diagnostic.range.end());
                diagnostic
            } else if error.kind == Fault::MissingSemicolon {
                let Some(diagnostic) = self.missing_semicolon(&root, error) else { continue };
                diagnostic
            } else {
                self.syntax_error(&root, error)
            };
            // The reader of libraries passes over some text between procedures.
            let is_between = self.kind == FileKind::Library
                && self.survey.body_at(at).is_none()
                && matches!(error.kind, Fault::Expected(_));
            let diagnostic =
                if is_between { diagnostic.at_most(Severity::Warning) } else { diagnostic };
            let is_found_anyway = matches!(error.kind, Fault::UnclosedBlock | Fault::TooDeep);
            if is_found_anyway || !self.is_unreachable(error.range) {
                self.report(diagnostic);
            }
        }
    }

    fn missing_semicolon(&self, root: &SyntaxNode, error: &SyntaxError) -> Option<Diagnostic> {
        let at = error.range.start();
        let diagnostic = Diagnostic::new(Code::MissingSemicolon, error.range, error.to_string());
        let diagnostic = diagnostic.fix("Add the `;`", [Edit::insert(at, ";")]);
        let last = root.covering_element(TextRange::new(at.checked_sub(1.into())?, at));
        let Some(statement) = last.ancestors().find(|it| Stmt::can_cast(it.kind())) else {
            return Some(diagnostic);
        };
        let statement = &statement;
        // The reader of libraries needs no `;` after `LIB "…"` and `info = "…"`.
        if self.kind == FileKind::Library && statement.parent().as_ref() == Some(root) {
            return None;
        }
        if statement.parent().as_ref() == Some(root) && statement.next_sibling().is_none() {
            return Some(
                diagnostic
                    .at_most(Severity::Warning)
                    .help("Singular forgives this only at the very end of a file"),
            );
        }
        // `ERROR` stops anyway, and `execute` ends its text itself.
        let is_harmless =
            statement.first_token().is_some_and(|it| matches!(it.text(), "ERROR" | "execute"))
                || ends_procedure(statement);
        let severity = if is_harmless { Severity::Hint } else { self.before_braces(statement) };
        Some(diagnostic.at_most(severity))
    }

    /// How bad it is that a statement lacks its `;`, given what follows its block. Singular reads on
    /// after a branch's brace, but unless a `)` came last it may drop the rest of that line.
    fn before_braces(&self, statement: &SyntaxNode) -> Severity {
        let Some(semicolon) = later_semicolon(statement) else { return Severity::Error };
        let between = TextRange::new(statement.text_range().end(), semicolon.text_range().start());
        let is_dropped = self.text(between).trim_matches([' ', '\t']) == "}";
        let runs_into_next =
            semicolon.next_sibling().is_some_and(|next| next.kind() != SyntaxKind::EmptyStmt);
        match statement.last_token() {
            Some(last) if last.kind() == SyntaxKind::RParen => Severity::Hint,
            _ if is_dropped && runs_into_next => Severity::Error,
            _ => Severity::Warning,
        }
    }

    fn syntax_error(&self, root: &SyntaxNode, error: &SyntaxError) -> Diagnostic {
        let range = error.range;
        let plain = |code| Diagnostic::new(code, range, error.to_string());
        match error.kind {
            Fault::MissingCloser(closer) => plain(Code::Syntax)
                .suggest(format!("Add the `{closer}`"), [Edit::insert(range.start(), closer)]),
            Fault::UnmatchedCloser(closer) => plain(Code::Syntax)
                .suggest(format!("Remove the `{closer}`"), [Edit::replace(range, "")]),
            Fault::MissingOperator => plain(Code::Syntax)
                .help("write `*` for a product, `,` in a list, or `;` between statements")
                .suggest("Add `*`", [Edit::replace(range, "*")]),
            Fault::MissingBraces => {
                plain(Code::MissingBraces).fix("Add braces", Edit::wrap(range, "{ ", " }"))
            }
            Fault::ElseIf => plain(Code::MissingBraces)
                .help("write `else { if (…) { … } }`")
                .fix("Add braces", Edit::wrap(with_later_branches(root, range), "{ ", " }")),
            Fault::CompoundAssignment => plain(Code::Syntax).help("write `a = a + b`, or `a++`"),
            Fault::AssignmentInCondition => plain(Code::Syntax)
                .help("compare with `==`")
                .suggest("Compare with `==`", [Edit::replace(range, "==")]),
            Fault::TooDeep => plain(Code::Limit).help("give the inner parts names of their own"),
            _ if is_second_value(self.parse, range) => plain(Code::Syntax)
                .help("list all names first, as in `int a, b = 1, 2;`, or declare each by itself"),
            _ => match self.text(range) {
                "+" => plain(Code::Syntax).help("Singular has no sign `+`: leave it out"),
                word if word.len() > 1
                    && crate::builtins::lookup(word).is_some_and(|it| it.is_reserved()) =>
                {
                    plain(Code::Syntax).help(format!("`{word}` is a reserved word"))
                }
                _ => plain(Code::Syntax),
            },
        }
    }
}

/// The `;` from which only the braces of branches part a statement, as in `if (…) { f() };`.
fn later_semicolon(statement: &SyntaxNode) -> Option<SyntaxNode> {
    let branch_around = |inner: &SyntaxNode| {
        let branch = inner.parent()?.parent().filter(|_| inner.next_sibling().is_none())?;
        matches!(branch.kind(), SyntaxKind::IfStmt | SyntaxKind::ElseStmt).then_some(branch)
    };
    std::iter::successors(branch_around(statement), branch_around)
        .find_map(|branch| branch.next_sibling())
        .filter(|next| next.kind() == SyntaxKind::EmptyStmt)
}

/// Whether only closing braces follow up to the end of a procedure, where Singular adds a `;`.
fn ends_procedure(statement: &SyntaxNode) -> bool {
    let mut enclosing = statement.ancestors().take_while(|node| node.kind() != SyntaxKind::ProcDef);
    enclosing.all(|node| {
        node.next_sibling().is_none()
            && matches!(node.kind(), SyntaxKind::Block | SyntaxKind::IfStmt | SyntaxKind::ElseStmt)
            || node == *statement && node.next_sibling().is_none()
    })
}

/// The `if` at `range` together with the `else` branches that were meant for it.
fn with_later_branches(root: &SyntaxNode, range: TextRange) -> TextRange {
    let branch =
        root.covering_element(range).ancestors().find(|it| it.kind() == SyntaxKind::ElseStmt);
    let later =
        std::iter::successors(branch, SyntaxNode::next_sibling).take(lasker_syntax::MAX_NESTING);
    later
        .take_while(|it| it.kind() == SyntaxKind::ElseStmt)
        .fold(range, |all, it| TextRange::new(all.start(), it.text_range().end()))
}

/// Whether `range` is the second `=` of `int a = 1, b = 2`.
fn is_second_value(parse: &Parse, range: TextRange) -> bool {
    let Some(token) = parse
        .syntax()
        .covering_element(range)
        .into_token()
        .filter(|it| it.kind() == SyntaxKind::Eq)
    else {
        return false;
    };
    let declaration = parse.around::<Declaration>(&token);
    declaration.is_some_and(|it| matches!(it.values().skip(1).last(), Some(Expr::Name(_))))
}

#[cfg(test)]
mod tests {
    use crate::rules::marked::{fixed, library, script};

    #[test]
    fn one_slip_gives_one_message() {
        script(
            "
ring r = 0, (x, y), dp;
poly f = x + y
//            ^ missing-semicolon: missing `;`
poly g = (x + y)*(x - y;
//                     ^ syntax: missing `)`
module M = [x, y]], [x, 0];
//               ^ syntax: this `]` closes nothing
poly h = x y;
//        ^ syntax: missing operator
int a = 1, b = 2;
//           ^ syntax: expected `;`
f + g + h + a + b;
",
        );
    }

    #[test]
    fn braces_are_added() {
        fixed("int n; if (n) n = 2;", "int n; if (n) { n = 2; }");
    }

    #[test]
    fn else_if_takes_its_branches_along() {
        fixed(
            "int n; if (n) {1;} else if (n) {2;} else if (n) {3;} else {4;}",
            "int n; if (n) {1;} else { if (n) {2;} else { if (n) {3;} else {4;} } }",
        );
    }

    #[test]
    fn what_singular_never_reads_is_not_judged() {
        script(
            "
proc f() { 1 }
if (0) { nothing; }
quit;
these are notes, not code
",
        );
    }

    #[test]
    fn some_missing_semicolons_are_forgiven() {
        script(
            r#"
int n;
if (n) { n = size("a") };
//                    ^ missing-semicolon (hint)
if (n) { n = 1 };
//            ^ missing-semicolon: missing
if (n) { if (n) { n = 1 } };
//                     ^ missing-semicolon (warning)
if (n) { n = 1
//            ^ missing-semicolon (warning)
};
if (n) { if (n) { n = 1 }; }
//                     ^ missing-semicolon (warning)
n + 1
//   ^ missing-semicolon (warning)
"#,
        );
    }

    #[test]
    fn a_library_needs_no_semicolon_at_its_top() {
        library(
            r#"
info = "text"
LIB "ring.lib"
proc f(int n) { if (n) { ERROR("no") } return(n); }
//                                  ^ missing-semicolon (hint)
"#,
        );
    }
}
