//! Primes of positive dimension, as points over the field K(u) of an independent set u.

use fastrand::Rng;

use super::outcome::Outcome;
use super::sieve;
use crate::submodules::GenericFibre;
use crate::{Poly, Result, Submodule};

/// Finds the components on which one largest independent set is independent. The others come
/// back as branches.
pub(super) fn split(ideal: &Submodule, depth: usize) -> Result<Outcome> {
    let _span = tracing::debug_span!("function field").entered();
    let free = ideal.leading_module()?.independent_set();
    let fibre = ideal.generic_fibre(&free)?;
    let mut outcome = Outcome::default();
    let contraction = outcome.saturate(ideal, &fibre.denominators(), depth)?.known_unmixed();
    if sieve::is_surely_a_field(&fibre)? {
        outcome.primes.push(contraction);
    } else if contraction.equals(ideal)? {
        return FunctionField { free: &free, bound: &fibre.bound }.step(ideal, &fibre);
    } else {
        outcome.branches.push(contraction.into());
    }
    Ok(outcome)
}

/// K(u), and the other variables x.
struct FunctionField<'a> {
    free: &'a [bool],
    bound: &'a [usize],
}

impl FunctionField<'_> {
    /// The primes of a contracted ideal that has dimension zero over K(u), or larger ideals for them.
    /// Those are left as branches, as other steps mostly find their primes sooner than a contraction.
    fn step(&self, ideal: &Submodule, fibre: &GenericFibre) -> Result<Outcome> {
        let pieces = |factors: Vec<Poly>| {
            let branches = factors.into_iter().map(|factor| ideal.with([factor]).into());
            Outcome { is_equidimensional: true, ..Outcome::of_branches(branches) }
        };
        for element in &fibre.basis {
            let factors = element.factor().factors;
            let is_bound = |f: &Poly| self.bound.iter().any(|&variable| f.degree_in(variable) > 0);
            let factors: Vec<_> =
                factors.into_iter().filter(|(factor, _)| is_bound(factor)).collect();
            if !matches!(factors[..], [(_, 1)]) {
                return Ok(pieces(factors.iter().map(|(f, _)| f.to_ring(ideal.ring())).collect()));
            }
        }
        let ring = ideal.ring();
        let (mut inseparability, mut random) = (1, Rng::with_seed(0));
        for attempt in 0usize.. {
            let element = match self.bound.iter().rev().nth(attempt) {
                Some(&variable) => ring.variable(variable),
                None if inseparability > 1 => break,
                // Now the ideal is radical (Seidenberg), so almost any linear form is primitive.
                None => self.random_form(ideal, attempt - self.bound.len(), &mut random)?,
            };
            let (minimal, variable) = self.minimal_polynomial(ideal, &element)?;
            let factors = minimal.factor().factors;
            if !matches!(factors[..], [(_, 1)]) {
                let value = element.to_ring(minimal.ring());
                let evaluate =
                    |(f, _): &(Poly, u32)| Ok(f.substitute(variable, &value)?.to_ring(ring));
                return Ok(pieces(factors.iter().map(evaluate).collect::<Result<_>>()?));
            }
            if u128::from(minimal.degree_in(variable)) == fibre.leads.degree() {
                return Ok(Outcome::of_primes(vec![ideal.clone()]));
            }
            inseparability = inseparability.max(inseparable_degree(&minimal, variable));
        }
        self.primes_through_frobenius(ideal, inseparability).map(Outcome::of_primes)
    }

    /// The minimal primes on which u is independent, by steps over this field alone.
    fn primes_of_contraction(&self, ideal: &Submodule) -> Result<Vec<Submodule>> {
        let fibre = ideal.generic_fibre(self.free)?;
        if fibre.leads.is_whole() {
            return Ok(Vec::new());
        }
        let contraction = ideal.contract(&fibre)?.reduced()?;
        if sieve::is_surely_a_field(&fibre)? {
            return Ok(vec![contraction]);
        }
        let Outcome { mut primes, branches, .. } = self.step(&contraction, &fibre)?;
        for branch in branches {
            primes.extend(self.primes_of_contraction(&branch.ideal)?);
        }
        Ok(primes)
    }

    /// The minimal polynomial over K(u) of a linear form in x, and the variable that it is in.
    fn minimal_polynomial(&self, ideal: &Submodule, element: &Poly) -> Result<(Poly, usize)> {
        let count = ideal.ring().variable_count();
        let (graph, variable) =
            match self.bound.iter().find(|&&v| *element == ideal.ring().variable(v)) {
                Some(&variable) => (ideal.clone(), variable),
                None => {
                    let ring = ideal.ring().standard(count + 1);
                    let relation = &ring.variable(count) - &element.to_ring(&ring);
                    (ideal.reduced()?.to_ring(&ring).with([relation]), count)
                }
            };
        let others: Vec<usize> =
            self.bound.iter().copied().filter(|&other| other != variable).collect();
        // The image of a contracted ideal is a hypersurface, so one generator is left.
        Ok((graph.eliminate(&others)?.generators().swap_remove(0), variable))
    }

    /// A small field has too few constants, so there the coefficients are polynomials in u.
    fn random_form(&self, ideal: &Submodule, attempt: usize, random: &mut Rng) -> Result<Poly> {
        let ring = ideal.ring();
        let parameter =
            ring.variable(self.free.iter().rposition(|&free| free).expect("u is not empty"));
        let degree = if ring.field().characteristic() == 0 { 0 } else { attempt as u32 / 3 };
        let range = 2 << attempt.min(20);
        let mut terms = Vec::new();
        for (&variable, power) in self.bound.iter().flat_map(|v| (0..=degree).map(move |k| (v, k)))
        {
            let coefficient =
                ring.field().integer(random.i64(1..=range) * random.choice([-1, 1]).unwrap_or(1));
            terms.push((&ring.variable(variable) * &parameter.pow(power)?).scale(&coefficient));
        }
        Ok(ring.sum(&terms))
    }

    /// K(u) is not perfect, but the q-th powers of x are separable over it, and taking powers is a
    /// bijection on primes. Since f(x, u)^q = f(x^q, u^q), the powers of u lead back.
    fn primes_through_frobenius(&self, ideal: &Submodule, q: u32) -> Result<Vec<Submodule>> {
        let parameters: Vec<usize> = (0..self.free.len()).filter(|&v| self.free[v]).collect();
        let separable = self.primes_of_contraction(&preimage_under_power(ideal, self.bound, q)?)?;
        separable.iter().map(|prime| preimage_under_power(prime, &parameters, q)).collect()
    }
}

/// The largest power of the characteristic that divides every exponent of a variable.
fn inseparable_degree(f: &Poly, variable: usize) -> u32 {
    let characteristic = f.ring().field().characteristic();
    let divides_all = |&q: &u32| f.terms().all(|term| term.exponents[variable].is_multiple_of(q));
    let powers = std::iter::successors(Some(1u32), |q| q.checked_mul(characteristic));
    powers.take_while(divides_all).last().unwrap_or(1)
}

/// The polynomials that lie in an ideal once these variables are replaced by their q-th powers.
fn preimage_under_power(ideal: &Submodule, variables: &[usize], q: u32) -> Result<Submodule> {
    let (count, total) =
        (ideal.ring().variable_count(), ideal.ring().variable_count() + variables.len());
    let ring = ideal.ring().standard(total);
    let relation = |(&variable, power): (&usize, usize)| {
        Ok(&ring.variable(variable).pow(q)? - &ring.variable(power))
    };
    let relations = variables.iter().zip(count..).map(relation).collect::<Result<Vec<_>>>()?;
    let preimage = ideal.to_ring(&ring).with(relations).eliminate(variables)?;
    let rename = |g: &Poly| {
        g.map_exponents(ideal.ring(), |old, new| {
            new.copy_from_slice(&old[..count]);
            variables
                .iter()
                .zip(&old[count..])
                .for_each(|(&variable, &exponent)| new[variable] = exponent);
            true
        })
    };
    Submodule::ideal(ideal.ring(), preimage.generators().iter().map(rename)).reduced()
}
