//! What people type who come from Macaulay2, Magma, Sage, Python or C, and how Singular says it.

use lasker_syntax::SyntaxKind::{self, Comma, Ident, LBrace, RBrace, Semicolon};
use lasker_syntax::ast::{Assignment, AstNode, Expr, Stmt};
use lasker_syntax::{
    Parse, SyntaxError, SyntaxErrorKind as Fault, SyntaxNode, SyntaxToken, TextRange,
};

use super::tokens::{last_token_before, tokens_after};
use crate::builtins::{self, Kind};
use crate::{Code, Diagnostic, Edit, Fix};

/// The start of a statement, in which `_` is any name and `$` its end, and Singular's form of it.
const OPENINGS: &[(&[&str], &str)] = &[
    (&["for _", "for ( _ in", "foreach"], "write `for (int i = 1; i <= n; i++) { … }`"),
    (&["elif", "elsif", "elseif"], "write `else { if (…) { … } }`"),
    (&["do {", "repeat"], "write `while (1) { …; if (…) { break; } }`"),
    (&["switch (", "match _", "case _"], "write an `if (…) { … }` for each case"),
    (&["end", "fi", "od", "done"], "a body stands in braces, and ends with `}`"),
    (
        &["def _ ( ) :", "def _ ( _ ) :", "def _ ( _ , _ ) :", "function", "procedure", "void _"],
        PROCEDURE,
    ),
    (&["_ : = function", "_ : = procedure", "_ _ ( _ _", "_ _ ( $", "_ _ ( ) {"], PROCEDURE),
    (&["import _", "from _", "needsPackage", "loadPackage"], "write `LIB \"name.lib\";`"),
    (
        &["load \"", "needs \"", "include \"", "input \""],
        "write `< \"file\";`, or `LIB \"name.lib\";`",
    ),
    (&["_ < _ ,", "_ < _ > :", "_ . <"], "write `ring r = 0, (x, y), dp;`"),
];

const PROCEDURE: &str = "write `proc name(int n) { …; return(…); }`";

/// A word or sign between two operands, and Singular's.
const OPERATORS: &[(&str, &str)] = &[
    ("===", "=="),
    ("!==", "!="),
    ("=<", "<="),
    ("=>", ">="),
    ("eq ", "=="),
    ("ne ", "!="),
    ("lt ", "<"),
    ("le ", "<="),
    ("gt ", ">"),
    ("ge ", ">="),
    ("cat ", "+"),
];

/// The finding for an error in a statement that is wholly another language's, if this is one.
pub(super) fn foreign_statement(parse: &Parse, error: &SyntaxError) -> Option<Diagnostic> {
    let opening = opening(parse, error);
    let (_, form) =
        OPENINGS.iter().find(|(forms, _)| forms.iter().any(|it| opens(&opening, it)))?;
    // A script may have a variable named `done` or `end`.
    let is_assigned = opening.get(1).is_some_and(|it| matches!(it.text(), "=" | "["));
    let is_of_form =
        matches!(error.kind, Fault::Expected(_) | Fault::MissingOperator | Fault::ColonEquals);
    (is_of_form && !is_assigned).then(|| foreign(error.range, form))
}

/// The finding for an error that is another language's usage, if this is one.
pub(super) fn other_language(parse: &Parse, error: &SyntaxError) -> Option<Diagnostic> {
    let plain = Diagnostic::new(Code::Syntax, error.range, error.to_string());
    if error.kind == Fault::ForeignComment {
        return Some(comment(parse, plain));
    }
    let opening = opening(parse, error);
    if let Some(diagnostic) = operator(parse, error) {
        return Some(diagnostic);
    }
    let (range, word) = (error.range, &parse.text()[error.range]);
    let keyword = opening.first().map_or("", SyntaxToken::text);
    Some(match error.kind {
        Fault::ColonEquals => {
            plain.with_fix(Fix::certain("Write `=`", [Edit::replace(range, "=")]))
        }
        Fault::CompoundAssignment => compound_assignment(parse, plain),
        Fault::ExitStatus => {
            let fix = Fix::doubtful(format!("Write `{keyword};`"), [Edit::replace(range, "")]);
            let is_certain = matches!(word, "()" | "(0)");
            plain.help(format!("write `{keyword};`")).with_fix(Fix { is_certain, ..fix })
        }
        Fault::MissingOperator => return juxtaposition(parse, plain),
        Fault::MissingBraces if matches!(keyword, "then" | "do" | "begin") => {
            foreign(range, &format!("a body stands in braces, without `{keyword}`"))
        }
        Fault::Expected(_) => match (keyword, word) {
            ("return", _) => return_value(parse, plain, &opening[0]),
            (_, "++" | "--") => prefix_step(parse, plain)?,
            ("if" | "while" | "for" | "else", ":") => {
                foreign(range, "a body stands in braces, without `:`")
            }
            ("if" | "while", _) if opening.get(1).is_some_and(|it| it.text() != "(") => {
                plain.help(format!("write `{keyword} (…) {{ … }}`"))
            }
            (_, "?") => foreign(range, "there is no `?:`: write `if (…) { … } else { … }`"),
            (_, "{") if follows_operator(parse, range) => {
                foreign(range, "write `list(a, b)`, or just `a, b` after a `=`")
            }
            (_, "<") if follows_operator(parse, range) => {
                foreign(range, "write `ideal(f, g)`, or just `f, g` after a `=`")
            }
            _ => return None,
        },
        _ => return None,
    })
}

fn foreign(range: TextRange, form: &str) -> Diagnostic {
    Diagnostic::new(Code::Syntax, range, "Singular does not have this form").help(form)
}

/// The first few tokens of the statement that holds an error.
fn opening(parse: &Parse, error: &SyntaxError) -> Vec<SyntaxToken> {
    let before = last_token_before(parse, error.range.start()).filter(|it| {
        !matches!(it.kind(), Semicolon | LBrace | RBrace) && error.kind != Fault::MissingBraces
    });
    let inside = before.or_else(|| tokens_after(parse, error.range.start()).next());
    let is_statement = |node: &SyntaxNode| {
        Stmt::can_cast(node.kind())
            && node.parent().is_some_and(|it| it.kind() != SyntaxKind::ForStmt)
    };
    let statement = inside.and_then(|it| it.parent_ancestors().find(is_statement));
    let tokens = statement.into_iter().flat_map(|statement| {
        let range = statement.text_range();
        tokens_after(parse, range.start())
            .take_while(move |it| it.text_range().end() <= range.end())
    });
    tokens.filter(|it| !it.kind().is_trivia()).take(8).collect()
}

fn opens(tokens: &[SyntaxToken], form: &str) -> bool {
    let mut tokens = tokens.iter();
    form.split(' ').all(|word| {
        tokens.next().map_or(word == "$", |token| match word {
            "_" => token.kind() == Ident,
            "\"" => token.kind() == SyntaxKind::String,
            _ => token.text() == word,
        })
    })
}

fn follows_operator(parse: &Parse, range: TextRange) -> bool {
    last_token_before(parse, range.start()).is_some_and(|it| matches!(it.text(), "=" | "(" | ","))
}

/// `# …`, `-- …` and `% …`
fn comment(parse: &Parse, diagnostic: Diagnostic) -> Diagnostic {
    let range = diagnostic.range;
    let line = &parse.text()[range];
    let words = line.trim_start_matches(&line[..1]);
    if line.starts_with("#include") {
        return foreign(range, "write `< \"file\";`, or `LIB \"name.lib\";`");
    }
    let sign = TextRange::at(range.start(), (if line.starts_with('-') { 2 } else { 1 }).into());
    let before = last_token_before(parse, range.start()).map_or(Semicolon, |it| it.kind());
    let starts_statement = matches!(before, Semicolon | LBrace | RBrace);
    // Inside a statement the sign may be an operator, and `%time` is a notebook's command.
    let is_prose = !words.contains(';') && !words.starts_with(|it: char| !it.is_whitespace());
    let is_certain = match before {
        _ if starts_statement && line.starts_with('#') => {
            // `#1] = a;` has lost a bracket.
            let is_entry = words.starts_with(|it: char| it.is_ascii_digit()) && words.contains(';');
            !is_entry && !line.starts_with("#define")
        }
        _ => (starts_statement || before == Comma) && is_prose,
    };
    let fix = Fix::doubtful("Start the comment with `//`", [Edit::replace(sign, "//")]);
    diagnostic.with_fix(Fix { is_certain, ..fix })
}

/// `a eq b`, `a === b`, `a =< b`
fn operator(parse: &Parse, error: &SyntaxError) -> Option<Diagnostic> {
    let at = match error.kind {
        Fault::MissingOperator => error.range.end(),
        Fault::CompoundAssignment | Fault::AssignmentInCondition => error.range.start(),
        _ => return None,
    };
    let rest = &parse.text()[at.into()..];
    let &(written, meant) = OPERATORS.iter().find(|(written, _)| rest.starts_with(written))?;
    let written = written.trim_end();
    let range = TextRange::at(at, (written.len() as u32).into());
    Some(
        Diagnostic::new(Code::Syntax, range, format!("Singular has no operator `{written}`"))
            .help(format!("write `{meant}`"))
            .with_fix(Fix::doubtful(format!("Write `{meant}`"), [Edit::replace(range, meant)])),
    )
}

/// `a += b`
fn compound_assignment(parse: &Parse, diagnostic: Diagnostic) -> Diagnostic {
    let signs = diagnostic.range;
    let sign = parse.text()[signs].trim_end_matches('=');
    let diagnostic = diagnostic.help(format!("write `a = a {sign} b`"));
    let parts = tokens_after(parse, signs.start()).next().and_then(|token| {
        let assignment = parse.around::<Assignment>(&token)?;
        let (mut targets, mut values) = (assignment.targets(), assignment.values());
        let (Expr::Chain(chain), value) = (targets.next()?, values.next()?) else { return None };
        let is_single = targets.next().is_none() && values.next().is_none();
        Some((chain.first()?, value)).filter(|_| is_single && chain.rest().next().is_none())
    });
    let Some((target, value)) = parts else { return diagnostic };
    let mut edits = vec![Edit::replace(signs, format!("= {} {sign}", target.syntax()))];
    if matches!(value, Expr::Chain(_) | Expr::Prefix(_)) {
        edits.extend(Edit::wrap(value.range(), "(", ")"));
    }
    // A call in the target would run twice, and `^` and `|` mean other things elsewhere.
    let is_certain = matches!(sign, "+" | "-" | "*")
        && target.syntax().descendants().all(|it| it.kind() != SyntaxKind::CallExpr);
    let title = format!("Write `= … {sign}`");
    diagnostic.with_fix(Fix { is_certain, ..Fix::doubtful(title, edits) })
}

/// `#L` and `print "text"`
fn juxtaposition(parse: &Parse, diagnostic: Diagnostic) -> Option<Diagnostic> {
    let gap = diagnostic.range;
    let before = last_token_before(parse, gap.start())?;
    let name = before.text();
    if name == "#" && gap.is_empty() {
        return Some(foreign(before.text_range(), "the number of entries is `size(…)`"));
    }
    builtins::lookup(name).filter(|it| matches!(it.kind, Kind::Function | Kind::Procedure))?;
    let message = format!("`{name}` needs its arguments in parentheses");
    Some(Diagnostic { message, ..diagnostic }.help(format!("write `{name}(…)`")))
}

/// `return;` and `return a + b;`
fn return_value(parse: &Parse, diagnostic: Diagnostic, keyword: &SyntaxToken) -> Diagnostic {
    let start = keyword.text_range().end();
    let mut line = tokens_after(parse, start).take_while(|it| !it.text().contains('\n'));
    let Some(semicolon) = line.find(|it| it.kind() == Semicolon) else { return diagnostic };
    let range = TextRange::new(start, semicolon.text_range().start());
    let value = parse.text()[range].trim();
    if value.starts_with('(') || !lasker_syntax::parse(&format!("f({value});")).errors().is_empty()
    {
        return diagnostic;
    }
    diagnostic
        .with_fix(Fix::certain("Add the parentheses", [Edit::replace(range, format!("({value})"))]))
}

/// `++i`
fn prefix_step(parse: &Parse, diagnostic: Diagnostic) -> Option<Diagnostic> {
    let mut tokens = tokens_after(parse, diagnostic.range.start());
    let (sign, name, next) = (tokens.next()?, tokens.next()?, tokens.next()?);
    let before =
        last_token_before(parse, sign.text_range().start()).map_or(Semicolon, |it| it.kind());
    let stands_alone = name.kind() == Ident
        && matches!(before, Semicolon | LBrace | RBrace)
        && matches!(next.text(), ";" | ")");
    let (range, step) = (sign.text_range().cover(name.text_range()), format!("{name}{sign}"));
    stands_alone.then(|| {
        foreign(range, &format!("write `{step}`"))
            .with_fix(Fix::certain(format!("Write `{step}`"), [Edit::replace(range, step)]))
    })
}

#[cfg(test)]
mod tests {
    use crate::FileKind;
    use crate::rules::marked::findings;
    use crate::rules::mending::certain;

    #[test]
    fn the_first_finding_shows_singulars_form() {
        for (text, form) in [
            ("for i in [1..3] do i; end for;", "for (int i"),
            ("for i from 1 to 3 do print i", "for (int i"),
            ("if 1 > 0 then 2; end if;", "if (…) {"),
            ("if (1) then 2;", "without `then`"),
            ("if (1):\n  2;", "without `:`"),
            ("if (1) { 2; } elif (3) { 4; }", "else { if"),
            ("def f(n):\n  return n", "proc name"),
            ("int f(int n) { return(n); }", "proc name"),
            ("f := function(n) return n; end function;", "proc name"),
            ("needsPackage \"Primes\"", "LIB"),
            ("#include \"a.sing\"", "< \"file\""),
            ("R<x, y> := PolynomialRing(Q, 2);", "ring r"),
            ("R.<x, y> = QQ[];", "ring r"),
            ("list L = {1, 2};", "list(a, b)"),
            ("ring r; ideal I = <x, y>;", "ideal(f, g)"),
            ("list L; int n = #L;", "size("),
            ("int n = 1 ? 2 : 3;", "if (…)"),
            ("if (1 eq 2) { 3; }", "`==`"),
            ("if (1 === 2) { 3; }", "`==`"),
            ("if (1 =< 2) { 3; }", "`<=`"),
            ("print \"a\";", "print(…)"),
            ("exit(1);", "exit;"),
        ] {
            let found = findings(text, FileKind::Script);
            let help = found.first().and_then(|it| it.help.as_deref());
            assert!(help.is_some_and(|it| it.contains(form)), "{text}: {found:#?}");
            certain(text, text);
        }
    }

    #[test]
    fn what_has_one_meaning_is_translated() {
        certain("# a, b\nint n; -- it's 0\n% c", "// a, b\nint n; // it's 0\n// c");
        certain("int n := 1; n := 2; quit();", "int n = 1; n = 2; quit;");
        certain("int n; n += 1; n *= n - 1;", "int n; n = n + 1; n = n * (n - 1);");
        certain("for (int n = 3; n; --n) { ++n; }", "for (int n = 3; n; n--) { n++; }");
        certain(
            "proc f { return 1, 2; } proc g { return; }",
            "proc f { return(1, 2); } proc g { return(); }",
        );
    }

    #[test]
    fn a_sign_that_may_be_an_operator_stays() {
        for text in ["int n; n = n -- n;", "int n = 7; % n;", "%time 1;", "proc f { return 1); }"] {
            certain(text, text);
        }
    }
}
