//! The released view of a script's slices, which knows no file but the script.

#![allow(deprecated)]

use std::ops::Range;

use lasker_analysis::BundledLibraries;
use lasker_analysis::slices::{Site, Slices};

use crate::slicing::{Selector, slices};

/// What each top-level statement of a script reads and changes. A library that is not one of
/// Singular's, and an included file, have every effect here.
#[deprecated = "use `slices`, which follows libraries and included files"]
pub struct Outline(Slices);

impl Outline {
    pub fn new(source: &str) -> Self {
        Self::of_parse(source, &lasker_syntax::parse(source))
    }

    /// For a caller that has parsed the source already.
    pub fn of_parse(_source: &str, parse: &lasker_syntax::Parse) -> Self {
        Self(slices(parse, &BundledLibraries))
    }

    /// In the order of the text.
    pub fn targets(&self) -> Vec<Site> {
        self.0.sites().cloned().collect()
    }

    /// The earlier statements, in order, that running and printing the statements in `code` depends on.
    pub fn needed_by(&self, code: Range<usize>) -> Vec<Range<usize>> {
        self.0.needed_by(code)
    }

    /// The statements, in order, that the value of this target and `at` depends on.
    pub fn dependencies(&self, selector: &Selector, at: Option<&str>) -> Vec<Range<usize>> {
        let slice = self.0.slice(selector.goal(), at);
        slice.into_iter().flat_map(|slice| slice.statements).map(|(range, _)| range).collect()
    }

    /// The other ideals that are declared in the ring of the site whose name starts at `offset`.
    pub fn other_ideals(&self, offset: usize) -> Vec<String> {
        self.0.other_ideals(offset)
    }
}
