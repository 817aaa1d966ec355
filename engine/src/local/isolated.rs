//! The component at the origin, where that is an isolated point.
//!
//! Adding the N-th powers of the variables cuts away everything else. If higher powers leave the
//! same colength, then by Nakayama's lemma the N-th ones lay in the localization already.

use crate::{MAX_EXPONENT, Poly, Result, Submodule};

/// On a curve the origin need not be isolated, so only this many higher powers are tried.
const TRIES_ON_A_CURVE: usize = 4;

/// The graded Gröbner basis of the component, if the ordering is local and one was found.
/// Homogenized, it has nothing at infinity and no other points for Lazard's method to work through.
pub(super) fn component_at_origin(
    submodule: &Submodule,
    parameters: usize,
) -> Result<Option<Vec<Poly>>> {
    let ring = submodule.ring();
    let variables = 0..ring.variable_count() - parameters;
    let generators = submodule.generators();
    if !ring.is_local(parameters) || generators.len() < variables.len() * submodule.rank() {
        return Ok(None);
    }
    let graded = submodule.standard();
    let tries = match graded.dimension()? {
        None | Some(0) => usize::MAX,
        Some(1) => TRIES_ON_A_CURVE,
        Some(_) => return Ok(None),
    };
    let order = generators.iter().map(|g| g.term(0).degree()).max().unwrap_or(0);
    let exponents = std::iter::successors(Some(order + 2), |&n| Some(n + n / 2));
    let mut previous: Option<Submodule> = None;
    for exponent in
        exponents.take_while(|&n| n <= MAX_EXPONENT.into()).take(tries.saturating_add(1))
    {
        let power = |v| graded.ring().variable(v).pow(exponent as u32);
        let cut = graded.with_multiples(&variables.clone().map(power).collect::<Result<Vec<_>>>()?);
        if cut.dimension()?.is_some_and(|dimension| dimension > 0) {
            break;
        }
        if let Some(larger) = previous
            && larger.degree()? == cut.degree()?
        {
            return Ok(Some(larger.basis()?.iter().map(|g| g.to_ring(ring)).collect()));
        }
        previous = Some(cut);
    }
    Ok(None)
}
