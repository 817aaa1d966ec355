//! `lasker check --watch`: checks again whenever a file changes.
//!
//! It looks at names, not at open files, so an editor that saves by renaming changes nothing, and
//! neither does a network folder.

use std::io::{self, IsTerminal};
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;
use std::time::{Duration, Instant};

use lasker_project::{Buffers, Stamps, config, files};

use super::check::{self, Options};
use super::console;
use super::runs::Runs;
use crate::failure::{Failure, Status};
use crate::findings;

const PAUSE: Duration = Duration::from_millis(150);

/// The files that a check would take now, and their configurations.
fn survey(options: &Options) -> Stamps {
    let mut stamps = Stamps::default();
    let found = check::find_files(options);
    for path in found.files.iter().map(|file| &file.path).chain(&options.paths) {
        stamps.note(path);
        let folder = if path.is_dir() { path.clone() } else { config::folder_of(path) };
        config::candidates(&folder).any(|path| stamps.note(&path));
    }
    stamps
}

/// Surveys, and then pauses: in a large tree for long enough to keep a core mostly idle.
fn survey_and_pause(options: &Options) -> Stamps {
    let start = Instant::now();
    let stamps = survey(options);
    thread::sleep(PAUSE.max(start.elapsed() * 10));
    stamps
}

pub(super) fn main(options: &Options, runs: &Runs) -> Result<Status, Failure> {
    if options.paths.iter().any(|path| files::is_stdin(path)) {
        return Err(Failure::wrong_call("--watch follows files, so it cannot take standard input"));
    }
    let mut checked = survey(options);
    loop {
        let (shelf, is_over) = (findings::new_shelf(), AtomicBool::new(false));
        runs.is_outdated.store(false, Ordering::Relaxed);
        let tally = thread::scope(|scope| {
            scope.spawn(|| {
                while !is_over.load(Ordering::Relaxed) && !runs.is_outdated.load(Ordering::Relaxed)
                {
                    runs.is_outdated.store(survey_and_pause(options) != checked, Ordering::Relaxed);
                }
            });
            let tally = check::check_all(check::find_files(options), &shelf, runs, options);
            is_over.store(true, Ordering::Relaxed);
            tally
        });
        if !runs.is_outdated.load(Ordering::Relaxed) {
            if io::stdout().is_terminal() {
                console::print("\x1b[2J\x1b[H")?;
            }
            tally.print(options)?;
            console::note("Waiting for changes. Press Ctrl-C to stop.");
            let mut libraries = runs.files_read();
            libraries.merge(&shelf.seen());
            while survey_and_pause(options) == checked
                && !shelf.renew_graphs()
                && libraries.are_current(&Buffers::default())
            {}
        }
        // A save may take several steps: wait until the files are at rest.
        checked = survey_and_pause(options);
        while std::mem::replace(&mut checked, survey_and_pause(options)) != checked {}
    }
}
