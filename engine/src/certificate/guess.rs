//! Over the rationals, guesses from the modular engine that cost less to check than to prove.

use super::intersection::meet;
use super::reduction::reductions;
use crate::groebner::Problem;
use crate::{Field, Result, Ring, Submodule};

/// A submodule with its Gröbner basis, in a ring that differs only in whether it is proving.
pub(super) fn with_basis_in(ring: &Ring, submodule: &Submodule) -> Result<Submodule> {
    let basis = submodule.basis()?.iter().map(|g| g.to_ring(ring)).collect();
    Ok(Submodule::from_basis(ring, submodule.rank(), basis))
}

/// A submodule with a proven basis that contains this one, and all but surely equals it. This is
/// half of the proof of a basis: the half that needs no homogenizing.
pub(super) fn enclosure(submodule: &Submodule) -> Result<Submodule> {
    let ring = submodule.ring();
    if ring.field() == Field::Rationals {
        let guess = with_basis_in(ring, &submodule.respanned_in(&ring.with_proofs(false)))?;
        if Problem::new(ring, &[guess.basis()?], &submodule.generators()).encloses_generators()? {
            return Ok(guess);
        }
    }
    submodule.reduced()
}

/// The intersection of submodules with proven bases, with its own proven basis.
///
/// The guess lies in all parts by exact division. Up to each degree the intersection is no larger
/// than it is modulo a prime, so it has no leading monomials beyond those that it has there.
pub(super) fn proven_meet(ring: &Ring, rank: usize, parts: &[Submodule]) -> Result<Submodule> {
    if ring.field() == Field::Rationals && parts.len() > 1 {
        let guessing = ring.with_proofs(false);
        let moved = parts.iter().map(|part| with_basis_in(&guessing, part));
        let guess =
            with_basis_in(ring, &meet(&guessing, rank, &moved.collect::<Result<Vec<_>>>()?)?)?;
        let images = reductions(&parts.iter().collect::<Vec<_>>(), 0)?;
        let modular = meet(images[0].ring(), rank, &images)?;
        let leads = guess.leading_module()?;
        let mut holds = modular.leading_module()?.iter().all(|(i, m)| leads.contains(i, m));
        for part in parts {
            holds = holds && !part.memberships(guess.basis()?)?.contains(&false);
        }
        if holds {
            return Ok(guess);
        }
    }
    meet(ring, rank, parts)
}
