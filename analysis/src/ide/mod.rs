//! The editor's features, each a function from a place in a document to plain data.
//!
//! All of them work on text with errors. Text from a script is never mixed with our own words, so
//! whoever renders a result can keep it from becoming markup.

mod completion;
mod cursor;
mod definition;
mod documentation;
#[cfg(test)]
mod fixture;
mod folding;
mod formatting;
mod hover;
mod mentions;
mod monomials;
mod names;
mod outline;
mod phrases;
mod references;
mod rename;
mod rings;
mod selection;
mod semantic_tokens;
mod signature_help;
#[cfg(test)]
mod tests;
#[cfg(test)]
mod tests_across;

use std::path::Path;

use lasker_syntax::Parse;

pub use completion::{Completion, CompletionKind, Completions, Surroundings, completions};
pub use definition::{Definition, definition, library_links};
pub use documentation::{Documentation, documentation};
pub use folding::{Fold, FoldKind, folds};
pub use formatting::{formatting_edits, formatting_edits_within};
pub use hover::hover;
pub use outline::{OutlineItem, OutlineKind, outline};
pub use phrases::{Phrase, selected_expression, variable_at};
pub use references::{
    Occurrence, SharedProcedure, occurrences, references_across, shared_procedure,
};
pub use rename::{prepare_rename, rename, rename_across};
pub use rings::ring_hints;
pub use selection::selection_ranges;
pub use semantic_tokens::{Role, SemanticToken, semantic_tokens};
pub use signature_help::{Signature, SignatureHelp, signature_help};

use crate::Analysis;

/// A text with its tree and its analysis. An offset into it lies on a character's boundary.
#[derive(Clone, Copy)]
pub struct Document<'a> {
    text: &'a str,
    parse: &'a Parse,
    analysis: &'a Analysis,
}

impl<'a> Document<'a> {
    /// `analysis` must be that of `parse`.
    pub fn new(parse: &'a Parse, analysis: &'a Analysis) -> Self {
        Self { text: parse.text(), parse, analysis }
    }
}

/// One of several documents, with its path as the analyses of the others know it.
pub type File<'a> = (&'a Path, Document<'a>);
