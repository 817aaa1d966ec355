//! `LIB`, `load`, packages and included files. Each expectation was tried in Singular 4.4.1.

use lasker_interp::{ErrorKind, Session};

use crate::{Recorder, assert_prints, run_with};

const FILES: &[(&str, &str)] = &[
    ("a/pick.lib", "proc pick() { return(1); } proc first() { return(10); }"),
    ("b/pick.lib", "proc pick() { return(2); }"),
    ("outer.lib", "LIB \"a/pick.lib\"; proc outer() { return(pick()); }"),
    (
        "loud.lib",
        "LIB \"outer.lib\"; static proc mod_init() { \"init\"; } proc one() { return(1); }",
    ),
    ("both.lib", "LIB \"left.lib\"; LIB \"right.lib\";"),
    ("left.lib", "proc side() { return(\"left\"); }"),
    ("right.lib", "proc side() { return(\"right\"); }"),
    ("broken.lib", "LIB \"absent.lib\"; proc two() { return(2); }"),
    ("elim.lib", "proc sat(def a, def b) { return(\"own\"); }"),
    ("local.inc", "int inner = 4;\nproc fails() {\n 1 div 0;\n}"),
    ("faulty.inc", "1;\n\nabsent;"),
    ("ends.inc", "1; $ 2;"),
];

#[track_caller]
fn check(rows: &[(&str, &str)]) {
    for (script, expected) in rows {
        assert_prints(FILES, script, expected);
    }
}

#[test]
fn a_statement_reads_its_library_again() {
    check(&[
        ("LIB \"a/pick.lib\"; LIB \"b/pick.lib\"; pick(); Pick::first();", "2 10"),
        ("LIB \"a/pick.lib\"; LIB \"b/pick.lib\"; LIB \"a/pick.lib\"; pick();", "1"),
        ("LIB \"a/pick.lib\"; proc pick() { return(7); } LIB \"a/pick.lib\"; pick();", "1"),
        ("LIB \"loud.lib\"; kill one; LIB \"loud.lib\"; one();", "init init 1"),
    ]);
}

#[test]
fn a_header_skips_a_package_that_is_loaded() {
    check(&[
        ("LIB \"b/pick.lib\"; LIB \"outer.lib\"; outer();", "2"),
        ("LIB \"a/pick.lib\"; proc pick() { return(7); } LIB \"outer.lib\"; outer();", "7"),
        ("LIB \"both.lib\"; side();", "left"),
    ]);
}

#[test]
fn load_keeps_names_in_their_package_or_tries() {
    check(&[
        ("load(\"loud.lib\"); defined(one); defined(outer); Loud::one();", "init 0 0 1"),
        ("load(\"absent.lib\", \"try\"); load(\"broken.lib\", \"try\"); two();", "2"),
        ("load(\"loud.lib\", \"try\"); load(\"loud.lib\", \"try\"); one();", "init 1"),
        ("Loud::one(); Loud::one(); defined(one);", "init 1 1 0"),
    ]);
}

#[test]
fn an_own_library_may_have_the_name_of_one_of_singulars() {
    check(&[("LIB \"elim.lib\"; sat(1, 2);", "own")]);
}

#[test]
fn a_library_does_not_replace_a_variable() {
    let error = run_with(FILES, "int pick; LIB \"a/pick.lib\";").unwrap_err();
    assert!(error.kind == ErrorKind::Script && error.message.contains("`pick`"), "{error}");
}

#[test]
fn an_included_file_runs_in_the_place_of_its_statement() {
    check(&[
        ("proc p() { < \"local.inc\"; inner; } p(); defined(inner);", "4 0"),
        ("< \"ends.inc\"; 3;", "1"),
    ]);
}

#[test]
fn an_error_names_the_included_file() {
    for (script, statement, call) in [
        ("0; < \"faulty.inc\";", "< \"faulty.inc\";", "in line 3 of faulty.inc"),
        ("< \"local.inc\"; fails();", "fails();", "in `fails`, line 3 of local.inc"),
    ] {
        let error = run_with(FILES, script).unwrap_err();
        assert_eq!((&script[error.span], &*error.calls[0].to_string()), (statement, call));
    }
}

#[test]
fn singularrc_runs_once_before_the_script() {
    let mut host = Recorder::with(&[(".singularrc", "int count = 5;")]);
    let mut session = Session::new(&mut host);
    assert_eq!(session.capture("count++; count;").text, "6\n");
    assert_eq!(session.capture("count;").text, "6\n");
}
