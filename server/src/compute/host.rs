//! The world as a running script sees it. Commands, lenses and notebook runs all use this one host,
//! so a name means the same file to each.
//!
//! Only `lasker run` and the prompt print and change files. Elsewhere, what a script writes stays in memory, where
//! it can read it back.

use std::cell::RefCell;
use std::collections::HashMap;
use std::fs::File;
use std::io::{self, Write};
use std::path::{self, Path, PathBuf};
use std::rc::Rc;

use lasker_interp::{Host, Library};
use lasker_project::{Miss, Purpose, Resolver, Stamps, files};

use super::{Cause, Fault};
use crate::failure::Failure;

/// The user of `lasker run`.
pub(crate) trait Terminal {
    fn print(&mut self, text: &str);
    fn notice(&mut self, sentence: &str);
    fn read_line(&mut self) -> Option<String>;
}

pub(crate) struct ProjectHost {
    resolver: Resolver,
    /// With a terminal, writes go to the disk.
    terminal: Option<Box<dyn Terminal>>,
    written: HashMap<PathBuf, Written>,
    startup: Option<Library>,
    record: Rc<RefCell<Record>>,
}

/// What a script has asked for. It can be read while a session holds the host.
#[derive(Default)]
pub(crate) struct Record {
    /// The files that it has read or looked for.
    pub(crate) seen: Stamps,
    /// Why files were not read that `lasker run` would have read.
    withheld: Vec<String>,
}

/// A file that the script has written.
struct Written {
    /// Whether it begins with what the disk has. A log that is never read back is never opened.
    continues_disk: bool,
    text: String,
}

impl Record {
    /// Whether a script stopped with `message` only because nobody had asked for its run.
    pub(crate) fn explains(&self, message: &str) -> bool {
        self.withheld.iter().any(|sentence| message.contains(sentence))
    }

    fn sentence_for(&mut self, miss: Miss) -> String {
        let sentence = miss.to_string();
        if matches!(miss, Miss::Outside(_)) && !self.withheld.contains(&sentence) {
            self.withheld.push(sentence.clone());
        }
        sentence
    }
}

impl ProjectHost {
    /// A host that prints nothing, and leaves the disk as it is.
    pub(crate) fn new(resolver: Resolver) -> Self {
        let record = Rc::default();
        Self { resolver, terminal: None, written: HashMap::new(), startup: None, record }
    }

    pub(crate) fn at_terminal(resolver: Resolver, terminal: impl Terminal + 'static) -> Self {
        Self { terminal: Some(Box::new(terminal)), ..Self::new(resolver) }
    }

    /// Reads `.singularrc`. After an error no script may run, since it would run in another state
    /// than it does in Singular.
    pub(crate) fn prepare(&mut self) -> Result<(), Fault> {
        let mut record = self.record.borrow_mut();
        match self.resolver.startup(&mut record.seen) {
            Ok(opened) => self.startup = Some(library(&opened.path, opened.text.to_string())),
            Err(Miss::Absent(_)) => {}
            Err(miss) => return Err(Fault::new(Cause::Unsupported, record.sentence_for(miss))),
        }
        Ok(())
    }

    pub(crate) fn record(&self) -> Rc<RefCell<Record>> {
        self.record.clone()
    }

    /// Where `write` puts a file of this name.
    fn place_of(&self, name: &str) -> PathBuf {
        // A notebook is resolved from its own folder, but `run` writes where the user stands.
        match path::absolute(name) {
            Ok(path) if self.terminal.is_some() && !name.starts_with('~') => path,
            _ => self.resolver.in_working_folder(name),
        }
    }

    /// The file that the script means by `name`, of those on disk and those that it has written.
    fn open(&mut self, name: &str, purpose: Purpose) -> Result<Library, Miss> {
        let record = self.record();
        let seen = &mut record.borrow_mut().seen;
        let Some((path, written)) = self.own_file(name) else {
            let opened = self.resolver.open(name, purpose, seen)?;
            if let Some(terminal) = &mut self.terminal
                && opened.is_off_path
                && purpose == Purpose::Library
            {
                terminal.notice(&format!(
                    "`{name}` is not on the path; Lasker takes {}",
                    opened.path.display()
                ));
            }
            return Ok(library(&opened.path, opened.text.to_string()));
        };
        let mut text = String::new();
        if written.continues_disk {
            match self.resolver.open(&path.to_string_lossy(), purpose, seen) {
                Ok(opened) => text.push_str(&opened.text),
                Err(Miss::Absent(_)) => {}
                Err(miss) => return Err(miss),
            }
        }
        Ok(library(path, text + &written.text))
    }

    /// The written file that a search for `name` meets before any other.
    fn own_file(&self, name: &str) -> Option<(&PathBuf, &Written)> {
        if self.written.is_empty() {
            return None;
        }
        let along_path = self.resolver.folders().map(|folder| folder.join(name));
        for path in [self.place_of(name)].into_iter().chain(along_path) {
            let found = self.written.get_key_value(&files::real_path(&path));
            if found.is_some() || path.is_file() {
                return found;
            }
        }
        None
    }

    fn sentence_for(&self, miss: Miss) -> String {
        self.record.borrow_mut().sentence_for(miss)
    }
}

fn library(path: &Path, text: String) -> Library {
    Library { path: path.display().to_string(), text }
}

fn write_to_disk(path: &Path, text: &str, append: bool) -> io::Result<()> {
    let mut options = File::options();
    options.create(true).write(true).append(append).truncate(!append);
    options.open(path)?.write_all(text.as_bytes())
}

/// Fails where a write to the disk plainly would.
fn check_place(path: &Path) -> io::Result<()> {
    if path.is_dir() {
        Err(io::ErrorKind::IsADirectory.into())
    } else if path.parent().is_some_and(|folder| !folder.as_os_str().is_empty() && !folder.is_dir())
    {
        Err(io::Error::other("its folder does not exist"))
    } else {
        Ok(())
    }
}

impl Host for ProjectHost {
    fn print(&mut self, text: &str) {
        if let Some(terminal) = &mut self.terminal {
            terminal.print(text);
        }
    }

    fn notice(&mut self, sentence: &str) {
        if let Some(terminal) = &mut self.terminal {
            terminal.notice(sentence);
        }
    }

    fn read_line(&mut self) -> Option<String> {
        self.terminal.as_mut()?.read_line()
    }

    fn memory_in_use(&self) -> Option<usize> {
        Some(crate::limits::memory_in_use())
    }

    fn startup(&mut self) -> Option<Library> {
        self.startup.clone()
    }

    fn try_library(&mut self, name: &str) -> Result<Option<Library>, String> {
        match self.open(name, Purpose::Library) {
            Ok(library) => Ok(Some(library)),
            Err(Miss::Absent(_)) => Ok(None),
            Err(miss) => Err(self.sentence_for(miss)),
        }
    }

    fn include(&mut self, name: &str) -> Result<Library, String> {
        self.open(name, Purpose::Include).map_err(|miss| self.sentence_for(miss))
    }

    fn read_file(&mut self, name: &str) -> Result<String, String> {
        let opened = self.open(name, Purpose::Data);
        opened.map(|file| file.text).map_err(|miss| self.sentence_for(miss))
    }

    fn file_exists(&mut self, name: &str) -> Result<bool, String> {
        let mut record = self.record.borrow_mut();
        if self.own_file(name).is_some() {
            return Ok(true);
        }
        self.resolver.exists(name, &mut record.seen).map_err(|miss| record.sentence_for(miss))
    }

    fn write_file(&mut self, name: &str, text: &str, append: bool) -> Result<(), String> {
        let path = self.place_of(name);
        let failed = |error| Failure::io("write", name, &error).message;
        let (continues_disk, kept) = if self.terminal.is_some() {
            write_to_disk(&path, text, append).map_err(failed)?;
            (true, "")
        } else {
            check_place(&path).map_err(failed)?;
            (append, text)
        };
        let empty = || Written { continues_disk, text: String::new() };
        let written = self.written.entry(files::real_path(&path)).or_insert_with(empty);
        if !append {
            *written = empty();
        }
        written.text.push_str(kept);
        Ok(())
    }
}
