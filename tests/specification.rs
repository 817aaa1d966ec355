//! What LSP 3.17 demands of a server, beyond what the tests of each feature show.

use serde_json::{Value, json};

use crate::client::{Client, at, position, range, strings};
use crate::folder::Folder;

fn uninitialized(folder: &Folder) -> Client {
    Client::spawn(folder.root(), &mut folder.command(&["lsp"]))
}

fn declaring(folder: &Folder, text_document: Value) -> Client {
    let capabilities = json!({"textDocument": text_document});
    Client::launch(folder, &mut folder.command(&["lsp"]), capabilities, json!({"automatic": false}))
}

#[test]
fn before_initialize_requests_fail_and_notifications_are_dropped() {
    let folder = Folder::new();
    let mut client = uninitialized(&folder);
    let uri = client.open("a.sing", "int a;");
    assert_eq!(client.try_request("textDocument/hover", at(&uri, 0, 4))["error"]["code"], -32002);
    client.request("initialize", json!({"capabilities": {"unknown": 1}}));
    assert_eq!(client.hover(&uri, 0, 4), "");
    assert_eq!(
        client.try_request("initialize", json!({"capabilities": {}}))["error"]["code"],
        -32600
    );
}

#[test]
fn kinds_that_the_server_does_not_know_are_passed_over() {
    let folder = Folder::new();
    let mut client = uninitialized(&folder);
    let capabilities = json!({
        "textDocument": {
            "hover": {"contentFormat": ["asciidoc", "markdown"]},
            "foldingRange": {"foldingRangeKind": {"valueSet": ["proof", "comment"]}},
        },
        "workspace": {"workspaceEdit": {"resourceOperations": ["copy"], "failureHandling": "retry"}},
    });
    let params = json!({"capabilities": capabilities, "trace": "compact"});
    let first = client.request("initialize", params.clone());
    assert_eq!(client.request("initialize", params), first, "a second tab of JupyterLab");
    let uri = client.uri("100") + "%.sing";
    let item = json!({"uri": uri, "languageId": "singular", "version": 1, "text": "int a;"});
    client.notify("textDocument/didOpen", json!({"textDocument": item}));
    assert_eq!(
        client.request("textDocument/hover", at(&uri, 0, 4))["contents"]["kind"],
        "markdown"
    );
}

#[test]
fn a_refused_shutdown_does_not_count() {
    let folder = Folder::new();
    let mut client = uninitialized(&folder);
    assert_eq!(client.try_request("shutdown", Value::Null)["error"]["code"], -32002);
    client.notify("exit", Value::Null);
    assert_eq!(client.process.wait().unwrap().code(), Some(1));
}

#[test]
fn an_old_client_may_name_its_root_by_a_path() {
    let folder = Folder::with("a.sing", "proc area() {}");
    let mut client = uninitialized(&folder);
    let options = json!({"memory": "lots"});
    let params =
        json!({"capabilities": {}, "rootPath": folder.root(), "initializationOptions": options});
    client.request("initialize", params);
    client.send_body(r#"{"jsonrpc": "2.0", "method": "initialized"}"#);
    assert!(client.next("window/showMessage").to_string().contains("lasker.memory"));
    assert_eq!(
        strings(&client.request("workspace/symbol", json!({"query": ""})), "/name"),
        ["area"]
    );
}

#[test]
fn only_utf8_is_a_charset() {
    let folder = Folder::new();
    let mut client = Client::quiet(&folder);
    for (charset, code) in
        [("utf-8", Value::Null), ("utf8", Value::Null), ("latin1", json!(-32600))]
    {
        client.send_bytes(
            format!("Content-Type: application/vscode-jsonrpc; charset={charset}\r\n").as_bytes(),
        );
        assert_eq!(
            client.try_request("workspace/symbol", json!({"query": ""}))["error"]["code"],
            code
        );
    }
}

#[test]
fn a_response_is_never_answered() {
    let folder = Folder::new();
    let mut client = Client::quiet(&folder);
    client
        .send_body(r#"{"jsonrpc": "2.0", "id": null, "error": {"code": -32700, "message": "?"}}"#);
    client.request("shutdown", Value::Null);
    assert!(
        client.unread.iter().all(|message| message.get("error").is_none()),
        "{:?}",
        client.unread
    );
}

#[test]
fn a_uri_with_unescaped_characters_is_understood() {
    let folder = Folder::with("[é] 1/mine.lib", "proc area() {}");
    let mut client = Client::quiet(&folder);
    let uri = client.open("[é] 1/a.sing", "LIB \"mine.lib\";\narea();");
    assert!(client.hover(&uri, 1, 0).contains("proc area()"));
    assert_eq!(client.diagnostics(&client.uri("%5B%C3%A9%5D%201/a.sing")), json!([]));
}

#[test]
fn the_first_format_of_a_client_is_the_one_it_prefers() {
    let folder = Folder::new();
    for formats in [["plaintext", "markdown"], ["markdown", "plaintext"]] {
        let mut client = declaring(&folder, json!({"hover": {"contentFormat": formats}}));
        let uri = client.open("a.sing", "int a;");
        assert_eq!(
            client.request("textDocument/hover", at(&uri, 0, 4))["contents"]["kind"],
            formats[0]
        );
    }
}

#[test]
fn a_fix_is_preferred_only_for_a_client_that_knows_of_that() {
    let folder = Folder::new();
    for (knows, preferred) in [(true, json!(true)), (false, Value::Null)] {
        let literals = json!({"codeActionKind": {"valueSet": []}});
        let actions = json!({"codeActionLiteralSupport": literals, "isPreferredSupport": knows});
        let mut client = declaring(&folder, json!({"codeAction": actions}));
        let uri = client.open("a.sing", "print(2−1);");
        let fix = &client.actions(&uri, 0, 7)[0];
        assert_eq!((&fix["kind"], &fix["isPreferred"]), (&json!("quickfix"), &preferred));
    }
}

#[test]
fn past_the_last_parameter_there_is_none_to_mark() {
    let folder = Folder::new();
    let mut client = Client::quiet(&folder);
    let uri = client.open("a.sing", "proc f(int n) {}\nf(1, ");
    let help = client.request("textDocument/signatureHelp", at(&uri, 1, 5));
    assert_eq!(
        (&help["signatures"][0]["parameters"], &help["activeParameter"]),
        (&Value::Null, &Value::Null)
    );
    assert!(help["signatures"][0]["label"].as_str().unwrap().contains("f(int n)"));
}

#[test]
fn a_sound_request_that_cannot_be_met_is_a_failed_request() {
    let folder = Folder::new();
    let mut client = Client::quiet(&folder);
    let uri = client.open("a.sing", "ring r; ideal I = x;");
    let insert = json!({"command": "lasker.insert", "arguments": [{"uri": uri}]});
    assert_eq!(client.try_request("workspace/executeCommand", insert)["error"]["code"], -32803);
}

type Place = (u64, u64);

fn ends(range: &Value) -> (Place, Place) {
    let [start, end] = ["start", "end"].map(|end| {
        (range[end]["line"].as_u64().unwrap(), range[end]["character"].as_u64().unwrap())
    });
    assert!(start <= end, "{range}");
    (start, end)
}

fn contains(outer: &Value, inner: &Value) -> bool {
    let (outer, inner) = (ends(outer), ends(inner));
    outer.0 <= inner.0 && inner.1 <= outer.1
}

fn items(list: &Value) -> impl Iterator<Item = &Value> {
    list.as_array().into_iter().flatten()
}

fn are_sound(symbols: &Value) -> bool {
    items(symbols).all(|symbol| {
        !symbol["name"].as_str().unwrap().trim().is_empty()
            && contains(&symbol["range"], &symbol["selectionRange"])
            && are_sound(&symbol["children"])
    })
}

#[test]
fn answers_about_any_text_have_ranges_that_a_client_can_use() {
    const PIECES: &str = "ring r = 0, (x, y), dp;|ideal I = x2,|proc |f|(int n)|{|}|(|)|;|\n|\r\n|\r|\"|/* é😀|*/|// ö|\
                          LIB \"|int |a|, |x(1..2)| = |std(|.|::|`|newstruct(\"s\", \"int m\");|if |−| ";
    let pieces: Vec<_> = PIECES.split('|').collect();
    let folder = Folder::new();
    let mut client = Client::quiet(&folder);
    let mut random = fastrand::Rng::with_seed(17);
    for _ in 0..150 {
        let [before, after]: [String; 2] = [(); 2].map(|()| {
            (0..random.usize(..12)).map(|_| pieces[random.usize(..pieces.len())]).collect()
        });
        let text = format!("{before}a{after}");
        let lines: Vec<_> = before.split("\r\n").flat_map(|it| it.split(['\r', '\n'])).collect();
        let here =
            (lines.len() as u32 - 1, lines[lines.len() - 1].encode_utf16().count() as u32 + 1);
        let (uri, cursor) = (client.open("a.sing", &text), range(here, here));
        let mut params = at(&uri, here.0, here.1);
        params["positions"] = json!([position(here.0, here.1)]);
        params["options"] = json!({"tabSize": 2, "insertSpaces": true});
        let mut ask = |method| client.request(&format!("textDocument/{method}"), params.clone());

        assert!(are_sound(&ask("documentSymbol")), "{text:?}");
        if let Some(edit) = ask("completion").pointer("/items/0/textEdit/range") {
            assert!(
                contains(edit, &cursor) && edit["start"]["line"] == edit["end"]["line"],
                "{text:?}"
            );
        }
        let (selections, mut inner) = (ask("selectionRange"), &cursor);
        for selection in std::iter::successors(selections.get(0), |it| it.get("parent")) {
            assert!(contains(&selection["range"], inner), "{text:?}");
            inner = &selection["range"];
        }
        let edits: Vec<_> = items(&ask("formatting")).map(|edit| ends(&edit["range"])).collect();
        assert!(edits.windows(2).all(|pair| pair[0].1 <= pair[1].0), "{text:?}");
        let tokens = ask("semanticTokens/full");
        let numbers: Vec<_> = items(&tokens["data"]).filter_map(Value::as_u64).collect();
        let mut last_length = 0;
        for token in numbers.chunks(5) {
            assert!(token[2] > 0 && (token[0] > 0 || token[1] >= last_length), "{text:?}");
            last_length = token[2];
        }
        ask("hover");
        ask("signatureHelp");
        client.close(&uri);
    }
}
