//! The tree after an edit.

use crate::{Parse, TextRange, parse};

impl Parse {
    /// The parse of the text in which `deleted` is replaced by `inserted`.
    pub fn reparse(&self, deleted: TextRange, inserted: &str) -> Parse {
        let mut text = self.syntax().to_string();
        text.replace_range(std::ops::Range::<usize>::from(deleted), inserted);
        parse(&text)
    }
}
