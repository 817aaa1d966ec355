//! The files of a command, worked on side by side.

use std::path::PathBuf;

use clap::Args;
use lasker_project::{files, walk};
use rayon::prelude::*;

use crate::failure::Failure;
use crate::limits;

#[derive(Args)]
pub(super) struct Exclusion {
    /// Leave out what `exclude` in lasker.toml names, even if it is named here
    #[arg(long)]
    force_exclude: bool,
}

impl Exclusion {
    pub(super) fn expand(&self, paths: &[PathBuf], with_notebooks: bool) -> walk::Found {
        let mut options = walk::Options::default();
        options.notebooks = with_notebooks;
        options.force_exclude = self.force_exclude;
        walk::expand(paths, options)
    }
}

/// Does `work` for each file, on all cores. A panic costs only that file.
pub(super) fn for_each_file<T: Send>(
    files: &[walk::File],
    work: impl Fn(&walk::File) -> Result<T, Failure> + Sync,
) -> Vec<Result<T, Failure>> {
    let outcomes = files.par_iter().with_max_len(1).map(|file| {
        let bug = |bug| Err(Failure::faulty(format!("{}: {bug}", files::display(&file.path))));
        limits::catch_panic(|| work(file)).unwrap_or_else(bug)
    });
    let threads = if files.len() == 1 { 1 } else { limits::default_threads() };
    limits::in_thread_pool(threads, || outcomes.collect())
}
