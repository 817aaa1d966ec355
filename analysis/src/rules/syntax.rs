//! The parser's errors, with the way out and a fix.

use lasker_syntax::ast::{AstNode, Declaration, Expr, Stmt};
use lasker_syntax::{
    Parse, SyntaxError, SyntaxErrorKind as Fault, SyntaxKind, TextRange, TextSize,
};

use super::FileContext;
use super::missing_braces::{missing_braces, weigh_braces};
use super::missing_semicolon::missing_semicolon;
use super::other_languages::{foreign_statement, other_language};
use super::pasted_text::stray_text;
use super::tokens::{last_token_before, tokens_after};
use crate::{Code, Diagnostic, Edit, FileKind, Fix, Severity};

/// # `syntax`
///
/// The text is not Singular's language. One slip gives one message. This includes `static` and
/// `example` in a script, statements at the top of a library, and `break` outside a loop. For the
/// usage of Macaulay2, Magma, Python or C, the message shows Singular's form. Fix: translates a
/// comment, `:=`, `+=`, `++i`, and `return` without parentheses.
///
/// ```singular
/// ring r = 0, (x, y), dp;
/// poly f = (x + y)*(x - y;
/// ```
pub(super) fn syntax_errors(file: &FileContext) -> Vec<Diagnostic> {
    let mut found = Vec::new();
    let mut explained_to = None;
    for error in file.parse.errors() {
        let at = error.range.start();
        if explained_to.is_some_and(|end| at < end) || follows_empty_body(file.parse, error, &found)
        {
            continue;
        }
        let foreign = foreign_statement(file.parse, error).inspect(|_| {
            let line = file.parse.text()[at.into()..].lines().next().unwrap_or_default();
            explained_to = Some(at + TextSize::of(line));
        });
        let Some(diagnostic) = foreign.or_else(|| explain(file, error)) else { continue };
        if error.kind == Fault::StrayText {
            explained_to = Some(diagnostic.range.end());
        }
        // The reader of libraries passes over some text between procedures.
        let is_between = file.kind == FileKind::Library
            && !file.is_in_body(at)
            && matches!(error.kind, Fault::Expected(_));
        let is_found_anyway = matches!(error.kind, Fault::UnclosedBlock | Fault::TooDeep);
        if is_found_anyway || !file.is_unreachable(error.range) {
            found.push(if is_between { diagnostic.at_most(Severity::Warning) } else { diagnostic });
        }
    }
    weigh_braces(file.parse, &mut found);
    found
}

/// Whether this is the block of `if (…); { … }`, whose `;` has been reported.
fn follows_empty_body(parse: &Parse, error: &SyntaxError, found: &[Diagnostic]) -> bool {
    &parse.text()[error.range] == "{"
        && found.last().filter(|it| it.code == Code::MissingBraces).is_some_and(|body| {
            last_token_before(parse, error.range.start())
                .is_some_and(|it| it.text_range() == body.range)
        })
}

fn explain(file: &FileContext, error: &SyntaxError) -> Option<Diagnostic> {
    let (parse, range) = (file.parse, error.range);
    match error.kind {
        Fault::StrayText => return Some(stray_text(file, range)),
        Fault::MissingSemicolon => return missing_semicolon(file, error),
        Fault::TooDeep => return Some(too_deep(error)),
        _ => {}
    }
    if let Some(diagnostic) = other_language(parse, error) {
        return Some(diagnostic);
    }
    let plain = Diagnostic::new(Code::Syntax, range, error.to_string());
    Some(match error.kind {
        Fault::MissingBraces | Fault::ElseIf => missing_braces(parse, error),
        Fault::MissingCloser(closer) => plain.with_fix(Fix::doubtful(
            format!("Add the `{closer}` here"),
            [Edit::insert(range.start(), closer)],
        )),
        Fault::UnmatchedCloser(closer) => plain
            .with_fix(Fix::doubtful(format!("Remove the `{closer}`"), [Edit::replace(range, "")])),
        Fault::MissingOperator => missing_operator(parse, plain),
        Fault::AssignmentInCondition => plain
            .help("compare with `==`")
            .with_fix(Fix::doubtful("Compare with `==`", [Edit::replace(range, "==")])),
        Fault::ComputedFileName => computed_file_name(parse, plain),
        _ if is_second_value(parse, range) => {
            plain.help("list all names first, as in `int a, b = 1, 2;`, or declare each by itself")
        }
        _ => match &parse.text()[range] {
            "+" => plain.help("Singular has no sign `+`: leave it out"),
            word if word.len() > 1
                && crate::builtins::lookup(word).is_some_and(|it| it.is_reserved()) =>
            {
                plain.help(format!("`{word}` is a reserved word"))
            }
            _ => plain,
        },
    })
}

/// # `limit`
///
/// Brackets or blocks nest more than 256 deep, or a ring has more than Singular's 32767 variables.
///
/// ```singular
/// ring r = 0, x(1..40000), dp;
/// ```
fn too_deep(error: &SyntaxError) -> Diagnostic {
    Diagnostic::new(Code::Limit, error.range, error.to_string())
        .help("give the inner parts names of their own")
}

fn missing_operator(parse: &Parse, diagnostic: Diagnostic) -> Diagnostic {
    let gap = diagnostic.range;
    // A line's end or a comment between the operands stays.
    let is_blank = parse.text()[gap].trim_matches(' ').is_empty();
    let place = if is_blank { gap } else { TextRange::empty(gap.start()) };
    let skipped = tokens_after(parse, gap.end()).next().and_then(|it| it.parent()?.parent());
    let is_in_brackets = skipped.is_some_and(|it| !Stmt::can_cast(it.kind()));
    let signs =
        [("Multiply with `*`", "*"), ("Continue the list with `,`", ", "), ("Add with `+`", " + ")];
    let end = Some(("End the statement with `;`", "; ")).filter(|_| !is_in_brackets);
    let diagnostic =
        diagnostic.help("write `*` for a product, `,` in a list, or `;` between statements");
    signs.into_iter().chain(end).fold(diagnostic, |diagnostic, (title, sign)| {
        let sign = if is_blank { sign } else { sign.trim_end() };
        diagnostic.with_fix(Fix::doubtful(title, [Edit::replace(place, sign)]))
    })
}

fn computed_file_name(parse: &Parse, diagnostic: Diagnostic) -> Diagnostic {
    let name = diagnostic.range;
    let Some(command) = last_token_before(parse, name.start()) else { return diagnostic };
    if command.kind() != SyntaxKind::LibKw {
        return diagnostic.help("to run a file whose name is computed, write `execute(read(…));`");
    }
    let fix = Fix::doubtful("Add parentheses", Edit::wrap(name, "(", ")"));
    diagnostic.help("write `LIB(…);`").with_fix(fix)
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
    use crate::rules::marked::script;
    use crate::rules::mending::readings;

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
    fn a_missing_operator_may_be_any() {
        readings("1 2;", &["1*2;", "1, 2;", "1 + 2;", "1; 2;"]);
        readings("(1 // a\n2);", &["(1* // a\n2);", "(1, // a\n2);", "(1 + // a\n2);"]);
    }

    #[test]
    fn a_computed_library_needs_parentheses() {
        readings("string s; LIB s;", &["string s; LIB (s);"]);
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
}
