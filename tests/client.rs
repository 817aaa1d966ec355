//! An LSP client for tests. It answers the server's requests as an editor would, and keeps what
//! the server sends until a test asks for it.

use std::collections::{HashMap, VecDeque};
use std::io::{BufRead, BufReader, Read, Write};
use std::path::Path;
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::thread;
use std::time::{Duration, Instant};

use serde_json::{Value, json};

/// Only a test that fails waits this long.
const PATIENCE: Duration = Duration::from_secs(120);

pub struct Client {
    pub process: Child,
    /// The result of `initialize`.
    pub server: Value,
    /// What `workspace/configuration` answers.
    pub settings: Value,
    /// Notifications and requests of the server that no test has taken yet.
    pub unread: VecDeque<Value>,
    root: String,
    input: ChildStdin,
    output: Receiver<Value>,
    versions: HashMap<String, i64>,
    last_id: i64,
}

/// What a modern editor declares.
pub fn full_capabilities() -> Value {
    json!({
        "workspace": {
            "applyEdit": true, "configuration": true,
            "codeLens": {"refreshSupport": true}, "inlayHint": {"refreshSupport": true},
        },
        "textDocument": {
            "hover": {"contentFormat": ["markdown"]},
            "completion": {"completionItem": {"snippetSupport": true}},
            "documentSymbol": {"hierarchicalDocumentSymbolSupport": true},
            "publishDiagnostics": {"relatedInformation": true, "tagSupport": {"valueSet": [1]}},
            "codeAction": {"codeActionLiteralSupport": {"codeActionKind": {"valueSet": []}}, "isPreferredSupport": true},
        },
        "window": {"workDoneProgress": true, "showMessage": {}},
        "experimental": {"laskerNotifications": true},
    })
}

pub fn position(line: u32, character: u32) -> Value {
    json!({"line": line, "character": character})
}

pub fn range(start: (u32, u32), end: (u32, u32)) -> Value {
    json!({"start": position(start.0, start.1), "end": position(end.0, end.1)})
}

/// The parameters of a request about one place.
pub fn at(uri: &str, line: u32, character: u32) -> Value {
    json!({"textDocument": {"uri": uri}, "position": position(line, character)})
}

/// The string at a JSON pointer in each item of a list.
pub fn strings(list: &Value, pointer: &str) -> Vec<String> {
    let items = list.as_array().into_iter().flatten();
    items.filter_map(|item| Some(item.pointer(pointer)?.as_str()?.to_owned())).collect()
}

/// Polls until `condition` gives a value.
#[track_caller]
pub fn eventually<T>(what: &str, mut condition: impl FnMut() -> Option<T>) -> T {
    let start = Instant::now();
    loop {
        if let Some(value) = condition() {
            return value;
        }
        assert!(start.elapsed() < PATIENCE, "waited in vain for {what}");
        thread::sleep(Duration::from_millis(20));
    }
}

fn file_uri(path: &Path) -> String {
    let path = path.to_str().unwrap().replace('\\', "/");
    let escape = |byte: u8| match byte.is_ascii_alphanumeric() || b"/.-_".contains(&byte) {
        true => char::from(byte).to_string(),
        false => format!("%{byte:02X}"),
    };
    format!("file:///{}", path.trim_start_matches('/').bytes().map(escape).collect::<String>())
}

fn read_message(output: &mut impl BufRead) -> Option<Value> {
    let mut header = String::new();
    while !header.ends_with("\r\n\r\n") {
        output.read_line(&mut header).ok().filter(|read| *read > 0)?;
    }
    let length = header.strip_prefix("Content-Length: ").unwrap().trim().parse().unwrap();
    serde_json::from_reader(output.take(length)).ok()
}

impl Client {
    /// Starts `command`, whose input and output are piped, as the server of the workspace `root`.
    /// It is not initialized yet.
    pub fn spawn(root: &Path, command: &mut Command) -> Self {
        let mut process = command.stderr(Stdio::inherit()).spawn().unwrap();
        let mut stdout = BufReader::new(process.stdout.take().unwrap());
        let (sender, output) = mpsc::channel();
        thread::spawn(move || {
            std::iter::from_fn(|| read_message(&mut stdout))
                .try_for_each(|message| sender.send(message))
        });
        Self {
            input: process.stdin.take().unwrap(),
            process,
            server: Value::Null,
            settings: Value::Null,
            unread: VecDeque::new(),
            root: file_uri(root),
            output,
            versions: HashMap::new(),
            last_id: 0,
        }
    }

    pub fn connect(
        root: &Path,
        command: &mut Command,
        capabilities: Value,
        settings: Value,
    ) -> Self {
        let mut client = Self::spawn(root, command);
        client.settings = settings.clone();
        let params = json!({"capabilities": capabilities, "rootUri": client.root, "initializationOptions": {"lasker": settings}});
        client.server = client.request("initialize", params);
        client.notify("initialized", json!({}));
        client
    }

    pub fn uri(&self, name: &str) -> String {
        format!("{}/{name}", self.root)
    }

    pub fn send_bytes(&mut self, bytes: &[u8]) {
        self.input.write_all(bytes).unwrap();
    }

    pub fn send_body(&mut self, body: &str) {
        self.send_bytes(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes());
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send_body(&json!({"jsonrpc": "2.0", "method": method, "params": params}).to_string());
    }

    pub fn respond(&mut self, request: &Value, result: Value) {
        self.send_body(
            &json!({"jsonrpc": "2.0", "id": request["id"], "result": result}).to_string(),
        );
    }

    /// Sends a request without waiting, and returns its id.
    pub fn send_request(&mut self, method: &str, params: Value) -> i64 {
        self.last_id += 1;
        self.send_body(
            &json!({"jsonrpc": "2.0", "id": self.last_id, "method": method, "params": params})
                .to_string(),
        );
        self.last_id
    }

    /// The whole response, which may be an error.
    pub fn response(&mut self, id: i64) -> Value {
        self.take(|message| message["id"] == id && message.get("method").is_none())
    }

    pub fn try_request(&mut self, method: &str, params: Value) -> Value {
        let id = self.send_request(method, params);
        self.response(id)
    }

    /// The result of a request that must succeed.
    #[track_caller]
    pub fn request(&mut self, method: &str, params: Value) -> Value {
        let mut response = self.try_request(method, params);
        assert!(response.get("error").is_none(), "{method}: {response}");
        response["result"].take()
    }

    /// The first message, unread or still to come, that `wanted` accepts.
    #[track_caller]
    pub fn take(&mut self, wanted: impl Fn(&Value) -> bool) -> Value {
        if let Some(index) = self.unread.iter().position(&wanted) {
            return self.unread.remove(index).unwrap();
        }
        let deadline = Instant::now() + PATIENCE;
        loop {
            let message =
                self.output.recv_timeout(deadline.saturating_duration_since(Instant::now()));
            let message = message.unwrap_or_else(|error| {
                panic!(
                    "{error}; the last messages: {:#?}",
                    self.unread.iter().rev().take(5).collect::<Vec<_>>()
                )
            });
            match message["method"].as_str().filter(|_| message.get("id").is_some()) {
                None | Some("window/showMessageRequest") => {}
                Some("workspace/configuration") => self.respond(&message, json!([self.settings])),
                Some("workspace/applyEdit") => self.respond(&message, json!({"applied": true})),
                Some(_) => self.respond(&message, Value::Null),
            }
            if wanted(&message) {
                return message;
            }
            self.unread.push_back(message);
        }
    }

    /// The parameters of the next notification or request of this method.
    #[track_caller]
    pub fn next(&mut self, method: &str) -> Value {
        self.take(|message| message["method"] == method)["params"].take()
    }

    /// Opens a script of this name in the workspace, and returns its URI.
    pub fn open(&mut self, name: &str, text: &str) -> String {
        let uri = self.uri(name);
        self.versions.insert(uri.clone(), 1);
        let item = json!({"uri": uri, "languageId": "singular", "version": 1, "text": text});
        self.notify("textDocument/didOpen", json!({"textDocument": item}));
        uri
    }

    pub fn change(&mut self, uri: &str, changes: Value) {
        let version =
            *self.versions.entry(uri.into()).and_modify(|version| *version += 1).or_insert(2);
        self.notify(
            "textDocument/didChange",
            json!({"textDocument": {"uri": uri, "version": version}, "contentChanges": changes}),
        );
    }

    pub fn edit(&mut self, uri: &str, start: (u32, u32), end: (u32, u32), text: &str) {
        self.change(uri, json!([{"range": range(start, end), "text": text}]));
    }

    pub fn close(&mut self, uri: &str) {
        self.notify("textDocument/didClose", json!({"textDocument": {"uri": uri}}));
    }

    pub fn configure(&mut self, settings: Value) {
        self.settings = settings;
        self.notify(
            "workspace/didChangeConfiguration",
            json!({"settings": {"lasker": self.settings}}),
        );
    }

    /// The next diagnostics for the newest version of a document.
    #[track_caller]
    pub fn diagnostics(&mut self, uri: &str) -> Value {
        let version = self.versions.get(uri).copied();
        let mut message = self.take(|message| {
            let params = &message["params"];
            message["method"] == "textDocument/publishDiagnostics"
                && params["uri"] == uri
                && version.is_none_or(|version| params["version"] == version)
        });
        message["params"]["diagnostics"].take()
    }

    /// Like `diagnostics`, but only the errors.
    #[track_caller]
    pub fn errors(&mut self, uri: &str) -> Value {
        self.diagnostics(uri)
            .as_array()
            .unwrap()
            .iter()
            .filter(|found| found["severity"] == 1)
            .cloned()
            .collect()
    }

    pub fn hints(&mut self, uri: &str) -> Value {
        self.request(
            "textDocument/inlayHint",
            json!({"textDocument": {"uri": uri}, "range": range((0, 0), (1_000_000, 0))}),
        )
    }

    pub fn lenses(&mut self, uri: &str) -> Value {
        self.request("textDocument/codeLens", json!({"textDocument": {"uri": uri}}))
    }

    pub fn actions(&mut self, uri: &str, line: u32, character: u32) -> Value {
        let here = range((line, character), (line, character));
        self.request(
            "textDocument/codeAction",
            json!({"textDocument": {"uri": uri}, "range": here, "context": {"diagnostics": []}}),
        )
    }

    /// The text of the hover; empty if there is none.
    pub fn hover(&mut self, uri: &str, line: u32, character: u32) -> String {
        self.request("textDocument/hover", at(uri, line, character))["contents"]["value"]
            .as_str()
            .unwrap_or_default()
            .into()
    }

    #[track_caller]
    pub fn execute(&mut self, command: &str, argument: Value) {
        self.request(
            "workspace/executeCommand",
            json!({"command": command, "arguments": [argument]}),
        );
    }

    /// Waits for a hint that has `words`.
    #[track_caller]
    pub fn hint_with(&mut self, uri: &str, words: &str) -> Value {
        eventually(words, || {
            self.hints(uri)
                .as_array()?
                .iter()
                .find(|hint| hint["label"].as_str().is_some_and(|label| label.contains(words)))
                .cloned()
        })
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}
