//! Which files an answer was read from, and whether they have changed since.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::UNIX_EPOCH;

use serde::{Deserialize, Serialize};

use super::buffers::{Buffers, digest};
use super::read_named;
use crate::Error;

/// Files as they were when something was computed from them, the missing ones included.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Stamps {
    files: BTreeMap<PathBuf, Stamp>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
enum Stamp {
    /// Only the disk was asked.
    OnDisk(Option<Version>),
    /// It was neither on disk nor in the editor.
    Missing,
    /// It was read, from a buffer if there is no version. To open, save or touch it changes nothing.
    Text { version: Option<Version>, digest: u64 },
}

/// The size of a regular file, and when it was last changed.
type Version = (u64, u64);

fn version_of(path: &Path) -> Option<Version> {
    let metadata = fs::metadata(path).ok().filter(|metadata| metadata.is_file())?;
    let changed = metadata.modified().ok().and_then(|time| time.duration_since(UNIX_EPOCH).ok());
    Some((metadata.len(), changed.unwrap_or_default().as_nanos() as u64))
}

impl Stamps {
    /// Whether `path` is a regular file on disk.
    pub fn note(&mut self, path: &Path) -> bool {
        let version = version_of(path);
        self.keep(path, Stamp::OnDisk(version));
        version.is_some()
    }

    /// Whether `path` is a regular file or a buffer. Only its absence is recorded.
    pub(crate) fn look_for(&mut self, path: &Path, buffers: &Buffers) -> bool {
        let is_there = exists(path, buffers);
        if !is_there {
            self.keep(path, Stamp::Missing);
        }
        is_there
    }

    /// The text of a buffer or else of a regular file, with LF line ends.
    pub(crate) fn read(&mut self, path: &Path, buffers: &Buffers) -> Result<Arc<str>, Error> {
        if let Some(buffer) = buffers.get(path) {
            self.keep(path, Stamp::Text { version: None, digest: buffer.digest() });
            return Ok(buffer.text.clone());
        }
        let version = version_of(path);
        let text = read_named(path).inspect_err(|_| self.keep(path, Stamp::OnDisk(version)))?;
        self.keep(path, Stamp::Text { version, digest: digest(&text) });
        Ok(text.into())
    }

    fn keep(&mut self, path: &Path, stamp: Stamp) {
        self.files.entry(path.to_owned()).or_insert(stamp);
    }

    /// Where both know a file, the older view stays.
    pub fn merge(&mut self, newer: &Self) {
        for (path, stamp) in &newer.files {
            self.keep(path, *stamp);
        }
    }

    /// The number of places that were looked at.
    pub fn count(&self) -> usize {
        self.files.len()
    }

    /// Outside an editor, `buffers` are the default.
    pub fn are_current(&self, buffers: &Buffers) -> bool {
        self.files.iter().all(|(path, stamp)| stamp.is_current(path, buffers))
    }
}

fn exists(path: &Path, buffers: &Buffers) -> bool {
    path.is_file() || buffers.get(path).is_some()
}

impl Stamp {
    fn is_current(self, path: &Path, buffers: &Buffers) -> bool {
        match self {
            Self::OnDisk(version) => version_of(path) == version,
            Self::Missing => !exists(path, buffers),
            Self::Text { version, digest: known } => match buffers.get(path) {
                Some(buffer) => buffer.digest() == known,
                None if version.is_some() && version_of(path) == version => true,
                None => read_named(path).is_ok_and(|text| digest(&text) == known),
            },
        }
    }
}
