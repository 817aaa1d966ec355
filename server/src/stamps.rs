//! Which files an answer was read from, and whether they have changed since.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::time::UNIX_EPOCH;

use serde::{Deserialize, Serialize};

/// The size of a regular file, and when it was last changed.
type Stamp = Option<(u64, u64)>;

fn stamp(path: &Path) -> Stamp {
    let metadata = fs::metadata(path).ok().filter(|metadata| metadata.is_file())?;
    let changed = metadata.modified().ok().and_then(|time| time.duration_since(UNIX_EPOCH).ok());
    Some((metadata.len(), changed.unwrap_or_default().as_nanos() as u64))
}

/// Files as they were when something was computed from them, the missing ones included.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Stamps(BTreeMap<PathBuf, Stamp>);

impl Stamps {
    /// Whether `path` is a regular file.
    pub(crate) fn note(&mut self, path: &Path) -> bool {
        self.0.entry(path.to_owned()).or_insert_with(|| stamp(path)).is_some()
    }

    /// Where both know a file, the older view stays.
    pub(crate) fn merge(&mut self, newer: &Self) {
        for (path, stamp) in &newer.0 {
            self.0.entry(path.clone()).or_insert(*stamp);
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.0.len()
    }

    pub(crate) fn are_current(&self) -> bool {
        self.0.iter().all(|(path, known)| stamp(path) == *known)
    }
}
