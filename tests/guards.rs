//! What Lasker does not open, and how it copes with a tight machine.
#![cfg(unix)]

use std::os::unix::fs::symlink;

use serde_json::json;

use crate::client::{Client, strings};
use crate::folder::{Folder, LASKER, Run, finish};
use crate::projects::library;

fn shell(folder: &Folder, script: &str) -> Run {
    finish(folder.program("sh").args(["-c", script, LASKER]), "")
}

#[test]
fn no_file_that_is_a_pipe_or_a_device_is_opened() {
    let names = ".gitignore .ignore .git/info/exclude sub/.gitignore lasker.toml .singularrc \
                 .home/.gitconfig .home/.config/git/ignore sub/b.sing sub/c.lib sub/d sub/e.ipynb";
    for make in ["mkfifo", "ln -s /dev/zero"] {
        let folder = Folder::with("sub/a.sing", "proc area() { nosuch; }\narea();\n");
        let script =
            format!("for name in {names}; do mkdir -p $(dirname $name); {make} $name; done");
        assert_eq!(shell(&folder, &script).status, 0);
        for place in [".", "sub"] {
            folder.run(&["check", place]).says(1, "Checked 1 file: 1 error");
        }
        folder.run(&["check", "sub/b.sing"]).says(2, "cannot read sub/b.sing: it is");
        let mut client = Client::quiet(&folder);
        assert_eq!(
            strings(&client.request("workspace/symbol", json!({"query": ""})), "/name"),
            ["area"]
        );
    }
}

#[test]
fn a_pipe_that_is_named_and_written_to_is_read() {
    let script = "mkfifo pipe; echo '6 * 7;' > pipe & exec \"$0\" run pipe";
    assert_eq!(shell(&Folder::new(), script).out, "42\n");
}

#[test]
fn the_editor_checks_nothing_outside_the_project_and_says_so() {
    let folder =
        Folder::with("outside/own.lib", library(1).replace("info = \"", "info = \"PRIVATE"));
    folder.write("outside/names.txt", "string PRIVATE;");
    folder.write("project/.env", "string PRIVATE;");
    folder.write("project/lasker.toml", "library-paths = [\"../other\"]");
    folder.write("other/names.txt", "string PRIVATE;");
    folder.write("other/allowed.lib", library(1));
    symlink("../outside/own.lib", folder.path("project/link.lib")).unwrap();
    symlink("../outside", folder.path("project/door")).unwrap();
    let mut command = folder.command(&["lsp"]);
    let mut client = Client::connect(&folder.path("project"), &mut command, json!({}), json!({}));
    for first in [
        "LIB \"../outside/own.lib\"",
        "LIB \"link.lib\"",
        "< \"door/names.txt\"",
        "< \".env\"",
        "< \"names.txt\"",
    ] {
        let uri = client.open("a.sing", &format!("{first};\nwhich();\n"));
        let found = client.diagnostics(&uri);
        assert!(found[0]["severity"] == 4 && found[1].is_null(), "{first}: {found}");
        assert!(found[0]["message"].as_str().unwrap().contains("outside the project"), "{found}");
        let offers = client.request("textDocument/completion", crate::client::at(&uri, 1, 0));
        assert!(!format!("{offers} {}", client.hover(&uri, 0, 7)).contains("PRIVATE"), "{first}");
        client.close(&uri);
    }
    let uri = client.open("b.sing", "LIB \"allowed.lib\";\nwhich();\n");
    assert_eq!(client.diagnostics(&uri), json!([]));
}

#[test]
fn a_startup_file_that_leads_outside_is_not_read_and_causes_no_error() {
    let folder = Folder::with("outside/start", "string secret = \"PRIVATE\";");
    folder.write(".git/HEAD", "");
    folder.write("project/a.sing", "");
    symlink("../outside/start", folder.path("project/.singularrc")).unwrap();
    let mut command = folder.command(&["lsp"]);
    let mut client = Client::connect(&folder.path("project"), &mut command, json!({}), json!({}));
    let uri = client.open("a.sing", "secret;\n");
    assert_eq!(client.errors(&uri), json!([]));
    assert_eq!(client.hover(&uri, 0, 1), "");
}

#[cfg(target_os = "linux")]
#[test]
fn threads_that_do_not_fit_are_not_started() {
    let folder = Folder::with("a.sing", crate::scripts::EMBEDDED_POINT);
    folder.write("b.sing", crate::scripts::EMBEDDED_POINT);
    for command in
        ["check", "fmt", "check --run --threads 64", "decompose a.sing", "hull a.sing --threads 64"]
    {
        let run = shell(
            &folder,
            &format!("ulimit -v 4000000; RAYON_NUM_THREADS=64 exec \"$0\" {command}"),
        );
        assert_eq!(run.status, 0, "{command}: {run:?}");
    }
}
