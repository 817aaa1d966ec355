//! Which files an answer was read from, and whether they have changed since.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::Error;
use crate::files::buffers::{Buffers, digest};
use crate::files::read::Version;
use crate::files::{read_named, real_path};
use crate::tree::listing::Listing;

/// Files as they were when something was computed from them, the missing ones included.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Stamps {
    files: BTreeMap<PathBuf, Stamp>,
    /// Paths, and whether each was a folder.
    folders: BTreeMap<PathBuf, bool>,
    searches: BTreeSet<Search>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
enum Stamp {
    /// Only the disk was asked.
    OnDisk(Option<Version>),
    /// It was neither on disk nor in the editor.
    Missing,
    /// It was read, from a buffer if there is no version. To open, save or touch it changes nothing.
    Text { real: PathBuf, version: Option<Version>, digest: u64 },
}

/// The files of one name in a project.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
struct Search {
    root: PathBuf,
    name: String,
    found: Vec<PathBuf>,
}

impl Stamps {
    /// Whether `path` is a regular file on disk.
    pub fn note(&mut self, path: &Path) -> bool {
        let version = Version::of(path);
        self.keep(path, Stamp::OnDisk(version));
        version.is_some()
    }

    pub(crate) fn note_folder(&mut self, path: &Path) -> bool {
        *self.folders.entry(path.to_owned()).or_insert_with(|| path.is_dir())
    }

    /// Whether `path` is a regular file or a buffer. Only its absence is recorded.
    pub(crate) fn look_for(&mut self, path: &Path, buffers: &Buffers) -> bool {
        let is_there = exists(path, buffers);
        if !is_there {
            self.keep(path, Stamp::Missing);
        }
        is_there
    }

    /// The files under `root` whose path ends in `name`.
    pub(crate) fn search(&mut self, root: &Path, name: &str) -> Vec<PathBuf> {
        let found = Listing::of(root).named(name);
        self.searches.insert(Search { root: root.into(), name: name.into(), found: found.clone() });
        found
    }

    /// The text of a buffer or else of a regular file, with LF line ends.
    pub(crate) fn read(&mut self, path: &Path, buffers: &Buffers) -> Result<Arc<str>, Error> {
        let real = real_path(path);
        if let Some(buffer) = buffers.get(&real) {
            self.keep(path, Stamp::Text { real, version: None, digest: buffer.digest() });
            return Ok(buffer.text().clone());
        }
        let version = Version::of(&real);
        let text = read_named(path).inspect_err(|_| self.keep(path, Stamp::OnDisk(version)))?;
        self.keep(path, Stamp::Text { real, version, digest: digest(&text) });
        Ok(text.into())
    }

    fn keep(&mut self, path: &Path, stamp: Stamp) {
        if !self.files.contains_key(path) {
            self.files.insert(path.to_owned(), stamp);
        }
    }

    /// Drops the stamps of the text at a real path, and says whether there were any.
    pub(crate) fn forget(&mut self, path: &Path) -> bool {
        let before = self.files.len();
        self.files.retain(|_, stamp| !stamp.is_of(path));
        self.files.len() < before
    }

    /// Whether the text at a real path was read. Unlike [`are_current`](Self::are_current), this
    /// does not ask the disk.
    pub fn have_read(&self, path: &Path) -> bool {
        self.files.values().any(|stamp| stamp.is_of(path))
    }

    /// Where both know a file, the older view stays.
    pub fn merge(&mut self, newer: &Self) {
        for (path, stamp) in &newer.files {
            self.keep(path, stamp.clone());
        }
        for (path, is_folder) in &newer.folders {
            self.folders.entry(path.clone()).or_insert(*is_folder);
        }
        self.searches.extend(newer.searches.iter().cloned());
    }

    /// The number of places that were looked at.
    pub fn count(&self) -> usize {
        self.files.len() + self.folders.len() + self.searches.len()
    }

    /// Outside an editor, `buffers` are the default.
    pub fn are_current(&self, buffers: &Buffers) -> bool {
        self.files.iter().all(|(path, stamp)| stamp.is_current(path, buffers))
            && self.folders.iter().all(|(path, is_folder)| path.is_dir() == *is_folder)
            && self.searches.iter().all(|it| Listing::of(&it.root).named(&it.name) == it.found)
    }
}

fn exists(path: &Path, buffers: &Buffers) -> bool {
    path.is_file() || buffers.has_unsaved(path)
}

impl Stamp {
    fn is_of(&self, path: &Path) -> bool {
        matches!(self, Self::Text { real, .. } if real.as_os_str() == path.as_os_str())
    }

    fn is_current(&self, path: &Path, buffers: &Buffers) -> bool {
        match self {
            Self::OnDisk(version) => Version::of(path) == *version,
            Self::Missing => !exists(path, buffers),
            Self::Text { real, .. } if real_path(path) != *real => false,
            Self::Text { real, version, digest: known } => match buffers.get(real) {
                Some(buffer) => buffer.digest() == *known,
                None if version.is_some() && Version::of(real) == *version => true,
                None => read_named(real).is_ok_and(|text| digest(&text) == *known),
            },
        }
    }
}
