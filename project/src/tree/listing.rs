//! The names of a project's files, kept until one of its folders changes.

use std::collections::BTreeMap;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant, SystemTime};
use std::{env, fs};

use super::visit::{Visited, visit};
use crate::files::real_path;
use crate::lock;

/// A script may lie in a tree of any size, and nobody waits for all of that.
const MAX_ENTRIES: usize = 20_000;

/// A folder that changed this recently may change again and keep its time.
const TICK: Duration = Duration::from_millis(20);

pub(crate) struct Listing {
    /// In the order of their paths.
    pub(crate) files: Vec<Listed>,
    pub(crate) is_complete: bool,
    folders: Vec<(PathBuf, Option<SystemTime>)>,
    /// Looking at all folders takes time, so in a large tree it is done less often.
    trusted_until: Mutex<Instant>,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Listed {
    pub(crate) path: PathBuf,
    pub(crate) is_link: bool,
    pub(crate) is_ignored: bool,
}

/// Whether a folder holds too much that is unrelated to be a project, as the home folder does.
pub(crate) fn is_too_wide(folder: &Path) -> bool {
    let is_near_top = folder.ancestors().count() <= 2;
    let mut shared = env::home_dir().into_iter().chain([env::temp_dir()]).map(|it| real_path(&it));
    folder.parent().is_none()
        || shared.any(|it| it == folder || is_near_top && it.starts_with(folder))
}

fn modified(folder: &Path) -> Option<SystemTime> {
    fs::metadata(folder).ok()?.modified().ok()
}

impl Listing {
    /// The same one for as long as it is right. `root` is a real path.
    pub(crate) fn of(root: &Path) -> Arc<Self> {
        static KNOWN: Mutex<BTreeMap<PathBuf, Arc<Listing>>> = Mutex::new(BTreeMap::new());
        let mut known = lock(&KNOWN);
        if !known.get(root).is_some_and(|listing| listing.is_current()) {
            known.insert(root.to_owned(), Arc::new(Self::read(root, MAX_ENTRIES)));
        }
        known[root].clone()
    }

    pub(crate) fn read(root: &Path, max_entries: usize) -> Self {
        let (start, is_flat) = (Instant::now(), is_too_wide(root));
        let (mut files, mut folders) = (Vec::new(), Vec::new());
        let _ = visit(root, |visited| {
            match visited {
                Visited::Folder(path) if is_flat && path != root => return ControlFlow::Break(()),
                Visited::Folder(path) => {
                    let is_fresh = |time: &SystemTime| time.elapsed().is_ok_and(|age| age < TICK);
                    let time = modified(&path).filter(|time| !is_fresh(time));
                    folders.push((path, time));
                }
                Visited::File { path, is_link, is_ignored } => {
                    files.push(Listed { path, is_link, is_ignored })
                }
                Visited::Failed(..) => {}
            }
            match files.len() + folders.len() > max_entries {
                true => ControlFlow::Break(()),
                false => ControlFlow::Continue(()),
            }
        });
        files.sort();
        let is_complete = files.len() + folders.len() <= max_entries;
        Self { files, is_complete, folders, trusted_until: Mutex::new(trust_after(start)) }
    }

    fn is_current(&self) -> bool {
        let start = Instant::now();
        if start < *lock(&self.trusted_until) {
            return true;
        }
        let is_current = self.folders.iter().all(|(path, time)| modified(path) == *time);
        *lock(&self.trusted_until) = trust_after(start);
        is_current
    }

    /// The files whose path ends in `name`, also ignored ones, since C projects ignore `*.lib`.
    pub(crate) fn named(&self, name: &str) -> Vec<PathBuf> {
        let files = self.files.iter().filter(|file| self.is_complete && file.path.ends_with(name));
        files.map(|file| file.path.clone()).collect()
    }
}

/// Work that takes no time worth saving is done again whenever it is asked for.
fn trust_after(start: Instant) -> Instant {
    Instant::now() + start.elapsed().saturating_sub(Duration::from_millis(5)) * 10
}
