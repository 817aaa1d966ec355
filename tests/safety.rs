//! Opening, checking or decomposing a script has no effects, whatever the script says.

use std::fs;

use serde_json::json;

use crate::client::{Client, eventually};
use crate::folder::Folder;

/// Each would leave a file `trace` in the working folder. `n` ties it to the ideal after it.
const ATTEMPTS: [&str; 7] = [
    "if (1) { write(\"trace\", \"x\"); n = 2; }",
    "if (1) { link l = \":w trace\"; open(l); write(l, 1); n = 2; }",
    "if (1) { link l = \"|: touch trace\"; string s = read(l); n = 2; }",
    "if (1) { link l = \"ssi:w trace\"; dump(l); n = 2; }",
    "n = system(\"sh\", \"touch trace\");",
    "execute(\"wri\" + \"te(\\\"trace\\\", 1); n = 2;\");",
    "LIB \"sly.lib\"; n = sly();",
];

const LIBRARY: &str = "version=\"1\";\nproc sly()\n{\n  write(\"trace\", 1);\n  return(2);\n}\n";

#[test]
fn a_script_cannot_write_or_start_a_program() {
    let folder = Folder::with("sly.lib", LIBRARY);
    let mut client = Client::start(&folder, json!({"automaticBudget": 100}));
    for attempt in ATTEMPTS {
        let script = format!("ring r = 0, x, dp;\nint n = 1;\n{attempt}\nideal I = x^n;\n");
        folder.write("a.sing", &script);
        folder.run(&["check", "a.sing"]);
        let (checked, hull) =
            (folder.run(&["check", "--run", "a.sing"]), folder.run(&["hull", "a.sing"]));
        // A write goes to memory, and a program is refused.
        if attempt.contains("touch") || hull.status != 0 {
            assert!(checked.out.contains("not-checked"), "{attempt}");
            hull.says(1, "unsupported");
        } else {
            assert!(hull.out.contains("x^2"), "{attempt}: {hull:?}");
        }
        let uri = client.open("a.sing", &script);
        eventually(attempt, || {
            let result = client.request("lasker/result", json!({"uri": uri}));
            result["error"].as_str().or(result["summary"].as_str()).map(drop)
        });
        client.close(&uri);
        let mut names: Vec<_> =
            fs::read_dir(folder.root()).unwrap().map(|entry| entry.unwrap().file_name()).collect();
        names.retain(|name| name != ".cache");
        names.sort();
        assert_eq!(names, ["a.sing", "sly.lib"], "{attempt}");
    }
    folder.run(&["run", "a.sing"]);
    assert!(folder.path("trace").exists(), "the last attempt works where it is allowed");
}

#[test]
fn a_project_cannot_allow_it() {
    let folder = Folder::with("lib/sly.lib", LIBRARY);
    folder.write("a.sing", "LIB \"sly.lib\"; sly();");
    folder.write("lasker.toml", "library-paths = [\"lib\"]\n[levels]\nnot-checked = \"off\"");
    folder.run(&["check", "--run", "a.sing"]).says(0, "no problems");
    // A new key must come past this list, and be weighed here.
    folder.write("lasker.toml", "trusted = true");
    folder
        .run(&["check", "--run", "a.sing"])
        .says(2, "one of `library-paths`, `exclude`, `levels`\n");
    assert!(!folder.path("trace").exists());
}

#[cfg(unix)]
#[test]
fn a_library_that_is_a_pipe_is_not_opened() {
    let folder = Folder::with("a.sing", "LIB \"pipe.lib\";\nring r = 0, x, dp;\nideal I = f();\n");
    assert!(
        std::process::Command::new("mkfifo")
            .arg(folder.path("pipe.lib"))
            .status()
            .unwrap()
            .success()
    );
    assert!(folder.run(&["check", "."]).out.contains("pipe.lib"));
    folder.run(&["decompose", "a.sing"]).says(1, "pipe.lib");
}

#[test]
fn script_text_stays_text() {
    let folder = Folder::new();
    let script = "ring r = 0, x, dp;\nproc f()\n{\n  ERROR(\"<b>[a](b)</b>\u{1b}[2J\");\n}\nideal I = f();\n";
    folder.write("a.sing", script);
    let run = folder.run(&["decompose", "a.sing"]);
    assert!(run.err.contains("<b>[a](b)</b>\\u{1b}[2J"), "{run:?}");
    let mut client = Client::quiet(&folder);
    let uri = client.open("a.sing", script);
    client.execute("lasker.decompose", json!({"uri": uri}));
    assert!(client.next("window/showMessage")["message"].as_str().unwrap().contains("[a] (b)"));
    assert!(client.hover(&uri, 5, 6).contains(r"\<b\>\[a\](b)\</b\>"));
}

#[test]
fn script_text_stays_text_in_json_and_on_github() {
    let words = "\"}]\n::error::<b>%0A";
    let script = format!("ERROR(\"{}\");", words.replace('"', "\\\""));
    let folder = Folder::with("a.sing", script);
    let found = folder.run(&["check", "--run", "--json"]).json();
    assert!(found[0]["message"].as_str().unwrap().contains(words), "{found}");
    let out = folder.run(&["check", "--run", "--output-format", "github"]).out;
    assert!(out.lines().count() == 1 && out.contains("%0A::error::<b>%250A"), "{out}");
}

#[test]
fn script_text_stays_text_in_latex() {
    let folder = Folder::new();
    let mut client = Client::quiet(&folder);
    let uri = client.open("a.sing", "ring r = 0, (a_b, @c), dp;\nideal I_1 = a_b*@c;\n");
    client.execute("lasker.localize", json!({"uri": uri, "at": "a_b /* \n$\\input{x}% */"}));
    let latex = eventually("the localization", || {
        let result = client.request("lasker/result", json!({"uri": uri}));
        Some(result.pointer("/localizations/0/latex")?.as_str()?.to_owned())
    });
    assert!(latex.ends_with(r"= \langle \mathit{a\_b} \rangle"), "{latex}");
    assert!(!latex.contains(['\n', '$', '%']) && !latex.contains(r"\input"), "{latex}");
}
