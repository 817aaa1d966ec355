//! Finished results on disk, by the content of their input.
//!
//! Any number of processes may share the folder: an entry is written atomically and carries a
//! checksum. Whatever goes wrong here is a miss, and costs only time.

use std::env;
use std::fs::{self, File};
use std::path::PathBuf;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;
use std::time::SystemTime;

use lasker_project::files;
use serde::Serialize;
use serde::de::DeserializeOwned;
use sha2::{Digest, Sha256};

use crate::platform;

/// Goes into the name of each entry. It never changes, or all stored results would be lost.
const SALT: &str = "lasker results 1, by 0.1.0";
/// An entry's first line is this, its revision, and after a comma any remark.
const HEADER: &str = "lasker results ";
/// Raise it when results that were stored before may be wrong, and say which in `is_trusted` of
/// the parent module. The shape of an entry may only grow.
const REVISION: u32 = 2;
const EXTENSION: &str = "result";

/// The folder is kept below this many bytes, by dropping what was used longest ago.
const CAPACITY: u64 = 128 << 20;
/// A full folder is cut by this much more, so that it is not listed again for each entry.
const SLACK: u64 = CAPACITY / 16;
/// What a file takes on disk at least.
const BLOCK: u64 = 4096;

pub(crate) struct Cache {
    folder: PathBuf,
    /// The bytes that can be added before the folder is listed again.
    room: AtomicU64,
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
        Some(Self { folder, room: AtomicU64::new(0) })
    }

    fn entry(&self, key: &[&str]) -> (String, PathBuf) {
        let name = digest(&[SALT, &digest(key)]);
        let path = self.folder.join(&name).with_extension(EXTENSION);
        (name, path)
    }

    pub(crate) fn get<T: DeserializeOwned>(&self, key: &[&str]) -> Option<T> {
        self.get_with_revision(key).map(|(value, _)| value)
    }

    /// What a later version has stored is a miss.
    pub(super) fn get_with_revision<T: DeserializeOwned>(&self, key: &[&str]) -> Option<(T, u32)> {
        let (name, path) = self.entry(key);
        let text = files::read_named(&path).ok()?;
        let (header, rest) = text.strip_prefix(HEADER)?.split_once('\n')?;
        let revision = header.split(',').next()?.parse().ok()?;
        let (checksum, json) = rest.split_once('\n')?;
        if !(1..=REVISION).contains(&revision) || checksum != digest(&[&name, json]) {
            return None;
        }
        let _ = File::options()
            .append(true)
            .open(&path)
            .and_then(|file| file.set_modified(SystemTime::now()));
        Some((serde_json::from_str(json).ok()?, revision))
    }

    pub(crate) fn put(&self, key: &[&str], value: &impl Serialize) {
        let (name, path) = self.entry(key);
        let Ok(json) = serde_json::to_string(value) else { return };
        let text = format!(
            "{HEADER}{REVISION}, by {}\n{}\n{json}",
            env!("CARGO_PKG_VERSION"),
            digest(&[&name, &json])
        );
        if text.len() as u64 <= CAPACITY / 2 && fs::create_dir_all(&self.folder).is_ok() {
            let _ = files::write_atomically(&path, text.as_bytes(), None);
            let size = (text.len() as u64).next_multiple_of(BLOCK);
            let room = self.room.load(Relaxed).checked_sub(size);
            self.room.store(room.unwrap_or_else(|| self.shrink()), Relaxed);
        }
    }

    pub(crate) fn remove(&self, key: &[&str]) {
        let _ = fs::remove_file(self.entry(key).1);
    }

    /// Returns the room that is left, of which other processes may take some.
    fn shrink(&self) -> u64 {
        let Ok(listing) = fs::read_dir(&self.folder) else { return 0 };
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
        let goal = if total > CAPACITY { CAPACITY - SLACK } else { CAPACITY };
        for (_, size, path) in entries {
            if total <= goal {
                break;
            }
            let _ = fs::remove_file(path);
            total -= size;
        }
        CAPACITY.saturating_sub(total).min(SLACK)
    }
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use super::*;

    fn cache(folder: &tempfile::TempDir) -> Cache {
        Cache { folder: folder.path().into(), room: AtomicU64::new(0) }
    }

    #[test]
    fn past_128_megabytes_the_entry_used_longest_ago_goes_and_other_files_stay() {
        let folder = tempfile::tempdir().unwrap();
        let cache = cache(&folder);
        fs::write(folder.path().join("mine.result"), "kept").unwrap();
        // Holes take no disk. These fill the folder exactly.
        for (age, key, size) in [
            (30, "a", BLOCK),
            (20, "b", SLACK + BLOCK),
            (10, "c", BLOCK),
            (5, "large", CAPACITY - SLACK - 3 * BLOCK),
        ] {
            self::cache(&folder).put(&[key], &age);
            let file = File::options().append(true).open(cache.entry(&[key]).1).unwrap();
            if size > BLOCK {
                file.set_len(size).unwrap();
            }
            file.set_modified(SystemTime::now() - Duration::from_secs(age)).unwrap();
        }
        assert_eq!(fs::read_dir(&folder).unwrap().count(), 5);
        assert_eq!(cache.get(&["a"]), Some(30));
        cache.put(&["d"], &0);
        let is_kept = |key| cache.entry(&[key]).1.exists();
        assert_eq!(["a", "b", "c", "large", "d"].map(is_kept), [true, false, true, true, true]);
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
            [text.replace("x^2", "x^3"), text.replace("results 2", "results 3"), String::new()]
        {
            fs::write(&path, damaged).unwrap();
            assert_eq!(cache.get::<String>(&["a"]), None);
        }
    }
}
