//! Which statements a value depends on.

use lasker_interp::{Outline, Selector, evaluate};

use crate::Recorder;

fn needed(script: &str) -> String {
    let ranges = Outline::new(script).dependencies(&Selector::Last, None);
    ranges.into_iter().map(|range| &script[range]).collect::<Vec<_>>().join(" ")
}

#[test]
fn unrelated_statements_are_left_out() {
    let script = "LIB \"primdec.lib\"; ring z = integer, x, dp; int n = 2; ring r; ideal I = y; \
        primdecGTZ(I); system(\"sh\", \"true\"); ideal I = x^n; poly f = y; I;";
    assert_eq!(needed(script), "int n = 2; ring r; ideal I = x^n;");
}

#[test]
fn a_name_in_another_ring_is_left_out() {
    let script = "ring r; ideal I = x; ring s; ideal I = y; setring r; ideal J = I;";
    assert_eq!(needed(script), "ring r; ideal I = x; setring r; ideal J = I;");
}

/// An `execute` at the end needs every statement, so it gives the value of a whole run.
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
        "ring r; list l = 1; l[2] = x; if (size(l) > 1) { ring s; } else { ring t = 3, x, dp; } ideal M = 5x;",
    ] {
        let value = |script: &str| {
            let target =
                evaluate(script, &Selector::Named("M".to_owned()), None, &mut Recorder::default());
            target.unwrap_or_else(|error| panic!("{script}: {error}")).fingerprint()
        };
        assert_eq!(value(script), value(&format!("{script} execute(\"\");")), "{script}");
    }
}

#[test]
fn lenses_stand_where_an_ideal_gets_its_value() {
    let script = "ring r; ideal E; ideal F; F[1] = x; F[2] = y; module M = [x]; M = M, [y]; proc p() { ideal L = x; }";
    let sites = Outline::new(script).targets();
    let found: Vec<_> =
        sites.iter().map(|site| (&*site.name, &script[site.statement_range.clone()])).collect();
    assert_eq!(found, [("F", "F[2] = y;"), ("M", "module M = [x];"), ("M", "M = M, [y];")]);
}

#[test]
fn a_cell_needs_the_settings_before_it() {
    let script = "ring r; short = 0; int unused; poly f = x2; f;";
    let needed = Outline::new(script).needed_by(script.len() - 2..script.len());
    assert_eq!(
        needed.into_iter().map(|range| &script[range]).collect::<Vec<_>>(),
        ["ring r;", "short = 0;", "poly f = x2;"]
    );
}

#[test]
fn what_a_library_may_leave_behind_is_needed() {
    for script in [
        // It keeps its ring, it declares names that it computes, and it exports `ker`.
        "LIB \"grwalk.lib\"; ring r; gwalk(maxideal(1)); ideal M = x;",
        "LIB \"ring.lib\"; ring s; ring r; fetchall(s); ideal M = x;",
        "LIB \"algebra.lib\"; ring r; ideal ker; algDependent(ideal(x)); ideal M = ker;",
    ] {
        assert_eq!(needed(script), script);
    }
}
