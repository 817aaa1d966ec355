//! Completion on half-typed code.

use super::super::fixture::{Fixture, edited};
use super::*;

fn offers(text: &str) -> (Fixture, Option<Completions>) {
    let fixture = Fixture::new(text);
    let surroundings =
        Surroundings { start: 0.into(), library_files: &|| vec!["shapes.lib".into()] };
    let found = completions(fixture.document(), fixture.cursor, &surroundings);
    (fixture, found)
}

fn labels(text: &str) -> Vec<String> {
    offers(text).1.into_iter().flat_map(|found| found.items).map(|item| item.label).collect()
}

#[track_caller]
fn check(text: &str, present: &[&str], absent: &[&str]) {
    let labels = labels(text);
    for word in present.iter().chain(absent) {
        assert_eq!(
            labels.iter().any(|label| label == word),
            present.contains(word),
            "{word} in {text}"
        );
    }
}

fn accepted(text: &str, label: &str) -> String {
    let (fixture, found) = offers(text);
    let found = found.unwrap();
    let item = found.items.into_iter().find(|item| item.label == label).unwrap();
    let insertion = Edit { range: found.range, text: item.snippet.unwrap_or(item.label) };
    edited(fixture.document().text, &item.import.into_iter().chain([insertion]).collect::<Vec<_>>())
}

const RINGS: &str =
    "ring r = 0, (x, y), dp; ideal I = x; int n; ring s = 0, u(1..2), dp; poly f;\n";

#[test]
fn only_the_current_ring_offers_its_names() {
    check(&format!("{RINGS}ideal J = ‸"), &["f", "u(2)", "n", "r", "std"], &["I", "x", "while"]);
    check(&format!("{RINGS}setring r; std(‸\nint later;"), &["I", "x"], &["f", "u(2)", "later"]);
    check("ring r = 0, (x, y), dp; ideal I = x; qring q = std(I); ‸", &["x", "while"], &["I"]);
}

#[test]
fn rings_and_their_objects_are_offered_where_they_belong() {
    assert_eq!(labels(&format!("{RINGS}setring ‸")), ["s", "r"]);
    assert_eq!(labels(&format!("{RINGS}imap(‸")), ["s", "r"]);
    assert_eq!(labels(&format!("{RINGS}ideal J = imap(r, ‸);")), ["I"]);
}

#[test]
fn a_procedure_sees_its_own_names_and_the_globals() {
    check(
        "proc f(int a) { int b; } proc g(int c) { int d; ‸ } int e;",
        &["c", "d", "e", "f"],
        &["a", "b"],
    );
    check("proc g(int c) { if (c) { 1 + ‸", &["c"], &[]);
    check("proc g(int c, ‸", &["ideal", "alias"], &["std", "c"]);
}

#[test]
fn a_ring_declaration_offers_each_of_its_parts() {
    check("ring r = ‸", &["0", "integer", "QQ"], &["dp"]);
    check("ring r = 0, (x, y), (c, d‸", &["dp", "ds"], &["std", "x"]);
    check("int n; ring r = 0, x(1..‸", &["n"], &["dp"]);
}

#[test]
fn nothing_is_offered_for_prose_or_a_new_name() {
    for text in ["// st‸", "\"st‸\";", "ideal ‸", "int a, b‸", "proc ‸", "ring r = 0, (x, ‸", "12‸"]
    {
        assert_eq!(labels(text), [""; 0], "{text}");
    }
}

#[test]
fn libraries_offer_their_names_and_procedures() {
    check("LIB \"‸", &["shapes.lib", "primdec.lib"], &["std"]);
    assert_eq!(accepted("LIB \"prim‸\";", "primdec.lib"), "LIB \"primdec.lib\";");
    check("LIB \"shapes.lib\"; ‸", &["area", "Shapes"], &["secret"]);
    assert_eq!(labels("LIB \"shapes.lib\"; Shapes::‸"), ["area"]);
}

#[test]
fn a_procedure_brings_its_library() {
    assert_eq!(
        accepted("// Title\nring r;\nprimd‸", "primdecGTZ"),
        "// Title\nLIB \"primdec.lib\";\nring r;\nprimdecGTZ($0)"
    );
    assert_eq!(
        accepted("LIB \"shapes.lib\"; // ours\nprimd‸(I);", "primdecGTZ"),
        "LIB \"shapes.lib\"; // ours\nLIB \"primdec.lib\";\nprimdecGTZ(I);"
    );
    assert_eq!(
        accepted("LIB \"primdec.lib\"; primd‸", "primdecGTZ"),
        "LIB \"primdec.lib\"; primdecGTZ($0)"
    );
    assert!(offers("p‸").1.unwrap().is_partial);
}

#[test]
fn structs_offer_their_members_and_option_its_words() {
    let types = "newstruct(\"pt\", \"int a, poly b\"); newstruct(\"dot\", \"pt\", \"string c\");";
    assert_eq!(labels(&format!("{types} dot p; p.‸")), ["c", "a", "b"]);
    check("option(re‸", &["redSB"], &["reduce"]);
}

#[test]
fn a_monomial_stays_as_it_is_typed() {
    for text in
        ["ring r = 0, (a, b), dp; poly abc; poly f = a2 + ab‸", "proc p { poly f = a2 + ab‸ }"]
    {
        let found = offers(text).1.unwrap();
        assert_eq!((&*found.items[0].label, &found.items[0].snippet), ("ab", &None));
        assert!(found.is_partial && found.items.iter().all(|it| it.import.is_none()));
    }
    assert_eq!(labels("ring r; poly xs; x‸")[..2], ["x", "xs"]);
    check("ring r = 0, (a, b), dp; abs‸", &["absFactorize"], &["abs"]);
}

#[test]
fn what_starts_alike_comes_first() {
    assert_eq!(labels("ring r; ideal G; groeb‸")[0], "groebner");
    assert_eq!(labels("int Count; int other; cou‸")[0], "Count");
}
