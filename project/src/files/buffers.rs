//! The texts that an editor has open. They count before the disk.

use std::collections::BTreeMap;
use std::hash::{DefaultHasher, Hasher};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use serde::{Deserialize, Serialize};

use super::real_path;

/// A handle: all clones see each change. It is serialized as the texts are at that moment.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Buffers(Arc<Mutex<BTreeMap<PathBuf, Arc<Buffer>>>>);

#[derive(Debug, Serialize, Deserialize)]
pub(super) struct Buffer {
    pub(super) text: Arc<str>,
    /// Most buffers are used by no other file, and never need it.
    #[serde(skip)]
    digest: OnceLock<u64>,
}

impl Buffers {
    fn lock(&self) -> MutexGuard<'_, BTreeMap<PathBuf, Arc<Buffer>>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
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

    pub(super) fn get(&self, path: &Path) -> Option<Arc<Buffer>> {
        if self.lock().is_empty() {
            return None;
        }
        let path = real_path(path);
        self.lock().get(&path).cloned()
    }
}

impl Buffer {
    pub(super) fn digest(&self) -> u64 {
        *self.digest.get_or_init(|| digest(&self.text))
    }
}

pub(super) fn digest(text: &str) -> u64 {
    let mut hasher = DefaultHasher::new();
    hasher.write(text.as_bytes());
    hasher.finish()
}
