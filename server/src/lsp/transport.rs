//! Carries messages between standard input and output and the service.
//!
//! The library's own transport ends at the first malformed message and dies with a handler that
//! panics. This one answers either with an error and goes on.

use std::io::{self, BufRead, Read, Write};
use std::panic::AssertUnwindSafe;
use std::sync::mpsc::{self, Sender};
use std::thread;

use futures::future::poll_fn;
use futures::{FutureExt, SinkExt, StreamExt};
use serde::Serialize;
use serde_json::Value;
use tower_lsp_server::jsonrpc::{Error, Id, Request, Response};
use tower_lsp_server::{ClientSocket, LanguageServer, LspService};
use tower_service::Service;

use crate::limits::panic_message;

enum Incoming {
    Request(Request),
    Response(Response),
    /// The answer to a message that could not be read.
    Malformed(Response),
}

/// Serves until `exit` or the end of the input. True if `shutdown` came first.
pub(super) async fn serve<S: LanguageServer>(
    mut service: LspService<S>,
    socket: ClientSocket,
    mut input: impl BufRead + Send + 'static,
    mut stdout: impl Write + Send + 'static,
) -> bool {
    let (sender, mut incoming) = tokio::sync::mpsc::channel(64);
    thread::spawn(move || {
        while let Ok(Some(body)) = read_frame(&mut input) {
            if sender.blocking_send(classify(&body)).is_err() {
                break;
            }
        }
    });
    let (output, outgoing) = mpsc::channel::<Option<Vec<u8>>>();
    let writer = thread::spawn(move || {
        outgoing.iter().map_while(|frame| frame).try_for_each(|frame| {
            stdout.write_all(&frame)?;
            stdout.flush()
        })
    });
    let (mut requests, mut responses) = socket.split();
    let forward = output.clone();
    tokio::spawn(async move {
        while let Some(request) = requests.next().await {
            send(&forward, &request);
        }
    });

    let mut shut_down = false;
    while let Some(message) = incoming.recv().await {
        match message {
            Incoming::Malformed(response) => send(&output, &response),
            Incoming::Response(response) => drop(responses.send(response).await),
            Incoming::Request(request) if request.method() == "exit" => break,
            Incoming::Request(request) => {
                shut_down |= request.method() == "shutdown";
                if poll_fn(|context| service.poll_ready(context)).await.is_err() {
                    break;
                }
                let id = request.id().cloned();
                let handled = AssertUnwindSafe(service.call(request)).catch_unwind();
                let output = output.clone();
                let mut answer = Box::pin(async move {
                    let response = match handled.await {
                        // The library drops an unknown `$/` request, but every request needs an answer.
                        Ok(response) => response
                            .ok()
                            .flatten()
                            .or_else(|| Some(Response::from_error(id?, Error::method_not_found()))),
                        Err(payload) => {
                            id.map(|id| Response::from_error(id, bug(panic_message(&*payload))))
                        }
                    };
                    response.inspect(|response| send(&output, response));
                });
                // Each handler runs to its first wait before the next message is looked at, so
                // edits apply in order and a request sees the text that it was asked about.
                if (&mut answer).now_or_never().is_none() {
                    tokio::spawn(answer);
                }
            }
        }
    }
    let _ = output.send(None);
    let _ = writer.join();
    shut_down
}

/// The error response for a handler that panicked.
pub(super) fn bug(message: String) -> Error {
    Error { message: message.into(), ..Error::internal_error() }
}

fn send(output: &Sender<Option<Vec<u8>>>, message: &impl Serialize) {
    if let Ok(body) = serde_json::to_string(message) {
        let _ = output.send(Some(frame(&body)));
    }
}

fn frame(body: &str) -> Vec<u8> {
    format!("Content-Length: {}\r\n\r\n{body}", body.len()).into_bytes()
}

/// The body of the next message; `None` at the end of the input. Whatever stands before a valid
/// `Content-Length` is skipped, so one bad frame does not cost the rest.
fn read_frame(input: &mut impl BufRead) -> io::Result<Option<Vec<u8>>> {
    let mut length = None;
    let mut line = Vec::new();
    loop {
        line.clear();
        if input.read_until(b'\n', &mut line)? == 0 {
            return Ok(None);
        }
        let header = String::from_utf8_lossy(&line).to_ascii_lowercase();
        if let Some((_, value)) = header.rsplit_once("content-length:") {
            length = value.trim().parse::<u32>().ok();
        } else if let Some(length) = length.filter(|_| header.trim().is_empty()) {
            let mut body = Vec::new();
            input.take(length.into()).read_to_end(&mut body)?;
            return Ok(Some(body));
        }
    }
}

fn classify(body: &[u8]) -> Incoming {
    let parsed = serde_json::from_slice::<Value>(body)
        .or_else(|_| serde_json::from_str(&without_lone_surrogates(body)));
    let Ok(mut value) = parsed else {
        return Incoming::Malformed(Response::from_error(Id::Null, Error::parse_error()));
    };
    let id =
        value.get("id").and_then(|id| serde_json::from_value(id.clone()).ok()).unwrap_or(Id::Null);
    let is_response = value.get("method").is_none() && id != Id::Null;
    if let Some(message) = value.as_object_mut() {
        // Clients differ in how they write nothing: as `null`, as `{}`, or not at all.
        if is_response && !message.contains_key("error") {
            message.entry("result").or_insert(Value::Null);
        } else if message.get("method").is_some_and(|method| method == "shutdown") {
            message.remove("params");
        }
    }
    let message = match is_response {
        true => serde_json::from_value(value).map(Incoming::Response),
        false => serde_json::from_value(value).map(Incoming::Request),
    };
    message.unwrap_or_else(|_| {
        Incoming::Malformed(Response::from_error(
            if is_response { Id::Null } else { id },
            Error::invalid_request(),
        ))
    })
}

/// An editor's buffer may hold invalid UTF-8, or half a surrogate pair. Dropping such an edit
/// would leave the two copies of the text apart for good, so the bad units become U+FFFD.
fn without_lone_surrogates(body: &[u8]) -> String {
    let text = String::from_utf8_lossy(body);
    let unit = |rest: &str| u16::from_str_radix(rest.strip_prefix("\\u")?.get(..4)?, 16).ok();
    let mut mended = String::with_capacity(text.len());
    let mut rest = &*text;
    while let Some(at) = rest.find('\\') {
        mended.push_str(&rest[..at]);
        rest = &rest[at..];
        let (length, keep) = match unit(rest) {
            Some(0xD800..0xDC00) if matches!(unit(&rest[6..]), Some(0xDC00..0xE000)) => (12, true),
            Some(0xD800..0xE000) => (6, false),
            _ => (if rest.starts_with("\\\\") { 2 } else { 1 }, true),
        };
        mended.push_str(if keep { &rest[..length] } else { "\u{FFFD}" });
        rest = &rest[length..];
    }
    mended + rest
}

#[cfg(test)]
mod tests {
    use tower_lsp_server::jsonrpc::Result;
    use tower_lsp_server::ls_types::{Hover, HoverParams, InitializeParams, InitializeResult};

    use super::*;

    struct Fragile;

    impl LanguageServer for Fragile {
        async fn initialize(&self, _: InitializeParams) -> Result<InitializeResult> {
            Ok(InitializeResult::default())
        }

        async fn hover(&self, _: HoverParams) -> Result<Option<Hover>> {
            panic!("on purpose")
        }

        async fn shutdown(&self) -> Result<()> {
            Ok(())
        }
    }

    #[tokio::test]
    async fn a_panic_costs_one_request() {
        let requests = [
            r#""id":1,"method":"initialize","params":{"capabilities":{}}"#,
            r#""id":2,"method":"textDocument/hover","params":{"textDocument":{"uri":"a:b"},"position":{"line":0,"character":0}}"#,
            r#""id":3,"method":"shutdown""#,
        ];
        let frames = requests.map(|fields| frame(&format!(r#"{{"jsonrpc":"2.0",{fields}}}"#)));
        let (mut reader, writer) = io::pipe().unwrap();
        let (service, socket) = LspService::new(|_| Fragile);
        assert!(serve(service, socket, io::Cursor::new(frames.concat()), writer).await);
        let answers = io::read_to_string(&mut reader).unwrap();
        assert!(
            answers.contains(
                r#""code":-32603,"message":"Lasker met a bug of its own: on purpose"},"id":2"#
            ),
            "{answers}"
        );
        assert!(answers.contains(r#""result":null,"id":3"#), "{answers}");
    }

    #[test]
    fn half_a_surrogate_pair_becomes_a_replacement() {
        let mended = without_lone_surrogates(br#""\ud83d \ud83d\ude00 \\ud83d \ude00""#);
        assert_eq!(
            serde_json::from_str::<String>(&mended).unwrap(),
            "\u{FFFD} 😀 \\ud83d \u{FFFD}"
        );
    }
}
