//! Homological algebra over a polynomial ring S. A submodule A of a free module F stands for the
//! module M = F/A that it presents. Input need not be homogeneous, and any ordering will do.

mod canonical;
mod degrees;
mod koszul;
mod map;
mod pruning;
mod resolution;
mod schreyer;
mod series;
mod subquotient;
#[cfg(test)]
mod syzygy_tests;
#[cfg(test)]
mod tests;

pub use canonical::CanonicalMap;
pub(crate) use degrees::Degrees;
pub use map::ModuleMap;
pub use resolution::Resolution;
pub(crate) use series::Series;
pub use subquotient::Subquotient;
