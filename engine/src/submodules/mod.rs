//! Submodules of a free module, and the operations on them. An ideal is a submodule of rank 1.

mod chart;
mod contraction;
mod elimination;
mod filtration;
mod hilbert;
mod hull;
mod independent;
mod lattice;
mod membership;
mod monomial;
mod quotient;
mod race;
mod submodule;
mod syzygies;
mod target;
#[cfg(test)]
mod tests;

pub(crate) use chart::Chart;
pub(crate) use contraction::GenericFibre;
pub(crate) use filtration::Filtration;
pub use hilbert::MonomialModule;
pub use submodule::Submodule;
