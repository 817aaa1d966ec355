//! The language features over LSP.

use serde_json::{Value, json};

use crate::client::{Client, at, position, range, strings};
use crate::folder::Folder;

const LIBRARY: &str =
    "version=\"1\";\r\nproc area(int w, int h)\r\n\"The ``` area.\"\r\n{ return(w*h); }\r\n";

fn about(client: &mut Client, method: &str, uri: &str) -> Value {
    client.request(
        &format!("textDocument/{method}"),
        json!({"textDocument": {"uri": uri}, "options": {"tabSize": 8, "insertSpaces": true}}),
    )
}

fn with(mut params: Value, key: &str, value: Value) -> Value {
    params[key] = value;
    params
}

fn labelled<'a>(completions: &'a Value, label: &str) -> &'a Value {
    completions["items"].as_array().unwrap().iter().find(|item| item["label"] == label).unwrap()
}

fn file_names(locations: &Value) -> Vec<String> {
    strings(locations, "/uri").iter().map(|uri| uri.rsplit('/').next().unwrap().into()).collect()
}

#[test]
fn completion_adds_the_library_and_resolves_help() {
    let folder = Folder::with("shapes.lib", LIBRARY);
    let mut client = Client::quiet(&folder);
    let uri = client.open("a.sing", "ring r;\r\n/* 😀 */ primd\r\nLIB \"");
    let offers = client.request("textDocument/completion", at(&uri, 1, 14));
    let gtz = labelled(&offers, "primdecGTZ");
    assert_eq!(
        gtz["textEdit"],
        json!({"range": range((1, 9), (1, 14)), "newText": "primdecGTZ($0)"})
    );
    assert_eq!(
        gtz["additionalTextEdits"],
        json!([{"range": range((0, 0), (0, 0)), "newText": "LIB \"primdec.lib\";\r\n"}])
    );
    let resolved = client.request("completionItem/resolve", labelled(&offers, "std").clone());
    assert!(resolved["documentation"].as_str().unwrap().contains("std(ideal) -> ideal"));
    assert_eq!(
        client.request("textDocument/completion", at(&uri, 2, 5))["items"][0]["label"],
        "shapes.lib"
    );
}

#[test]
fn a_plain_client_gets_no_snippets_markdown_or_nesting() {
    let folder = Folder::new();
    let mut client = Client::launch(&folder, &mut folder.command(&["lsp"]), json!({}), json!({}));
    let uri = client.open("a.sing", "proc f(int n) { int m; }\nf(1);\n");
    let offers = client.request("textDocument/completion", at(&uri, 2, 0));
    assert_eq!(labelled(&offers, "f")["textEdit"]["newText"], "f");
    assert!(!offers.to_string().contains('$'));
    assert_eq!(client.hover(&uri, 1, 0), "proc f(int n)");
    assert_eq!(about(&mut client, "documentSymbol", &uri)[1]["containerName"], "f");
    assert_eq!(client.server["capabilities"]["renameProvider"], true);
}

#[test]
fn a_library_gives_help_signatures_definitions_and_links() {
    let folder = Folder::with("shapes.lib", LIBRARY);
    let mut client = Client::quiet(&folder);
    let uri = client.open("a.sing", "LIB \"shapes.lib\";\narea(1, ");
    assert_eq!(
        client.hover(&uri, 1, 1),
        "```singular\nproc area(int w, int h)\n```\n\nFrom `shapes.lib`.\n\n````text\nThe ``` area.\n````"
    );
    let help = client.request("textDocument/signatureHelp", at(&uri, 1, 8));
    assert_eq!(
        (&help["signatures"][0]["parameters"][1]["label"], &help["activeParameter"]),
        (&json!("int h"), &json!(1))
    );
    let definition = client.request("textDocument/definition", at(&uri, 1, 1));
    assert_eq!(definition["range"], range((1, 5), (1, 9)));
    assert_eq!(
        about(&mut client, "documentLink", &uri),
        json!([{"range": range((0, 5), (0, 15)), "target": definition["uri"]}])
    );

    client.open("shapes.lib", &format!("// not saved\n{LIBRARY}"));
    assert_eq!(
        client.request("textDocument/definition", at(&uri, 1, 1))["range"],
        range((2, 5), (2, 9))
    );
}

#[test]
fn a_procedure_is_found_and_renamed_across_the_workspace() {
    let folder = Folder::with("shapes.lib", LIBRARY);
    folder.write("b.sing", "LIB \"shapes.lib\"; area(3, 4);");
    folder.write("other.sing", "proc area() {} area();");
    let mut client = Client::quiet(&folder);
    let uri = client.open("a.sing", "LIB \"shapes.lib\";\narea(1, 2);");
    let mut references = |declaration| {
        let params = with(at(&uri, 1, 0), "context", json!({"includeDeclaration": declaration}));
        file_names(&client.request("textDocument/references", params))
    };
    assert_eq!(references(true), ["a.sing", "b.sing", "shapes.lib"]);
    assert_eq!(references(false), ["a.sing", "b.sing"]);

    let library = client.open("shapes.lib", LIBRARY);
    let edit = client
        .request("textDocument/rename", with(at(&library, 1, 6), "newName", json!("surface")));
    assert_eq!(edit["changes"].as_object().unwrap().len(), 3);
    assert_eq!(
        edit["changes"][&uri],
        json!([{"range": range((1, 0), (1, 4)), "newText": "surface"}])
    );
    assert_eq!(
        strings(&client.request("workspace/symbol", json!({"query": "ARa"})), "/name"),
        ["area", "area"]
    );
}

#[test]
fn a_rename_that_cannot_be_done_says_why() {
    let (folder, elsewhere) = (Folder::new(), Folder::with("shapes.lib", LIBRARY));
    let mut client = Client::start(&folder, json!({"libraryPaths": [elsewhere.root()]}));
    let uri = client.open("a.sing", "LIB \"shapes.lib\";\narea(1, size(2));");
    let refused = client
        .try_request("textDocument/rename", with(at(&uri, 1, 0), "newName", json!("surface")));
    assert!(
        refused["error"]["message"].as_str().unwrap().ends_with("outside the workspace."),
        "{refused}"
    );
    assert_eq!(
        client.try_request("textDocument/prepareRename", at(&uri, 1, 9))["error"]["message"],
        "`size` is built in."
    );
}

#[test]
fn rings_show_in_highlights_tokens_and_hints() {
    let folder = Folder::new();
    let mut client = Client::quiet(&folder);
    let uri = client.open("a.sing", "ring r = 0, x, dp;\nring s;\nsetring r;\nx2;");
    assert_eq!(
        client.request("textDocument/documentHighlight", at(&uri, 3, 0)),
        json!([{"range": range((0, 12), (0, 13)), "kind": 3}, {"range": range((3, 0), (3, 1)), "kind": 2}])
    );
    let tokens = about(&mut client, "semanticTokens/full", &uri);
    assert_eq!(
        tokens["data"],
        json!([0, 5, 1, 3, 1, 0, 7, 1, 4, 1, 1, 5, 1, 3, 1, 1, 8, 1, 3, 0, 1, 0, 2, 4, 0])
    );
    let hint = &client.hints(&uri)[0];
    assert_eq!((&hint["label"], &hint["position"]), (&json!("ℚ[x]"), &position(2, 10)));
    client.configure(json!({"ringHints": false}));
    crate::client::eventually("the hint to go", || (client.hints(&uri) == json!([])).then_some(()));
}

#[test]
fn structure_is_known_while_a_block_is_still_open() {
    let folder = Folder::new();
    let mut client = Client::quiet(&folder);
    let uri = client.open("a.sing", "proc f(int n)\n{\n  poly p = n + 1;\n  if (");
    let symbols = about(&mut client, "documentSymbol", &uri);
    assert_eq!(
        (&symbols[0]["name"], &symbols[0]["children"][0]["name"]),
        (&json!("f"), &json!("p"))
    );
    assert_eq!(about(&mut client, "foldingRange", &uri), json!([{"startLine": 0, "endLine": 3}]));
    let params = json!({"textDocument": {"uri": uri}, "positions": [position(2, 11)]});
    assert_eq!(
        client.request("textDocument/selectionRange", params)[0]["parent"]["range"],
        range((2, 11), (2, 16))
    );
}

#[test]
fn formatting_touches_only_white_space_on_the_asked_lines() {
    let folder = Folder::new();
    let mut client = Client::quiet(&folder);
    let uri = client.open("a.sing", "if (1) {\r\n\"é😀\" ;\r\na ;\r\n}");
    let edit = |start, end, text| json!({"range": range(start, end), "newText": text});
    let second_line = [edit((1, 0), (1, 0), "  "), edit((1, 5), (1, 6), "")];
    let params = json!({"textDocument": {"uri": uri}, "range": range((1, 0), (2, 0)), "options": {"tabSize": 2, "insertSpaces": true}});
    assert_eq!(client.request("textDocument/rangeFormatting", params), json!(second_line));
    let rest = [edit((2, 0), (2, 0), "  "), edit((2, 1), (2, 2), ""), edit((3, 1), (3, 1), "\r\n")];
    assert_eq!(about(&mut client, "formatting", &uri), json!([&second_line[..], &rest].concat()));
}

#[test]
fn the_cells_of_a_notebook_share_their_names() {
    let folder = Folder::new();
    let mut client = Client::quiet(&folder);
    let texts = ["ring r = 0, x, dp;\nideal I = x;", "I=std(I);\n", "int n;\nprimd"];
    let [first, second, third] = [1, 2, 3].map(|number| format!("cell:a.ipynb#{number}"));
    let uris = [&first, &second, &third];
    let item =
        |(uri, text)| json!({"uri": uri, "languageId": "singular", "version": 1, "text": text});
    let cells = uris.map(|uri| json!({"kind": 2, "document": uri}));
    let notebook = json!({"uri": client.uri("a.ipynb"), "notebookType": "jupyter-notebook", "version": 1, "cells": cells});
    let items: Vec<_> = uris.into_iter().zip(texts).map(item).collect();
    client.notify(
        "notebookDocument/didOpen",
        json!({"notebookDocument": notebook, "cellTextDocuments": items}),
    );

    assert_eq!(
        client.request("textDocument/definition", at(&second, 0, 6)),
        json!({"uri": first, "range": range((1, 6), (1, 7))})
    );
    assert!(client.hover(&second, 0, 6).contains("In `r = ℚ[x]`."));
    let edit =
        client.request("textDocument/rename", with(at(&second, 0, 0), "newName", json!("J")));
    assert_eq!(
        [&first, &second].map(|uri| strings(&edit["changes"][uri], "/newText").len()),
        [1, 2]
    );
    assert_eq!(strings(&about(&mut client, "documentSymbol", &third), "/name"), ["n"]);
    assert_eq!(about(&mut client, "semanticTokens/full", &third)["data"], json!([0, 4, 1, 0, 1]));
    assert_eq!(strings(&about(&mut client, "formatting", &second), "/newText"), [" ", " "]);
    assert_eq!(about(&mut client, "formatting", &first), json!([]));
    let offers = client.request("textDocument/completion", at(&third, 1, 5));
    assert_eq!(labelled(&offers, "I")["detail"], "ideal");
    assert_eq!(
        labelled(&offers, "primdecSY")["additionalTextEdits"][0]["range"],
        range((0, 0), (0, 0))
    );
}

#[test]
fn markdown_is_formatted_only_in_blocks_without_a_margin() {
    let folder = Folder::new();
    let mut client = Client::quiet(&folder);
    let uri = client.uri("a.md");
    let text = "a=1;\n\n```singular\nb =2;\n```\n\n- item\n  ```singular\n  if (1) {\n\n    c=3;\n  }\n  ```\n";
    client.notify(
        "textDocument/didOpen",
        json!({"textDocument": {"uri": uri, "languageId": "markdown", "version": 1, "text": text}}),
    );
    assert_eq!(
        about(&mut client, "formatting", &uri),
        json!([{"range": range((3, 3), (3, 3)), "newText": " "}])
    );
    assert_eq!(client.request("textDocument/completion", at(&uri, 0, 1)), Value::Null);
}
