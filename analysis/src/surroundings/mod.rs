//! The other files that a text depends on. The analysis reads none itself.

#[cfg(test)]
pub(crate) mod fixture;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use lasker_syntax::Parse;

use crate::Library;

/// Where the analysis gets the files that a text loads or includes, and those that use the text.
///
/// It asks again at every edit, and takes the same `Arc` to mean the same file. So keep what
/// [`Library::scan`] and [`ScriptFile::new`] gave, and spell the path of one file in one way.
pub trait Libraries {
    /// The library that `LIB "name";` loads, if it is on disk; otherwise the analysis turns to the
    /// bundled index.
    fn find(&self, name: &str) -> Option<Arc<Library>>;

    /// The text under analysis as a library. The analysis has no use for it, and never asks.
    fn own(&self) -> Option<Arc<Library>> {
        None
    }

    /// The file that `< "name";` reads.
    fn include(&self, _name: &str) -> Inclusion {
        Inclusion::Unknown
    }

    /// The `.singularrc` that runs before a script.
    fn startup(&self) -> Option<Arc<ScriptFile>> {
        None
    }

    /// Where the text under analysis is, so that it is known when another file includes it.
    fn path(&self) -> Option<&Path> {
        None
    }

    /// The scripts that include or load the text under analysis, directly or through other files,
    /// and that nothing includes in turn. Their order must not change by chance.
    fn callers(&self) -> Vec<Arc<ScriptFile>> {
        Vec::new()
    }

    /// The files as one of the [`callers`](Self::callers) finds them, if that differs.
    fn seen_from(&self, _caller: &ScriptFile) -> Option<Box<dyn Libraries + '_>> {
        None
    }

    /// The other libraries of the project, the nearest first. They are asked for only to explain a
    /// name that nothing declares.
    fn neighbours(&self) -> Vec<Arc<Library>> {
        Vec::new()
    }

    /// Where the library `name` was taken from, in the words of a message, if it is not on the
    /// path and [`find`](Self::find) gave the project's only one of that name.
    fn taken_from(&self, _name: &str) -> Option<String> {
        None
    }

    /// Why the library or included file `name` was not read, although Singular may find it.
    fn unread(&self, _name: &str) -> Option<String> {
        None
    }

    /// Whether Lasker can run the built-in `name`, or with `library`, that procedure of a
    /// standard library which is not on disk.
    fn can_run(&self, _library: Option<&str>, _name: &str) -> bool {
        true
    }
}

/// Only the bundled index of the standard libraries.
pub struct BundledLibraries;

impl Libraries for BundledLibraries {
    fn find(&self, _: &str) -> Option<Arc<Library>> {
        None
    }
}

/// What the name in `< "name";` stands for.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Inclusion {
    Found(Arc<ScriptFile>),
    /// Singular would not find it.
    Missing,
    /// It cannot be read here, and may hold anything.
    Unknown,
}

/// A script other than the text under analysis.
#[derive(Debug)]
pub struct ScriptFile {
    path: PathBuf,
    parse: Parse,
}

impl ScriptFile {
    pub fn new(path: PathBuf, text: &str) -> Self {
        Self { path, parse: lasker_syntax::parse(text) }
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    pub fn parse(&self) -> &Parse {
        &self.parse
    }
}
