//! What runs, and in which order. Each expectation was tried in Singular 4.4.1.

use lasker_interp::ErrorKind;

use crate::{assert_prints, run};

#[test]
fn a_variable_is_read_when_its_operator_is_applied() {
    let prelude = "ring r; int n = 1; int i = 1; int k(1) = 1; list L = 1, 2; \
        proc bump() { n = 10; i = 2; k(1) = 20; L[1] = 30; return(1); } \
        proc first(def a, def b) { return(a); }";
    for (statement, expected) in [
        ("n + bump();", "11"),
        ("n + x * bump();", "x+10"),
        ("n + 0 + bump();", "2"),
        ("-n + bump();", "0"),
        ("k(1) + bump();", "21"),
        ("L[i] + bump();", "31"),
        ("L[bump()];", "30"),
        ("n, bump();", "10 1"),
        ("string(n, bump());", "101"),
        ("first(n, bump());", "10"),
        ("intvec v = n, bump(); v;", "10,1"),
        ("L[i] = bump(); string(L);", "1,2"),
    ] {
        assert_prints(&[], &format!("{prelude} {statement}"), expected);
    }
}

#[test]
fn a_fault_stops_a_script_only_when_it_is_reached() {
    for script in [
        "proc p(int n) { if (n) n = 0; } 5;",
        "proc p(int a b) { 1; } 5;",
        "proc p() { return(5); a b c; } p();",
        "if (0) { exit(1); } 5;",
        "if (1) { 5; } else { 1 +; }",
        "while (0) { ) } 5;",
        "proc p(int n) { if (n) { 1 +; } return(5); } p(0);",
    ] {
        assert_prints(&[], script, "5");
    }
    for script in [
        "proc p(int n) { if (n) n = 0; } p(0);",
        "proc p(int a b) { 1; } p(1);",
        "if (1) { 5; 1 +; }",
        "if (0) { 5;",
        "if (0) 5;",
    ] {
        assert_eq!(run(script).unwrap_err().kind, ErrorKind::Syntax, "{script}");
    }
}

#[test]
fn a_cast_to_a_struct_goes_through_its_assignment() {
    let script = "newstruct(\"box\", \"int n\"); proc boxed(int k) { box b; b.n = k; return(b); } \
        system(\"install\", \"box\", \"=\", boxed, 1); def c = box(3); def d = box(c); d.n;";
    assert_prints(&[], script, "3");
}

#[test]
fn a_ring_keeps_its_own_options() {
    let script = "ring r = 0, x, dp; option(noredTail); proc visit() { ring s = 7, y, dp; } visit(); option();";
    assert_prints(&[], script, "//options: redThrough intStrategy redefine usage prompt");
}

#[test]
fn a_ring_serves_as_coefficients() {
    assert_prints(&[], "ring k = 7, (a, b), dp; ring s = k, c, dp; charstr(s);", "7,a,b");
    let field = "ring k = 0, a, dp; qring q = std(a2 + 1); ring s = q, c, dp; a3;";
    assert_prints(&[], field, "(-a)");
}

#[test]
fn an_unknown_format_is_passed_over() {
    assert_prints(
        &[],
        "ring r; print(ideal(x, y), \"2%s\"); print(ideal(x, y), \"%2x\");",
        "x,y x, y",
    );
}

#[test]
fn listvar_lists_all_rings_or_one_type() {
    let script = "ring r; ideal I; ring s; int n = 3; proc p() {} listvar(all); listvar(int);";
    let lines = "// n [0] int 3 // s [0] *ring // r [0] ring // I [0] ideal (SB), 1 generator(s) // n [0] int 3";
    assert_prints(&[], script, lines);
}

#[test]
fn a_link_replaces_its_file_each_time_that_it_is_opened() {
    let script = "link l = \":w f\"; status(l, \"exists\"); write(l, 1); status(l, \"open\"); close(l); \
        write(l, 2); write(l, 3); read(\"f\"); status(\"f\", \"exists\", \"yes\");";
    assert_prints(&[], script, "no yes 2 3 1");
}

/// Singular's heuristic gives other weights.
#[test]
fn weight_comes_near_to_homogenizing() {
    let script =
        "ring r = 0, (x, y, z), dp; weight(ideal(x - y3, z2 - y4 + x)); weight(ideal(x + 1));";
    assert_prints(&[], script, "3,1,2 1,1,1");
}

#[test]
fn a_local_matrix_beside_other_blocks_has_the_total_degree() {
    let script = "ring r = 0, (x, y, z, w), (M(-1, -1, 1, 0), dp(2)); deg(x + y3 + zw4); ord(z);";
    assert_prints(&[], script, "5 1");
}
