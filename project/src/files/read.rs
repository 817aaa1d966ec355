//! Every file that Lasker reads is opened here. A pipe could block, and a device could be endless or
//! have an effect, so only regular files are; a pipe only if the user has named it to a command.

use std::fs::{self, File};
use std::io::{self, IsTerminal, Read};
use std::path::Path;
use std::time::UNIX_EPOCH;

use serde::{Deserialize, Serialize};

use super::encoding::{self, Encoding};
use super::names::{display, is_stdin};
use crate::{Error, platform};

/// The largest file that is read, in bytes. Offsets in the syntax tree have 32 bits.
pub(crate) const MAX_FILE_SIZE: u64 = 512 << 20;

/// Tells one state of a regular file from the next, without reading it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Version {
    pub(crate) size: u64,
    modified: u64,
    /// Unlike the time of modification, no program can set it back.
    changed: i64,
}

impl Version {
    pub(crate) fn of(path: &Path) -> Option<Self> {
        let metadata = fs::metadata(path).ok().filter(|metadata| metadata.is_file())?;
        let time = metadata.modified().ok().and_then(|time| time.duration_since(UNIX_EPOCH).ok());
        Some(Self {
            size: metadata.len(),
            modified: time.unwrap_or_default().as_nanos() as u64,
            changed: platform::change_time(&metadata),
        })
    }
}

/// The text of a file that a script or a project names, with LF line ends.
pub fn read_named(path: &Path) -> Result<String, Error> {
    let (text, _) = decoded(path, regular_bytes(path))?;
    Ok(if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text })
}

/// The text of a file on the command line, or of standard input for `-`, with its line ends as they are.
pub(crate) fn read_argument(path: &Path) -> Result<(String, Encoding), Error> {
    decoded(path, argument_bytes(path))
}

/// The first bytes of a regular file.
pub(crate) fn head(path: &Path, limit: u64) -> io::Result<Vec<u8>> {
    let (file, size) = open_regular(path)?;
    let mut bytes = Vec::with_capacity(size.min(limit) as usize + 1);
    file.take(limit).read_to_end(&mut bytes)?;
    Ok(bytes)
}

pub(super) fn regular_bytes(path: &Path) -> io::Result<Vec<u8>> {
    let (file, size) = open_regular(path)?;
    to_end(file, size)
}

fn argument_bytes(path: &Path) -> io::Result<Vec<u8>> {
    if is_stdin(path) {
        return to_end(io::stdin().lock(), 0);
    }
    if platform::is_pipe(&fs::metadata(path)?) {
        return to_end(platform::open_pipe(path)?, 0);
    }
    match path.to_str() {
        Some("/dev/null") => Ok(Vec::new()),
        Some("/dev/stdin") if io::stdin().is_terminal() => to_end(io::stdin().lock(), 0),
        _ => regular_bytes(path),
    }
}

/// With its size.
fn open_regular(path: &Path) -> io::Result<(File, u64)> {
    let size = |metadata: fs::Metadata| match metadata.is_file() {
        true => Ok(metadata.len()),
        false => Err(io::Error::other("it is not a file")),
    };
    size(fs::metadata(path)?)?;
    let file = platform::open_without_waiting(path)?;
    // The name may mean something else by now.
    let size = size(file.metadata()?)?;
    Ok((file, size))
}

fn to_end(input: impl Read, expected: u64) -> io::Result<Vec<u8>> {
    let too_large = || io::Error::other(format!("it is larger than {} MB", MAX_FILE_SIZE >> 20));
    if expected > MAX_FILE_SIZE {
        return Err(too_large());
    }
    let mut bytes = Vec::with_capacity(expected as usize + 1);
    input.take(MAX_FILE_SIZE + 1).read_to_end(&mut bytes)?;
    if bytes.len() as u64 > MAX_FILE_SIZE { Err(too_large()) } else { Ok(bytes) }
}

fn decoded(path: &Path, bytes: io::Result<Vec<u8>>) -> Result<(String, Encoding), Error> {
    let bytes = bytes.map_err(|error| Error::io("read", display(path), &error))?;
    encoding::decode(bytes).map_err(|why| Error(format!("cannot read {}: {why}", display(path))))
}
