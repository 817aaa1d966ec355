//! What git leaves out of a folder. The files of patterns are read here and not by the library that
//! matches them, so that they have the guard of every other file.

use std::env;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use ignore::gitignore::{self, Gitignore, GitignoreBuilder};

use crate::files::read;

/// More than this of one file is no list of patterns.
const MAX_SIZE: u64 = 256 << 10;

/// The patterns that hold in a folder, those that count most last.
#[derive(Clone, Default)]
pub(super) struct Ignores(Vec<Rc<Gitignore>>);

impl Ignores {
    /// The user's own patterns, and those of the folders above `folder` in its repository.
    pub(super) fn above(folder: &Path) -> Self {
        let top = folder.ancestors().position(|folder| folder.join(".git").exists());
        let folders: Vec<_> =
            folder.ancestors().take(top.map_or(usize::MAX, |top| top + 1)).collect();
        let mut ignores = Self::default();
        if let Some(path) = users_own() {
            ignores.add(top.map_or(folder, |top| folders[top]), &path);
        }
        folders[1..].iter().rev().fold(ignores, |ignores, folder| ignores.inside(folder, |_| true))
    }

    /// With the patterns of a folder, which `may_have` entries of some names.
    pub(super) fn inside(mut self, folder: &Path, may_have: impl Fn(&str) -> bool) -> Self {
        for (entry, file) in
            [(".git", ".git/info/exclude"), (".gitignore", ".gitignore"), (".ignore", ".ignore")]
        {
            if may_have(entry) {
                self.add(folder, &folder.join(file));
            }
        }
        self
    }

    /// As git does, it passes over what cannot be read or understood.
    fn add(&mut self, folder: &Path, file: &Path) {
        let Ok(bytes) = read::head(file, MAX_SIZE) else { return };
        let mut builder = GitignoreBuilder::new(folder);
        for line in String::from_utf8_lossy(&bytes).trim_start_matches('\u{FEFF}').lines() {
            let _ = builder.add_line(None, line);
        }
        self.0.extend(builder.build().ok().filter(|patterns| !patterns.is_empty()).map(Rc::new));
    }

    /// Whether the last pattern that matches leaves the entry out; `None` if none matches.
    pub(super) fn verdict(&self, path: &Path, is_folder: bool) -> Option<bool> {
        let mut matches = self.0.iter().rev().map(|patterns| patterns.matched(path, is_folder));
        matches.find(|found| !found.is_none()).map(|found| found.is_ignore())
    }
}

/// The file that git's configuration names, unless looking that up would open a pipe or a device.
fn users_own() -> Option<PathBuf> {
    let home = env::home_dir()?;
    let from = |variable| env::var_os(variable).map(PathBuf::from);
    let settings = [
        from("GIT_CONFIG_GLOBAL").unwrap_or_default(),
        from("GIT_CONFIG_SYSTEM").unwrap_or("/etc/gitconfig".into()),
        from("XDG_CONFIG_HOME").unwrap_or(home.join(".config")).join("git/config"),
        home.join(".gitconfig"),
    ];
    let is_safe = settings.iter().all(|path| path.is_file() || !path.exists());
    is_safe.then(gitignore::gitconfig_excludes_path)?
}
