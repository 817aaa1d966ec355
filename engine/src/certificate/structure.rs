//! Proofs that need no Gröbner basis of the whole input, one for each strategy that needs none.
//!
//! Each applies only if the components plainly have the shape that it expects. What it takes from
//! the strategy is a hint, which is checked, or a chain of operations that runs in the proving ring.

use tracing::info_span;

use super::check::{Check, require};
use super::claim::{check_degree, have_same_generators};
use super::guess::enclosure;
use super::{Prover, bezout};
use crate::decomposition::{IsolatedPoint, Plan, Solved};
use crate::{Ambient, Component, Poly, Strategy, Submodule};

impl Prover<'_> {
    /// Whether one of these proofs applies. It is an error if one applies and fails.
    pub(super) fn prove_by_structure(
        self,
        input: &Submodule,
        ambient: &Ambient,
        components: &[Component],
    ) -> Check<bool> {
        if let Some((solved, reduced)) = self.without_solved(input, ambient, components)? {
            let _span = info_span!("solved variables").entered();
            self.prove(solved.rest(), solved.ambient(), &reduced)?;
            for (index, stated) in components.iter().enumerate() {
                if stated.degree != reduced[index].degree {
                    let degree = match solved.degree_over_plane(&reduced[index].prime)? {
                        Some(degree) => degree,
                        None => degree_of_prime(input, ambient, stated)?,
                    };
                    check_degree(index + 1, stated, degree)?;
                }
            }
            return Ok(true);
        }
        if self.0.allows(Strategy::LinearSections) && bezout::proves(input, ambient, components)? {
            return Ok(true);
        }
        let [only] = components else { return Ok(false) };
        Ok((self.0.allows(Strategy::FactoredGenerators)
            && self.prove_by_roots(input, ambient, only)?)
            || (self.0.allows(Strategy::IsolatedPoint) && prove_isolated(input, ambient, only)?))
    }

    /// An ideal and components that all list the same solved variables, without those. A degree
    /// that this changes is left out.
    pub(super) fn without_solved(
        self,
        ideal: &Submodule,
        ambient: &Ambient,
        components: &[Component],
    ) -> Check<Option<(Solved, Vec<Component>)>> {
        let plan =
            Solved::plan(ideal, ambient).filter(|_| self.0.allows(Strategy::SolvedVariables));
        let Some(plan) = plan else { return Ok(None) };
        assert!(is_triangular(&plan, ideal, ambient), "a solved variable is free in its value");
        let keeps_degrees = plan.is_linear();
        let solved = plan.carry_out(ideal, ambient)?;
        let reduce = |stated: &Component| {
            Some(Component {
                prime: solved.reduce(&stated.prime)?,
                primary: solved.reduce(&stated.primary)?,
                degree: if keeps_degrees || stated.dimension == 0 { stated.degree } else { 0 },
                ..stated.clone()
            })
        };
        let reduced = components.iter().map(reduce).collect::<Option<_>>();
        Ok(reduced.map(|reduced| (solved, reduced)))
    }

    /// Powers of the generators of a primary complete intersection generate one again, with the
    /// same prime. Its length grows by the product of the exponents.
    fn prove_by_roots(self, input: &Submodule, ambient: &Ambient, only: &Component) -> Check<bool> {
        let (ring, generators) = (input.ring(), input.generators());
        let is_suited = input.rank() == 1
            && ambient.relations.is_empty()
            && only.dimension.saturating_add(generators.len() + ambient.parameters)
                == ring.variable_count()
            && have_same_generators(input, &only.primary);
        if !is_suited || !ring.is_global() {
            return Ok(false);
        }
        let (mut roots, mut factor) = (Vec::new(), 1u128);
        for generator in &generators {
            let (root, exponent) = generator.root();
            assert!(
                root.pow(exponent)?.primitive() == generator.primitive(),
                "a root has its power"
            );
            factor = factor.saturating_mul(exponent.into());
            roots.push(root);
        }
        if factor == 1 || factor == u128::MAX || !only.multiplicity.is_multiple_of(factor) {
            return Ok(false);
        }
        let _span = info_span!("roots").entered();
        let (roots, multiplicity) = (Submodule::ideal(ring, roots), only.multiplicity / factor);
        let primary = roots.clone();
        let claim =
            Component { primary, multiplicity, length_multiplicity: multiplicity, ..only.clone() };
        self.prove(&roots, ambient, &[claim]).map(|()| true)
    }
}

/// Whether the plan has the generators of the ideal, and each relation is a constant times its
/// variable, plus terms without that or a later one. No such variable is bound in the ambient ring.
pub(super) fn is_triangular(plan: &Plan, ideal: &Submodule, ambient: &Ambient) -> bool {
    let (ring, relations) = (ideal.ring(), plan.relations.iter());
    let listed = relations.map(|it| it.generator.clone()).chain(plan.others.iter().cloned());
    let mut is_used: Vec<bool> = (0..ring.variable_count())
        .map(|v| v + ambient.parameters >= ring.variable_count())
        .collect();
    let mark = |is_used: &mut [bool], f: &Poly| {
        is_used.iter_mut().zip(f.degrees()).for_each(|(used, degree)| *used |= degree > 0);
    };
    ambient.relations.iter().for_each(|relation| mark(&mut is_used, relation));
    for relation in &plan.relations {
        let own = relation.generator.filter_terms(|term| term.exponents[relation.variable] > 0);
        if is_used[relation.variable] || own.len() != 1 || own.degree() != 1 {
            return false;
        }
        mark(&mut is_used, &relation.generator);
    }
    have_same_generators(ideal, &Submodule::ideal(ring, listed))
}

/// The degree of a prime that is proven, with its dimension. It equals any ideal of that dimension
/// which contains it.
fn degree_of_prime(input: &Submodule, ambient: &Ambient, proven: &Component) -> Check<u128> {
    let (ring, mut prime) =
        (input.ring(), ambient.preimage(&proven.prime.respanned_in(input.ring()))?);
    let larger = enclosure(&prime)?;
    if ambient.parameters == 0 && larger.dimension()? == Some(proven.dimension) {
        prime = larger;
    }
    Ok(ambient.degree(&prime, ring)?)
}

/// The length of the input at the origin is at most that modulo a prime. A submodule that holds
/// the input and powers of all variables, and has that length, is therefore the input there.
fn prove_isolated(input: &Submodule, ambient: &Ambient, only: &Component) -> Check<bool> {
    let ring = input.ring();
    let origin = || Submodule::ideal(ring, (0..ring.variable_count()).map(|v| ring.variable(v)));
    let is_suited = !ring.is_global()
        && (only.dimension, only.degree, only.is_embedded()) == (0, 1, false)
        && have_same_generators(&origin(), &only.prime)
        && have_same_generators(input, &only.primary);
    if !is_suited {
        return Ok(false);
    }
    let Some(point) = IsolatedPoint::find(input, ambient)? else { return Ok(false) };
    let length = point.length()?;
    if enclosure(&point.cut_from(&ambient.with_relations(input))?)?.degree()? != length {
        return Ok(false);
    }
    require(length > 0 && length == only.multiplicity, || {
        format!("component 1 does not have multiplicity {}", only.multiplicity)
    })?;
    Ok(true)
}
