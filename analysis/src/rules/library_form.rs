//! What only a library may have, in a script, and the reverse.

use lasker_syntax::SyntaxKind;
use lasker_syntax::ast::{AstNode, ExampleBlock, ProcDef, Stmt};

use crate::check::Checker;
use crate::{Code, Diagnostic, FileKind};

/// Whether a statement is a `LIB` or a field of a library's header.
pub(crate) fn is_preamble(statement: &Stmt) -> bool {
    statement.syntax().first_token().is_some_and(|first| {
        first.kind() == SyntaxKind::LibKw || matches!(first.text(), "version" | "category" | "info")
    })
}

impl Checker<'_> {
    /// Says whether a statement at the top of a library is one that never runs.
    pub(crate) fn outside_procedures(&mut self, statement: &Stmt) -> bool {
        let Some(first) = statement.syntax().first_token() else { return true };
        if matches!(statement, Stmt::Proc(_) | Stmt::Example(_) | Stmt::Empty(_))
            || first.kind() == SyntaxKind::LibKw
        {
            return false;
        }
        if !is_preamble(statement) {
            let message = "outside its procedures, a library has only `version`, `category`, `info` and `LIB`";
            self.report(
                Diagnostic::new(Code::Syntax, first.text_range(), message)
                    .help("what should run on loading goes into `static proc mod_init()`"),
            );
        }
        true
    }

    pub(crate) fn library_only_header(&mut self, procedure: &ProcDef) {
        if self.kind == FileKind::Library {
            return;
        }
        let tokens = procedure.syntax().tokens().map(|it| (it.kind(), it.text_range()));
        let nodes = procedure.syntax().children().map(|it| (it.kind(), it.text_range()));
        for (kind, range) in tokens.chain(nodes) {
            let message = match kind {
                SyntaxKind::StaticKw => "only a library can have `static` procedures",
                SyntaxKind::HeaderText => {
                    "only a help string may stand between a procedure's header and its body"
                }
                SyntaxKind::LooseHelp => {
                    "this help string does not end just before the procedure's body"
                }
                _ => continue,
            };
            self.report(Diagnostic::new(Code::Syntax, range, message));
        }
    }

    pub(crate) fn library_only_example(&mut self, example: &ExampleBlock) {
        if let Some(keyword) =
            example.syntax().first_token().filter(|_| self.kind == FileKind::Script)
        {
            let message = "only a library can have `example` blocks";
            self.report(
                Diagnostic::new(Code::Syntax, keyword.text_range(), message)
                    .help("save the file as `.lib`, and load it with `LIB`"),
            );
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::rules::marked::{library, script};

    #[test]
    fn a_script_is_no_library() {
        script(
            "
static proc f() { 1; }
//<^^^^^^ syntax: only a library can have `static` procedures
example { f(); }
//<^^^^^^^ syntax: only a library can have `example` blocks
",
        );
    }

    #[test]
    fn a_library_may_be_loose() {
        library(
            r#"
int n;
//<^^^ syntax: outside its procedures
static proc f(int n)
"USAGE: f(n), or "f" alone
{ return(n); }
example;
{ f(1); }
"#,
        );
    }
}
