//! Carries messages between standard input and output and the service.
//!
//! The library's own transport ends at the first malformed message and dies with a handler that
//! panics. This one answers either with an error and goes on.

use std::io::{BufRead, Write};
use std::panic::AssertUnwindSafe;
use std::sync::mpsc::{self, Sender};
use std::thread;
use std::time::Instant;

use futures::future::poll_fn;
use futures::{FutureExt, SinkExt, StreamExt};
use serde::Serialize;
use serde_json::Value;
use tower_lsp_server::jsonrpc::{Error, ErrorCode, Request, Response};
use tower_lsp_server::{ClientSocket, LanguageServer, LspService};
use tower_service::Service;

use super::wire::{self, Incoming, frame};
use crate::limits::panic_message;

/// Serves until `exit` or the end of the input. True if `shutdown` came first.
pub(super) async fn serve<S: LanguageServer>(
    mut service: LspService<S>,
    socket: ClientSocket,
    mut input: impl BufRead + Send + 'static,
    mut stdout: impl Write + Send + 'static,
) -> bool {
    let (sender, mut incoming) = tokio::sync::mpsc::channel(64);
    thread::spawn(move || {
        while let Ok(Some(message)) = wire::read(&mut input) {
            if sender.blocking_send(message).is_err() {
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
    let mut greeting = Greeting::default();
    while let Some(message) = incoming.recv().await {
        match message {
            Incoming::Malformed(response) => send(&output, &response),
            Incoming::Response(response) => drop(responses.send(response).await),
            Incoming::Request(request) if request.method() == "exit" => break,
            Incoming::Request(request) if greeting.is_repeated_by(&request) => {
                if let Some(id) = request.id() {
                    send(&output, &Response::from_ok(id.clone(), greeting.answer.clone()));
                }
            }
            Incoming::Request(request) => {
                let capabilities = capabilities(&request).cloned();
                greeting.is_done |=
                    request.method() == "initialized" && greeting.capabilities.is_some();
                let is_shutdown = request.method() == "shutdown";
                if poll_fn(|context| service.poll_ready(context)).await.is_err() {
                    break;
                }
                let id = request.id().cloned();
                let (method, start) = (request.method().to_owned(), Instant::now());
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
                    tracing::debug!("{method} took {:.3} s", start.elapsed().as_secs_f64());
                    response.inspect(|response| send(&output, response))
                });
                // Each handler runs to its first wait before the next message is looked at, so
                // edits apply in order and a request sees the text that it was asked about.
                match (&mut answer).now_or_never() {
                    Some(response) => {
                        let result = response.as_ref().and_then(Response::result);
                        shut_down |= is_shutdown && result.is_some();
                        if let (Some(_), Some(answer)) = (&capabilities, result) {
                            greeting =
                                Greeting { capabilities, answer: answer.clone(), is_done: false };
                        }
                    }
                    None => drop(tokio::spawn(answer)),
                }
            }
        }
    }
    let _ = output.send(None);
    let _ = writer.join();
    shut_down
}

/// The first `initialize`. JupyterLab's tabs share one server, and each sends the same again.
#[derive(Default)]
struct Greeting {
    capabilities: Option<Value>,
    answer: Value,
    /// Whether `initialized` has followed.
    is_done: bool,
}

impl Greeting {
    fn is_repeated_by(&self, request: &Request) -> bool {
        self.is_done && request.method() == "initialized"
            || capabilities(request).is_some_and(|it| Some(it) == self.capabilities.as_ref())
    }
}

fn capabilities(request: &Request) -> Option<&Value> {
    request.params().filter(|_| request.method() == "initialize")?.get("capabilities")
}

/// The error response for a handler that panicked.
pub(super) fn bug(message: String) -> Error {
    Error { message: message.into(), ..Error::internal_error() }
}

/// The protocol's `RequestFailed`, whose message editors show.
pub(super) fn refusal(message: impl Into<String>) -> Error {
    Error { code: ErrorCode::ServerError(-32803), message: message.into().into(), data: None }
}

fn send(output: &Sender<Option<Vec<u8>>>, message: &impl Serialize) {
    if let Ok(body) = serde_json::to_string(message) {
        let _ = output.send(Some(frame(&body)));
    }
}

#[cfg(test)]
mod tests {
    use std::io;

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
}
