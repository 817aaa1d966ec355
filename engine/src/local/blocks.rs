//! Ideals whose generators hold a finite part for each of several blocks of variables, as the
//! Tjurina ideal of a sum of singularities does.
//!
//! Each block shows at little cost that a power of its variables lies in the localization. With all
//! multiples of those powers taken as zero, every division ends, and soon. So F4 can run on the
//! generators as they are, however large the colength is.

use super::truncated::Truncation;
use crate::groebner::{Grading, Problem, Scope};
use crate::{MonomialModule, MonomialOrder, Poly, Result, Submodule};

/// The reduced standard basis, if the ordering puts the lowest degree first and the blocks leave
/// out no variable.
pub(super) fn basis_by_blocks(ideal: &Submodule) -> Result<Option<Vec<Poly>>> {
    let (ring, generators) = (ideal.ring(), ideal.generators());
    let Some(Grading { weights, .. }) = Grading::lowest_first(ring, 1) else { return Ok(None) };
    let blocks = blocks(&generators);
    let is_covered = |variable: usize| blocks.iter().any(|block| block.0.contains(&variable));
    if ideal.rank() > 1 || ring.is_proving() || !(0..weights.len()).all(is_covered) {
        return Ok(None);
    }
    let mut exponents = vec![None; weights.len()];
    for (variables, part) in blocks {
        if variables.iter().any(|&variable| exponents[variable].is_none())
            && let Some(exponent) = vanishing_degree(&variables, &part)?
        {
            variables.iter().for_each(|&variable| _ = exponents[variable].get_or_insert(exponent));
        }
    }
    let Some(exponents) = exponents.into_iter().collect::<Option<Vec<u32>>>() else {
        return Ok(None);
    };
    let power = |(variable, &exponent)| ring.variable(variable).pow(exponent);
    let powers = exponents.iter().enumerate().map(power).collect::<Result<Vec<_>>>()?;
    let degree: u64 = weights.iter().zip(&exponents).map(|(w, &e)| w * u64::from(e)).sum();
    let bases = [&powers[..]];
    let problem = Problem::new(ring, &bases, &generators);
    Problem { scope: Scope::BelowDegree(degree + 1), ..problem }.reduced_basis().map(Some)
}

/// The sets of at most half of the variables that some generator is in, each with all generators in
/// it, where those are enough for a finite colength.
fn blocks(generators: &[Poly]) -> Vec<(Vec<usize>, Vec<&Poly>)> {
    let support = |g: &Poly| -> Vec<usize> {
        g.degrees().into_iter().enumerate().filter(|it| it.1 > 0).map(|it| it.0).collect()
    };
    let supports: Vec<_> = generators.iter().map(support).collect();
    let mut blocks: Vec<(Vec<usize>, Vec<&Poly>)> = Vec::new();
    for (generator, variables) in generators.iter().zip(&supports) {
        let is_small = (1..=generator.ring().variable_count() / 2).contains(&variables.len());
        if is_small && blocks.iter().all(|block| block.0 != *variables) {
            let lies_in = |it: &(&Poly, &Vec<usize>)| it.1.iter().all(|v| variables.contains(v));
            let part = generators.iter().zip(&supports).filter(lies_in).map(|it| it.0).collect();
            blocks.push((variables.clone(), part));
        }
    }
    blocks.retain(|(variables, part)| part.len() >= variables.len());
    blocks
}

/// A degree from which all monomials in these variables lie in the localized span of `part`.
fn vanishing_degree(variables: &[usize], part: &[&Poly]) -> Result<Option<u32>> {
    let count = variables.len();
    let order = MonomialOrder::new().weights((0..count).map(|v| (v, -1)));
    let ring = part[0].ring().with_variables(count, order.negative_lex((0..count).rev()));
    let moved = |g: &&Poly| {
        g.map_exponents(&ring, |old, new| {
            new.iter_mut().zip(variables).for_each(|(exponent, &v)| *exponent = old[v]);
            true
        })
    };
    let block = Submodule::ideal(&ring, part.iter().map(moved));
    let leads = MonomialModule::of_leads(count, 1, &block.standard_basis(0)?);
    let bound = Truncation::of(&block).and_then(|truncation| truncation.bound_for(&leads));
    // The bound lies one above that degree, to keep the leading monomials in it.
    Ok(bound.map(|bound| bound as u32 - 1))
}
