//! The libraries that Lasker brings along, for where Singular's are not installed.

/// The text of the supplied library with this file name; empty if there is none.
pub(crate) fn library(file: &str) -> &'static str {
    LIBRARIES.iter().find(|(name, _)| *name == file).map_or("", |(_, text)| text)
}

const LIBRARIES: &[(&str, &str)] = &[];
