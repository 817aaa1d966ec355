//! The prompt without a terminal: each statement runs as soon as its last line has come.

use std::io::{self, BufRead};

use super::completeness::is_complete;
use super::conversation::{Conversation, Origin, Reply, help_topic};
use crate::cli::console;
use crate::failure::{Failure, Status};

pub(super) fn read(conversation: &mut Conversation) -> Result<Status, Failure> {
    let (mut entry, mut status) = (String::new(), Status::Done);
    while !conversation.has_quit() {
        let mut line = Vec::new();
        let read = io::stdin().lock().read_until(b'\n', &mut line);
        let has_ended = read.map_err(|error| Failure::io("read", "the input", &error))? == 0;
        let line = String::from_utf8_lossy(&line);
        entry += &line;
        // Without one of these, a long ideal need not be read again at each of its lines.
        let may_end =
            entry.len() == line.len() || line.contains([';', '}', '$']) || line.contains("*/");
        if has_ended || may_end && (is_complete(&entry) || help_topic(&entry).is_some()) {
            conversation.enter(&std::mem::take(&mut entry), Origin::StandardInput, |reply| {
                if matches!(reply, Reply::Error { .. }) {
                    status = Status::Faulty;
                }
                show(reply);
            });
        }
        if has_ended {
            break;
        }
    }
    console::print("").map(|()| status)
}

/// Writes a reply to the standard streams.
pub(super) fn show(reply: Reply) {
    // What the statement has printed comes first.
    let _ = console::print("");
    match reply {
        Reply::Help(text) => drop(console::print(text)),
        Reply::Error { report, .. } => console::note(&report),
        Reply::Interrupted => {
            console::note("\nInterrupted. The variables keep the values that they had reached.")
        }
        Reply::Decomposition(_) => {}
    }
}
