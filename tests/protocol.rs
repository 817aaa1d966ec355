//! The language server's side of the protocol: text, positions, and messages that are not in order.

use serde_json::{Value, json};

use crate::client::{Client, at, full_capabilities, position, strings};
use crate::folder::Folder;

#[test]
fn positions_count_in_the_agreed_encoding_with_any_line_end() {
    let folder = Folder::new();
    for (encoding, comment_width, line_end) in
        [("utf-8", 10, "\r\n"), ("utf-16", 7, "\r\n"), ("utf-32", 6, "\r"), ("utf-16", 7, "\n")]
    {
        let mut capabilities = full_capabilities();
        capabilities["general"] = json!({"positionEncodings": ["latin-1", encoding]});
        let mut client = Client::launch(
            &folder,
            &mut folder.command(&["lsp", "--stdio"]),
            capabilities,
            json!({"automatic": false}),
        );
        assert_eq!(client.server["capabilities"]["positionEncoding"], encoding);
        let uri = client.open("a.sing", &["// ö", "/*é😀*/int a = 1", "print(a);"].join(line_end));
        let end = (1, comment_width + 9);
        assert_eq!(client.errors(&uri)[0]["range"]["end"], position(end.0, end.1));
        client.edit(&uri, (1, comment_width + 8), end, "2;");
        assert_eq!(client.errors(&uri), json!([]));
    }
}

#[test]
fn a_burst_of_edits_ends_in_the_findings_of_the_last() {
    let folder = Folder::new();
    let mut client = Client::quiet(&folder);
    let uri = client.open("a.sing", "");
    let typed = "int a = 1;print(a);".repeat(20) + "a = 2 print(a);";
    for (column, letter) in (0..).zip(typed.chars()) {
        client.edit(&uri, (0, column), (0, column), &letter.to_string());
    }
    let fresh = client.open("b.sing", &typed);
    let expected = client.errors(&fresh);
    assert_eq!(expected.as_array().unwrap().len(), 1);
    assert_eq!(client.errors(&uri), expected);
}

#[test]
fn closing_a_file_clears_its_findings() {
    let folder = Folder::new();
    let mut client = Client::quiet(&folder);
    let uri = client.open("a.sing", "int a = (1;");
    assert_ne!(client.errors(&uri), json!([]));
    client.close(&uri);
    assert_eq!(
        client.next("textDocument/publishDiagnostics"),
        json!({"uri": uri, "diagnostics": []})
    );
    assert_eq!(client.request("textDocument/hover", at(&uri, 0, 0)), Value::Null);
}

#[test]
fn malformed_messages_get_errors_and_the_server_goes_on() {
    let folder = Folder::new();
    let mut client = Client::quiet(&folder);
    for (body, code) in
        [("{not json", -32700), ("[1]", -32600), (r#"{"id": 90, "method": 3}"#, -32600)]
    {
        client.send_body(body);
        assert_eq!(client.take(|message| message.get("error").is_some())["error"]["code"], code);
    }
    client.send_bytes(b"Content-Length: many\r\n\r\n\xFF{}");
    client.send_body(r#"{"jsonrpc": "2.0", "id": "unasked", "result": 1}"#);
    client.notify("textDocument/didOpen", json!({"textDocument": 7}));
    client.notify("$/unknown", json!({}));
    assert_eq!(client.try_request("textDocument/hover", json!({}))["error"]["code"], -32602);
    assert_eq!(client.try_request("no/such", json!({}))["error"]["code"], -32601);
    assert_eq!(client.try_request("$/noSuch", json!({}))["error"]["code"], -32601);
    let uri = client.open("a.sing", "int a = (1;");
    assert_eq!(strings(&client.errors(&uri), "/source"), ["lasker"]);
}

#[test]
fn an_edit_outside_the_document_applies_at_its_end() {
    let folder = Folder::new();
    let mut client = Client::quiet(&folder);
    client.edit("file:///never-opened.sing", (0, 0), (0, 1), "x");
    let uri = client.open("a.sing", "print(1");
    client.edit(&uri, (0, 900), (0, 800), ")");
    client.edit(&uri, (70, 3), (u32::MAX, u32::MAX), ";");
    assert_eq!(client.diagnostics(&uri), json!([]));
}

#[test]
fn the_exit_status_says_whether_shutdown_came_first() {
    let folder = Folder::new();
    for status in [0, 1] {
        let mut client = Client::quiet(&folder);
        if status == 0 {
            assert_eq!(client.request("shutdown", Value::Null), Value::Null);
            assert_eq!(
                client.try_request("textDocument/hover", at("a:b", 0, 0))["error"]["code"],
                -32600
            );
        }
        client.notify("exit", Value::Null);
        assert_eq!(client.process.wait().unwrap().code(), Some(status));
    }
}

#[test]
fn a_bad_setting_is_named() {
    let folder = Folder::new();
    let mut client = Client::start(&folder, json!({"server": {"path": ""}, "libraryPaths": {}}));
    client.configure(json!({"memory": "lots"}));
    let message = client.next("window/showMessage")["message"].take();
    assert_eq!(
        message,
        "The setting `lasker.memory` is ignored: expected a size such as 500M or 4G"
    );
}
