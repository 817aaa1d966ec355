//! Who includes or loads whom in one project.
//!
//! A name means what it means to the script that was started, so the edges are followed once from
//! each folder that has scripts, with that folder's resolver.

mod mentions;

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use self::mentions::{Mention, mentions};
use crate::files::buffers::Buffer;
use crate::files::read::{self, Version};
use crate::files::{encoding, real_path};
use crate::recognize::{evidence, is_named_as_library};
use crate::tree::listing::Listing;
use crate::{Config, Purpose, Resolver, Stamps, folders};

/// What is read of one file, and of all, unless the user waits for a complete answer.
const HEAD: u64 = 1 << 20;
const BUDGET: u64 = 64 << 20;

/// All paths are real ones.
pub(crate) struct Graph {
    /// That of a script at the root.
    resolver: Resolver,
    listing: Arc<Listing>,
    texts: HashMap<PathBuf, Scanned>,
    pub(crate) edges: Edges,
    /// The project's `.lib` files, in order, without its copies of standard ones.
    pub(crate) libraries: Vec<PathBuf>,
    pub(crate) is_complete: bool,
}

/// From a file to those that name it, and for what.
#[derive(Default, PartialEq)]
pub(crate) struct Edges(BTreeMap<PathBuf, BTreeSet<(PathBuf, Purpose)>>);

#[derive(Clone)]
struct Scanned {
    state: State,
    /// `None` if it is not Singular's.
    mentions: Option<Arc<[Mention]>>,
}

#[derive(Clone)]
enum State {
    OnDisk(Option<Version>),
    Open(Arc<Buffer>),
}

impl Graph {
    /// Reads only the files that have changed since `before`.
    pub(crate) fn new(resolver: Resolver, root: &Path, before: Option<&Self>) -> Self {
        Builder::new(resolver, Listing::of(root), before, Some(BUDGET)).build(root)
    }

    /// However large the project is.
    pub(crate) fn complete(resolver: Resolver, root: &Path) -> Self {
        Builder::new(resolver, Arc::new(Listing::read(root, usize::MAX)), None, None).build(root)
    }

    /// `None` if nothing that it was made from has changed.
    pub(crate) fn renewed(&self, root: &Path) -> Option<Self> {
        let is_current = Arc::ptr_eq(&self.listing, &Listing::of(root))
            && self.texts.iter().all(|(path, it)| it.state == State::of(path, &self.resolver))
            && open_under(root, &self.resolver).iter().all(|path| self.texts.contains_key(path));
        (!is_current).then(|| Self::new(self.resolver.clone(), root, Some(self)))
    }
}

impl Edges {
    fn users(&self, path: &Path) -> impl Iterator<Item = &(PathBuf, Purpose)> + use<'_> {
        self.0.get(path).into_iter().flatten()
    }

    pub(crate) fn is_loaded(&self, path: &Path) -> bool {
        self.users(path).any(|(_, purpose)| *purpose == Purpose::Library)
    }

    pub(crate) fn includes(&self, user: &Path, path: &Path) -> bool {
        self.users(path).any(|(it, purpose)| it == user && *purpose == Purpose::Include)
    }

    /// The files that lead to `path`, and that nothing else includes or loads. They are in order.
    pub(crate) fn callers<'a>(&'a self, path: &'a Path) -> Vec<&'a Path> {
        let mut above = BTreeSet::new();
        let mut waiting = vec![path];
        while let Some(next) = waiting.pop() {
            let users = self.users(next).map(|(user, _)| user.as_path());
            waiting.extend(users.filter(|user| *user != path && above.insert(*user)));
        }
        above.into_iter().filter(|user| self.users(user).all(|(it, _)| it == path)).collect()
    }

    /// Each pair of a file and one that names it.
    pub(crate) fn pairs(&self) -> impl Iterator<Item = (&Path, &Path)> {
        self.0
            .iter()
            .flat_map(|(used, users)| users.iter().map(move |(user, _)| (&**used, &**user)))
    }
}

impl State {
    fn of(path: &Path, resolver: &Resolver) -> Self {
        resolver.buffers().get(path).map_or_else(|| Self::OnDisk(Version::of(path)), Self::Open)
    }
}

impl PartialEq for State {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::OnDisk(one), Self::OnDisk(other)) => one == other,
            (Self::Open(one), Self::Open(other)) => Arc::ptr_eq(one, other),
            _ => false,
        }
    }
}

fn open_under(root: &Path, resolver: &Resolver) -> Vec<PathBuf> {
    let mut open = resolver.buffers().paths();
    open.retain(|path| path.starts_with(root));
    open
}

struct Builder<'a> {
    graph: Graph,
    before: Option<&'a Graph>,
    /// The bytes that may still be read, if there is a limit.
    budget: Option<u64>,
}

impl<'a> Builder<'a> {
    fn new(
        resolver: Resolver,
        listing: Arc<Listing>,
        before: Option<&'a Graph>,
        budget: Option<u64>,
    ) -> Self {
        let is_complete = listing.is_complete;
        let (texts, edges, libraries) = Default::default();
        Self {
            graph: Graph { resolver, listing, texts, edges, libraries, is_complete },
            before,
            budget,
        }
    }

    fn build(mut self, root: &Path) -> Graph {
        let listing = self.graph.listing.clone();
        let listed = listing.files.iter().filter(|file| !file.is_link && !file.is_ignored);
        let open = open_under(root, &self.graph.resolver);
        let mut by_folder = BTreeMap::<&Path, Vec<PathBuf>>::new();
        for path in listed.map(|file| &file.path).chain(&open) {
            let Some(mentions) = self.mentions_of(path, false) else { continue };
            if is_named_as_library(path) && !folders::is_standard(path) {
                self.graph.libraries.push(path.clone());
            }
            if !mentions.is_empty() {
                by_folder.entry(path.parent().unwrap_or(root)).or_default().push(path.clone());
            }
        }
        self.graph.libraries.sort();
        self.graph.libraries.dedup();
        for (folder, scripts) in by_folder {
            let config = Config::find(folder).unwrap_or_default();
            self.follow(scripts, &self.graph.resolver.in_folder(folder, &config), root);
        }
        self.graph
    }

    /// Adds the edges of the `waiting` files, and of all that they lead to.
    fn follow(&mut self, mut waiting: Vec<PathBuf>, resolver: &Resolver, root: &Path) {
        let mut reached: HashSet<_> = waiting.iter().cloned().collect();
        let mut meant = BTreeMap::new();
        while let Some(user) = waiting.pop() {
            for mention in self.mentions_of(&user, true).iter().flat_map(|mentions| &**mentions) {
                let used = meant.entry(mention.clone()).or_insert_with(|| {
                    let found =
                        resolver.locate(&mention.name, mention.purpose, &mut Stamps::default());
                    let is_standard =
                        |path: &PathBuf| !path.starts_with(root) && folders::is_standard(path);
                    found.ok().map(|found| real_path(&found.path)).filter(|path| !is_standard(path))
                });
                let Some(used) = used.clone().filter(|used| *used != user) else { continue };
                let users = self.graph.edges.0.entry(used.clone()).or_default();
                users.insert((user.clone(), mention.purpose));
                if reached.insert(used.clone()) {
                    waiting.push(used);
                }
            }
        }
    }

    /// `None` if the file is not Singular's. One that `is_used` by another is, whatever it holds.
    fn mentions_of(&mut self, path: &Path, is_used: bool) -> Option<Arc<[Mention]>> {
        let will_do = |known: &&Scanned| known.mentions.is_some() || !is_used;
        if let Some(known) = self.graph.texts.get(path).filter(will_do) {
            return known.mentions.clone();
        }
        let state = State::of(path, &self.graph.resolver);
        let known = self.before.and_then(|before| before.texts.get(path)).filter(will_do);
        let known = known.filter(|known| known.state == state).map(|known| known.mentions.clone());
        let found = match &state {
            State::Open(buffer) => known.unwrap_or_else(|| Some(mentions(buffer.text()).into())),
            State::OnDisk(_) if known.as_ref().is_some_and(Option::is_none) => None,
            State::OnDisk(_) if known.is_none() && !is_used && evidence(path).is_none() => None,
            State::OnDisk(version) => {
                let limit = self.allow(version.map_or(0, |version| version.size));
                let text = || encoding::decode_head(read::head(path, limit).ok()?);
                known.unwrap_or_else(|| Some(mentions(&text().unwrap_or_default()).into()))
            }
        };
        self.graph.texts.insert(path.to_owned(), Scanned { state, mentions: found.clone() });
        found
    }

    /// How much of a file of this size is looked at.
    fn allow(&mut self, size: u64) -> u64 {
        let Some(budget) = &mut self.budget else { return size.min(read::MAX_FILE_SIZE) };
        let allowed = size.min(HEAD).min(*budget);
        *budget -= allowed;
        self.graph.is_complete &= allowed == size;
        allowed
    }
}
