//! What only a library may have, in a script, and the reverse.

use lasker_syntax::SyntaxKind;
use lasker_syntax::ast::{AstNode, ExampleBlock, ProcDef, Stmt};

use crate::knowledge::Context;
use crate::{Code, Diagnostic, FileKind};

/// Whether a statement is a `LIB` or a field of a library's header.
pub(crate) fn is_preamble(statement: &Stmt) -> bool {
    statement.syntax().first_token().is_some_and(|first| {
        first.kind() == SyntaxKind::LibKw || matches!(first.text(), "version" | "category" | "info")
    })
}

/// A statement at the top of a library that is neither a procedure, an example nor a `LIB`.
pub(crate) fn outside_procedures(statement: &Stmt) -> Option<Diagnostic> {
    let first = statement.syntax().first_token().filter(|_| !is_preamble(statement))?;
    let message =
        "outside its procedures, a library has only `version`, `category`, `info` and `LIB`";
    let diagnostic = Diagnostic::new(Code::Syntax, first.text_range(), message);
    Some(diagnostic.help("what should run on loading goes into `static proc mod_init()`"))
}

pub(crate) fn library_only_header(cx: &Context, procedure: &ProcDef) -> Vec<Diagnostic> {
    if cx.kind() == FileKind::Library {
        return Vec::new();
    }
    let tokens = procedure.syntax().tokens().map(|it| (it.kind(), it.text_range()));
    let nodes = procedure.syntax().children().map(|it| (it.kind(), it.text_range()));
    let found = tokens.chain(nodes).filter_map(|(kind, range)| {
        let message = match kind {
            SyntaxKind::StaticKw => "only a library can have `static` procedures",
            SyntaxKind::HeaderText => {
                "only a help string may stand between a procedure's header and its body"
            }
            SyntaxKind::LooseHelp => {
                "this help string does not end just before the procedure's body"
            }
            _ => return None,
        };
        Some(Diagnostic::new(Code::Syntax, range, message))
    });
    found.collect()
}

pub(crate) fn library_only_example(cx: &Context, example: &ExampleBlock) -> Option<Diagnostic> {
    if let Some(keyword) = example.syntax().first_token().filter(|_| cx.kind() == FileKind::Script)
    {
        let message = "only a library can have `example` blocks";
        return Some(
            Diagnostic::new(Code::Syntax, keyword.text_range(), message)
                .help("save the file as `.lib`, and load it with `LIB`"),
        );
    }
    None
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
