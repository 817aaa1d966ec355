//! The shelf as one text sees it: what the analysis asks of the outside world.

use std::cmp::Reverse;
use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::{Arc, LazyLock, Mutex};

use lasker_analysis::{FileKind, Inclusion, Libraries, Library, ScriptFile};
use lasker_syntax::Parse;

use super::{Lookups, Meant, Shelf};
use crate::files::real_path;
use crate::resolver::{Miss, Purpose};
use crate::{folders, lock, recognize};

/// The analysis walks through no more than these.
const MAX_CALLERS: usize = 8;
const MAX_NEIGHBOURS: usize = 200;

pub struct Along<'a> {
    shelf: &'a Shelf,
    lookups: Arc<Lookups>,
    path: Option<&'a Path>,
    used: Option<&'a Used>,
}

/// The real paths of the files that one text's analyses were given.
#[derive(Default)]
pub struct Used(Mutex<HashSet<PathBuf>>);

impl Used {
    pub fn contains(&self, path: &Path) -> bool {
        lock(&self.0).contains(path)
    }

    /// All but Singular's standard libraries.
    pub fn own_files(&self) -> Vec<PathBuf> {
        lock(&self.0).iter().filter(|path| !folders::is_standard(path)).cloned().collect()
    }
}

impl<'a> Along<'a> {
    pub(super) fn new(shelf: &'a Shelf, lookups: Arc<Lookups>, path: Option<&'a Path>) -> Self {
        Self { shelf, lookups, path, used: None }
    }

    /// The same, which records in `used` each file that it gives.
    pub fn recording(self, used: &'a Used) -> Self {
        Self { used: Some(used), ..self }
    }

    /// Whether the text is a script or a library.
    pub fn kind(&self, parse: &Parse) -> FileKind {
        let is_loaded = |path| {
            self.shelf.graph(&self.lookups.resolver).is_some_and(|it| it.edges.is_loaded(path))
        };
        recognize::kind(self.path, parse, || self.path.is_some_and(is_loaded))
    }

    /// Why there is no library for `name`, if there is none.
    pub fn miss(&self, name: &str) -> Option<Miss> {
        self.library_meant(name).err()
    }

    fn meant(&self, name: Option<(&str, Purpose)>) -> Result<Arc<Meant>, Miss> {
        let Lookups { resolver, names, .. } = &*self.lookups;
        names.get(name.map(|(name, purpose)| (name.to_owned(), purpose)), || {
            let located = self.shelf.noting(|seen| match name {
                Some((name, purpose)) => resolver.locate(name, purpose, seen),
                None => resolver.locate_startup(seen),
            })?;
            Ok(Arc::new(Meant { real: real_path(&located.path), located }))
        })
    }

    /// It comes before the reading, so that an edit in between is not missed.
    fn record(&self, real: &Path) {
        if let Some(used) = self.used.filter(|used| !used.contains(real)) {
            lock(&used.0).insert(real.to_owned());
        }
    }

    fn read(&self, path: &Path) -> Result<Arc<str>, Miss> {
        let buffers = self.lookups.resolver.buffers();
        self.shelf.noting(|seen| seen.read(path, buffers)).map_err(Miss::Unreadable)
    }

    fn library(&self, path: &Path, real: &Path) -> Result<Arc<Library>, Miss> {
        self.record(real);
        // A link's own name, and not its target's, names the package.
        let named = if real.file_name() == path.file_name() { real } else { path };
        self.shelf.libraries.get((real.to_owned(), named.to_owned()), || {
            Ok(Arc::new(Library::scan(named.to_owned(), self.read(path)?)))
        })
    }

    fn library_meant(&self, name: &str) -> Result<Arc<Library>, Miss> {
        let meant = self.meant(Some((name, Purpose::Library)))?;
        self.library(&meant.located.path, &meant.real)
    }

    fn script(&self, path: &Path, real: &Path) -> Result<Arc<ScriptFile>, Miss> {
        self.record(real);
        self.shelf.scripts.get(real.to_owned(), || {
            Ok(Arc::new(ScriptFile::new(real.to_owned(), &self.read(path)?)))
        })
    }

    fn script_meant(&self, name: Option<(&str, Purpose)>) -> Result<Arc<ScriptFile>, Miss> {
        self.meant(name).and_then(|meant| self.script(&meant.located.path, &meant.real))
    }
}

impl Libraries for Along<'_> {
    fn find(&self, name: &str) -> Option<Arc<Library>> {
        self.library_meant(name).ok()
    }

    fn include(&self, name: &str) -> Inclusion {
        match self.script_meant(Some((name, Purpose::Include))) {
            Ok(file) => Inclusion::Found(file),
            // A text that has no place yet may be meant for any folder.
            Err(Miss::Absent(_)) if self.path.is_some() => Inclusion::Missing,
            Err(_) => Inclusion::Unknown,
        }
    }

    fn startup(&self) -> Option<Arc<ScriptFile>> {
        // What may not be read may define anything, as an include that is not known does.
        static UNKNOWN: LazyLock<Arc<ScriptFile>> = LazyLock::new(|| {
            Arc::new(ScriptFile::new(".singularrc".into(), "< \"./.singularrc\";"))
        });
        match self.script_meant(None) {
            Ok(file) => Some(file).filter(|file| Some(file.path()) != self.path),
            Err(Miss::Outside(_)) => Some(UNKNOWN.clone()),
            Err(_) => None,
        }
    }

    fn path(&self) -> Option<&Path> {
        self.path
    }

    fn callers(&self) -> Vec<Arc<ScriptFile>> {
        let Some(path) = self.path else { return Vec::new() };
        let Some(graph) = self.shelf.graph(&self.lookups.resolver) else { return Vec::new() };
        let script = |caller: &Path| {
            let file = self.script(caller, caller).ok()?;
            (recognize::kind(Some(caller), file.parse(), || false) == FileKind::Script)
                .then_some(file)
        };
        // A file that is named as a library is parsed to see what it is only if it includes this one.
        let may_be_script = |caller: &&Path| {
            !recognize::is_named_as_library(caller) || graph.edges.includes(caller, path)
        };
        let callers = graph.edges.callers(path).into_iter().filter(may_be_script);
        callers.filter_map(script).take(MAX_CALLERS).collect()
    }

    fn neighbours(&self) -> Vec<Arc<Library>> {
        let Some(graph) = self.shelf.graph(&self.lookups.resolver) else { return Vec::new() };
        let own = self.path.unwrap_or(Path::new(""));
        let mut others: Vec<_> = graph.libraries.iter().filter(|path| *path != own).collect();
        others.sort_by_cached_key(|path| {
            let shared = path.iter().zip(own).take_while(|(one, other)| one == other).count();
            (Reverse(shared), path.iter().count())
        });
        others
            .iter()
            .take(MAX_NEIGHBOURS)
            .filter_map(|path| self.library(path, path).ok())
            .collect()
    }

    fn seen_from(&self, caller: &ScriptFile) -> Option<Box<dyn Libraries + '_>> {
        let resolver = self.shelf.in_folder(&self.lookups.resolver, caller.path().parent()?);
        let lookups = self.shelf.lookups(&resolver);
        (!Arc::ptr_eq(&lookups, &self.lookups)).then(|| Box::new(Along { lookups, ..*self }) as _)
    }

    fn taken_from(&self, name: &str) -> Option<String> {
        let meant = self.meant(Some((name, Purpose::Library))).ok()?;
        meant.located.is_off_path.then(|| self.lookups.resolver.shown(&meant.located.path))
    }

    fn unread(&self, name: &str) -> Option<String> {
        let misses =
            [Purpose::Library, Purpose::Include].map(|it| self.meant(Some((name, it))).err());
        let outside = misses.into_iter().flatten().find(|miss| matches!(miss, Miss::Outside(_)))?;
        Some(format!(
            "{outside}; to have it checked, add its folder to the setting `lasker.libraryPaths`"
        ))
    }

    fn can_run(&self, library: Option<&str>, name: &str) -> bool {
        self.shelf.can_run.is_none_or(|can_run| can_run(library, name))
    }
}
