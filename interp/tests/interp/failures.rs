//! Errors, refusals and limits.

use lasker_interp::{ErrorKind, STACK_SIZE, Session};

use crate::{Recorder, run};

#[track_caller]
fn assert_stops(script: &str, kind: ErrorKind, words: &str) {
    let error = run(script).unwrap_err();
    assert!(error.kind == kind && error.message.contains(words), "{script}: {error:?}");
}

#[test]
fn mistakes_are_named() {
    for (script, words) in [
        ("poly f;", "no ring is active"),
        ("ring r; ideal I = x; ring s; I;", "belongs to another ring"),
        ("ring r; ideal(x) == ideal(x);", "not defined for `ideal` and `ideal`"),
        ("ring r; x / 0;", "division by zero"),
        ("ring r = 7, x, dp; 1/7;", "division by zero"),
        ("list l = 1; l[2];", "outside 1..1"),
        ("ring r; matrix A[1][1]; A[1, 1] = ideal(x, y);", "1 x 1"),
        ("ring r = 0, (x, y), wp(1, 2, 3);", "covers 3 variables"),
        ("ring r = 0, (x, y), dp(1, 2);", "no weights"),
        ("ring r = 0, (x, y), M(1, 1, 1, 1);", "singular"),
        ("ring r; proc p() { ring s; return(x); } p();", "another ring"),
        ("ring r; lift(ideal(x), ideal(y));", "does not lie in"),
        ("ring r; interpolation(list(), intvec());", "needs a point"),
        ("ring r; quotient1(\"a\", module(gen(1)));", "argument 1"),
        ("ring r; cyclic(3);", "polylib.lib"),
        ("LIB \"nowhere.lib\";", "cannot find"),
        ("LIB \"own.lib\"; hidden(1);", "not defined"),
    ] {
        assert_stops(script, ErrorKind::Script, words);
    }
    assert_stops("ASSUME(0, 1 == 2);", ErrorKind::Assumption, "ASSUME");
    assert_stops("int i = ;", ErrorKind::Syntax, "expected");
}

#[test]
fn what_is_unsupported_is_refused_by_name() {
    for (script, words) in [
        ("ring r = integer, x, dp;", "integers"),
        ("ring r = (real, 10), x, dp;", "floating-point"),
        ("ring r; nc_algebra(1, 0);", "non-commutative"),
        ("ring r; laguerre(x);", "`laguerre`"),
        ("delete(list(1, 2, 3), intvec(2, 1));", "do not ascend"),
        ("1;\n2;\\\n", "a last line"),
        ("ring r; (x + y) mod x;", "`mod`"),
        ("ring r; list l = nres(ideal(0, x, y), 0); regularity(l);", "`regularity`"),
        ("ring r = 0, x, ds; matrix a, b; coef([x], x, a, b);", "`coef`"),
        ("ring r = 0, (x, y), wp(1, -1);", "negative weight"),
        ("ring r = 0, (x, y), ws(0, 1);", "first weight"),
        ("ring r = 0, (x, y), Ws(1, 0);", "last weight"),
        ("ring r = 0, (x, y), (lp(1), a(1, 2), lp);", "more weights"),
        ("ring r = 0, (x, y), (a(0, 0), dp); deg(x);", "`deg`"),
        ("ring r = 0, (x, y), (ds(1), M(2)); ord(y);", "`ord`"),
        ("ring r = 0, (x, y), ws(1, -2); homog(x + y);", "`homog`"),
        ("ring r = 0, (x, y), (dp(1), ds); highcorner(std(maxideal(2)));", "mixed"),
        ("ring r; coeffs(ideal(x), ideal(x, x));", "`coeffs`"),
        ("ring r; coeffs(ideal(x), ideal(xz), xy);", "`coeffs`"),
        ("ring r; matrix A[1][2]; matrix B[2][2]; A < B;", "number of rows"),
        ("ring r = (7, a), x, dp; poly f = x / a; ring s = (0, a), x, dp; imap(r, f);", "fraction"),
        ("ring r = 7, a, dp; poly f = a; ring s = (49, a), x, dp; imap(r, f);", "generator"),
        ("ring r = 0, x, dp; farey(x / 2, 101);", "`farey`"),
        ("ring r; smatrix A = module(gen(1)); smatrix B = module(gen(2)); A + B;", "sizes differ"),
        ("ring r; matrix A[2][1]; reduce(A, std(gen(2)), 1, intmat(1:3));", "rows"),
        ("ring r; qhweight(ideal(xy + 1));", "grading"),
        ("ring r; matrix A[2][3]; wedge(A, 3);", "`wedge`"),
        ("ring r; betti(res(ideal(x + 1, y), 0));", "constant term"),
        ("ring r; option(contentSB); std(ideal(x));", "contentSB"),
        ("LIB \"freegb.lib\"; ring r; def A = freeAlgebra(r, 3);", "`freeAlgebra`"),
        ("ring r; degBound = 2; std(ideal(x + 1));", "degBound"),
        ("ring r = (0, a), x, dp; minpoly = a2 - 1;", "reducible"),
        ("system(\"sh\", \"true\");", "system(\"sh\")"),
        ("link l = \"ssi:fork\"; open(l);", "`ssi`"),
        ("proc p() { } write(\"ssi:w p.ssi\", p);", "`proc`"),
        ("write(\"|: cat\", 1);", "write files"),
        ("write(\":w out.txt\", 1);", "write files"),
        ("read(\"in.txt\");", "read files"),
    ] {
        assert_stops(script, ErrorKind::Unsupported, words);
    }
}

#[test]
fn sizes_beyond_the_limits_are_refused() {
    for script in [
        "1..2000000000;",
        "list l; l[2000000000] = 1;",
        "ring r; matrix m[100000][100000];",
        "ring r; maxideal(100000);",
        "ring r = 0, x(1..40000), dp;",
        "ring r; (x^2000000000)^2;",
        "bigint(3)^2000000000;",
    ] {
        assert_stops(script, ErrorKind::Unsupported, "limit");
    }
}

#[test]
fn endless_recursion_is_refused() {
    let thread = std::thread::Builder::new().stack_size(STACK_SIZE).spawn(|| {
        assert_stops("proc p() { p(); } p();", ErrorKind::Unsupported, "limit");
        assert_stops("string s = \"execute(s)\"; execute(s);", ErrorKind::Unsupported, "limit");
    });
    thread.unwrap().join().unwrap();
}

#[test]
fn an_error_has_its_statement_and_its_calls() {
    let script = "LIB \"own.lib\";\nproc p() {\n  offered(0);\n}\nif (1) { p(); }";
    let error = run(script).unwrap_err();
    assert_eq!(&script[error.span], "p();");
    let calls: Vec<_> = error.calls.iter().map(ToString::to_string).collect();
    assert_eq!(
        calls,
        ["in `hidden`, line 3 of own.lib", "in `offered`, line 5 of own.lib", "in `p`, line 3"]
    );
}

#[test]
fn a_session_goes_on_after_an_error() {
    let mut host = Recorder::default();
    let mut session = Session::new(&mut host);
    let failed =
        session.capture("ring r; int n = 1; n; proc p() { ring s; int n = 1 div 0; } p();");
    assert!(failed.text == "1\n" && failed.error.is_some());
    assert_eq!(session.capture("n, nameof(basering), voice;").text, "1 r 1\n");
}

#[test]
fn a_script_ends_at_quit() {
    assert_eq!(run("proc p() { quit; } 1; p(); 2;").unwrap(), "1\n");
}

#[test]
fn a_missing_protocol_gets_a_notice() {
    for (script, words) in [
        ("option(prot); 1; 2;", "`option(prot)`"),
        ("proc p() { 1; } TRACE = 1; p(); 2;", "`TRACE`"),
        ("proc p() { 1; } echo = 2; p(); 2;", "`echo`"),
    ] {
        let mut host = Recorder::default();
        Session::new(&mut host).run(script).unwrap();
        assert!(matches!(&host.notices[..], [only] if only.contains(words)), "{:?}", host.notices);
        assert_eq!(host.printed, "1\n2\n");
    }
}
