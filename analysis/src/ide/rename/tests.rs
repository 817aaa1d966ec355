//! Each case gives the renamed text, or the reason for refusing.

use super::super::fixture::{Fixture, edited};
use super::*;

fn renamed(text: &str, new_name: &str) -> String {
    let fixture = Fixture::new(text);
    match rename(fixture.document(), fixture.cursor, new_name) {
        Ok(edits) => edited(fixture.document().text, &edits),
        Err(reason) => reason,
    }
}

#[test]
fn only_the_name_in_that_ring_changes() {
    assert_eq!(
        renamed("ring r; ideal I; ring s; ideal J; ideal I = imap(r, ‸I);", "J"),
        "ring r; ideal J; ring s; ideal J; ideal I = imap(r, J);"
    );
    assert_eq!(
        renamed("ring r; ideal ‸I(1..2); I(1) = I(2);", "K"),
        "ring r; ideal K(1..2); K(1) = K(2);"
    );
}

#[test]
fn monomials_are_respelled() {
    let text = "ring r = 0, (‸x, y), dp; 3x2y + xy^2 + y/xy + xyx*y + y2;";
    assert_eq!(renamed(text, "t"), "ring r = 0, (t, y), dp; 3t2y + ty^2 + y/ty + tyt*y + y2;");
    assert_eq!(
        renamed(text, "mu"),
        "ring r = 0, (mu, y), dp; 3*mu^2*y + (mu*y)^2 + y/(mu*y) + mu*y*mu*y + y2;"
    );
    assert_eq!(renamed("ring r = 0, (‸x, f), dp; xf;", "i"), "ring r = 0, (i, f), dp; i*f;");
}

#[test]
fn a_change_of_meaning_is_refused() {
    assert_eq!(renamed("int ‸a; int b;", "b"), "`b` is already in use here.");
    assert_eq!(renamed("int b; proc f(int ‸a) { a + b; }", "b"), "`b` is already in use here.");
    assert_eq!(renamed("int b; proc f(int ‸a) { a; }", "b"), "int b; proc f(int b) { b; }");
    assert_eq!(renamed("ring r; poly ‸f = xy;", "xy"), "`xy` is already in use here.");
    assert!(
        renamed("ring r = 0, ‸x, dp; poly f; ring s; imap(r, f);", "t")
            .starts_with("`imap` matches `x`")
    );
}

#[test]
fn a_variable_that_an_unknown_ring_may_inherit_is_refused() {
    let computed = "def A = ring(ringlist(r)); setring A;";
    for rest in [&format!("{computed} xy;"), &format!("{computed} 2x;"), "proc f { x; }"] {
        refused(&format!("ring r = 0, (‸x, y), dp; {rest}"), "t", "not known");
    }
    changes("x", "ring r = 0, (‸§, y), dp; def A = nc_algebra(-1, 0); setring A; §;");
}

#[test]
fn an_object_that_an_unknown_ring_may_hold_is_followed() {
    let maps = "ring s; map f = r, y; ring t; map g = s, z; map h = g(f);";
    changes("I", &format!("ring r; ideal ‸§; {maps} ideal § = h(§);"));
    let make = "proc make { ring r; return(r); } def A = make(); def B = make();";
    changes("I", &format!("{make} setring A; ideal ‸§; setring B; ideal §; setring A; §;"));
    // This ring's variables may include `t`.
    refused("ring r; poly ‸t; list L; def A = ring(L); setring A; t;", "u", "not known");
}

#[test]
fn a_family_declared_member_by_member_is_one_name() {
    assert_eq!(
        renamed("ring r = 0, (x(1), ‸x(2)), dp; x(1)*x(2);", "t"),
        "ring r = 0, (t(1), t(2)), dp; t(1)*t(2);"
    );
    assert_eq!(
        renamed("int ‸n(1); int n(2); n(1) + n(2);", "m"),
        "int m(1); int m(2); m(1) + m(2);"
    );
}

#[test]
fn bad_names_are_refused() {
    assert_eq!(renamed("int ‸a;", "std"), "`std` is a reserved word.");
    assert!(renamed("int ‸a;", "a b").contains("is not a name"));
    assert!(renamed("int ‸a;", "").contains("is not a name"));
    assert_eq!(renamed("‸size(1);", "s"), "`size` is built in.");
}

/// Checks that exactly the places marked `§` change, from `old` to `fresh`.
#[track_caller]
fn changes(old: &str, text: &str) {
    let expected = text.replace('§', "fresh").replace('‸', "");
    assert_eq!(renamed(&text.replace('§', old), "fresh"), expected);
}

#[track_caller]
fn refused(text: &str, new_name: &str, reason: &str) {
    let outcome = renamed(text, new_name);
    assert!(outcome.contains(reason), "{outcome}");
}

#[test]
fn an_exported_name_is_followed() {
    let make = "proc mk() { ring s = 0, u, dp; ideal § = u; export §; return(s); } def S = mk();";
    changes("K", &format!("{make} setring S; ‸§;"));
    changes("K", &format!("{} setring S; §;", make.replacen('§', "‸§", 1)));
    changes("n", "proc f { int ‸§; exportto(Top, §); } f(); § + Top::§; proc g(int n) { n; }");
    changes("p", "proc f { ring s; poly ‸§; keepring s; } f(); §;");
}

#[test]
fn a_name_is_global_until_the_procedure_declares_it() {
    changes("n", "int ‸§; proc f { § = 1; int § = 2; §; }");
    changes("n", "int ‸§; proc f { if (1) { int §; } §; }");
    changes("n", "int ‸§; proc f { int §; kill §; §; }");
    changes("p", "ring r; poly ‸§; proc f { ring s; poly p; p; setring r; §; }");
    changes(
        "n",
        "int ‸§; proc f { int n; if (1) { n; } kill n; } proc g { for (int n; n; n++) { } }",
    );
    changes("n", "proc f { if (1) { int ‸§; } §; } proc g { if (1) { int n; } n; }");
}

#[test]
fn declarations_that_one_use_may_mean_change_together() {
    changes("n", "proc f { §; } int ‸§ = 1; f(); int § = 2; f();");
    changes("I", "proc f { §; } ring r; ideal ‸§; f(); ring s; ideal §; f();");
    changes(
        "I",
        "ring r; ideal ‸§; ring s; ideal §; map m = r, x; list L = m; def g = L[1]; g(§);",
    );
    changes("I", "ring r; ideal ‸§; qring q = std(§); ideal I = imap(r, §); I;");
}

#[test]
fn members_options_and_orderings_stay() {
    changes("c", r#"newstruct("t", "int c"); t p; int ‸§ = p.c; ring r = 0, x, (c, dp); §;"#);
    changes("prot", "int ‸§; option(prot);");
}

#[test]
fn a_library_may_not_replace_either_name() {
    refused(r#"proc ‸mine { } LIB "shapes.lib"; mine();"#, "area", "a name of `shapes.lib`");
    refused(r#"int ‸n; proc f { LIB "primdec.lib"; }"#, "sat", "which is loaded");
    refused(r#"proc ‸area { } LIB "shapes.lib"; proc g { area(); }"#, "mine", "`area` is also");
    refused("int ‸n; string s; LIB(s);", "radical", "whose name is computed");
    refused("proc ‸f { }", "groebner", "built in");
    changes("area", r#"LIB "shapes.lib"; proc ‸§ { } §(); "#);
}

#[test]
fn a_name_that_text_may_reach_is_refused() {
    for rest in [
        r#"execute("n1 = 2;");"#,
        r#"`"n1"`;"#,
        r#"int i; `"n" + string(i)`;"#,
        r#"string s; proc f { execute(s); }"#,
        r#"proc p = "return(n1);";"#,
        r#"execute("int fresh;");"#,
    ] {
        refused(&format!("int ‸n1; {rest}"), "fresh", "cannot follow");
    }
    refused(r#"ring r = 0, (‸x, y), dp; execute("2xy;");"#, "t", "cannot follow");
    refused(r#"LIB "shapes.lib"; proc ‸f { } area("f", 1);"#, "g", "in a string");
    refused(r#"newstruct("‸pt", "int a"); newstruct("line", "pt a");"#, "g", "in a string");
    refused(r#"LIB "shapes.lib"; int ‸n; string s = "n + 1"; area(s, 1);"#, "g", "in a string");
    refused(r#"int ‸n; < "elsewhere";"#, "m", "not in this project");
    refused("int ‸ab; a\\\nb;", "m", "two lines");
}

#[test]
fn text_that_cannot_reach_the_name_is_no_obstacle() {
    changes("n", r#"int ‸§; "n is", §; execute("ring s = 0, (" + varstr(1) + "), dp;");"#);
    changes("n", r#"int ‸§; `"m" + string(§ + 1)`;"#);
    changes("n", "proc f(int ‸§) { §; } proc g(string s) { execute(s); }");
    changes("pt", r#"newstruct("‸§", "int a"); § p; proc f(§ q) { }"#);
}

#[test]
fn a_procedure_is_renamed_in_its_help() {
    changes(
        "area",
        "info = \"PROCEDURES:\n §(w); the area\"; proc ‸§(int w)\n\"USAGE: §(w)\nRETURN: the area, \
         unlike areas(w)\nEXAMPLE: example §; shows it\"\n{ }\nexample { §(1); } if (1) { example §; }",
    );
}

#[test]
fn a_tested_name_may_not_become_a_monomial() {
    refused("ring r; if (!defined(n)) { int ‸n; }", "xz", "about a monomial");
    refused("ring r = 0, (‸x, y), dp; defined(ty);", "t", "about a monomial");
}

#[test]
fn a_variable_without_a_place_is_refused() {
    refused("ring r; ‸x + xy;", "t", "does not spell");
}

#[test]
fn a_ring_that_a_procedure_maps_from_keeps_its_variables() {
    let text =
        "proc f(poly p) { def R = basering; ring s = 0, x, lp; imap(R, p); } ring r = 0, ‸x, dp;";
    refused(text, "t", "`imap` matches");
}

#[test]
fn rings_that_meet_keep_their_common_names() {
    let sum = "ring r = 0, (‸x, y), dp; ring s = 0, z, dp; def both = r + s;";
    refused(sum, "z", "`+` matches");
    assert_eq!(renamed(sum, "t"), sum.replace("‸x", "t"));
    refused(
        "ring r = (0, ‸a), x, dp; poly f; ring s = (0, a), y, dp; fetch(r, f);",
        "b",
        "`fetch` matches",
    );
}

#[test]
fn a_type_and_an_unwritten_variable_take_a_name() {
    refused(r#"newstruct("pt", "int a"); proc f(int ‸n) { }"#, "pt", "already in use");
    refused(r#"newstruct("‸pt", "int a"); proc f(int n) { }"#, "n", "already in use");
    refused("int ‸n; proc f { ring r; n; }", "x", "already in use");
}
