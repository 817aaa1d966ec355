//! Everything that differs between operating systems.

use std::env;
use std::fs::{File, Metadata};
use std::io;
use std::path::{Component, Path, PathBuf, Prefix};
use std::process::ExitStatus;

fn folder_from(variable: &str) -> Option<PathBuf> {
    env::var_os(variable).map(PathBuf::from).filter(|path| path.is_absolute())
}

/// Where programs keep what they can compute again.
pub(crate) fn cache_home() -> Option<PathBuf> {
    if cfg!(windows) {
        folder_from("LOCALAPPDATA")
    } else if cfg!(target_os = "macos") {
        Some(folder_from("HOME")?.join("Library/Caches"))
    } else {
        folder_from("XDG_CACHE_HOME").or_else(|| Some(folder_from("HOME")?.join(".cache")))
    }
}

/// Where Singular's libraries usually are: beside a `Singular` on the `PATH`, or under the
/// prefixes of the package managers. The folders need not exist.
pub(crate) fn singular_library_folders() -> Vec<PathBuf> {
    let path = env::var_os("PATH").unwrap_or_default();
    let on_path = env::split_paths(&path)
        .filter(|folder| folder.is_absolute())
        .map(|folder| folder.join(format!("Singular{}", env::consts::EXE_SUFFIX)))
        .filter(|program| program.is_file())
        .filter_map(|program| Some(program.canonicalize().ok()?.parent()?.parent()?.to_owned()));
    let usual: &[&str] = if cfg!(windows) {
        &[r"C:\cygwin64\usr\local", r"C:\cygwin64\usr"]
    } else {
        &["/usr/local", "/usr", "/opt/homebrew", "/opt/local"]
    };
    (on_path.chain(folder_from("CONDA_PREFIX")).chain(usual.iter().map(PathBuf::from)))
        .map(|prefix| prefix.join("share/singular/LIB"))
        .collect()
}

/// This very program, even if an upgrade has replaced its file meanwhile.
pub(crate) fn own_program() -> io::Result<PathBuf> {
    let program = env::current_exe()?;
    Ok(if cfg!(target_os = "linux") && !program.exists() {
        "/proc/self/exe".into()
    } else {
        program
    })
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
    use std::os::unix::process::ExitStatusExt;

    use super::*;

    pub(crate) fn has_hard_links(metadata: &Metadata) -> bool {
        metadata.nlink() > 1
    }

    /// Only the superuser may give a file away, so a failure is usual and harmless.
    pub(crate) fn copy_owner(file: &File, like: &Metadata) {
        let _ = fchown(file, None, Some(like.gid()));
        let _ = fchown(file, Some(like.uid()), None);
    }

    /// Lets the editor and the server go first. Threads that start later inherit it.
    #[allow(unsafe_code)]
    pub(crate) fn lower_priority() {
        // SAFETY: `nice` takes and returns plain integers.
        unsafe { libc::nice(10) };
    }

    pub(crate) fn was_killed(status: ExitStatus) -> bool {
        status.signal() == Some(libc::SIGKILL)
    }

    #[allow(unsafe_code)]
    pub(crate) fn is_running(process: u32) -> bool {
        // SAFETY: signal 0 sends nothing; it only asks whether the process exists.
        let found = unsafe { libc::kill(process as libc::pid_t, 0) } == 0;
        found || io::Error::last_os_error().raw_os_error() != Some(libc::ESRCH)
    }
}

#[cfg(not(unix))]
mod system {
    use super::*;

    pub(crate) fn has_hard_links(_: &Metadata) -> bool {
        false
    }

    pub(crate) fn copy_owner(_: &File, _: &Metadata) {}

    pub(crate) fn lower_priority() {}

    pub(crate) fn was_killed(_: ExitStatus) -> bool {
        false
    }

    pub(crate) fn is_running(_: u32) -> bool {
        true
    }
}
