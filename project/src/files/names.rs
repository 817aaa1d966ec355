//! How files are spelled.

use std::path::{Path, PathBuf};

/// The path that stands for standard input.
pub fn is_stdin(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// How messages name a file.
pub fn display(path: &Path) -> String {
    if is_stdin(path) {
        return "<stdin>".into();
    }
    path.strip_prefix(".").unwrap_or(path).display().to_string()
}

/// One spelling for each file, also for one that is not saved yet.
pub fn real_path(path: &Path) -> PathBuf {
    if let Ok(real) = dunce::canonicalize(path) {
        return real;
    }
    let absolute = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    let in_real_folder = |folder: &Path| {
        Some(dunce::canonicalize(folder).ok()?.join(absolute.strip_prefix(folder).ok()?))
    };
    absolute.ancestors().skip(1).find_map(in_real_folder).unwrap_or(absolute)
}

/// With a leading `~` replaced by the user's home folder.
pub(crate) fn at_home(path: &Path) -> PathBuf {
    match path.strip_prefix("~").ok().zip(std::env::home_dir()) {
        Some((rest, home)) => home.join(rest),
        None => path.to_owned(),
    }
}
