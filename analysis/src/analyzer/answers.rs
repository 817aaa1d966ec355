//! What a run has asked of its surroundings, so that it can tell when another file has changed.

use std::cell::{OnceCell, RefCell};
use std::path::Path;
use std::sync::{Arc, LazyLock};

use rustc_hash::FxHashMap;

use crate::{Inclusion, Libraries, Library, ScriptFile};

type ByName<T> = RefCell<FxHashMap<String, T>>;

#[derive(Default)]
pub(super) struct Answers {
    libraries: ByName<Option<Arc<Library>>>,
    includes: ByName<Inclusion>,
    taken_from: ByName<Option<String>>,
    unread: ByName<Option<String>>,
    startup: OnceCell<Option<Arc<ScriptFile>>>,
}

/// The surroundings of a run. Each question gets one answer, which is written down.
pub(super) struct Asking<'a> {
    pub(super) answers: &'a Answers,
    /// Those of the script that Singular is given, if that is not the text under analysis.
    pub(super) of_caller: Option<&'a dyn Libraries>,
    pub(super) own: &'a dyn Libraries,
    /// Whether the text under analysis counts as an empty library, so that its edits change nothing.
    pub(super) hides_own: bool,
}

impl Asking<'_> {
    /// Whether every question would get the same answer again.
    pub(super) fn is_unchanged(&self) -> bool {
        let Answers { libraries, includes, taken_from, unread, startup } = self.answers;
        let now = Asking { answers: &Answers::default(), ..*self };
        let address = |library: &Option<Arc<Library>>| library.as_ref().map(Arc::as_ptr);
        // The text under analysis is read from its parse, whatever version is given here.
        let is_own = |file: &ScriptFile| Some(file.path()) == self.path();
        let is_same =
            |old: &Arc<_>, new: &Arc<_>| Arc::ptr_eq(old, new) || is_own(old) && is_own(new);
        libraries.borrow().iter().all(|(name, old)| address(old) == address(&now.find(name)))
            && taken_from.borrow().iter().all(|(name, old)| *old == now.taken_from(name))
            && unread.borrow().iter().all(|(name, old)| *old == now.unread(name))
            && includes.borrow().iter().all(|(name, old)| match (old, &now.include(name)) {
                (Inclusion::Found(old), Inclusion::Found(new)) => is_same(old, new),
                (old, new) => std::mem::discriminant(old) == std::mem::discriminant(new),
            })
            && startup.get().is_none_or(|old| match (old, &now.startup()) {
                (Some(old), Some(new)) => is_same(old, new),
                (old, new) => old.is_none() && new.is_none(),
            })
    }

    /// The caller's first, since Singular runs there.
    fn searches(&self) -> impl Iterator<Item = &dyn Libraries> {
        self.of_caller.into_iter().chain([self.own])
    }
}

fn remember<T: Clone>(answers: &ByName<T>, name: &str, ask: impl FnOnce() -> T) -> T {
    let known = answers.borrow().get(name).cloned();
    known.unwrap_or_else(|| answers.borrow_mut().entry(name.to_owned()).or_insert(ask()).clone())
}

impl Libraries for Asking<'_> {
    fn find(&self, name: &str) -> Option<Arc<Library>> {
        static EMPTY: LazyLock<Arc<Library>> = LazyLock::new(Arc::default);
        remember(&self.answers.libraries, name, || {
            let library = self.searches().find_map(|it| it.find(name))?;
            let is_own = library.source.as_ref().is_some_and(|it| Some(&*it.0) == self.path());
            Some(if is_own && self.hides_own { EMPTY.clone() } else { library })
        })
    }

    fn include(&self, name: &str) -> Inclusion {
        remember(&self.answers.includes, name, || {
            let mut found = self.searches().map(|it| it.include(name));
            found.find(|it| !matches!(it, Inclusion::Missing)).unwrap_or(Inclusion::Missing)
        })
    }

    fn startup(&self) -> Option<Arc<ScriptFile>> {
        self.answers.startup.get_or_init(|| self.of_caller.unwrap_or(self.own).startup()).clone()
    }

    fn path(&self) -> Option<&Path> {
        self.own.path()
    }

    fn taken_from(&self, name: &str) -> Option<String> {
        let search = self.of_caller.unwrap_or(self.own);
        remember(&self.answers.taken_from, name, || search.taken_from(name))
    }

    fn unread(&self, name: &str) -> Option<String> {
        remember(&self.answers.unread, name, || self.searches().find_map(|it| it.unread(name)))
    }

    fn can_run(&self, library: Option<&str>, name: &str) -> bool {
        self.own.can_run(library, name)
    }
}
