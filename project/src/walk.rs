//! From the paths on a command line to the files that they mean.

use std::collections::{HashMap, HashSet};
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use ignore::WalkBuilder;

use crate::Error;
use crate::config::{self, Config};

/// How much of a `.lib` or `.tst` file is read to tell whether it is Singular's.
const SNIFFED: u64 = 64 << 10;

/// Files with the configuration of each, and what went wrong in finding them.
#[derive(Default)]
#[non_exhaustive]
pub struct Found {
    pub files: Vec<(PathBuf, Arc<Config>)>,
    pub failures: Vec<Error>,
}

/// A file that is named is always taken. From a folder come the files that `wanted` accepts, in
/// the order of their names, without hidden ones and those that git or `lasker.toml` leaves out.
pub fn expand(paths: &[PathBuf], wanted: impl Fn(&Path) -> bool) -> Found {
    let mut found = Found::default();
    let mut configs = HashMap::new();
    let mut taken = HashSet::new();
    let mut take = |found: &mut Found, path: PathBuf, is_named: bool| {
        let config = configs.entry(config::folder_of(&path)).or_insert_with_key(|folder| {
            let config = Config::find(folder).map(Arc::new);
            config.map_err(|failure| found.failures.push(failure)).ok()
        });
        if let Some(config) = config
            && (is_named || !config.excludes(&path))
            && taken.insert(crate::files::real_path(&path))
        {
            found.files.push((path, config.clone()));
        }
    };
    for path in paths {
        if !path.is_dir() {
            take(&mut found, path.clone(), true);
            continue;
        }
        for entry in WalkBuilder::new(path).require_git(false).sort_by_file_name(Ord::cmp).build() {
            match entry {
                Ok(entry) if entry.path().is_file() && wanted(entry.path()) => {
                    take(&mut found, entry.into_path(), false)
                }
                Ok(_) => {}
                Err(error) => found.failures.push(Error(format!("cannot search {error}"))),
            }
        }
    }
    let mut said = HashSet::new();
    found.failures.retain(|failure| said.insert(failure.0.clone()));
    found
}

/// Whether a file is a script or a library. Other tools use `.lib` and `.tst` too, so those
/// are told by their content.
pub fn is_script(path: &Path) -> bool {
    match path
        .extension()
        .and_then(|extension| extension.to_str())
        .map(str::to_ascii_lowercase)
        .as_deref()
    {
        Some("sing" | "sng" | "singular") => true,
        Some("lib" | "tst") => {
            let mut head = Vec::new();
            let read = File::open(path).and_then(|file| file.take(SNIFFED).read_to_end(&mut head));
            read.is_err()
                || crate::files::encoding::decode(head)
                    .is_ok_and(|(text, _)| looks_like_singular(&text))
        }
        _ => false,
    }
}

/// Whether the name alone says that it is Singular's.
pub(crate) fn is_named_as_code(path: &Path) -> bool {
    let is = |suffix| path.extension().is_some_and(|it| it.eq_ignore_ascii_case(suffix));
    ["sing", "sng", "singular", "lib"].into_iter().any(is)
}

fn looks_like_singular(text: &str) -> bool {
    text.split(['\n', '\r']).map(str::trim_start).any(|line| {
        let (word, rest) =
            line.split_at(line.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(line.len()));
        let (spaced, rest) = (rest.starts_with([' ', '\t']), rest.trim_start());
        match word {
            "LIB" => rest.starts_with(['"', '(']) && rest.contains(';'),
            "version" => rest.starts_with('=') && rest.contains("\";"),
            "category" | "info" => {
                rest.strip_prefix('=').is_some_and(|value| value.trim_start().starts_with('"'))
            }
            "ring" => spaced && rest.contains(['=', ';']),
            "proc" => spaced && rest.starts_with(|c: char| c.is_ascii_alphabetic()),
            "static" => rest.starts_with("proc "),
            _ => false,
        }
    })
}
