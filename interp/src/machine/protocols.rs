//! What is printed beside a script's values: `echo`, `TRACE`, `option(prot)` and notices.
//!
//! Lasker echoes the lines of the script itself. The other protocols describe Singular's own
//! algorithms and libraries, so a run leaves them out, and gives a notice.

use std::ops::Range;

use super::{Machine, Sink};

/// How far a script has been read, in whole lines as Singular reads it.
#[derive(Default)]
pub(super) struct Progress {
    offset: usize,
    lines: usize,
    /// Whether the last line left no statement or comment open.
    is_at_prompt: bool,
}

impl Progress {
    pub(crate) fn new() -> Self {
        Self { is_at_prompt: true, ..Self::default() }
    }
}

impl Machine<'_> {
    /// Reads the lines up to the end of a statement, and echoes them if that is asked for.
    pub(super) fn read_lines(
        &mut self,
        progress: &mut Progress,
        text: &str,
        statement: &Range<usize>,
    ) {
        for line in text[progress.offset..].split_inclusive('\n') {
            if progress.offset >= statement.end {
                break;
            }
            (progress.offset, progress.lines) = (progress.offset + line.len(), progress.lines + 1);
            if self.settings.echo > 0 {
                let (number, prompt) =
                    (progress.lines, if progress.is_at_prompt { '>' } else { '.' });
                self.print_line(&format!("STDIN {number:3}{prompt} {}", line.trim_end()));
            }
            progress.is_at_prompt =
                progress.offset >= statement.end && text[..statement.end].ends_with(';');
        }
    }

    /// Notes that Singular would print a protocol of the call that starts now.
    #[inline]
    pub(super) fn note_call(&mut self) {
        if self.settings.trace != 0 {
            self.omit("the protocol of `TRACE`");
        } else if self.settings.echo > self.level() as i64 {
            self.omit("`echo` inside a procedure");
        }
    }

    /// Notes that this protocol is missing from the output.
    pub(crate) fn omit(&mut self, protocol: &'static str) {
        if matches!(self.sink, Sink::Host) && self.noticed.insert(protocol) {
            self.host.notice(&format!("{protocol} is not supported; all other output is complete"));
        }
    }

    /// Says, once for each command, that its value here is right where Singular's may not be.
    pub(crate) fn note_correction(&mut self, command: &'static str, fault: &str) {
        if matches!(self.sink, Sink::Host) && self.noticed.insert(command) {
            self.print_line(&format!(
                "// ** `{command}` may differ from Singular 4.4.1, which {fault}"
            ));
        }
    }
}
