//! Standard output and error: colours where they show, progress on a terminal only, and no panic
//! when the reader has gone.

use std::io::{self, IsTerminal, Write};
use std::time::{Duration, Instant};

use anstyle::{AnsiColor, Style};

use crate::failure::{Failure, Status};
use crate::wording::clock;

/// Work that ends sooner shows no progress.
const QUIET: Duration = Duration::from_millis(400);
const SPINNER: [char; 10] = ['⠋', '⠙', '⠹', '⠸', '⠼', '⠴', '⠦', '⠧', '⠇', '⠏'];

fn written(result: io::Result<()>) -> Result<(), Failure> {
    match result {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Failure::io("write", "the output", &error))
        }
        _ => Ok(()),
    }
}

/// Writes text as it is. A closed pipe is no failure: the reader has seen enough.
pub(super) fn print(text: impl AsRef<[u8]>) -> Result<(), Failure> {
    let mut output = io::stdout().lock();
    written(output.write_all(text.as_ref()).and_then(|()| output.flush()))
}

/// Like `print`, and drops the styles unless they go to a terminal.
pub(super) fn print_styled(text: &str) -> Result<(), Failure> {
    let mut output = anstream::stdout().lock();
    written(output.write_all(text.as_bytes()).and_then(|()| output.flush()))
}

/// A message on standard error, which may have styles.
pub(super) fn note(text: &str) {
    let _ = writeln!(anstream::stderr(), "{text}");
}

/// Text from a script or a file name, made unable to steer the terminal.
pub(super) fn inert(text: &str) -> String {
    text.chars()
        .map(|c| {
            if c.is_whitespace() && c.is_control() {
                ' '
            } else if c.is_control() {
                '\u{FFFD}'
            } else {
                c
            }
        })
        .collect()
}

pub(super) fn fail(failure: &Failure) -> Status {
    const ERROR: Style = AnsiColor::BrightRed.on_default().bold();
    note(&format!("{ERROR}error{ERROR:#}: {}", inert(&failure.message)));
    failure.status
}

/// One line on a terminal that says what is going on, and is gone when this is dropped.
pub(super) struct Progress {
    start: Instant,
    /// The characters on the line now.
    width: usize,
}

impl Progress {
    pub(super) fn new() -> Self {
        Self { start: Instant::now(), width: 0 }
    }

    pub(super) fn show(&mut self, activity: &str) {
        let elapsed = self.start.elapsed();
        if elapsed >= QUIET && io::stderr().is_terminal() {
            let frame = SPINNER[(elapsed.as_millis() / 100) as usize % SPINNER.len()];
            let line = format!("{frame} {activity} · {}", clock(elapsed));
            self.width = self.width.max(line.chars().count());
            let _ = io::stderr().write_all(format!("\r{line:0$}", self.width).as_bytes());
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if self.width > 0 {
            let _ = write!(io::stderr(), "\r{:1$}\r", "", self.width);
        }
    }
}
