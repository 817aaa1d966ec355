//! Scripts and libraries among other files.

use crate::surroundings::fixture::Files;
use crate::{Analysis, FileKind, Severity, Target, analyze};

/// Analyses the first file, which each file whose name starts with `main` includes or loads.
fn analysis(files: &[(&'static str, &str)]) -> Analysis {
    let (own, text) = files[0];
    let mut project = Files::new(files);
    project.own = own;
    project.callers =
        files[1..].iter().map(|it| it.0).filter(|it| it.starts_with("main")).collect();
    project.lacking = vec!["fres", "gmsring"];
    let kind = if own.ends_with(".lib") { FileKind::Library } else { FileKind::Script };
    analyze(&lasker_syntax::parse(text), kind, &project)
}

/// Each finding is `severity marked text: message`, and may be cut short.
#[track_caller]
fn check(files: &[(&'static str, &str)], expected: &[&str]) {
    let found: Vec<_> = (analysis(files).diagnostics().iter())
        .map(|it| format!("{} {}: {}", it.severity.name(), &files[0].1[it.range], it.message))
        .collect();
    let agree = found.len() == expected.len()
        && found.iter().zip(expected).all(|(it, start)| it.starts_with(start));
    assert!(agree, "{found:#?}");
}

#[test]
fn names_rings_and_types_come_out_of_an_include() {
    let part = ("part", "ring r = 0, (x, y), dp; poly p = x; < \"inner\"; its own fault;");
    let inner = ("inner", "proc twice(poly f) { return(2*f); }");
    check(
        &[("a", r#"< "part"; twice(p + y); int n = p; twice(); 1 + w;"#), part, inner],
        &[
            "error p: an int cannot hold a poly",
            "error twice(): `twice` takes 1 argument, but is given 0 (see `inner`)",
            "error w: `w` is not a variable of ring `r` (see `part`)",
        ],
    );
    check(&[("a", r#"1 + n; < "part";"#), ("part", "int n;")], &["error n: `n` is not defined"]);
}

#[test]
fn an_included_procedure_may_change_what_the_script_knows() {
    let script = r#"int m = 1; < "part"; grow(); ring r = 0, z(1..m), dp; z(5); 1 + kept;"#;
    check(&[("a", script), ("part", "proc grow() { m = 5; int kept; export kept; }")], &[]);
}

#[test]
fn a_call_may_assign_to_globals_unseen() {
    let rest = "int m = 1; grow(); ring r = 0, z(1..m), dp; z(5);";
    check(
        &[("a", &format!(r#"LIB "own.lib"; {rest}"#)), ("own.lib", "proc grow() { m = 5; }")],
        &[],
    );
    check(&[("a", &format!(r#"proc grow() {{ < "part"; }} {rest}"#)), ("part", "m = 5;")], &[]);
    check(&[("a", &format!("proc grow() {{ }} {rest}"))], &["error z(5)"]);
}

#[test]
fn only_a_command_of_the_kernel_may_declare_any_name() {
    check(&[("a", r#"getdump("saved"); 1 + restored;"#)], &[]);
    check(&[("a", "ring r; def s = par2varRing(ideal(x))[1]; 1 + nothing;")], &["error nothing"]);
}

#[test]
fn a_value_from_a_link_brings_its_ring() {
    check(&[("a", r#"def p = read("ssi:r p.ssi"); poly q = p + u;"#)], &[]);
    check(&[("a", r#"string s = read("notes.txt"); poly q;"#)], &["error poly"]);
}

#[test]
fn a_guarded_file_declares_its_ring_once() {
    let script =
        r#"< "part"; ideal I = x; < "part"; proc f() { setring r; return(size(I)); } f();"#;
    check(
        &[("a", &format!("{script} I;")), ("part", "if (defined(r)) { RETURN(); } ring r;")],
        &[],
    );
    check(&[("a", script), ("part", "if (!defined(r)) { ring r; }")], &[]);
}

#[test]
fn a_file_is_checked_as_a_part_of_those_that_include_it() {
    let own = ("own", "poly q = x + p; proc f() { return(y + later + w); }");
    let main = ("main", r#"ring r = 0, (x, y), dp; poly p; < "own"; int later; f();"#);
    check(&[own, main], &["error w:"]);
    let other = ("main2", r#"ring s = 0, (x, y, w), dp; poly p; < "own";"#);
    check(&[own, main, other], &[]);
    check(&[own, ("main", r#"proc g() { < "own"; }"#)], &[]);
}

#[test]
fn moving_statements_into_an_included_file_changes_no_error() {
    let mut random = fastrand::Rng::with_seed(13);
    let errors = |files: &[(&'static str, &str)], offset: usize| -> Vec<usize> {
        let analysis = analysis(files);
        let errors = analysis.diagnostics().iter().filter(|it| it.severity == Severity::Error);
        errors.map(|it| usize::from(it.range.start()) + offset).collect()
    };
    let mut count = 0;
    for _ in 0..300 {
        let mut some = |most| -> String {
            let statements =
                (0..random.usize(1..=most)).map(|_| super::edits::statement(&mut random));
            // What ends a file, or asks about the others, does depend on where it stands.
            statements
                .filter(|it| {
                    !["return", "< \"", "²", "ignore"].iter().any(|word| it.contains(word))
                })
                .collect()
        };
        let [first, second, third] =
            [(); 3].map(|()| format!("{} proc first(int n) {{ {} }} ", some(3), some(3)));
        let whole = errors(&[("a", &[&*first, &second, &third].concat())], 0);
        let (line, middle) = (r#"< "part"; "#, first.len()..first.len() + second.len());
        let main = [&*first, line, &third].concat();
        let in_main = errors(&[("main", &main), ("part", &second)], 0).into_iter();
        let in_main =
            in_main.map(|at| if at < first.len() { at } else { at - line.len() + second.len() });
        let outside: Vec<_> = whole.iter().copied().filter(|at| !middle.contains(at)).collect();
        assert_eq!(in_main.collect::<Vec<_>>(), outside, "{main}\n{second}");
        let in_part = errors(&[("part", &second), ("main", &main)], first.len());
        assert!(in_part.iter().all(|at| whole.contains(at)), "{main}\n{second}");
        count += in_part.len();
    }
    assert!(count > 60, "{count}");
}

#[test]
fn cycles_and_repeats_end() {
    check(&[("a", r#"int n; < "b"; n;"#), ("b", r#"< "a"; < "b";"#)], &[]);
    check(&[("own", "int n; string s = n;"), ("main", r#"< "own"; < "own";"#)], &["error n"]);
    let names: Vec<&str> = (0..60).map(|it| &*format!("f{it}").leak()).collect();
    let texts: Vec<_> = (1..=60).map(|it| format!("< \"f{}\"; ", it.min(59)).repeat(2)).collect();
    check(&names.into_iter().zip(texts.iter().map(String::as_str)).collect::<Vec<_>>(), &[]);
}

#[test]
fn the_startup_file_runs_first() {
    let startup = (".singularrc", r#"LIB "general.lib"; int mine;"#);
    check(&[("a", "binomial(5, mine); 1 + other;"), startup], &["error other"]);
}

#[test]
fn a_library_sees_what_its_callers_define() {
    let own = ("own.lib", "proc f(token t) { crate c; helper(t, c); }");
    let main = ("main", r#"newstruct("token", "int n"); proc helper(a, b) { } LIB "own.lib";"#);
    check(&[own, main], &["error crate: there is no type"]);
    check(&[own], &["warning token", "error crate"]);
}

#[test]
fn a_procedure_of_another_library_of_the_project_is_named() {
    let other = ("other.lib", "proc helper(string s) { }");
    let message = "helper: `helper` comes from `other.lib`, which is not loaded";
    check(&[("a", r#"helper("");"#), other], &[&format!("error {message}")]);
    check(&[("own.lib", r#"proc f() { helper(""); }"#), other], &[&format!("warning {message}")]);
}

#[test]
fn a_library_that_cannot_load_is_an_error_unless_it_may_fail() {
    let libraries = [
        ("outer.lib", r#"LIB "old.lib";"#),
        ("old.lib", r#"LIB "outer.lib"; LIB "poly.lib";"#),
        ("open.lib", "proc f() { if (1) { 1; }"),
        ("script.lib", "version = \"1\";\nint n = 1;"),
    ];
    let with = |text| [&[("a", text)], &libraries[..]].concat();
    check(
        &with(r#"LIB "outer.lib"; LIB "open.lib"; LIB "script.lib";"#),
        &[
            "error \"outer.lib\": `outer.lib` cannot be loaded: `old.lib` needs `poly.lib`",
            "error \"open.lib\": `open.lib` cannot be loaded: line 1",
            "error \"script.lib\": `script.lib` cannot be loaded: line 2",
        ],
    );
    check(&with(r#"load("old.lib", "try"); load("absent.lib", "try");"#), &[]);
    let optional = ("own.lib", r#"static proc mod_init() { load("absent.lib", "try"); }"#);
    check(&[("a", r#"LIB "own.lib";"#), optional], &[]);
}

#[test]
fn the_last_library_to_be_read_wins() {
    let libraries =
        [("a/pick.lib", "proc f(int n) { }"), ("b/pick.lib", "proc f() { } proc g() { }")];
    let with = |text| [&[("s", text)], &libraries[..]].concat();
    check(&with(r#"proc g(int n) { } LIB "b/pick.lib"; g();"#), &[]);
    check(&with(r#"LIB "a/pick.lib"; LIB "b/pick.lib"; Pick::f(); Pick::g(); f();"#), &[]);
    let again = analysis(&with(r#"LIB "a/pick.lib"; LIB "b/pick.lib"; LIB "a/pick.lib"; f(1);"#));
    let Target::LibraryProcedure(id) = again.references().last().unwrap().target else { panic!() };
    assert_eq!(again.library_procedure(id).1.parameter_types, ["int"]);
}

#[test]
fn a_library_from_another_folder_gets_a_hint() {
    let far = ("src/far.lib", "proc far() { return(7); }");
    let hint = "`far.lib` is not on the path, so Lasker takes `src/far.lib`";
    check(&[("a", r#"LIB "far.lib"; far();"#), far], &[&format!("hint \"far.lib\": {hint}")]);
    check(&[("a", "Far::far();"), far], &[&format!("hint Far: {hint}")]);
}

#[test]
fn what_lasker_cannot_run_is_said_once() {
    let script = r#"LIB "gmssing.lib"; ring r; ideal I; fres(I, 0); fres(I, 1); gmsring(x, "s");"#;
    check(
        &[("a", script)],
        &["hint fres: Lasker cannot run", "hint gmsring: Lasker cannot run `gmsring` here"],
    );
}

#[test]
fn the_model_crosses_includes_and_exports() {
    let text = r#"< "part"; make(); given + made;"#;
    let analysis =
        analysis(&[("a", text), ("part", "int given; proc make() { int made; export made; }")]);
    for name in ["given", "made"] {
        let reference = analysis.reference_at((text.find(name).unwrap() as u32).into()).unwrap();
        let Target::Symbol(symbol) = reference.target else { panic!("{name}") };
        let symbol = analysis.symbol(symbol);
        let file = symbol.file.as_ref().unwrap();
        assert_eq!(
            (&file.parse().text()[symbol.name_range], symbol.is_exported),
            (name, name == "made")
        );
    }
    assert_eq!(&text[analysis.inclusions()[0].0], "\"part\"");
}
