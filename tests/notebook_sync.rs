//! Notebooks over LSP: as cells, as Markdown, and as the one text that JupyterLab makes of them.

use serde_json::{Value, json};

use crate::client::{Client, at, range, strings};
use crate::folder::Folder;
use crate::notebooks::{RING, notebook};

fn cell(name: &str) -> Value {
    json!({"kind": 2, "document": format!("cell:{name}")})
}

fn text(name: &str, language: &str, text: &str) -> Value {
    json!({"uri": format!("cell:{name}"), "languageId": language, "version": 1, "text": text})
}

/// Waits until the errors and warnings of a text have these codes, and returns them.
fn shows(client: &mut Client, uri: &str, codes: &[&str]) -> Value {
    let serious = |message: &Value| -> Value {
        let all = message["params"]["diagnostics"].as_array().into_iter().flatten();
        all.filter(|found| found["severity"] != 4).cloned().collect()
    };
    let is_about_it = |message: &Value| {
        message["method"] == "textDocument/publishDiagnostics" && message["params"]["uri"] == uri
    };
    let found = serious(
        &client
            .take(|message| is_about_it(message) && strings(&serious(message), "/code") == codes),
    );
    client.unread.clear();
    found
}

fn change(client: &mut Client, cells: Value) {
    let notebook = json!({"uri": client.uri("a.ipynb"), "version": 2});
    client.notify(
        "notebookDocument/didChange",
        json!({"notebookDocument": notebook, "change": {"cells": cells}}),
    );
}

fn open(folder: &Folder, language: &str, first: &str, second: &str) -> Client {
    let mut client = Client::quiet(folder);
    let cells = [json!({"kind": 1, "document": "cell:prose"}), cell("first"), cell("second")];
    let notebook = json!({"uri": client.uri("a.ipynb"), "notebookType": "jupyter-notebook", "version": 1, "cells": cells});
    let texts = [
        text("prose", "markdown", "Not code."),
        text("first", language, first),
        text("second", language, second),
    ];
    client.notify(
        "notebookDocument/didOpen",
        json!({"notebookDocument": notebook, "cellTextDocuments": texts}),
    );
    client
}

#[test]
fn cells_share_one_state_as_they_come_and_go() {
    let folder = Folder::new();
    let mut client =
        open(&folder, "python", &format!("%%singular\n{RING}"), "%%singular\nideal J = I + y");
    client.execute("lasker.decompose", json!({"uri": "cell:second", "name": "J"}));
    client.hint_with("cell:second", "primary · dim 0");
    assert!(client.hover("cell:second", 1, 10).contains("ideal"));
    assert!(
        strings(
            &client.request("textDocument/completion", at("cell:second", 1, 11))["items"],
            "/label"
        )
        .contains(&"I".into())
    );

    let ring = text("ring", "python", "%%singular\nring s = 0, y, dp;");
    change(
        &mut client,
        json!({"structure": {"array": {"start": 2, "deleteCount": 0, "cells": [cell("ring")]}, "didOpen": [ring]}}),
    );
    let found = shows(&mut client, "cell:second", &["other-ring"]);
    assert_eq!(found[0]["range"], range((1, 10), (1, 11)));
    assert_eq!(found[0]["relatedInformation"][0]["location"]["uri"], "cell:first");

    let moved = [cell("second"), cell("ring")];
    change(
        &mut client,
        json!({"structure": {"array": {"start": 2, "deleteCount": 2, "cells": moved}}}),
    );
    shows(&mut client, "cell:second", &[]);
}

#[test]
fn a_cell_may_change_its_kind_or_its_language_in_place() {
    let folder = Folder::new();
    let mut client = open(&folder, "singular", RING, "size(I);");
    shows(&mut client, "cell:second", &[]);
    change(&mut client, json!({"data": [{"kind": 1, "document": "cell:first"}]}));
    shows(&mut client, "cell:second", &["undefined-name"]);
    change(&mut client, json!({"data": [cell("first")]}));
    shows(&mut client, "cell:second", &[]);
    let reopened = json!({
        "array": {"start": 0, "deleteCount": 0},
        "didClose": [{"uri": "cell:first"}], "didOpen": [text("first", "python", RING)],
    });
    change(&mut client, json!({"structure": reopened}));
    shows(&mut client, "cell:second", &["undefined-name"]);
}

#[test]
fn a_save_compares_the_outputs_and_an_edit_withdraws_the_finding() {
    let folder = Folder::with("a.ipynb", notebook(&[(RING, ""), ("size(I);", "3")]).to_string());
    let mut client = open(&folder, "singular", RING, "size(I);");
    client.notify(
        "notebookDocument/didSave",
        json!({"notebookDocument": {"uri": client.uri("a.ipynb")}}),
    );
    shows(&mut client, "cell:second", &["stale-output"]);

    let edit = json!({"range": range((1, 16), (1, 16)), "text": ", y3"});
    change(
        &mut client,
        json!({"textContent": [{"document": {"uri": "cell:first", "version": 2}, "changes": [edit]}]}),
    );
    shows(&mut client, "cell:second", &[]);
}

#[test]
fn a_text_of_many_cells_is_run_when_it_is_saved() {
    let folder = Folder::with("a.ipynb", notebook(&[(RING, ""), ("size(I);", "3")]).to_string());
    let mut client = Client::quiet(&folder);
    for (name, language, text, code, line) in [
        (
            ".virtual_documents/a.ipynb",
            "singular",
            format!("{RING}\n\n\nsize(I);\n"),
            "stale-output",
            4,
        ),
        (
            "a.md",
            "markdown",
            format!("```singular\n{RING}\n```\n```singular\nASSUME(0, size(I) == 3);\n```"),
            "failed-assumption",
            5,
        ),
    ] {
        let uri = client.uri(name);
        client.notify("textDocument/didOpen", json!({"textDocument": {"uri": uri, "languageId": language, "version": 1, "text": text}}));
        shows(&mut client, &uri, &[]);
        client.notify("textDocument/didSave", json!({"textDocument": {"uri": uri}}));
        assert_eq!(shows(&mut client, &uri, &[code])[0]["range"]["start"]["line"], line);
    }
}

#[test]
fn a_cell_that_is_skipped_or_may_fail_has_no_errors() {
    let folder = Folder::new();
    let mut client = open(&folder, "singular", RING, "nosuch;");
    let tagged = |tags: Value| json!({"data": [{"kind": 2, "document": "cell:second", "metadata": {"metadata": {"tags": tags}}}]});
    for tag in ["skip-execution", "raises-exception"] {
        shows(&mut client, "cell:second", &["undefined-name"]);
        change(&mut client, tagged(json!([tag])));
        shows(&mut client, "cell:second", &[]);
        change(&mut client, tagged(json!([])));
    }
}
