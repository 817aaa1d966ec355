//! Reading and writing the user's files.

pub(crate) mod buffers;
pub(crate) mod encoding;
pub(crate) mod stamps;

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

pub use encoding::Encoding;

use crate::Error;
use crate::platform;

/// The largest file that is read, in bytes. Offsets in the syntax tree have 32 bits.
const MAX_FILE_SIZE: u64 = 512 << 20;

/// The path that stands for standard input.
pub fn is_stdin(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// How messages name a file.
pub fn display(path: &Path) -> String {
    if is_stdin(path) {
        return "<stdin>".into();
    }
    path.strip_prefix(".").unwrap_or(path).display().to_string()
}

/// One spelling for each file, also for one that is not saved yet.
pub fn real_path(path: &Path) -> PathBuf {
    let in_real_folder = || Some(path.parent()?.canonicalize().ok()?.join(path.file_name()?));
    path.canonicalize().ok().or_else(in_real_folder).unwrap_or_else(|| path.to_owned())
}

/// The text of a file, or of standard input for `-`, with its line ends as they are.
pub(crate) fn read(path: &Path) -> Result<(String, Encoding), Error> {
    let bytes = read_bytes(path).map_err(|error| Error::io("read", display(path), &error))?;
    encoding::decode(bytes).map_err(|why| Error(format!("cannot read {}: {why}", display(path))))
}

fn read_bytes(path: &Path) -> io::Result<Vec<u8>> {
    let too_large = || io::Error::other(format!("it is larger than {} MB", MAX_FILE_SIZE >> 20));
    let mut bytes = Vec::new();
    if is_stdin(path) {
        io::stdin().lock().take(MAX_FILE_SIZE + 1).read_to_end(&mut bytes)?;
    } else {
        let file = File::open(path)?;
        let size = file.metadata()?.len();
        if size > MAX_FILE_SIZE {
            return Err(too_large());
        }
        bytes.reserve(size as usize + 1);
        file.take(MAX_FILE_SIZE + 1).read_to_end(&mut bytes)?;
    }
    if bytes.len() as u64 > MAX_FILE_SIZE { Err(too_large()) } else { Ok(bytes) }
}

/// The text of a file that a script or a project names, with LF line ends. Only a regular file is
/// opened: a pipe or a device could block, or have an effect.
pub fn read_named(path: &Path) -> Result<String, Error> {
    let metadata = fs::metadata(path).map_err(|error| Error::io("read", display(path), &error))?;
    if !metadata.is_file() || is_stdin(path) {
        return Err(Error(format!("cannot read {}: it is not a file", display(path))));
    }
    let (text, _) = read(path)?;
    Ok(if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text })
}

/// Replaces a file's text, keeping its encoding, its permissions and any links to it.
pub(crate) fn rewrite(path: &Path, text: &str, encoding: Encoding) -> Result<(), Error> {
    (encoding.encode(text).map_err(io::Error::other))
        .and_then(|bytes| replace(path, &bytes))
        .map_err(|error| Error::io("write", display(path), &error))
}

fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let real = fs::canonicalize(path)?;
    let metadata = fs::metadata(&real)?;
    if metadata.permissions().readonly() {
        return Err(io::Error::other("it is read-only"));
    }
    // A rename would part the file from its other names.
    if platform::has_hard_links(&metadata) {
        return fs::write(&real, bytes);
    }
    write_atomically(&real, bytes, Some(&metadata))
}

/// Readers see the old bytes or the new ones, whatever happens meanwhile. The file gets the owner
/// and permissions of `like`.
pub fn write_atomically(path: &Path, bytes: &[u8], like: Option<&fs::Metadata>) -> io::Result<()> {
    let folder = path.parent().unwrap_or(Path::new("."));
    let mut file = tempfile::Builder::new().prefix(".lasker").tempfile_in(folder)?;
    file.as_file_mut().write_all(bytes)?;
    if let Some(metadata) = like {
        platform::copy_owner(file.as_file(), metadata);
        file.as_file().set_permissions(metadata.permissions())?;
        file.as_file().sync_all()?;
    }
    file.persist(path).map(drop).map_err(|error| error.error)
}
