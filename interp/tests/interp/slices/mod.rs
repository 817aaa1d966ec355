//! Which statements a value depends on.

mod projects;
mod properties;

use lasker_analysis::slices::{Goal, Need, Slices};
use lasker_interp::{Selector, evaluate, slices_on};

use crate::Recorder;

fn slices(script: &str) -> Slices {
    slices_on(&lasker_syntax::parse(script), &mut Recorder::default())
}

/// What runs for `M`, unless an unknown statement changes the procedures.
fn needed(script: &str) -> String {
    let statements = slices(script).slice(Goal::Named("M"), None).unwrap().statements;
    let sure = statements.into_iter().filter(|(_, need)| *need != Need::IfCodeChanged);
    sure.map(|(range, _)| &script[range]).collect::<Vec<_>>().join(" ")
}

/// The statements between `«` and `»` are left out, and no others.
#[track_caller]
fn assert_left_out(marked: &str) {
    let pieces = || marked.split(['«', '»']).map(str::trim);
    let kept: Vec<_> = pieces().step_by(2).filter(|piece| !piece.is_empty()).collect();
    assert_eq!(needed(&pieces().collect::<Vec<_>>().join(" ")), kept.join(" "));
}

#[test]
fn unrelated_statements_are_left_out() {
    for marked in [
        "«LIB \"primdec.lib\"; ring z = integer, x, dp;» int n = 2; ring r; \
         «ideal M = y; primdecGTZ(M); system(\"sh\", \"true\");» ideal M = x^n; «poly f = y; M;»",
        "ring r; ideal I = x; «ring s; ideal I = y;» setring r; ideal M = I;",
        "ring r; ideal I = x; «ring s; ideal I = y;» ring t; ideal M = imap(r, I);",
        "«ring z = real, x, dp; short = 0;» option(redSB); ring r; ideal M = std(x);",
        "ring r; «ideal M = y; kill M;» ideal M = x;",
        "int i; ring r; «for (i = 1; i < 9; i++) { std(x^i); }» ideal M; for (i = 1; i < 3; i++) { M[i] = x; }",
        "«LIB \"own.lib\";» ring r; ideal M = x; «int n = offered(1);»",
        "ring r; ideal M = x; «proc p(int n) { def R = basering; ideal M; ring s; setring R; M = y; } p(1);»",
        "ring r; ideal M = x; «proc p() { ring s; ideal M; execute(\"M = y\"); minpoly = 0; } p();»",
        "ring r; ideal M = x; «proc p(list #) { M = 0; } newstruct(\"t\", \"int n\"); \
         system(\"install\", \"t\", \"+\", p, 2); 1 + 1;»",
        "string s = \"ring r\"; execute(s); «ideal J = std(y);» ideal M = x;",
    ] {
        assert_left_out(marked);
    }
}

/// An `execute` of computed text needs every statement, so at the end it gives the value of a whole run.
#[test]
fn leaving_statements_out_changes_no_value() {
    for script in [
        "ring r; ideal M; int i; for (i = 1; i < 3; i++) { M[i] = x^i; } i = 7;",
        "ring r; int n = 1; proc up() { n = n + 1; } up(); up(); ideal M = x^n;",
        "ring r; int n = 1; proc get() { return(n); } def g = get; n = 3; ideal M = x^g();",
        "ring r; ideal I = x2, xy + 1; matrix T; ideal G = liftstd(I, T); ideal M = T;",
        "ring r = (0, a), x, dp; minpoly = a2 + 1; ring s; setring r; ideal M = a2 * x;",
        "ring r; ideal M = x; def alias_of_r = r; ring s; setring alias_of_r; M[2] = y;",
        "ring r; proc p() { ring t = 5, x, dp; keepring(t); } p(); ideal M = 7x;",
        "ring r; string s = \"n\"; int n = 1; `s` = 2; ideal M = x^n;",
        "ring r; x + 1; ideal M = _;",
        "option(prot); TRACE = 1; ring r; proc p() { return(x); } ideal M = p();",
        "ring r; proc p() { attrib(basering, \"n\", 2); } p(); ideal M = x^attrib(r, \"n\");",
        "ring r; def s = r; attrib(s, \"n\", 2); ideal M = x^attrib(r, \"n\");",
        "ring r; random(1, 9); ideal M = x^random(1, 99);",
        "ring r = 5, x, dp; ideal I = x; ring s = 0, x, dp; string t = string(7x); setring r; ideal M = x^size(t) + I;",
        "ring r; int x = 3; kill x; ideal M = x;",
        "ring r; proc p() { poly f = y; export(f); } p(); ideal M = f;",
        "ring r; ideal I = x; ring s; map f = r, y; setring r; I = I, z; setring s; ideal M = f(I);",
        "LIB \"own.lib\"; ring r; ideal M = x^offered(1);",
        "ring r; ideal M = x; proc grow() { M = M, y; ideal M = 1; } grow();",
        "ring r; ideal M = x; def grow = n -> { M = M, var(n); n }; apply(list(2, 3), grow);",
        "ring r; ideal M = x; proc p() { ring s; ideal M; setring r; M = y; } p();",
        "ring r; ideal M = x; proc p() { } execute(string(\"proc p() { M = y; }\")); p();",
        "ring r; ideal M = x; proc p; p = \"M = y;\"; p();",
        "ring r; ideal M = x; if (1) { quit; } M = y;",
        "ring r; ideal M = x; newstruct(\"t\", \"int n\"); t a; list l = a; proc p(list #) { M = M, M[1] + 1; } \
         system(\"install\", \"t\", \"+\", p, 2); l[1] + 1;",
        "ring s; ideal M = x; ring r; proc p() { setring s; M = y; } p();",
        "ring r; def s = r; def r = basering; ideal M = x;",
        "ring r; list l = 1; l[2] = x; if (size(l) > 1) { ring s; } else { ring t = 3, x, dp; } ideal M = 5x;",
    ] {
        let value = |script: &str| {
            let target =
                evaluate(script, &Selector::Named("M".to_owned()), None, &mut Recorder::default());
            target.unwrap_or_else(|error| panic!("{script}: {error}")).fingerprint()
        };
        assert_eq!(value(script), value(&format!("{script} execute(string());")), "{script}");
    }
}

#[test]
fn lenses_stand_where_an_ideal_gets_its_value() {
    let script = "ring r; ideal E; ideal F; F[1] = x; F[2] = y; module M = [x]; M = M, [y]; proc p() { ideal L = x; }";
    let slices = slices(script);
    let found: Vec<_> =
        slices.sites().map(|site| (&*site.name, &script[site.statement_range.clone()])).collect();
    assert_eq!(found, [("F", "F[2] = y;"), ("M", "module M = [x];"), ("M", "M = M, [y];")]);
}

#[test]
fn a_cell_needs_the_settings_before_it() {
    let script = "ring r; short = 0; int unused; poly f = x2; f;";
    let needed = slices(script).needed_by(script.len() - 2..script.len());
    assert_eq!(
        needed.into_iter().map(|range| &script[range]).collect::<Vec<_>>(),
        ["ring r;", "short = 0;", "poly f = x2;"]
    );
}

#[test]
fn what_a_library_may_leave_behind_is_needed() {
    for script in [
        // One keeps its ring, and the other exports `ker`.
        "LIB \"grwalk.lib\"; ring r; gwalk(maxideal(1)); ideal M = x;",
        "LIB \"algebra.lib\"; ring r; ideal ker; algDependent(ideal(x)); ideal M = ker;",
    ] {
        assert_eq!(needed(script), script);
    }
}

#[test]
fn a_key_survives_only_edits_that_leave_its_input_alone() {
    let key = |script: &str| slices(script).key(Goal::Site(script.rfind('M').unwrap()), None);
    let original = key("int n = 2; ring r; ideal M = x^n;");
    assert_eq!(
        original,
        key("int n=2; // two\nint k; ring r; poly f = y; ideal M = x ^ n; n = 3;")
    );
    assert_ne!(original, key("int n = 2; n++; ring r; ideal M = x^n;"));
}

#[test]
fn a_key_changes_with_the_files_that_its_statements_use() {
    let script = "LIB \"a.lib\"; < \"b.sing\"; ring r; ideal M = x^f(), y^n, z^k;";
    let key = |[library, included, startup]: [&str; 3]| {
        let files = [("a.lib", library), ("b.sing", included), (".singularrc", startup)];
        let slices = slices_on(&lasker_syntax::parse(script), &mut Recorder::with(&files));
        slices.key(Goal::Named("M"), None)
    };
    let original = ["proc f() { return(1); }", "int n = 1;", "int k = 1;"];
    for file in 0..3 {
        let (mut changed, mut commented) = (original, original);
        let texts = [original[file].replace('1', "2"), format!("{} // one", original[file])];
        (changed[file], commented[file]) = (&texts[0], &texts[1]);
        assert_ne!(key(changed), key(original));
        assert_eq!(key(commented), key(original));
    }
}
