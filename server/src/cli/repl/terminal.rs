//! The prompt on a terminal: line editing, history, completion and Ctrl-C.

use std::path::PathBuf;
use std::process;
use std::rc::Rc;
use std::sync::atomic::{AtomicUsize, Ordering};

use lasker_interp::interrupt;
use rustyline::completion::Completer;
use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{CompletionType, Config, Context, Editor};

use super::advice::Advisor;
use super::completeness::is_complete;
use super::conversation::{Conversation, Origin, help_topic};
use super::pipe::show;
use crate::cli::console;
use crate::failure::{Failure, Status};
use crate::platform;

const HISTORY_LENGTH: usize = 2000;

/// How often Ctrl-C was pressed during the running entry.
static PRESSES: AtomicUsize = AtomicUsize::new(0);

struct Assistant {
    advisor: Rc<Advisor>,
    /// The lines of the entry before the one that is being edited.
    earlier_lines: String,
}

pub(super) fn talk(conversation: &mut Conversation) -> Result<Status, Failure> {
    let unusable = |error| Failure::faulty(format!("cannot use the terminal: {error}"));
    let mut editor = new_editor(conversation.advisor.clone()).map_err(unusable)?;
    // Without the handler Ctrl-C ends the process, as it does elsewhere.
    let _ = ctrlc::set_handler(on_ctrl_c);
    let history = history_file();
    let _ = history.as_ref().map(|file| editor.load_history(file));
    console::note(concat!(
        "Lasker ",
        env!("CARGO_PKG_VERSION"),
        ". Tab completes, `help NAME;` describes, Ctrl-C interrupts, and Ctrl-D quits."
    ));
    while !conversation.has_quit() {
        let entry = match read_entry(&mut editor) {
            Ok(entry) => entry,
            Err(ReadlineError::Interrupted) => continue,
            Err(ReadlineError::Eof) => break,
            Err(error) => return Err(unusable(error)),
        };
        let _ = editor.add_history_entry(entry.trim_end());
        let _ = history.as_ref().map(|file| editor.append_history(file));
        PRESSES.store(0, Ordering::Relaxed);
        interrupt::withdraw();
        conversation.enter(&entry, Origin::Entry("input"), show);
        console::print("")?;
    }
    Ok(Status::Done)
}

fn new_editor(advisor: Rc<Advisor>) -> rustyline::Result<Editor<Assistant, FileHistory>> {
    let config =
        Config::builder().max_history_size(HISTORY_LENGTH)?.completion_type(CompletionType::List);
    let mut editor = Editor::with_config(config.build())?;
    editor.set_helper(Some(Assistant { advisor, earlier_lines: String::new() }));
    Ok(editor)
}

fn read_entry(editor: &mut Editor<Assistant, FileHistory>) -> rustyline::Result<String> {
    let mut entry = String::new();
    loop {
        if let Some(assistant) = editor.helper_mut() {
            assistant.earlier_lines.clone_from(&entry);
        }
        entry += &editor.readline(if entry.is_empty() { "> " } else { ". " })?;
        entry.push('\n');
        if is_complete(&entry) || help_topic(&entry).is_some() {
            return Ok(entry);
        }
    }
}

fn history_file() -> Option<PathBuf> {
    let folder = platform::state_home()?.join("lasker");
    std::fs::create_dir_all(&folder).ok()?;
    Some(folder.join("history"))
}

fn on_ctrl_c() {
    interrupt::request();
    match PRESSES.fetch_add(1, Ordering::Relaxed) {
        0 => {}
        1 => console::note("\nThis step stops only at its end. One more Ctrl-C quits Lasker."),
        _ => process::exit(Status::Cancelled as i32),
    }
}

impl Completer for Assistant {
    type Candidate = String;

    fn complete(
        &self,
        line: &str,
        cursor: usize,
        _: &Context<'_>,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        // Where no word has begun, Tab is only white space, as in a script that is typed in.
        if !line[..cursor].ends_with(|it: char| it.is_alphanumeric() || "_@.:\"".contains(it)) {
            return Ok((cursor, vec!["  ".into()]));
        }
        let before = self.earlier_lines.len();
        let entry = format!("{}{line}", self.earlier_lines);
        let (replaced, words) = self.advisor.completions(&entry, before + cursor);
        Ok(replaced.start.checked_sub(before).map_or((cursor, Vec::new()), |start| (start, words)))
    }
}

impl rustyline::hint::Hinter for Assistant {
    type Hint = String;
}

impl rustyline::highlight::Highlighter for Assistant {}

impl rustyline::validate::Validator for Assistant {}

impl rustyline::Helper for Assistant {}
