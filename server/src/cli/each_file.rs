//! The files of a command, worked on side by side.

use std::path::Path;

use lasker_project::{Config, files, walk};
use rayon::prelude::*;

use crate::failure::Failure;
use crate::limits;

/// Does `work` for each file, on all cores. A panic costs only that file.
pub(super) fn for_each_file<T: Send>(
    found: &walk::Found,
    work: impl Fn(&Path, &Config) -> Result<T, Failure> + Sync,
) -> Vec<Result<T, Failure>> {
    limits::start_thread_pool(if found.files.len() == 1 { 1 } else { 0 });
    let files = found.files.par_iter().with_max_len(1).map(|(path, config)| {
        limits::catch_panic(|| work(path, config))
            .unwrap_or_else(|bug| Err(Failure::faulty(format!("{}: {bug}", files::display(path)))))
    });
    rayon::scope(|_| files.collect())
}
