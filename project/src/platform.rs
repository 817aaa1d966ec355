//! What differs between operating systems in the handling of files.

use std::env;
use std::fs::{File, Metadata};
use std::io;
use std::path::{Component, Path, PathBuf, Prefix};

/// Where Singular's libraries usually are: beside a `Singular` on the `PATH`, or under the
/// prefixes of the package managers. The folders need not exist.
pub(crate) fn singular_library_folders() -> Vec<PathBuf> {
    let path = env::var_os("PATH").unwrap_or_default();
    let on_path = env::split_paths(&path)
        .filter(|folder| folder.is_absolute())
        .map(|folder| folder.join(format!("Singular{}", env::consts::EXE_SUFFIX)))
        .filter(|program| program.is_file())
        .filter_map(|program| {
            Some(dunce::canonicalize(program).ok()?.parent()?.parent()?.to_owned())
        });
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
    use std::os::fd::AsRawFd;
    use std::os::unix::fs::{FileTypeExt, MetadataExt, OpenOptionsExt, fchown};

    use super::*;

    /// How long a named pipe may stand without a writer.
    const PIPE_PATIENCE_MS: i32 = 2000;

    /// Neither opening nor reading blocks, whatever the path has become.
    pub(crate) fn open_without_waiting(path: &Path) -> io::Result<File> {
        File::options().read(true).custom_flags(libc::O_NONBLOCK | libc::O_NOCTTY).open(path)
    }

    pub(crate) fn is_pipe(metadata: &Metadata) -> bool {
        metadata.file_type().is_fifo() || metadata.file_type().is_socket()
    }

    /// Waits for a writer that is there, and only briefly for one to come.
    #[allow(unsafe_code)]
    pub(crate) fn open_pipe(path: &Path) -> io::Result<impl io::Read> {
        use io::Read;

        let mut pipe = open_without_waiting(path)?;
        let mut wish = libc::pollfd { fd: pipe.as_raw_fd(), events: libc::POLLIN, revents: 0 };
        // SAFETY: the descriptor is open, and `wish` is the one entry that is announced.
        let is_ready = unsafe {
            let ready = libc::poll(&mut wish, 1, PIPE_PATIENCE_MS);
            libc::fcntl(pipe.as_raw_fd(), libc::F_SETFL, 0);
            ready > 0
        };
        let mut first = Vec::new();
        if pipe.by_ref().take(1).read_to_end(&mut first)? == 0 && !is_ready {
            return Err(io::Error::other("it is a pipe that nothing writes to"));
        }
        Ok(io::Cursor::new(first).chain(pipe))
    }

    pub(crate) fn change_time(metadata: &Metadata) -> i64 {
        metadata.ctime().wrapping_mul(1_000_000_000).wrapping_add(metadata.ctime_nsec())
    }

    /// Makes a new name outlast a loss of power, where the file system can.
    pub(crate) fn sync_folder_of(path: &Path) {
        let _ = path.parent().map(|folder| File::open(folder)?.sync_all());
    }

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

    pub(crate) fn open_without_waiting(path: &Path) -> io::Result<File> {
        File::open(path)
    }

    pub(crate) fn is_pipe(_: &Metadata) -> bool {
        false
    }

    pub(crate) fn open_pipe(path: &Path) -> io::Result<File> {
        File::open(path)
    }

    pub(crate) fn change_time(_: &Metadata) -> i64 {
        0
    }

    pub(crate) fn sync_folder_of(_: &Path) {}

    pub(crate) fn has_hard_links(_: &Metadata) -> bool {
        false
    }

    pub(crate) fn copy_owner(_: &File, _: &Metadata) {}
}
