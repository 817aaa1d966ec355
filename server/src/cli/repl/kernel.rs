//! The prompt for the Jupyter kernel: requests and replies as lines of JSON. Each request but
//! `interrupt` and `input` ends with one reply of the kind `done`. Places count characters.

use std::io::{self, BufRead};
use std::process;
use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{Mutex, PoisonError};
use std::thread;

use lasker_interp::interrupt;
use lasker_project::Resolver;
use serde::Deserialize;
use serde_json::{Value, json};

use super::completeness::is_complete;
use super::conversation::{Conversation, Origin, Reply, help_topic};
use super::{converse, typeset};
use crate::cli::console;
use crate::compute::host::Terminal;
use crate::failure::{Failure, Status};

/// What was printed is sent at each tick, or at once when it is this long.
const BATCH: usize = 64 << 10;

static PRINTED: Mutex<String> = Mutex::new(String::new());

#[derive(Deserialize)]
#[serde(tag = "kind", rename_all = "camelCase")]
enum Request {
    Run {
        code: String,
    },
    Complete {
        code: String,
        cursor: usize,
    },
    Help {
        code: String,
        cursor: usize,
    },
    IsComplete {
        code: String,
    },
    /// The answer to the reply `input`; `None` where nobody can type.
    Input {
        line: Option<String>,
    },
    Interrupt,
}

struct Notebook {
    typed: Receiver<Option<String>>,
}

pub(super) fn main(resolver: Resolver) -> Result<Status, Failure> {
    let ((to_session, requests), (to_script, typed)) = (mpsc::channel(), mpsc::channel());
    thread::spawn(move || process::exit(listen(&to_session, &to_script) as i32));
    let talk = move |conversation: &mut Conversation| {
        requests.into_iter().for_each(|request| answer(conversation, request));
        Ok(Status::Done)
    };
    converse(resolver, Notebook { typed }, talk, || send(None))
}

/// Reads on while a cell runs, to hear an interrupt, and to end when the kernel has gone.
fn listen(session: &Sender<Request>, script: &Sender<Option<String>>) -> Status {
    for line in io::stdin().lock().lines().map_while(Result::ok) {
        match serde_json::from_str(&line) {
            Ok(Request::Interrupt) => interrupt::request(),
            Ok(Request::Input { line }) => drop(script.send(line)),
            Ok(request) => {
                interrupt::withdraw();
                let _ = session.send(request);
            }
            Err(error) => {
                return console::fail(&Failure::faulty(format!("not a request: {error}")));
            }
        }
    }
    Status::Done
}

fn answer(conversation: &mut Conversation, request: Request) {
    let advisor = conversation.advisor.clone();
    let byte = |code: &str, cursor| code.char_indices().nth(cursor).map_or(code.len(), |it| it.0);
    let mut done = match request {
        Request::Run { code } => {
            conversation.enter(&code, Origin::Entry("cell"), |reply| send(Some(message(reply))));
            json!({"hasQuit": conversation.has_quit()})
        }
        Request::Complete { code, cursor } => {
            let (replaced, words) = advisor.completions(&code, byte(&code, cursor));
            let [start, end] = [replaced.start, replaced.end].map(|at| code[..at].chars().count());
            json!({"words": words, "start": start, "end": end})
        }
        Request::Help { code, cursor } => {
            json!({"text": advisor.help_at(&code, byte(&code, cursor))})
        }
        Request::IsComplete { code } => {
            json!({"isComplete": is_complete(&code) || help_topic(&code).is_some()})
        }
        Request::Input { .. } | Request::Interrupt => return,
    };
    done["kind"] = "done".into();
    send(Some(done));
}

fn message(reply: Reply) -> Value {
    match reply {
        Reply::Help(text) => json!({"kind": "help", "text": text}),
        Reply::Error { message, report } => {
            json!({"kind": "error", "message": message, "report": report})
        }
        Reply::Decomposition(pairs) => {
            json!({"kind": "latex", "text": typeset::decomposition(&pairs)})
        }
        Reply::Interrupted => json!({"kind": "interrupted"}),
    }
}

/// Sends what was printed so far, and then `message`.
fn send(message: Option<Value>) {
    // The lock is held while writing, so that the lines of two threads keep their order.
    let mut printed = PRINTED.lock().unwrap_or_else(PoisonError::into_inner);
    let text = std::mem::take(&mut *printed);
    let output = (!text.is_empty()).then(|| json!({"kind": "output", "text": text}));
    for line in output.into_iter().chain(message) {
        let _ = console::print(format!("{line}\n"));
    }
}

impl Terminal for Notebook {
    fn print(&mut self, text: &str) {
        let mut printed = PRINTED.lock().unwrap_or_else(PoisonError::into_inner);
        printed.push_str(text);
        if printed.len() >= BATCH {
            drop(printed);
            send(None);
        }
    }

    fn notice(&mut self, sentence: &str) {
        send(Some(
            json!({"kind": "notice", "text": format!("// ** {}\n", console::inert(sentence))}),
        ));
    }

    fn read_line(&mut self) -> Option<String> {
        send(Some(json!({"kind": "input"})));
        self.typed.recv().ok()?.map(|line| line + "\n")
    }
}
