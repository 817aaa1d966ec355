//! Where `LIB` looks, and the libraries that have been read.

use std::collections::HashMap;
use std::env;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use lasker_analysis::{Libraries, Library};
use serde::{Deserialize, Serialize};

use crate::stamps::Stamps;
use crate::{files, platform};

/// The folders of one script: its own, then those of its project and of the user's settings.
/// After them come `SINGULARPATH`, or else an installed Singular's.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) struct SearchPath {
    pub(crate) own: Vec<PathBuf>,
}

/// Looked up on first use, since most scripts load no library.
fn system_folders() -> &'static [PathBuf] {
    static FOLDERS: OnceLock<Vec<PathBuf>> = OnceLock::new();
    FOLDERS.get_or_init(|| match env::var_os("SINGULARPATH") {
        Some(list) => {
            env::split_paths(&list).filter_map(|folder| std::path::absolute(folder).ok()).collect()
        }
        None => platform::singular_library_folders()
            .into_iter()
            .filter(|folder| folder.is_dir())
            .take(1)
            .collect(),
    })
}

impl SearchPath {
    pub(crate) fn new(folder: Option<&Path>, configured: &[&[PathBuf]]) -> Self {
        Self { own: folder.map(Path::to_owned).into_iter().chain(configured.concat()).collect() }
    }

    pub(crate) fn folders(&self) -> impl Iterator<Item = &PathBuf> {
        self.own.iter().chain(system_folders())
    }

    /// The first regular file of that name. Each place that was tried goes into `seen`.
    pub(crate) fn find(&self, name: &str, seen: &mut Stamps) -> Option<PathBuf> {
        if platform::is_remote(Path::new(name)) {
            return None;
        }
        let absolute = Path::new(name).is_absolute().then(|| PathBuf::from(name));
        let mut candidates =
            absolute.into_iter().chain(self.folders().map(|folder| folder.join(name)));
        candidates.find(|path| seen.note(path))
    }
}

/// The libraries that have been read, shared by all scripts and threads.
#[derive(Default)]
pub(crate) struct Shelf {
    read: Mutex<HashMap<PathBuf, Slot>>,
    seen: Mutex<Stamps>,
}

/// Filled by the first thread that needs the library, while others read other ones.
type Slot = Arc<OnceLock<Option<Arc<Library>>>>;

struct Along<'a> {
    shelf: &'a Shelf,
    search: &'a SearchPath,
    own_name: Option<&'a str>,
}

impl Shelf {
    /// The libraries as a script with this search path sees them. `own_name` is that of a saved
    /// library whose analysis this is for.
    pub(crate) fn along<'a>(
        &'a self,
        search: &'a SearchPath,
        own_name: Option<&'a str>,
    ) -> impl Libraries {
        Along { shelf: self, search, own_name }
    }

    /// Every file that was looked for, as it was then.
    pub(crate) fn seen(&self) -> MutexGuard<'_, Stamps> {
        self.seen.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Libraries for Along<'_> {
    fn find(&self, name: &str) -> Option<Arc<Library>> {
        let Self { shelf, search, .. } = self;
        let path = search.find(name, &mut shelf.seen())?;
        let slot = shelf
            .read
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .entry(path.clone())
            .or_default()
            .clone();
        let scan =
            || Some(Arc::new(Library::scan(path.clone(), files::read_named(&path).ok()?.into())));
        slot.get_or_init(scan).clone()
    }

    fn own(&self) -> Option<Arc<Library>> {
        self.find(self.own_name?)
    }
}
