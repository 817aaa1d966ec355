//! The other files that a text depends on. The analysis reads none itself.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use lasker_syntax::Parse;

use crate::Library;

/// Where the analysis gets the files that a text loads or includes. It asks at every analysis, so
/// keep what [`Library::scan`] and [`ScriptFile::new`] gave.
pub trait Libraries {
    /// The library that `LIB "name";` loads, if it is on disk; otherwise the analysis turns to the
    /// bundled index.
    fn find(&self, name: &str) -> Option<Arc<Library>>;

    /// The text under analysis as a library, where others may load it too. It saves a scan, and
    /// is not used if its text is another.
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
