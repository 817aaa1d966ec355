//! Reading and writing the user's files.

pub(crate) mod encoding;

mod names;

pub(crate) mod read;

pub(crate) mod write;

pub(crate) mod buffers;

pub use encoding::Encoding;
pub(crate) use names::at_home;
pub use names::{display, is_stdin, real_path};
pub use read::read_named;
pub use write::write_atomically;
