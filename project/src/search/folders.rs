//! The folders that belong to no single script: Singular's, and a project's root.

use std::env;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use crate::{config, platform};

/// Those of `SINGULARPATH`, and then an installed Singular's own. They are looked up on first use,
/// since most scripts load no library.
pub(super) fn of_singular() -> &'static [PathBuf] {
    static FOLDERS: OnceLock<Vec<PathBuf>> = OnceLock::new();
    FOLDERS.get_or_init(|| {
        let variable = env::var_os("SINGULARPATH");
        if variable.as_ref().is_some_and(|list| list.is_empty()) {
            return Vec::new();
        }
        let listed = variable.iter().flat_map(env::split_paths);
        let mut folders: Vec<_> =
            listed.filter_map(|folder| std::path::absolute(at_home(&folder)).ok()).collect();
        let own = platform::singular_library_folders().into_iter().find(|folder| folder.is_dir());
        folders.extend(own.filter(|own| !folders.contains(own)));
        folders
    })
}

/// With a leading `~` replaced by the user's home folder.
pub(crate) fn at_home(path: &Path) -> PathBuf {
    match path.strip_prefix("~").ok().zip(env::home_dir()) {
        Some((rest, home)) => home.join(rest),
        None => path.to_owned(),
    }
}

/// The root of the project that has a script in `folder`: the nearest folder with a `lasker.toml` or
/// a repository, or else `opened` if the script lies in that. All of a user's files are no project.
pub(super) fn project_root(folder: &Path, opened: Option<&Path>) -> PathBuf {
    let home = env::home_dir().map(|home| crate::files::real_path(&home));
    let is_narrow = |root: &&Path| {
        root.parent().is_some()
            && *root != env::temp_dir()
            && home.as_ref().is_none_or(|home| !home.starts_with(root))
    };
    let is_marked =
        |root: &&Path| root.join(config::FILE_NAME).is_file() || root.join(".git").exists();
    let marked = folder.ancestors().take_while(is_narrow).find(is_marked);
    let opened = opened.filter(|opened| folder.starts_with(opened)).filter(is_narrow);
    marked.or(opened).unwrap_or(folder).to_owned()
}
