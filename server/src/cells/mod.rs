//! The cells of a notebook as they are run: their order, what each depends on, and its outcome.

pub(crate) mod graph;
mod judgement;
pub(crate) mod order;
pub(crate) mod outcome;
pub(crate) mod plan;
pub(crate) mod session;
