//! The files that a running script sees: the same in every command, and changed only by `run`.

use serde_json::json;

use crate::client::{Client, eventually, full_capabilities};
use crate::folder::Folder;

#[test]
fn run_check_and_the_lens_mean_the_same_files() {
    let script = "LIB \"far.lib\";\n< \"part.sing\";\nring r = 0, x, dp;\nideal I = x^(far() + part + start);\n\
                  ASSUME(0, deg(I[1]) == 111);\nI;\n";
    let folder = Folder::with("sub/a.sing", script);
    folder.write("src/far.lib", "version=\"1\";\nproc far() { return(100); }\n");
    folder.write("part.sing", "int part = 10;");
    folder.write("sub/part.sing", "int part = 20;");
    folder.write(".singularrc", "int start = 1;");
    assert_eq!(folder.run(&["run", "sub/a.sing"]).out, "I[1]=x111\n");
    assert_eq!(
        folder.run(&["hull", "sub/a.sing", "--json"]).json()["generators"],
        json!(["x^111"])
    );
    folder.run(&["check", "--run", "sub/a.sing"]).says(0, "1 hint");

    let mut client = Client::quiet(&folder);
    let uri = client.open("sub/a.sing", script);
    client.execute("lasker.hull", json!({"uri": uri}));
    client.hint_with(&uri, "hull = (x¹¹¹)");
    // An open file counts before the disk, and the result goes with it.
    client.open("part.sing", "int part = 30;");
    eventually("the old result to go", || (client.hints(&uri) == json!([])).then_some(()));
    client.execute("lasker.hull", json!({"uri": uri}));
    client.hint_with(&uri, "hull = (x¹³¹)");
}

#[test]
fn a_script_reads_back_what_it_wrote_and_only_run_changes_the_disk() {
    let script = r#"ring r = 0, x, dp;
int was_there = status("new.sing", "exists") == "yes";
write(":w new.sing", "int a = 5;");
write(":w ./new.sing", "int a = 1;");
write(":a old.sing", "b = b + 10;");
write(":w made.lib", "proc made() { return(100); }");
< "new.sing";
< "old.sing";
LIB "made.lib";
int is_there = status("new.sing", "exists") == "yes";
ideal I = x^(a + b + made() + 1000 * size(read("new.sing")) + is_there - was_there);
ASSUME(0, deg(I[1]) == 11122);
"#;
    let folder = Folder::with("a.sing", script);
    folder.write("old.sing", "int b = 10;\n");
    assert_eq!(folder.run(&["hull", "a.sing", "--json"]).json()["generators"], json!(["x^11122"]));
    let found = folder.run(&["check", "--run", "a.sing"]);
    assert!(!found.out.contains("assumption") && !found.out.contains("not-checked"), "{found:?}");
    assert!(!folder.path("new.sing").exists() && !folder.path("made.lib").exists());
    assert_eq!(folder.read("old.sing"), "int b = 10;\n");
    assert_eq!(folder.run(&["run", "a.sing"]).status, 0);
    assert_eq!(folder.read("old.sing"), "int b = 10;\nb = b + 10;\n");

    folder.write("a.sing", "write(\":w nowhere/x\", 1);");
    assert!(folder.run(&["check", "--run", "a.sing"]).out.contains("cannot write nowhere/x"));
}

#[test]
fn unasked_work_stops_at_a_file_outside_the_project_and_a_click_reads_it() {
    let folder = Folder::with("private.lib", "proc secret() { return(7); }\n");
    folder.write("private.txt", "int n = 7;");
    folder.write("project/lasker.toml", "");
    let start = |folder: &Folder| {
        let mut command = folder.command(&["lsp"]);
        let settings = json!({"automaticBudget": 100});
        Client::connect(&folder.path("project"), &mut command, full_capabilities(), settings)
    };
    let stops_until_asked = |client: &mut Client, statement: &str| {
        let uri =
            client.open("a.sing", &format!("{statement}\nring r = 0, x, dp;\nideal I = x^n;\n"));
        let result = eventually(statement, || {
            let result = client.request("lasker/result", json!({"uri": uri}));
            (result["error"].is_string() || result["summary"].is_string()).then_some(result)
        });
        let error = result["error"].as_str().unwrap_or_else(|| panic!("{statement}: {result}"));
        assert!(
            error.contains("outside the project") && error.ends_with("run Decompose"),
            "{error}"
        );
        assert_eq!(client.lenses(&uri)[0]["command"]["title"], "Decompose");
        client.execute("lasker.hull", json!({"uri": uri}));
        client.hint_with(&uri, "hull = (x⁷)");
        client.close(&uri);
    };
    let mut client = start(&folder);
    for statement in [
        "execute(read(\"../private.txt\"));",
        "< \"../private.txt\";",
        "LIB \"../private.lib\"; int n = secret();",
        "load(\"../private.lib\", \"try\"); int n = 1; if (defined(secret)) { n = 7; }",
        "int n = 7 * (status(\"../private.txt\", \"exists\") == \"yes\");",
        "write(\":a ../private.txt\", \"\"); execute(read(\"../private.txt\"));",
    ] {
        stops_until_asked(&mut client, statement);
    }
    #[cfg(unix)]
    {
        std::os::unix::fs::symlink("../private.txt", folder.path("project/.singularrc")).unwrap();
        stops_until_asked(&mut start(&folder), "");
    }
}

#[test]
fn saving_a_notebook_is_not_asking_to_read_outside_the_project() {
    let text = "```singular\nERROR(read(\"../private.txt\"));\n```\n";
    let folder = Folder::with("project/a.md", text);
    folder.write("project/lasker.toml", "");
    folder.write("private.txt", "the secret");
    // This outcome is in the cache now.
    let mut check = folder.command(&["check", "--run", "a.md"]);
    let checked = crate::folder::finish(check.current_dir(folder.path("project")), "");
    assert!(checked.out.contains("the secret"), "{checked:?}");

    let mut command = folder.command(&["lsp"]);
    let mut client =
        Client::connect(&folder.path("project"), &mut command, full_capabilities(), json!({}));
    let uri = client.uri("a.md");
    let item = json!({"uri": uri, "languageId": "markdown", "version": 1, "text": text});
    client.notify("textDocument/didOpen", json!({"textDocument": item}));
    client.notify("textDocument/didSave", json!({"textDocument": {"uri": uri}}));
    let found =
        eventually("the run", || Some(client.diagnostics(&uri)).filter(|it| *it != json!([])));
    let found = found.to_string();
    assert!(found.contains("outside the project") && !found.contains("the secret"), "{found}");
}
