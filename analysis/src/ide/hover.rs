//! What is shown for the word under the pointer.

use lasker_syntax::ast::{self, AstNode};
use lasker_syntax::{Parse, SyntaxKind, SyntaxToken, TextRange, TextSize};

use super::documentation::{self, Documentation, describe, excerpt, quoted};
use super::monomials::short_factors;
use super::names::Meaning;
use super::{Document, cursor, occurrences, rings};
use crate::builtins::{self, Type};
use crate::{Symbol, SymbolKind};

/// The description of the word at `offset`, and that word's range.
pub fn hover(document: Document, offset: TextSize) -> Option<(TextRange, Documentation)> {
    let token = cursor::token_at(document.parse, offset)?;
    let range = token.text_range();
    if let Some(loaded) = super::definition::library_at(document, offset) {
        return Some((range, documentation::of_library(loaded)));
    }
    if let Some(ordering) =
        builtins::ordering(token.text()).filter(|_| is_in_ordering(document.parse, &token))
    {
        let notes = vec![ordering.help.into()];
        return Some((range, Documentation { code: ordering.name.into(), notes, help: None }));
    }
    if !cursor::is_word(token.kind()) && token.kind() != SyntaxKind::Monomial {
        return None;
    }
    let meaning = document.meaning(&token)?;
    let mut documentation = describe(document, meaning);
    match meaning {
        Meaning::Monomial(_) => {
            documentation.code = short_factors(token.text()).product(str::to_owned)
        }
        Meaning::Builtin(builtin) if builtin.name == "basering" => {
            let ring =
                document.analysis.ring_at(offset).and_then(|ring| rings::named(document, ring));
            documentation.notes.extend(ring.map(|ring| format!("Here it is {}.", quoted(&ring))));
        }
        Meaning::Symbol(symbol) => {
            if let Some(assignment) = last_assignment(document, symbol, range.start()) {
                documentation.code +=
                    &format!("\n// last assigned:\n{}", excerpt(&document.text[assignment]));
            }
        }
        _ => {}
    }
    Some((range, documentation))
}

/// Whether a token stands in the third value of a ring's declaration, and is no argument there.
fn is_in_ordering(parse: &Parse, token: &SyntaxToken) -> bool {
    let mut outside_arguments =
        token.parent_ancestors().take_while(|node| node.kind() != SyntaxKind::ArgList);
    outside_arguments.find_map(|it| parse.view::<ast::Declaration>(&it)).is_some_and(
        |declaration| {
            declaration.type_name().is_some_and(|name| name.text() == "ring")
                && declaration
                    .values()
                    .nth(2)
                    .is_some_and(|it| it.range().start() <= token.text_range().start())
        },
    )
}

/// The last statement of the same procedure before `offset` that assigns to a variable.
fn last_assignment(document: Document, symbol: &Symbol, offset: TextSize) -> Option<TextRange> {
    if !matches!(symbol.kind, SymbolKind::Variable | SymbolKind::Parameter)
        || symbol.is_family
        || symbol.ty == Type::Ring
    {
        return None;
    }
    let parse = document.parse;
    let procedure = |end| parse.around::<ast::ProcDef>(&cursor::token_before(parse, end)?);
    let here = procedure(offset + TextSize::new(1));
    let writes = occurrences(document, offset)
        .into_iter()
        .rev()
        .filter(|it| it.is_write && procedure(it.range.end()) == here);
    let mut statements = writes.filter_map(|write| {
        parse.around::<ast::Stmt>(&cursor::token_before(parse, write.range.end())?)
    });
    let last = statements.find(|statement| statement.range().end() <= offset)?;
    matches!(last, ast::Stmt::Assignment(_) | ast::Stmt::Expr(_)).then(|| last.range())
}

#[cfg(test)]
mod tests {
    use expect_test::{Expect, expect};

    use super::super::fixture::Fixture;
    use super::*;

    fn check(text: &str, expected: Expect) {
        let fixture = Fixture::new(text);
        let (_, shown) = hover(fixture.document(), fixture.cursor).unwrap_or_default();
        expected.assert_eq(
            &[vec![shown.code], shown.notes, Vec::from_iter(shown.help)].concat().join("\n"),
        );
    }

    #[test]
    fn rings_and_their_objects() {
        check(
            "ring ‸r = 0, (x, y), (c, dp);",
            expect![[r#"
            ring r = 0, (x, y), (c, dp);
            `ℚ[x, y]`, ordered by `(c, dp)`."#]],
        );
        check(
            "ring r = 0, (x, y), dp; 3‸x2y;",
            expect![[r#"
            3*x^2*y
            A monomial of `r = ℚ[x, y]`."#]],
        );
        check(
            "ring r = 0, (x, y), ‸ds;",
            expect![[r#"
            ds
            Local: lower degree first, then reverse lexicographic."#]],
        );
        check(
            "ring r = 0, x, dp;\n// The origin.\nideal I = x;\nring s = 2, y, dp; ideal I = imap(r, ‸I);",
            expect![[r#"
                ideal I = x;
                In `r = ℚ[x]`.
                The origin."#]],
        );
    }

    #[test]
    fn a_variable_shows_where_its_value_comes_from() {
        check(
            "def n = 1; n = 2; n = ‸n + 1; n = 4;",
            expect![[r#"
            def n = 1;
            // last assigned:
            n = 2;
            Of type `int`."#]],
        );
    }

    #[test]
    fn procedures_show_their_help() {
        check(
            "proc f(int  n, list #) \"USAGE: f(\\\"n\\\")\" { return(n); } ‸f(1",
            expect![[r#"
            proc f(int n, list #)
            USAGE: f("n")"#]],
        );
        check(
            "LIB \"shapes.lib\"; ‸area(1, 2);",
            expect![[r#"
            proc area(int width, int height)
            From `shapes.lib`.
            RETURN: the area"#]],
        );
        check(
            "LIB \"sha‸pes.lib\";",
            expect![[r#"
            package Shapes
            1 procedure, in `/shapes.lib`.
            LIBRARY: shapes.lib  Rectangles"#]],
        );
        check(
            "LIB \"primdec.lib\"; primdecGTZ‸(",
            expect![[r#"
            proc primdecGTZ(ideal, list #)
            From `primdec.lib`."#]],
        );
    }

    #[test]
    fn built_ins_show_their_overloads() {
        check(
            "‸vdim(",
            expect![[r#"
            vdim(ideal) -> int
            vdim(module) -> int
            The dimension of the quotient as a vector space; -1 if infinite. Needs a standard basis."#]],
        );
        check(
            "‸while (1) {}",
            expect![[r#"
            while
            A loop: `while (condition) { … }`."#]],
        );
        check("// ‸std", expect![[""]]);
    }
}
