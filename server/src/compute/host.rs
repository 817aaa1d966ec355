//! What a script may do outside `lasker run`: read regular files, and nothing else.

use lasker_interp::{Host, Library};
use lasker_project::{Purpose, Resolver, Stamps};

/// Prints nothing and writes nothing.
pub(crate) struct ReadOnly {
    resolver: Resolver,
    /// The files that the script has read or looked for.
    pub(crate) seen: Stamps,
}

impl ReadOnly {
    pub(crate) fn new(resolver: Resolver) -> Self {
        Self { resolver, seen: Stamps::default() }
    }
}

impl Host for ReadOnly {
    fn print(&mut self, _: &str) {}

    fn memory_in_use(&self) -> Option<usize> {
        Some(crate::limits::memory_in_use())
    }

    fn library(&mut self, name: &str) -> Option<Library> {
        let opened = self.resolver.open(name, Purpose::Library, &mut self.seen).ok()?;
        Some(Library { text: opened.text.to_string(), path: opened.path.display().to_string() })
    }

    fn read_file(&mut self, name: &str) -> Result<String, String> {
        let opened = self.resolver.open(name, Purpose::Data, &mut self.seen);
        opened.map(|opened| opened.text.to_string()).map_err(|miss| miss.to_string())
    }
}
