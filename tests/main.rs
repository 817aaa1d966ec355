//! End-to-end tests: the real binary, over its command line and over LSP.

mod check;
mod client;
mod commands;
mod editor_limits;
mod features;
mod folder;
mod format;
mod guards;
mod jobs;
mod layers;
mod limits;
mod notebook_sync;
mod notebooks;
mod processes;
mod projects;
mod protocol;
mod renaming;
mod results;
mod safety;
mod saved_files;
mod scripts;
mod slips;
mod sound_scripts;
mod specification;
mod writes;
