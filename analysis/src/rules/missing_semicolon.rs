//! A statement that runs into the next. At a line's end, a `,` or a `+` may be missing instead.

use lasker_syntax::SyntaxKind::Stray;
use lasker_syntax::ast::{AstNode, Command, Declaration, Expr, Name, Stmt};
use lasker_syntax::{Parse, SyntaxError, SyntaxKind, SyntaxNode, TextRange, is_type_name};

use super::FileContext;
use super::tokens::{last_token_before, tokens_after};
use crate::builtins::{self, Type};
use crate::{Code, Diagnostic, Edit, FileKind, Fix, Severity, library_index};

/// # `missing-semicolon`
///
/// Reported where the `;` belongs. It is a warning at the very end of a file, and before a `};` that
/// Singular may take in its place. It is a hint in the few other places where Singular forgives it,
/// such as after `ERROR(…)`. Fix: adds it. Where the next line could continue the statement, as with
/// one more generator or term, the choice between `;`, `,`, `+` and `*` is left to you.
///
/// ```singular
/// int a = 1
/// int b = 2;
/// ```
pub(super) fn missing_semicolon(file: &FileContext, error: &SyntaxError) -> Option<Diagnostic> {
    let last = last_token_before(file.parse, error.range.start())?;
    let statement = &last.parent_ancestors().find(|it| Stmt::can_cast(it.kind()))?;
    let is_top_level = statement.parent().is_some_and(|it| it.kind() == SyntaxKind::SourceFile);
    // The reader of libraries needs no `;` after `LIB "…"` and `info = "…"`.
    if file.kind == FileKind::Library && is_top_level {
        return None;
    }
    let diagnostic = Diagnostic::new(Code::MissingSemicolon, error.range, error.to_string());
    let diagnostic = with_fixes(diagnostic, file.parse, statement);
    if is_top_level && statement.next_sibling().is_none() {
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
    let severity = if is_harmless { Severity::Hint } else { before_braces(file.parse, statement) };
    Some(diagnostic.at_most(severity))
}

fn with_fixes(diagnostic: Diagnostic, parse: &Parse, statement: &SyntaxNode) -> Diagnostic {
    let at = diagnostic.range.start();
    let end = || [Edit::insert(at, ";")];
    let ending = Fix::doubtful("End the statement with `;`", end());
    if let Some(slashes) = floor_division(parse, statement) {
        return diagnostic
            .help("`//` starts a comment; to divide and round down, write `div`")
            .with_fix(ending)
            .with_fix(Fix::doubtful("Divide with `div`", [Edit::replace(slashes, "div")]));
    }
    let next = tokens_after(parse, at).find(|it| !it.kind().is_trivia() || it.kind() == Stray);
    let Some(next) = next.filter(|it| it.kind() != SyntaxKind::RBrace) else {
        return diagnostic.with_fix(Fix::certain("Add the `;`", end()));
    };
    if next.kind() == Stray {
        return diagnostic.with_fix(ending);
    }
    let starting = next.parent_ancestors().take_while(|it| it.text_range().start() >= at);
    let next = starting.filter_map(|it| parse.view::<Stmt>(&it)).last();
    let Some((first, next)) = parse.view::<Stmt>(statement).zip(next) else {
        return diagnostic.with_fix(ending);
    };
    let signs = joining_signs(first, next);
    if signs.is_empty() {
        return diagnostic.with_fix(Fix::certain("Add the `;`", end()));
    }
    let listed: Vec<_> = signs.iter().map(|sign| format!("`{sign}`")).collect();
    let help = format!("if the next line goes on with this one, write {}", listed.join(" or "));
    signs.iter().fold(diagnostic.help(help).with_fix(ending), |diagnostic, &sign| {
        let (title, text) = match sign {
            "," => ("Continue the list with `,`", ","),
            "+" => ("Add the next line with `+`", " +"),
            "*" => ("Multiply by the next line with `*`", "*"),
            _ => ("Assign the next line with `=`", " ="),
        };
        diagnostic.with_fix(Fix::doubtful(title, [Edit::insert(at, text)]))
    })
}

/// The `//` of `a // b;`, which divides in Python and Macaulay2.
fn floor_division(parse: &Parse, statement: &SyntaxNode) -> Option<TextRange> {
    let mut after = tokens_after(parse, statement.text_range().end());
    let comment = after.find(|it| !it.text().trim_matches([' ', '\t']).is_empty())?;
    (comment.kind() == SyntaxKind::LineComment && comment.text().trim_end().ends_with(';'))
        .then(|| TextRange::at(comment.text_range().start(), 2.into()))
}

/// The signs that would make one statement of two, as far as an author may have meant that.
fn joining_signs(first: Stmt, next: Stmt) -> &'static [&'static str] {
    let is_assignment = match next {
        Stmt::Expr(next) if next.expressions().next().is_some_and(has_no_value) => return &[],
        Stmt::Expr(_) => false,
        Stmt::Assignment(_) => true,
        // Any two names in a row are read as a declaration.
        Stmt::Declaration(next) if next.type_name().is_some_and(|it| !is_type_name(it.text())) => {
            false
        }
        _ => return &[],
    };
    match first {
        Stmt::Declaration(first) if uses_declared_name(first, next) => &[],
        Stmt::Declaration(first) if first.values().next().is_none() => {
            if is_assignment {
                &[","]
            } else {
                &[",", "="]
            }
        }
        Stmt::Expr(first) => match first.expressions().last() {
            Some(last) if has_no_value(last) => &[],
            Some(Expr::Name(_) | Expr::Index(_) | Expr::Field(_)) if is_assignment => &[","],
            // `a(1), a(2) = …` assigns to two indexed names.
            Some(Expr::Call(_)) if is_assignment && lacks_a_target(next) => &[","],
            _ if is_assignment => &[],
            Some(Expr::Name(_) | Expr::Index(_) | Expr::Field(_)) => &[",", "+", "*", "="],
            _ => &[",", "+", "*"],
        },
        _ if is_assignment => &[],
        Stmt::Declaration(first) => match first.type_name().map(|it| it.text()) {
            Some("ring") if first.values().nth(2).is_some() => &[],
            Some("ring") => &[",", "+"],
            Some("int" | "bigint" | "number" | "poly") if first.declarators().nth(1).is_none() => {
                &["+", "*"]
            }
            _ => &[",", "+", "*"],
        },
        Stmt::Assignment(_) => &[",", "+", "*"],
        Stmt::Command(first) if matches!(first.command(), Command::Kill | Command::Export) => {
            &[","]
        }
        _ => &[],
    }
}

fn lacks_a_target(statement: Stmt) -> bool {
    matches!(statement, Stmt::Assignment(it) if it.targets().count() < it.values().count())
}

/// Whether this is only ever a statement of its own, as `i++` and `print(I)` are.
fn has_no_value(expression: Expr) -> bool {
    let Expr::Call(call) = expression else { return matches!(expression, Expr::Postfix(_)) };
    let Some(Expr::Name(callee)) = call.callee() else { return false };
    let types: Vec<_> = call.arguments().map(|_| Type::Def).collect();
    matches!((callee.text(), types.len()), ("print", 1) | ("option", 1..))
        && call.arguments().all(|it| !matches!(it, Expr::Name(name) if name.text() == "get"))
        || builtins::lookup(callee.text()).is_some_and(|it| it.resolve(&types) == Ok(Type::None))
}

/// Nobody builds a value from the name that it is about to be given. A map and `imap` may read that
/// name in another ring, though.
fn uses_declared_name(declaration: Declaration, next: Stmt) -> bool {
    let declared: Vec<_> = declaration.declarators().filter_map(|it| it.name()).take(8).collect();
    let is_family = declaration.declarators().any(|it| matches!(it.target(), Some(Expr::Call(_))));
    let reads_this_ring = |expression: Expr| match expression {
        Expr::Call(call) => match call.callee() {
            Some(Expr::Name(callee)) => match builtins::lookup(callee.text()) {
                Some(builtin) => !builtin.takes_name_at(1, call.arguments().count()),
                None => !library_index::libraries_defining(callee.text()).is_empty(),
            },
            _ => false,
        },
        _ => true,
    };
    let nodes = || next.syntax().descendants();
    let is_declared = |name: Name| declared.iter().any(|it| it.text() == name.text());
    !is_family
        && nodes().filter_map(Name::cast).any(is_declared)
        && nodes().filter_map(Expr::cast).all(reads_this_ring)
}

/// How bad it is that a statement lacks its `;`, given what follows its block. Singular reads on
/// after a branch's brace, but after a block that it took in at once it drops the rest of that line.
fn before_braces(parse: &Parse, statement: &SyntaxNode) -> Severity {
    let Some(semicolon) = later_semicolon(statement) else { return Severity::Error };
    let between = TextRange::new(statement.text_range().end(), semicolon.text_range().start());
    // Singular reads in pieces, which end at a `;`, a `)` and a line's end.
    let is_one_piece = statement.parent().is_some_and(|block| {
        let mut tokens = block.descendants_with_tokens().filter_map(|it| it.into_token());
        !tokens.any(|it| {
            matches!(it.kind(), SyntaxKind::Semicolon | SyntaxKind::RParen)
                || it.text().contains('\n')
        })
    });
    let is_dropped = is_one_piece && parse.text()[between].trim_matches([' ', '\t']) == "}";
    let runs_into_next =
        semicolon.next_sibling().is_some_and(|next| next.kind() != SyntaxKind::EmptyStmt);
    match statement.last_token() {
        Some(last) if last.kind() == SyntaxKind::RParen => Severity::Hint,
        _ if is_dropped && runs_into_next => Severity::Error,
        _ => Severity::Warning,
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

#[cfg(test)]
mod tests {
    use crate::rules::marked::{library, script};
    use crate::rules::mending::{certain, choices};

    #[test]
    fn a_line_that_cannot_go_on_gets_its_semicolon() {
        for (first, next) in [
            ("ideal J = x, y", "int n;"),
            ("ideal J = x, y", "size(std(J));"),
            ("ideal J = x, y", "print(I);"),
            ("I = x, y", "I = y;"),
            ("option(redSB)", "I;"),
            ("ring s = 0, t, dp", "t;"),
            ("setring r", "I;"),
            ("int n; n++", "n;"),
        ] {
            let text = |sign| format!("ring r; ideal I; {first}{sign}\n{next}");
            certain(&text(""), &text(";"));
        }
    }

    #[test]
    fn a_line_that_may_go_on_offers_each_sign() {
        choices("ring r; ideal I = x, y‸\nz;", &[";", ",", " +", "*"]);
        choices("ring r; poly f = x‸\ny;", &[";", " +", "*"]);
        choices("int b; int a‸\nb;", &[";", ",", " ="]);
        choices("int a, b; a‸\nb = 1;", &[";", ","]);
        choices("ring r; ideal J; ring s; ideal J = x‸\nimap(r, J);", &[";", ",", " +", "*"]);
    }

    #[test]
    fn a_comment_may_be_a_division() {
        let text = "int a = 7 // 2;\nint b;";
        certain(text, text);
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
if (n) { n = (n) + 1 };
//                  ^ missing-semicolon (warning)
if (n) { n; n = 1 };
//               ^ missing-semicolon (warning)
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
