//! Finished results on disk, by the content of their input.
//!
//! Any number of processes may share the folder: an entry is written atomically and carries a
//! checksum. Whatever goes wrong here is a miss, and costs only time.

use std::env;
use std::fs::{self, File};
use std::path::PathBuf;
use std::time::SystemTime;

use lasker_project::files;
use serde::Serialize;
use serde::de::DeserializeOwned;
use sha2::{Digest, Sha256};

use crate::platform;

/// Raise the number when the meaning or the shape of an entry changes.
const FORMAT: &str = concat!("lasker results 1, by ", env!("CARGO_PKG_VERSION"));
const EXTENSION: &str = "result";

/// The folder is kept below this many bytes, by dropping what was used longest ago.
const CAPACITY: u64 = 128 << 20;
/// What a file takes on disk at least.
const BLOCK: u64 = 4096;

pub(crate) struct Cache {
    folder: PathBuf,
}

pub(crate) fn digest(pieces: &[&str]) -> String {
    let mut hasher = Sha256::new();
    for piece in pieces {
        hasher.update((piece.len() as u64).to_le_bytes());
        hasher.update(piece);
    }
    hasher.finalize().iter().map(|byte| format!("{byte:02x}")).collect()
}

impl Cache {
    /// `None` if the user has turned it off, or has no place for it.
    pub(crate) fn open() -> Option<Self> {
        let set = |name| env::var_os(name).filter(|value| !value.is_empty());
        if set("LASKER_NO_CACHE").is_some_and(|value| value != "0") {
            return None;
        }
        let chosen = set("LASKER_CACHE_DIR").map(PathBuf::from);
        let folder = chosen.or_else(|| Some(platform::cache_home()?.join("lasker")))?;
        Some(Self { folder })
    }

    fn entry(&self, key: &[&str]) -> (String, PathBuf) {
        let name = digest(&[FORMAT, &digest(key)]);
        let path = self.folder.join(&name).with_extension(EXTENSION);
        (name, path)
    }

    pub(crate) fn get<T: DeserializeOwned>(&self, key: &[&str]) -> Option<T> {
        let (name, path) = self.entry(key);
        let text = files::read_named(&path).ok()?;
        let (checksum, json) = text.strip_prefix(FORMAT)?.trim_start().split_once('\n')?;
        if checksum != digest(&[&name, json]) {
            return None;
        }
        let _ = File::options()
            .append(true)
            .open(&path)
            .and_then(|file| file.set_modified(SystemTime::now()));
        serde_json::from_str(json).ok()
    }

    pub(crate) fn put(&self, key: &[&str], value: &impl Serialize) {
        let (name, path) = self.entry(key);
        let Ok(json) = serde_json::to_string(value) else { return };
        let text = format!("{FORMAT}\n{}\n{json}", digest(&[&name, &json]));
        if text.len() as u64 <= CAPACITY / 2 && fs::create_dir_all(&self.folder).is_ok() {
            let _ = files::write_atomically(&path, text.as_bytes(), None);
            self.shrink();
        }
    }

    pub(crate) fn remove(&self, key: &[&str]) {
        let _ = fs::remove_file(self.entry(key).1);
    }

    fn shrink(&self) {
        let Ok(listing) = fs::read_dir(&self.folder) else { return };
        let is_entry = |path: &PathBuf| {
            path.extension().is_some_and(|extension| extension == EXTENSION)
                && path.file_stem().is_some_and(|stem| stem.len() == 64)
        };
        let mut entries: Vec<_> = (listing.flatten().map(|entry| entry.path()).filter(is_entry))
            .filter_map(|path| {
                let metadata = fs::metadata(&path).ok()?;
                Some((metadata.modified().ok()?, metadata.len().next_multiple_of(BLOCK), path))
            })
            .collect();
        entries.sort();
        let mut total: u64 = entries.iter().map(|(_, size, _)| size).sum();
        for (_, size, path) in entries {
            if total <= CAPACITY {
                break;
            }
            let _ = fs::remove_file(path);
            total -= size;
        }
    }
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use super::*;

    fn cache(folder: &tempfile::TempDir) -> Cache {
        Cache { folder: folder.path().into() }
    }

    #[test]
    fn past_128_megabytes_the_entry_used_longest_ago_goes_and_other_files_stay() {
        let folder = tempfile::tempdir().unwrap();
        let cache = cache(&folder);
        fs::write(folder.path().join("mine.result"), "kept").unwrap();
        // A hole takes no disk. It leaves room for three small entries.
        File::create(cache.entry(&["large"]).1).unwrap().set_len((128 << 20) - 3 * BLOCK).unwrap();
        for (age, key) in [(30, "a"), (20, "b"), (10, "c")] {
            cache.put(&[key], &age);
            let file = File::options().append(true).open(cache.entry(&[key]).1).unwrap();
            file.set_modified(SystemTime::now() - Duration::from_secs(age)).unwrap();
        }
        assert_eq!(fs::read_dir(&folder).unwrap().count(), 5);
        assert_eq!(cache.get(&["a"]), Some(30));
        cache.put(&["d"], &0);
        assert_eq!(
            ["a", "b", "c", "d"].map(|key| cache.get(&[key])),
            [Some(30), None, Some(10), Some(0)]
        );
        assert!(folder.path().join("mine.result").exists());
    }

    #[test]
    fn a_changed_or_misplaced_entry_is_a_miss() {
        let folder = tempfile::tempdir().unwrap();
        let cache = cache(&folder);
        cache.put(&["a"], &"x^2");
        let path = cache.entry(&["a"]).1;
        let text = fs::read_to_string(&path).unwrap();
        fs::write(cache.entry(&["b"]).1, &text).unwrap();
        assert_eq!(cache.get::<String>(&["b"]), None);
        for damaged in
            [text.replace("x^2", "x^3"), text.replace("results 1", "results 0"), String::new()]
        {
            fs::write(&path, damaged).unwrap();
            assert_eq!(cache.get::<String>(&["a"]), None);
        }
    }
}
