//! Each case is formatted twice, and the second time nothing may change.

use super::format;

#[track_caller]
fn check(before: &str, after: &str) {
    assert_eq!(format(before), after);
    assert_eq!(format(after), after);
}

#[track_caller]
fn unchanged(text: &str) {
    check(text, text);
}

#[test]
fn spaces_follow_the_mathematics() {
    check("ring r=0,(x,y(1 .. n - 1)),dp ;", "ring r = 0, (x, y(1..n-1)), dp;\n");
    check(
        "poly f=-x ^ (n + 1) * y+(x+1)^2-m[ i + 1,j ];",
        "poly f = -x^(n+1)*y + (x + 1)^2 - m[i+1, j];\n",
    );
    check(
        "for(i=1;i<=n&&!b;i ++){ s . a=P :: f (` t `);}",
        "for (i = 1; i <= n && !b; i++) { s.a = P::f(`t`); }\n",
    );
    check(
        "proc f (int a,list #){return (not(a));}",
        "proc f(int a, list #) { return(not (a)); }\n",
    );
    check("LIB\"a.lib\";kill(a);setring  r;", "LIB \"a.lib\"; kill(a); setring r;\n");
}

#[test]
fn tokens_never_merge() {
    check("1 /2; 1/2; n / 2; 1/ 2x;", "1 / 2; 1/2; n/2; 1 / 2x;\n");
    check("- - x;a[i - -1];1. .. 2;", "- -x; a[i - -1]; 1. .. 2;\n");
    check("a / /* b */ c ;", "a / /* b */ c;\n");
}

#[test]
fn blocks_indent_in_either_style_of_braces() {
    check(
        "proc f()\n  \"help\"\n {\nif (a) {\n\tb;\n\n\n\n// c\n} else {\nd;\n}\nwhile (a)\n{ if (b)\n{\nc;\n}\n}\n}",
        "proc f()\n\"help\"\n{\n  if (a) {\n    b;\n\n    // c\n  } else {\n    d;\n  }\n  while (a)\n  { if (b)\n    {\n      c;\n    }\n  }\n}\n",
    );
}

#[test]
fn continued_lines_line_up() {
    check("ideal I=x,\ny,f(a,\nb);", "ideal I = x,\n          y, f(a,\n               b);\n");
    check("ideal I=\nx,\nf(\na\n);", "ideal I =\n  x,\n  f(\n    a\n  );\n");
    unchanged("intmat m[2][2] = 1,   2,\n                 100, 3;\n");
}

#[test]
fn comments_after_code_line_up() {
    check(
        "a; // one  \nlong=1;   // two\n          // more\n// own\n",
        "a;        // one\nlong = 1; // two\n          // more\n// own\n",
    );
    unchanged("a; // not joined to the next line \\ \nb;\n");
}

#[test]
fn what_is_not_code_stays() {
    unchanged("string s = \"a  \n   b\";\n    /* a\n       b */\nhelp  std ;\n$  rest  ");
    unchanged("version=\"1\";\ninfo=\"\n\";\nproc f(a)\n  USAGE:  f(a)\n{}\n");
    check("if (a)\r\n{\r\nb;\r\n}", "if (a)\r\n{\r\n  b;\r\n}\r\n");
    check(" \n\n", "");
    unchanged("a;\n  b\\\n");
    unchanged("poly f = x +\\\n      y;\n");
}

#[test]
fn the_text_of_an_anonymous_procedure_is_its_name() {
    check("proc t=x->{x mod  5};", "proc t = x->{x mod  5};\n");
}

#[test]
fn a_statement_with_an_error_stays() {
    check(
        "a=1;\n int  b=(1\n;c=2;\nproc f()\n{\nd=1\nint e;\n}\ng=3;",
        "a = 1;\n int  b=(1\n; c = 2;\nproc f()\n{\nd=1\nint e;\n}\ng = 3;\n",
    );
    check("int a=1\nint b=2;", "int a=1\nint b = 2;\n");
    // The nesting passes its limit just at the end of the text.
    for depth in crate::MAX_NESTING - 1..=crate::MAX_NESTING + 2 {
        unchanged(&format!("f  {}\n", "(".repeat(depth)));
    }
    // This header ends in white space, which must not count as a token.
    unchanged("proc f \"help\" text\n\"more\";\n");
}

#[test]
fn nothing_changes_after_a_lost_quote() {
    check("a=1;\ns=\"a;\nt=\"b;c=1;// \";", "a = 1;\ns=\"a;\nt=\"b;c=1;// \";\n");
    unchanged("a=1; \"open");
}
