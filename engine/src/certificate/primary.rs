//! One component: its prime is prime, and it is primary to that.

use super::check::{Check, Flaw, require};
use super::claim::Claim;
use super::fibres::{Shape, shape};
use super::primality::is_prime;
use super::reduction::reductions;
use crate::{Poly, Result, Submodule};

/// Up to this degree, sections cost less than a quotient by each variable.
const LOW_DEGREE: u128 = 64;

/// If P is nilpotent on F/Q, then every associated prime contains P. If they all have its
/// dimension, they are P.
pub(super) fn check(Claim { number, prime, primary, .. }: &Claim) -> Check {
    let primality = if is_toric(prime)? { Some(true) } else { is_prime(prime)? };
    require(primality != Some(false), || format!("the prime of component {number} is not prime"))?;
    if primary.rank() > 1 || primary.basis()? != prime.basis()? {
        require(shape(primary)? != Shape::NotPrimary, || {
            format!("component {number} is not primary: it has an embedded prime")
        })?;
        require(is_nilpotent(prime, primary)?, || {
            format!("component {number} is not primary to its prime: that is not its radical")
        })?;
    }
    let open = || format!("no proof was found that the prime of component {number} is prime");
    primality.map(drop).ok_or_else(|| Flaw::Open(open()))
}

/// Whether an ideal of a high degree is seen to be prime by its binomials.
fn is_toric(ideal: &Submodule) -> Result<bool> {
    if ideal.degree()? <= LOW_DEGREE {
        return Ok(false);
    }
    let Some(variables) = ideal.torus_variables()? else { return Ok(false) };
    let image = reductions(&[ideal], 0)?.remove(0);
    for variable in variables.iter().filter_map(|variable| variable.to_field(image.ring())) {
        if !image.includes(&image.divide(&variable)?)? {
            return Ok(false);
        }
    }
    Ok(true)
}

/// Whether P is nilpotent on F/Q. For primary Q, the length at P bounds the exponent.
fn is_nilpotent(p: &Submodule, q: &Submodule) -> Result<bool> {
    let units = (0..q.rank()).map(|position| q.ring().unit_vector(position));
    let mut pending: Vec<(Poly, Poly)> = Vec::new();
    for unit in units {
        pending.extend(p.basis()?.iter().map(|f| (f.clone(), unit.clone())));
    }
    let length = q.degree()? / p.degree()?;
    for step in 0..length {
        let products = pending.iter().map(|(f, vector)| f.checked_mul(vector));
        let forms = q.normal_forms(&products.collect::<Result<Vec<_>>>()?)?;
        let mut next = Vec::new();
        for ((f, _), form) in pending.into_iter().zip(forms).filter(|(_, form)| !form.is_zero()) {
            // Squaring a monomial costs nothing, and reaches large exponents in few steps.
            let doubles = f.len() == 1 && step < u128::from(length.ilog2()) + 1;
            next.push((if doubles { f.pow(2).unwrap_or(f) } else { f }, form.primitive()));
        }
        if next.is_empty() {
            return Ok(true);
        }
        pending = next;
    }
    Ok(false)
}

#[cfg(test)]
mod tests {
    use super::super::claim::exact;
    use super::*;
    use crate::Ring;

    #[test]
    fn binomials_prove_only_primes_prime() {
        let is_proven = |text| is_toric(&exact(&Ring::of(0, "x,y,z,w").span(text))).unwrap();
        assert!(is_proven("x^31-2*y^30,z^7-y^11,w"));
        assert!(!is_proven("x^30-4*y^32,z^7-y^11"), "the lattice is not saturated");
        assert!(!is_proven("w*(x^31-2*y^30),z^7-y^11"), "a variable is a zero divisor");
    }
}
