//! Whether F/A is free of torsion over K[u], for as many independent variables u as its dimension.
//! Then no associated prime has a lower dimension. If it is not, A is not primary.

use super::reduction::reductions;
use super::sections::MAX_SECTION_DEGREE;
use crate::{Field, Result, Submodule};

/// What is known of F/A.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Shape {
    /// A polynomial is a zero divisor on it, but not nilpotent.
    NotPrimary,
    /// All associated primes have the same dimension.
    Unmixed,
    /// It embeds into the field K(u).
    Rational,
}

/// The shape of a proper submodule with a proven basis. Only a refutation needs the rationals.
pub(super) fn shape(a: &Submodule) -> Result<Shape> {
    if a.is_plainly_unmixed()? {
        return Ok(Shape::Unmixed);
    }
    let image = reductions(&[a], 0)?.remove(0);
    // Past this degree only `Rational` leads to a proof, so there the winner would show.
    let modular = if a.degree()? <= MAX_SECTION_DEGREE {
        image.race(over_free_variables, by_linkage)?
    } else {
        over_free_variables(&image)?
    };
    match modular {
        Shape::NotPrimary if a.ring().field() == Field::Rationals => over_free_variables(a),
        shape => Ok(shape),
    }
}

/// A quotient of a complete intersection is unmixed. This needs no block ordering, under which a
/// basis can be far larger.
fn by_linkage(a: &Submodule) -> Result<Shape> {
    Ok(if a.includes(&a.hull_by_linkage()?)? { Shape::Unmixed } else { Shape::NotPrimary })
}

/// A basis for the block ordering x ≫ u is one over K(u). Division by it inverts only the leading
/// coefficients, so all torsion is killed by a product of their factors.
fn over_free_variables(a: &Submodule) -> Result<Shape> {
    let fibre = a.generic_fibre(&a.leading_module()?.independent_set())?;
    for divisor in &fibre.denominators() {
        if !a.includes(&a.divide(divisor)?)? {
            return Ok(Shape::NotPrimary);
        }
    }
    Ok(if fibre.leads.degree() == 1 { Shape::Rational } else { Shape::Unmixed })
}
