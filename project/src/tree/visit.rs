//! Going through a folder and those in it. It enters none that is hidden, ignored or a link.

use std::collections::VecDeque;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::{fs, io};

use super::ignores::Ignores;

pub(super) enum Visited {
    /// A folder whose entries are read next.
    Folder(PathBuf),
    /// A regular file, or a link to one. A hidden one counts as ignored.
    File {
        path: PathBuf,
        is_link: bool,
        is_ignored: bool,
    },
    Failed(PathBuf, io::Error),
}

/// Folder by folder, the shallow ones first. `root` is a real path.
pub(super) fn visit(
    root: &Path,
    mut take: impl FnMut(Visited) -> ControlFlow<()>,
) -> ControlFlow<()> {
    let mut waiting = VecDeque::from([(root.to_owned(), Ignores::above(root))]);
    while let Some((folder, ignores)) = waiting.pop_front() {
        take(Visited::Folder(folder.clone()))?;
        let entries: Vec<_> = match fs::read_dir(&folder) {
            Ok(entries) => entries.flatten().map(|it| (it.file_name(), it.file_type())).collect(),
            Err(error) => {
                take(Visited::Failed(folder, error))?;
                continue;
            }
        };
        let ignores = ignores.inside(&folder, |name| entries.iter().any(|entry| entry.0 == name));
        for (name, kind) in entries {
            let (path, Ok(kind)) = (folder.join(&name), kind) else { continue };
            let is_hidden = name.as_encoded_bytes().starts_with(b".");
            let is_ignored = ignores.verdict(&path, kind.is_dir()).unwrap_or(is_hidden);
            if kind.is_dir() && !is_ignored && name != ".git" {
                waiting.push_back((path, ignores.clone()));
            } else if kind.is_file() || kind.is_symlink() && path.is_file() {
                take(Visited::File { path, is_link: kind.is_symlink(), is_ignored })?;
            }
        }
    }
    ControlFlow::Continue(())
}
