//! Scripts that load and include other files: which file is meant, and what follows when it changes.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::{Value, json};

use crate::client::{Client, eventually, strings};
use crate::folder::{Folder, finish};

/// Its procedure `which` returns `number`.
pub fn library(number: u32) -> String {
    format!("version = \"1\";\ninfo = \"\";\nproc which() {{ return({number}); }}\n")
}

const MAIN: &str = "LIB \"own.lib\";\nring r = 0, x, dp;\nideal I = x - which();\nwhich();\n";

fn hull(folder: &Folder, script: &str) -> Value {
    folder.run(&["hull", script, "--json"]).json()["generators"].take()
}

fn automatic(folder: &Folder) -> Client {
    Client::start(folder, json!({"automaticBudget": 100}))
}

fn has_prime(client: &mut Client, uri: &str, prime: &str) -> bool {
    client.request("lasker/result", json!({"uri": uri})).to_string().contains(prime)
}

#[track_caller]
fn await_prime(client: &mut Client, uri: &str, prime: &str) {
    eventually(prime, || has_prime(client, uri, prime).then_some(()));
}

/// Waits until the errors of a document are those with these codes.
#[track_caller]
fn await_errors(client: &mut Client, uri: &str, codes: &[&str]) {
    while strings(&client.errors(uri), "/code") != codes {}
}

#[test]
fn each_place_is_tried_in_its_turn() {
    let folder = Folder::with("scripts/main.sing", MAIN);
    folder.write("lasker.toml", "library-paths = [\"configured\"]");
    let places = ["far/away", "listed", "configured", "scripts", "."];
    for (number, place) in (1..).zip(places) {
        folder.write(&format!("{place}/own.lib"), library(number));
        let run = |arguments: &[&str]| {
            finish(folder.command(arguments).env("SINGULARPATH", "listed"), "")
        };
        assert_eq!(run(&["run", "scripts/main.sing"]).out, format!("{number}\n"), "{place}");
        assert_eq!(run(&["check", "scripts/main.sing"]).status, 0, "{place}");
    }
    assert_eq!(hull(&folder, "scripts/main.sing"), json!(["x-5"]));
    let mut client = automatic(&folder);
    let uri = client.open("scripts/main.sing", MAIN);
    await_prime(&mut client, &uri, "x-5");
}

#[test]
fn a_tilde_is_the_home_folder() {
    let folder = Folder::with(".home/own.lib", library(3));
    folder.write("main.sing", MAIN.replace("own.lib", "~/own.lib"));
    assert_eq!(hull(&folder, "main.sing"), json!(["x-3"]));
    folder.run(&["check"]).says(0, "no problems");
}

#[test]
fn of_two_libraries_off_the_path_neither_is_taken_unless_they_are_the_same() {
    let folder = Folder::with("main.sing", MAIN);
    folder.write("a/own.lib", library(1));
    folder.write("b/own.lib", library(1));
    assert_eq!(hull(&folder, "main.sing"), json!(["x-1"]));
    folder.write("b/own.lib", library(2));
    folder.run(&["hull", "main.sing"]).says(1, "own.lib");
    let check = folder.run(&["check", "main.sing"]);
    assert!(check.status == 1 && check.out.contains("several of that name"), "{check:?}");
    folder.write("lasker.toml", "exclude = [\"a\"]");
    assert_eq!(hull(&folder, "main.sing"), json!(["x-2"]));
}

#[test]
fn a_second_library_of_the_name_withdraws_a_result() {
    let folder = Folder::with("a/own.lib", library(1));
    let mut client = automatic(&folder);
    let uri = client.open("main.sing", MAIN);
    await_prime(&mut client, &uri, "x-1");
    folder.write("b/own.lib", library(2));
    eventually("its end", || (!has_prime(&mut client, &uri, "x-1")).then_some(()));
}

#[test]
fn an_unsaved_library_counts_until_it_is_closed() {
    let folder = Folder::with("own.lib", library(1));
    let mut client = automatic(&folder);
    let uri = client.open("main.sing", MAIN);
    await_prime(&mut client, &uri, "x-1");
    let own = client.open("own.lib", &library(1));
    assert!(has_prime(&mut client, &uri, "x-1"), "opening it changes nothing");
    client.change(&own, json!([{"text": library(2)}]));
    assert!(!has_prime(&mut client, &uri, "x-1"));
    await_prime(&mut client, &uri, "x-2");
    client.change(&own, json!([{"text": library(2).replace("which", "other")}]));
    await_errors(&mut client, &uri, &["undefined-name", "undefined-name"]);
    client.close(&own);
    await_errors(&mut client, &uri, &[]);
    await_prime(&mut client, &uri, "x-1");
}

#[test]
fn a_library_that_was_never_saved_is_found() {
    let folder = Folder::new();
    let mut client = automatic(&folder);
    let uri = client.open("main.sing", MAIN);
    await_errors(&mut client, &uri, &["unknown-library"]);
    client.open("own.lib", &library(4));
    await_prime(&mut client, &uri, "x-4");
}

#[test]
fn an_unsaved_edit_reaches_the_includer_and_the_included() {
    let procedures = "proc shift(poly f) { return(f + offset); }\nint step = 1;\n";
    let main =
        "ring r = 0, x, dp;\nint offset = 1;\n< \"parts/procedures.txt\";\nshift(x) + step;\n";
    let folder = Folder::with("parts/procedures.txt", procedures);
    folder.write("main.sing", main);
    folder.run(&["check"]).says(0, "2 files: no problems");
    let mut client = Client::quiet(&folder);
    let (main, part) =
        (client.open("main.sing", main), client.open("parts/procedures.txt", procedures));
    client.edit(&part, (1, 4), (1, 8), "stride");
    await_errors(&mut client, &main, &["undefined-name"]);
    client.edit(&main, (1, 4), (1, 10), "other");
    while !client.diagnostics(&part).to_string().contains("`offset`") {}
}

#[test]
fn a_script_that_comes_to_include_a_file_gives_it_its_ring() {
    let folder = Folder::new();
    let mut client = Client::quiet(&folder);
    let part = client.open("part.sing", "ideal I = x;\nI;\n");
    assert_ne!(client.errors(&part), json!([]));
    folder.write("main.sing", "ring r = 0, x, dp;\n< \"part.sing\";\n");
    await_errors(&mut client, &part, &[]);
}

/// Whatever is opened, edited, closed and written, the editor comes to say what `check` says of the
/// same texts.
#[test]
fn the_editor_agrees_with_a_fresh_check_after_any_change() {
    let (one, other) = (library(1), library(2).replace("which", "other"));
    let texts: [(&str, &[&str]); 4] = [
        (
            "main.sing",
            &[
                "LIB \"own.lib\";\nring r;\n< \"a/part.txt\";\nwhich() + n;\n",
                "< \"a/part.txt\";\n",
                "ring r;\n< \"deep.sing\";\nn;\n",
            ],
        ),
        ("a/part.txt", &["< \"deep.sing\";\npoly f = x;\n", "proc p() {}\nint n = which();\n"]),
        ("deep.sing", &["int n;\nideal I = y;\n", "int m;\n"]),
        ("far/own.lib", &[&one, &other]),
    ];
    let mut random = fastrand::Rng::with_seed(13);
    // The second folder has on disk what the editor shows.
    let (folder, shown) = (Folder::new(), Folder::new());
    for (name, versions) in texts {
        folder.write(name, versions[0]);
        shown.write(name, versions[0]);
    }
    let mut client = Client::quiet(&folder);
    let mut published = BTreeMap::<String, Vec<String>>::new();
    let mut open = BTreeSet::new();
    for step in 0..40 {
        let (name, versions) = texts[random.usize(..texts.len())];
        let (uri, text) = (client.uri(name), versions[random.usize(..versions.len())]);
        match (open.contains(name), random.u8(..4)) {
            (true, 0) => {
                client.close(&uri);
                open.remove(name);
            }
            (true, _) => client.change(&uri, json!([{"text": text}])),
            (false, 0) => folder.write(name, text),
            (false, _) => {
                client.open(name, text);
                open.insert(name);
            }
        }
        shown.write(name, if open.contains(name) { text.into() } else { folder.read(name) });
        for name in &open {
            let fresh = strings(&shown.run(&["check", "--json", name]).json(), "/message");
            println!("step {step}: waiting for {fresh:?} in {name}");
            while published.get(&client.uri(name)) != Some(&fresh) {
                let next = client.next("textDocument/publishDiagnostics");
                let messages = strings(&next["diagnostics"], "/message");
                let first_lines = messages.iter().map(|it| it.lines().next().unwrap().into());
                published.insert(next["uri"].as_str().unwrap().into(), first_lines.collect());
            }
        }
    }
}

#[test]
fn a_rename_reaches_closed_notebooks_or_is_refused() {
    let folder = Folder::with("own.lib", library(1));
    folder.write(
        "paper.md",
        "which\n\n```singular\nLIB \"own.lib\";\n< \"part.sing\";\nwhich();\n```\n",
    );
    folder.write("part.sing", "int n;\n");
    let mut client = Client::quiet(&folder);
    let mut request = crate::client::at(&client.open("own.lib", &library(1)), 2, 6);
    request["newName"] = json!("chosen");
    let changes = client.request("textDocument/rename", request.clone())["changes"].take();
    assert_eq!(
        changes[client.uri("paper.md")],
        json!([{"range": crate::client::range((5, 0), (5, 5)), "newText": "chosen"}])
    );
    let cells = json!([{"cell_type": "code", "source": "%%singular\nLIB \"own.lib\"; which()"}]);
    folder.write("n.ipynb", json!({"nbformat": 4, "cells": cells}).to_string());
    let refusal = client.try_request("textDocument/rename", request.clone());
    assert!(
        refusal["error"].to_string().contains("n.ipynb; open that notebook first"),
        "{refusal}"
    );
    // Only the notebook connects this file with the library.
    std::fs::remove_file(folder.path("n.ipynb")).unwrap();
    folder.write("part.sing", "which();\n");
    assert!(client.try_request("textDocument/rename", request).to_string().contains("part.sing"));
}

#[test]
fn the_nearest_startup_file_runs_first() {
    let folder = Folder::with("sub/a.sing", "which();\n");
    folder.write(".home/own.lib", library(1));
    folder.write(".home/.singularrc", "LIB \"~/own.lib\";\n");
    folder.write("sub/.singularrc", "int other;\n");
    folder.run(&["check"]).says(0, "no problems");
    let mut client = Client::quiet(&folder);
    let uri = client.open("sub/a.sing", "which();\n");
    assert_eq!(client.diagnostics(&uri), json!([]));
    assert!(client.hover(&uri, 0, 1).contains("own.lib"));
    folder.write(".singularrc", "int other;\n");
    folder.run(&["check"]).says(1, "1 error");
    await_errors(&mut client, &uri, &["undefined-name"]);
}

#[test]
fn a_script_with_another_suffix_is_checked_but_rewritten_only_if_named() {
    let (slip, mended) = (
        "ring r = 0, x, dp;\nint  a = 1\nprint(a);\n",
        "ring r = 0, x, dp;\nint a = 1;\nprint(a);\n",
    );
    let folder = Folder::with("curve.txt", slip);
    folder.write("notes.txt", "The ring is nice; its ideal too.\n");
    folder
        .run(&["check", "--fix"])
        .says(1, "1 file: 1 error. 1 can be fixed with --fix if you name");
    folder.run(&["fmt"]).says(0, "1 file left alone");
    assert_eq!(folder.read("curve.txt"), slip);
    folder.run(&["check", "--fix", ".", "curve.txt"]).says(0, "fixed 1 problem");
    folder.run(&["fmt", "curve.txt"]).says(0, "1 file changed");
    assert_eq!(folder.read("curve.txt"), mended);
}

#[test]
fn what_is_excluded_can_stay_so_when_it_is_named() {
    let folder = Folder::with("old/a.sing", "int   a=b;");
    folder.write("lasker.toml", "exclude = [\"old/\"]");
    folder.run(&["fmt", "--force-exclude", "old/a.sing"]).says(0, "0 files changed");
    folder.run(&["check", "--force-exclude", "old/a.sing"]).says(0, "No Singular files");
    folder.run(&["check", "old/a.sing"]).says(1, "1 error");
}

#[test]
fn patterns_of_git_hold_from_above_and_can_be_undone_below() {
    let folder = Folder::with(".git/info/exclude", "mine.sing\n");
    folder.write(".gitignore", "/a/top.sing\n*.sng\n");
    folder.write("a/b/.gitignore", "!kept.sng\n");
    for name in ["a/top.sing", "a/mine.sing", "a/x.sng", "a/b/kept.sng", "a/b/top.sing"] {
        folder.write(name, "nosuch;");
    }
    let found = strings(&folder.run(&["check", "--json", "a"]).json(), "/file").join(" ");
    assert_eq!(found.replace('\\', "/"), "a/b/kept.sng a/b/top.sing");
}

#[cfg(unix)]
#[test]
fn behind_a_link_a_definition_is_spelled_as_the_workspace_is() {
    let folder = Folder::with("real/own.lib", library(1));
    std::os::unix::fs::symlink("real", folder.path("link")).unwrap();
    let mut command = folder.command(&["lsp"]);
    let mut client = Client::connect(&folder.path("link"), &mut command, json!({}), json!({}));
    let uri = client.open("main.sing", MAIN);
    let found = client.request("textDocument/definition", crate::client::at(&uri, 3, 1));
    assert!(found["uri"].as_str().unwrap().ends_with("/link/own.lib"), "{found}");
}
