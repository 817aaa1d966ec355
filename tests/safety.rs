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
        folder.run(&["decompose", "a.sing"]).says(1, "unsupported");
        let uri = client.open("a.sing", &script);
        eventually(attempt, || {
            client.request("lasker/result", json!({"uri": uri}))["error"].as_str().map(drop)
        });
        client.close(&uri);
        let mut names: Vec<_> =
            fs::read_dir(folder.root()).unwrap().map(|entry| entry.unwrap().file_name()).collect();
        names.sort();
        assert_eq!(names, ["a.sing", "sly.lib"], "{attempt}");
    }
    folder.run(&["run", "a.sing"]);
    assert!(folder.path("trace").exists(), "the last attempt works where it is allowed");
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
    assert!(run.err.contains("<b>[a](b)</b>\u{FFFD}[2J"), "{run:?}");
    let mut client = Client::start(&folder, json!({"automatic": false}));
    let uri = client.open("a.sing", script);
    client.execute("lasker.decompose", json!({"uri": uri}));
    assert!(client.next("window/showMessage")["message"].as_str().unwrap().contains("[a] (b)"));
    assert!(client.hover(&uri, 5, 6).contains(r"\<b\>\[a\](b)\</b\>"));
}
