//! The files that statements read as code, and those that they may have written before.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use crate::library::Library;
use crate::library_index;
use crate::surroundings::ScriptFile;

/// The code that a statement loads and includes.
#[derive(Default)]
pub(super) struct Files {
    pub(super) libraries: Vec<Arc<Library>>,
    pub(super) scripts: Vec<Arc<ScriptFile>>,
}

/// The files that the script may have written. What the disk holds says nothing about them.
#[derive(Default)]
pub(super) struct Written {
    names: FxHashSet<String>,
    has_unnamed: bool,
}

impl Written {
    /// `link` is a file's name, which a type and a mode may precede.
    pub(super) fn add(&mut self, link: Option<&str>) {
        match link {
            Some(link) => _ = self.names.insert(last_word(link).to_owned()),
            None => self.has_unnamed = true,
        }
    }

    pub(super) fn may_have(&self, path: &str) -> bool {
        self.has_unnamed || self.names.contains(last_word(path))
    }

    /// Singular's own libraries change only if the script names them.
    pub(super) fn may_have_library(&self, path: &str) -> bool {
        self.names.contains(last_word(path))
            || self.has_unnamed && library_index::library(path).is_none()
    }
}

fn last_word(path: &str) -> &str {
    path.trim_end().rsplit(['/', '\\', ' ', ':', '>']).next().unwrap_or(path)
}
