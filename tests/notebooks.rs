//! Notebooks on the command line: each kind of finding, each format, and `--watch`.

use std::fs;
use std::io::{BufRead, BufReader};

use serde_json::{Value, json};

use crate::client::strings;
use crate::folder::{Folder, Run};

pub const RING: &str = "ring r = 0, (x,y), dp;\nideal I = x2, xy;";
const PAPER_MODULE: &str =
    "LIB \"mprimdec.lib\";\nring r = 0, (x,y,z), dp;\nmodule M = [xy,0,yz], [0,xz,z2];";
const ENDLESS: &str = "int n;\nwhile (1) { n = 1; }";

/// A notebook of the Singular kernel, from each cell's code and stored output, run from the top.
pub fn notebook(cells: &[(&str, &str)]) -> Value {
    let cell = |(count, (code, output)): (u32, &(&str, &str))| {
        let result = json!({"output_type": "execute_result", "execution_count": count, "metadata": {}, "data": {"text/plain": output}});
        let outputs = Vec::from_iter((!output.is_empty()).then_some(result));
        json!({"cell_type": "code", "metadata": {}, "source": code, "execution_count": count, "outputs": outputs})
    };
    let cells: Vec<_> = (1..).zip(cells).map(cell).collect();
    json!({"nbformat": 4, "nbformat_minor": 4, "metadata": {"kernelspec": {"name": "singular", "language": "singular"}}, "cells": cells})
}

fn check(notebook: &Value, options: &[&str]) -> Run {
    let folder = Folder::with("a.ipynb", notebook.to_string());
    let run = folder.run(&[&["check", "--json", "a.ipynb"], options].concat());
    assert_eq!(folder.read("a.ipynb"), notebook.to_string());
    assert!(!folder.path("written").exists());
    run
}

/// `cell:line code` of each error and warning.
fn places(run: &Run) -> Vec<String> {
    let all = run.json();
    let serious = all.as_array().unwrap().iter().filter(|found| found["severity"] != "hint");
    serious
        .map(|found| {
            format!("{}:{} {}", found["cell"], found["line"], found["code"].as_str().unwrap())
        })
        .collect()
}

#[track_caller]
fn run_finds(cells: &[(&str, &str)], expected: &[&str]) -> Run {
    let run = check(&notebook(cells), &["--run"]);
    assert_eq!(places(&run), expected, "{run:?}");
    run
}

#[test]
fn an_error_spans_cells_and_is_reported_once() {
    let cells = [(RING, ""), ("ring s = 0, z, dp;", ""), ("1;\nsize(I);", "")];
    let run = check(&notebook(&cells), &["--fix"]);
    assert_eq!((places(&run), run.status), (vec!["3:2 other-ring".into()], 1));
    run_finds(&cells, &["3:2 other-ring"]);
}

#[test]
fn running_out_of_order_counts_only_where_it_changes_the_meaning() {
    let with_counts = |counts: [u32; 4]| {
        let mut notebook =
            notebook(&[(RING, ""), ("size(I);", ""), ("I = I, y3;", ""), ("int n = 1;\nn;", "")]);
        for (index, count) in counts.into_iter().enumerate() {
            notebook["cells"][index]["execution_count"] = count.into();
        }
        check(&notebook, &[])
    };
    assert_eq!(places(&with_counts([2, 3, 4, 1])), [""; 0]);
    let edited_above = with_counts([5, 2, 3, 4]);
    assert_eq!(places(&edited_above), ["2:1 out-of-order"]);
    assert!(edited_above.out.contains("before cell 1"));
    let changed_below = with_counts([1, 5, 3, 4]);
    assert_eq!(places(&changed_below), ["2:1 out-of-order"]);
    assert!(changed_below.out.contains("after cell 3"));
}

#[test]
fn a_run_finds_errors_failed_assumptions_and_stale_outputs() {
    let cells = [
        (RING, ""),
        ("list L = 1;\nint k = size(I);\nL[k] + 1;", ""),
        ("ASSUME(0, size(I) == 3);", ""),
        ("size(I);", "3"),
        ("I[1];", "x2\n"),
    ];
    assert_eq!(
        run_finds(&cells, &["2:3 run-time", "3:1 failed-assumption", "4:1 stale-output"]).status,
        1
    );
    assert_eq!(places(&check(&notebook(&cells), &[])), [""; 0]);
}

#[test]
fn outputs_are_compared_by_mathematics() {
    let decomposition = |embedded: &str| {
        format!(
            "[1]:\n   [1]:\n      _[1]={embedded}\n      _[2]=x2\n   [2]:\n      _[1]=y\n      _[2]=x\n[2]:\n   [1]:\n      _[1]=x\n   [2]:\n      _[1]=x\n"
        )
    };
    let decompose = "LIB \"primdec.lib\";\nprimdecGTZ(I);";
    let current = [
        (RING, "// ** redefining r"),
        ("std(I);", "_[1]=x2+xy\r\n_[2]=2*x^2"),
        (decompose, &decomposition("y+7x")),
        ("I[1] + y;", "y+x^2"),
    ];
    assert_eq!(run_finds(&current, &[]).status, 0);
    let stale = [
        (RING, ""),
        ("std(I);", "_[1]=x2\n_[2]=y"),
        (decompose, &decomposition("y2")),
        ("I[1];", "2x2"),
    ];
    run_finds(&stale, &["2:1 stale-output", "3:2 stale-output", "4:1 stale-output"]);
}

#[test]
fn a_stored_decomposition_that_misses_a_prime_is_wrong() {
    // What Singular 4.4.1 prints.
    let stored = "[1]:\n   [1]:\n      _[1]=x*gen(1)+z*gen(3)\n      _[2]=x*gen(2)+z*gen(3)\n   [2]:\n      _[1]=0\n\
        [2]:\n   [1]:\n      _[1]=z*gen(1)\n      _[2]=z*gen(2)\n      _[3]=x*gen(1)+z*gen(3)\n      _[4]=z2*gen(3)\n   [2]:\n      _[1]=z\n\
        [3]:\n   [1]:\n      _[1]=y*gen(1)\n      _[2]=y*gen(2)\n      _[3]=y*gen(3)\n      _[4]=x*gen(2)+z*gen(3)\n   [2]:\n      _[1]=y\n";
    let run = run_finds(&[(PAPER_MODULE, ""), ("GTZmod(M);", stored)], &["2:1 stale-output"]);
    assert!(run.out.contains("misses the prime (x)"), "{run:?}");
}

#[test]
fn what_may_rightly_differ_is_not_called_stale() {
    let cells = [
        (RING, ""),
        ("LIB \"primdec.lib\"; minAssGTZ(ideal(xy))[1];", "_[1]=x+y"),
        ("random(1, 9);", "10"),
        ("size(I);", "3"),
    ];
    run_finds(&cells, &["2:1 not-checked", "3:1 not-checked", "4:1 stale-output"]);
}

#[test]
fn a_cell_cannot_write_or_start_a_program() {
    assert_eq!(
        run_finds(&[("system(\"sh\", \"touch written\");", "")], &["1:1 not-checked"]).status,
        1
    );
    for write in ["write(\":w written\", 1);", "execute(\"write(\\\"written\\\", 1)\");"] {
        run_finds(&[(write, ""), ("read(\"written\");", "1")], &[]);
    }
}

#[test]
fn an_endless_cell_leaves_only_itself_and_its_dependents_unchecked() {
    let run = check(
        &notebook(&[(ENDLESS, ""), ("n;", "1"), ("1 + 1;", "2")]),
        &["--run", "--timeout", "3"],
    );
    assert_eq!(
        (places(&run), run.status),
        (vec!["1:2 not-checked".into(), "2:1 not-checked".into()], 3)
    );
    assert!(run.out.contains("raise it with --timeout") && run.out.contains("depends on cell 1"));
}

#[test]
fn only_the_cells_that_a_change_can_affect_run_again() {
    let folder = Folder::with("own.lib", "proc five() { return(5); }");
    let check = |first: &str| {
        let cells = [
            (first, ""),
            ("int b = 3;", ""),
            ("a;", "2"),
            ("b;", "3"),
            ("LIB \"own.lib\";\nfive();", "5"),
        ];
        folder.write("a.ipynb", notebook(&cells).to_string());
        folder.run(&["check", "--run", "a.ipynb"])
    };
    check("int a = 2;").says(0, "Ran 5 cells");
    check("int a = 2;").says(0, "Ran 0 of 5 cells");
    check("int a = 4;").says(1, "Ran 2 of 5 cells");
    folder.write("own.lib", "proc five() { return(55); }");
    check("int a = 2;").says(1, "Ran 1 of 5 cells");
}

#[test]
fn magic_cells_and_fenced_blocks_are_notebooks_too() {
    let mut sage = notebook(&[
        ("x = 1", "2"),
        (&format!("%%singular\n{RING}"), ""),
        ("%%singular\nsize(I)", "3"),
    ]);
    sage["metadata"]["kernelspec"]["language"] = "sage".into();
    assert_eq!(places(&check(&sage, &["--run"])), ["3:2 stale-output"]);

    let folder = Folder::with(
        "a.qmd",
        format!(
            "```{{singular}}\n{RING}\n```\nProse.\n```singular\nASSUME(0, size(I) == 3);\n```\n"
        ),
    );
    folder.write("README.md", "No code.");
    assert_eq!(places(&folder.run(&["check", "--run", "--json"])), ["null:7 failed-assumption"]);
    folder.write("sage.ipynb", sage.to_string());
    for file in ["a.qmd", "sage.ipynb"] {
        assert_eq!(
            strings(&folder.run(&["decompose", "--json", file]).json()["components"], "/prime/0")
                .len(),
            2
        );
        assert_eq!(folder.run(&["hull", "--json", file]).json()["generators"], json!(["x"]));
        assert_eq!(
            folder.run(&["localize", "--at=x,y-1", "--json", file]).json()["generators"],
            json!(["x"])
        );
    }
}

#[test]
fn a_half_written_file_gets_one_message() {
    let whole = notebook(&[(RING, "")]).to_string();
    let run = Folder::with("a.ipynb", &whole[..whole.len() / 2]).run(&["check", "a.ipynb"]);
    run.says(2, "cannot read a.ipynb: it is cut short");
    assert_eq!((run.err.lines().count(), run.out.as_str()), (1, ""));
}

#[test]
fn a_hundred_megabytes_of_images_are_passed_over() {
    let mut large = notebook(&[(RING, ""), ("size(I);", "3")]);
    large["cells"][0]["outputs"] =
        json!([{"output_type": "display_data", "metadata": {}, "data": {"image/png": "IMAGE"}}]);
    let folder =
        Folder::with("a.ipynb", large.to_string().replace("IMAGE", &"A".repeat(100 << 20)));
    assert_eq!(places(&folder.run(&["check", "--run", "--json"])), ["2:1 stale-output"]);
}

#[test]
fn watching_follows_saves_by_renaming_even_during_a_run() {
    let folder = Folder::with("a.ipynb", notebook(&[(RING, ""), ("size(I);", "2")]).to_string());
    let mut watcher =
        folder.command(&["check", "--run", "--watch", "--timeout=0", "a.ipynb"]).spawn().unwrap();
    let lines = BufReader::new(watcher.stderr.take().unwrap()).lines().map(Result::unwrap);
    let mut summaries = lines.filter(|line| line.starts_with("Checked"));
    let save = |cells: &[(&str, &str)]| {
        folder.write("a.tmp", notebook(cells).to_string());
        fs::rename(folder.path("a.tmp"), folder.path("a.ipynb")).unwrap();
    };
    let first = summaries.next();
    let remembered = || fs::read_dir(folder.path(".cache")).unwrap().count();
    let before = remembered();
    save(&[(RING, ""), ("1;", "1"), (ENDLESS, "")]);
    crate::client::eventually("the run", || (remembered() > before).then_some(()));
    save(&[(RING, ""), ("size(I);", "33")]);
    let second = summaries.next();
    watcher.kill().and_then(|()| watcher.wait()).unwrap();
    assert!(first.unwrap().contains("no problems. Ran 2 cells"));
    assert!(second.unwrap().contains("1 error. Ran 1 of 2 cells"));
}

#[test]
fn the_example_passes() {
    let example = concat!(env!("CARGO_MANIFEST_DIR"), "/../examples/paper.ipynb");
    let run = Folder::new().run(&["check", "--run", "--json", example]);
    assert_eq!((places(&run), run.status), (Vec::new(), 0));
}

#[test]
fn a_kernel_on_a_terminal_keeps_the_last_line_or_all() {
    let code = "1 + 1;\n3; 4;";
    for (stored, expected) in [
        ("3\n4", &[][..]),
        ("2\n3\n4", &[]),
        ("3\n5", &["1:2 stale-output"]),
        ("1\n3\n4", &["1:2 stale-output"]),
    ] {
        run_finds(&[(code, &format!("\u{1b}[?2004l\r{stored}\r\n\u{1b}[?2004h"))], expected);
    }
}

#[test]
fn a_cell_that_is_meant_to_fail_passes() {
    let mut notebook = notebook(&[("int n;\n1 div n;", ""), ("n;", "0")]);
    notebook["cells"][0]["metadata"]["tags"] = json!(["raises-exception"]);
    assert_eq!(places(&check(&notebook, &["--run"])), [""; 0]);
}
