//! `lasker decompose`, `hull`, `localize` and `run`.

use serde_json::{Value, json};

use crate::folder::{Folder, finish};
use crate::scripts::{EMBEDDED_POINT, ENDLESS, GREEDY};

fn sorted(list: &Value) -> Vec<&str> {
    let mut generators: Vec<_> =
        list.as_array().unwrap().iter().filter_map(Value::as_str).collect();
    generators.sort();
    generators
}

#[test]
fn a_decomposition_as_json() {
    let folder = Folder::with("a.sing", EMBEDDED_POINT);
    for method in ["auto", "ehv"] {
        let answer = folder.run(&["decompose", "a.sing", "--json", "--method", method]).json();
        let [line, point] = &answer["components"].as_array().unwrap()[..] else {
            panic!("{answer}")
        };
        assert_eq!(answer["certified"], false);
        assert_eq!(
            json!([line["prime"], line["primary"], line["dim"], line["embedded"]]),
            json!([["x"], ["x"], 1, false])
        );
        assert_eq!(sorted(&point["prime"]), ["x", "y"]);
        assert_eq!(
            json!([point["dim"], point["embedded"], point["contains"]]),
            json!([0, true, [0]])
        );
    }
    assert_eq!(
        folder.run(&["decompose", "a.sing", "--json", "--certify"]).json()["certified"],
        true
    );
}

#[test]
fn a_decomposition_for_people() {
    let script = "ring r = 0, (x, y), dp;\nideal I = x2 * (y2 - 2);";
    let run = finish(&mut Folder::new().command(&["decompose", "-", "--certify"]), script);
    let expected = "\
Primary decomposition of the ideal I over ℚ[x, y]
2 components · dim 1

1. dim 1 · degree 1 · multiplicity 2
   prime    x
   primary  x^2

2. dim 1 · degree 2 · multiplicity 1
   prime    y^2 - 2
   primary  the prime itself

The primes are prime over ℚ, and may split over a larger field.

✓ certified
";
    assert_eq!((run.out.as_str(), run.err.as_str()), (expected, ""));
}

#[test]
fn the_bytes_do_not_depend_on_the_threads() {
    let script =
        "ring r = 0, (a, b, c, d), dp;\nideal I = a+b+c+d, ab+bc+cd+da, abc+bcd+cda+dab, abcd-1;";
    let folder = Folder::with("a.sing", script);
    let [one, three] = ["1", "3"]
        .map(|threads| folder.run(&["decompose", "a.sing", "--json", "--threads", threads]));
    assert_eq!(one.json()["components"].as_array().unwrap().len(), 8);
    assert_eq!(one.out, three.out);
}

#[test]
fn hull_and_localization_of_a_named_ideal() {
    let folder = Folder::with("a.sing", format!("{EMBEDDED_POINT}ideal P = x, y - 1;\n"));
    let generators = |arguments: &[&str]| {
        folder.run(&[arguments, &["a.sing", "--json"]].concat()).json()["generators"].take()
    };
    assert_eq!(sorted(&generators(&["hull"])), ["x", "y-1"]);
    assert_eq!(generators(&["hull", "--name", "I"]), json!(["x"]));
    assert_eq!(generators(&["localize", "--name", "I", "--at", "P"]), json!(["x"]));
    assert_eq!(sorted(&generators(&["localize", "--name", "I", "--at", "-x,y"])), ["x*y", "x^2"]);
    assert_eq!(generators(&["localize", "--name", "I", "--at=y"]), json!(["1"]));
}

#[test]
fn each_kind_of_bad_call_has_its_status() {
    let folder = Folder::with("a.sing", EMBEDDED_POINT);
    folder.run(&["decompose", "b.sing"]).says(2, "error: cannot read b.sing: ");
    folder.run(&["decompose", "a.sing", "--name", "J"]).says(2, "`J`");
    folder.run(&["decompose", "a.sing", "--memory", "lots"]).says(2, "such as 500M");
    folder.run(&["localize", "a.sing", "--at", "x,w"]).says(1, "`w`");
    folder.write("c.sing", "ring r = 0, x, dp;\nideal I = x;\nring s = 0, y, dp;\nideal J = I;\n");
    folder.run(&["decompose", "c.sing"]).says(1, "c.sing:4:11");
    folder.write("d.sing", "int n = 1;");
    folder.run(&["hull", "d.sing"]).says(1, "no ideal or module");
}

#[test]
fn limits_end_a_command_with_one_sentence() {
    let folder = Folder::with("endless.sing", ENDLESS);
    folder.write("greedy.sing", GREEDY);
    for command in ["decompose", "run"] {
        let run = folder.run(&[command, "endless.sing", "--timeout", "0.1"]);
        assert_eq!(
            (run.status, &*run.err),
            (3, "error: the time limit of 0.1 s was reached; raise it with --timeout\n")
        );
        let run = folder.run(&[command, "greedy.sing", "--memory", "30M"]);
        assert_eq!(
            (run.status, &*run.err),
            (3, "error: the memory limit of 30 MB was reached; raise it with --memory\n")
        );
    }
    folder.write("a.sing", EMBEDDED_POINT);
    assert_eq!(
        folder.run(&["decompose", "a.sing", "--memory", "30M", "--timeout", "100"]).status,
        0
    );
}

#[test]
fn run_prints_and_writes_and_names_the_line_that_stops_it() {
    let script = "write(\":w out.txt\", \"hi\");\nprint(6 * 7);\nproc f(int n)\n{\n  return(1 div n);\n}\nf(0);\nprint(0);";
    let folder = Folder::with("a.sing", script);
    let run = folder.run(&["run", "a.sing"]);
    assert_eq!((&*run.out, &*folder.read("out.txt")), ("42\n", "hi\n"));
    run.says(1, "a.sing:7:1");
    run.says(1, "in `f`, line 5");
}

#[test]
fn libraries_are_found_beside_the_file_then_in_the_project_then_along_the_path() {
    let folder = Folder::with("work/a.sing", "LIB \"mine.lib\";\nprint(place());\n");
    folder.write("lasker.toml", "library-paths = [\"project\"]");
    let command = |name| {
        let mut command = folder.command(&[name, "work/a.sing"]);
        finish(command.env("SINGULARPATH", folder.path("path")), "")
    };
    assert_eq!(command("run").status, 1);
    for place in ["path", "project", "work"] {
        folder.write(
            &format!("{place}/mine.lib"),
            format!("version=\"1\";\nproc place()\n{{\n  return(\"{place}\");\n}}\n"),
        );
        assert_eq!(command("run").out, format!("{place}\n"));
        command("check").says(0, "no problems");
    }
}

#[test]
fn version_and_completions() {
    let folder = Folder::new();
    assert_eq!(folder.run(&["--version"]).out, concat!("lasker ", env!("CARGO_PKG_VERSION"), "\n"));
    for shell in ["bash", "zsh", "fish", "elvish", "powershell"] {
        let script = folder.run(&["completions", shell]).out;
        assert!(script.contains("certify") && !script.contains("worker"), "{script}");
    }
}

#[test]
fn the_log_shows_where_the_time_goes_also_at_a_limit() {
    let folder = Folder::with("a.sing", EMBEDDED_POINT);
    let (plain, logged) =
        (folder.run(&["decompose", "a.sing"]), folder.run(&["decompose", "a.sing", "-v"]));
    assert_eq!((&*plain.err, &plain.out), ("", &logged.out));
    logged.says(0, "decompose took ");
    folder.write("endless.sing", ENDLESS);
    let mut command = folder.command(&["hull", "endless.sing", "--timeout", "1"]);
    finish(command.env("LASKER_LOG", "info"), "").says(3, " s  evaluate, not finished\n");
    finish(command.env("LASKER_LOG", "loud"), "").says(2, "LASKER_LOG is `loud`; expected info");
}
