//! A lossless, error-tolerant parser and formatter for Singular's language.
//!
//! ```
//! let parse = lasker_syntax::parse("ring r = 0, (x, y), dp;\nideal I = x2, xy");
//! assert_eq!(parse.tree().statements().count(), 2);
//! assert_eq!(parse.errors()[0].to_string(), "missing `;`");
//! ```

#![warn(unreachable_pub)]

// Each module uses only those listed before it.
mod kind;

mod lexer;

mod error;

mod parser;

pub mod ast;

mod reparse;

mod format;

#[cfg(test)]
mod tests;

use std::sync::Arc;

pub use error::{SyntaxError, SyntaxErrorKind};
pub use format::format;
pub use kind::{Singular, SyntaxElement, SyntaxKind, SyntaxNode, SyntaxToken, is_type_name};
pub use lexer::{Token, tokenize};
pub use rowan::{TextRange, TextSize, TokenAtOffset, WalkEvent};

/// How deep blocks, brackets, signs and suffixes may nest. What lies deeper is refused with
/// [`SyntaxErrorKind::TooDeep`], so a pass over the tree may recurse. Sums, products and lists
/// are flat, and may have any length.
pub const MAX_NESTING: usize = 256;

/// A tree that holds every byte of a text, and the text's syntax errors. It is cheap to clone
/// and can be sent to another thread.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Parse {
    /// Not an `Arc<str>`, into which an edited text would be copied a second time.
    text: Arc<String>,
    green: rowan::GreenNode,
    errors: Arc<[SyntaxError]>,
    far_sighted: bool,
}

/// Parses a script or a library, which must be shorter than 4 GiB.
pub fn parse(text: &str) -> Parse {
    let parser::Parsed { green, errors, far_sighted } = parser::parse_file(text);
    Parse { text: Arc::new(text.to_owned()), green, errors: errors.into(), far_sighted }
}

impl Parse {
    pub fn syntax(&self) -> SyntaxNode {
        SyntaxNode::new_root(self.green.clone())
    }

    pub fn tree(&self) -> ast::SourceFile<'_> {
        ast::SourceFile(self.root())
    }

    /// The text that was parsed.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// In the order of the text.
    pub fn errors(&self) -> &[SyntaxError] {
        &self.errors
    }
}
