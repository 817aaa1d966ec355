//! The strategy for generators x − g, where x does not occur in g.
//!
//! Let such relations come in an order in which each g has only kept variables and earlier x. Then
//! sending each x to its g maps the ring onto that of the kept variables, and the relations
//! generate the kernel. So the ideals that hold the relations are those of the smaller ring, with
//! the same primes, dimensions and lengths. Each answer gets the relations back as they were given,
//! since their Gröbner basis can be far larger: it is, for the graph of a map and for a circuit.

use std::cmp::Reverse;

use super::{Ambient, Component, component};
use crate::{Context, Field, MonomialOrder, Poly, Progress, Result, Ring, Scalar, Submodule};

/// A generator that is `variable` times a constant, plus terms without it.
#[derive(Clone)]
pub(crate) struct Relation {
    pub(crate) variable: usize,
    pub(crate) generator: Poly,
}

impl Relation {
    /// The polynomial that the variable equals.
    pub(super) fn value(&self) -> Poly {
        let own = self.generator.derivative(self.variable);
        let scale = own.ring().field().inverse(own.term(0).coefficient);
        &own.ring().variable(self.variable) - &self.generator.scale(&scale)
    }
}

/// The generators of an ideal: relations in their order, and the others.
pub(crate) struct Plan {
    pub(crate) relations: Vec<Relation>,
    pub(crate) others: Vec<Poly>,
}

/// An ideal as relations, and its image in the ring of the kept variables.
#[derive(Clone)]
pub(crate) struct Solved {
    ring: Ring,
    larger: Ambient,
    relations: Vec<Relation>,
    kept: Vec<usize>,
    rest: Submodule,
    smaller: Ambient,
}

/// What the search for relations knows of a generator.
struct Candidate {
    generator: Poly,
    variables: Vec<usize>,
    /// The variables that it can be solved for.
    solvable: Vec<usize>,
}

impl Candidate {
    fn new(generator: Poly, is_fixed: &[bool], parameters: usize) -> Self {
        let mut occurrences = vec![0usize; is_fixed.len()];
        for term in generator.terms() {
            let present = occurrences.iter_mut().zip(term.exponents).filter(|(_, e)| **e > 0);
            present.for_each(|(count, _)| *count += 1);
        }
        let variables: Vec<usize> =
            (0..is_fixed.len() - parameters).filter(|&v| occurrences[v] > 0).collect();
        let linear = generator.terms().filter(|term| term.degree() == 1);
        let mut solvable: Vec<usize> =
            linear.filter_map(|term| term.exponents.iter().position(|&e| e == 1)).collect();
        // A generator in one variable stays, so that the smaller ring has a variable.
        solvable.retain(|&v| occurrences[v] == 1 && !is_fixed[v] && variables.len() > 1);
        Self { generator, variables, solvable }
    }
}

/// Takes out the candidates for which `choose` gives a variable, until it gives none.
fn take_relations(
    candidates: &mut Vec<Candidate>,
    mut choose: impl FnMut(&Candidate) -> Option<usize>,
) -> Vec<Relation> {
    let mut relations = Vec::new();
    loop {
        let before = relations.len();
        candidates.retain(|candidate| {
            let Some(variable) = choose(candidate) else { return true };
            relations.push(Relation { variable, generator: candidate.generator.clone() });
            false
        });
        if relations.len() == before {
            return relations;
        }
    }
}

/// The relations whose variables occur in no other generator, but for later relations.
fn unused_outputs(candidates: &mut Vec<Candidate>, variable_count: usize) -> Vec<Relation> {
    let mut users = vec![0usize; variable_count];
    candidates.iter().flat_map(|it| &it.variables).for_each(|&variable| users[variable] += 1);
    let mut relations = take_relations(candidates, |candidate| {
        let variable = *candidate.solvable.iter().find(|&&variable| users[variable] == 1)?;
        candidate.variables.iter().for_each(|&variable| users[variable] -= 1);
        Some(variable)
    });
    relations.reverse();
    relations
}

/// The relations that start from variables with finitely many values. Their values can be reduced
/// by the equations of those, so substituting them does not swell the other generators.
fn finite_outputs(candidates: &mut Vec<Candidate>, variable_count: usize) -> Vec<Relation> {
    let mut is_finite = vec![false; variable_count];
    for candidate in candidates.iter() {
        if let [variable] = candidate.variables[..] {
            is_finite[variable] = true;
        }
    }
    take_relations(candidates, |candidate| {
        let mut open = candidate.variables.iter().filter(|&&variable| !is_finite[variable]);
        let variable = *open.next().filter(|variable| candidate.solvable.contains(variable))?;
        open.next().is_none().then(|| is_finite[variable] = true).map(|()| variable)
    })
}

impl Plan {
    pub(crate) fn is_linear(&self) -> bool {
        self.relations.iter().all(|relation| relation.generator.degree() == 1)
    }

    /// Moves the other generators into the ring of the kept variables.
    pub(crate) fn carry_out(self, given: &Submodule, ambient: &Ambient) -> Result<Solved> {
        let Self { relations, others } = self;
        let ring = given.ring().clone();
        let mut is_kept = vec![true; ring.variable_count()];
        relations.iter().for_each(|relation| is_kept[relation.variable] = false);
        let kept: Vec<usize> = (0..is_kept.len()).filter(|&variable| is_kept[variable]).collect();
        let order = MonomialOrder::new().grevlex(0..kept.len() - ambient.parameters);
        let small = ring.with_variables(kept.len(), order);
        let restrict = |f: &Poly| f.restricted(&small, &kept);

        let is_free =
            |f: &&Poly| f.degrees().iter().zip(&is_kept).all(|(&d, &kept)| kept || d == 0);
        let (free, bound): (Vec<&Poly>, Vec<&Poly>) = others.iter().partition(is_free);
        let mut rest: Vec<Poly> = free.into_iter().map(restrict).collect();
        if !bound.is_empty() {
            let is_univariate = |f: &&Poly| {
                let degrees = &f.degrees()[..kept.len() - ambient.parameters];
                degrees.iter().filter(|&&degree| degree > 0).count() == 1
            };
            let modulus = Submodule::ideal(&small, rest.iter().filter(is_univariate).cloned());
            let mut images = kept_images(&ring, &small, &kept);
            let image = |f: &Poly, images: &[Poly]| -> Result<Poly> {
                Ok(modulus.normal_forms(&[f.compose(&small, images)?])?.remove(0))
            };
            for relation in &relations {
                images[relation.variable] = image(&relation.value(), &images)?;
            }
            for generator in bound {
                rest.push(image(generator, &images)?);
            }
        }
        let smaller = Ambient {
            relations: ambient.relations.iter().map(restrict).collect(),
            parameters: ambient.parameters,
            minimal_polynomial: ambient.minimal_polynomial.as_ref().map(restrict),
        };
        let rest = Submodule::ideal(&small, rest);
        Ok(Solved { ring, larger: ambient.clone(), relations, kept, rest, smaller })
    }
}

impl Solved {
    /// The relations of an ideal under a global ordering, if it has any that cost nothing to use.
    pub(crate) fn plan(given: &Submodule, ambient: &Ambient) -> Option<Plan> {
        let count = given.ring().variable_count();
        let generators = given.generators();
        let has_linear_term = |f: &Poly| f.terms().any(|term| term.degree() == 1);
        if given.rank() != 1 || !generators.iter().any(has_linear_term) || !given.ring().is_global()
        {
            return None;
        }
        let mut is_fixed: Vec<bool> = (0..count).map(|v| v + ambient.parameters >= count).collect();
        for relation in &ambient.relations {
            is_fixed.iter_mut().zip(relation.degrees()).for_each(|(fixed, d)| *fixed |= d > 0);
        }
        let candidate = |generator| Candidate::new(generator, &is_fixed, ambient.parameters);
        let mut candidates: Vec<Candidate> = generators.into_iter().map(candidate).collect();
        let mut relations = unused_outputs(&mut candidates, count);
        if relations.is_empty() {
            relations = finite_outputs(&mut candidates, count);
        }
        let others = candidates.into_iter().map(|candidate| candidate.generator).collect();
        (!relations.is_empty()).then_some(Plan { relations, others })
    }

    pub(crate) fn relations(&self) -> &[Relation] {
        &self.relations
    }

    /// The image of the given ideal.
    pub(crate) fn rest(&self) -> &Submodule {
        &self.rest
    }

    /// What the smaller ring stands for.
    pub(crate) fn ambient(&self) -> &Ambient {
        &self.smaller
    }

    /// What the larger ring stands for.
    pub(super) fn larger(&self) -> &Ambient {
        &self.larger
    }

    /// The image of each kept variable in the smaller ring, and zero for each solved one.
    pub(super) fn kept_images(&self) -> Vec<Poly> {
        kept_images(&self.ring, self.rest.ring(), &self.kept)
    }

    /// The context for the smaller ring, whose news reaches the observer of the larger one.
    pub(super) fn observing(&self, context: &Context) -> Context {
        let reduce =
            |ideal: &Submodule| (*ideal.ring() == self.ring).then(|| self.reduce(ideal))?;
        let primes: Option<_> = context.known.minimal_primes.iter().map(reduce).collect();
        let components = context.known.components.iter();
        let components = components.filter_map(|(p, q)| reduce(p).zip(reduce(q))).collect();
        let inner = context.unobserved().with_minimal_primes(primes.unwrap_or_default());
        let inner = inner.with_components(components);
        if !context.is_observed() {
            return inner;
        }
        let (solved, outer) = (self.clone(), context.clone());
        inner.observed_by(move |mut progress| {
            let restore = |ideal: &mut Submodule| {
                *ideal = solved.restore(ideal).respanned_in(&solved.ring.with_limits(None, 0));
            };
            match &mut progress {
                Progress::Primes(primes) | Progress::SomeMinimalPrimes(primes) => {
                    primes.iter_mut().for_each(|prime| restore(&mut prime.ideal));
                }
                Progress::Component { prime, primary } => {
                    [&mut prime.ideal, primary].into_iter().for_each(restore);
                }
                Progress::Stage(_) | Progress::Dimension(_) => {}
            }
            outer.report(progress);
        })
    }

    /// The ideal of the larger ring for one of the smaller. A point gets all its coordinates.
    pub(super) fn restore(&self, ideal: &Submodule) -> Submodule {
        let (ring, generators) = (&self.ring, ideal.generators());
        if generators.iter().any(Poly::is_constant) {
            return Submodule::whole(ring, 1);
        }
        if let Some(point) = coordinates(ideal).and_then(|point| self.point_above(&point)) {
            let equation = |(variable, value)| &ring.variable(variable) - &ring.constant(value);
            let equations = point.into_iter().enumerate().map(equation);
            return Submodule::ideal(ring, equations.map(|f| f.primitive()));
        }
        let embedded = generators.iter().map(|f| f.embedded(ring, &self.kept).primitive());
        let relations = self.relations.iter().map(|relation| relation.generator.clone());
        Submodule::ideal(ring, embedded.chain(relations))
    }

    /// The inverse of [`Self::restore`]: the image of an ideal that plainly holds the relations.
    pub(crate) fn reduce(&self, ideal: &Submodule) -> Option<Submodule> {
        let mut generators: Vec<Poly> =
            ideal.generators().iter().map(|f| f.to_ring(&self.ring).primitive()).collect();
        let small = self.rest.ring();
        if generators.iter().any(Poly::is_constant) {
            return Some(Submodule::whole(small, 1));
        }
        let is_free = |f: &Poly| {
            let degrees = f.degrees();
            self.relations.iter().all(|relation| degrees[relation.variable] == 0)
        };
        if let Some(point) = coordinates(ideal) {
            let constants = small.standard(0);
            let vanishes = |Relation { generator, .. }: &Relation| {
                generator.specialized(&constants, &[], &point).is_some_and(|value| value.is_zero())
            };
            if !self.relations.iter().all(vanishes) {
                return None;
            }
            generators.retain(is_free);
        } else {
            for relation in &self.relations {
                let relation = relation.generator.primitive();
                generators.remove(generators.iter().position(|f| *f == relation)?);
            }
        }
        let restricted = generators.iter().map(|f| f.restricted(small, &self.kept));
        (ideal.rank() == 1 && generators.iter().all(is_free))
            .then(|| Submodule::ideal(small, restricted))
    }

    /// The values of all variables from those of the kept ones, unless they grow past a word.
    fn point_above(&self, below: &[Scalar]) -> Option<Vec<Scalar>> {
        let (field, mut point) =
            (self.ring.field(), vec![Scalar::ZERO; self.ring.variable_count()]);
        self.kept.iter().zip(below).for_each(|(&variable, value)| point[variable] = value.clone());
        for Relation { variable, generator } in &self.relations {
            let (mut own, mut others) = (&Scalar::ONE, Scalar::ZERO);
            for term in generator.terms() {
                if term.exponents[*variable] == 1 {
                    own = term.coefficient;
                    continue;
                }
                let mut product = term.coefficient.clone();
                for (value, &exponent) in point.iter().zip(term.exponents).filter(|it| *it.1 > 0) {
                    if field == Field::Rationals && exponent >= i64::BITS {
                        return None;
                    }
                    product = field.mul(&product, &field.pow(value, exponent));
                }
                others = field.sub(&others, &product);
            }
            let value = field.div(&others, own);
            i64::try_from(value.numerator()).ok().and(i64::try_from(value.denominator()).ok())?;
            point[*variable] = value;
        }
        Some(point)
    }

    /// The components in the larger ring. Only the degree differs there, and not for points.
    pub(super) fn restore_all(&self, mut components: Vec<Component>) -> Result<Vec<Component>> {
        for component in &mut components {
            let is_prime = component.primary.generators() == component.prime.generators();
            let prime = self.restore(&component.prime);
            if component.dimension > 0 {
                component.degree = self.degree(component, &prime)?.unwrap_or(0);
            }
            component.primary =
                if is_prime { prime.clone() } else { self.restore(&component.primary) };
            component.prime = prime;
        }
        component::sort_by_key(&mut components, |component| {
            (Reverse(component.dimension), component.known_degree().unwrap_or(u128::MAX))
        });
        Ok(components)
    }
}

fn kept_images(large: &Ring, small: &Ring, kept: &[usize]) -> Vec<Poly> {
    let mut images = vec![small.zero(); large.variable_count()];
    kept.iter().enumerate().for_each(|(new, &old)| images[old] = small.variable(new));
    images
}

/// The point whose ideal this is, if it is given by one generator c·x + d for each variable x.
fn coordinates(ideal: &Submodule) -> Option<Vec<Scalar>> {
    let (field, generators) = (ideal.ring().field(), ideal.generators());
    let mut point = vec![None; ideal.ring().variable_count()];
    if generators.len() != point.len() {
        return None;
    }
    for generator in &generators {
        let mut terms = generator.terms();
        let lead = terms.next().filter(|lead| lead.degree() == 1)?;
        let value = match terms.next() {
            None => Scalar::ZERO,
            Some(next) if next.degree() == 0 => field.div(next.coefficient, lead.coefficient),
            Some(_) => return None,
        };
        point[lead.exponents.iter().position(|&exponent| exponent == 1)?] = Some(field.neg(&value));
    }
    point.into_iter().collect()
}
