//! What differs between operating systems in the handling of processes, and where the cache lies.

use std::env;
use std::io;
use std::path::PathBuf;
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

/// This very program, even if an upgrade has replaced its file meanwhile.
pub(crate) fn own_program() -> io::Result<PathBuf> {
    let program = env::current_exe()?;
    Ok(if cfg!(target_os = "linux") && !program.exists() {
        "/proc/self/exe".into()
    } else {
        program
    })
}

pub(crate) use system::*;

#[cfg(unix)]
mod system {
    use std::os::unix::process::ExitStatusExt;

    use super::*;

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

    pub(crate) fn lower_priority() {}

    pub(crate) fn was_killed(_: ExitStatus) -> bool {
        false
    }

    pub(crate) fn is_running(_: u32) -> bool {
        true
    }
}
