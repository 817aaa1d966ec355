//! What has been found and read for the analysis, so that it is not done again at each edit or for
//! each script.
//!
//! A shelf does not look at the disk a second time. Its owner asks whether what it has
//! [`seen`](Shelf::seen) is still current, and makes a new one if not.

mod along;

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::hash::Hash;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock};

use lasker_analysis::{Library, ScriptFile};

pub use self::along::{Along, Used};
use crate::config::{self, Config};
use crate::graph::Graph;
use crate::resolver::{Located, Miss, Purpose, Resolver, View};
use crate::{Stamps, lock};

/// Whether Lasker can run a built-in, or a procedure of a standard library that is not on disk.
type CanRun = fn(Option<&str>, &str) -> bool;

/// Shared by all scripts and threads.
#[derive(Default)]
pub struct Shelf {
    can_run: Option<CanRun>,
    lookups: Memo<View, Arc<Lookups>>,
    /// By the real path, and the name that gives the library its package.
    libraries: Memo<(PathBuf, PathBuf), Result<Arc<Library>, Miss>>,
    scripts: Memo<PathBuf, Result<Arc<ScriptFile>, Miss>>,
    /// By the view from a project's root, and that root.
    graphs: Memo<(View, PathBuf), Arc<Graph>>,
    seen: Mutex<Stamps>,
}

/// What names mean to the scripts that have one resolver.
struct Lookups {
    resolver: Resolver,
    /// `None` stands for `.singularrc`.
    names: Memo<Option<Name>, Result<Arc<Meant>, Miss>>,
    /// Those of scripts in other folders.
    elsewhere: Memo<PathBuf, Resolver>,
}

type Name = (String, Purpose);

struct Meant {
    located: Located,
    real: PathBuf,
}

/// Each value is made by the first thread that needs it, while others make other ones.
struct Memo<K, V>(Mutex<HashMap<K, Arc<OnceLock<V>>>>);

impl<K, V> Default for Memo<K, V> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<K: Eq + Hash, V: Clone> Memo<K, V> {
    fn get(&self, key: K, make: impl FnOnce() -> V) -> V {
        let slot = lock(&self.0).entry(key).or_default().clone();
        slot.get_or_init(make).clone()
    }
}

impl Shelf {
    pub fn new(can_run: CanRun) -> Self {
        Self { can_run: Some(can_run), ..Self::default() }
    }

    /// The other files as the text at the real `path` sees them.
    pub fn along<'a>(&'a self, resolver: &Resolver, path: Option<&'a Path>) -> Along<'a> {
        Along::new(self, self.lookups(resolver), path)
    }

    /// Every file that was looked for, as it was then.
    pub fn seen(&self) -> MutexGuard<'_, Stamps> {
        lock(&self.seen)
    }

    /// Drops what was read from the buffer at a real path, after that has changed. False if nothing was.
    pub fn forget(&self, path: &Path) -> bool {
        lock(&self.libraries.0).retain(|(real, _), _| real.as_os_str() != path.as_os_str());
        lock(&self.scripts.0).remove(path);
        self.seen().forget(path)
    }

    /// Looks again at who includes or loads whom, and says whether that has changed.
    pub fn renew_graphs(&self) -> bool {
        let graphs = lock(&self.graphs.0).clone();
        let mut has_changed = false;
        for (key, slot) in graphs {
            if let Some(old) = slot.get()
                && let Some(new) = old.renewed(&key.1)
            {
                has_changed |= new.edges != old.edges || new.libraries != old.libraries;
                lock(&self.graphs.0).insert(key, Arc::new(Arc::new(new).into()));
            }
        }
        has_changed
    }

    /// The real paths of all files that includes and loads connect with the `given` ones, as they
    /// are now, in the projects of the `resolvers`. Singular's own libraries connect nothing.
    pub fn connected(&self, given: &[PathBuf], resolvers: &[Resolver]) -> BTreeSet<PathBuf> {
        let current = |resolver: &Resolver| {
            let (graph, root) = (self.graph(resolver)?, resolver.root()?);
            let graph = graph.renewed(root).map_or(graph, Arc::new);
            let complete = || Arc::new(Graph::complete(self.in_folder(resolver, root), root));
            Some(if graph.is_complete { graph } else { complete() })
        };
        let graphs: Vec<_> = resolvers.iter().filter_map(current).collect();
        let mut neighbours = BTreeMap::<_, Vec<_>>::new();
        for (used, user) in graphs.iter().flat_map(|graph| graph.edges.pairs()) {
            neighbours.entry(used).or_default().push(user);
            neighbours.entry(user).or_default().push(used);
        }
        let mut found = BTreeSet::new();
        let mut waiting: Vec<_> = given.iter().map(PathBuf::as_path).collect();
        while let Some(next) = waiting.pop() {
            waiting.extend(neighbours.remove(next).unwrap_or_default());
            found.insert(next.to_owned());
        }
        found
    }

    fn lookups(&self, resolver: &Resolver) -> Arc<Lookups> {
        self.lookups.get(resolver.view().clone(), || {
            let (names, elsewhere) = Default::default();
            Arc::new(Lookups { resolver: resolver.clone(), names, elsewhere })
        })
    }

    /// The resolver of a script in `folder` that is run or opened as the one of `resolver` is.
    fn in_folder(&self, resolver: &Resolver, folder: &Path) -> Resolver {
        self.lookups(resolver).elsewhere.get(folder.to_owned(), || {
            self.noting(|seen| config::candidates(folder).any(|path| seen.note(&path)));
            resolver.in_folder(folder, &Config::find(folder).unwrap_or_default())
        })
    }

    fn graph(&self, resolver: &Resolver) -> Option<Arc<Graph>> {
        let root = resolver.root()?;
        let at_root = self.in_folder(resolver, root);
        let key = (at_root.view().clone(), root.to_owned());
        Some(self.graphs.get(key, || Arc::new(Graph::new(at_root, root, None))))
    }

    /// Does `work` without the lock, and keeps its stamps.
    fn noting<T>(&self, work: impl FnOnce(&mut Stamps) -> T) -> T {
        let mut seen = Stamps::default();
        let outcome = work(&mut seen);
        self.seen().merge(&seen);
        outcome
    }
}
