//! The folders that belong to no single script: Singular's, and a project's root.

use std::env;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use lasker_analysis::library_index;

use crate::files::at_home;
use crate::tree::listing::is_too_wide;
use crate::{config, platform};

/// Those of `SINGULARPATH`, and then an installed Singular's own. They are looked up on first use,
/// since most scripts load no library.
pub(crate) fn of_singular() -> &'static [PathBuf] {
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

/// Whether a file has the name of one of Singular's standard libraries.
pub(crate) fn is_standard(path: &Path) -> bool {
    path.file_name().and_then(|name| library_index::library(name.to_str()?)).is_some()
}

/// The root of the project that has a script in `folder`: the nearest folder with a `lasker.toml` or
/// a repository, or else `opened` if the script lies in that. All of a user's files are no project.
pub(crate) fn project_root(folder: &Path, opened: Option<&Path>) -> PathBuf {
    let is_narrow = |root: &&Path| !is_too_wide(root);
    let is_marked =
        |root: &&Path| root.join(config::FILE_NAME).is_file() || root.join(".git").exists();
    let marked = folder.ancestors().find(is_marked).filter(is_narrow);
    let opened = opened.filter(|opened| folder.starts_with(opened)).filter(is_narrow);
    marked.or(opened).unwrap_or(folder).to_owned()
}
