//! The libraries that have been read for the analysis.

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use lasker_analysis::{Libraries, Library};

use super::resolver::{Purpose, Resolver};
use crate::Stamps;

/// Shared by all scripts and threads.
#[derive(Default)]
pub struct Shelf {
    read: Mutex<HashMap<PathBuf, Slot>>,
    seen: Mutex<Stamps>,
}

/// Filled by the first thread that needs the library, while others read other ones.
type Slot = Arc<OnceLock<Arc<Library>>>;

struct Along<'a> {
    shelf: &'a Shelf,
    resolver: &'a Resolver,
    own_name: Option<&'a str>,
}

impl Shelf {
    /// The libraries as a script with this resolver sees them. `own_name` is that of a saved
    /// library whose analysis this is for.
    pub fn along<'a>(
        &'a self,
        resolver: &'a Resolver,
        own_name: Option<&'a str>,
    ) -> impl Libraries {
        Along { shelf: self, resolver, own_name }
    }

    /// Every file that was looked for, as it was then.
    pub fn seen(&self) -> MutexGuard<'_, Stamps> {
        self.seen.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Libraries for Along<'_> {
    fn find(&self, name: &str) -> Option<Arc<Library>> {
        let mut seen = Stamps::default();
        let opened = self.resolver.open(name, Purpose::Library, &mut seen);
        self.shelf.seen().merge(&seen);
        let opened = opened.ok()?;
        let mut read = self.shelf.read.lock().unwrap_or_else(PoisonError::into_inner);
        let slot = read.entry(opened.path.clone()).or_default().clone();
        drop(read);
        Some(slot.get_or_init(|| Arc::new(Library::scan(opened.path, opened.text))).clone())
    }

    fn own(&self) -> Option<Arc<Library>> {
        self.find(self.own_name?)
    }
}
