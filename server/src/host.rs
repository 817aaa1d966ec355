//! What a script may do outside `lasker run`: read regular files, and nothing else.

use lasker_interp::{Host, Library};

use crate::files;
use crate::libraries::SearchPath;
use crate::stamps::Stamps;

/// Prints nothing and writes nothing.
pub(crate) struct ReadOnly {
    search: SearchPath,
    /// The files that the script has read or looked for.
    pub(crate) seen: Stamps,
}

impl ReadOnly {
    pub(crate) fn new(search: SearchPath) -> Self {
        Self { search, seen: Stamps::default() }
    }
}

impl Host for ReadOnly {
    fn print(&mut self, _: &str) {}

    fn memory_in_use(&self) -> Option<usize> {
        Some(crate::limits::memory_in_use())
    }

    fn library(&mut self, name: &str) -> Option<Library> {
        let path = self.search.find(name, &mut self.seen)?;
        Some(Library { text: files::read_named(&path).ok()?, path: path.display().to_string() })
    }

    fn read_file(&mut self, name: &str) -> Result<String, String> {
        let path = self
            .search
            .find(name, &mut self.seen)
            .ok_or_else(|| format!("there is no file `{name}`"))?;
        files::read_named(&path).map_err(|failure| failure.message)
    }
}
