//! Submodules of a free module, and the operations on them. An ideal is a submodule of rank 1.

mod elimination;
mod hilbert;
mod independent;
mod quotient;
mod submodule;
mod syzygies;
#[cfg(test)]
mod tests;

pub use hilbert::MonomialModule;
pub use submodule::Submodule;
