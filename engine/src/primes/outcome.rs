//! What a step of the search leaves behind.

use super::branch::Branch;
use crate::{Poly, Result, Submodule};

/// Primes that contain a branch's ideal, and smaller branches. Between them they hold each of its
/// components, down to some `depth` below its dimension.
#[derive(Default)]
pub(super) struct Outcome {
    pub(super) primes: Vec<Submodule>,
    pub(super) branches: Vec<Branch>,
    /// Whether the step saw that all components have one dimension.
    pub(super) is_equidimensional: bool,
}

impl Outcome {
    pub(super) fn of_primes(primes: Vec<Submodule>) -> Self {
        Self { primes, ..Self::default() }
    }

    pub(super) fn of_branches(branches: impl IntoIterator<Item = Branch>) -> Self {
        Self { branches: branches.into_iter().collect(), ..Self::default() }
    }

    /// Saturates an ideal by each polynomial, and keeps as branches the components that this drops.
    pub(super) fn saturate(
        &mut self,
        ideal: &Submodule,
        polynomials: &[Poly],
        depth: usize,
    ) -> Result<Submodule> {
        let mut current = ideal.clone();
        for f in polynomials {
            let saturation = current.saturate_by(f)?;
            if saturation.equals(&current)? {
                continue;
            }
            let rest = current.with([f.to_ring(current.ring())]);
            let fall = ideal.dimension()?.unwrap_or(0) - rest.dimension()?.unwrap_or(0);
            if let Some(depth) = depth.checked_sub(fall) {
                self.add_complement(&rest, &saturation, depth)?;
            }
            current = saturation;
        }
        Ok(current)
    }

    /// Adds branches for the variety of `ideal` without that of `removed`.
    pub(super) fn add_complement(
        &mut self,
        ideal: &Submodule,
        removed: &Submodule,
        depth: usize,
    ) -> Result<()> {
        let is_hull =
            removed.dimension()? == ideal.dimension()? && removed.degree()? == ideal.degree()?;
        if depth == 0 && is_hull && removed.includes(ideal)? {
            return Ok(());
        }
        for (smaller, element) in ideal.chain_to(removed)? {
            let nonzero = element.distinct_factors();
            self.branches.push(Branch { ideal: smaller, nonzero });
        }
        Ok(())
    }
}
