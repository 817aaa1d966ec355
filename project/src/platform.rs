//! What differs between operating systems in the handling of files.

use std::env;
use std::fs::{File, Metadata};
use std::path::{Component, Path, PathBuf, Prefix};

/// Where Singular's libraries usually are: beside a `Singular` on the `PATH`, or under the
/// prefixes of the package managers. The folders need not exist.
pub(crate) fn singular_library_folders() -> Vec<PathBuf> {
    let path = env::var_os("PATH").unwrap_or_default();
    let on_path = env::split_paths(&path)
        .filter(|folder| folder.is_absolute())
        .map(|folder| folder.join(format!("Singular{}", env::consts::EXE_SUFFIX)))
        .filter(|program| program.is_file())
        .filter_map(|program| Some(program.canonicalize().ok()?.parent()?.parent()?.to_owned()));
    let conda = env::var_os("CONDA_PREFIX").map(PathBuf::from).filter(|path| path.is_absolute());
    let usual: &[&str] = if cfg!(windows) {
        &[r"C:\cygwin64\usr\local", r"C:\cygwin64\usr"]
    } else {
        &["/usr/local", "/usr", "/opt/homebrew", "/opt/local"]
    };
    (on_path.chain(conda).chain(usual.iter().map(PathBuf::from)))
        .map(|prefix| prefix.join("share/singular/LIB"))
        .collect()
}

/// Whether merely looking at `path` would reach another machine, as `\\host\share` does on Windows.
pub(crate) fn is_remote(path: &Path) -> bool {
    matches!(path.components().next(), Some(Component::Prefix(prefix))
        if !matches!(prefix.kind(), Prefix::Disk(_) | Prefix::VerbatimDisk(_)))
}

pub(crate) use system::*;

#[cfg(unix)]
mod system {
    use std::os::unix::fs::{MetadataExt, fchown};

    use super::*;

    pub(crate) fn has_hard_links(metadata: &Metadata) -> bool {
        metadata.nlink() > 1
    }

    /// Only the superuser may give a file away, so a failure is usual and harmless.
    pub(crate) fn copy_owner(file: &File, like: &Metadata) {
        let _ = fchown(file, None, Some(like.gid()));
        let _ = fchown(file, Some(like.uid()), None);
    }
}

#[cfg(not(unix))]
mod system {
    use super::*;

    pub(crate) fn has_hard_links(_: &Metadata) -> bool {
        false
    }

    pub(crate) fn copy_owner(_: &File, _: &Metadata) {}
}
