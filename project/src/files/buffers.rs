//! The texts that an editor has open. They count before the disk.

use std::collections::BTreeMap;
use std::hash::{DefaultHasher, Hasher};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock};

use serde::{Deserialize, Serialize};

use super::names::real_path;

/// A handle: all clones see each change. It is serialized as the texts are at that moment.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Buffers(Arc<Mutex<BTreeMap<PathBuf, Arc<Buffer>>>>);

#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Buffer {
    pub(crate) text: Arc<str>,
    /// Most buffers are used by no other file, and never need it.
    #[serde(skip)]
    digest: OnceLock<u64>,
}

impl Buffers {
    fn lock(&self) -> MutexGuard<'_, BTreeMap<PathBuf, Arc<Buffer>>> {
        crate::lock(&self.0)
    }

    /// `path` is as [`real_path`] gives it, and `text` has LF line ends. The file need not exist.
    pub fn set(&self, path: PathBuf, text: Arc<str>) {
        // JSON has no way to name other files, and one of them would cost all the rest.
        if path.to_str().is_some() {
            self.lock().insert(path, Arc::new(Buffer { text, digest: OnceLock::new() }));
        }
    }

    pub fn remove(&self, path: &Path) {
        self.lock().remove(path);
    }

    /// At a real path.
    pub(crate) fn get(&self, path: &Path) -> Option<Arc<Buffer>> {
        self.lock().get(path).cloned()
    }

    /// Whether a path that names no file on disk names a buffer.
    pub(crate) fn has_unsaved(&self, path: &Path) -> bool {
        let has_name = self.lock().keys().any(|open| open.file_name() == path.file_name());
        has_name && self.get(&real_path(path)).is_some()
    }

    pub(crate) fn paths(&self) -> Vec<PathBuf> {
        self.lock().keys().cloned().collect()
    }
}

impl Buffer {
    pub(crate) fn digest(&self) -> u64 {
        *self.digest.get_or_init(|| digest(&self.text))
    }
}

pub(crate) fn digest(text: &str) -> u64 {
    let mut hasher = DefaultHasher::new();
    hasher.write(text.as_bytes());
    hasher.finish()
}
