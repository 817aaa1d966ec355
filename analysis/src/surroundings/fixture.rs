//! A project in memory, for tests.

use std::path::Path;
use std::sync::Arc;

use super::{Inclusion, Libraries, ScriptFile};
use crate::Library;

/// Files by their names. One in a folder is also found by its last part, as if taken from there.
#[derive(Clone, Default)]
pub(crate) struct Files {
    files: Vec<(Arc<ScriptFile>, Arc<Library>)>,
    /// The name of the text under analysis.
    pub(crate) own: &'static str,
    pub(crate) callers: Vec<&'static str>,
    /// The built-ins and procedures that Lasker is said to lack.
    pub(crate) lacking: Vec<&'static str>,
}

impl Files {
    pub(crate) fn new(files: &[(&str, &str)]) -> Self {
        let read = |&(name, text): &(&str, &str)| {
            (
                Arc::new(ScriptFile::new(name.into(), text)),
                Arc::new(Library::scan(name.into(), text.into())),
            )
        };
        Self { files: files.iter().map(read).collect(), ..Self::default() }
    }

    fn get(&self, name: &str) -> Option<&(Arc<ScriptFile>, Arc<Library>)> {
        self.files.iter().find(|file| file.0.path().ends_with(name))
    }
}

impl Libraries for Files {
    fn find(&self, name: &str) -> Option<Arc<Library>> {
        Some(self.get(name)?.1.clone())
    }

    fn include(&self, name: &str) -> Inclusion {
        self.get(name).map_or(Inclusion::Missing, |file| Inclusion::Found(file.0.clone()))
    }

    fn startup(&self) -> Option<Arc<ScriptFile>> {
        Some(self.get(".singularrc")?.0.clone())
    }

    fn path(&self) -> Option<&Path> {
        Some(Path::new(self.own))
    }

    fn callers(&self) -> Vec<Arc<ScriptFile>> {
        self.callers.iter().filter_map(|name| Some(self.get(name)?.0.clone())).collect()
    }

    fn neighbours(&self) -> Vec<Arc<Library>> {
        let others = self.files.iter().map(|file| file.1.clone());
        others.filter(|it| it.name.ends_with(".lib") && it.name != self.own).collect()
    }

    fn taken_from(&self, name: &str) -> Option<String> {
        Some(self.get(name)?.0.path().display().to_string()).filter(|path| path != name)
    }

    fn can_run(&self, _: Option<&str>, name: &str) -> bool {
        !self.lacking.contains(&name)
    }
}
