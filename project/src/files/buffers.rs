//! The texts that an editor has open. They count before the disk.

use std::collections::BTreeMap;
use std::hash::{DefaultHasher, Hasher};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock};

use serde::{Deserialize, Serialize, Serializer};

use super::names::real_path;
use crate::script::Script;

/// A handle: all clones see each change. It is serialized as the texts are at that moment.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Buffers(Arc<Mutex<BTreeMap<PathBuf, Arc<Buffer>>>>);

/// Most buffers are used by no other file, and never need their text or its digest.
#[derive(Debug, Deserialize)]
#[serde(from = "String")]
pub(crate) struct Buffer {
    script: Arc<Script>,
    digest: OnceLock<u64>,
}

impl Buffers {
    fn lock(&self) -> MutexGuard<'_, BTreeMap<PathBuf, Arc<Buffer>>> {
        crate::lock(&self.0)
    }

    /// `path` is as [`real_path`] gives it. The file need not exist.
    pub fn set(&self, path: PathBuf, script: Arc<Script>) {
        // JSON has no way to name other files, and one of them would cost all the rest.
        if path.to_str().is_some() {
            self.lock().insert(path, Arc::new(Buffer { script, digest: OnceLock::new() }));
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
    pub(crate) fn text(&self) -> &Arc<str> {
        self.script.text()
    }

    pub(crate) fn digest(&self) -> u64 {
        *self.digest.get_or_init(|| digest(self.text()))
    }
}

impl From<String> for Buffer {
    fn from(text: String) -> Self {
        Self { script: Arc::new(Script::plain(&text)), digest: OnceLock::new() }
    }
}

impl Serialize for Buffer {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.text())
    }
}

pub(crate) fn digest(text: &str) -> u64 {
    let mut hasher = DefaultHasher::new();
    hasher.write(text.as_bytes());
    hasher.finish()
}
