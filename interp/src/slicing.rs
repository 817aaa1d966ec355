//! The slices of a script as this interpreter runs it: with its own procedures in the place of some
//! of Singular's, and with the files that a host gives.

use std::cell::RefCell;
use std::sync::{Arc, LazyLock, Mutex, PoisonError};

use lasker_analysis::slices::{Goal, Runner, Slices};
use lasker_analysis::{Inclusion, Libraries, Library, ScriptFile};
use lasker_syntax::Parse;
use rustc_hash::FxHashMap;

use crate::host::{self, Host};
use crate::{builtins, supplied};

/// Which ideal or module of a script is meant.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Selector {
    /// The last one that the script declares, with its value at the end.
    Last,
    /// The one of this name, with its value at the end.
    Named(String),
    /// The one whose declared name starts at this byte, with its value after the top-level
    /// statement that holds the declaration.
    At(usize),
}

impl Selector {
    pub fn goal(&self) -> Goal<'_> {
        match self {
            Self::Last => Goal::Last,
            Self::Named(name) => Goal::Named(name),
            Self::At(offset) => Goal::Site(*offset),
        }
    }
}

/// What each statement of a script needs.
pub fn slices(parse: &Parse, libraries: &dyn Libraries) -> Slices {
    Slices::new(parse, libraries, &Interpreter)
}

/// The same, with the files that a run on `host` would read.
pub fn slices_on(parse: &Parse, host: &mut dyn Host) -> Slices {
    slices(parse, &FilesOf { host: RefCell::new(host), scripts: RefCell::default() })
}

struct Interpreter;

impl Runner for Interpreter {
    fn replaced(&self, library: &str, is_installed: bool) -> Vec<&'static str> {
        builtins::natives_of(library, is_installed)
    }

    fn supplied(&self, library: &str) -> Option<Arc<Library>> {
        static SCANNED: LazyLock<Mutex<FxHashMap<String, Arc<Library>>>> =
            LazyLock::new(Mutex::default);
        let text = Some(supplied::library(library)).filter(|text| !text.is_empty())?;
        let mut scanned = SCANNED.lock().unwrap_or_else(PoisonError::into_inner);
        let scan = || Arc::new(Library::scan(library.into(), text.into()));
        Some(scanned.entry(library.to_owned()).or_insert_with(scan).clone())
    }
}

struct FilesOf<'a> {
    host: RefCell<&'a mut dyn Host>,
    scripts: RefCell<FxHashMap<String, Inclusion>>,
}

fn script(file: host::Library) -> Arc<ScriptFile> {
    Arc::new(ScriptFile::new(file.path.into(), &file.text))
}

impl Libraries for FilesOf<'_> {
    fn find(&self, name: &str) -> Option<Arc<Library>> {
        let file = self.host.borrow_mut().try_library(name).ok()??;
        // A host may say anything of where it was found, but the package is named after `name`.
        Some(Arc::new(Library::scan(name.into(), file.text.into())))
    }

    fn unread(&self, name: &str) -> Option<String> {
        self.host.borrow_mut().try_library(name).err()
    }

    fn include(&self, name: &str) -> Inclusion {
        let read = || match self.host.borrow_mut().include(name) {
            Ok(file) => Inclusion::Found(script(file)),
            Err(_) => Inclusion::Unknown,
        };
        self.scripts.borrow_mut().entry(name.to_owned()).or_insert_with(read).clone()
    }

    fn startup(&self) -> Option<Arc<ScriptFile>> {
        self.host.borrow_mut().startup().map(script)
    }
}
