//! From the name in `LIB`, `<` or `read` to the text that it means.

mod folders;

pub(crate) mod resolver;

pub(crate) mod shelf;
