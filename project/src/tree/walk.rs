//! From the paths on a command line to the files that they mean.

use std::collections::{HashMap, HashSet};
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::visit::{Visited, visit};
use crate::Error;
use crate::config::{self, Config};
use crate::files::{self, real_path};
use crate::notebook::Format;
use crate::recognize::{Evidence, evidence};

#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// Whether folders give their notebooks too.
    pub notebooks: bool,
    /// Whether `exclude` holds for named files too.
    pub force_exclude: bool,
}

/// The files, and what went wrong in finding them.
#[derive(Default)]
#[non_exhaustive]
pub struct Found {
    pub files: Vec<File>,
    pub failures: Vec<Error>,
}

#[non_exhaustive]
pub struct File {
    pub path: PathBuf,
    pub config: Arc<Config>,
    /// False for what a folder gave as a link, which may lead anywhere, or only by its content.
    pub may_rewrite: bool,
}

/// A file that is named is taken. From a folder come the scripts and libraries, in the order of
/// their names, without hidden ones and those that git or `lasker.toml` leaves out.
pub fn expand(paths: &[PathBuf], options: Options) -> Found {
    let mut walk = Walk { options, ..Walk::default() };
    for path in paths {
        if path.is_dir() {
            walk.folder(path);
        } else if let Some(config) = walk.config_of(path, options.force_exclude) {
            walk.take(File { path: path.clone(), config, may_rewrite: true });
        }
    }
    let mut said = HashSet::new();
    walk.found.failures.retain(|failure| said.insert(failure.0.clone()));
    walk.found
}

#[derive(Default)]
struct Walk {
    options: Options,
    found: Found,
    configs: HashMap<PathBuf, Option<Arc<Config>>>,
    /// From the real path of each file that was found to its index.
    taken: HashMap<PathBuf, usize>,
}

impl Walk {
    fn folder(&mut self, named: &Path) {
        let root = real_path(named);
        let as_named = |path: &Path| named.join(path.strip_prefix(&root).unwrap_or(path));
        let mut entries = Vec::new();
        let _ = visit(&root, |visited| {
            match visited {
                Visited::File { path, is_link, is_ignored: false } => entries.push((path, is_link)),
                Visited::Failed(path, error) => {
                    let folder = files::display(&as_named(&path));
                    self.found.failures.push(Error::io("search", folder, &error));
                }
                _ => {}
            }
            ControlFlow::Continue(())
        });
        entries.sort();
        for (path, is_link) in entries {
            let is_notebook = self.options.notebooks && Format::of(&path).is_some();
            if let Some(evidence) =
                is_notebook.then_some(Evidence::Name).or_else(|| evidence(&path))
                && let Some(config) = self.config_of(&path, true)
            {
                let may_rewrite = evidence == Evidence::Name && !is_link;
                self.take(File { path: as_named(&path), config, may_rewrite });
            }
        }
    }

    /// `None` if it cannot be read, or if it `may_exclude` the file and does.
    fn config_of(&mut self, path: &Path, may_exclude: bool) -> Option<Arc<Config>> {
        let config = self.configs.entry(config::folder_of(path)).or_insert_with_key(|folder| {
            let config = Config::find(folder).map(Arc::new);
            config.map_err(|failure| self.found.failures.push(failure)).ok()
        });
        config.clone().filter(|config| !(may_exclude && config.excludes(path)))
    }

    /// Of two ways to one file, the first stays, unless only the second may rewrite it.
    fn take(&mut self, file: File) {
        let files = &mut self.found.files;
        let index = *self.taken.entry(real_path(&file.path)).or_insert(files.len());
        match files.get_mut(index) {
            None => files.push(file),
            Some(first) if file.may_rewrite && !first.may_rewrite => *first = file,
            Some(_) => {}
        }
    }
}
