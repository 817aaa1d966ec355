//! What differs between operating systems in the handling of processes, and where the cache lies.

use std::env;
use std::io;
use std::path::PathBuf;
use std::process::{Command, ExitStatus};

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

/// Where programs keep what is neither a setting nor a cache, such as a history.
pub(crate) fn state_home() -> Option<PathBuf> {
    if cfg!(windows) {
        folder_from("LOCALAPPDATA")
    } else {
        folder_from("XDG_STATE_HOME").or_else(|| Some(folder_from("HOME")?.join(".local/state")))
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
    use std::os::unix::process::{CommandExt, ExitStatusExt};

    use super::*;

    /// Lets the editor and the server go first. Threads that start later inherit it.
    #[allow(unsafe_code)]
    pub(crate) fn lower_priority() {
        // SAFETY: `nice` takes and returns plain integers.
        unsafe { libc::nice(10) };
    }

    fn soft_limit(read: impl FnOnce(*mut libc::rlimit) -> i32) -> Option<u64> {
        let mut limit = libc::rlimit { rlim_cur: 0, rlim_max: 0 };
        (read(&mut limit) == 0 && limit.rlim_cur != libc::RLIM_INFINITY).then_some(limit.rlim_cur)
    }

    /// The bytes of addresses that the process may use, if `ulimit -v` or `-d` limits them.
    #[allow(unsafe_code)]
    pub(crate) fn address_space() -> Option<u64> {
        // SAFETY: `getrlimit` writes one `rlimit`.
        let of = |resource| soft_limit(|limit| unsafe { libc::getrlimit(resource, limit) });
        of(libc::RLIMIT_AS).into_iter().chain(of(libc::RLIMIT_DATA)).min()
    }

    /// A write past `ulimit -f` then fails like any other, and can be undone.
    #[allow(unsafe_code)]
    pub(crate) fn survive_file_size_limit() {
        // SAFETY: no handler is installed; the signal is only ignored.
        unsafe { libc::signal(libc::SIGXFSZ, libc::SIG_IGN) };
    }

    /// Keeps the terminal's Ctrl-C from a child, and lets it call `kill_own_group`.
    pub(crate) fn give_own_group(command: &mut Command) {
        command.process_group(0);
    }

    /// Ends this process and all that it has started, if it leads their group.
    #[allow(unsafe_code)]
    pub(crate) fn kill_own_group() {
        // SAFETY: plain integers. A group that has this process's number is its own.
        unsafe { libc::killpg(std::process::id() as libc::pid_t, libc::SIGKILL) };
    }

    /// Limits the heap of the program that `command` starts. A lower limit of the user's stays.
    #[allow(unsafe_code)]
    pub(crate) fn limit_memory(command: &mut Command, bytes: u64) {
        let limit = move || {
            let mut limit = libc::rlimit { rlim_cur: 0, rlim_max: 0 };
            // SAFETY: both calls get a pointer to a live `rlimit`.
            if unsafe { libc::getrlimit(libc::RLIMIT_DATA, &mut limit) } == 0 {
                limit.rlim_cur = limit.rlim_cur.min(bytes as libc::rlim_t);
                unsafe { libc::setrlimit(libc::RLIMIT_DATA, &limit) };
            }
            Ok(())
        };
        // SAFETY: between `fork` and `exec` it makes two system calls, and takes no lock or memory.
        unsafe { command.pre_exec(limit) };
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

    pub(crate) fn address_space() -> Option<u64> {
        None
    }

    pub(crate) fn survive_file_size_limit() {}

    pub(crate) fn give_own_group(_: &mut Command) {}

    pub(crate) fn kill_own_group() {}

    pub(crate) fn limit_memory(_: &mut Command, _: u64) {}

    pub(crate) fn was_killed(_: ExitStatus) -> bool {
        false
    }

    pub(crate) fn is_running(_: u32) -> bool {
        true
    }
}
