//! Replacing a file's text so that no failure, and no kill, loses a byte.
//!
//! A file is written under another name and then renamed. That would part it from its hard links, so
//! a file that has some is written in place, while a whole copy of its old bytes stands beside it.

use std::fs::{self, File, Metadata};
use std::io::{self, Seek, Write};
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use tempfile::NamedTempFile;

use super::encoding::Encoding;
use super::names::{display, real_path};
use super::read::regular_bytes;
use crate::{Error, lock, platform};

const BACKUP_SUFFIX: &str = ".lasker-backup";

/// Puts `new` in the place of `old`, keeping the file's encoding, its permissions and any links to it.
pub(crate) fn rewrite(path: &Path, old: &str, new: &str, encoding: Encoding) -> Result<(), Error> {
    let write = || {
        let encode = |text| encoding.encode(text).map_err(io::Error::other);
        let space = encode(" ")?.split_off(encode("")?.len());
        replace(&real_path(path), &Change { old: &encode(old)?, new: &encode(new)?, space: &space })
    };
    write().map_err(|error| Error::io("write", display(path), &error))
}

struct Change<'a> {
    old: &'a [u8],
    new: &'a [u8],
    /// A space in the file's encoding.
    space: &'a [u8],
}

fn replace(path: &Path, change: &Change) -> io::Result<()> {
    let metadata = fs::metadata(path)?;
    if metadata.permissions().readonly() {
        return Err(io::Error::other("it is read-only"));
    }
    // Two threads may have come to one file by two of its names.
    static IN_PLACE: Mutex<()> = Mutex::new(());
    let in_place = platform::has_hard_links(&metadata).then(|| lock(&IN_PLACE));
    match regular_bytes(path)? {
        now if now == change.new => Ok(()),
        now if now != change.old => Err(io::Error::other("it was changed meanwhile; try again")),
        _ if in_place.is_none() => write_atomically(path, change.new, Some(&metadata)),
        _ => write_in_place(path, &mut File::options().write(true).open(path)?, change),
    }
}

/// Readers see the old bytes or the new ones, whatever happens meanwhile. The file gets the owner
/// and permissions of `like`.
pub fn write_atomically(path: &Path, bytes: &[u8], like: Option<&Metadata>) -> io::Result<()> {
    written_beside(path, bytes, like)?.persist(path).map(drop).map_err(|error| error.error)
}

fn written_beside(path: &Path, bytes: &[u8], like: Option<&Metadata>) -> io::Result<NamedTempFile> {
    let folder = path.parent().unwrap_or(Path::new("."));
    let mut file = tempfile::Builder::new().prefix(".lasker").tempfile_in(folder)?;
    file.as_file_mut().write_all(bytes)?;
    if let Some(metadata) = like {
        platform::copy_owner(file.as_file(), metadata);
        file.as_file().set_permissions(metadata.permissions())?;
        file.as_file().sync_all()?;
    }
    Ok(file)
}

/// The steps of a write in place. Tests make each of them fail.
trait Storage {
    fn write_from_start(&mut self, bytes: &[u8]) -> io::Result<()>;
    fn cut(&mut self, length: usize) -> io::Result<()>;
    fn sync(&mut self) -> io::Result<()>;

    fn fill(&mut self, bytes: &[u8], length: usize) -> io::Result<()> {
        self.write_from_start(bytes)?;
        self.cut(length)?;
        self.sync()
    }
}

impl Storage for File {
    fn write_from_start(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.rewind()?;
        self.write_all(bytes)
    }

    fn cut(&mut self, length: usize) -> io::Result<()> {
        self.set_len(length as u64)
    }

    fn sync(&mut self) -> io::Result<()> {
        self.sync_all()
    }
}

fn write_in_place(path: &Path, file: &mut impl Storage, change: &Change) -> io::Result<()> {
    let Change { old, new, space } = change;
    let backup = back_up(path, old)?;
    // With spaces over the rest of the old text, the file is a whole script before it is cut.
    let rest = old.len().saturating_sub(new.len());
    let padded: Vec<_> = new.iter().chain(space.iter().cycle().take(rest)).copied().collect();
    let outcome = file.fill(&padded, new.len());
    if outcome.is_err() && restore(path, file, old).is_err() {
        let message = format!("the write failed halfway; the old text is in {}", backup.display());
        return Err(io::Error::other(message));
    }
    let _ = fs::remove_file(backup);
    outcome
}

fn restore(path: &Path, file: &mut impl Storage, old: &[u8]) -> io::Result<()> {
    // Cutting first gives back the room that the write took.
    let restored = file.cut(old.len()).and_then(|()| file.fill(old, old.len()));
    restored.or_else(|error| if regular_bytes(path)? == old { Ok(()) } else { Err(error) })
}

/// The copy has its name only once it is whole, and never replaces one that an earlier write left.
fn back_up(path: &Path, old: &[u8]) -> io::Result<PathBuf> {
    let mut name = path.as_os_str().to_owned();
    name.push(BACKUP_SUFFIX);
    let backup = PathBuf::from(name);
    if backup.symlink_metadata().is_err() {
        written_beside(path, old, Some(&fs::metadata(path)?))?
            .persist_noclobber(&backup)
            .map_err(|error| error.error)?;
        platform::sync_folder_of(&backup);
    } else if backup.is_symlink() || regular_bytes(&backup).ok().as_deref() != Some(old) {
        return Err(io::Error::other(format!(
            "an earlier write was cut short, and left the old text in {}; compare the two, and remove that",
            backup.display()
        )));
    }
    Ok(backup)
}

#[cfg(test)]
mod tests {
    use std::ops::Range;

    use super::*;

    /// A file whose steps fail at the given counts, with each byte of a write counted as a step.
    struct Failing {
        file: File,
        steps: usize,
        failing: Range<usize>,
    }

    impl Failing {
        fn step(&mut self) -> io::Result<&mut File> {
            self.steps += 1;
            match self.failing.contains(&self.steps) {
                true => Err(io::ErrorKind::StorageFull.into()),
                false => Ok(&mut self.file),
            }
        }
    }

    impl Storage for Failing {
        fn write_from_start(&mut self, bytes: &[u8]) -> io::Result<()> {
            self.file.rewind()?;
            bytes.iter().try_for_each(|byte| self.step()?.write_all(&[*byte]))
        }

        fn cut(&mut self, length: usize) -> io::Result<()> {
            self.step()?.cut(length)
        }

        fn sync(&mut self) -> io::Result<()> {
            self.step().map(drop)
        }
    }

    const CHANGES: [Change; 2] = [
        Change { old: b"a=1;", new: b"a = 1;\n", space: b" " },
        Change { old: b"a    = 1;", new: b"a = 1;", space: b" " },
    ];

    /// The outcome, and what the file and its backup then hold.
    fn attempt(
        change: &Change,
        failing: Range<usize>,
    ) -> (io::Result<()>, Vec<u8>, Option<Vec<u8>>) {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a.sing");
        fs::write(&path, change.old).unwrap();
        let file = File::options().write(true).open(&path).unwrap();
        let outcome = write_in_place(&path, &mut Failing { file, steps: 0, failing }, change);
        let backup = fs::read(folder.path().join("a.sing.lasker-backup")).ok();
        (outcome, fs::read(path).unwrap(), backup)
    }

    fn steps(change: &Change) -> usize {
        change.old.len().max(change.new.len()) + 2
    }

    #[test]
    fn after_a_failure_at_any_step_the_file_is_as_it_was() {
        for change in &CHANGES {
            for step in 1..=steps(change) {
                let (outcome, bytes, backup) = attempt(change, step..step + 1);
                assert!(outcome.is_err() && bytes == change.old && backup.is_none(), "{step}");
            }
            let (outcome, bytes, backup) = attempt(change, 0..0);
            assert!(outcome.is_ok() && bytes == change.new && backup.is_none());
        }
    }

    /// Nothing more is written, as after a kill.
    #[test]
    fn where_nothing_can_be_undone_the_old_bytes_stay_beside_it() {
        for change in &CHANGES {
            for step in 1..=steps(change) {
                let (outcome, bytes, backup) = attempt(change, step..usize::MAX);
                let message = outcome.unwrap_err().to_string();
                let is_named = message.contains("a.sing.lasker-backup");
                assert!(bytes == change.old || is_named && backup.unwrap() == change.old, "{step}");
            }
        }
    }

    #[test]
    fn neither_a_newer_text_nor_an_earlier_backup_is_overwritten() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a.sing");
        fs::write(&path, "newer").unwrap();
        assert!(replace(&path, &CHANGES[0]).unwrap_err().to_string().contains("meanwhile"));
        assert_eq!(fs::read(&path).unwrap(), b"newer");
        let backup = back_up(&path, b"newer").unwrap();
        assert!(back_up(&path, b"torn").unwrap_err().to_string().contains("cut short"));
        assert_eq!(fs::read(backup).unwrap(), b"newer");
    }
}
