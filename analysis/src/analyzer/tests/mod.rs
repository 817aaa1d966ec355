//! Tests of what spans several walks: edits, and projects of several files.

mod edits;
mod projects;
