//! The ring and the generators that an answer is about, as an export declares them.

use lasker_interp::Declaration;
use serde::{Deserialize, Serialize};

/// A [`Declaration`] that a worker can send.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Input {
    pub(crate) characteristic: u32,
    pub(crate) field_size: u32,
    pub(crate) parameters: Vec<String>,
    pub(crate) minpoly: Option<String>,
    pub(crate) variables: Vec<String>,
    pub(crate) ordering: String,
    pub(crate) local_variables: usize,
    pub(crate) relations: Vec<String>,
    pub(crate) generators: Vec<String>,
}

impl From<Declaration> for Input {
    fn from(declaration: Declaration) -> Self {
        Self {
            characteristic: declaration.characteristic,
            field_size: declaration.field_size,
            parameters: declaration.parameters,
            minpoly: declaration.minpoly,
            variables: declaration.variables,
            ordering: declaration.ordering,
            local_variables: declaration.local_variables,
            relations: declaration.relations,
            generators: declaration.generators,
        }
    }
}
