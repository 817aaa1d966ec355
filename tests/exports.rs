//! `lasker primes`, the numbers beside a component, and `--format`.

use serde_json::json;

use crate::client::Client;
use crate::folder::Folder;
use crate::scripts::EMBEDDED_POINT;

#[test]
fn primes_are_the_minimal_ones_unless_all_are_asked_for() {
    let folder = Folder::with("a.sing", EMBEDDED_POINT);
    let line = json!({"prime": ["x"], "dim": 1, "embedded": false});
    let point = json!({"prime": ["x", "y"], "dim": 0, "embedded": true});
    assert_eq!(folder.run(&["primes", "a.sing", "--json"]).json()["primes"], json!([line]));
    let all =
        folder.run(&["primes", "a.sing", "--associated", "--certify", "--format", "json"]).json();
    assert_eq!(json!([all["primes"], all["certified"]]), json!([[line, point], true]));
    let expected = "Minimal primes of the ideal I over ℚ[x, y]\n1 prime\n\n1. dim 1\n   x\n";
    assert_eq!(folder.run(&["primes", "a.sing"]).out, expected);
}

#[test]
fn the_length_multiplicity_depends_on_no_choice() {
    for variables in ["x, y", "x, y, u, v, w"] {
        let folder =
            Folder::with("a.sing", format!("ring r = 0, ({variables}), dp; ideal I = x3, x2y2;"));
        for method in ["auto", "ehv"] {
            let answer = folder.run(&["decompose", "a.sing", "--json", "--method", method]).json();
            let lengths =
                [0, 1].map(|index| answer["components"][index]["lengthMultiplicity"].clone());
            assert_eq!(lengths, [2, 2], "{variables}, {method}");
        }
    }
}

#[test]
fn a_multiplicity_past_64_bits_is_exact() {
    let script = "ring r = 0, (a, b, c), dp; ideal I = a^3000000, b^3000000, c^3000000;";
    let out = Folder::with("a.sing", script).run(&["decompose", "a.sing", "--json"]).out;
    assert!(out.contains("\"multiplicity\":27000000000000000000,"), "{out}");
}

#[test]
fn an_export_for_singular_declares_the_same_input_and_its_components() {
    for script in [
        "ring r = (0, a), (x, y(1)), lp; minpoly = a^2 + 1; ideal M = x^2 + y(1)^2;",
        "ring s = (9, g), (r, q), Dp; ideal M = (r - g*q) * q^2;",
        "ring r = 0, (x, y), dp; qring q = std(xy); ideal M = 0;",
        "ring r = 5, (x, y), ds; module M = [x2, 0], [xy, 0]; attrib(M, \"rank\", 3);",
    ] {
        let folder = Folder::with("a.sing", script);
        let exported = folder.run(&["decompose", "a.sing", "--format", "singular"]).out;
        let check = "def all = M_components[1][1];\nfor (int k = 1; k <= size(M_components); k++)\n\
            { ASSUME(0, nrows(M_components[k][1]) == nrows(M)); all = intersect(all, M_components[k][1]); }\n\
            size(reduce(all, std(M))) + size(reduce(M, std(all)));";
        folder.write("b.sing", format!("{exported}{check}"));
        let run = folder.run(&["run", "b.sing"]);
        assert_eq!(run.out, "0\n", "{exported}{run:?}");
        let [original, again] =
            ["a.sing", "b.sing"].map(|file| folder.run(&["decompose", file, "--name", "M"]).out);
        assert_eq!(original, again);
    }
}

#[test]
fn exports_have_the_ring_and_names_that_are_legal_there() {
    let folder = Folder::with(
        "a.sing",
        "ring r = 0, (x(1), x1, lambda), dp; ideal I = x(1)^2 * (x1 - 1/2 * lambda);",
    );
    let export = |format| folder.run(&["primes", "a.sing", "--format", format]).out;
    for (format, pieces) in [
        ("macaulay2", ["R = QQ[x1', x1, lambda'];", "ideal matrix(R, {{x1'}})"]),
        ("sage", ["[x1_, x1, lambda_] = R.gens()", "Integer(1)/2*x1_**2*lambda_"]),
        ("latex", [r"Over $\mathbb{Q}[x_{1},", r"\item $P_{2} = \langle"]),
    ] {
        let text = export(format);
        assert!(pieces.iter().all(|piece| text.contains(piece)), "{text}");
    }
    folder.write("a.sing", "ring r = 0, (x, y), (dp(1), ds); ideal I = x;");
    folder.run(&["hull", "a.sing", "--format", "sage"]).says(1, "a mixed ordering");
}

#[test]
fn inserted_code_keeps_the_rank_and_means_the_variables() {
    let script =
        "ring r = 0, (x, y), dp;\nmodule M = [x, 0]; attrib(M, \"rank\", 2); int x = 5;\nM = M;\n";
    let folder = Folder::new();
    let mut client = Client::quiet(&folder);
    let uri = client.open("a.sing", script);
    client.execute("lasker.hull", json!({"uri": uri}));
    client.hint_with(&uri, "hull = ");
    client.execute("lasker.insert", json!({"uri": uri, "what": "hull"}));
    let code = client.next("workspace/applyEdit")["edit"]["changes"][&uri][0]["newText"].take();
    folder.write("a.sing", format!("{script}{}\nnrows(M_hull);", code.as_str().unwrap()));
    assert_eq!(folder.run(&["run", "a.sing"]).out, "2\n");

    let uri = client.open("b.sing", "ring r = 0, (x, y), dp;\nint y = 5;\nideal I = x * var(2);\n");
    client.execute("lasker.hull", json!({"uri": uri}));
    client.hint_with(&uri, "hull = ");
    client.execute("lasker.insert", json!({"uri": uri, "what": "hull"}));
    let code = client.next("workspace/applyEdit")["edit"]["changes"][&uri][0]["newText"].take();
    assert_eq!(code, "\nideal I_hull = x*var(2);");
}

#[test]
fn conjugates_are_counted_and_the_field_is_named() {
    let folder = Folder::with("a.sing", "ring r = 0, (x, y, z), dp; ideal I = x2 + y2, z;");
    let answer = folder.run(&["decompose", "a.sing", "--absolute", "--certify", "--json"]).json();
    assert_eq!(
        json!([answer["components"][0]["conjugates"], answer["certified"]]),
        json!([2, true])
    );
    assert_eq!(
        folder.run(&["primes", "a.sing", "--absolute", "--json"]).json()["primes"][0]["conjugates"],
        2
    );
    assert!(folder.run(&["decompose", "a.sing", "--absolute"]).out.contains("· 2 conjugates"));
    folder.run(&["hull", "a.sing", "--absolute"]).says(2, "--absolute is for");

    folder.write("a.sing", "ring r = (0, t), (x, y), dp; ideal I = x2 - t;");
    let text = folder.run(&["decompose", "a.sing"]).out;
    assert!(text.contains("prime over ℚ(t), and") && text.contains("generic: special values of t"));
}

#[test]
fn a_mixed_ordering_has_its_own_degrees_and_dimensions() {
    for (ordering, prime, dim, degree) in [
        ("(ds(1), dp(1))", "y - x5", 1, 1),
        ("(ds(1), dp(1))", "y3 - x5 - 2", 1, 3),
        ("(a(0, 1), ds(1), dp(1))", "y - x5", 1, 1),
        ("(a(0, 1), ds(1), dp(1))", "1 - xy", 0, 2),
    ] {
        let script = format!("ring r = 0, (x, y), {ordering}; ideal I = {prime};");
        let found = Folder::with("a.sing", script)
            .run(&["decompose", "a.sing", "--json", "--certify"])
            .json();
        let component = &found["components"][0];
        let numbers = json!([component["dim"], component["degree"], found["certified"]]);
        assert_eq!(numbers, json!([dim, degree, true]), "{prime} under {ordering}");
    }
}

#[test]
fn a_large_answer_starts_with_its_types_and_a_power_prints_as_one() {
    let script = "ring r = 0, (x(1..9)), dp; ideal I = ideal(x(1), x(2))^3;
        for (int k = 3; k <= 9; k++) { I = I * x(k); }";
    let folder = Folder::with("a.sing", script);
    assert!(folder.run(&["primes", "a.sing"]).out.contains("\n8 primes: 7 of dim 8, 1 of dim 7\n"));
    let text = folder.run(&["decompose", "a.sing"]).out;
    let opening = "\
Primary decomposition of the ideal I over ℚ[x₁, …, x₉]
8 components · dim 8, 7

  count  dim  degree  length
      7    8       1       1
      1    7       1       6
";
    assert!(text.starts_with(opening), "{text}");
    assert!(text.ends_with("primary  the prime to the power 3\n"), "{text}");
}

#[test]
fn a_certificate_covers_what_the_script_computes() {
    let script = "LIB \"primdec.lib\"; ring r = 0, (x, y), dp; ideal J = std(ideal(x3 - xy, x2y));
        ideal I = intersect(primdecGTZ(J)[1][2], radical(J) * y); size(minAssGTZ(I));";
    let folder = Folder::with("a.sing", script);
    let certificates = |log: &str| log.lines().filter(|line| line.contains("certify took")).count();
    let (plain, proven) =
        (folder.run(&["run", "a.sing", "-v"]), folder.run(&["run", "a.sing", "-v", "--certify"]));
    assert_eq!(plain.out, proven.out);
    assert_eq!([certificates(&plain.err), certificates(&proven.err)], [0, 3], "{}", proven.err);
    let run = folder.run(&["decompose", "a.sing", "--certify", "-v"]);
    assert!(run.out.contains("✓ certified") && certificates(&run.err) == 3, "{run:?}");
}

#[test]
fn an_editor_gets_each_export_and_the_conjugates() {
    let folder = Folder::new();
    let mut client = Client::quiet(&folder);
    let script = "ring r = 0, (x, y), dp;\nideal I = (x2 + y2) * ideal(x, y);\n";
    let uri = client.open("a.sing", script);
    client.execute("lasker.decompose", json!({"uri": uri, "absolute": true}));
    client.hint_with(&uri, "3 over the algebraic closure ✓");
    let mut export = |format: &str, part| {
        let mut found =
            client.request("lasker/export", json!({"uri": uri, "format": format, "part": part}));
        found["text"].take().as_str().unwrap().to_owned()
    };
    for (format, part, piece) in [
        ("singular", json!("all"), "list I_components = list(\n  list(ideal(x^2 + y^2), "),
        ("singular", json!(0), "list I_component1 = list(ideal(x^2 + y^2), ideal(x^2 + y^2));"),
        ("macaulay2", json!("primes"), "IPrimes = {\n    ideal matrix(R, {{x^2 + y^2}}),"),
        ("sage", json!(0), "I_component1 = [R.ideal([x**2 + y**2]), R.ideal([x**2 + y**2])]"),
        ("latex", json!(1), "\\begin{itemize}\n\\item $Q_{2} = "),
        ("proof", json!("all"), "\nproveAnswer(\"I\", I, I_components);"),
        ("proof", json!("primes"), "\nproveAnswer(\"I\", I, I_components, I_primes, 1);"),
    ] {
        let text = export(format, part);
        assert!(text.contains(piece), "{text}");
    }
    client.execute("lasker.insert", json!({"uri": uri, "part": "primes"}));
    let code = client.next("workspace/applyEdit")["edit"]["changes"][&uri][0]["newText"].take();
    assert_eq!(code, "\nlist I_primes = list(\n  ideal(x^2 + y^2),\n  ideal(x, y));");
}
