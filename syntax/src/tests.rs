//! The shape of trees, recovery from errors, and the limits.

use expect_test::{Expect, expect};

use crate::ast::{AstNode, Expr, Stmt};
use crate::{MAX_NESTING, SyntaxElement, SyntaxErrorKind, SyntaxKind, SyntaxNode, parse, tokenize};

/// A node as `Kind(children)`, without trivia, and with names and literals bare.
fn outline(node: &SyntaxNode) -> String {
    if matches!(node.kind(), SyntaxKind::Name | SyntaxKind::Literal | SyntaxKind::TypeName) {
        return node.to_string();
    }
    let children = node.children_with_tokens().filter(|child| !child.kind().is_trivia());
    let parts: Vec<_> = children
        .map(|child| match child {
            SyntaxElement::Node(node) => outline(&node),
            SyntaxElement::Token(token) => token.to_string(),
        })
        .collect();
    match node.kind() {
        SyntaxKind::ExprList | SyntaxKind::ArgList => parts.join(" "),
        kind => format!("{kind:?}‹{}›", parts.join(" ")),
    }
}

fn check(text: &str, expected: Expect) {
    let parse = parse(text);
    assert_eq!(parse.syntax().to_string(), text);
    let statements = parse.syntax().children().map(|node| outline(&node) + "\n");
    let errors = parse.errors().iter().map(|error| format!("{:?} {error}\n", error.range));
    expected.assert_eq(&statements.chain(errors).collect::<String>());
}

#[test]
fn tokens() {
    let text =
        "x2y 3x2 1/2 1/2x 1 / 2 1..2 1. 1.5e-3 iffy @a' \"a\\\"b\" /* /* */ ** <> mod $ ; anything";
    let tokens = tokenize(text).filter(|token| token.kind != SyntaxKind::Whitespace);
    let kinds: Vec<_> = tokens.map(|token| format!("{:?}", token.kind)).collect();
    expect!["Ident Monomial Fraction Monomial Int Slash Int Int DotDot Int Real Real Ident Ident String BlockComment Caret NotEq Mod EndOfScript"].assert_eq(&kinds.join(" "));
}

#[test]
fn precedence() {
    check(
        "-2^3^2; 1 + 2*3 - 4; a or b and c == 1..n + 1; not a < b; P::f(1)[2].m++;",
        expect![[r#"
            ExprStmt‹PrefixExpr‹- ChainExpr‹2 ^ 3 ^ 2›› ;›
            ExprStmt‹ChainExpr‹1 + ChainExpr‹2 * 3› - 4› ;›
            ExprStmt‹ChainExpr‹a or b and ChainExpr‹c == ChainExpr‹1 .. ChainExpr‹n + 1›››› ;›
            ExprStmt‹ChainExpr‹PrefixExpr‹not a› < b› ;›
            ExprStmt‹PostfixExpr‹FieldExpr‹IndexExpr‹CallExpr‹PathExpr‹P :: f› ( 1 )› [ 2 ]› . m› ++› ;›
        "#]],
    );
}

#[test]
fn lib_may_stand_alone() {
    check(
        "LIB; kill;",
        expect![[r#"
            CommandStmt‹LIB ;›
            CommandStmt‹kill ;›
            9..10 expected an expression
        "#]],
    );
}

#[test]
fn a_file_is_named_by_one_string() {
    check(
        "< \"a\"\n(1); < \"b\" c; < s; < \"a\" + s; LIB s; LIB(s); LIB \"a\", \"b\"; < \"c\"",
        expect![[r#"
            CommandStmt‹< "a"›
            ExprStmt‹ParenExpr‹( 1 )› ;›
            CommandStmt‹< "b"›
            ExprStmt‹c ;›
            CommandStmt‹< s ;›
            CommandStmt‹< ChainExpr‹"a" + s› ;›
            CommandStmt‹LIB s ;›
            CommandStmt‹LIB ParenExpr‹( s )› ;›
            CommandStmt‹LIB "a" , "b" ;›
            CommandStmt‹< "c"›
            16..16 missing `;`
            22..23 only one file's name, in quotes, can stand here
            27..34 only one file's name, in quotes, can stand here
            40..41 only one file's name, in quotes, can stand here
            55..63 only one file's name, in quotes, can stand here
        "#]],
    );
}

#[test]
fn other_languages_give_one_error_each() {
    check(
        "# it's 1) a remark\nf(a, -- the first\nb); %% {\n#----\na := 1; int b := 2; exit(1);",
        expect![[r#"
            ExprStmt‹CallExpr‹f ( a , b )› ;›
            Assignment‹a : = 1 ;›
            Declaration‹int Declarator‹b› : = 2 ;›
            CommandStmt‹exit Error‹( 1 )› ;›
            0..18 a comment starts with `//` in Singular
            24..36 a comment starts with `//` in Singular
            41..45 a comment starts with `//` in Singular
            46..51 a comment starts with `//` in Singular
            54..56 Singular assigns with `=`, and has no `:=`
            66..68 Singular assigns with `=`, and has no `:=`
            76..79 `exit` and `quit` take no argument
        "#]],
    );
}

#[test]
fn what_singular_accepts_is_no_comment() {
    let text = "proc f { # = 1; #[1]; #; # + #; if (# and i) { i-- ; 1 % i; } #\n[1]; # }";
    assert_eq!(parse(text).errors(), []);
    let closed = parse("if (0) { # a remark }");
    assert!(closed.errors().iter().all(|it| it.kind != SyntaxErrorKind::UnclosedBlock));
}

#[test]
fn declarations() {
    check(
        "ring r = (0, a), x(1..2), (dp, c); matrix m[2][2], `s`; point p = 1; def (a, b) = f(); ideal(x);",
        expect![[r#"
            Declaration‹ring Declarator‹r› = ParenExpr‹( 0 , a )› , CallExpr‹x ( ChainExpr‹1 .. 2› )› , ParenExpr‹( dp , c )› ;›
            Declaration‹matrix Declarator‹m [ 2 ] [ 2 ]› , Declarator‹BacktickExpr‹` s `›› ;›
            Declaration‹point Declarator‹p› = 1 ;›
            Declaration‹def Declarator‹ParenExpr‹( a , b )›› = CallExpr‹f ( )› ;›
            ExprStmt‹CallExpr‹ideal ( x )› ;›
        "#]],
    );
}

#[test]
fn control_and_commands() {
    check(
        "if (a) break; else { ~ } for (;i;) {} while (1) { $; } LIB \"a\"; < \"b\"; help a b; kill a, b;",
        expect![[r#"
            IfStmt‹if ( a ) Block‹CommandStmt‹break ;›››
            ElseStmt‹else Block‹{ CommandStmt‹~› }››
            ForStmt‹for ( ; i ; ) Block‹{ }››
            WhileStmt‹while ( 1 ) Block‹{ CommandStmt‹$ ;› }››
            CommandStmt‹LIB "a" ;›
            CommandStmt‹< "b" ;›
            CommandStmt‹help a b ;›
            CommandStmt‹kill a , b ;›
        "#]],
    );
}

#[test]
fn procedures() {
    check(
        "static proc f(alias list l, n) \"}\" { return(n) } example { x -> { x }; } proc g = f;\nproc h\nold é\"\n{}",
        expect![[r#"
            ProcDef‹static proc f ParamList‹( Param‹alias list Declarator‹l›› , Param‹Declarator‹n›› )› "}" Block‹{ ReturnStmt‹return ( n )› }››
            ExampleBlock‹example Block‹{ ExprStmt‹LambdaExpr‹x -> Block‹{ ExprStmt‹x› }›› ;› }››
            Declaration‹proc Declarator‹g› = f ;›
            ProcDef‹proc h HeaderText‹old é"› Block‹{ }››
        "#]],
    );
}

#[test]
fn recovery_stays_within_the_statement() {
    check(
        "int a = (1\nint b = 2 3; f(1 2, 3); if (a = 1) { b += 1; ) } c;",
        expect![[r#"
        Declaration‹int Declarator‹a› = ParenExpr‹( 1››
        Declaration‹int Declarator‹b› = 2 Error‹3› ;›
        ExprStmt‹CallExpr‹f ( 1 Error‹2 , 3› )› ;›
        IfStmt‹if ( a Error‹= 1 )› Block‹{ Assignment‹ChainExpr‹b +› = 1 ;› Error‹)› }››
        ExprStmt‹c ;›
        10..10 missing `)`
        20..21 missing operator: Singular has no implicit product
        27..28 missing operator: Singular has no implicit product
        41..42 `=` assigns, and cannot stand in a condition
        50..52 Singular has no compound assignment
        56..57 this `)` closes nothing
    "#]],
    );
}

#[test]
fn a_backslash_joins_lines() {
    let parse = parse("x2\\\ny + \\\n1;");
    let Some(Stmt::Expr(statement)) = parse.tree().statements().next() else { panic!() };
    let Some(Expr::Chain(sum)) = statement.expressions().next() else { panic!() };
    assert!(matches!(sum.first(), Some(Expr::Name(name)) if name.text() == "x2y"));
    assert_eq!(sum.rest().count(), 1);
}

#[test]
fn a_sum_of_a_million_terms_is_flat() {
    let text = format!("{}x;", "x+".repeat(999_999));
    let parse = parse(&text);
    let Some(Stmt::Expr(statement)) = parse.tree().statements().next() else { panic!() };
    let sum = statement.expressions().next().unwrap();
    assert_eq!(sum.syntax().children().count(), 1_000_000);
    assert_eq!(parse.errors(), []);
}

#[test]
fn nesting_is_limited() {
    let forms: [fn(usize) -> String; 5] = [
        |n| format!("{}1{};", "(".repeat(n), ")".repeat(n)),
        |n| format!("{}1{};", "f(".repeat(n), ")".repeat(n)),
        |n| format!("{}1;", "- ".repeat(n)),
        |n| format!("a{};", "[1]".repeat(n)),
        |n| format!("{}{}", "if (1) {".repeat(n), "}".repeat(n)),
    ];
    for form in forms {
        assert_eq!(parse(&form(MAX_NESTING)).errors(), [], "{}", form(2));
        for depth in [MAX_NESTING + 1, 20_000] {
            let kinds: Vec<_> =
                parse(&form(depth)).errors().iter().map(|error| error.kind).collect();
            assert_eq!(kinds, [SyntaxErrorKind::TooDeep], "{}", form(2));
        }
    }
}
